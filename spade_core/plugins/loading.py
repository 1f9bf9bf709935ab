"""Runs a plug-in's file, or imports an installed one, and finds what it offers."""

import importlib.abc
import importlib.metadata
import importlib.util
import inspect
import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple
from uuid import uuid4

from spade_core.plugins.blame import PluginError, called
from spade_core.plugins.fingerprint import Fingerprint
from spade_core.plugins.kinds import GUIDE, PROBLEM, kind_of, members

GROUP = "spadepso.plugins"
MAX_BYTES = 10 << 20
KINDS = (
    "a class with ask and tell, a function of (links, pbest_values), a problem from make_problem, "
    "or a list of such problems"
)
# The folders of the files so far, and what the last one imported from its own.
_folders: list[str] = []
_helpers: set[str] = set()


class File(importlib.abc.SourceLoader):
    """A file as it was when it was named. Workers get this text, so no edit can reach them."""

    def __init__(self, path: str, text: bytes) -> None:
        self.path, self.text, self.stem = path, text, Path(path).stem

    def __reduce__(self) -> tuple[Any, ...]:
        return File, (self.path, self.text)

    def get_filename(self, fullname: str) -> str:
        return self.path

    def get_data(self, path: str) -> bytes:
        return self.text

    @cached_property
    def content(self) -> ModuleType:
        # Under a name of its own, or a file called cma.py would hide the package.
        spec = importlib.util.spec_from_loader(f"spadepso_plugin_{uuid4().hex}", self)
        assert spec
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        folder, name = Path(self.path).parent, Path(self.path).name
        try:
            code = compile(self.text, self.path, "exec", dont_inherit=True)
        except (SyntaxError, ValueError) as error:
            raise PluginError(
                f"{name} is not valid Python: {_why_invalid(self.text, error)}"
            ) from None
        for helper in _helpers:
            sys.modules.pop(helper, None)
        _helpers.clear()
        before = set(sys.modules)
        _search_last(str(folder))
        try:
            called(name, exec, code, vars(module))
        finally:
            _helpers.update(each for each in set(sys.modules) - before if _is_in(each, folder))
        return module


class Package(NamedTuple):
    point: importlib.metadata.EntryPoint

    def __reduce__(self) -> tuple[Any, ...]:
        return _package, (self.point.name, self.point.value)

    @property
    def path(self) -> str:
        return self.point.value

    @property
    def stem(self) -> str:
        return self.point.module.partition(".")[0]

    @property
    def content(self) -> Any:
        try:
            return self.point.load()
        except (Exception, SystemExit) as error:
            raise PluginError(f"{self.path} raised {type(error).__name__}: {error}") from error


def _package(name: str, value: str) -> Package:
    return Package(importlib.metadata.EntryPoint(name, value, GROUP))


class Origin(NamedTuple):
    """Where another process can find a plug-in again."""

    source: File | Package
    attribute: str | None = None
    place: int = 0  # in a suite

    def fetch(self) -> Any:
        content = self.source.content
        return members(getattr(content, self.attribute) if self.attribute else content)[self.place]

    def expression(self) -> str | None:
        """Python that gets it from its file, given `runpy`. What is installed goes by its name."""
        if not (isinstance(self.source, File) and self.attribute):
            return None
        listed = isinstance(getattr(self.source.content, self.attribute), list | tuple)
        file = json.dumps(Path(self.source.path).name, ensure_ascii=False)
        return f'runpy.run_path({file})["{self.attribute}"]' + f"[{self.place}]" * listed

    def is_as(self, other: "Origin | None") -> bool:
        return other is not None and self.source.path == other.source.path


@dataclass(frozen=True, eq=False)
class Plugin:
    name: str
    thing: Any
    origin: Origin | None = None  # None if a program passed the object itself

    @classmethod
    def loaded(cls, name: str, thing: Any, origin: Origin) -> "Plugin":
        plugin = cls(name, thing, origin)
        _ = plugin.fingerprint  # before it has run, and perhaps changed its own variables
        return plugin

    @cached_property
    def fingerprint(self) -> Fingerprint:
        return Fingerprint(self.thing)


