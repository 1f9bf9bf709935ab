"""A table while it is being read: what its rows' labels and its columns' headings say so far."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from spade_core.analysis.importing import cells
from spade_core.analysis.importing.blocks import Block
from spade_core.analysis.importing.choices import Choices
from spade_core.analysis.importing.roles import NAMES, Roles
from spade_core.arrays import Floats
from spade_core.tables.reading import listed

# Rows that agree in these are runs of one entrant on one case.
KEYS = [NAMES, "algorithm", "problem", "dimension", "settings", "split", "statistic", "measure"]
FACETS = [*KEYS, "run", "seed", "checkpoint"]
NAMING = ("problem", NAMES, "algorithm")
# Fewer rows or columns than this, with nothing to say what they are, could be anything.
FEWEST_RUNS = 5


@dataclass
class Sides:
    block: Block
    choices: Choices
    roles: Roles
    is_one_of_several: bool
    # Each has a text for each facet, by the place of the row in the block, or of the column.
    rows: pd.DataFrame = field(default_factory=pd.DataFrame)
    columns: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: list[str] = field(default_factory=list)

    def place(self, index: int, j: int) -> str:
        return f"row {self.block.rows[index].number}, column {self.block.heading(j) or j + 1!r}"

    def texts(self, j: int) -> list[str]:
        return [cells.label(self.block.rows[index].text(j)) for index in self.rows.index]

    def numbers(self, columns: Iterable[int], most: int | None = None) -> Floats:
        """Of the first rows, with NaN for whatever is no number."""
        rows, places = [self.block.rows[index] for index in self.rows.index[:most]], [*columns]
        found = [cells.number(row.at(j)) for row in rows for j in places]
        return np.array(found, float).reshape(len(rows), len(places))

    def down(self, facet: str) -> bool:
        """Whether the rows' labels give it."""
        return bool((self.rows[facet] != "").any())

    def across(self, facet: str) -> bool:
        return bool((self.columns[facet] != "").any())

    @property
    def naming(self) -> list[str]:
        """The facets of the rows that hold names. With two, the values need no names above them."""
        return list(filter(self.down, NAMING))

    def keys(self, *more: str) -> list[int]:
        return self.rows.groupby([*KEYS, *more], sort=False).ngroup().tolist()

    def rename(self, old: str, new: str) -> None:
        if old != new:
            self.rows[new], self.rows[old] = self.rows[old], ""
            self.roles.update(dict.fromkeys(self.roles.having(old), new))

    def leave_out(self, reason: str, dropped: pd.Series) -> None:
        if rows := [self.block.rows[index] for index in self.rows.index[dropped]]:
            which = listed([f"{row.number} ({row.text(row.start)[:30]})" for row in rows], 5)
            self.notes.append(f"Left out, {reason}: row{'s' * (len(rows) > 1)} {which}.")
            self.rows = self.rows[~dropped].copy()
        if self.rows.empty:
            raise ValueError("it has a header, but no rows of results")
