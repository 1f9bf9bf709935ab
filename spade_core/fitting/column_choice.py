"""Which column is predicted, from which others, and with what uncertainties."""

from collections.abc import Mapping, Sequence

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.wording import listed
from spade_core.fitting import names
from spade_core.reading.formulas.tokens import FormulaError
from spade_core.reading.tables import known_words
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import Question
from spade_core.reading.tables.reading import Reading

# By heading, or by position.
Column = str | int
ASKING = "--target NAME (in Python, target=)"


class ColumnChoice:
    """A parsed model with its columns. `ranged` names are parameters.

    `ties` gives a name its column, or None for none.
    """

    def __init__(
        self,
        text: str,
        table: Columns,
        target: Column | None = None,
        sigma: Column | None = None,
        ranged: Sequence[str] = (),
        ties: Mapping[str, int | None] | None = None,
    ) -> None:
        self.table, self._text, ties = table, text, ties or {}
        wanted = None if target is None else self._column(target)
        self.formula = formula = names.parsed(text, table, ranged, wanted)
        self.notes = list(formula.notes)
        found = {**names.columns_of(formula, table, ranged), **ties}
        self.columns = {name: j for name, j in found.items() if j is not None}
        self.inputs = {n: self.columns[n] for n in formula.variables if n in self.columns}
        self.parameters = [name for name in formula.variables if name not in self.inputs]
        self.sigma = None if sigma is None else self._column(sigma)
        unranged = [name for name in self.parameters if name not in ranged and name not in ties]
        self._check_parameters(unranged)
        # None unless it is more than a name.
        self.left = None if formula.subject else formula.left
        self.target = self._on_the_left(wanted) if self.left else self._named(wanted)
        names.check_spelling(text, formula, table, unranged, self.spare())
        for name, j in self.inputs.items():
            if j == self.target:
                raise self._fault(name, f"{name} is the column to predict")
            if j == self.sigma or table.owners.get(j) == self.target:
                remedy = "If it is a parameter, give it a range or another name"
                if j == self.sigma:
                    raise self._fault(
                        name, f"{name} gives the uncertainties, but is in the model. {remedy}"
                    )
                self.notes.append(f"{name} is read as the column {table.names[j]!r}. {remedy}.")

    def reading(self, notes: Sequence[str]) -> Reading:
        roles = {j: f"{name} in the model" for name, j in self.columns.items()}
        if self.sigma is not None:
            roles[self.sigma] = "the uncertainties"
        weighted = ", weighted by its deviations" * (self.sigma == self.target)
        return self.table.reading(roles | {self.target: f"to predict{weighted}"}, notes)

    def numbers(self, columns: Sequence[int]) -> Floats:
        """A row of values for each column. One with no value is refused."""
        numbers = self.table.numbers(columns).T
        for j, column in zip(columns, numbers, strict=True):
            if not np.isfinite(column).any():
                raise ValueError(f"column {self.table.names[j]!r} has no value in any row")
        return numbers

    def uncertainties(self, j: int) -> Floats:
        """The column's values, or for the column to predict, what follows each ±."""
        if (deviations := self.table.read_or_nan(j).deviations) is not None and j == self.target:
            return deviations
        if j == self.target or j in self.columns.values():
            name = self.table.names[j]
            raise ValueError(
                f"column {name!r} is in the model, so it cannot give the uncertainties"
            )
        return self.numbers([j])[0]

    def notes_on_unused_uncertainties(self) -> list[str]:
        table, target = self.table, self.target
        found = [j for j in self.spare() if table.owners.get(j) == target]
        found += [target] * (table.read_or_nan(target).deviations is not None)
        return [
            f"Column {table.names[j]!r} seems to give uncertainties, but all rows count alike. To "
            "weight by them, name it with --sigma (in Python, sigma=; on the page, above the "
            "column)."
            for j in found[:1]
        ]

    def spare(self) -> list[int]:
        """The columns of numbers that have no role."""
        return [j for j in self._unnamed() if j != self.target]

    def _unnamed(self) -> list[int]:
        used = {*self.columns.values(), self.sigma}
        return [j for j in self.table.named if j not in used and self.table.holds_numbers(j)]

    def _column(self, column: Column) -> int:
        return column if isinstance(column, int) else self.table.column(column)

    def _fault(self, name: str, reason: str) -> FormulaError:
        return FormulaError(reason, self._text, self.formula.places[name])

    def _check_parameters(self, unranged: Sequence[str]) -> None:
        if not self.parameters:
            for name in (name for name in self.formula.left_variables if name not in self.columns):
                raise self._fault(name, "parameters must stand right of =, so swap the two sides")
            raise ValueError("the model has no parameter to fit: each of its names is a column")
        if len(self.parameters) > names.MOST_PARAMETERS:
            raise names.too_many()
        # One parameter alone is a fair question: the best constant.
        if not self.inputs and len(self.parameters) > 1:
            has = self.table.listed()
            if len(unranged) == 1:
                raise self._fault(unranged[0], f"{unranged[0]} is none of the columns {has}")
            fault = f"the model uses none of the columns {has}"
            if len(self.table.block.header) > 1:
                raise Question(f"{fault}, but another row could have the names", "--header-row N")
            raise ValueError(f"{fault}; write it in their names")

    def _named(self, wanted: int | None) -> int:
        """The column to predict, for a bare name on the left, a header such as y(t), or neither."""
        subject, self.columns = self.formula.subject, dict(self.inputs)
        named = self.table.find(subject) if subject else None
        if named is None and wanted is None and subject:
            for form in ("log {}", "log10 {}", "1/{}"):
                if (j := names.headed_by(form.format(subject), self.table)) is not None:
                    fault = f"the table has {self.table.names[j]!r}, but no column {subject}"
                    raise Question(f"{fault}, so put that left of = or choose the column", ASKING)
        if named is None or named in self.inputs.values():
            return self._left_over() if wanted is None else wanted
        if wanted is not None and wanted != named:
            self.notes.append(f"{subject} stands for the column {self.table.names[wanted]!r}.")
        return named if wanted is None else wanted

    def _on_the_left(self, wanted: int | None) -> int:
        """The column to predict, within a left side such as log(y) or S/v."""
        formula, table = self.formula, self.table
        own = [name for name in formula.left_variables if name not in self.inputs]
        for name in (name for name in own if name not in self.columns):
            if (whole := names.headed_by(self._text.partition("=")[0], table)) is not None:
                self.left, self.columns = None, dict(self.inputs)
                return whole if wanted is None else wanted
            fault = f"{name} is none of the columns {table.listed()}"
            if name in self.parameters or len(own) > 1:
                remedy = "the left side can hold no parameter; move it to the right"
                raise self._fault(name, f"{fault}, and {remedy}")
            self.columns[name] = j = self._left_over() if wanted is None else wanted
            # The logarithm of a column of logarithms is hardly what was meant.
            if wanted is None and (name != "y" or table.names[j].lower().startswith(("ln", "log"))):
                raise Question(f"{fault}, but it could stand for one", ASKING)
        choices = [self.columns[name] for name in sorted(own, key=formula.places.__getitem__)]
        if not choices:
            raise ValueError("the left side needs the column to predict, as in log(y) = a - b*t")
        if wanted is not None and wanted not in choices:
            raise ValueError(f"the left side lacks {table.names[wanted]!r}, the column to predict")
        if wanted is None and len(choices) > 1 and self.sigma is not None:
            owner = self.sigma if self.sigma in choices else table.owners.get(self.sigma)
            if owner is None or owner not in choices:
                raise Question(f"the uncertainties could be of {self._either(choices)}", ASKING)
            return owner
        return choices[0] if wanted is None else wanted

    def _left_over(self) -> int:
        """The only column of measurements that is left, or else the one that is headed y."""
        table, sigma = self.table, self.sigma
        if sigma is not None:
            owner = (
                sigma
                if table.read_or_nan(sigma).deviations is not None
                else table.owners.get(sigma)
            )
            if owner is not None and owner not in self.inputs.values():
                return owner
        spare = self._unnamed()
        if not spare:
            # A column of text was then meant, and its fault should be named.
            for j in sorted({*table.named} - {*self.columns.values(), sigma})[-1:]:
                table.numbers([j])
            raise ValueError(
                f"the model uses every column of numbers ({listed(list(self.inputs))}), so none is "
                "left to predict; if one of those names is a parameter, rename it"
            )
        # A bare "sd" after an input may be what is to be predicted.
        bare = [j for j in spare if known_words.kind(table.symbol(j))[0] and j - 1 not in spare]
        measured = sorted({*names.measurements(table, spare), *bare}) or spare
        likely = [j for j in measured if table.symbol(j) in ("y", "Y")] or measured
        if len(likely) > 1:
            raise Question(f"the column to predict could be {self._either(likely)}", ASKING)
        return likely[0]

    def _either(self, columns: Sequence[int]) -> str:
        *others, last = (repr(self.table.names[j]) for j in columns)
        return f"{listed(others)} or {last}"
