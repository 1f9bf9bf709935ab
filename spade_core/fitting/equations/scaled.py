"""A series in the units of the search: time runs from 0 to 1, and no variable passes 1."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.fitting.equations.series import Series
from spade_core.problems.ode import integrator
from spade_core.problems.ode.form import OdeModel

TOLERANCE = 1e-8


class Candidate(NamedTuple):
    model: OdeModel
    start: Floats


class ScaledSeries(NamedTuple):
    times: Floats  # rising
    values: Floats
    # A miss counts as a share of its variable's range.
    weights: Floats
    # What 0 and 1 stand for.
    first_time: float
    span: float
    scales: Floats

    @classmethod
    def of(cls, series: Series) -> "ScaledSeries":
        order = np.argsort(series.times)
        times, scales = series.times[order], np.nanmax(np.abs(series.values), axis=0)
        scales[scales == 0] = 1
        values, span = series.values[order] / scales, times[-1] - times[0]
        ranges = np.nanmax(values, axis=0) - np.nanmin(values, axis=0)
        weights = 1 / np.where(ranges > 1e-12, ranges, 1)
        return cls((times - times[0]) / span, values, weights, times[0], span, scales)

    def thinned(self, most: int) -> "ScaledSeries":
        """Evenly spaced rows, the first among them, with a fair share of each variable's values."""
        if len(self.times) <= most:
            return self
        known = {tuple(np.flatnonzero(np.isfinite(column))) for column in self.values.T}
        picks = [np.linspace(0, len(rows) - 1, (most - 1) // len(known)) for rows in known]
        chosen = [
            np.take(rows, at.round().astype(int)) for rows, at in zip(known, picks, strict=True)
        ]
        rows = np.unique(np.concatenate([[0], *chosen]))
        return self._replace(times=self.times[rows], values=self.values[rows])

    def until(self, share: float) -> "ScaledSeries":
        count = max(round(share * len(self.times)), 2)
        return self._replace(times=self.times[:count], values=self.values[:count])

    def curves(self, candidate: Candidate, times: Floats | None = None) -> Floats:
        """The candidate's curves at the series' times, or at others that start from 0."""
        at = self.times if times is None else times
        return integrator.trajectory(*candidate, at, np.ones(len(self.scales)), TOLERANCE)

    def misses(self, candidate: Candidate) -> Floats:
        """The miss of each known value. Past where a model fails, they are large."""
        misses = (self.curves(candidate) - self.values) * self.weights
        return np.nan_to_num(misses[np.isfinite(self.values)], nan=1e3).clip(-1e3, 1e3)

    def loss(self, candidate: Candidate) -> float:
        return float(np.mean(self.misses(candidate) ** 2))

    def unscaled(self, model: OdeModel) -> OdeModel:
        """The model in the table's own units."""
        own, (a, b, c) = self.scales, self.scales[model.variables].T
        factors = np.column_stack([own, a, b * c, np.ones(len(own))])
        return model._replace(coefficients=model.coefficients * own[:, None] / factors / self.span)
