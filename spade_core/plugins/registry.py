"""The plug-ins that this process knows, by name."""

import threading
import warnings
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from spade_core.plugins import loading
from spade_core.plugins.blame import PluginError
from spade_core.plugins.kinds import PROBLEM
from spade_core.plugins.loading import Found, Plugin
from spade_core.plugins.namesakes import key_of as key_of
from spade_core.plugins.namesakes import told_apart
from spade_core.plugins.origins import Package

_reserved: dict[str, set[str]] = defaultdict(set)
# By kind, then by name and source. One name can stand for several problems: a suite, or one
# problem in several dimensions.
_named: dict[str, dict[tuple[str, str], list[Plugin]]] = defaultdict(dict)
_lock, _looked = threading.RLock(), threading.Event()


def reserve(kind: str, names: Iterable[str]) -> None:
    """The built-in names, which a plug-in cannot take over."""
    _reserved[kind] |= set(names)


def titled(kind: str) -> dict[str, list[Plugin]]:
    """Each by its name, with enough of its file's path where another has the same."""
    _add_installed()
    return {_title(kind, *place): plugins for place, plugins in _named[kind].items()}


def listed(kind: str) -> dict[str, list[Plugin]]:
    """The same, by the keys that people type."""
    return {key_of(title): plugins for title, plugins in titled(kind).items()}


def find(kind: str, name: Any) -> list[Plugin]:
    """Capitals do not matter. It never reads a file."""
    return listed(kind).get(key_of(name), []) if isinstance(name, str) else []


def plugin_of(kind: str, thing: Any, title: str = "") -> Plugin:
    """The one that was loaded as this object, or else a new one for what a program has passed."""
    for plugins in (find(kind, title), *_named[kind].values()):
        for plugin in plugins:
            if plugin.thing is thing:
                return plugin
    if kind == PROBLEM:
        return Plugin(thing.name, thing)
    return Plugin(_own(kind, getattr(thing, "__name__", type(thing).__name__).strip("<>")), thing)


def title_of(kind: str, plugin: Plugin) -> str:
    return _title(kind, plugin.name, plugin.source) if plugin.origin else plugin.name


def name_of(kind: str, thing: Any) -> str:
    return title_of(kind, plugin_of(kind, thing))


def add(found: Found) -> None:
    _add_installed()
    kind, name, thing, origin = found
    name = _own(kind, name)
    plugins = found.problems() if kind == PROBLEM else [Plugin(name, thing, origin)]
    # A problem answers to the name that it was made with, and to its variable's.
    groups = defaultdict(list)
    for plugin in plugins:
        groups[_own(kind, plugin.name)].append(plugin)
    for each, group in (groups | {name: plugins}).items():
        _named[kind][each, origin.source.label] = group


def key_for(found: Found) -> str:
    """The key of one that has been added. Adding a namesake would change it."""
    return key_of(_title(found.kind, _own(found.kind, found.name), found.origin.source.label))


def _own(kind: str, name: str) -> str:
    return f"my.{name}" if key_of(name) in _reserved[kind] else name


def _title(kind: str, name: str, source: str) -> str:
    rivals = [place for other, place in _named[kind] if other.lower() == name.lower()]
    return told_apart(name, source, rivals)


def _add_installed() -> None:
    """Only once. A broken package must not take the rest down."""
    with _lock:
        if _looked.is_set():
            return
        _looked.set()
        for package in Package.installed():
            try:
                for found in loading.offered(package):
                    add(found)
            except PluginError as error:
                warnings.warn(f"An installed plug-in is left out: {error}", stacklevel=1)
