"""The two decorators for compiled code, and its cache on disk."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import UserProvidedCacheLocator
from numba.extending import register_jitable

from spade_core import locations

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting, and an allocation fails to compile.
# No fast-math: a value must not depend on how the compiler ordered a sum.
OPTIONS = {"_nrt": False, "error_model": "numpy"}
# Everything that a kernel calls or reads is in one of these.
COMPILED_PACKAGES = ("compiled", "problems", "rivals", "search", "swarm")
# Ours, then numba's own, for when our folder cannot be written.
LOCATORS = f"{__name__}.Locator,InTreeCacheLocator,UserWideCacheLocator"


def _cache_folder() -> str:
    """A folder named after all the compiled source.

    numba checks only a kernel's own file, so after a change to a helper in another file it would
    go on running the old code. Two releases of numba would overwrite each other's files.
    """
    digest = hashlib.sha256(numba.__version__.encode())
    for package in COMPILED_PACKAGES:
        for path in sorted(Path(__file__).parents[1].glob(f"{package}/**/*.py")):
            digest.update(path.read_bytes())
    root = numba.config.CACHE_DIR or locations.cache_folder()
    return str(Path(root, "compiled", digest.hexdigest()[:16]))


CACHE_FOLDER = _cache_folder()


class Locator(UserProvidedCacheLocator):
    """Copies of the same source share their compiled code, wherever they are installed."""

    def __init__(self, function: Any, file: str) -> None:
        super().__init__(function, file)
        self._source = Path(file)
        self._folder = str(Path(CACHE_FOLDER, function.__module__))

    def get_cache_path(self) -> str:
        return self._folder

    def get_source_stamp(self) -> bytes:
        """numba 0.62 would use the file's date, which differs between copies."""
        return hashlib.sha256(self._source.read_bytes()).digest()


def kernel(function: Function) -> Function:
    """Compile on first use, keep on disk, and let other threads run during a call."""
    # numba reads these while it decorates. Other packages' kernels keep their own folder.
    config = numba.config
    usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = CACHE_FOLDER, LOCATORS
    try:
        return numba.njit(cache=True, nogil=True, **OPTIONS)(function)
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual


def helper(function: Function) -> Function:
    """Compile into the kernels that call it. From Python it stays a plain function."""
    return register_jitable(no_cfunc_wrapper=True, forceinline=True, **OPTIONS)(function)
