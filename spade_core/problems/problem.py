"""What every problem offers: a function on a box."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.tolerances import FOUND, SOLVED


@dataclass(frozen=True, eq=False)
class Problem:
    """A function to minimise. Call it on one point, (D,), or on a batch, (m, D)."""

    name: str
    bounds: Floats = field(repr=False)
    optimum: float | None
    # Called on first use, as it may have to fetch data.
    _load: Callable[[], Callable[[Floats], Floats]] = field(repr=False)
    # Where the optimum lies, if the Explorer is to mark it: a row for each such point.
    minimisers: Floats = field(default_factory=lambda: np.zeros((0, 0)), repr=False)
    in_suite: bool = field(default=False, repr=False)
    # Whether it is best called on many points at once.
    batch: bool = field(default=True, repr=False)
    # Errors up to this count as 0, if the problem's maker has said so.
    own_tolerance: float | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        self.bounds.flags.writeable = False

    @property
    def dimension(self) -> int:
        return len(self.bounds)

    @property
    def title(self) -> str:
        from spade_core.problems import entry_of

        return entry_of(self.name).title

    @property
    def compiled(self) -> CompiledObjective | None:
        return self.objective if isinstance(self.objective, CompiledObjective) else None

    @cached_property
    def objective(self) -> Callable[[Floats], Floats]:
        """The function of a batch: a `CompiledObjective`, unless it is someone's Python."""
        return self._load()

    def __call__(self, x: ArrayLike) -> Any:
        values = self.objective(self._rows(x))
        return float(values[0]) if np.ndim(x) == 1 else values

    def _rows(self, x: ArrayLike) -> Floats:
        points = checks.numbers("x", x)
        if points.ndim not in (1, 2) or points.shape[-1] != self.dimension:
            raise ValueError(
                f"x must have shape ({self.dimension},) or (m, {self.dimension}); "
                f"got {points.shape}"
            )
        # A read-only array would be compiled for afresh.
        return np.require(np.atleast_2d(points), requirements=["A", "W"])

    def error(self, value: ArrayLike) -> Any:
        """How far values lie above the optimum. Up to a suite's tolerance, or one's own, it is 0.

        So is that of a value that rounding could have put below. One that is clearly below has a
        negative error, because the value or the optimum must then be wrong.
        """
        if self.optimum is None:
            raise ValueError(f"{self.name} has no known optimum to measure an error from")
        values = checks.numbers("value", value)
        above = self.own_tolerance or SOLVED * self.in_suite
        lowest = self.optimum - max(SOLVED * max(abs(self.optimum), 1), above)
        solved = (lowest <= values) & (values <= self.optimum + above)
        return np.where(solved, 0.0, values - self.optimum)[()]

    def score(self, value: ArrayLike) -> Any:
        """What experiments compare: the error, or where no optimum is known, the value."""
        return value if self.optimum is None else self.error(value)

    @property
    def tolerance(self) -> float:
        """The largest error at which a run has found the optimum."""
        if self.own_tolerance is not None:
            return self.own_tolerance
        return SOLVED if self.in_suite else FOUND

    @property
    def goal(self) -> float:
        """The value whose error is the `tolerance`."""
        assert self.optimum is not None
        return self.optimum + self.tolerance

    @property
    def default_options(self) -> dict[str, Any]:
        """A suite's protocol, as options for an optimiser."""
        if not self.in_suite:
            return {}
        return {
            "boundary": "skip",
            "target": None if self.optimum is None else self.optimum + SOLVED,
        }

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds only the public call that builds the problem."""
        from spade_core.problems import get_problem

        return get_problem, (self.name, self.dimension)


class Entry(NamedTuple):
    """What is known of a problem before it is built."""

    title: str
    dimensions: Sequence[int]
    usual_dimension: int
    build: Callable[[int], Problem]
