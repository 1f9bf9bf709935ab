"""Makes a method of anyone's plain class with `ask` and `tell`."""

import inspect
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.plugins.blame import PluginError, call_plugin
from spade_core.optimisers.contract.ask_tell import AskTellSearch
from spade_core.optimisers.contract.declaration import Given
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.options import Options

# `minimize` reads these itself, so they cannot be a class's own options.
OURS = (
    *("fun", "bounds", "method", "rng", "args", "x0", "batch", "callback", "integrality"),
    *("constraints", "workers", "progress", "max_evals", "target"),
)
# Scaling a point into the box can overshoot a wall by so many roundings.
ROUNDINGS = 4


class Optimiser(Protocol):
    """All that a class needs. It does not inherit from this."""

    def __init__(self, bounds: Floats, *, max_evals: int, rng: np.random.Generator) -> None:
        """Begin a search of the (D, 2) `bounds`. Any further parameters are its options."""

    def ask(self) -> ArrayLike:
        """The points to evaluate next, (m, D), with m from 1 up."""

    def tell(self, values: Floats) -> None:
        """Take their values, (m,). Lower is better, and NaN arrives as infinity."""


@dataclass(frozen=True, kw_only=True)
class PlainOptions(Options):
    optimiser: Any = None  # the class; a pickle does not hold it
    own: Given = field(default_factory=dict)

    @property
    def most_starts(self) -> int:
        return int("x0" in inspect.signature(self.optimiser).parameters)

    def described(self) -> Given:
        plain = super().described()
        del plain["optimiser"]
        return plain | {"own": {name: f"{value!r:.200}" for name, value in self.own.items()}}


class Adapter(AskTellSearch[PlainOptions]):
    def __init__(self, bounds: Floats, options: PlainOptions, key: int) -> None:
        super().__init__(bounds, options, key)
        box = np.c_[self.rules.low, self.rules.high]
        self._slack = ROUNDINGS * np.spacing(np.abs(box).max(axis=1))
        given = {"max_evals": options.max_evals, "rng": np.random.default_rng(key)} | options.own
        if options.starts:
            given["x0"] = self.rules.starts[0].copy()
        self._optimiser: Optimiser = call_plugin(
            f"{options.method}.__init__", options.optimiser, box, **given
        )

    def ask(self) -> Floats:
        who, (low, high) = f"{self.options.method}.ask", (self.rules.low, self.rules.high)
        asked = call_plugin(who, self._optimiser.ask)
        try:
            points = checks.numbers(f"what {who} returns", () if asked is None else asked)
        except (TypeError, ValueError) as error:
            raise PluginError(str(error)) from None
        if not points.size:
            raise PluginError(
                f"{who} asked for nothing after {self.nfev:,} of {self.options.max_evals:,} "
                f"evaluations: it returned {asked!r:.40}. It must return at least one point until "
                "the budget is spent"
            )
        if points.shape[1:] != (len(low),):
            raise PluginError(
                f"{who} must return shape (m, {len(low)}), a row for each point; "
                f"got shape {points.shape}"
            )
        inside = points.clip(low, high)
        if not (near := np.abs(points - inside) <= self._slack).all():
            i, j = np.argwhere(~near)[0]
            raise PluginError(
                f"{who} left the box: coordinate {j} of point {i} is {float(points[i, j])}, "
                f"outside the bounds ({low[j]:g}, {high[j]:g}). np.clip keeps points inside"
            )
        return inside

    def tell(self, values: Floats) -> None:
        # Or np.argmin would take a NaN for the best.
        call_plugin(f"{self.options.method}.tell", self._optimiser.tell, np.fmin(values, np.inf))


@dataclass(frozen=True, kw_only=True)
class PlainMethod(Method[PlainOptions]):
    optimiser: type

    @classmethod
    def of(cls, optimiser: type, name: str) -> "PlainMethod":
        return cls(name, Adapter, PlainOptions, parallel=True, dynamic=False, optimiser=optimiser)

    @property
    def name(self) -> str:
        return self.title

    @cached_property
    def _signature(self) -> inspect.Signature:
        return inspect.signature(self.optimiser)

    @cached_property
    def defaults(self) -> Given:
        """The defaults of its own options, with `inspect.Parameter.empty` for none."""
        named = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY
        parameters = [*self._signature.parameters.values()][1:]
        return {p.name: p.default for p in parameters if p.kind in named and p.name not in OURS}

    @property
    def takes(self) -> tuple[str, ...]:
        return (*super().takes, *self.defaults)

    def accepts(self, option: str) -> bool:
        takes_any = any(p.kind is p.VAR_KEYWORD for p in self._signature.parameters.values())
        return option in self.takes or (takes_any and option not in OURS)

    def _plain(self, given: Given) -> Given:
        own = {name: value for name, value in given.items() if name not in OURS}
        try:
            self._signature.bind(None, max_evals=None, rng=None, **own)
        except TypeError as error:
            call = ", ".join(["bounds", *(f"{name}=…" for name in ("max_evals", "rng", *own))])
            raise PluginError(
                f"{self.title} cannot be made as {self.title}({call}): {error}"
            ) from None
        return {"method": self.name, "optimiser": self.optimiser, "own": own}
