"""Compiled kernels on disk, each in a file that is named after all that went into it.

numba's own cache checks only a kernel's file, and would run old code after a change to a helper or
a constant elsewhere. It also compiles again after any change to that file.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from numba.core.sigutils import normalize_signature

from spade_core.base import files, locations


class KernelCache(NullCache):
    """One kernel's files. No fault of theirs stops a run: the kernel is compiled again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        # A file that is empty or cut can fail anywhere in pickle.
        with suppress(Exception):
            stored = files.read(self._path(signature, context.codegen()))
            return CompileResult._rebuild(context, *pickle.loads(stored))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:
            with suppress(OSError):
                files.write(self._path(signature, compiled.codegen), dumps(compiled._reduce()))

    def _path(self, signature: Any, codegen: Any) -> Path:
        folder = Path(numba.config.CACHE_DIR or locations.cache_folder(), "kernels")
        # The files are pickles, so nobody else may write them.
        files.make_private(folder, pickles=folder)
        arguments, _ = normalize_signature(signature)
        key = _compiler(), codegen.magic_tuple(), *_ingredients((self._function, *arguments), set())
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:24]
        return folder / f"{self._function.__name__}-{digest}"


@cache
def _compiler() -> str:
    """The versions, and this folder's source, whose operators on lanes no kernel names."""
    source = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return f"{sys.version_info[:2]} {numba.__version__} {hashlib.sha256(source).hexdigest()}"


def _ingredients(thing: Any, seen: set[Any]) -> Iterator[Any]:
    """Plain values that change whenever code that uses `thing` would compile differently."""
    thing = getattr(thing, "py_func", thing)
    if isinstance(thing, FunctionType):
        yield thing.__module__, thing.__qualname__
        if thing not in seen:
            seen.add(thing)
            closed = [cell.cell_contents for cell in thing.__closure__ or ()]
            yield from _ingredients((thing.__defaults__, *closed), seen)
            yield from _code(thing.__code__, thing, seen)
    elif isinstance(thing, numba.types.BaseNamedTuple):
        yield from _ingredients((thing.instance_class, *thing), seen)
    elif isinstance(thing, tuple | numba.types.BaseTuple):
        yield len(thing), getattr(thing, "_fields", ())
        for part in thing:
            yield from _ingredients(part, seen)
    elif isinstance(thing, type):
        yield thing.__module__, thing.__name__, getattr(thing, "_fields", ())
        yield getattr(thing, "_field_defaults", ())
    elif isinstance(thing, np.ndarray):
        yield thing.dtype, thing.shape, thing.tobytes()
    else:
        yield getattr(thing, "__name__", thing)


def _code(code: CodeType, function: FunctionType, seen: set[Any]) -> Iterator[Any]:
    """A function's instructions and constants, and the globals that it names in our modules."""
    yield code.co_code, code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code(constant, function, seen)
        elif constant is not function.__doc__:
            yield constant
    scopes = [function.__globals__]
    for scope in scopes:
        for used in (scope[name] for name in code.co_names if name in scope):
            if isinstance(used, ModuleType) and used.__name__.startswith("spade_core"):
                scopes.append(vars(used))
            yield from _ingredients(used, seen)
