"""Whether residuals are more than noise. Each test is strict, so that false alarms are rare."""

import numpy as np
from scipy import linalg, special

from spade_core.base.arrays import Floats
from spade_core.fitting.model import Model

LEVEL = 1e-3
# In a long table even a trifle is significant. These are the least that are worth a word.
LEAST_SHARE, LEAST_CORRELATION, LEAST_RATIO = 0.05, 0.2, 2.0
FEWEST_FOR_RANKS, MOST_DEGREE = 12, 10
# Real noise has heavier tails than the normal law, so a row must be far beyond chance.
OUTLIER_LEVEL = 1e-5
RANK_TOLERANCE = 1e-11


class Patterns:
    """What the tests find in the residuals at `x`. Each finding is None if there is none.

    `along` names what they follow, `uneven` what their size follows, and `outlier` is a row.
    """

    def __init__(self, model: Model, x: Floats, testing: bool = True) -> None:
        both = model.linearised(x, model.parameters)
        slopes, residuals = np.nan_to_num(both[:, :-1], posinf=0, neginf=0), both[:, -1]
        self.exact = bool(np.linalg.norm(residuals) <= 1e-12 * model.size)
        self.rounding = self.exact or _is_rounding(model, residuals)
        self.tested = testing and not self.rounding and len(residuals) >= len(x) + 3
        self.along = self.uneven = self.outlier = None
        if not self.tested:
            return
        residuals = residuals / np.abs(residuals).max()
        slopes = slopes / np.abs(slopes).max(axis=0).clip(1e-300)
        fitted = np.broadcast_to(model.predicted(x), residuals.shape)
        inputs = {model.headings[name]: values for name, values in model.inputs.items()}
        every = inputs | {"the fitted value": fitted}
        self.uneven = next((n for n, v in every.items() if _fans_out(residuals, v)), None)
        self.outlier = None if self.uneven else _outlier(residuals, slopes)
        for name, places in (every if len(inputs) > 1 else inputs).items():
            # The second test takes the scatter to be even.
            bends = not self.uneven and _bends(residuals, places, slopes)
            if bends or _drifts(residuals, places):
                self.along = name
                break


def _is_rounding(model: Model, residuals: Floats) -> bool:
    """Whether rounding explains them. It leaves 0.29 of the last digit, as a root mean square."""
    miss, values = np.linalg.norm(residuals), model.observed
    spread = np.linalg.norm((values - values.mean()) * model.weights)
    grain = np.linalg.norm(np.nan_to_num(model.grain * model.weights, posinf=0))
    return bool(miss <= max(min(0.4 * grain, 0.25 * spread), 1e-6 * spread))


def _outlier(residuals: Floats, slopes: Floats) -> int | None:
    """The row without which the sum falls most, if a t test with Bonferroni's correction agrees."""
    basis = linalg.orth(slopes, RANK_TOLERANCE)
    residuals = residuals - basis @ (basis.T @ residuals)
    gains = np.square(residuals) / (1 - np.square(basis).sum(axis=1)).clip(1e-6)
    share = gains.max() / np.square(residuals).sum().clip(1e-300)
    chance = special.betainc((len(residuals) - basis.shape[1] - 1) / 2, 0.5, max(1 - share, 0))
    far = share > LEAST_SHARE and chance * len(residuals) < OUTLIER_LEVEL
    return int(gains.argmax()) if far else None


def _ranks(values: Floats) -> Floats:
    """Ranks from 0 to 1. Equal values share one."""
    _, at, counts = np.unique(values, return_inverse=True, return_counts=True)
    return ((counts.cumsum() - counts / 2) / len(values))[at]


def _drifts(residuals: Floats, places: Floats) -> bool:
    """Whether neighbours are alike, by Bartels's test. Repeats at one place count as their mean."""
    _, at = np.unique(places, return_inverse=True)
    ranks = _ranks(np.bincount(at, residuals) / np.bincount(at)) - 0.5
    if len(ranks) < FEWEST_FOR_RANKS or not ranks.any():
        return False
    alike = 1 - np.square(np.diff(ranks)).sum() / np.square(ranks).sum() / 2
    return bool(alike > LEAST_CORRELATION and special.ndtr(-alike * len(ranks) ** 0.5) < LEVEL)


def _bends(residuals: Floats, places: Floats, slopes: Floats) -> bool:
    """Whether adding a smooth curve to the model would help, by an F test."""
    if not np.ptp(places):
        return False
    before, rank = _unexplained(residuals, slopes)
    degree = min(rank + 2, (len(residuals) + 1) // 2, MOST_DEGREE)
    even = (places - places.min()) / np.ptp(places)
    for across in (even, _ranks(places)):
        curves = np.polynomial.legendre.legvander(2 * across - 1, degree)
        after, more = _unexplained(residuals, np.hstack([slopes, curves]))
        freedom = len(residuals) - more
        helps = more > rank and freedom and after < (1 - LEAST_SHARE) * before
        if helps and special.betainc(freedom / 2, (more - rank) / 2, after / before) < LEVEL:
            return True
    return False


def _unexplained(residuals: Floats, columns: Floats) -> tuple[float, int]:
    solution, _, rank, _ = np.linalg.lstsq(columns, residuals, rcond=RANK_TOLERANCE)
    return float(np.square(residuals - columns @ solution).sum()), int(rank)


def _fans_out(residuals: Floats, places: Floats) -> bool:
    """Whether the residuals' size follows the places, by Spearman's correlation."""
    ranks, sizes = _ranks(places), np.abs(residuals)
    low, high = sizes[ranks < 1 / 3], sizes[ranks > 2 / 3]
    if len(sizes) < FEWEST_FOR_RANKS or not (low.size and high.size and np.ptp(sizes)):
        return False
    smaller, larger = sorted([low.mean(), high.mean()])
    correlation = np.corrcoef(ranks, _ranks(sizes))[0, 1]
    chance = special.betainc(len(sizes) / 2 - 1, 0.5, max(1 - correlation**2, 0))
    return bool(larger > LEAST_RATIO * smaller and chance < LEVEL)
