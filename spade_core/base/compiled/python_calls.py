"""Lets a compiled loop call a Python function as if it were a compiled evaluator."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from spade_core.base.arrays import Bytes, Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.compiled.jit import kernel


@intrinsic
def _call(context: Any, identity: Any, count: Any) -> Any:
    """Call the Python object with this `id`. What it raises, Ctrl-C included, ends the kernel.

    A ctypes callback would print the exception and carry on.
    """

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        python = context.get_python_api(builder)
        lock = python.gil_ensure()
        argument = python.long_from_ssize_t(arguments[1])
        function = builder.inttoptr(arguments[0], python.pyobj)
        returned = python.call_function_objargs(function, [argument])
        python.decref(argument)
        python.decref(returned)
        python.gil_release(lock)
        with builder.if_then(cgutils.is_null(builder, returned), likely=False):
            context.call_conv.return_exc(builder)
        return context.get_dummy_value()

    return types.void(types.uintp, types.intp), emit


@kernel
def _relay(points: Floats, data: Bytes, scratch: Floats, out: Floats) -> None:
    _call(data.view(np.uintp)[0], len(points))


def relayed(answer: Callable[[int], None]) -> CompiledObjective:
    """An objective that tells `answer` how many points wait. `answer` must outlive it."""
    return CompiledObjective(_relay, np.array([id(answer)], np.uintp).view(np.uint8), 0, width=1)
