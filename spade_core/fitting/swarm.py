"""SpadePSO's search of the ranges, with the moments that a page plays."""

from typing import NamedTuple, cast

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.fitting.descent import Descent
from spade_core.fitting.guesses import Guesses
from spade_core.fitting.model import Model
from spade_core.progress import Progress
from spade_core.solving.task import Task
from spade_core.swarm.engine import Engine

MOMENTS, GUESSES, BEST_GUESSES = 50, 1_000, 40
# A range is searched on a log scale if one end is so many times the other.
WIDE = 100


class Moment(NamedTuple):
    nfev: int
    best: Floats
    positions: Floats


class Swarm:
    """`box` is what it searches, and `wide` says which of those ranges are on a log scale."""

    def __init__(
        self, model: Model, bounds: Floats, seed: int, max_evals: int | None, progress: Progress
    ) -> None:
        self.box = box = _closed(model, bounds, np.random.default_rng([seed, 1]))
        sizes = np.sort(np.abs(box))
        self.wide = (np.sign(box).prod(axis=1) > 0) & (sizes[:, 1] >= WIDE * sizes[:, 0])
        signs, scaled = np.sign(box[self.wide, 0]), box.copy()
        scaled[self.wide] = np.log(sizes[self.wide])

        def parameters(positions: Floats) -> Floats:
            points = positions.copy()
            points[..., self.wide] = signs * np.exp(positions[..., self.wide])
            return points.clip(*box.T)

        task = Task(
            lambda positions: model.squares(parameters(positions)),
            scaled,
            batch=True,
            rng=seed,
            max_evals=max_evals,
        )
        engine, self.moments = cast(Engine, task.engine), list[Moment]()
        due = engine.milestones(MOMENTS)

        def observe(nfev: int) -> None:
            progress(nfev / engine.options.max_evals)
            if nfev >= due[0]:
                due[:] = [mark for mark in due if mark > nfev]
                best, positions = parameters(engine.best[0]), parameters(engine.population)
                self.moments.append(Moment(nfev, best, positions))

        task.run(observe)


def _closed(model: Model, bounds: Floats, rng: np.random.Generator) -> Floats:
    """A swarm needs both ends of a range. Missing ones enclose most of the best of many guesses."""
    if np.isfinite(bounds).all():
        return bounds
    guesses = Guesses(model, bounds, rng).drawn(np.full((GUESSES, len(bounds)), np.nan))
    points, sums = Descent(model).solved(guesses, bounds)
    best = points[np.argsort(sums)[:BEST_GUESSES]]
    middle = np.vstack([best[0], np.quantile(best, [0.15, 0.85], axis=0)])
    low, high = middle.min(axis=0), middle.max(axis=0)
    guessed = np.column_stack([low - np.abs(low) / 2, high + np.abs(high) / 2])
    guessed = guessed.clip(bounds[:, :1], bounds[:, 1:]).clip(-checks.MAX_BOUND, checks.MAX_BOUND)
    return np.where(np.isfinite(bounds), bounds, guessed)
