"""The shape of a row: a letter for each cell, by which a table is told from what surrounds it."""

import re
from collections.abc import Sequence
from functools import lru_cache

from spade_core.tables import numbers, times
from spade_core.tables.numbers import Cell

VALUE, TEXT, GAP = "v", "t", " "
# Not #N/A. The last are the types that R prints under a header.
COMMENT = re.compile(
    r"#(?![A-Z/0]+[!?]?$)#*|%+|//|!|;|\*(?= )|@(?=[ A-Z])|<(?:dbl|int|chr|fct|date|dttm)>"
)
# With every digit as 1, most rows of a table are the same, and are looked at once.
ONES = str.maketrans("0123456789", "1" * 10)
# Except for the 10 of 1.5 × 10^3, which is put back.
TIMES_TEN = re.compile(r"((?:[x×*·]|\\times|\\cdot)\s?)11")
LONGEST_KEPT = 10_000


def shape(cells: Sequence[Cell]) -> str:
    try:
        line = "\0".join(cells)  # type: ignore[arg-type]
    except TypeError:
        line = "\0".join([cell if isinstance(cell, str) else "1" for cell in cells])
    line = line.replace("#DIV/0!", "").translate(ONES)
    return (_kept_shape if len(line) < LONGEST_KEPT else _shape)(line) if cells else ""


def letter(cell: Cell) -> str:
    return shape([cell])


def is_setting(cells: Sequence[Cell]) -> bool:
    """As in "Gain: 4" and "b1 = 2"."""
    first = cells[0]
    return isinstance(first, str) and (first.endswith((":", "=")) or "=" in cells[1:2])


def _shape(line: str) -> str:
    cells = TIMES_TEN.sub(r"\g<1>10", line).split("\0")
    return "".join([_letter(cell) if len(cell) <= numbers.LONGEST else TEXT for cell in cells])


_kept_shape = lru_cache(maxsize=256)(_shape)


@lru_cache(maxsize=1024)
def _letter(cell: str) -> str:
    if cell.casefold() in numbers.MISSING or numbers.CENSORED.fullmatch(cell):
        return GAP
    digits = any(map(str.isdecimal, cell)) or numbers.NOTHING_OWED.fullmatch(cell)
    return VALUE if digits and (numbers.readings(cell) or times.stamp(cell)) else TEXT
