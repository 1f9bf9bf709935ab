"""How a table was read, to be shown before any result that rests on it."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple, Self

from spade_core.base.text.wording import counted, listed

UNUSED = "not used"


class Role(NamedTuple):
    column: str
    role: str
    kind: str = "numbers"
    unit: str = ""

    def text(self) -> str:
        how = [self.kind] * (self.kind != "numbers") + [f"in {self.unit}"] * bool(self.unit)
        return ", ".join([f"{self.column!r}: {self.role}", *how])


class ReadingFields(NamedTuple):
    sheet: str  # "" for a text file
    first_row: int
    last_row: int
    rows: int
    columns: tuple[Role, ...]
    left_out: tuple[str, ...]  # whole sentences
    encoding: str  # "" for a workbook


class Reading(ReadingFields):
    def __new__(cls, *fields: Any) -> Self:
        """Drops the extra field of a reading that 0.1.0 pickled."""
        return super().__new__(cls, *fields[: len(cls._fields)])

    def block(self) -> str:
        span = f"from row {self.first_row} to row {self.last_row}"
        sheet = f" of sheet {self.sheet!r}" if self.sheet else ""
        encoding = f", as {self.encoding}" if self.encoding else ""
        return f"Read {counted(self.rows, 'row')}, {span}{sheet}{encoding}."

    def used(self) -> list[Role]:
        return [role for role in self.columns if role.role != UNUSED]

    def remarks(self) -> list[str]:
        """Sentences on the columns and rows that were not used."""
        unused = [repr(role.column) for role in self.columns if role.role == UNUSED]
        return [f"Columns not used: {listed(unused)}."] * bool(unused) + [*self.left_out]

    def notes(self) -> list[str]:
        """What was left out, and how times and percentages count."""
        said = []
        for column, _, kind, unit in self.used():
            start = " from the earliest" * (kind != "durations")
            if kind not in ("numbers", "text"):
                said.append(f"Column {column!r} holds {kind}, which count in {unit}{start}.")
            elif unit == "%":
                said.append(f"Column {column!r} is in %, and 4% counts as 4.")
        return [*self.left_out, *said]

    def further_notes(self, notes: Iterable[str]) -> list[str]:
        """The notes that do not repeat the reading."""
        return [note for note in notes if note not in self.left_out]

    def lines(self) -> list[str]:
        roles = [f"Column {role.text()}." for role in self.used()]
        return [self.block(), *(f"  {line}" for line in (*roles, *self.remarks()))]

    def record(self) -> dict[str, Any]:
        columns = [role._asdict() for role in self.columns]
        return self._asdict() | {"columns": columns, "left_out": list(self.left_out)}


def spans(lines: Sequence[int]) -> str:
    """Numbers of rows in words, such as "rows 1 to 4, 9"."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(lines), lambda p: p[1] - p[0]))
    texts = [f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
    return f"row{'s' * (len(lines) > 1)} {listed(texts)}"


def left_out(reason: str, lines: Sequence[int]) -> list[str]:
    """A note on these rows, if there are any."""
    return [f"Left out, {reason}: {spans(lines)}."] if len(lines) else []
