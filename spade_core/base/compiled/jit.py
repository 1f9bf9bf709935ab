"""The two decorators for compiled code."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.extending import register_jitable

from spade_core.base.compiled.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting, and an allocation fails to compile.
# No fast-math: a value must not depend on how the compiler ordered a sum.
OPTIONS = {"_nrt": False, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile on first use, keep on disk, and let other threads run during a call."""
    compiled = numba.njit(nogil=True, **OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return compiled


def helper(function: Function) -> Function:
    """Compile into the kernels that call it. From Python it stays a plain function."""
    return register_jitable(no_cfunc_wrapper=True, forceinline=True, **OPTIONS)(function)
