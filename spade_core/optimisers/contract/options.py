"""How a method declares its options, and the ones that every method has.

A method's options are the fields of a dataclass. Each states its default and its range, and either
may be a function of what else is `Known`:

    n_exp: int = whole(lambda known: min(5, known.swarm_size), 0, lambda known: known.swarm_size)
"""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Self

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.optimisers.contract import domain

MAX_EVALS = 10**12
# Skipped particles cost nothing, so a run needs a cap of its own: this many times T iterations.
ITERATION_CAP = 10

Given = dict[str, Any]


class Rules(NamedTuple):
    """What stays fixed during a run, in the form that kernels read."""

    key: int
    low: Floats
    high: Floats
    starts: Floats  # of the first particles
    max_evals: int
    horizon: int  # the paper's T
    most_iterations: int
    target: float  # NaN for none
    speed_limit: Floats
    boundary: int = 0
    own: Any = ()  # a method's further options, as a named tuple of numbers
    elapsed: float = 0.0  # the share of `max_time` that is used, which does change


class Known:
    """The options as attributes, each checked when it is first read, and the `dimension`."""

    def __init__(self, kind: type["Options"], dimension: int, given: Given) -> None:
        self.dimension, self.given, self._declared = dimension, given, kind.declared()

    def __getattr__(self, name: str) -> Any:
        declared, value = self._declared[name].metadata, self.given.get(name)
        value = self.resolve(declared["default"]) if value is None else value
        setattr(self, name, None if value is None else declared["check"](name, value, self))
        return getattr(self, name)

    def resolve(self, number: Any) -> Any:
        return number(self) if callable(number) else number


def option(default: Any, check: Callable[[str, Any, Known], Any], **more: Any) -> Any:
    return field(metadata={"default": default, "check": check, **more})


def whole(default: Any, low: Any, high: Any) -> Any:
    def check(name: str, value: Any, known: Known) -> int:
        return checks.whole(name, value, known.resolve(low), known.resolve(high))

    return option(default, check)


def real(default: Any, low: float, high: float, *, above: bool = False) -> Any:
    return option(default, lambda name, value, _: checks.real(name, value, low, high, above=above))


def choice(default: str, choices: Collection[str]) -> Any:
    return option(
        default, lambda name, value, _: checks.one_of(name, value, choices), choices=[*choices]
    )


def budget(least: Any) -> Any:
    return whole(lambda known: 10_000 * known.dimension, least, MAX_EVALS)


@dataclass(frozen=True, kw_only=True)
class Options:
    max_evals: int = budget(1)
    target: float | None = real(None, -math.inf, math.inf)
    # The plain fields are not for a user to set.
    method: str
    horizon: int | None = None  # T, if not the planned iterations
    # What `x0`, `integrality`, `log_scale`, `constraints` and `maximize` leave for it to know.
    starts: tuple[tuple[float, ...], ...] = ()
    integers: tuple[int, ...] = ()
    logs: tuple[int, ...] = ()
    constrained: bool = False
    maximize: bool = False

    @classmethod
    def declared(cls) -> dict[str, Any]:
        """The fields that are options, by name."""
        return {each.name: each for each in fields(cls) if each.metadata}

    @classmethod
    def checked(cls, dimension: int, given: Given, **plain: Any) -> Self:
        """Fill in the defaults, and refuse what is out of range."""
        known = Known(cls, dimension, given)
        return cls(**{name: getattr(known, name) for name in cls.declared()}, **plain)

    @classmethod
    def restored(cls, dimension: int, described: Given) -> Self:
        """From a pickle. An option that is newer than the pickle gets its default."""
        known = Known(cls, dimension, described)
        newer = {name: getattr(known, name) for name in cls.declared() if name not in described}
        # Format 1 lists every method's options, whichever method it is of.
        kept = {each.name: described[each.name] for each in fields(cls) if each.name in described}
        return cls(**kept, **newer)

    def described(self) -> Given:
        """As plain data, which holds no one's code."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def sign(self) -> int:
        """An engine minimises the function's values times this."""
        return -1 if self.maximize else 1

    @property
    def planned_iterations(self) -> int:
        """How many iterations the budget lasts."""
        return self.max_evals

    @property
    def most_starts(self) -> int:
        """How many points `x0` may hold."""
        return 0

    def rules(self, bounds: Floats, key: int) -> Rules:
        low, high = domain.searched(bounds, self.integers, self.logs)
        starts = np.array(self.starts, float).reshape(-1, len(bounds))
        return Rules(
            key=key,
            low=low,
            high=high,
            starts=domain.positions_of(starts, self.logs).clip(low, high),
            max_evals=self.max_evals,
            horizon=self.horizon or self.planned_iterations,
            most_iterations=ITERATION_CAP * max(self.horizon or 0, self.planned_iterations),
            target=math.nan if self.target is None else self.sign * self.target,
            speed_limit=high - low,
        )


def random_key(rng: Any) -> int:
    """The one number that all of a run's luck derives from."""
    message = f"rng must be a whole number from 0 up, a NumPy Generator or None; got {rng!r}"
    if isinstance(rng, bool):
        raise TypeError(message)
    try:
        return int(np.random.default_rng(rng).integers(2**63))
    except (TypeError, ValueError) as error:
        raise type(error)(message) from None
