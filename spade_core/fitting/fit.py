"""A fit: the swarm, the polish from many starts, and then the errors and the checks."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.fitting.errors import CONFIDENCE, Errors
from spade_core.fitting.model import Model
from spade_core.fitting.search import SEARCH_ROWS, search
from spade_core.fitting.swarm import Swarm
from spade_core.fitting.trust import Trust
from spade_core.progress import Progress, part, unwatched
from spade_core.tables.table import known


class Stage(NamedTuple):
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
        self.model, self.bounds, self.seed, found = model, bounds, seed, None
        few = model.thinned(SEARCH_ROWS)
        self.flight = Swarm(few, bounds, seed, max_evals, part(progress, 0, 3))
        nfev, start, _ = self.flight.moments[-1]
        self.swarm, self.polished = Stage(start, float(model.squares(start)), nfev), None
        if polish:
            rng = np.random.default_rng([seed, 2])
            found = search(model, bounds, rng, start, part(progress, 1, 3))
            self.polished = Stage(found.points[0], float(found.sums[0]), found.nfev)
        self.best = self.polished or self.swarm
        if not np.isfinite(self.best.fun):
            raise ValueError(
                "no parameters were found for which the model is finite on every row; check the "
                "ranges, and look for a division by 0 or the root or logarithm of a negative number"
            )
        self.errors = Errors(model, self.best.x, bounds)
        self.trust = Trust(self.errors, bounds, found, seed, part(progress, 2, 3))

    def notes(self) -> list[str]:
        """On the table and the search. The doubts are in `trust`."""
        notes = list(self.model.notes)
        if len(self.model.observed) > SEARCH_ROWS:
            notes.append(f"The search saw a sample of {SEARCH_ROWS:,} rows. The sums are over all.")
        return notes

    def report(self) -> dict[str, Any]:
        model, errors = self.model, self.errors

        def named(values: Any) -> dict[str, Any]:
            return dict(zip(model.parameters, map(known, values), strict=True))

        def described(stage: Stage) -> dict[str, Any]:
            return {"x": named(stage.x), "fun": known(stage.fun), "nfev": stage.nfev}

        spent = self.swarm.nfev + (self.polished.nfev if self.polished else 0)
        intervals = [
            ends.tolist() if np.isfinite(ends).all() else None for ends in errors.intervals()
        ]
        return described(self.best._replace(nfev=spent)) | {
            "model": model.text,
            "target": model.target,
            "rows": len(model.observed),
            "swarm": described(self.swarm),
            "polish": self.polished and described(self.polished),
            "notes": [*self.notes(), *self.trust.doubts],
            "seed": self.seed,
            "standard_errors": named(errors.standard),
            "intervals": named(intervals),
            "confidence": CONFIDENCE,
            "correlations": named(map(named, errors.correlations)),
            "degrees_of_freedom": errors.freedom,
            "sigma": model.sigma,
            "chi_squared": self.best.fun if model.weighted else None,
            "trust": self.trust.record(),
            "reading": model.reading.record(),
        }
