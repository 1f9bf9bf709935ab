"""The player's files, joined into one script and one style sheet."""

import re
from functools import cache
from graphlib import TopologicalSorter

from spade_core.locations import ASSETS

FOLDER = ASSETS / "player"
# Later ones override earlier ones.
STYLES = ("base", "picture", "story", "timeline", "narrow")
IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+)";$', re.MULTILINE)
NAMED_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)


@cache
def script() -> str:
    """Every module, each after those that it imports. One by one, they would load slowly.

    They end up in one scope, so top-level names must be unique and imports cannot be renamed.
    """
    sources = {path.name: path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.js"))}
    order = TopologicalSorter({name: IMPORT.findall(text) for name, text in sources.items()})
    joined = "\n".join(sources[name] for name in order.static_order())
    return NAMED_EXPORT.sub("", IMPORT.sub("", joined))


@cache
def styles() -> str:
    return "".join((FOLDER / f"styles/{name}.css").read_text(encoding="utf-8") for name in STYLES)
