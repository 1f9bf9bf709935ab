"""A fit: the swarm, the polish from many starts, and then the errors and the checks."""

from collections.abc import Mapping
from typing import Any, NamedTuple, cast

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, unwatched
from spade_core.base.text.table import plain_value
from spade_core.fitting import from_starts, starts
from spade_core.fitting.clock import StageClock
from spade_core.fitting.errors import CONFIDENCE, Errors
from spade_core.fitting.model import Model
from spade_core.fitting.search import SEARCH_ROWS, SearchResult, search
from spade_core.fitting.swarm import Swarm, warm_up
from spade_core.fitting.trust import Trust

# The shares of the progress, and of a time limit, at which these stages end. The checks follow.
SWARM_ENDS, POLISH_ENDS = 0.3, 0.9


class Stage(NamedTuple):
    x: Floats
    fun: float
    nfev: int


class Fit:
    """A finished fit. With starting values there is no swarm, so `flight` and `swarm` are None."""

    # The point from which the one descent began, if the starting values were enough for that.
    start: Floats | None = None

    def __init__(
        self,
        model: Model,
        bounds: Floats,
        seed: int,
        polish: bool = True,
        max_evals: int | None = None,
        progress: Progress = unwatched,
        x0: Mapping[str, Any] | str | None = None,
        max_time: float | None = None,
    ) -> None:
        self.model, self.bounds, self.seed = model, bounds, seed
        if max_time is not None:
            max_time = checks.real("max_time", max_time, 0, np.inf, above=True)
        self.flight: Swarm | None = None
        self.swarm: Stage | None = None
        given = starts.point(x0, model, bounds)
        if given is not None and (not polish or max_evals is not None):
            raise ValueError(
                "starting values take the swarm's place, so the polish must be on, and the swarm "
                "can have no budget"
            )
        if given is None and max_time is not None:
            warm_up()
        clock = StageClock(max_time, progress)
        found = (
            self._explore(polish, max_evals, clock) if given is None else self._from(given, clock)
        )
        self.polished = found and Stage(found.points[0], float(found.sums[0]), found.nfev)
        self.best = cast(Stage, self.polished or self.swarm)
        if not np.isfinite(self.best.fun):
            in_time = " in the time given" * (max_time is not None)
            raise ValueError(
                f"no parameters were found{in_time} for which the model is finite on every row; "
                f"check the {'ranges' if given is None else 'starting values and the ranges'}, and "
                "look for a division by 0 or the root or logarithm of a negative number"
            )
        self.errors = Errors(model, self.best.x, bounds)
        self.trust = Trust(self.errors, bounds, found, seed, clock.stage(POLISH_ENDS, 1))
        if max_time is not None:
            last_stage_cut = not found.finished if found else cast(Swarm, self.flight).cut_short
            self.trust.note_time(last_stage_cut)
        progress(1)

    def _explore(
        self, polish: bool, max_evals: int | None, clock: StageClock
    ) -> SearchResult | None:
        """The swarm, and then the polish if it is wanted."""
        model, bounds = self.model, self.bounds
        flying = clock.stage(0, SWARM_ENDS if polish else POLISH_ENDS)
        self.flight = Swarm(model.thinned(SEARCH_ROWS), bounds, self.seed, max_evals, flying)
        nfev, best, _ = self.flight.moments[-1]
        self.swarm = Stage(best, float(model.squares(best)), nfev)
        if not polish:
            return None
        rng = np.random.default_rng([self.seed, 2])
        return search(model, bounds, rng, best, clock.stage(SWARM_ENDS, POLISH_ENDS))

    def _from(self, given: Floats, clock: StageClock) -> SearchResult:
        model, bounds, progress = self.model, self.bounds, clock.stage(0, POLISH_ENDS)
        if starts.is_complete(given, model):
            self.start = from_starts.filled(model, bounds, given)
            return from_starts.descend(model, bounds, self.start, progress)
        rng = np.random.default_rng([self.seed, 2])
        return from_starts.search_from_some(model, bounds, rng, given, progress)

    def notes(self) -> list[str]:
        """Remarks on the table and the search. The doubts are in `trust`."""
        notes = list(self.model.notes)
        if len(self.model.observed) > SEARCH_ROWS and self.start is None:
            notes.append(f"The search saw a sample of {SEARCH_ROWS:,} rows. The sums are over all.")
        if self.flight and self.flight.cut_short and self.polished:
            notes.append("The swarm was stopped early, to leave time for the polish.")
        return notes

    def report(self) -> dict[str, Any]:
        model, errors = self.model, self.errors

        def named(values: Any) -> dict[str, Any]:
            return dict(zip(model.parameters, map(plain_value, values), strict=True))

        def described(stage: Stage) -> dict[str, Any]:
            return {"x": named(stage.x), "fun": plain_value(stage.fun), "nfev": stage.nfev}

        spent = sum(stage.nfev for stage in (self.swarm, self.polished) if stage)
        intervals = [
            ends.tolist() if np.isfinite(ends).all() else None for ends in errors.intervals()
        ]
        return described(self.best._replace(nfev=spent)) | {
            "model": model.text,
            "target": model.target,
            "rows": len(model.observed),
            "swarm": self.swarm and described(self.swarm),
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
