"""The browser's files, joined into one script for each entry point, and one style sheet."""

import json
import re
from functools import cache
from pathlib import Path

from spade_core.base.locations import APP_FOLDER, ASSETS

# The player shows its lines, and has them under the same name.
PLAIN_PYTHON = APP_FOLDER / "examples" / "plain_spadepso.py"

IMPORT = re.compile(r'^import \{(?:\s*\w+,?)+\s*\} from "(\.[^"]+\.js)";$', re.MULTILINE)
JSON_IMPORT = re.compile(r'^import (\w+) from "(\.[^"]+)" with \{ type: "json" \};$', re.MULTILINE)
NAMED_EXPORT = re.compile(r"^export (?=const|class|async|function)", re.MULTILINE)
CSS_IMPORT = re.compile(r'^@import "(.+)";$', re.MULTILINE)


@cache
def script(entry: str, root: Path = ASSETS) -> str:
    """A module, after all that it imports. One by one, they would load slowly.

    They share one scope, so their top-level names must differ, and an import cannot rename.
    """
    data: dict[tuple[str, Path], str] = {}
    modules: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path in modules:
            return
        source = _read(path)
        for where in IMPORT.findall(source):
            add((path.parent / where).resolve())
        for name, where in JSON_IMPORT.findall(source):
            file = (path.parent / where).resolve()
            data[name, file] = f"const {name} = {_read(file)};"
        modules[path] = NAMED_EXPORT.sub("", JSON_IMPORT.sub("", IMPORT.sub("", source)))

    add((root / f"{entry}.js").resolve())
    code = "\n".join([*data.values(), *modules.values()])
    if "PLAIN_PYTHON" in code:
        return declared(PLAIN_PYTHON=_read(PLAIN_PYTHON)) + code
    return code


@cache
def styles(sheet: str = "styles.css") -> str:
    """A style sheet of `assets`, with the sheets that it imports in their places."""
    path = Path(sheet)
    return CSS_IMPORT.sub(lambda found: styles(str(path.parent / found[1])), _read(ASSETS / path))


def declared(**constants: str) -> str:
    """JavaScript that declares these constants."""
    return "".join(f"const {name} = {json.dumps(value)};\n" for name, value in constants.items())


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
