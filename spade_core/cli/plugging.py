"""The only door through which a path becomes code: what was typed on the command line."""

import re
from collections.abc import Iterable

from spade_core.cli.output import tell
from spade_core.plugins import loading, registry
from spade_core.plugins.kinds import GUIDE, OPTIMISER, PROBLEM

WORDS = {OPTIMISER: "optimiser", GUIDE: "voting rule", PROBLEM: "problem"}
ALGORITHMS = (OPTIMISER, GUIDE)
MOST_NAMED = 12


def named(text: str, *kinds: str) -> str:
    """The list, with each "file.py:Name" loaded and replaced by the name that it then has.

    A bare "file.py" stands for all that it offers of these kinds.
    """
    names: list[str] = []
    for item in _items(text):
        if not loading.names_a_file(item):
            names.append(item)
        elif keys := [key for kind, key in registry.load(item) if kind in kinds]:
            names += keys
        else:
            raise ValueError(f"{item} is no {' and no '.join(WORDS[kind] for kind in kinds)}")
    return ",".join(names)


def assigned(settings: Iterable[str] | None) -> list[str]:
    """The same for each "guide=file.py:Name"."""
    parts = (setting.partition("=") for setting in settings or ())
    return [
        name + sign + (named(value, GUIDE) if name.strip().lower() == "guide" else value)
        for name, sign, value in parts
    ]


def announce(specs: Iterable[str]) -> None:
    for spec in specs:
        found = [f"the {WORDS[kind]} {key}" for kind, key in registry.load(spec)]
        more = f" and {len(found) - MOST_NAMED} more" * (len(found) > MOST_NAMED)
        tell(f"Loaded from {spec}: {', '.join(found[:MOST_NAMED])}{more}.")


def _items(text: str) -> list[str]:
    """Spaces part the items only after a file's name, as a path may hold them."""
    if ".py" not in text.lower():
        return [text]
    return [item.strip() for item in re.split(r"[,;]", re.sub(r"(\.py:\w+)\s", r"\1,", text))]
