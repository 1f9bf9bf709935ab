"""The two decorators for compiled code, and its cache on disk."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache, UserProvidedCacheLocator
from numba.extending import register_jitable

from spade_core.base import files, locations

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting, and an allocation fails to compile.
# No fast-math: a value must not depend on how the compiler ordered a sum.
OPTIONS = {"_nrt": False, "error_model": "numpy"}
# Everything that a kernel calls or reads is in one of these.
COMPILED_PACKAGES = ("base/compiled", "problems", "optimisers")
# Ours, then numba's own, for when our folder cannot be written.
LOCATORS = f"{__name__}.Locator,InTreeCacheLocator,UserWideCacheLocator"


def _cache_folder() -> str:
    """A folder named after all the compiled source.

    numba checks only a kernel's own file, so after a change to a helper in another file it would
    go on running the old code. Two releases of numba would overwrite each other's files.
    """
    digest = hashlib.sha256(numba.__version__.encode())
    for package in COMPILED_PACKAGES:
        for path in sorted(Path(__file__).parents[2].glob(f"{package}/**/*.py")):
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

    def ensure_cache_path(self) -> None:
        """numba's files are pickles, so nobody else may write them."""
        files.make_private(Path(CACHE_FOLDER), pickles=Path(CACHE_FOLDER))
        super().ensure_cache_path()

    def get_source_stamp(self) -> bytes:
        """numba 0.62 would use the file's date, which differs between copies."""
        return hashlib.sha256(self._source.read_bytes()).digest()


class Cache(FunctionCache):
    """A kernel's compiled code on disk. No fault of its files stops a run."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            with suppress(OSError):
                self._impl.locator.ensure_cache_path()
                return super().load_overload(signature, context)
        # A file that is empty or cut can fail anywhere in pickle.
        except Exception:
            with suppress(OSError):
                for path in Path(self.cache_path).glob(f"{self._impl.filename_base}.*"):
                    path.unlink()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            super().save_overload(signature, compiled)


def kernel(function: Function) -> Function:
    """Compile on first use, keep on disk, and let other threads run during a call."""
    # numba reads these while it decorates. Other packages' kernels keep their own folder.
    config = numba.config
    usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = CACHE_FOLDER, LOCATORS
    try:
        compiled = numba.njit(nogil=True, **OPTIONS)(function)
        compiled._cache = Cache(function)
        return compiled
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual


def helper(function: Function) -> Function:
    """Compile into the kernels that call it. From Python it stays a plain function."""
    return register_jitable(no_cfunc_wrapper=True, forceinline=True, **OPTIONS)(function)
