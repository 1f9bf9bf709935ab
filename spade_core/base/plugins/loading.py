"""Finds the plug-ins that a file or a package offers."""

import ast
import inspect
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from spade_core.base.plugins.blame import PluginError
from spade_core.base.plugins.fingerprint import Fingerprint, source_of
from spade_core.base.plugins.kinds import GUIDE, PROBLEM, kind_of, members
from spade_core.base.plugins.origins import File, Package

KINDS = (
    "a class with ask and tell, a function of (links, pbest_values), a problem from make_problem, "
    "or a list of such problems"
)


class Origin(NamedTuple):
    """Where another process can find a plug-in again."""

    source: File | Package
    attribute: str | None = None
    place: int | None = None  # in a list

    def fetch(self) -> Any:
        content = self.source.content()
        whole: Any = getattr(content, self.attribute) if self.attribute else content
        return whole if self.place is None else whole[self.place]

    def expression(self) -> str | None:
        """Python that gets it from its file, given `runpy`. What is installed goes by its name."""
        if not isinstance(self.source, File):
            return None
        file = json.dumps(Path(self.source.path).name, ensure_ascii=False)
        place = "" if self.place is None else f"[{self.place}]"
        return f'runpy.run_path({file})["{self.attribute}"]{place}'


@dataclass(frozen=True, eq=False)
class Plugin:
    name: str
    thing: Any
    origin: Origin | None = None  # None if a program passed the object itself

    def __post_init__(self) -> None:
        if self.origin:
            _ = self.fingerprint  # before it has run, and perhaps changed its own variables

    @property
    def source(self) -> str:
        """Its file's path, or its package's module. Empty for one from a notebook."""
        return self.origin.source.label if self.origin else source_of(self.thing)

    @cached_property
    def fingerprint(self) -> Fingerprint:
        try:
            return Fingerprint(self.thing)
        except RecursionError:
            raise PluginError(f"{self.name} refers to data that are nested too deeply") from None


class Offer(NamedTuple):
    kind: str
    name: str
    thing: Any
    origin: Origin

    def problems(self) -> list[Plugin]:
        listed = isinstance(self.thing, list | tuple)
        return [
            Plugin(problem.name, problem, self.origin._replace(place=place if listed else None))
            for place, problem in enumerate(members(self.thing))
        ]


def offered(source: File | Package, attribute: str = "") -> list[Offer]:
    """The plug-ins of a file or a package, or only the one that is named."""
    content, where = source.content(), Path(source.path).name
    if isinstance(source, Package) and not isinstance(content, ModuleType):
        return [_one(source.name, content, Origin(source))]
    if attribute and hasattr(content, attribute):
        return [_one(attribute, getattr(content, attribute), Origin(source, attribute))]
    found = list(_all(content, source))
    if attribute:
        names = ", ".join(each.name for each in found) or "no plug-in"
        raise PluginError(f"{where} has no {attribute}; it offers {names}")
    if not found:
        raise PluginError(f"{where} offers no plug-in. A plug-in is {KINDS}")
    return found


def _one(name: str, thing: Any, origin: Origin) -> Offer:
    if kind := kind_of(thing):
        return Offer(kind, name, thing, origin)
    raise PluginError(f"{name} in {Path(origin.source.path).name} is no plug-in. One is {KINDS}")


def _all(module: Any, source: File | Package) -> Iterator[Offer]:
    """A module's own plug-ins, without what it only imports and without its helper functions."""
    tree = ast.parse(module.__loader__.get_source(module.__name__) or "")
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    for name, thing in list(vars(module).items()):
        kind = None if name.startswith("_") else kind_of(thing)
        own = kind == PROBLEM or getattr(thing, "__module__", None) == module.__name__
        if kind == GUIDE and own:
            own = name not in used or next(iter(inspect.signature(thing).parameters)) == "links"
        if kind and own:
            yield Offer(kind, name, thing, Origin(source, name))
