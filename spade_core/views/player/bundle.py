"""The browser's files, joined into one script and one style sheet for each entry point."""

import json
import re
from functools import cache
from pathlib import Path

from spade_core.base.locations import APP_FOLDER, ASSETS

# The player shows its lines, and has them under the same name.
PLAIN_PYTHON = APP_FOLDER / "examples" / "plain_spadepso.py"
NAME = r"[A-Za-z_$][\w$]*"
IMPORT = re.compile(
    rf'^import \{{\s*((?:{NAME},\s*)*{NAME}),?\s*\}} from "(\.[^"]+\.js)";$', re.MULTILINE
)
JSON_IMPORT = re.compile(
    rf'^import ({NAME}) from "(\.[^"]+\.json)" with \{{ type: "json" \}};$', re.MULTILINE
)
KEYWORD = r"(?:(?:const|let|var|class|(?:async )?function)(?![\w$])[\s*]*)"
NAMED_EXPORT = re.compile(rf"^export (?={KEYWORD})", re.MULTILINE)
DECLARATION = re.compile(
    rf"^(export )?(?:export default )?{KEYWORD}({NAME}|\[[^\]]*\]|\{{[^}}]*\}})", re.MULTILINE
)
DEFAULT_EXPORT = re.compile(r"^export default ", re.MULTILINE)
# What is left of either keyword, once the forms above are gone, outside whole-line comments.
UNJOINABLE = re.compile(
    r"^(?![ \t]*(?://|/?\*))"
    r"(?:(?:.*;)?[ \t]*(?:import|export)(?![\w$:])|.*(?<![\w$.])import\s*[(.]).*",
    re.MULTILINE,
)
CSS_IMPORT = re.compile(r'^@import "([^":]+)";$', re.MULTILINE)
# The style sheets of the folders that have entry points.
SHEETS = {
    "reading": ["reading/preview"],
    "page": ["page/bar"],
    "charts": ["charts/figures"],
    "networks": ["charts/figures"],
    "worksheet": ["charts/figures"],
    "offline": ["styles"],
    "explorer": ["styles"],
    "race": ["styles"],
    "side-by-side": ["styles"],
    "course": ["styles", "course/course"],
    "site": ["styles", "course/course", "site/site"],
    "talk": ["styles", "talk/talk"],
}


@cache
def script(entry: str, root: Path = ASSETS) -> str:
    """A module, after all that it imports. One by one, they would load slowly.

    They end up in one scope, so whatever would then change its meaning is a ValueError.
    """
    joined: dict[Path, str] = {}
    exported: dict[Path, set[str]] = {}
    owners: dict[str, Path] = {}

    def add(path: Path, importers: tuple[Path, ...]) -> None:
        if path in importers:
            raise _refusal(path, f"it imports itself, by way of {importers[-1].name}")
        if path in joined:
            return
        source = _read(path)
        for names, where in IMPORT.findall(source):
            add(other := (path.parent / where).resolve(), (*importers, path))
            if missing := set(re.findall(NAME, names)) - exported[other]:
                raise _refusal(path, f"{other.name} does not export {min(missing)}")
        declared = [
            (name, bool(export))
            for export, pattern in DECLARATION.findall(source)
            for name in re.findall(rf"(?<![\w$]){NAME}(?![\w$]*:)", pattern)
        ]
        exported[path] = {name for name, export in declared if export}
        for name in [name for name, _ in (*declared, *JSON_IMPORT.findall(source))]:
            if owners.setdefault(name, path) != path:
                raise _refusal(path, f"{owners[name].name} also declares {name}")
        code = NAMED_EXPORT.sub("", IMPORT.sub("", source))
        rest = JSON_IMPORT.sub("", code if importers else DEFAULT_EXPORT.sub("", code))
        if found := UNJOINABLE.search(rest):
            forms = "`import { a, b } from` a relative path, and `export` before a declaration"
            raise _refusal(path, f"it has `{found[0].strip()}`, and may use only {forms}")
        joined[path] = JSON_IMPORT.sub(
            lambda found: f"const {found[1]} = {_read(path.parent / found[2])};", code
        )

    add((root / f"{entry}.js").resolve(), ())
    code = "\n".join(joined.values())
    if "PLAIN_PYTHON" in code:
        return f"const PLAIN_PYTHON = {json.dumps(_read(PLAIN_PYTHON))};\n{code}"
    return code


@cache
def styles(entry: str, root: Path = ASSETS) -> str:
    path = root / f"{entry}.css"
    sheet = CSS_IMPORT.sub(lambda found: _read(path.parent / found[1]), _read(path))
    if found := re.search(r"^\s*@import.*", sheet, re.MULTILINE):
        raise _refusal(path, f"`{found[0].strip()}` is not a plain import in the entry point")
    return sheet


def styles_of(folder: str) -> str:
    """All that the views in a folder of `assets` need."""
    return "".join(map(styles, SHEETS[folder]))


def _refusal(path: Path, reason: str) -> ValueError:
    return ValueError(f"{path.name} cannot be bundled: {reason}")


def _read(path: Path) -> str:
    if not path.is_file():
        raise _refusal(path, "there is no such file")
    return path.read_text(encoding="utf-8")
