"""The runs of one table or store, before they are joined with the others."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from spade_core.analysis.importing.direction import Clue
from spade_core.tables.reading import Reading

# `split` is what sets a case apart besides its dimension, such as "budget=1000".
BLANK = {
    **dict.fromkeys(("algorithm", "problem", "run", "seed", "settings", "split"), ""),
    "dimension": 0,
}


@dataclass
class Part:
    runs: pd.DataFrame
    reading: Reading | None  # None for a store
    # Of "algorithm" and "problem", those that the name of the file or the sheet must give.
    lacks: tuple[str, ...] = ()
    clues: list[Clue] = field(default_factory=list)
    # What the values are, if the table says.
    measure: str = ""
    # Those of the user's choices of columns and roles that it had a use for.
    used: set[str] = field(default_factory=set)
    caption: str = ""
    file: str = ""
    is_one_of_the_sheets: bool = False
    # What the name of the file or the sheet gave.
    named: dict[str, str | int] = field(default_factory=dict)

    @property
    def is_store(self) -> bool:
        return self.reading is None


def frame(**columns: Any) -> pd.DataFrame:
    return pd.DataFrame(BLANK | columns)
