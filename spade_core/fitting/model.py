"""A model's formula with the numbers of its columns: what is to be matched, and how closely."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any, Self

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.fitting import calculus
from spade_core.fitting.column_choice import ColumnChoice
from spade_core.reading.formulas import tree, typeset
from spade_core.reading.formulas.tree import Node
from spade_core.reading.tables.reading import left_out

EXTREME_ROWS, LARGEST = 5, 1e150
# What is mere rounding: as a share of the data's size, and of the steepest slope.
ROUNDING, FLAT = 1e-14, 2e-13


class Model:
    """A formula with its rows. `observed` is the left side, and `weights` 1 over its uncertainty.

    `sigmas` has an uncertainty for each of the table's rows, if no column gives them.
    """

    def __init__(self, roles: ColumnChoice, sigmas: Floats | None = None) -> None:
        table, self.formula, self.parameters = roles.table, roles.formula, roles.parameters
        self.linear = calculus.linear(self.formula.tree, self.parameters)
        self.curved = ~np.isin(self.parameters, self.linear)
        self.target, self.target_column = table.names[roles.target], roles.target
        self.headings = {name: table.names[j] for name, j in roles.inputs.items()}
        self.sigma = None if roles.sigma is None else table.names[roles.sigma]
        self.left = roles.left
        measured, *others = roles.numbers([roles.target, *roles.columns.values()])
        columns = dict(zip(roles.columns, others, strict=True))
        if roles.sigma is not None:
            sigmas = roles.uncertainties(roles.sigma)
        self.weighted = sigmas is not None
        whole = np.isfinite([measured, *others]).all(axis=0)
        reasons = {"for a missing value": ~whole}
        observed, stretch = self._left_side(roles, measured, columns)
        reasons[f"as {self.subject} is undefined"] = whole & ~np.isfinite(observed)
        whole &= np.isfinite(observed)
        spread = np.ones(len(whole))
        if sigmas is not None:
            reasons["for a missing uncertainty"] = whole & np.isnan(sigmas)
            whole &= ~np.isnan(sigmas)
            spread = sigmas * stretch
            self._check_spread(roles, whole, sigmas, spread)
        gaps = [
            note
            for reason, rows in reasons.items()
            for note in left_out(reason, table.lines[rows].tolist())
        ]
        if whole.sum() < len(self.parameters):
            raise ValueError(
                f"the table has too few rows with values: {whole.sum()}, for "
                f"{len(self.parameters)} parameters. {' '.join(gaps)}".rstrip(". ")
            )
        self.reading, self.used_rows = roles.reading(gaps), table.rows[whole]
        self.notes = [*self.reading.notes(), *roles.notes]
        self.notes += [] if self.weighted else roles.notes_on_unused_uncertainties()
        self.spare = [table.names[j] for j in roles.spare()]
        self.inputs = {name: columns[name] for name in roles.inputs}
        with np.errstate(all="ignore"):
            self.observed, self.weights = observed, 1 / spread
            # How far the last digit that the file gives could move each value.
            self.grain = _last_digit(measured) * stretch
        # Sorted, so that the rows' order has no say in the result.
        order = np.lexsort([self.weights, observed, *self.inputs.values()])
        self._keep(order[whole[order]])
        if not np.abs(self.observed * self.weights).max() < LARGEST:
            raise ValueError(f"{self.subject} is too large to square; give it in a larger unit")

    @property
    def subject(self) -> str:
        return typeset.plain(self.left) if self.left else self.target

    @property
    def text(self) -> str:
        return f"{self.subject} = " * bool(self.left) + typeset.plain(self.formula.tree)

    def parts(self) -> list[tuple[int, ...]]:
        """The parameters that are not linear in each part of the formula, as they are written."""
        curved = {name: j for j, name in enumerate(self.parameters) if self.curved[j]}
        found = (
            tuple(dict.fromkeys(curved[name] for name in calculus.names_in(node) if name in curved))
            for node in self.formula.tree.walk()
        )
        return list(filter(None, dict.fromkeys(found)))

    def _left_side(
        self, roles: ColumnChoice, measured: Floats, columns: Mapping[str, Floats]
    ) -> tuple[Floats, Floats]:
        """The left side, and the factor by which it stretches an error in the column to predict."""
        names = [name for name, j in roles.columns.items() if j == roles.target]
        left, given = self.left or Node(tree.VARIABLE, ""), {"": measured, **columns}
        values, slopes = calculus.slopes(left, given, ["", *names])
        return values, np.abs(sum(slopes.values())) * np.ones(len(measured))

    def _check_spread(self, roles: ColumnChoice, used: Any, sigmas: Floats, spread: Floats) -> None:
        for index in np.flatnonzero(used & ~((spread > 0) & (spread < np.inf)))[:1]:
            where = roles.table.place(index, roles.target if roles.sigma is None else roles.sigma)
            if 0 < sigmas[index] < np.inf:
                raise ValueError(
                    f"at {where}, an uncertainty cannot be carried through {self.subject}, whose "
                    "slope is 0 or infinite there; leave the row out"
                )
            raise ValueError(
                f"an uncertainty must be above 0, but at {where} it is {sigmas[index]:g}; correct "
                "it, or leave it blank to leave the row out"
            )

    def _keep(self, rows: Any) -> None:
        self.observed, self.weights = self.observed[rows], self.weights[rows]
        self.grain, self.inputs = self.grain[rows], {n: x[rows] for n, x in self.inputs.items()}
        self.size = float(np.linalg.norm((self.observed * self.weights).clip(-LARGEST, LARGEST)))

    def thinned(self, most: int) -> Self:
        """A sample of the rows: uneven, so that no wave hides between them, and with any peak."""
        count = len(self.observed)
        if count <= most:
            return self
        edges = np.linspace(0, count, most - 2 * EXTREME_ROWS - 1).astype(int)
        spread = np.random.default_rng(0).integers(edges[:-1], edges[1:])
        ranked, few = np.argsort(self.observed), copy(self)
        extremes = [0, count - 1, *ranked[:EXTREME_ROWS], *ranked[-EXTREME_ROWS:]]
        few._keep(np.union1d(spread, extremes))
        return few

    def predicted(self, points: Floats, inputs: Mapping[str, Floats] | None = None) -> Floats:
        """The model's values (..., rows) for parameters (..., D)."""
        return self.formula.tree.value(self._given(points, inputs))

    def slopes(
        self, points: Floats, names: Sequence[str], inputs: Mapping[str, Floats] | None = None
    ) -> tuple[Floats, list[Floats]]:
        """What is predicted, and its slope along each name. They broadcast to (..., rows)."""
        values, found = calculus.slopes(self.formula.tree, self._given(points, inputs), names)
        return values, [found.get(name, 0.0) for name in names]

    def linearised(self, points: Floats, names: Sequence[str]) -> Floats:
        """The weighted slopes and then the weighted residuals, as (..., rows, names + 1)."""
        values, slopes = self.slopes(points, names)
        both = np.empty((*points.shape[:-1], len(names) + 1, len(self.observed)))
        with np.errstate(all="ignore"):
            for index, column in enumerate([*slopes, self.observed - values]):
                np.multiply(column, self.weights, out=both[..., index, :])
        return both.swapaxes(-1, -2)

    def residuals(self, points: Floats) -> Floats:
        """The weighted residuals."""
        with np.errstate(all="ignore"):
            return (self.observed - self.predicted(points)) * self.weights

    def squares(self, points: Floats) -> Floats:
        """The residual sum of squares, which with uncertainties is chi-squared."""
        with np.errstate(all="ignore"):
            return np.square(self.residuals(points)).sum(axis=-1)

    def as_low(self, sums: Any, others: Any, tolerance: float = 1e-6) -> Any:
        """Whether sums of squares are no higher than others, but for this share and rounding."""
        return np.sqrt(sums) <= np.sqrt(others) * (1 + tolerance / 2) + ROUNDING * self.size

    def _given(self, points: Floats, inputs: Mapping[str, Floats] | None) -> dict[str, Floats]:
        given = {name: points[..., j, None] for j, name in enumerate(self.parameters)}
        return {**given, **(inputs or self.inputs)}


def _last_digit(values: Floats) -> Floats:
    """The unit of each value's last digit, whether all have so many decimals or so many digits."""
    known = np.isfinite(values) & (values != 0)
    powers = np.floor(np.log10(np.abs(values), where=known, out=np.zeros(len(values))))
    last = powers - 15
    for digits in range(11, -1, -1):
        scaled = values / 10 ** (powers - digits)
        last = np.where(
            np.abs(scaled - scaled.round()) < 1e-15 * abs(scaled), powers - digits, last
        )
    decimals, digits = last[known].min(initial=0), (last - powers)[known].min(initial=0)
    return 10 ** np.where(known, np.maximum(decimals, powers + digits), decimals)
