"""First guesses. Integrated between two times, an equation is linear in its coefficients."""

from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_simpson
from scipy.interpolate import CubicSpline

from spade_core.base.arrays import Floats
from spade_core.fitting.equations.scaled import Candidate, ScaledSeries
from spade_core.problems.ode import form

PIECES = 4  # into which the integrals cut each interval
REWEIGHTINGS = 12
# The best few shapes of each equation are combined.
SHAPES_KEPT = 3


class Equation(NamedTuple):
    miss: float
    coefficients: Floats
    variables: tuple[int, int, int]


def equations(times: Floats, states: Floats, i: int, size: int = form.TERMS) -> list[Equation]:
    """Equation i in each shape of so many terms, the best first. `states` has no gaps."""
    fine = np.interp(np.arange(PIECES * len(times) - 3) / PIECES, np.arange(len(times)), times)
    x, m, found = CubicSpline(times, states)(fine).T, states.shape[1], []
    for shape in range(form.shapes(m)):
        a, b, c = variables = form.variables_of(shape, i, m)
        terms = np.column_stack([x[i], x[a], x[b] * x[c], np.ones(len(fine))])
        areas = np.diff(cumulative_simpson(terms, x=fine, axis=0, initial=0)[::PIECES], axis=0)
        for used in map(list, combinations(range(form.TERMS), size)):
            k = np.zeros(form.TERMS)
            miss, k[used] = _least_deviations(areas[:, used], np.diff(states[:, i]))
            found.append(Equation(miss, k, variables))
    return sorted(found, key=lambda equation: equation.miss)


def _least_deviations(areas: Floats, changes: Floats) -> tuple[float, Floats]:
    """A fit by least deviations. One change too fast to sample would spoil least squares."""
    weights = np.ones(len(changes))
    for _ in range(REWEIGHTINGS):
        k = np.linalg.lstsq(areas * weights[:, None], changes * weights, rcond=1e-9)[0]
        misses = np.abs(areas @ k - changes)
        weights = np.maximum(misses, 0.3 * np.median(misses) + 1e-15) ** -0.5
    return float(misses.sum()), k.astype(float)


def filled(series: ScaledSeries) -> Floats:
    """The values, with a spline across each gap. A gap at either end is level."""
    columns = []
    for column in series.values.T:
        times = series.times[known := np.isfinite(column)]
        columns.append(CubicSpline(times, column[known])(series.times.clip(times[0], times[-1])))
    return np.column_stack(columns)


def guesses(series: ScaledSeries, size: int = form.TERMS) -> list[Candidate]:
    """Whole models from each equation's best shapes, those with the closest curves first."""
    states = filled(series)
    shapes = [
        equations(series.times, states, i, size)[:SHAPES_KEPT] for i in range(states.shape[1])
    ]
    models = (
        form.OdeModel(
            np.array([e.coefficients for e in each]), np.array([e.variables for e in each])
        )
        for each in product(*shapes)
    )
    return sorted((Candidate(model, states[0]) for model in models), key=series.loss)
