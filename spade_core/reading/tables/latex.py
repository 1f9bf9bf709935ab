"""LaTeX's tables as rows of plain cells."""

import re
from collections.abc import Iterator

TABLE = re.compile(r"\\begin\{(?:tabular|longtable)")
# An argument, which may hold one more level of braces.
ARGUMENT = r"\{((?:[^{}]|\{[^{}]{0,400}\}){0,400})\}"
# Commands whose arguments are no text.
LAYOUT = re.compile(
    rf"\\begin\{{[a-z*]+\}}(?:\[[!a-zA-Z]*\]|{ARGUMENT})*|^\[[0-9.]+[a-z]{{2}}\]|"
    rf"\\(?:resizebox|multirow)(?:\[.\])?{ARGUMENT}(?:{ARGUMENT}|\*)|"
    r"\\(?:end|label|cite[pt]?|cline|cmidrule|[a-z]{0,4}color|[hv]space|phantom|scalebox)"
    rf"(?:\([lr]*\)|\[[^\]]{{0,40}}\])?{ARGUMENT}"
)
SPANNING = re.compile(rf"\\multicolumn\{{([0-9]{{1,2}})\}}{ARGUMENT}{ARGUMENT}")
ROW_END = re.compile(r"\\\\|\\tabularnewline|(?=\\(?:begin|end)\{(?:tabular|longtable))")
SIGNS = {"pm": "±", "times": "×", "cdot": "×", "approx": "≈", "uparrow": "↑", "downarrow": "↓"}


def rows(text: str) -> Iterator[list[str]]:
    for line in ROW_END.split(re.sub(r"(?<!\\)%.*", "", text)):
        line = SPANNING.sub(lambda span: span[3] + "&" * (int(span[1]) - 1), LAYOUT.sub("", line))
        yield [_plain(cell) for cell in re.split(r"(?<!\\)&", line)]


def _plain(cell: str) -> str:
    cell = re.sub(r"\\([a-zA-Z]+)", lambda command: SIGNS.get(command[1], ""), cell)
    # What is set below or above a number must not run into its digits.
    cell = re.sub(r"(\.[-+eE0-9]{1,30}[}$]{0,3})[_^]\{?±?(?= ?[0-9])", r"\1±", cell)
    return re.sub(r"\\([%&#_$])|[{}$_^]|\\.", r"\1", cell).replace("~", " ")
