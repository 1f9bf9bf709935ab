"""The only door through which a path becomes code: what was typed on the command line."""

import re
from collections.abc import Iterable
from pathlib import Path

from spade_core.base.plugins import loading, registry
from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.base.plugins.loading import Offer
from spade_core.base.plugins.origins import File
from spade_core.cli.output import tell

WORDS = {OPTIMISER: "optimiser", GUIDE: "voting rule", PROBLEM: "problem"}
# A path can have a colon of its own, as in C:\mine.py.
SPEC = re.compile(r"(.+\.py)(?:\s*:\s*(\w*))?", re.IGNORECASE)
MOST_NAMED = 12


class PluginLoader:
    """Loads the files that one command names. A file that is named twice runs once.

    All the files are loaded before any plug-in is named, so that their order changes no name.
    """

    def __init__(
        self, problems: str = "", algorithms: str = "", settings: Iterable[str] = ()
    ) -> None:
        self._files: dict[Path, File] = {}
        assignments = [each.partition("=") for each in settings]
        guides = [value for name, _, value in assignments if name.strip().lower() == "guide"]
        named = [item for text in (problems, algorithms, *guides) for item in _items(text)]
        self._found = {item: self._load(item) for item in named if SPEC.fullmatch(item)}
        self.problems = self._keys(problems, PROBLEM)
        self.algorithms = self._keys(algorithms, OPTIMISER, GUIDE)
        self.settings = [
            name + sign + (self._keys(value, GUIDE) if value in guides else value)
            for name, sign, value in assignments
        ]

    def announce(self, specs: Iterable[str]) -> None:
        for spec, offered in [(spec, self._load(spec)) for spec in specs]:
            found = [f"the {WORDS[each.kind]} {registry.key_for(each)}" for each in offered]
            more = f" and {len(found) - MOST_NAMED} more" * (len(found) > MOST_NAMED)
            tell(f"Loaded from {spec}: {', '.join(found[:MOST_NAMED])}{more}.")

    def _keys(self, text: str, *kinds: str) -> str:
        """The list, with each "file.py:Name" replaced by the name that it has now.

        A bare "file.py" stands for all that it offers of these kinds.
        """
        if ".py" not in text.lower():
            return text
        names: list[str] = []
        for item in _items(text):
            if item not in self._found:
                names.append(item)
            elif keys := [registry.key_for(f) for f in self._found[item] if f.kind in kinds]:
                names += keys
            else:
                raise ValueError(
                    f"{item} gives no {' and no '.join(map(WORDS.__getitem__, kinds))}"
                )
        return ",".join(filter(None, names))

    def _load(self, spec: str) -> list[Offer]:
        if not (parts := SPEC.fullmatch(spec.strip())):
            raise ValueError(f"a plug-in is named as file.py or file.py:Name; got {spec!r}")
        path = Path(parts[1]).expanduser().resolve()
        if path not in self._files:
            self._files[path] = File.read(path)
        for each in (found := loading.offered(self._files[path], parts[2] or "")):
            registry.add(each)
        return found


def _items(text: str) -> list[str]:
    """The items of a list. A path may hold spaces, so they part two items only after a name."""
    return [item.strip() for item in re.split(r"[,;]", re.sub(r"(\.py:\w+)\s", r"\1,", text))]
