"""A table's values, each with the labels of its row and its column, narrowed to the results."""

from itertools import permutations
from typing import Any

import numpy as np

from spade_core.base.arrays import Bools, Ints
from spade_core.reading.tables import known_words, numbers
from spade_core.reading.tables.blocks import Block
from spade_core.reading.tables.hints import Question
from spade_core.reading.tables.results import column_roles, labels
from spade_core.reading.tables.results.choices import NAMING, Wishes, asking
from spade_core.reading.tables.results.column_roles import COLUMNS, UNLABELLED


class Records:
    """A table's cells of values, each with an entry in `row`, `column` and all the `facets`."""

    def __init__(self, block: Block, found: dict[int, str], wishes: Wishes) -> None:
        self.block, self._wishes = block, wishes
        places = [j for j, role in found.items() if role == "value"]
        down = column_roles.down(block, found, wishes)
        across = column_roles.across(block, places, wishes, are_measures=down.keys() >= {*NAMING})
        self.row, self.column = np.repeat(block.rows, len(places)), np.tile(places, len(block.rows))
        self.facets = {key: np.repeat(own, len(places)) for key, own in down.items()}
        self.facets |= {key: np.tile(own, len(block.rows)) for key, own in across.items()}
        self._is_numbered = np.zeros(len(block.grid.lines), bool)
        for key in down.keys() & {"run", "seed"}:
            self._is_numbered[block.rows] |= down[key] != ""
        for key in down.keys() & {*NAMING}:
            self._is_numbered[block.rows] &= down[key] != ""
        # The statistics and measures that were chosen.
        self.chosen: list[str] = []
        if wishes.choices.roles:
            given = [
                labels.mapped(own, wishes.role) for own in (self.places(), *self.facets.values())
            ]
            self.drop(np.any(np.array(given) == "ignore", axis=0))

    def drop(self, which: Bools) -> None:
        if which.all():
            raise ValueError("all its values are left out")
        if which.any():
            self.row, self.column = self.row[~which], self.column[~which]
            self.facets = {key: own[~which] for key, own in self.facets.items()}

    def places(self) -> Any:
        """What the user calls each record's row."""
        return labels.mapped(self.block.grid.lines[self.row], "row {}".format)

    def groups(self, *keys: str) -> Ints:
        return labels.groups(len(self.row), *(self.facets[k] for k in keys if k in self.facets))

    def typed(self, columns: Ints) -> numbers.ColumnValues:
        """The numbers in each record's row and these columns."""
        grid, decimal = self.block.grid, self._wishes.choices.hints.decimal

        def place(i: int) -> str:
            heading = column_roles.name(self.block, columns[i])
            return f"row {grid.lines[self.row[i]]}, column {heading!r}"

        return numbers.read(grid, grid.codes[self.row, columns], decimal, place, printed=True)

    def narrow(self, names: list[str]) -> None:
        """Keeps one statistic of one measure, and drops what sums up the others."""
        if "run" in self.facets:
            self.drop(self._said("run")[0] != "")
        for key in names:
            statistic, measure = self._said(key)
            is_deviation = statistic == "deviation"
            # Deviations take turns with the names, or stand in brackets under no label.
            is_deviation &= len({*(self.column if key == COLUMNS else self.row)[is_deviation]}) > 1
            for i in np.flatnonzero(self.facets[key] == ""):
                is_bracketed = self.block.grid.row(self.row[i])[self.column[i]].startswith("(")
                is_deviation[i] = is_bracketed or self._wishes.role(UNLABELLED) == "ignore"
            self.drop(is_deviation | (statistic == "standing") | (measure == "effort"))
            if key == COLUMNS or not self._is_numbered.any():
                self._split(key)
        for key in sorted(self.facets.keys() & {"statistic", "measure"}):
            self._keep_one(self.facets[key], names)
        for key in names:
            self._drop_summaries(key)

    def unify(self) -> list[str]:
        """Mends slips in a name's spelling, which would split a logged run. Returns notes."""
        notes = []
        for key, other in permutations(NAMING):
            if key in self.facets and "settings" not in self.facets:
                own, places = self.facets[key], self.groups(other, "dimension")
                self.facets[key], said = labels.unified(own, places, known_words.spelling)
                notes += said
        return notes

    def _said(self, key: str) -> Any:
        """The statistic and the measure that each label names, unless it can only be a name."""

        def kind(label: str) -> tuple[str, str]:
            found = known_words.kind(label)
            return ("", "") if any(found) and self._wishes.names(label) else found

        said = labels.mapped(self.facets[key], kind)
        if key not in (COLUMNS, "run"):
            said[self._is_numbered[self.row]] = ""
        if key == "algorithm" and "problem" in self.facets:
            said[self.facets["problem"] != ""] = ""
        return said.T

    def _split(self, key: str) -> None:
        own = self.facets[key]
        if halves := labels.split([n for n in labels.distinct(own) if not self._wishes.wants(n)]):
            self.facets[key], kinds = labels.mapped(own, lambda n: halves.get(n, (n, ""))).T
            self._keep_one(kinds, [key])

    def _keep_one(self, kinds: Any, keys: list[str]) -> None:
        """Keeps one kind, and records with none. It asks before losing a name under `keys`."""
        wishes, names = self._wishes, {known_words.key(n): n for n in labels.distinct(kinds) if n}
        named = [n for n in names.values() if wishes.wants(n) or wishes.role(n) == "value"]
        of_runs = bool(self._is_numbered.any())
        chosen = (
            named[0] if len(named) == 1 else labels.compared(named or [*names.values()], of_runs)
        )
        is_other = ~np.isin(labels.mapped(kinds, known_words.key), ["", known_words.key(chosen)])
        for own in (self.facets[key] for key in keys if is_other.any() and not named):
            for name in sorted({*own} - {*own[~is_other], ""})[:1]:
                raise Question(f"{name!r} has no {chosen!r}, but other values", "--columns NAME")
        self.chosen.append(chosen)
        self.drop(is_other)

    def _drop_summaries(self, key: str) -> None:
        """Drops listed words whose numbers agree with them, and asks about the others."""
        (statistic, measure), own = self._said(key), self.facets[key]
        is_name = statistic == ""
        if not (is_doubted := ~is_name | ((measure != "") & (key == COLUMNS))).any():
            return
        values, cases = self.typed(self.column).values, self.groups(*{*self.facets} - {key})
        for i in np.flatnonzero(is_doubted):
            if not (is_summed := is_name & (cases == cases[i])).any():
                is_summed = is_name & (self.column == self.column[i])  # it has no other label
            if not numbers.sums_up(own[i], values[i], values[is_summed]):
                cause = f"{own[i]!r} could be a name, or " + (
                    "a measure" if is_name[i] else "a summary"
                )
                if key == COLUMNS:
                    raise Question(cause, "--columns A,B")
                raise asking(cause, own[i], "value", "ignore")
        self.drop(~is_name)
