"""Problems that only the studies of the paper use. Their names are not public."""

from collections.abc import Callable
from functools import partial

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.problems import lsgo2013
from spade_core.problems.lsgo2013.evaluator import BaseFunction
from spade_core.problems.problem import Entry, Problem

UNDISTORTED_F3 = "lsgo2013/f3-undistorted"
BBOB = {f"ioh-bbob/f{number}": number for number in range(1, 25)}


def _undistorted(dimension: int) -> Problem:
    """Ackley's function with the shift and the box of F3, but none of the suite's transforms."""

    def load() -> CompiledObjective:
        (group,) = lsgo2013.groups_of(3)
        return lsgo2013.objective_of([group._replace(base=BaseFunction.PLAIN_ACKLEY)])

    return Problem(UNDISTORTED_F3, lsgo2013.build(3, dimension).bounds, 0.0, load, in_suite=True)


def _bbob(name: str, dimension: int) -> Problem:
    """The first instance, lowered so that its minimum is 0."""

    def load() -> Callable[[Floats], Floats]:
        try:
            import ioh
        except ImportError:
            raise OSError("BBOB needs the package ioh. Run: pip install ioh") from None
        function = ioh.get_problem(BBOB[name], 1, dimension)
        lowest = function.optimum.y
        # ioh would take an empty batch for one point with no variables.
        return lambda points: np.array(function(points.tolist()) if len(points) else []) - lowest

    return Problem(name, np.tile([-5.0, 5.0], (dimension, 1)), 0.0, load, in_suite=True)


ENTRIES = {
    UNDISTORTED_F3: Entry("F3 without its distortions", (1_000,), 1_000, _undistorted),
    **{name: Entry(f"BBOB F{f}", (10,), 10, partial(_bbob, name)) for name, f in BBOB.items()},
}
