"""Whether a range holds the fit back, found by going beyond it."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress
from spade_core.fitting.descent import BatchDescent
from spade_core.fitting.model import Model
from spade_core.fitting.search import SEARCH_ROWS, STEPS, require_finished, search

NO_ENDS = np.array([-np.inf, np.inf])


class OutsideFit(NamedTuple):
    """A better point, and which of its parameters are outside their ranges."""

    x: Floats
    fun: float
    outside: list[int]


def at_ends(x: Floats, bounds: Floats) -> list[int]:
    """The parameters that rest on an end of their range, and are not fixed."""
    near = np.isclose(x[:, None], bounds, 1e-9, 0).any(axis=1)
    return np.flatnonzero(near & (bounds[:, 0] < bounds[:, 1])).tolist()


def past_the_ends(model: Model, x: Floats, bounds: Floats, progress: Progress) -> OutsideFit | None:
    """Where the fit goes once the ends that it rests on are taken away."""
    if not (resting := at_ends(x, bounds)):
        return None
    wider = bounds.copy()
    wider[resting] = NO_ENDS
    (end,), (low,) = BatchDescent(model, progress).lowered(x[None], wider, STEPS, 1e-10)
    return None if model.as_low(model.squares(x), low) else _beyond(end, low, bounds)


def elsewhere(
    model: Model, x: Floats, bounds: Floats, fun: float, seed: int, progress: Progress
) -> OutsideFit | None:
    """A fit outside the ranges that is far better than `fun`, by more than noise would allow."""
    free = bounds[:, 0] < bounds[:, 1]
    spare_rows = min(len(model.observed), SEARCH_ROWS) - free.sum()
    if not np.isfinite(bounds[free]).any() or spare_rows < 1:
        return None
    wider = np.where(free[:, None], NO_ENDS, bounds)
    found = search(model, wider, np.random.default_rng([seed, 3]), x, progress)
    require_finished(found)
    if model.as_low(fun * min(0.7, 1e-3 ** (2 / spare_rows)), found.sums[0]):
        return None
    tied = found.points[model.as_low(found.sums, found.sums[0])]
    options = [_beyond(point, found.sums[0], bounds) for point in tied]
    return min(filter(None, options), key=lambda each: len(each.outside), default=None)


def _beyond(x: Floats, fun: float, bounds: Floats) -> OutsideFit | None:
    outside = np.flatnonzero(x != x.clip(*bounds.T)).tolist()
    return OutsideFit(x, float(fun), outside) if outside else None
