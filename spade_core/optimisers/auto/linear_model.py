"""A linear model of some values, in which a huge term hides no small one."""

from typing import NamedTuple, Self

import numpy as np

from spade_core.base.arrays import Floats

# A model fits if it misses no value by more than this share of the terms at that point, nor
# by more than the second share of the values' spread.
OF_TERMS, OF_SPREAD = 1e-12, 1e-9
# The first fit tells how large the terms are, and the later ones weigh the points by that.
FITS = 3


class LinearModel(NamedTuple):
    """A row of slopes, and an offset, for each column of values."""

    slopes: Floats
    offsets: Floats
    rank: int  # in how many directions the fitted points varied

    @classmethod
    def through(cls, points: Floats, values: Floats) -> Self:
        slopes, offsets, ranks = zip(*(_fitted(points, each) for each in values.T), strict=True)
        return cls(np.array(slopes), np.array(offsets), max(ranks))

    def is_borne_out(self, points: Floats, values: Floats) -> bool:
        """Whether it fits, and at enough points, since a plane goes through any few."""
        if not self.fits(points, values):
            return False
        widths = np.ptp(points, axis=0)
        distinct = np.unique((points / np.where(widths > 0, widths, 1)).round(6), axis=0)
        return len(distinct) > self.rank + 4

    def terms(self, points: Floats) -> Floats:
        return np.abs(points) @ np.abs(self.slopes.T) + np.abs(self.offsets)

    def fits(self, points: Floats, values: Floats) -> bool:
        misses = np.abs(points @ self.slopes.T + self.offsets - values)
        terms = self.terms(points)
        allowed = np.minimum(OF_TERMS * _floored(terms), OF_SPREAD * np.ptp(values, axis=0))
        return bool((misses <= allowed).all())


def _floored(terms: Floats) -> Floats:
    """The terms, with the next smallest in place of 0, as the fit has that point's rounding."""
    least = np.where(terms > 0, terms, np.inf).min(axis=0)
    return np.maximum(terms, np.where(least < np.inf, least, 1))


def _fitted(points: Floats, values: Floats) -> tuple[Floats, float, int]:
    """The slopes, the offset, and in how many directions the points vary."""
    slopes, terms = np.zeros(points.shape[1]), np.ones(len(points))
    origin = np.abs(values).argmin()
    for _ in range(FITS):
        steps, rises = (points - points[origin]) / terms[:, None], (values - values[origin]) / terms
        lengths = np.linalg.norm(steps, axis=0)
        lengths[lengths == 0] = 1
        change, _, rank, _ = np.linalg.lstsq(steps / lengths, rises - steps @ slopes, rcond=1e-7)
        slopes = slopes + change / lengths
        offset = values[origin] - slopes @ points[origin]
        terms = _floored(np.abs(points) @ np.abs(slopes) + abs(offset))
        origin = terms.argmin()
    # A slope that shows at no point is the fit's own rounding.
    shows = np.abs((points - points[origin]) * slopes) > OF_TERMS / len(slopes) * terms[:, None]
    slopes = np.where(shows.any(axis=0), slopes, 0)
    return slopes, values[origin] - slopes @ points[origin], rank
