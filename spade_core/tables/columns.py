"""A table of measurements: named columns of numbers, and a note for every row that is left out.

`blocks` finds the table and `kinds` types its columns. Their roles are for the caller to give,
by the names that are looked up here.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Self

import numpy as np

from spade_core.arrays import Floats
from spade_core.tables import headings, kinds, outline, sheets, times
from spade_core.tables.hints import NO_HINTS as NO_HINTS
from spade_core.tables.hints import Hints as Hints
from spade_core.tables.kinds import Typed
from spade_core.tables.marks import Marks
from spade_core.tables.numbers import Cell
from spade_core.tables.outline import Outline
from spade_core.tables.reading import UNUSED, Reading, Role
from spade_core.tables.reading import listed as listed
from spade_core.tables.shapes import VALUE, shape
from spade_core.tables.sheets import Sheet


class Columns:
    """A column is typed when it is first used, so a fault in one that is not used does no harm."""

    def __init__(self, content: bytes, hints: Hints = NO_HINTS) -> None:
        hints.check()
        sheet = _sheet(sheets.read(content), hints.sheet)
        self._take(outline.of(sheet, hints), sheet, hints)

    @classmethod
    def of(cls, table: Any) -> Self:
        """From a DataFrame or a mapping of columns."""
        from spade_core.tables import frames

        columns = cls.__new__(cls)
        columns._take(frames.outline(table), Sheet("", []), NO_HINTS)
        return columns

    def _take(self, found: Outline, sheet: Sheet, hints: Hints) -> None:
        self.names, self.rows = found.header.names, found.rows
        self.named = [j for j, name in enumerate(self.names) if name]
        self._header, self._noun = found.header, "column" if found.across else "row"
        self._sheet, self._hints = sheet._replace(rows=[]), hints
        self._notes = [*sheet.notes, *found.notes]
        self._marks = Marks(self.rows, self.named, sheet.delimiter, self.place)
        self._known: dict[int, Typed] = {}
        self._numeric: dict[int, bool] = {}
        self._used: set[int] = set()

    @property
    def notes(self) -> list[str]:
        """On the table, and on each column whose numbers have been asked for."""
        return self._notes + [note for j in sorted(self._used) for note in self._notes_on(j)]

    def _notes_on(self, j: int) -> list[str]:
        typed, name = self._column(j), self.names[j]
        example = self.rows[typed.censored[0]].text(j) if typed.censored else ""
        reason = f"from column {name!r}, since a bound such as {example!r} is no value"
        remarks = [f"Column {name!r} {remark}." for remark in typed.remarks]
        return remarks + self.left_out(reason, typed.censored)

    def find(self, name: str) -> int | None:
        """The column of this name or symbol. Capitals and spaces may differ, but exact ones win."""
        return self.find_each([name]).get(name)

    def find_each(self, names: Iterable[str]) -> dict[str, int]:
        """Those that are columns. A column goes to its closest name: t leaves none for T."""
        known = {j: self.names[j] for j in self.named}
        aliases = {j: name for j, name in enumerate(self._header.aliases) if len(name) > 1}
        ranked = {name: headings.matches(name, known) for name in names}
        found = {}
        for name, (rank, columns) in ranked.items():
            taken = {j for other, js in ranked.values() if other < min(rank, 2) for j in js}
            columns = [j for j in columns or headings.matches(name, aliases)[1] if j not in taken]
            if len(columns) > 1:
                one, other = columns[:2]
                same = self.names[one] == self.names[other]
                raise ValueError(
                    f"columns {one + 1} and {other + 1} could both be {name!r}; rename one"
                    + ", or give its whole heading" * (not same)
                )
            if columns:
                found[name] = columns[0]
        return found

    def symbol(self, j: int) -> str:
        return headings.split(self.names[j]).symbol

    def unit(self, j: int) -> str:
        """That of its numbers: from its cells, a row of units or its heading. "" if it has none."""
        typed = self._tried(j)
        below = self._header.units[j] if j < len(self._header.units) else ""
        return (typed.unit if typed else "") or below or headings.split(self.names[j]).unit

    def kind(self, j: int) -> str:
        typed = self._tried(j)
        return typed.kind if typed else kinds.NUMBERS if self.holds_numbers(j) else kinds.TEXT

    def numbers(self, columns: Sequence[int]) -> Floats:
        """(rows, columns), with NaN in a gap."""
        values = np.empty((len(self.rows), len(columns)))
        for place, j in enumerate(columns):
            values[:, place] = self._column(j).values
            self._used.add(j)
        return values

    def readable(self, j: int) -> Floats:
        """For guessing at a column's role: all NaN if it has a fault, and no note is made."""
        typed = self._tried(j)
        return typed.values if typed else np.full(len(self.rows), np.nan)

    def deviations(self, j: int) -> Floats | None:
        """Of cells such as 5.3 ± 0.2, with NaN where a cell gives none."""
        typed = self._tried(j)
        return typed.deviations if typed else None

    def uncertainty_of(self, j: int) -> int | None:
        """The column whose uncertainty this one appears to be."""
        numeric = {i: self.names[i] for i in self.named if i == j or self.holds_numbers(i)}
        return headings.measured_by(j, numeric)

    def holds_numbers(self, j: int) -> bool:
        """Or dates or clock times, in at least half of the cells that are not missing."""
        if j not in self._numeric:
            letters = shape(kinds.without_unit(self._sample(j))[0])
            self._numeric[j] = (
                0 < len(letters) <= 2 * letters.count(VALUE)
                or self.holds_times(j)
                or kinds.first_complex(self._sample(j)) is not None
            )
        return self._numeric[j]

    def holds_times(self, j: int) -> bool:
        """Whether it has dates, clock times or cells such as "Day 1"."""
        few = self._sample(j)
        return kinds.time_texts(few, self.names[j]) is not None or bool(kinds.counted_in(few))

    def place(self, index: int, j: int) -> str:
        crossing = "column" if self._noun == "row" else "row"
        return f"{self._noun} {self.rows[index].number}, {crossing} {self.names[j]!r}"

    def left_out(self, reason: str, indices: Sequence[int]) -> list[str]:
        """A note on these rows, if there are any."""
        return outline.left_out(reason, [self.rows[i].number for i in indices], self._noun)

    def reading(self, roles: Mapping[int, str]) -> Reading:
        """A column with no role is reported as not used."""
        columns = tuple(
            Role(self.names[j], roles[j], self.kind(j), self.unit(j))
            if j in roles
            else Role(self.names[j], UNUSED, kinds.NUMBERS if self.holds_numbers(j) else kinds.TEXT)
            for j in self.named
        )
        first, last = self.rows[0].number, self.rows[-1].number
        notes = self._notes + [n for j in roles if self._tried(j) for n in self._notes_on(j)]
        left_out = tuple(note for note in notes if note.startswith("Left out"))
        return Reading(
            self._sheet.name, first, last, len(self.rows), columns, left_out, noun=self._noun
        )

    def _cells(self, j: int) -> list[Cell]:
        return [cells[j] if j < len(cells) else "" for _, cells in self.rows]

    def _sample(self, j: int) -> list[Cell]:
        step = max(1, len(self.rows) // kinds.CELLS_SAMPLED)
        return kinds.sample([row.at(j) for row in self.rows[::step]]) or kinds.sample(
            self._cells(j)
        )

    def _tried(self, j: int) -> Typed | None:
        try:
            return self._column(j)
        except ValueError:
            return None

    def _column(self, j: int) -> Typed:
        if j not in self._known:
            self._known[j] = self._read(j)
        return self._known[j]

    def _read(self, j: int) -> Typed:
        cells, place = self._cells(j), partial(self.place, j=j)
        heading = " ".join([self.names[j], *self._header.units[j : j + 1]])
        if (texts := kinds.time_texts(cells, heading)) is not None:
            return kinds.of_times(self._with_dates(j, texts), heading, self._hints, place)
        cells, unit = kinds.without_unit(cells)
        decimal = self._hints.decimal
        usual, remarks = (None, []) if decimal else self._marks.of(j, cells)
        typed = kinds.of_numbers(cells, decimal, usual, place)
        return typed._replace(unit=typed.unit or unit, remarks=[*remarks, *typed.remarks])

    def _with_dates(self, j: int, texts: list[str]) -> list[str]:
        """Loggers write the date and the time of day in two columns, which are read together."""
        for i in (j - 1, j + 1):
            other = kinds.time_texts(self._cells(i), self.names[i]) if i in self.named else None
            if other is None:
                continue
            dates, clocks = (texts, other) if i > j else (other, texts)
            date, clock = (times.stamp(next(filter(None, each))) for each in (dates, clocks))
            if date and clock and date.seconds is None and clock.date is None:
                given = [date for date in dates if date]
                # Dates that all differ are the time by themselves.
                if i < j or len(set(given)) < len(given):
                    return [
                        f"{d} {c}" if d and c else "" for d, c in zip(dates, clocks, strict=True)
                    ]
        return texts


def content_of(path: Path) -> bytes:
    """No more than it takes to see that a file is too large."""
    with path.open("rb") as file:
        return file.read(sheets.MAX_BYTES + 1)


def _sheet(found: list[Sheet], wanted: str | None) -> Sheet:
    """A sheet of notes or settings may hold numbers too, but seldom two in a row."""

    def holding(values: int, sheet: Sheet) -> bool:
        rows = (row for row in sheet.rows if shape(row.cells).count(VALUE) >= values)
        return all(next(rows, None) for _ in range(values))

    values = 2 if not wanted and len(found) > 1 and any(holding(2, s) for s in found) else 1
    return sheets.chosen(found, wanted, partial(holding, values), "it has no numbers")
