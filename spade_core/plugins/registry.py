"""The plug-ins that this process knows, by name."""

import re
import threading
import warnings
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, count
from typing import Any

from spade_core.plugins import loading
from spade_core.plugins.blame import PluginError
from spade_core.plugins.kinds import PROBLEM
from spade_core.plugins.loading import Found, Origin, Plugin
from spade_core.plugins.origins import Package

_reserved: dict[str, set[str]] = defaultdict(set)
# A key stands for one plug-in, or for several problems: a suite, or one name in several dimensions.
_named: dict[str, dict[str, list[Plugin]]] = defaultdict(dict)
_lock, _looked = threading.RLock(), threading.Event()


def reserve(kind: str, names: Iterable[str]) -> None:
    """The built-in names, which a plug-in cannot take over."""
    _reserved[kind] |= set(names)


def key_of(name: str) -> str:
    """A name as it is typed, and as a link holds it."""
    return re.sub(r"[\s,;:=]+", "-", name.strip().lower())


def listed(kind: str) -> dict[str, list[Plugin]]:
    _add_installed()
    return _named[kind]


def find(kind: str, name: Any) -> list[Plugin]:
    """Capitals do not matter. It never reads a file."""
    return listed(kind).get(key_of(name), []) if isinstance(name, str) else []


def plugin_of(kind: str, thing: Any) -> Plugin:
    """The one that was loaded as this object, or else a new one for what a program has passed."""
    for plugins in _named[kind].values():
        for plugin in plugins:
            if plugin.thing is thing:
                return plugin
    if kind == PROBLEM:
        return Plugin(thing.name, thing)
    name = getattr(thing, "__name__", type(thing).__name__).strip("<>")
    return Plugin(f"my.{name}" if key_of(name) in _reserved[kind] else name, thing)


def name_of(kind: str, thing: Any) -> str:
    return plugin_of(kind, thing).name


def add(found: Found) -> str:
    """Returns the key that it gets."""
    _add_installed()
    kind, name, thing, origin = found
    if kind != PROBLEM:
        name = _free(kind, name, origin)
        _named[kind][key_of(name)] = [Plugin(name, thing, origin)]
        return key_of(name)
    # A problem answers to the name that it was made with, and to its variable's.
    plugins, groups = found.problems(), defaultdict(list)
    for plugin in plugins:
        groups[plugin.name].append(plugin)
    for each, group in (*groups.items(), (name, plugins)):
        _named[kind][key := key_of(_free(kind, each, origin))] = group
    return key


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


def _free(kind: str, name: str, origin: Origin) -> str:
    """A name that is built in, or is another plug-in's, gets a prefix."""

    def is_free(key: str) -> bool:
        holder = next((plugin.origin for plugin in _named[kind].get(key, ())), None) or origin
        return key not in _reserved[kind] and holder.identity == origin.identity

    prefix = "my" if key_of(name) in _reserved[kind] else origin.source.stem
    tries = chain([name, f"{prefix}.{name}"], (f"{prefix}{n}.{name}" for n in count(2)))
    return next(each for each in tries if is_free(key_of(each)))
