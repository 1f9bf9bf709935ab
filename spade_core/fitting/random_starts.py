"""Random parameters of the sizes at which they matter, whatever the data's units.

The formula is walked from the top, with an aim for each part's value. A function's argument is
aimed at about 1, and a term of a sum at the size of the others. So b in exp(-b*t) comes out near
1/t, and c in (x - c) among the values of x.
"""

from functools import cache, cached_property
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.fitting.calculus import is_power, is_sum, names_in
from spade_core.fitting.model import Model
from spade_core.reading.formulas import tree
from spade_core.reading.formulas.tree import Node

ROWS, WAVES = 16, ("sin", "cos", "tan")
# A range that reaches 0 is searched over so many powers of ten below its other end.
DECADES = 9
MOST_CELLS, PADDING = 2**18, 8


class RandomStarts:
    def __init__(self, model: Model, bounds: Floats, rng: np.random.Generator) -> None:
        self.model, self.rng = model, rng
        self._bounds = dict(zip(model.parameters, bounds, strict=True))
        self._names = cache(lambda node: set(names_in(node)))
        # The ends give a column's span, and a peak is likely to be where the data are extreme.
        columns = [model.observed, *model.inputs.values()]
        self._extremes = [end(column) for column in columns for end in (np.argmin, np.argmax)]

    def drawn(self, given: Floats, so_far: Floats | None = None) -> Floats:
        """A value for each NaN in `given`, (m, D). They favour the rows that `so_far` misses."""
        model, self._count = self.model, len(given)
        rows = [*self._extremes, *self.rng.integers(len(model.observed), size=ROWS)]
        if so_far is not None and 0 < (total := model.squares(so_far)) < np.inf:
            chances = np.square(model.residuals(so_far)) / total
            rows += self.rng.choice(len(chances), ROWS, p=chances).tolist()
        self._values: dict[str, Any] = {name: x[rows] for name, x in model.inputs.items()}
        self._given = dict(zip(model.parameters, given.T[..., None], strict=True))
        # People mostly write a model so that its parameters are positive.
        self._positive = self._chance(0.5)
        with np.errstate(all="ignore"):
            self._aim(model.formula.tree, self._at_a_row(model.observed[rows]), False)
        return np.hstack([self._values[name] for name in model.parameters])

    def _aim(self, node: Node, aim: Floats, wave: bool) -> None:
        """Gives a value to each parameter that has none. In a `wave`, `aim` is for the span."""
        if not self._is_open(node):
            return
        if node.kind == tree.VARIABLE:
            self._assign(node.text, aim)
        elif node.kind == tree.NEGATIVE:
            self._aim(node.parts[0], -aim, wave)
        elif is_sum(node):
            self._sum(node, aim, wave)
        elif node.kind == tree.CHAIN:
            self._product(node, aim, wave)
        elif is_power(node):
            base, exponent = node.parts
            self._aim(exponent, self._about(-1, 1), False)
            root = np.abs(aim) ** (1 / self._at_a_row(exponent.value(self._values)))
            self._aim(base, root, False)
        elif node.kind in (tree.CASES, tree.SWITCH):
            for part in node.parts:
                self._aim(part, aim, wave)
        elif node.text in WAVES:
            self._aim(node.parts[0], 2 * np.pi * self._cycles(), True)
        elif node.text == "exp":
            exact = np.log(np.abs(aim))
            self._aim(node.parts[0], self._either(0.15, exact, self._about(-1.3, 1.5)), False)
        else:
            self._arguments(node, aim)

    def _sum(self, node: Node, aim: Floats, wave: bool) -> None:
        total = None
        for sign, term in self._in_order(node, "+"):
            direction = -1 if sign == "-" else 1
            if self._is_open(term):
                wanted = aim
                if total is not None and not (wave and self._varies(term)):
                    so_far = self._at_a_row(total)
                    other = self._either(0.7, so_far * self._about(-2.5, 1.5), aim - so_far)
                    wanted = self._either(0.4, -so_far, other)
                self._aim(term, direction * wanted, wave)
            total = direction * term.value(self._values) + (0 if total is None else total)

    def _product(self, node: Node, aim: Floats, wave: bool) -> None:
        """Aims a product, whose last open factor makes up for the others."""
        total, factors = np.ones(1), self._in_order(node, "*")
        for index, (sign, factor) in enumerate(factors, 1):
            if index < len(factors):
                self._aim(factor, self._either(0.3, aim, self._about(-2, 2)), False)
                total = tree.OPERATORS[sign](total, factor.value(self._values))
                continue
            span = np.ptp(np.atleast_2d(total), axis=1, keepdims=True)
            by_span = (span > 0) & (span < np.inf) & self._chance(1 if wave else 0.3)
            rest = aim / np.where(by_span, span, self._at_a_row(total))
            self._aim(factor, 1 / rest if sign == "/" else rest, wave)

    def _arguments(self, node: Node, aim: Floats) -> None:
        """Aims the arguments of a function such as max, or of a comparison, at each other."""
        settled = [part for part in node.parts if not self._is_open(part)]
        for part in node.parts:
            like = self._at_a_row(settled[0].value(self._values)) if settled else aim
            self._aim(part, self._either(0.5, like, self._about(-1.5, 1.5)), False)

    def _in_order(self, node: Node, first: str) -> list[tuple[str, Node]]:
        """The parts with their signs: the settled, then those with a column, then the rest."""
        return sorted(
            zip(first + node.text, node.parts, strict=True),
            key=lambda p: (self._is_open(p[1]), not self._varies(p[1]), not p[1].parts),
        )

    def _assign(self, name: str, value: Floats) -> None:
        low, high = self._bounds[name]
        value = np.where(np.isfinite(value) & (value != 0), value, self._about(-3, 3))
        value = np.where(self._positive, np.abs(value), value)
        value = np.where((low <= value) & (value <= high), value, -value)
        fits = (low <= value) & (value <= high)
        if np.isfinite(high - low):
            value = np.where(fits & self._chance(0.7), value, self._within(low, high))
        else:
            value = np.where(fits, value, low + abs(value) if low > -np.inf else high - abs(value))
        self._values[name] = np.where(np.isnan(self._given[name]), value, self._given[name])

    def _within(self, low: float, high: float) -> Floats:
        """Random values in a range, drawn evenly or on a log scale."""
        largest, share = max(-low, high), self.rng.random((self._count, 1))
        least = max(low, -high) if low > 0 or high < 0 else largest / 10**DECADES
        size = least ** (1 - share) * largest**share
        logarithmic = np.where((size <= high) & ((-size < low) | self._chance(0.5)), size, -size)
        return self._either(0.6, logarithmic, low + share * (high - low)).clip(low, high)

    @cached_property
    def _spectra(self) -> list[tuple[Floats, Floats]]:
        return [_spectrum(x, self.model.observed) for x in self.model.inputs.values() if np.ptp(x)]

    def _cycles(self) -> Floats:
        """Random counts of cycles across the data: any that the rows can show, or a strong one."""
        cycles = np.abs(self._about(-1, np.log10(len(self.model.observed) / 2)))
        for counts, shares in self._spectra:
            strong = self.rng.choice(counts, (self._count, 1), p=shares)
            cycles = self._either(0.6 / len(self._spectra), strong, cycles)
        return cycles

    def _is_open(self, node: Node) -> bool:
        return not self._names(node) <= self._values.keys()

    def _varies(self, node: Node) -> bool:
        return not self._names(node).isdisjoint(self.model.inputs)

    def _at_a_row(self, values: Any) -> Floats:
        values = np.broadcast_to(values, (self._count, np.atleast_2d(values).shape[1]))
        rows = self.rng.integers(values.shape[1], size=(self._count, 1))
        return np.take_along_axis(values, rows, axis=1)

    def _about(self, low: float, high: float) -> Floats:
        """Random values of either sign, with sizes from 10^low to 10^high."""
        sizes = 10 ** self.rng.uniform(low, high, (self._count, 1))
        return self._either(0.5, sizes, -sizes)

    def _chance(self, share: float) -> Any:
        return self.rng.random((self._count, 1)) < share

    def _either(self, share: float, one: Floats, other: Floats) -> Floats:
        return np.where(self._chance(share), one, other)


def _spectrum(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Numbers of cycles across the data, and a chance for each, from a periodogram."""
    places, at = np.unique((x - x.min()) / np.ptp(x), return_inverse=True)
    means = np.bincount(at, y / (np.abs(y).max() or 1)) / np.bincount(at)
    swing = means - np.polyval(np.polyfit(places, means, 1), places)
    # Rows at uneven places can show faster waves than even ones, if there are enough of them.
    most = len(places) * np.clip(len(places) / 6, 1, 16)
    cells = round(min(1 / np.diff(places).min(), most, MOST_CELLS))
    gridded = np.bincount((places * cells).round().astype(int), swing)
    # Padded, so that some count falls well within each narrow valley.
    power = np.abs(np.fft.rfft(gridded, PADDING * cells))[1:] ** 2 + 1e-90
    # Half the draws favour the strongest wave, and half leave room for weaker ones.
    chances = power / power.sum() + power**3 / (power**3).sum()
    return np.arange(1, len(power) + 1) / PADDING, chances / 2
