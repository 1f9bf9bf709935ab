"""The one shape in which a problem's evaluator reaches an optimiser's compiled loop."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
from numba import types

from spade_core.base.arrays import Bytes, Floats
from spade_core.base.compiled.lanes import WIDTH, scratch_space

_FLOATS = types.float64[::1]
EVALUATOR = types.FunctionType(
    types.void(types.float64[:, ::1], types.uint8[::1], _FLOATS, _FLOATS)
)
Evaluator = Callable[[Floats, Bytes, Floats, Floats], None]

_compiled: set[object] = set()


@dataclass(frozen=True, eq=False)
class CompiledObjective:
    """A problem's kernel: `evaluate(points, data, scratch, out)` gives each point its value.

    `data` holds the problem's constants, as bytes that the evaluator views as its own records.
    The caller owns the scratch space, so threads can share a problem.
    """

    evaluate: Evaluator
    data: Bytes
    scratch_lanes: int
    # So many points are evaluated at once, and have no side effect.
    width: int = WIDTH

    def __call__(self, points: Floats) -> Floats:
        out = np.empty(len(points))
        self.evaluate(points, self.data, scratch_space(self.scratch_lanes), out)
        return out


def compile_for_any_evaluator(loop: Any, *arguments: Any) -> None:
    """Compile a kernel that takes an evaluator, then arguments like these, once for all problems.

    Left alone, numba would compile it again for each evaluator, and could not cache it.
    """
    # Checked first, as another thread may hold the lock for a long compilation.
    if loop in _compiled:
        return
    with numba.core.compiler_lock.global_compiler_lock:
        if loop not in _compiled:
            loop.compile((EVALUATOR, *map(numba.typeof, arguments)))
            loop.disable_compile()
            _compiled.add(loop)
