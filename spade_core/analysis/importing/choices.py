"""What a user can say about their files, where the files do not settle it."""

import csv
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from spade_core.analysis.importing import words
from spade_core.tables.hints import NO_HINTS, Hints

# A column with the role "split" keeps its values apart, as if they were further problems.
ROLES = (
    "algorithm",
    "problem",
    "dimension",
    "run",
    "settings",
    "statistic",
    "split",
    "checkpoint",
    "ignore",
)


class Choices(NamedTuple):
    hints: Hints = NO_HINTS
    against: str | None = None
    dimension: int | None = None
    higher_is_better: bool | None = None
    # Of the values to compare: headings, entrants, or a statistic such as "median".
    columns: tuple[str, ...] = ()
    # Pairs of a heading, or "column 2" if it has none, and one of ROLES.
    roles: tuple[tuple[str, str], ...] = ()
    entrants_in_rows: bool | None = None
    tolerance: float | None = None

    def is_control(self, name: str) -> bool:
        return bool(self.against) and words.essence(name) == words.essence(self.against or "")

    def has_column(self, name: str) -> bool:
        return words.essence(name) in map(words.essence, self.columns)


NO_CHOICES = Choices()


def names_in(text: str) -> tuple[str, ...]:
    """Of "A,B". A name with a comma in it has quotes."""
    names = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return tuple(filter(None, map(str.strip, names)))


def reworded(message: str, names: Mapping[str, str], role: Callable[[str, str], str]) -> str:
    """Messages name the command's flags. Python and the page have their own names for them."""
    message = re.sub(
        r"--role '([^=]{1,200})=([a-z]+)'", lambda found: role(*found.groups()), message
    )
    return re.sub("|".join(map(re.escape, names)), lambda flag: names[flag[0]], message)
