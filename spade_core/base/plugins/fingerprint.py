"""A short name for what a plug-in does, which changes whenever its behaviour may have.

It covers the plug-in's code, every variable and function that this refers to, and the version of
each installed package that they use. Comments, docstrings and the rest of its file play no part.
"""

import ast
import dis
import hashlib
import importlib.metadata
import importlib.util
import inspect
import logging
import os
import random
import re
import site
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from spade_core.base.plugins.kinds import OwnProblem
from spade_core.base.plugins.namesakes import SCRIPT
from spade_core.base.plugins.origins import GROUP, MODULE_PREFIX

PLAIN = (type(None), bool, int, float, complex, str, bytes, np.generic, np.dtype)
# Types whose state says nothing of the plug-in, and differs from one process to the next.
AMBIENT = (
    np.random.Generator,
    np.random.RandomState,
    random.Random,
    logging.Logger,
    type(os.environ),
)
# What Python and pickle note in a class or a module for themselves.
BOOKKEEPING = re.compile(
    r"_abc_impl|__(module|qualname|doc|dict|weakref|slotnames|firstlineno|annotat\w+|dataclass_\w+"
    r"|name|package|loader|spec|file|cached|path|builtins|warningregistry)__"
)
# The functions with which code can read any of its module's variables without naming it.
READING_ANY = {"globals", "eval", "exec"}
DOCUMENTED = ast.Module | ast.ClassDef | ast.FunctionDef
LIBRARY_FOLDERS = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    *site.getsitepackages(),
    site.getusersitepackages(),
    str(Path(__file__).parents[2]),
)


class Fingerprint:
    def __init__(self, thing: Any) -> None:
        # The user's own modules that it draws on.
        self.modules: set[str] = set()
        self._digest = hashlib.sha256()
        # Holding the objects keeps their ids from being reused.
        self._seen: dict[int, tuple[int, Any]] = {}
        self._walk(thing)
        self.code = self._digest.hexdigest()[:10]
        self._seen.clear()

    def _note(self, *parts: Any) -> None:
        self._digest.update(repr(parts).encode(errors="backslashreplace"))

    def _walk(self, thing: Any) -> None:
        if isinstance(thing, PLAIN):
            self._note(thing)
        elif isinstance(thing, frozenset | set):
            self._note(sorted(Fingerprint(each).code for each in thing))
        elif type(thing) is tuple:
            self._walk_all(*thing)
        elif id(thing) in self._seen:
            self._note(self._seen[id(thing)][0])
        else:
            self._seen[id(thing)] = len(self._seen), thing
            self._walk_all(*self._parts(thing))

    def _walk_all(self, *things: Any) -> None:
        self._note(len(things))
        for thing in things:
            self._walk(thing)

    def _parts(self, thing: Any) -> Iterator[Any]:
        if isinstance(thing, AMBIENT):
            yield type(thing)
        elif isinstance(thing, np.ndarray):
            yield thing.shape, thing.dtype
            yield (
                thing.tolist()
                if thing.dtype.hasobject
                else hashlib.sha256(thing.tobytes()).digest()
            )
        elif type(thing) in (list, dict):
            yield from thing.items() if isinstance(thing, dict) else thing
        elif isinstance(thing, CodeType):
            yield thing.co_varnames, thing.co_argcount, thing.co_exceptiontable
            yield from ((step.opname, step.argval) for step in dis.get_instructions(thing))
        elif isinstance(thing, ModuleType | FunctionType | type):
            yield from self._defined(thing)
        else:
            yield from _state(thing)

    def _defined(self, thing: Any) -> Iterator[Any]:
        """The parts of a module, function or class. If installed, just its name and version."""
        home = _home(thing)
        if _is_installed(home):
            name = home.get("__name__", "")
            yield name, getattr(thing, "__qualname__", ""), _version(name.partition(".")[0])
        else:
            if home.get("__name__", "__main__") != "__main__" and home.get("__file__"):
                self.modules.add(home["__name__"])
            if isinstance(thing, FunctionType):
                yield thing.__code__, thing.__defaults__, thing.__kwdefaults__, vars(thing)
                yield from _referred_to(thing.__code__, home)
            else:
                yield getattr(thing, "__bases__", ())
                yield from _variables(vars(thing))
        # Even an installed function, such as a decorator's wrapper, may enclose the user's.
        for cell in (isinstance(thing, FunctionType) and thing.__closure__) or ():
            try:
                yield cell.cell_contents
            except ValueError:  # not assigned yet
                yield None


