"""SpadePSO's search of the ranges, with the moments that a page plays."""

from typing import NamedTuple, cast

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, between
from spade_core.fitting.clock import OutOfTimeError
from spade_core.fitting.descent import BatchDescent
from spade_core.fitting.model import Model
from spade_core.fitting.random_starts import RandomStarts
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.spadepso.engine import Engine

MOMENTS, GUESSES, BEST_GUESSES = 50, 1_000, 40
# A range is searched on a log scale if one end is so many times the other.
WIDE = 100


class Moment(NamedTuple):
    nfev: int
    best: Floats
    positions: Floats


def warm_up() -> None:
    """Compile or load the swarm's kernels now, so that this does not use up a time limit."""
    Task(sum, [(0.0, 1.0)], rng=0, max_evals=100).run()


class Swarm:
    """A finished run of the swarm in `box`. `wide` says which ranges are on a log scale."""

    # Whether its share of the time ended before its budget.
    cut_short = False

    def __init__(
        self, model: Model, bounds: Floats, seed: int, max_evals: int | None, progress: Progress
    ) -> None:
        rng = np.random.default_rng([seed, 1])
        self.box = box = _closed(model, bounds, rng, between(progress, 0, 0))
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
            try:
                progress(nfev / engine.options.max_evals)
            except OutOfTimeError:
                self.cut_short, engine.halted = True, "The time is up."
            if self.cut_short or nfev >= due[0]:
                due[:] = [mark for mark in due if mark > nfev]
                best, positions = parameters(engine.best[0]), parameters(engine.population)
                self.moments.append(Moment(nfev, best, positions))

        task.run(observe)


def _closed(model: Model, bounds: Floats, rng: np.random.Generator, progress: Progress) -> Floats:
    """The ranges with both ends. Missing ones enclose most of the best of many guesses."""
    if np.isfinite(bounds).all():
        return bounds
    guesses = RandomStarts(model, bounds, rng).drawn(np.full((GUESSES, len(bounds)), np.nan))
    try:
        points, sums = BatchDescent(model, progress).solved(guesses, bounds)
    except OutOfTimeError:
        points, sums = BatchDescent(model).solved(guesses[:BEST_GUESSES], bounds)
    best = points[np.argsort(sums)[:BEST_GUESSES]]
    middle = np.vstack([best[0], np.quantile(best, [0.15, 0.85], axis=0)])
    low, high = middle.min(axis=0), middle.max(axis=0)
    guessed = np.column_stack([low - np.abs(low) / 2, high + np.abs(high) / 2])
    guessed = guessed.clip(bounds[:, :1], bounds[:, 1:]).clip(-checks.MAX_BOUND, checks.MAX_BOUND)
    return np.where(np.isfinite(bounds), bounds, guessed)
