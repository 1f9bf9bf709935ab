"""The two decorators for compiled code, and its cache on disk."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting, and an allocation fails to compile.
# No fast-math: a value must not depend on how the compiler ordered a sum.
OPTIONS = {"_nrt": False, "error_model": "numpy"}
# Everything that a kernel calls or reads is in one of these.
COMPILED_PACKAGES = ("compiled", "problems", "rivals", "search", "swarm")


def _cache_folder() -> str:
    """A folder named after all the compiled source.

    numba checks only a kernel's own file, so after a change to a helper in another file it would
    go on running the old code.
    """
    digest = hashlib.sha256()
    for package in COMPILED_PACKAGES:
        for path in sorted(Path(__file__).parents[1].glob(f"{package}/**/*.py")):
            digest.update(path.read_bytes())
    root = numba.config.CACHE_DIR or platformdirs.user_cache_dir("spadepso", appauthor=False)
    return str(Path(root, "compiled", digest.hexdigest()[:16]))


CACHE_FOLDER = _cache_folder()


def kernel(function: Function) -> Function:
    """Compile on first use, keep on disk, and let other threads run during a call."""
    # numba reads this setting while it decorates. Other packages' kernels keep their own folder.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, CACHE_FOLDER
    try:
        return numba.njit(cache=True, nogil=True, **OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual


def helper(function: Function) -> Function:
    """Compile into the kernels that call it. From Python it stays a plain function."""
    return register_jitable(no_cfunc_wrapper=True, forceinline=True, **OPTIONS)(function)
