"""The stage of `auto` for a sum of terms with one variable each: it searches each on its own."""

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.auto.workspace import Evaluated, Workspace

TRIALS, TOLERANCE = 3, 1e-9
# Each sweep looks at this share of a range, around the best point.
WINDOWS = (1, 1 / 8, 1 / 64)
GRID, EVALUATIONS, AT_ONCE = 16, 70, 3
# An interval is worth a look if it could beat the best value by this share of a usual one.
AMBITION = 1e-4


def is_separable(space: Workspace) -> bool:
    """Whether two points that swap some coordinates keep the sum of their values."""
    if space.constraints:
        return False
    for _ in range(TRIALS):
        pair, swapped = space.uniform(2), space.rng.permutation(len(space.low)) % 2 == 0
        values = space.evaluate(np.r_[pair, np.where(swapped, pair, pair[::-1])])
        if not abs(values @ [1, 1, -1, -1]) <= TOLERANCE * np.abs(values).max() < np.inf:
            return False
    return True


def sweep(space: Workspace, until: float) -> None:
    space.stage = "line search"
    for window in WINDOWS:
        for j in space.free.tolist():
            if space.progress < until and space.best.usable:
                _search(space, space.best, j, window * space.widths[j])


def _search(space: Workspace, origin: Evaluated, j: int, reach: float) -> None:
    def values_at(places: Floats) -> Floats:
        positions = np.tile(origin.x, (len(places), 1))
        positions[:, j] = places
        return space.evaluate(positions)

    low, high = max(space.low[j], origin.x[j] - reach), min(space.high[j], origin.x[j] + reach)
    # Jittered, or the middle of a box would be found for nothing.
    shares = np.r_[0, (np.arange(GRID) + space.rng.random(GRID)) / GRID, 1]
    places, end = low + shares * (high - low), space.nfev + EVALUATIONS
    places, values = np.r_[places, origin.x[j]], np.r_[values_at(places), origin.value]
    ambition = AMBITION * np.quantile(values - values.min(), 0.25)
    while space.nfev < end and np.isfinite(values).all():
        places, order = np.unique(places, return_index=True)
        if len(places) < 3:
            return
        values = values[order]
        more = np.r_[_openings(places, values, ambition), _vertices(places, values)]
        places, values = np.r_[places, more], np.r_[values, values_at(more)]


def _openings(places: Floats, values: Floats, ambition: float) -> Floats:
    """The middles of the intervals in which the gentlest dip would give a new best.

    This is STEP (Swarzberg, Seront and Bersini, 1994).
    """
    gaps, roots = np.diff(places), np.sqrt(values - values.min() + ambition)
    easiest = np.argsort((roots[1:] + roots[:-1]) / gaps)[:AT_ONCE]
    return places[easiest] + gaps[easiest] / 2


def _vertices(places: Floats, values: Floats) -> Floats:
    """The lowest points of those parabolas through three neighbours that promise a new best."""
    gaps = np.diff(places)
    slopes = np.diff(values) / gaps
    bends = np.diff(slopes) / (gaps[1:] + gaps[:-1])
    tilts = slopes[:-1] + bends * gaps[:-1]
    floors = values[1:-1] - tilts**2 / (4 * bends)
    dips = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] > 0) & (floors < values.min()))
    deepest = dips[np.argsort(floors[dips])[:AT_ONCE]]
    return places[deepest + 1] - tilts[deepest] / (2 * bends[deepest])
