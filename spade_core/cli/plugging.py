"""The only door through which a path becomes code: what was typed on the command line."""

import re
from collections.abc import Iterable
from pathlib import Path

from spade_core.cli.output import tell
from spade_core.plugins import loading, registry
from spade_core.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.plugins.origins import File

WORDS = {OPTIMISER: "optimiser", GUIDE: "voting rule", PROBLEM: "problem"}
# A path can have a colon of its own, as in C:\mine.py.
SPEC = re.compile(r"(.+\.py)(?:\s*:\s*(\w*))?", re.IGNORECASE)
MOST_NAMED = 12


class Loader:
    """For one command, in which a file that is named twice runs once."""

    def __init__(self) -> None:
        self._files: dict[Path, File] = {}

    def problems(self, text: str) -> str:
        return self._named(text, PROBLEM)

    def algorithms(self, text: str) -> str:
        return self._named(text, OPTIMISER, GUIDE)

    def settings(self, assignments: Iterable[str] | None) -> list[str]:
        parts = (assignment.partition("=") for assignment in assignments or ())
        return [
            name + sign + (self._named(value, GUIDE) if name.strip().lower() == "guide" else value)
            for name, sign, value in parts
        ]

    def announce(self, specs: Iterable[str]) -> None:
        for spec in specs:
            found = [f"the {WORDS[kind]} {key}" for kind, key in self._load(spec)]
            more = f" and {len(found) - MOST_NAMED} more" * (len(found) > MOST_NAMED)
            tell(f"Loaded from {spec}: {', '.join(found[:MOST_NAMED])}{more}.")

    def _named(self, text: str, *kinds: str) -> str:
        """The list, with each "file.py:Name" loaded and replaced by the name that it then has.

        A bare "file.py" stands for all that it offers of these kinds.
        """
        if ".py" not in text.lower():
            return text
        names: list[str] = []
        # A path may hold spaces, so they part two items only after a name.
        for item in map(str.strip, re.split(r"[,;]", re.sub(r"(\.py:\w+)\s", r"\1,", text))):
            if not SPEC.fullmatch(item):
                names.append(item)
            elif keys := [key for kind, key in self._load(item) if kind in kinds]:
                names += keys
            else:
                raise ValueError(
                    f"{item} gives no {' and no '.join(map(WORDS.__getitem__, kinds))}"
                )
        return ",".join(filter(None, names))

    def _load(self, spec: str) -> list[tuple[str, str]]:
        if not (parts := SPEC.fullmatch(spec.strip())):
            raise ValueError(f"a plug-in is named as file.py or file.py:Name; got {spec!r}")
        path = Path(parts[1]).expanduser().resolve()
        if path not in self._files:
            self._files[path] = File.read(path)
        found = loading.offered(self._files[path], parts[2] or "")
        return [(each.kind, registry.add(each)) for each in found]
