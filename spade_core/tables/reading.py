"""How a table was read, to be shown before any result that rests on it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

UNUSED, MOST_LISTED = "not used", 8


class Role(NamedTuple):
    column: str
    role: str
    kind: str = "numbers"
    unit: str = ""

    def text(self) -> str:
        how = [self.kind] * (self.kind != "numbers") + [f"in {self.unit}"] * bool(self.unit)
        return ", ".join([f"{self.column!r}: {self.role}", *how])


class Reading(NamedTuple):
    sheet: str  # "" for a text file
    first_row: int
    last_row: int
    rows: int
    columns: tuple[Role, ...]
    left_out: tuple[str, ...] = ()  # whole sentences
    better: str = ""  # a sentence on which direction is better
    noun: str = "row"  # or "column", where the file has each variable in a row

    def block(self) -> str:
        count = f"{self.rows:,} {self.noun}{'s' * (self.rows != 1)}"
        sheet = f" of sheet {self.sheet!r}" if self.sheet else ""
        span = f"from {self.noun} {self.first_row} to {self.noun} {self.last_row}"
        return f"Read {count}, {span}{sheet}."

    def used(self) -> list[Role]:
        return [role for role in self.columns if role.role != UNUSED]

    def remarks(self) -> list[str]:
        """All but the block and the columns that are used."""
        unused = [repr(role.column) for role in self.columns if role.role == UNUSED]
        said = [f"Columns not used: {listed(unused)}."] if unused else []
        return [*said, *self.left_out, *filter(None, [self.better])]

    def unsaid(self, notes: Iterable[str]) -> list[str]:
        """The notes that do not repeat the reading."""
        return [note for note in notes if note not in self.left_out]

    def roles(self) -> list[str]:
        return [f"Column {role.text()}." for role in self.used()]

    def lines(self) -> list[str]:
        return [self.block(), *(f"  {line}" for line in (*self.roles(), *self.remarks()))]

    def record(self) -> dict[str, Any]:
        columns = [role._asdict() for role in self.columns]
        fields = {name: value for name, value in self._asdict().items() if name != "noun"}
        return fields | {"columns": columns, "left_out": list(self.left_out)}


def listed(items: Sequence[str], most: int = MOST_LISTED) -> str:
    rest = len(items) - most
    return ", ".join(items[:most]) + (f" and {rest:,} more" if rest > 0 else "")
