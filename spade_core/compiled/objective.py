"""The one shape in which a problem's compiled evaluator reaches an optimiser's compiled loop."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numba import types

from spade_core.arrays import Bytes, Floats
from spade_core.compiled.lanes import scratch_space

_FLOATS = types.float64[::1]
EVALUATOR = types.FunctionType(
    types.void(types.float64[:, ::1], types.uint8[::1], _FLOATS, _FLOATS)
)


class CompiledObjective(NamedTuple):
    """`evaluate(points, data, scratch, out)` writes one value for each row of `points`.

    `data` holds the problem's constants, as bytes that the evaluator views as its own records.
    The caller owns the scratch space, so threads can share a problem.
    """

    evaluate: Callable[[Floats, Bytes, Floats, Floats], None]
    data: Bytes
    scratch_lanes: int

    def __call__(self, points: Floats) -> Floats:
        out = np.empty(len(points))
        self.evaluate(points, self.data, scratch_space(self.scratch_lanes), out)
        return out
