"""A table of measurements: named columns of numbers, whose roles are for the caller to give."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Self

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.wording import listed
from spade_core.reading.tables import cells, finding, headings, known_words, numbers, times
from spade_core.reading.tables.blocks import Block
from spade_core.reading.tables.hints import NO_HINTS, Hints
from spade_core.reading.tables.numbers import ColumnValues
from spade_core.reading.tables.reading import UNUSED, Reading, Role

MOST_SUMMARIES = 12


class Columns:
    """A table's columns. Each is read at first use, so a fault in an unused one does no harm."""

    def __init__(self, block: Block, hints: Hints = NO_HINTS) -> None:
        self.block, self._grid, self._hints = block, block.grid, hints
        self.rows = block.rows[: _first_summary(block, hints.decimal)]
        self.lines, self.names = block.grid.lines[self.rows], _names(block)
        self.named = [j for j, name in enumerate(self.names) if name]
        self._headings = {j: self.names[j] for j in self.named}
        # For each column of uncertainties, the column that they belong to.
        self.owners = headings.uncertainties(self._headings)
        self._known: dict[int, ColumnValues] = {}

    @classmethod
    def read(cls, content: bytes, hints: Hints = NO_HINTS) -> Self:
        if len(found := finding.tables(content, hints, joining=False)) > 1:
            raise finding.several_sheets(found)
        return cls(found[0], hints)

    def find(self, name: str) -> int | None:
        """The column of this name or symbol. Capitals and spaces may differ, but exact ones win."""
        return self.find_each([name]).get(name)

    def column(self, name: str) -> int:
        """The column that `find` gives. An unknown name is refused."""
        if (j := self.find(name)) is None:
            raise ValueError(f"the table has no column {name!r}; it has {self.listed()}")
        return j

    def listed(self) -> str:
        """The headings, for a message."""
        return listed([*map(repr, self._headings.values())])

    def find_each(self, names: Iterable[str]) -> dict[str, int]:
        """The column of each name that has one. The closest name wins: t leaves none for T."""
        ranked = {name: headings.matches(name, self._headings) for name in names}
        found = {}
        for name, (rank, columns) in ranked.items():
            taken = {j for other, js in ranked.values() if other < min(rank, 2) for j in js}
            if len(columns := [j for j in columns if j not in taken]) > 1:
                both = f"columns {columns[0] + 1} and {columns[1] + 1}"
                raise ValueError(f"{both} could both be {name!r}; rename one")
            if columns:
                found[name] = columns[0]
        return found

    def symbol(self, j: int) -> str:
        return headings.split(self.names[j]).symbol

    def unit(self, j: int) -> str:
        """The unit of its numbers, from its cells, a row of units or its heading, or else ""."""
        below = [level[j] for level in self.block.form[1:]]
        stated = "".join(below[:1]).strip("()[]-") or headings.split(self.names[j]).unit
        return self.read_or_nan(j).unit or stated

    def numbers(self, columns: Sequence[int]) -> Floats:
        """Their values, (rows, columns), with NaN in a gap."""
        return np.column_stack([self._read(j).values for j in columns])

    def read_or_nan(self, j: int) -> ColumnValues:
        with suppress(ValueError):
            return self._read(j)
        return ColumnValues(np.full(len(self.rows), np.nan))

    def holds_numbers(self, j: int) -> bool:
        """Whether it holds numbers, dates or times."""
        has_number = (self._grid.kinds[self.rows, j] == cells.NUMBER).any()
        return bool(has_number and not self.block.is_text[j]) or self.holds_times(j)

    def holds_times(self, j: int) -> bool:
        first = self.rows[(self._grid.kinds[self.rows, j] > cells.MISSING).argmax()]
        return times.is_time(cells.label(self._grid.cells[self._grid.codes[first, j]]))

    def holds_measurements(self, j: int) -> bool:
        """Whether it holds numbers that are no times, uncertainties or numbers of the rows."""
        is_aside = j in self.owners or known_words.role(self.names[j]) == "counter"
        return self.holds_numbers(j) and not self.holds_times(j) and not is_aside

    def place(self, index: int, j: int) -> str:
        return f"row {self.lines[index]}, column {self.names[j]!r}"

    def reading(self, roles: Mapping[int, str], notes: Sequence[str] = ()) -> Reading:
        """How the table was read. A column with no role is reported as not used."""
        columns = [
            Role(self.names[j], roles[j], self.read_or_nan(j).kind, self.unit(j))
            if j in roles
            else Role(self.names[j], UNUSED, "numbers" if self.holds_numbers(j) else "text")
            for j in self.named
        ]
        return self.block.reading(self.rows, columns, [*notes])

    def _read(self, j: int) -> ColumnValues:
        if j in self._known:
            return self._known[j]
        grid, hints, name, place = self._grid, self._hints, self.names[j], partial(self.place, j=j)
        if not (is_timed := self.holds_times(j)):
            typed = numbers.read(grid, grid.codes[self.rows, j], hints.decimal, place, False)
            is_large = np.fmin.reduce(typed.values) > 9_999
            is_timed = is_large and times.are_dates(self._texts(j), name, hints, place)
        self._known[j] = times.read(self._with_dates(j), name, hints, place) if is_timed else typed
        return self._known[j]

    def _texts(self, j: int) -> list[str]:
        is_given = self._grid.kinds[self.rows, j] > cells.MISSING
        return np.where(is_given, self._grid.labels(self.rows, j), "").tolist()

    def _with_dates(self, j: int) -> list[str]:
        """The column's texts, with date and time of day joined if they stand side by side."""
        for pair in ((j - 1, j), (j, j + 1)):
            if all(i in self.named and self.holds_times(i) for i in pair):
                dates, clocks = map(self._texts, pair)
                if ":" not in max(dates) and times.CLOCK.fullmatch(max(clocks)):
                    return [d and c and f"{d} {c}" for d, c in zip(dates, clocks, strict=True)]
        return self._texts(j)


def _first_summary(block: Block, decimal: str | None) -> int | None:
    """Where the closing summaries begin, in a table that has a column of labels."""
    grid, rows = block.grid, block.rows
    for i in range(len(rows))[-MOST_SUMMARIES:]:
        for label in filter(lambda label: known_words.kind(label)[0], grid.row(rows[i])):
            with suppress(ValueError):
                columns = grid.codes[rows[: i + 1]].T[grid.kinds[rows[i]] == cells.NUMBER]
                found = [numbers.read(grid, each, decimal, str, False).values for each in columns]
                if found and all(numbers.sums_up(label, each[-1], each[:-1]) for each in found):
                    return i
    return None


def _names(block: Block) -> list[str]:
    """The columns' names. A heading that is blank or repeats takes in the group above it."""
    if not block.header:
        places = np.flatnonzero(block.grid.kinds[block.rows].any(axis=0)).tolist()
        names = "xy" if len(places) == 2 else [f"c{n + 1}" for n in range(len(places))]
        return [names[places.index(j)] if j in places else "" for j in range(block.grid.width)]
    if block.names_row == block.header[0]:
        return block.names
    pairs = zip(block.spanning(block.names_row - 1), block.names, strict=True)
    return [
        own if own and block.names.count(own) == 1 else f"{up} {own}".strip() for up, own in pairs
    ]
