"""`least_squares` on a model's coefficients and start, with changes of shape and fewer terms."""

from collections.abc import Iterator
from copy import deepcopy

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from spade_core.base.arrays import Floats
from spade_core.fitting.equations import linear
from spade_core.fitting.equations.scaled import Candidate, ScaledSeries
from spade_core.problems.ode.form import OdeModel

# Misses below this share of a range are the integrator's, or rounding.
RESOLUTION = 1e-6
# A fit this close ends the search.
EXACT = 1e-7
BRIEF, THOROUGH, ROUNDS = 20, 200, 4


def tuned(series: ScaledSeries, candidate: Candidate, steps: int = THOROUGH) -> Candidate:
    """The candidate after least squares. A term that is 0 stays so."""
    (coefficients, variables), m = candidate.model, len(candidate.start)
    used = coefficients != 0

    def unpacked(x: Floats) -> Candidate:
        k = np.zeros_like(coefficients)
        k[used] = x[m:]
        return Candidate(OdeModel(k, variables), x[:m])

    def misses(x: Floats) -> Floats:
        return series.misses(unpacked(x))

    def slopes(x: Floats) -> Floats:
        # scipy's own step is lost in the integrator's error.
        steps, here = 1e-6 * np.maximum(np.abs(x), 1), misses(x)
        return np.column_stack([misses(x + step) - here for step in np.diag(steps)]) / steps

    start = np.r_[candidate.start, coefficients[used]]
    with np.errstate(all="ignore"):
        found = least_squares(misses, start, slopes, x_scale="jac", max_nfev=steps, ftol=1e-7)
    return unpacked(found.x)


def grown(series: ScaledSeries, candidate: Candidate) -> Candidate:
    """Fit the beginning first. A cycle that is out of step by the end would mislead the whole."""
    early = candidate
    for share in (0.3, 0.6):
        early = tuned(series.until(share), early, BRIEF)
    return min((tuned(series, each) for each in (candidate, early)), key=series.loss)


def cost(series: ScaledSeries, candidate: Candidate) -> float:
    """Schwarz's criterion, with twice the usual price for a term, as we try so many."""
    count, terms = np.isfinite(series.values).sum(), np.count_nonzero(candidate.model.coefficients)
    return count * np.log(series.loss(candidate) + RESOLUTION**2) + 2 * terms * np.log(count)


def _with(candidate: Candidate, i: int, k: Floats, variables: ArrayLike) -> Candidate:
    model = deepcopy(candidate.model)
    model.coefficients[i], model.variables[i] = k, variables
    return candidate._replace(model=model)


def _own_curves(series: ScaledSeries, candidate: Candidate) -> tuple[Floats, Floats]:
    """Times and states for a linear fit. Unlike the data, they have no noise and no gaps."""
    times = np.linspace(0, 1, 200) ** 1.5
    states = series.curves(candidate, times)
    return (times, states) if np.isfinite(states).all() else (series.times, linear.filled(series))


def _other_shapes(series: ScaledSeries, candidate: Candidate, i: int) -> Iterator[Candidate]:
    for _, k, variables in linear.equations(*_own_curves(series, candidate), i):
        yield tuned(series, _with(candidate, i, k, variables), BRIEF)


def _simpler(series: ScaledSeries, candidate: Candidate) -> Iterator[Candidate]:
    curves = _own_curves(series, candidate)
    for i, (k, variables) in enumerate(zip(*candidate.model, strict=True)):
        used = np.flatnonzero(k)
        options = [(np.where(np.arange(len(k)) == term, 0, k), variables) for term in used]
        # Where a sum of variables is conserved, a shorter equation may have other terms altogether.
        if len(used) > 1:
            options.append(linear.equations(*curves, i, len(used) - 1)[0][1:])
        for option in options:
            yield tuned(series, _with(candidate, i, *option), BRIEF)


def reshaped(series: ScaledSeries, best: Candidate) -> Iterator[Candidate]:
    """Each improvement in turn, from trying every shape of one equation at a time."""
    for _ in range(ROUNDS):
        before = best
        for i in range(len(best.start)):
            if series.loss(best) < EXACT**2:
                return
            other = tuned(series, min(_other_shapes(series, best, i), key=series.loss))
            if series.loss(other) < 0.95 * series.loss(best):
                yield (best := other)
        if best is before:
            return


def pruned(series: ScaledSeries, best: Candidate) -> Iterator[Candidate]:
    """Each simpler model in turn, while a term can go at no real loss."""
    while best.model.coefficients.any():
        other = tuned(series, min(_simpler(series, best), key=series.loss))
        if cost(series, other) > cost(series, best):
            return
        yield (best := other)
