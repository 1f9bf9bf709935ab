"""The shape of a row: a letter for each cell, by which a table is told from what surrounds it."""

import re
from collections.abc import Sequence
from functools import lru_cache

from spade_core.tables import numbers, times
from spade_core.tables.numbers import Cell

VALUE, TEXT, GAP = "v", "t", " "
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)#*|%+|//|!|;|\*(?= )")  # not #N/A
SIMPLE = r"-?[0-9]++(?:[.,][0-9]++)?(?:[eE][+-]?[0-9]++)?|[0-9]{4}-[0-9-]{5}(?:[ T][0-9:.]++)?"
ALL_SIMPLE = re.compile(rf"(?:(?:{SIMPLE})\n)++")
IS_SIMPLE, DIGIT = re.compile(SIMPLE), re.compile(r"\d")


def shape(cells: Sequence[Cell]) -> str:
    try:
        if ALL_SIMPLE.fullmatch("\n".join(cells) + "\n"):  # type: ignore[arg-type]
            return VALUE * len(cells)
    except TypeError:
        pass  # a workbook's numbers
    return "".join(map(letter, cells))


def letter(cell: Cell) -> str:
    return VALUE if isinstance(cell, float) or IS_SIMPLE.fullmatch(cell) else _letter(cell)


def is_setting(cells: Sequence[Cell]) -> bool:
    """As in "Gain: 4" and "b1 = 2"."""
    first = cells[0]
    return isinstance(first, str) and (first.endswith((":", "=")) or "=" in cells[1:2])


@lru_cache(maxsize=4096)
def _letter(cell: str) -> str:
    if cell.casefold() in numbers.MISSING:
        return GAP
    if numbers.CENSORED.fullmatch(cell):
        return GAP
    return VALUE if DIGIT.search(cell) and (numbers.readings(cell) or times.stamp(cell)) else TEXT