def source_of(thing: Any) -> str:
    """The path of the user's file that defines it, or the name of the installed module."""
    thing = inspect.unwrap(
        thing.fun if isinstance(thing, OwnProblem) else getattr(thing, "func", thing)
    )
    if not isinstance(thing, FunctionType):
        kind = thing if isinstance(thing, type) else type(thing)
        # Its own methods know their file even if the module is no longer loaded.
        methods = (each for each in vars(kind).values() if isinstance(each, FunctionType))
        thing = next((each for each in methods if each.__module__ == kind.__module__), kind)
    home = _home(thing)
    if _is_installed(home):
        return home["__name__"]
    if not home.get("__file__"):
        return ""
    return str(Path(home["__file__"]).resolve()) + SCRIPT * (home["__name__"] == "__main__")


def _variables(namespace: Mapping[str, Any]) -> list[tuple[str, Any]]:
    return sorted(each for each in namespace.items() if not BOOKKEEPING.fullmatch(each[0]))


def _home(thing: Any) -> Mapping[str, Any]:
    """The variables of the module that it was defined in."""
    if isinstance(thing, FunctionType):
        return thing.__globals__
    module = thing if isinstance(thing, ModuleType) else sys.modules.get(thing.__module__)
    return vars(module) if module else {}


def _is_installed(home: Mapping[str, Any]) -> bool:
    top = (home.get("__name__") or "__main__").partition(".")[0]
    if top == "__main__" or top.startswith(MODULE_PREFIX):
        return False
    # Parts of Python, and of compiled packages, have no file of their own.
    path = home.get("__file__") or getattr(sys.modules.get(top), "__file__", None)
    return _in_library(path) if path else top in sys.stdlib_module_names


def _in_library(path: str) -> bool:
    inside = any(Path(path).is_relative_to(folder) for folder in LIBRARY_FOLDERS)
    return inside or not path.endswith(".py")


@cache
def _version(package: str) -> str:
    """An installed package's version. Ours has none, as the engine's revision covers it."""
    if package == "spade_core" or package in sys.stdlib_module_names:
        return ""
    parts = []
    for name in sorted(set(_distributions().get(package, ()))):
        found = importlib.metadata.distribution(name)
        parts.append(found.version)
        # Its author installs a plug-in again and again under one version.
        if found.entry_points.select(group=GROUP):
            parts += sorted(f.hash.value for f in found.files or () if f.hash and f.suffix == ".py")
    return " ".join(parts)


_distributions = cache(importlib.metadata.packages_distributions)


def _meaning(source: bytes) -> str:
    """Source code without its comments, its docstrings and its layout."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return ""  # it cannot be imported, so the runs that need it fail
    for node in ast.walk(tree):
        if isinstance(node, DOCUMENTED) and ast.get_docstring(node) is not None:
            del node.body[0]
    return ast.dump(tree)


def _referred_to(code: CodeType, home: Mapping[str, Any]) -> Iterator[Any]:
    """The global variables that the code reads, and what it imports as it runs."""
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and not BOOKKEEPING.fullmatch(step.argval):
            yield _variables(home) if step.argval in READING_ANY else home.get(step.argval)
        elif step.opname == "IMPORT_NAME" and (top := step.argval.partition(".")[0]):
            yield _imported(top)
        elif isinstance(step.argval, CodeType):
            yield from _referred_to(step.argval, home)


def _imported(name: str) -> Any:
    try:
        spec = importlib.util.find_spec(name)
    except ValueError:  # a module that has no spec
        return None
    if not (spec and spec.has_location and spec.origin) or _in_library(spec.origin):
        return _version(name)
    folders = spec.submodule_search_locations or ()
    paths = sorted(path for folder in folders for path in Path(folder).rglob("*.py"))
    return tuple(_meaning(path.read_bytes()) for path in paths or [Path(spec.origin)])


def _state(thing: Any) -> Iterator[Any]:
    """What any other object wraps, or else what pickle would save of it."""
    yield type(thing)
    wrapped = ("__wrapped__", "__func__", "__self__", "fget")
    if parts := [getattr(thing, name) for name in wrapped if _has(thing, name)]:
        yield getattr(thing, "__name__", None), *parts
        if _is_installed(_home(type(thing))):
            return
    try:
        reduced = thing.__reduce_ex__(4)
    except Exception:
        yield getattr(thing, "__dict__", None), re.sub(r"0x[0-9a-fA-F]+", "", repr(thing))
        return
    for part in [reduced] if isinstance(reduced, str) else reduced:
        yield list(part) if isinstance(part, Iterator) else part


def _has(thing: Any, name: str) -> bool:
    """Whether it really has the attribute. Some objects make up any that `hasattr` asks for."""
    return hasattr(type(thing), name) or name in getattr(thing, "__dict__", ())
