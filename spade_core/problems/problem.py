"""What every problem offers: a function on a box."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.compiled.objective import CompiledObjective

# A suite counts an error below this as zero, and ends the run there.
SOLVED = 1e-8


@dataclass(frozen=True, eq=False)
class Problem:
    """A function to minimise. Call it on one point, (D,), or on a batch, (m, D)."""

    name: str
    bounds: Floats = field(repr=False)
    optimum: float | None
    # Where the optimum lies: a row for each such point.
    _minimisers: Floats = field(repr=False)
    _objective: CompiledObjective = field(repr=False)
    _in_suite: bool = field(default=False, repr=False)

    def __post_init__(self) -> None:
        self.bounds.flags.writeable = False

    @property
    def dimension(self) -> int:
        return len(self.bounds)

    def __call__(self, x: ArrayLike) -> Any:
        points = checks.numbers("x", x)
        if points.ndim not in (1, 2) or points.shape[-1] != self.dimension:
            raise ValueError(
                f"x must have shape ({self.dimension},) or (m, {self.dimension}); "
                f"got {points.shape}"
            )
        # A read-only array would be compiled for afresh.
        values = self._objective(np.require(np.atleast_2d(points), requirements=["A", "W"]))
        return float(values[0]) if points.ndim == 1 else values

    def error(self, value: ArrayLike) -> Any:
        """How far values lie above the optimum. On a suite, less than 1e-8 counts as 0."""
        if self.optimum is None:
            raise ValueError(f"{self.name} has no known optimum to measure an error from")
        values = checks.numbers("value", value)
        solved = values <= self.optimum + (SOLVED if self._in_suite else 0)
        return np.where(solved, 0.0, values - self.optimum)[()]

    @property
    def _default_options(self) -> dict[str, Any]:
        """A suite's protocol, as options for an optimiser."""
        if not self._in_suite:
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
