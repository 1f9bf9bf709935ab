"""Hints to the compiler. They change no result, and also work in plain Python."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable

# An index of this type spares the test for a negative one, which would count from the end.
# Only index with it: an unsigned number plus a signed one can be a float.
unsigned = np.uintp


def keep_rolled() -> None:
    """Stop the loop around this call from being unrolled or vectorised.

    That would only slow a loop of a few turns, or one whose lanes already fill AVX2's registers.
    """


type_callable(keep_rolled)(lambda context: lambda: types.none)


@lower_builtin(keep_rolled)
def _empty_assembly(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Emit no instruction, in a way that LLVM takes for a call that it cannot see into."""
    builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
    return context.get_dummy_value()
