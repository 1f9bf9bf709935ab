"""The polish from starting values, which take the swarm's place."""

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, between
from spade_core.fitting.clock import OutOfTimeError
from spade_core.fitting.descent import BatchDescent
from spade_core.fitting.model import Model
from spade_core.fitting.random_starts import RandomStarts
from spade_core.fitting.search import (
    LAST_STEPS,
    SEARCH_ROWS,
    STEPS,
    SearchResult,
    best_so_far,
    search,
)

# The number of guesses at the values that a start leaves out.
COMPLETIONS = 100


def filled(model: Model, bounds: Floats, start: Floats) -> Floats:
    """The start, with the best values for the linear parameters that it leaves out."""
    return BatchDescent(model).solved(start[None], _pinned(bounds, start))[0][0]


def descend(model: Model, bounds: Floats, start: Floats, progress: Progress) -> SearchResult:
    """One descent on all the rows, from a value for every parameter."""
    descent = BatchDescent(model, progress)
    try:
        points, sums = descent.lowered(start[None], bounds, LAST_STEPS, 1e-14)
    except OutOfTimeError:
        return best_so_far(model, np.array([start, descent.best]), descent.nfev)
    return SearchResult(points, sums, descent.nfev)


def search_from_some(
    model: Model, bounds: Floats, rng: np.random.Generator, start: Floats, progress: Progress
) -> SearchResult:
    """The usual searches. One begins at `start`, with the best of many guesses for its NaNs."""
    pinned, missing = _pinned(bounds, start), np.isnan(start) & model.curved
    guesses = RandomStarts(model, bounds, rng).drawn(np.tile(start, (COMPLETIONS, 1)))
    # Like terms tend to have like values, as the widths of peaks do. Chance would rarely give that.
    guesses[::2, missing] = guesses[::2, missing][:, :1]
    descent = BatchDescent(model.thinned(SEARCH_ROWS), between(progress, 0, 0.1))
    try:
        descent.lowered(descent.solved(guesses, pinned)[0], bounds, STEPS, 1e-8)
    except OutOfTimeError:
        return best_so_far(model, descent.best[None], descent.nfev)
    own = descend(model, bounds, descent.best, between(progress, 0.1, 0.12))
    found = search(model, bounds, rng, own.points[0], between(progress, 0.12, 1))
    # Of equal fits, the one that came from the given values has its terms in the order meant.
    if model.as_low(own.sums[0], found.sums[0], 1e-9):
        found.points[0], found.sums[0] = own.points[0], own.sums[0]
    return found._replace(nfev=descent.nfev + own.nfev + found.nfev)


def _pinned(bounds: Floats, start: Floats) -> Floats:
    """Ranges that fix the parameters which have values."""
    return np.where(np.isnan(start)[:, None], bounds, start[:, None])
