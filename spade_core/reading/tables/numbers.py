"""Cells as numbers. They decide together on the decimal mark and the unit."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.reading.tables import cells, known_words
from spade_core.reading.tables.cells import WrittenNumber
from spade_core.reading.tables.grid import Grid
from spade_core.reading.tables.hints import Question

# Sums and differences of values this large still fit in a float.
LARGEST = 1e300
# Names the place of a cell, by its index.
Place = Callable[[int], str]
# The ways to take the statistic that a label names, and what printing three digits can change.
STATISTICS: dict[str, list[Callable[[Floats], Any]]] = {
    "mean": [np.mean],
    "median": [np.median],
    "deviation": [np.std, partial(np.std, ddof=1)],
    "extreme": [np.min, np.max],
    "total": [np.sum],
}
ROUNDING = 0.005
# A debt as accounts write it, with its minus right after the digits.
OWED = re.compile(r"[^eE±(]*\d.")


class ColumnValues(NamedTuple):
    values: Floats  # NaN where one is missing
    deviations: Floats | None = None  # of cells such as 5.3 ± 0.2
    unit: str = ""
    kind: str = "numbers"


def read(grid: Grid, codes: Ints, decimal: str | None, place: Place, printed: bool) -> ColumnValues:
    """The cells' numbers. A closing minus is a test's mark if `printed`, and else an account's."""
    values, marks = grid.plain[codes], {decimal} if decimal else grid.marks
    is_plain = ((np.abs(values) <= LARGEST) | (codes == 0)).all()
    if is_plain and (marks == {"."} or (not marks and grid.separator == ",")):
        return ColumnValues(values)
    distinct, firsts, places = np.unique(codes, return_index=True, return_inverse=True)
    found = [grid.cells[code] for code in distinct.tolist()]

    def holds(n: int) -> str:
        return f"{place(firsts[n])} holds {cells.label(found[n])[:40]!r}"

    parts: dict[int, WrittenNumber] = {}
    for n in np.argsort(firsts).tolist():
        if isinstance(cell := found[n], str) and cell and not cells.ABSENT.fullmatch(cell):
            if each := cells.written(cell):
                parts[n] = each
            elif printed or not cells.BOUND.fullmatch(cell):
                raise ValueError(f"{holds(n)}, which is no number")
    mark, means = decimal or _mark(grid, parts, holds), grid.plain[distinct]
    is_tested, deviations = any(each.marks.strip("-") for each in parts.values()), means * np.nan
    for n, each in parts.items():
        if mark not in each.means:
            raise ValueError(f"{holds(n)}, but the decimal mark is {mark!r}")
        is_owed = each.marks == "-" and not is_tested and OWED.fullmatch(str(found[n]))
        if is_owed and printed:
            raise ValueError(f"{holds(n)}, whose minus could be its sign or the mark of a test")
        means[n] = -each.means[mark] if is_owed else each.means[mark]
        deviations[n] = each.deviations.get(mark, np.nan)
    for n in np.flatnonzero(np.abs(means) > LARGEST)[:1]:
        raise ValueError(f"{holds(n)}, which is beyond {LARGEST:g}")
    # 5 ms is not more than 2 s, and 0.5 among percentages may be a half.
    nonzero = np.flatnonzero(np.abs(means) > 0).tolist()
    units = {parts[n].unit if n in parts else "": n for n in nonzero}
    units = {unit: n for unit, n in units.items() if len(unit) < 3 or f"{unit}s" not in units}
    if len(units) > 1:
        raise ValueError(f"it mixes units: {', and '.join(map(holds, [*units.values()][:2]))}")
    spreads = None if np.isnan(deviations).all() else deviations[places]
    return ColumnValues(means[places], spreads, min(units, default=""))


def sums_up(label: str, value: float, others: Floats) -> bool:
    """Whether a value is what its label says of the others, or is missing."""
    others = others[np.isfinite(others)]
    ways = STATISTICS.get(known_words.kind(label)[0], []) * (len(others) > 1)
    return any(np.isnan(value) or np.isclose(way(others), value, ROUNDING, 0) for way in ways)


def _mark(grid: Grid, parts: dict[int, WrittenNumber], holds: Place) -> str:
    """The decimal mark that these cells prove, or else the one that the rest of the sheet does."""
    proven = [min(each.means) for each in parts.values() if len(each.means) == 1]
    if len(marks := proven[:1] or [*grid.marks]) == 1:
        return marks[0]
    doubtful = [n for n, each in parts.items() if each.means["."] != each.means[","]]
    # Between commas a point is a decimal point. So it is between tabs, if every cell has one.
    is_spaced = grid.separator in ("\t", " ")
    is_usual = grid.separator in (",", "&", "|") or (is_spaced and doubtful == [*parts])
    for n in doubtful:
        point, comma = parts[n].means.values()
        if abs(point) > abs(comma) or marks or not is_usual:
            cause = f"{holds(n)}, which could be {comma:g} or {point:g}"
            raise Question(cause, "--decimal , or --decimal .")
    return "."
