"""The migration for the names of modules that people have stored, in a pickle or a command.

`pickle.loads` imports by name and takes no hook, so the table is offered to the import system.
"""

import importlib
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

# Within spade_core: the name in a stored file, and today's. What these hold keeps its own name.
MOVED = {
    "formulas.parsing": "reading.formulas.parsing",
    "formulas.tree": "reading.formulas.tree",
    "paper.shipped": "teaching.paper.shipped",
    "playable": "views.notebook.record",
    "replay.batched": "optimisers.replay.plugin_recording",
    "replay.recording": "optimisers.replay.recording",
    "swarm.optimiser": "optimisers.spadepso.optimiser",
    "tables.reading": "reading.tables.reading",
}
TODAY = {f"spade_core.{stored}": f"spade_core.{today}" for stored, today in MOVED.items()}


class StoredNames:
    """A finder and loader of modules. It is asked last, so it hides no real one."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name in TODAY:
            return ModuleSpec(name, self, origin=name)  # type: ignore[arg-type]
        is_folder = any(stored.startswith(f"{name}.") for stored in TODAY)
        return ModuleSpec(name, None, is_package=True) if is_folder else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(TODAY[module.__name__])

    def get_code(self, name: str) -> CodeType:
        """The code that `python -m` runs."""
        today: Any = importlib.util.find_spec(TODAY[name])
        return today.loader.get_code(today.name)
