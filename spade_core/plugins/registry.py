"""The plug-ins that this process knows, by name."""

import re
import threading
import warnings
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

from spade_core.plugins import loading
from spade_core.plugins.blame import PluginError
from spade_core.plugins.kinds import PROBLEM, members
from spade_core.plugins.loading import Found, Origin, Plugin

_reserved: dict[str, set[str]] = defaultdict(set)
# A key stands for one plug-in, or for several problems: a suite, or one name in several dimensions.
_named: dict[str, dict[str, list[Plugin]]] = defaultdict(dict)
_lock = threading.RLock()


def reserve(kind: str, names: Iterable[str]) -> None:
    """The built-in names, which a plug-in cannot take over."""
    _reserved[kind] |= set(names)


def key_of(name: str) -> str:
    """A name as it is typed, and as a link holds it."""
    return re.sub(r"[\s,;:=]+", "-", name.strip().lower())


def load(spec: str) -> list[tuple[str, str]]:
    """Run "file.py" or "file.py:Name", and list what it offers. Returns each one's kind and key.

    Call it only with what the person who started the process has typed.
    """
    _installed()
    return [_add(found) for found in loading.from_file(spec)]


def listed(kind: str) -> dict[str, list[Plugin]]:
    _installed()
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


def _installed() -> None:
    with _lock:
        _add_installed()


@cache
def _add_installed() -> None:
    """One broken package must not take the rest down."""
    for point in loading.entry_points():
        try:
            for found in loading.from_package(point):
                _add(found)
        except PluginError as error:
            warnings.warn(f"An installed plug-in is left out: {error}", stacklevel=1)


def _add(found: Found) -> tuple[str, str]:
    kind, name, thing, origin = found
    if kind != PROBLEM:
        name = _free(kind, name, origin)
        _named[kind][key_of(name)] = [Plugin.loaded(name, thing, origin)]
        return kind, key_of(name)
    plugins = [
        Plugin.loaded(problem.name, problem, origin._replace(place=place))
        for place, problem in enumerate(members(thing))
    ]
    # A problem answers to its variable's name, and to the name that it was made with.
    groups: dict[str, list[Plugin]] = defaultdict(list)
    for plugin in plugins:
        groups[plugin.name].append(plugin)
    for each, group in (*groups.items(), (name, plugins)):
        _named[kind][key := key_of(_free(kind, each, origin))] = group
    return kind, key


def _free(kind: str, name: str, origin: Origin) -> str:
    """A name that is built in, or is another plug-in's, gets a prefix."""
    prefix = "my" if key_of(name) in _reserved[kind] else origin.source.stem
    for count in range(len(_named[kind]) + 2):
        tried = name if not count else f"{prefix}{count if count > 1 else ''}.{name}"
        holders = _named[kind].get(key_of(tried), [])
        if key_of(tried) not in _reserved[kind] and all(origin.is_as(p.origin) for p in holders):
            break
    return tried