class Found(NamedTuple):
    kind: str
    name: str
    thing: Any
    origin: Origin


def names_a_file(text: str) -> bool:
    return _split(text)[0].lower().endswith(".py")


def from_file(spec: str) -> list[Found]:
    """Of "file.py", or only the one of "file.py:Name"."""
    named, attribute = _split(spec)
    if not names_a_file(spec):
        raise PluginError(f"a plug-in is named as file.py or file.py:Name; got {spec!r}")
    path = Path(named).expanduser().resolve()
    with path.open("rb") as opened:
        if len(text := opened.read(MAX_BYTES + 1)) > MAX_BYTES:
            raise PluginError(f"{path.name} is larger than {MAX_BYTES >> 20} MB")
    file = _file(str(path), text)
    if attribute and hasattr(file.content, attribute):
        return [_one(attribute, getattr(file.content, attribute), Origin(file, attribute))]
    offered = list(_offers(file))
    if attribute:
        names = ", ".join(found.name for found in offered) or "no plug-in"
        raise PluginError(f"{path.name} has no {attribute}; it offers {names}")
    if not offered:
        raise PluginError(f"{path.name} offers no plug-in. A plug-in is {KINDS}")
    return offered


def entry_points() -> list[importlib.metadata.EntryPoint]:
    return sorted(importlib.metadata.entry_points(group=GROUP), key=lambda point: point.name)


def from_package(point: importlib.metadata.EntryPoint) -> list[Found]:
    package = Package(point)
    if isinstance(package.content, ModuleType):
        return list(_offers(package))
    return [_one(point.name, package.content, Origin(package))]


@lru_cache(maxsize=64)
def _file(path: str, text: bytes) -> File:
    """A file that is named twice runs once."""
    return File(path, text)


def _split(spec: str) -> tuple[str, str]:
    """A path can have a colon of its own, as in C:\\mine.py."""
    path, _, attribute = (part.strip() for part in spec.rpartition(":"))
    return (path, attribute) if path.lower().endswith(".py") else (spec.strip(), "")


def _one(name: str, thing: Any, origin: Origin) -> Found:
    if kind := kind_of(thing):
        return Found(kind, name, thing, origin)
    raise PluginError(f"{name} in {Path(origin.source.path).name} is no plug-in. One is {KINDS}")


def _offers(source: File | Package) -> Iterator[Found]:
    """Not what the module only imports, nor a function that is some other's helper."""
    module: Any = source.content
    text = module.__loader__.get_source(module.__name__) or ""
    for name, thing in list(vars(module).items()):
        kind = None if name.startswith("_") else kind_of(thing)
        own = kind == PROBLEM or getattr(thing, "__module__", None) == module.__name__
        if kind == GUIDE and own:
            parameters = inspect.signature(thing).parameters
            unused = f"{name}(" not in text.replace(f"def {name}(", "") and f"({name}," not in text
            own = next(iter(parameters)) == "links" or (unused and len(parameters) == 2)
        if kind and own:
            yield Found(kind, name, thing, Origin(source, name))


def _why_invalid(text: bytes, error: Exception) -> str:
    return "save it as UTF-8" if b"\0" in text or "utf-8" in str(error).lower() else str(error)


def _search_last(folder: str) -> None:
    """So that a file can import its neighbours: after what is installed, before other files'."""
    first = min((sys.path.index(each) for each in _folders if each in sys.path), default=None)
    if folder in sys.path and folder not in _folders:
        return
    sys.path.insert(len(sys.path) if first is None else first, folder)
    _folders.append(folder)
    importlib.invalidate_caches()


def _is_in(module: str, folder: Path) -> bool:
    """Whether the module is a neighbour: folder/module.py, or in the package folder/module."""
    path, top = Path(getattr(sys.modules[module], "__file__", "") or ""), module.partition(".")[0]
    return path == folder / f"{top}.py" or path.is_relative_to(folder / top)
