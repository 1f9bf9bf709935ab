"""A model's formula, with each of its names tied to a column or left as a parameter."""

from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np

from spade_core.arrays import Floats
from spade_core.formulas import parsing
from spade_core.formulas.tokens import FormulaError
from spade_core.tables.columns import UNIT, Columns, listed


class Model:
    def __init__(
        self, text: str, table: Columns, target: str | None, parameters: Sequence[str] = ()
    ) -> None:
        """Without `parameters`, every name that is no column is one."""
        headings = [UNIT.sub("", table.names[j]) for j in table.named]
        self.formula = parsing.formula(
            text, [*parameters, *filter(str.isidentifier, headings)], model=True
        )
        columns = listed([repr(table.names[j]) for j in table.named])
        subject = table.find(self.formula.subject) if self.formula.subject else None
        usual = table.named[-1] if subject is None else subject
        wanted = table.find(target) if target else usual
        if wanted is None:
            raise ValueError(f"the table has no column {target!r}; it has {columns}")
        found = {n: table.find(n) for n in self.formula.variables if n not in parameters}
        inputs = {name: j for name, j in found.items() if j is not None}
        for name, j in found.items():
            if j == wanted or (j is None and parameters):
                fault = f"has no range, and is none of the columns {columns}"
                reason = f"{name} {'is the column to predict' if j == wanted else fault}"
                raise FormulaError(reason, text, self.formula.places[name])
        self.parameters = [name for name in self.formula.variables if name not in inputs]
        if not self.parameters:
            raise ValueError("the model has no parameter to fit: each of its names is a column")
        # One parameter alone is a fair question: the best constant.
        if not inputs and len(self.parameters) > 1:
            raise ValueError(
                f"the model uses none of the columns {columns}; write it in their names"
            )
        self.target, self.headings = (
            table.names[wanted],
            {n: table.names[j] for n, j in inputs.items()},
        )
        numbers = table.numbers([wanted, *inputs.values()])
        for name, column in zip((self.target, *self.headings.values()), numbers.T, strict=True):
            if not np.isfinite(column).any():
                raise ValueError(f"column {name!r} has no value in any row")
        whole = np.isfinite(numbers).all(axis=1)
        self.notes = [*table.notes, *self.formula.notes]
        self.notes += table.left_out("for a missing value", np.flatnonzero(~whole).tolist())
        if whole.sum() < len(self.parameters):
            raise ValueError(
                f"the table has too few rows with values: {whole.sum()}, for "
                f"{len(self.parameters)} parameters"
            )
        # Sorted, so that the rows' order has no say in the result.
        numbers = numbers[whole][np.lexsort(numbers[whole].T)]
        self.observed, self.inputs = numbers[:, 0], dict(zip(inputs, numbers.T[1:], strict=True))

    def thinned(self, most: int) -> Self:
        if len(self.observed) <= most:
            return self
        rows, few = np.linspace(0, len(self.observed) - 1, most).round().astype(int), copy(self)
        few.observed = self.observed[rows]
        few.inputs = {name: column[rows] for name, column in self.inputs.items()}
        return few

    def predicted(self, points: Floats, inputs: dict[str, Floats] | None = None) -> Floats:
        """For parameters (..., D), the values (..., rows)."""
        given = {name: points[..., j, None] for j, name in enumerate(self.parameters)}
        return self.formula.tree.value(given | (inputs or self.inputs))

    def residuals(self, points: Floats) -> Floats:
        return self.observed - self.predicted(points)

    def squares(self, points: Floats) -> Floats:
        """The residual sum of squares."""
        with np.errstate(all="ignore"):
            return np.square(self.residuals(points)).sum(axis=-1)
