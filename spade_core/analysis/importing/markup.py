"""The tables in LaTeX or Markdown text, as rows of cells."""

import re

from spade_core.tables import sheets
from spade_core.tables.sheets import Cell, Row, Sheet

# An argument, which may hold one more level of braces.
ARGUMENT = r"\{((?:[^{}]|\{[^{}]{0,400}\}){0,400})\}"
TABULAR = re.compile(r"\\begin\{(?:tabular|longtable)")
RULE = re.compile(r"^ {0,3}\|? {0,3}:?-{2,400}:? {0,3}\|[-:| ]{0,4000}\r?$", re.MULTILINE)
# Commands whose arguments are no text.
LAYOUT = re.compile(
    rf"\\begin\{{(?:tabularx|tabular\*)\}}{ARGUMENT}{ARGUMENT}|"
    rf"\\begin\{{(?:tabular|longtable)\}}(?:\[.\])?{ARGUMENT}|\\begin\{{[a-z*]+\}}(?:\[[!a-zA-Z]*\])?|"
    rf"\\(?:resizebox|setlength|renewcommand|multirow){ARGUMENT}(?:{ARGUMENT}|\*)|"
    r"\\(?:end|label|cite[pt]?|cline|cmidrule|[a-z]{0,4}color|[hv]space|[hv]?phantom|scalebox|"
    rf"usepackage|documentclass)(?:\([lr]*\)|\[[^\]]{{0,40}}\])?{ARGUMENT}|^\[[0-9.]+[a-z]{{2}}\]"
)
SIGNS = {
    **{"pm": "±", "times": "×", "cdot": "×", "approx": "≈", "sim": "≈", "simeq": "≈"},
    **{"dagger": "†", "dag": "†", "ddagger": "‡", "uparrow": "↑", "downarrow": "↓", "infty": "∞"},
    **{"sigma": "σ", "mu": "μ", "min": "min", "max": "max", "ast": "*"},
}


def read(content: bytes) -> list[Sheet]:
    """As `sheets.read`, which it leaves all other files to."""
    if len(content) > sheets.MAX_BYTES or content.startswith((b"PK\x03", b"\xd0\xcf")):
        return sheets.read(content)
    if b"\\begin{" not in content and b"|" not in content:
        return sheets.read(content)
    text, notes = sheets.decoded(content)
    if not (TABULAR.search(text) or RULE.search(text)):
        return sheets.read(content)
    if text.count("\n") + text.count("\\\\") > sheets.MAX_ROWS:
        raise ValueError(sheets.TOO_MANY)
    rows = []
    for number, texts in _latex(text) if TABULAR.search(text) else _markdown(text):
        cells: list[Cell] = [" ".join(sheets.INVISIBLE.sub("", each).split()) for each in texts]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > sheets.MAX_COLUMNS:
            raise ValueError(sheets.TOO_MANY)
        rows += [Row(number, cells)] * bool(cells)
    return [Sheet("", rows, notes)]


def _markdown(text: str) -> list[tuple[int, list[str]]]:
    return [
        (number, [re.sub(r"\\(\W|_)|`|<br ?/?>", r"\1", cell) for cell in cells])
        for number, line in enumerate(text.splitlines(), 1)
        if not RULE.match(line)
        for cells in [re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))]
    ]


def _latex(text: str) -> list[tuple[int, list[str]]]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    # A mean above its deviation is still one cell.
    stacked = rf"\\(?:makecell|shortstack)(?:\[.\])?{ARGUMENT}"
    text = re.sub(stacked, lambda found: found[1].replace("\\\\", " "), text)
    rows, number = [], 1
    for line in re.split(r"\\\\|\\tabularnewline|(?=\\(?:begin|end)\{(?:tabular|longtable))", text):
        number += line.count("\n")
        spread = re.sub(
            rf"\\multicolumn\{{([0-9]{{1,2}})\}}{ARGUMENT}{ARGUMENT}",
            lambda found: found[3] + "&" * (int(found[1]) - 1),
            LAYOUT.sub("", line),
        )
        rows.append((number, [_plain(cell) for cell in re.split(r"(?<!\\)&", spread)]))
    return rows


def _plain(cell: str) -> str:
    cell = re.sub(r"\\([a-zA-Z]+)", lambda command: SIGNS.get(command[1], ""), cell)
    return re.sub(r"\\([%&#_$])|[{}$_]|\\.", r"\1", cell).replace("~", " ")
