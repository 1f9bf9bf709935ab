"""The plug-ins that an experiment needs, on their way to the processes that make its runs."""

import io
import os
import pickle
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from spade_core.base.plugins.blame import PluginError
from spade_core.base.plugins.fingerprint import Fingerprint
from spade_core.base.plugins.loading import Origin, Plugin


class Version(NamedTuple):
    """What a store knows a plug-in by."""

    code: str  # its fingerprint
    file: str  # as the store's folder reaches it; or its package's module, or nothing


# Every plug-in that a plan in this process has named.
_known: dict[Version, Plugin] = {}
# A plug-in that counts its calls, or fills a cache, changes as it runs. That is no edit.
_before_running: dict[str, str] = {}
# Unpacking runs files, and packing changes a setting of cloudpickle's.
_lock = threading.RLock()


def version_of(plugin: Plugin, folder: Path) -> Version:
    """Its version for a store in this folder, by which a `PluginBundle` can then find it."""
    code, file = plugin.fingerprint.code, plugin.source
    # So that a project can move with its store. On Windows, another drive has no relative path.
    with suppress(ValueError):
        if Path(file).is_absolute():
            file = Path(os.path.relpath(file, folder.resolve())).as_posix()
    _known[version := Version(_before_running.get(code, code), file)] = plugin
    return version


class PluginBundle:
    """An experiment's plug-ins. They travel as bytes, so a worker can say why they do not open."""

    def __init__(
        self, plugins: dict[Version, Plugin] | None = None, packed: bytes | None = None
    ) -> None:
        self._plugins = plugins or {}
        self._received = packed

    @classmethod
    def of(cls, named: Iterable[tuple[str, Version]]) -> "PluginBundle":
        """The loaded plug-ins of these names and versions, as a plan gives them."""
        for name, version in (named := list(named)):
            if version not in _known:
                raise PluginError(
                    f"this experiment needs the plug-in {name} as it was then "
                    f"({name}@{version.code}), and that is not loaded"
                )
        return cls({version: _known[version] for _, version in named})

    def __reduce__(self) -> tuple[Any, ...]:
        return PluginBundle, (None, self.packed)

    def __getitem__(self, version: Version) -> Any:
        if self._received is None:
            return self._plugins[version].thing
        with _lock:
            return _unpacked(self._received)[version]

    @cached_property
    def packed(self) -> bytes:
        if self._received is not None:
            return self._received
        with _lock:
            # One pickle for all, so that a file that holds several is sent and run once.
            return pickle.dumps(
                {key: (p.name, p.origin or _by_value(p)) for key, p in self._plugins.items()}
            )

    def close(self) -> None:
        """Notes how runs in this process have changed the plug-ins, which is no edit."""
        for (code, _), plugin in self._plugins.items():
            if plugin.origin is None and (now := Fingerprint(plugin.thing).code) != code:
                _before_running[now] = code


def _by_value(plugin: Plugin) -> bytes:
    """Pickles a plug-in with the user's modules as they are in memory, and not on disk."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, thing: Any) -> Any:
            # Pickle would only name a function with a cache, which a notebook's workers lack.
            if isinstance(thing, type(_unpacked)):
                return _with_cache, (thing.__wrapped__, thing.cache_parameters())
            return super().reducer_override(thing)

    own = plugin.fingerprint.modules & sys.modules.keys()
    modules = [sys.modules[name] for name in own - cloudpickle.list_registry_pickle_by_value()]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        Pickler(file := io.BytesIO()).dump(plugin.thing)
        return file.getvalue()
    except Exception as error:
        raise PluginError(f"{plugin.name} cannot be sent to another process ({error})") from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _with_cache(function: Any, parameters: Any) -> Any:
    return lru_cache(**parameters)(function)


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> dict[Version, Any]:
    """The plug-ins of a bundle. One is cached, as unpacking a class changes the one before."""
    sent, things = pickle.loads(packed), {}
    # All before any has run, as a run may change the variables that they share.
    for version, (name, way) in sent.items():
        things[version] = pickle.loads(way) if isinstance(way, bytes) else way.fetch()
        if isinstance(way, Origin) and Fingerprint(things[version]).code != version.code:
            raise PluginError(
                f"{name} is not the same here as where it was loaded. A file that it reads or "
                "imports has changed, a package has another version, or it sets a variable by "
                "chance or by the clock"
            )
    return things
