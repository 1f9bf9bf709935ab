"""A swarm finds the valley, and `least_squares` its floor. Each is reported apart."""

from typing import Any, NamedTuple, cast

import numpy as np
from scipy.optimize import least_squares

from spade_core.arrays import Floats
from spade_core.fitting.model import Model
from spade_core.formulas import ranges, typeset
from spade_core.progress import Progress, unwatched
from spade_core.solving.task import Task
from spade_core.swarm.engine import Engine

# Of a longer table the swarm sees so many rows. The polish, and every reported sum, take them all.
SWARM_ROWS = 1_000
MOMENTS, POLISH_STEPS = 50, 500


class Moment(NamedTuple):
    nfev: int
    best: Floats
    positions: Floats


class Result(NamedTuple):
    x: Floats
    fun: float
    nfev: int


class Fit:
    def __init__(
        self,
        model: Model,
        bounds: Floats,
        seed: int,
        polish: bool = True,
        max_evals: int | None = None,
        progress: Progress = unwatched,
    ) -> None:
        self.model, self.bounds, self.moments = model, bounds, list[Moment]()
        task = Task(
            model.thinned(SWARM_ROWS).squares, bounds, batch=True, rng=seed, max_evals=max_evals
        )
        engine = cast(Engine, task.engine)
        due = engine.milestones(MOMENTS)

        def observe(nfev: int) -> None:
            progress(nfev / engine.options.max_evals)
            if nfev >= due[0]:
                due[:] = [mark for mark in due if mark > nfev]
                self.moments.append(Moment(nfev, engine.best[0].copy(), engine.population.copy()))

        task.run(observe)
        best = self.moments[-1].best
        self.swarm = Result(best, float(model.squares(best)), engine.nfev)
        if not np.isfinite(self.swarm.fun):
            raise ValueError(
                "no parameters were found for which the model is finite on every row; check the "
                "ranges, and look for a division by 0 or the root or logarithm of a negative number"
            )
        self.polished = _polish(model, bounds, self.swarm) if polish else None
        self.best = self.polished or self.swarm

    def notes(self) -> list[str]:
        notes = list(self.model.notes)
        if len(self.model.observed) > SWARM_ROWS:
            notes.append(f"The swarm saw {SWARM_ROWS:,} evenly spaced rows. The sums are over all.")
        return notes + ranges.notes_on_ends(self.best.x, self.bounds, self.model.parameters)

    def report(self) -> dict[str, Any]:
        def described(result: Result) -> dict[str, Any]:
            x = dict(zip(self.model.parameters, result.x.tolist(), strict=True))
            return result._asdict() | {"x": x}

        spent = self.swarm.nfev + (self.polished.nfev if self.polished else 0)
        return described(self.best._replace(nfev=spent)) | {
            "model": typeset.plain(self.model.formula.tree),
            "target": self.model.target,
            "rows": len(self.model.observed),
            "swarm": described(self.swarm),
            "polish": self.polished and described(self.polished),
            "notes": self.notes(),
        }


def _polish(model: Model, bounds: Floats, start: Result) -> Result:
    """Never worse than its start."""
    free, calls = bounds[:, 0] < bounds[:, 1], 0
    if not free.any() or not start.fun:
        return start._replace(nfev=0)
    # In these units, scipy's steps and tolerances suit numbers of any size.
    units = np.maximum(np.abs(start.x), 1e-6 * np.ptp(bounds, axis=1))[free]

    def point(scaled: Floats) -> Floats:
        x = start.x.copy()
        x[free] = scaled * units
        return x.clip(*bounds.T)

    def residuals(scaled: Floats) -> Floats:
        nonlocal calls
        calls += 1
        return np.nan_to_num(model.residuals(point(scaled)) / start.fun**0.5, nan=1e6).clip(
            -1e6, 1e6
        )

    tolerances = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-14)
    with np.errstate(all="ignore"):
        found = least_squares(
            residuals,
            start.x[free] / units,
            "3-point",
            bounds[free].T / units,
            x_scale="jac",
            max_nfev=POLISH_STEPS,
            **tolerances,
        )
    fun = float(model.squares(x := point(found.x)))
    return Result(x, fun, calls) if fun < start.fun else start._replace(nfev=calls)
