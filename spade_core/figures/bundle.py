"""The browser's files, joined into one script and one style sheet for each entry point."""

import re
from functools import cache
from pathlib import Path

from spade_core.locations import ASSETS

IMPORT = re.compile(r'^import \{[^}]*\} from "(\..+)";$', re.MULTILINE)
JSON_IMPORT = re.compile(r'^import (\w+) from "(\..+)" with \{ type: "json" \};$', re.MULTILINE)
NAMED_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)
CSS_IMPORT = re.compile(r'^@import "(.+)";$', re.MULTILINE)


@cache
def script(entry: str) -> str:
    """A module of `assets`, after all that it imports. One by one, they would load slowly.

    They end up in one scope, so top-level names must be unique and imports cannot be renamed.
    """
    modules: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in modules:
            source = _read(path)
            for name in IMPORT.findall(source):
                add((path.parent / name).resolve())
            modules[path] = JSON_IMPORT.sub(
                lambda found: f"const {found[1]} = {_read(path.parent / found[2])};", source
            )

    add(ASSETS / f"{entry}.js")
    return NAMED_EXPORT.sub("", IMPORT.sub("", "\n".join(modules.values())))


@cache
def styles(entry: str) -> str:
    path = ASSETS / f"{entry}.css"
    return CSS_IMPORT.sub(lambda found: _read(path.parent / found[1]), _read(path))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
