"""Independent searches for the least sum of squares. How many agree says how far to trust it.

Each search keeps its best point. In every round it draws some of that point's parameters afresh,
descends from there, and moves if that is better. So a peak or a wave that is in the wrong place
can be moved while the rest of the model stays.
"""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, part
from spade_core.fitting.clock import OutOfTimeError
from spade_core.fitting.descent import BatchDescent
from spade_core.fitting.equal_fits import plainest, ranking
from spade_core.fitting.model import Model
from spade_core.fitting.random_starts import RandomStarts

# The most rows that the searches see. Their last descent takes them all.
SEARCH_ROWS = 1_000
STARTS, ROUNDS, STEPS, LAST_STEPS = 12, 14, 40, 400
# In a round, a search descends from the best of each of these numbers of draws.
DRAWS = (2, 8, 24, 64)
# Searching ends once the best has stood for so many rounds, and so many searches have reached it.
QUIET, ENOUGH = 3, 6
# Evaluations × rows × operations, after which no further round begins.
MOST_WORK = 8e9
MOST_CANDIDATES = 4


class SearchResult(NamedTuple):
    """Where each search ended, the best first. If it is not `finished`, the best point so far."""

    points: Floats
    sums: Floats
    nfev: int
    finished: bool = True


def require_finished(found: SearchResult | None) -> None:
    """Stops a check that holds only at the bottom of a valley, if time cut the search short."""
    if found and not found.finished:
        raise OutOfTimeError


def search(
    model: Model, bounds: Floats, rng: np.random.Generator, start: Floats, progress: Progress
) -> SearchResult:
    """Makes all the searches. One begins at `start`, so the best is never worse than that."""
    descent = BatchDescent(model.thinned(SEARCH_ROWS), part(progress, 0, ROUNDS + 1))
    last = BatchDescent(model, part(progress, ROUNDS, ROUNDS + 1))
    try:
        points, sums = _rounds(descent, RandomStarts(model, bounds, rng), bounds, start, progress)
        points, sums = _closing(descent, last, points, sums, bounds, start)
    except OutOfTimeError:
        return best_so_far(
            model, np.array([start, descent.best, last.best]), descent.nfev + last.nfev
        )
    return SearchResult(points, sums, descent.nfev + last.nfev)


def best_so_far(model: Model, points: Floats, nfev: int) -> SearchResult:
    """The best of these points, as the outcome of a search that ran out of time."""
    sums = np.fmin(model.squares(points), np.inf)
    return SearchResult(points[[sums.argmin()]], sums.min(keepdims=True), nfev, finished=False)


def _rounds(
    descent: BatchDescent, guesses: RandomStarts, bounds: Floats, start: Floats, progress: Progress
) -> tuple[Floats, Floats]:
    model, few = guesses.model, descent.model
    points, sums = np.full((STARTS, len(bounds)), np.nan), np.full(STARTS, np.inf)
    points[:1], sums[:1] = descent.lowered(start[None], bounds, STEPS, 1e-8)
    cost = len(few.observed) * (model.formula.tree.operations() + len(bounds) ** 2 / 4)
    quiet = 0
    for index in range(ROUNDS):
        descent.progress, before = part(progress, index, ROUNDS + 1), sums.min()
        points[np.isinf(sums)] = np.nan
        # Each search's own point goes on too, in case its valley is long.
        tried = np.concatenate([points[:, None], _fresh(points, guesses, descent, bounds)], axis=1)
        ends, lows = descent.lowered(tried.reshape(-1, len(bounds)), bounds, STEPS, 1e-8)
        lows = lows.reshape(STARTS, -1)
        # The first of those that tie, so that rounding does not lead a search from one to the next.
        chosen = few.as_low(lows, lows.min(axis=1, keepdims=True), 1e-9).argmax(axis=1)
        points, sums = (a[np.arange(STARTS), chosen] for a in (ends.reshape(tried.shape), lows))
        quiet = quiet + 1 if few.as_low(before, sums.min()) else 0
        settled = quiet >= QUIET and few.as_low(sums, sums.min()).sum() >= ENOUGH
        if settled or not model.curved.any() or descent.nfev * cost > MOST_WORK:
            break
    return plainest(descent, points, bounds), sums


def _closing(
    descent: BatchDescent,
    last: BatchDescent,
    points: Floats,
    sums: Floats,
    bounds: Floats,
    start: Floats,
) -> tuple[Floats, Floats]:
    """The last descents, with the best point in its plainest form and no worse than `start`."""
    model, few = last.model, descent.model
    points, sums = _finished(last, few, points, sums, bounds)
    at_start = model.squares(start)
    if at_start < np.inf and not model.as_low(sums[0], at_start, 1e-9):
        points[:1], sums[:1] = last.lowered(start[None], bounds, STEPS, 1e-14)
    best = plainest(descent, points[:1], bounds, swapping=True)
    if (best != points[0]).any():
        points[:1], sums[:1] = last.lowered(best, bounds, STEPS, 1e-14)
    # The start can be lower only by rounding, which must not look like a worse fit.
    sums[0] = np.fmin(sums[0], at_start)
    return points, sums


def _parts_to_redraw(model: Model, rng: np.random.Generator) -> Floats:
    """A mask for each search and descent: the parameters of one part, or any, or all."""
    masks = np.array(
        [np.isin(range(len(model.parameters)), each) for each in model.parts() or [()]]
    )
    shape = STARTS, len(DRAWS)
    others = rng.random((*shape, len(model.parameters))) < rng.choice([0, 0, 0.3, 1], (*shape, 1))
    return masks[rng.integers(len(masks), size=shape)] | others


def _fresh(points: Floats, guesses: RandomStarts, descent: BatchDescent, bounds: Floats) -> Floats:
    """New starts. The best of many draws tends to a deep valley, and that of few to a new one."""
    given = np.where(_parts_to_redraw(guesses.model, guesses.rng), np.nan, points[:, None])
    many = np.repeat(given, DRAWS, axis=1)
    points, sums = descent.solved(np.vstack([*map(guesses.drawn, many, points)]), bounds)
    points, sums = points.reshape(many.shape), sums.reshape(STARTS, -1)
    groups = np.split(np.arange(sum(DRAWS)), np.cumsum(DRAWS)[:-1])
    best = np.column_stack([group[sums[:, group].argmin(axis=1)] for group in groups])
    return np.take_along_axis(points, best[..., None], axis=1)


def _finished(
    descent: BatchDescent, few: Model, points: Floats, sums: Floats, bounds: Floats
) -> tuple[Floats, Floats]:
    """The points after descents on all the rows. Of equally good ones, the plainest is first."""
    model = descent.model
    if few is model:
        points, sums = descent.lowered(points, bounds, LAST_STEPS, 1e-14)
    else:
        # Searches that agree share one descent, and only the best few are worth so many rows.
        order = ranking(few, points, sums, bounds)
        points, sums = points[order], sums[order]
        leaders = few.as_low(sums[:, None], sums).argmax(axis=1)
        sums = np.full(len(points), np.inf)
        for leader in np.unique(leaders)[:MOST_CANDIDATES]:
            end, low = descent.lowered(points[[leader]], bounds, STEPS, 1e-12)
            points[leaders == leader], sums[leaders == leader] = end, low
    order = ranking(model, points, sums, bounds)
    return points[order], sums[order]
