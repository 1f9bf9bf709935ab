"""Where plug-ins come from: a file that was named, or an installed package."""

import importlib.abc
import importlib.metadata
import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import Any, ClassVar
from uuid import uuid4

from spade_core.base.plugins.blame import PluginError, call_plugin

GROUP = "spadepso.plugins"
MAX_BYTES = 10 << 20
# A file runs under a name of its own, or one called cma.py would hide the package.
MODULE_PREFIX = "spadepso_plugin_"


class File(importlib.abc.SourceLoader):
    """A file as it was when it was named. Workers get this text, so no edit can reach them."""

    # The file whose neighbours can be imported. Two files may each have a helper.py.
    _current: ClassVar["File | None"] = None

    def __init__(self, path: str, text: bytes) -> None:
        self.path, self.text, self.label = path, text, path
        self._module: ModuleType | None = None
        self._neighbours: dict[str, ModuleType] = {}

    @classmethod
    def read(cls, path: Path) -> "File":
        with path.open("rb") as opened:
            if len(text := opened.read(MAX_BYTES + 1)) > MAX_BYTES:
                raise PluginError(f"{path.name} is larger than {MAX_BYTES >> 20} MB")
        return cls(str(path), text)

    def __reduce__(self) -> tuple[Any, ...]:
        return File, (self.path, self.text)

    def get_filename(self, fullname: str) -> str:
        return self.path

    def get_data(self, path: str) -> bytes:
        return self.text

    def content(self) -> ModuleType:
        """The file's module. The file runs at the first call."""
        self._become_current()
        if self._module is None:
            before = set(sys.modules)
            try:
                self._module = self._run()
            finally:
                new = set(sys.modules) - before
                self._neighbours = {n: sys.modules[n] for n in new if self._is_beside(n)}
        return self._module

    def _run(self) -> ModuleType:
        name = Path(self.path).name
        try:
            code = compile(self.text, self.path, "exec", dont_inherit=True)
        except (SyntaxError, ValueError) as error:
            encoded = b"\0" in self.text or "utf-8" in str(error).lower()
            why = "it must be saved as plain text, in UTF-8" if encoded else error
            raise PluginError(f"{name} is not valid Python: {why}") from None
        spec = importlib.util.spec_from_loader(MODULE_PREFIX + uuid4().hex, self)
        assert spec
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        call_plugin(name, exec, code, vars(module))
        return module

    def _become_current(self) -> None:
        """Puts its folder on the path, after what is installed but before other files' folders."""
        last, folder = File._current, str(Path(self.path).parent)
        if last is self:
            return
        for name in last._neighbours if last else ():
            sys.modules.pop(name, None)
        sys.modules.update(self._neighbours)
        earlier = str(Path(last.path).parent) if last else None
        if earlier in sys.path and folder not in sys.path[: sys.path.index(earlier) + 1]:
            sys.path.insert(sys.path.index(earlier), folder)
        elif folder not in sys.path:
            sys.path.append(folder)
        importlib.invalidate_caches()
        File._current = self

    def _is_beside(self, name: str) -> bool:
        top = Path(self.path).with_name(name.partition(".")[0])
        path = Path(getattr(sys.modules[name], "__file__", None) or "")
        return path == top.with_suffix(".py") or path.is_relative_to(top)


class Package:
    """An entry point: "module", or "module:name"."""

    def __init__(self, name: str, path: str) -> None:
        self.name, self.path, self.label = name, path, path.partition(":")[0]

    @classmethod
    def installed(cls) -> list["Package"]:
        points = importlib.metadata.entry_points(group=GROUP)
        return [cls(*each) for each in sorted((point.name, point.value) for point in points)]

    def content(self) -> Any:
        try:
            return importlib.metadata.EntryPoint(self.name, self.path, GROUP).load()
        except (Exception, SystemExit) as error:
            raise PluginError(f"{self.path} raised {type(error).__name__}: {error}") from error
