"""A table of results as runs, whichever of the layouts it has."""

import re
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

import numpy as np

from spade_core.reading.tables.blocks import Block
from spade_core.reading.tables.finding import NoTable
from spade_core.reading.tables.reading import UNUSED, Reading, Role
from spade_core.reading.tables.results import column_roles, direction, labels, runs
from spade_core.reading.tables.results.choices import LABELLING, NAMING, Wishes, asking
from spade_core.reading.tables.results.column_roles import COLUMNS, FACT
from spade_core.reading.tables.results.records import Records

OTHER = {"algorithm": "problem", "problem": "algorithm"}
TITLES = {role: role for role in (*LABELLING, "checkpoint")} | {"value": "values"}
SAYS_WHAT_ROWS_ARE = {"problem", "run", "statistic", "checkpoint"}
MOST_CAPTIONS = 50


@dataclass
class TableRuns:
    """The runs of one table. Each facet has an array, or one value for all of them."""

    runs: dict[str, Any]  # with the `lowest` and the `highest` value that each logged
    reading: Reading
    clues: list[direction.Clue]
    measure: str
    # The one heading over its values, if that was taken for an algorithm's name.
    lone_heading: str
    file: str
    sheet: str = ""  # if the file has several tables
    named: dict[str, str | int] = field(default_factory=dict)  # by the file or the sheet


class Layout:
    """Reads a block as runs. `roles` and `rows` show how far it got, even after a question."""

    def __init__(self, block: Block, wishes: Wishes) -> None:
        self.block, self._wishes = block, wishes
        self.roles, self.rows = column_roles.of_columns(block, wishes), block.rows

    def part(self, file: str, files: int) -> TableRuns:
        block, wishes = self.block, self._wishes
        if "value" not in self.roles.values():
            raise NoTable("it has no column of values")
        self._records = records = Records(block, self.roles, wishes)
        records.narrow([*(names := self._row_names()), *records.facets.keys() & {COLUMNS}])
        self.rows, used = np.unique(records.row), {*records.column.tolist()}
        self.roles |= {
            j: FACT for j, role in self.roles.items() if role == "value" and j not in used
        }
        headings, stem = {*records.facets.get(COLUMNS, ())}, PurePath(file).stem
        self._assign(names, 0 if labels.FUNCTION.search(stem) else files)
        typed, spelled = records.typed(records.column), records.unify()
        found, clues, notes = runs.of(records, self.roles, typed.values, wishes)
        measure = max(records.chosen, key=direction.says_what, default="")
        clues += direction.of_table(measure, self._captions(headings), typed.unit)
        clues += direction.of_name(block.grid.sheet or stem)
        columns = [
            Role(column_roles.name(block, j), TITLES.get(r, UNUSED)) for j, r in self.roles.items()
        ]
        lone = min(headings) if len(headings) == 1 and not wishes.is_control(min(headings)) else ""
        return TableRuns(
            found, block.reading(self.rows, columns, spelled + notes), clues, measure, lone, file
        )

    def _captions(self, names: set[str]) -> list[str]:
        """The texts around the table, its corner, and the words that all its `names` share."""
        block, pieces = self.block, [{*re.split("[ _]", name)} for name in names]
        rows = sorted({*block.others()[:MOST_CAPTIONS], *block.header} - {block.names_row})
        shared = sorted(set.intersection(*pieces)) if pieces[1:] else []
        return [*(" ".join(block.grid.row(i)).strip() for i in rows), block.names[0], *shared]

    def _row_names(self) -> list[str]:
        """The facets that name the rows. A label with no role may, if it tells more rows apart."""
        records, facets = self._records, self._records.facets
        names = [key for key in NAMING if key in facets]
        known = [key for key in facets if key in (*LABELLING, COLUMNS, "measure")]
        late = {column_roles.by_place(j) for j in self.roles if names and j > records.column[0]}
        for key in sorted({*facets} - {*known, *late}, key=lambda key: (-len({*facets[key]}), key)):
            is_telling = records.groups(*known, key).max() > records.groups(*known).max()
            if len(names) + (COLUMNS in facets) < 2 and (is_telling or len(self.rows) == 1):
                names, known = [*names, key], [*known, key]
        return names

    def _assign(self, names: list[str], files: int) -> None:
        """Says which of the names are the algorithms, and which the problems.

        `files` is how many are read together, or 0 if this one is named after its problem.
        """
        facets, wishes = self._records.facets, self._wishes
        if (role := wishes.role("rows")) in ("run", "problem"):
            facets[role] = self._records.places()
        if COLUMNS in facets:
            role = self._role_of_columns(names[0] if names else "", files)
            if names and role in OTHER:
                self._give(names.pop(), OTHER[role])
            facets[role] = facets.pop(COLUMNS)
            is_labelled = {*facets, *self.roles.values()} & SAYS_WHAT_ROWS_ARE
            if role == "algorithm" and files == 1 and len(self.rows) > 1 and not is_labelled:
                raise asking("its rows could be runs or problems", "rows", "run", "problem")
        for key in sorted({*names} - {*NAMING}, key=lambda key: not self._suggested(key)):
            free = [role for role in NAMING if role not in facets]
            if not (role := free[0] if len(free) == 1 else self._suggested(key)):
                raise asking(f"{key} could hold algorithms or problems", key, *NAMING)
            self._give(key, role)

    def _give(self, key: str, role: str) -> None:
        self._records.facets[role] = self._records.facets.pop(key)
        for j, own in self.roles.items():
            self.roles[j] = role if key in (own, column_roles.by_place(j)) else own

    def _suggested(self, key: str) -> str:
        names = labels.distinct(self._records.facets[key])
        if any(map(self._wishes.is_control, names)):
            return "algorithm"
        return "problem" if all(map(labels.FUNCTION.fullmatch, names)) else ""

    def _role_of_columns(self, key: str, files: int) -> str:
        """What the columns of values are. `key` names the rows, if anything does."""
        headings, wishes = {*self._records.facets[COLUMNS]}, self._wishes
        if role := wishes.role(COLUMNS):
            return role
        if key in OTHER and key in dict(wishes.choices.roles).values():
            return OTHER[key]
        if role := self._suggested(COLUMNS):
            return role
        of_rows = key and (self._suggested(key) or key)
        if all(map(str.isdecimal, headings)) and of_rows != "algorithm":
            if key:
                raise asking("its columns could be runs or algorithms", COLUMNS, "run", "algorithm")
            return "run"
        # There are usually more problems than algorithms.
        is_wide = len(headings) > len(self.rows) if key else len(headings) > files > 1
        if is_wide and of_rows not in OTHER:
            raise asking(
                "its columns could be algorithms, problems or runs", COLUMNS, *NAMING, "run"
            )
        return OTHER.get(of_rows, "algorithm")
