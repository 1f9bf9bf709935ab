"""A table of measurements: named columns of numbers, and a note for every row that is left out."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import numpy as np

from spade_core.arrays import Floats
from spade_core.tables import headings, numbers, sheets
from spade_core.tables.hints import NO_HINTS as NO_HINTS
from spade_core.tables.hints import Hints as Hints
from spade_core.tables.reading import UNUSED, Reading, Role
from spade_core.tables.reading import listed as listed
from spade_core.tables.sheets import Cell, Row, Sheet

MAX_NAME, ROWS_SAMPLED = 200, 200
# What heads a row that sums up the others.
SUMMARY = r"(grand |overall )?(totals?|sum|mean|average|avg\.?|median|std)"
TOTALS = re.compile(rf"{SUMMARY}( ?\(.*\))?:?", re.I)
UNIT = re.compile(r"\s*[(\[].*[)\]]\s*$")


class Columns:
    def __init__(self, content: bytes, hints: Hints = NO_HINTS) -> None:
        sheet = sheets.chosen(sheets.read(content), hints.sheet, _has_numbers, "it has no numbers")
        self.notes, self._decimal = list(sheet.notes), hints.decimal
        self._sheet = sheet.name
        top, above, below = _split(sheet.rows, hints.header_row)
        self.notes += _left_out("above the table", above)
        self.rows = self._body(top, below)
        sheets.check_length(len(self.rows))
        width = max(len(row.cells) for row in ([top] if top else self.rows))
        self.names = top.texts() if top else ["x", "y"][:width]
        if not top:
            self.names = self.names if width == 2 else [f"c{j + 1}" for j in range(width)]
            self.notes.append(f"With no header, the columns are named {listed(self.names)}.")
        self._check_shape()
        # Such as an empty column at the left, or the row numbers that pandas writes.
        self.named = [j for j, name in enumerate(self.names) if name]
        for j in set(range(width)) - set(self.named):
            if any(row.at(j) != "" for row in self.rows):
                self.notes.append(f"Column {j + 1} has no heading, and is not used.")

    @classmethod
    def of(cls, table: Any) -> Self:
        """From a DataFrame or a mapping of columns."""
        import pandas as pd

        return cls(pd.DataFrame(table).to_csv(index=False).encode(), Hints(None, ".", 1))

    def find(self, name: str) -> int | None:
        """The column of this name or symbol. Capitals and spaces may differ, but exact ones win."""
        return self.find_each([name]).get(name)

    def find_each(self, names: Iterable[str]) -> dict[str, int]:
        """Those that are columns. A column goes to its closest name: t leaves none for T."""
        known = {j: self.names[j] for j in self.named}
        ranked = {name: headings.matches(name, known) for name in names}
        found = {}
        for name, (rank, columns) in ranked.items():
            taken = {j for other, js in ranked.values() if other < min(rank, 2) for j in js}
            columns = [j for j in columns if j not in taken]
            if len(columns) > 1:
                places = " and ".join(str(j + 1) for j in columns[:2])
                raise ValueError(f"columns {places} could both be {name!r}; rename one")
            if columns:
                found[name] = columns[0]
        return found

    def symbol(self, j: int) -> str:
        return headings.split(self.names[j]).symbol

    def unit(self, j: int) -> str:
        return headings.split(self.names[j]).unit

    def deviations(self, j: int) -> Floats | None:
        """Of cells such as 5.3 ± 0.2, with NaN where a cell gives none."""
        return None

    def uncertainty_of(self, j: int) -> int | None:
        """The column whose uncertainty this one appears to be."""
        return headings.measured_by(j, {i: self.names[i] for i in self.named})

    def reading(self, roles: Mapping[int, str]) -> Reading:
        """A column with no role is reported as not used."""
        columns = tuple(
            Role(self.names[j], roles.get(j, UNUSED), "numbers", self.unit(j)) for j in self.named
        )
        first, last = self.rows[0].number, self.rows[-1].number
        left_out = tuple(note for note in self.notes if note.startswith("Left out"))
        return Reading(self._sheet, first, last, len(self.rows), columns, left_out)

    def numbers(self, columns: Sequence[int]) -> Floats:
        """(rows, columns), with NaN in a gap."""
        width = len(columns)
        cells = [row.at(j) for row in self.rows for j in columns]
        values = numbers.read(
            cells, lambda i: self.place(i // width, columns[i % width]), self._decimal
        )
        return np.reshape(values, (len(self.rows), width))

    def holds_numbers(self, j: int) -> bool:
        return any(_is_number(row.at(j)) for row in self.rows)

    def place(self, index: int, j: int) -> str:
        return f"row {self.rows[index].number}, column {self.names[j]!r}"

    def left_out(self, reason: str, indices: Sequence[int]) -> list[str]:
        """A note on these rows, if there are any."""
        return _left_out(reason, [self.rows[index] for index in indices])

    def _body(self, top: Row | None, below: list[Row]) -> list[Row]:
        last = next((i for i in reversed(range(len(below))) if _count(below[i])), -1)
        body, aside = list[Row](), list[Row]()
        for index, row in enumerate(below):
            first = row.text(row.start)
            comment = first[0] == "#" and not re.fullmatch(r"#[A-Z/0]+[!?]?", first)  # not #N/A
            blank = all(str(cell).casefold() in numbers.MISSING for cell in row.cells)
            remark = comment or blank or TOTALS.fullmatch(first)
            closing = index > last and row.filled == 1
            (aside if remark or closing or (top and row.cells == top.cells) else body).append(row)
        self.notes += _left_out("as blanks, remarks, totals or a repeated header", aside)
        if not body:
            raise ValueError("it has a header, but no rows")
        return body

    def _check_shape(self) -> None:
        for j, name in enumerate(self.names):
            if len(name) > MAX_NAME:
                raise ValueError(f"the heading of column {j + 1} is over {MAX_NAME} characters")
        for row in self.rows:
            if len(row.cells) > len(self.names):
                raise ValueError(
                    f"row {row.number} has {len(row.cells)} cells under {len(self.names)} "
                    "headings; a number with a comma in it needs quotes"
                )


def content_of(path: Path) -> bytes:
    """No more than it takes to see that a file is too large."""
    with path.open("rb") as file:
        return file.read(sheets.MAX_BYTES + 1)


def _left_out(reason: str, rows: Sequence[Row]) -> list[str]:
    which = listed([str(row.number) for row in rows])
    return [f"Left out, {reason}: row{'s' * (len(rows) > 1)} {which}."] if rows else []


def _count(row: Row) -> int:
    """Of the cells that hold a number."""
    return sum(map(_is_number, row.cells))


def _is_number(cell: Cell) -> bool:
    return any(not math.isnan(value) for value in numbers.readings(cell).values())


def _has_numbers(sheet: Sheet) -> bool:
    return any(map(_count, sheet.rows[:ROWS_SAMPLED]))


def _split(rows: list[Row], header_row: int | None) -> tuple[Row | None, list[Row], list[Row]]:
    """The header, the other rows above the data, and the data."""
    if header_row == 0:
        return None, [], rows
    if header_row is not None:
        index = next((i for i, row in enumerate(rows) if row.number == header_row), None)
        if index is None:
            raise ValueError(f"row {header_row} is empty, so it cannot be the header")
        start = index + 1
        start += start < len(rows) and not _count(rows[start])  # a row of units
        return rows[index], rows[:index] + rows[index + 1 : start], rows[start:]
    counts = [_count(row) for row in rows[:ROWS_SAMPLED]]
    usual = max(Counter(filter(None, counts)).most_common(), key=lambda x: x[::-1])[0]
    first = next(i for i, count in enumerate(counts) if count >= usual)
    heads = [i for i in range(first) if _could_head(rows[i], counts[i], rows[first])]
    if not heads:
        start = next(i for i, count in enumerate(counts) if count)
        return None, rows[:start], rows[start:]
    index = last = heads[-1]
    if last - 1 in heads and len(rows[last - 1].cells) >= len(rows[first].cells):
        units = all(UNIT.match(text) or len(text) < 2 for text in rows[last].texts())
        if units and any(map(UNIT.match, rows[last].texts())):
            index -= 1
        # A title that a comma has cut up is a phrase, where headings are mostly single words.
        elif all(re.fullmatch(r"\w*", UNIT.sub("", text)) for text in rows[last - 1].texts()):
            raise ValueError(
                f"row {rows[last - 1].number} or row {rows[last].number} could be the header; "
                "say which with the header-row option"
            )
    top = rows[index]
    # NumPy writes its header as a comment.
    cells = [top.text(0).removeprefix("#").strip(), *top.cells[1:]]
    top = top._replace(cells=cells[1:] if top.cells[0] == "#" and len(cells) > usual else cells)
    return top, rows[:index] + rows[index + 1 : last + 1], rows[last + 1 :]


def _could_head(row: Row, count: int, data: Row) -> bool:
    named = sum(not numbers.readings(cell) for cell in row.cells)
    return not count and named >= min(2, data.filled)
