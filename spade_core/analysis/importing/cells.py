"""A cell as papers print it: a value, perhaps in bold, with its deviation and a test's mark."""

import math
import re

from spade_core.tables import numbers
from spade_core.tables.sheets import Cell

MARKS = "+-−–=≈~\u223c≃*\u2217†‡§¶#^↑↓▲▼△▽•◦●○✓ᵃᵇᶜᵈ⁺⁻ "
BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]$")
SIMPLE = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,3})?")
LONGEST = 100
FAILURES = ("oom", "tle", "dnf", "timeout", "time out", "crashed", "infeasible")


def value(cell: Cell) -> Cell:
    """Without its marks, for `numbers.read`. A cell that has no value comes back as it is."""
    if not isinstance(cell, str) or SIMPLE.fullmatch(cell) or len(cell) > LONGEST:
        return cell
    if cell.casefold() in FAILURES:
        return ""
    text = with_subscripts(cell).strip("*_").replace("**", "")
    while text := text.rstrip(MARKS):
        for candidate in (text, re.sub(r"(?<=[0-9)]) ?\^?[a-c]{1,2}$", "", text)):
            if numbers.readings(candidate):
                return candidate
        if not (last := BRACKETED.search(text)):
            # As in 1.2E+01/3.4E-01, but not 28/30.
            mean, _, deviation = (part.strip() for part in text.partition("/"))
            paired = "." in mean and numbers.readings(mean) and numbers.readings(deviation)
            return mean if paired else cell
        text = text[: last.start()]
    return cell


def with_subscripts(text: str) -> str:
    """LaTeX's 96.7_{0.3} is a mean and its deviation."""
    return re.sub(r"(\.[0-9]{1,20}[}$]{0,3})_(?=\{?[0-9])", r"\1±", text)


def number(cell: Cell) -> float | None:
    """Good enough to judge a table's layout by. NaN if it is missing, and None if it is text."""
    return next(iter(numbers.readings(value(cell)).values()), None)


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str) and SIMPLE.fullmatch(cell):
        return True
    return (found := number(cell)) is not None and not math.isnan(found)


def is_deviation(cell: Cell) -> bool:
    """As in (0.3) or ±0.3."""
    return isinstance(cell, str) and cell.startswith(("(", "[", "±", "+/-", "+-"))


def label(text: str) -> str:
    """Without bold marks or a footnote's dagger. The star of A* stays."""
    if "\\" in text:
        text = re.sub(r"\\([^\w\s\\]|_)", r"\1", text)  # as Markdown escapes them
    if len(text) > 4 and text[:2] == text[-2:] and text[:2] in ("**", "__"):
        text = text[2:-2]
    return text.rstrip("†‡§ ") or text
