"""The tables of a LaTeX file as rows of cells, with their captions and merged cells."""

import re
from collections.abc import Iterator

from spade_core.analysis.importing import cells
from spade_core.tables import sheets
from spade_core.tables.decoding import decoded
from spade_core.tables.sheets import Sheet

# An argument, which may hold one more level of braces.
ARGUMENT = r"\{((?:[^{}]|\{[^{}]{0,400}\}){0,400})\}"
TABULAR = r"\\begin\{(?:tabular|longtable)"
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
    """As `sheets.read`, to which it leaves all other files."""
    if len(content) > sheets.MAX_BYTES or not re.search(TABULAR.encode(), content):
        return sheets.read(content)
    text, notes = decoded(content)
    return [Sheet("", sheets.tidy(_rows(text)), notes)]


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    # A mean above its deviation is still one cell.
    stacked = rf"\\(?:makecell|shortstack)(?:\[.\])?{ARGUMENT}"
    text = re.sub(stacked, lambda found: found[1].replace("\\\\", " "), text)
    number = 1
    for line in re.split(r"\\\\|\\tabularnewline|(?=\\(?:begin|end)\{(?:tabular|longtable))", text):
        number += line.count("\n")
        spread = re.sub(
            rf"\\multicolumn\{{([0-9]{{1,2}})\}}{ARGUMENT}{ARGUMENT}",
            lambda found: found[3] + "&" * (int(found[1]) - 1),
            LAYOUT.sub("", line),
        )
        yield number, [_plain(cell) for cell in re.split(r"(?<!\\)&", spread)]


def _plain(cell: str) -> str:
    """Bold is marked as in Markdown."""
    bold = "**" * bool(re.search(r"\\(?:textbf|mathbf|bf|bfseries|bm|boldsymbol)\b", cell))
    cell = re.sub(r"\\([a-zA-Z]+)", lambda command: SIGNS.get(command[1], ""), cell)
    cell = cells.with_subscripts(cell)
    cell = re.sub(r"\\([%&#_$])|[{}$_]|\\.", r"\1", cell).replace("~", " ").strip()
    return cell and f"{bold}{cell}{bold}"
