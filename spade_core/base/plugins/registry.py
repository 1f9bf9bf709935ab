"""The plug-ins that this process knows, by name."""

import threading
import warnings
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from spade_core.base.plugins import loading
from spade_core.base.plugins.blame import PluginError
from spade_core.base.plugins.kinds import PROBLEM
from spade_core.base.plugins.loading import Offer, Plugin
from spade_core.base.plugins.namesakes import distinct_name, key_of
from spade_core.base.plugins.origins import Package

Place = tuple[str, str]  # a plug-in's name and its source

_reserved: dict[str, set[str]] = defaultdict(set)
# The plug-ins by kind. One name can stand for a suite, or for a problem in several dimensions.
_named: dict[str, dict[Place, list[Plugin]]] = defaultdict(dict)
_lock, _looked = threading.RLock(), threading.Event()


def reserve(kind: str, names: Iterable[str]) -> None:
    """Notes built-in names, which a plug-in cannot take over."""
    _reserved[kind] |= set(names)


def titled(kind: str) -> dict[str, list[Plugin]]:
    """The plug-ins by name, with enough of the file's path where two have the same."""
    _add_installed()
    named = _named[kind].copy()
    return dict(zip(_titles(tuple(named)), named.values(), strict=True))


def listed(kind: str) -> dict[str, list[Plugin]]:
    """The plug-ins by the keys that people type."""
    return {key_of(title): plugins for title, plugins in titled(kind).items()}


def find(kind: str, name: Any) -> list[Plugin]:
    """The loaded plug-ins of this name, whatever its capitals. It never reads a file."""
    return listed(kind).get(key_of(name), []) if isinstance(name, str) else []


def plugin_of(kind: str, thing: Any, title: str = "") -> Plugin:
    """The plug-in that was loaded as this object, or a new one for what a program has passed."""
    for plugins in (find(kind, title), *_named[kind].values()):
        for plugin in plugins:
            if plugin.thing is thing:
                return plugin
    if kind == PROBLEM:
        return Plugin(thing.name, thing)
    return Plugin(_own(kind, getattr(thing, "__name__", type(thing).__name__).strip("<>")), thing)


def title_of(kind: str, plugin: Plugin) -> str:
    return _title(plugin.name, plugin.source, _named[kind]) if plugin.origin else plugin.name


def name_of(kind: str, thing: Any) -> str:
    return title_of(kind, plugin_of(kind, thing))


def add(found: Offer) -> None:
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


def key_for(found: Offer) -> str:
    """The key of one that has been added. Adding a namesake would change it."""
    kind, name, _, origin = found
    return key_of(_title(_own(kind, name), origin.source.label, _named[kind]))


def _own(kind: str, name: str) -> str:
    return f"my.{name}" if key_of(name) in _reserved[kind] else name


@lru_cache(maxsize=8)
def _titles(places: tuple[Place, ...]) -> tuple[str, ...]:
    """The title of each. They are cached, as each depends on all the others."""
    return tuple(_title(name, source, places) for name, source in places)


def _title(name: str, source: str, places: Iterable[Place]) -> str:
    rivals = [where for other, where in places if other.lower() == name.lower()]
    return distinct_name(name, source, rivals)


def _add_installed() -> None:
    """Adds the installed packages' plug-ins, once. A broken one must not take the rest down."""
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
