"""A sheet of cells. Each distinct cell is kept and judged once, so that large files stay cheap."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, compress, count, islice
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Ints
from spade_core.reading.tables import cells
from spade_core.reading.tables.cells import NUMBER, Cell

MAX_COLUMNS, MAX_CELLS, ROWS_AT_ONCE = 1_000, 50_000_000, 500
# Empty rows, headers and comments come on top of a limit, up to as many as a spreadsheet has.
OTHER_ROWS = 1 << 20
# A number as programs write it.
PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class Limits(NamedTuple):
    megabytes: int
    rows: int

    def check(self, rows: int = 0, columns: int = 0, count: int = 0, size: int = 0) -> None:
        if size > self.megabytes << 20:
            raise ValueError(f"it is larger than the {self.megabytes:,} MB that a table may have")
        if rows > self.rows or columns > MAX_COLUMNS or count > MAX_CELLS:
            most = f"{self.rows:,} rows, {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells"
            raise ValueError(f"a table may have {most}")


USUAL = Limits(20, 200_000)


class Grid:
    """Rows of cells, as `codes` that point into `cells` and into the numbers in `plain`.

    Empty rows are not kept. `lines` has each row's number, as a spreadsheet shows it.
    """

    sheet = encoding = separator = ""
    notes: tuple[str, ...] = ()

    def __init__(self, rows: Iterable[Sequence[Cell]], limits: Limits = USUAL) -> None:
        self.cells, codes = _numbered(iter(rows), limits)
        is_plain = [isinstance(cell, float) or bool(PLAIN.fullmatch(cell)) for cell in self.cells]
        self.plain, kinds = np.full(len(is_plain), np.nan), np.full(len(is_plain), NUMBER, np.int8)
        self.plain[is_plain] = [*map(float, compress(self.cells, is_plain))]
        for code in np.flatnonzero(np.isnan(self.plain)).tolist():
            self.cells[code] = text = cells.cleaned(str(self.cells[code]))
            kinds[code] = cells.kind_of(text)
        is_filled = kinds[codes] != cells.BLANK
        self.lines = np.flatnonzero(is_filled.any(axis=1)) + 1
        self.width = int(np.flatnonzero(is_filled.any(axis=0)).max(initial=0)) + 1
        limits.check(columns=self.width)
        self.codes = (codes * is_filled)[self.lines - 1, : self.width]
        self.kinds, self._kinds = kinds[self.codes], kinds

    def row(self, i: int) -> list[str]:
        return [cells.label(self.cells[code]) for code in self.codes[i].tolist()]

    def labels(self, rows: Ints, j: int) -> Any:
        """An array of a column's cells, as names."""
        codes, places = np.unique(self.codes[rows, j], return_inverse=True)
        return np.array([cells.label(self.cells[code]) for code in codes.tolist()], object)[places]

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that some number in the sheet proves."""
        texts = [cell for cell in compress(self.cells, self._kinds == NUMBER) if type(cell) is str]

        def is_proven(mark: str) -> bool:
            found = (cells.written(text) for text in texts if mark in text)
            return any(each and [*each.means] == [mark] for each in found)

        return {*filter(is_proven, ".,")}


def _numbered(rows: Any, limits: Limits) -> tuple[list[Cell], Any]:
    """The distinct cells, of which the blank is first, and each cell's place among them."""
    places: dict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
    found, lengths, width = [np.zeros(0, np.int32)], list[int](), 1
    while batch := list(islice(rows, ROWS_AT_ONCE)):
        lengths += map(len, batch)
        width = max(width, *map(len, batch))
        limits.check(len(lengths) - OTHER_ROWS, count=len(lengths) * width)
        found.append(np.fromiter(map(places.__getitem__, chain.from_iterable(batch)), np.int32))
    codes = np.zeros((len(lengths), width), np.int32)
    codes[np.arange(width) < np.array(lengths, int)[:, None]] = np.concatenate(found)
    return [*places], codes
