"""The whole inference: linear guesses, a swarm that starts from them, and a polish."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, part, unwatched
from spade_core.fitting.equations import linear, polish
from spade_core.fitting.equations.scaled import Candidate, ScaledSeries
from spade_core.fitting.equations.series import Series
from spade_core.optimisers.spadepso.engine import SPADEPSO
from spade_core.problems.ode import form, integrator, loss, writing

LINEAR, SWARM, POLISH = "linear fit", "swarm", "polish"
SWARM_SIZE, GUESSED, BUDGET = 60, 20, 60_000
# Coefficients, in the scaled units, are searched on a log scale over these powers of ten.
DECADES, SWARM_TOLERANCE = (-2.0, 4.0), 1e-5
# Fits of fewer terms are harder to mislead, so the polish starts from some of those too.
SPARSE_STARTS, ROWS_POLISHED = 3, 2_000
CLOSE = 0.02


class Step(NamedTuple):
    stage: str
    detail: str
    candidate: Candidate


class Inference:
    def __init__(self, series: Series, seed: int, progress: Progress = unwatched) -> None:
        self.series, self.scaled = series, ScaledSeries.of(series)
        few = self.scaled.thinned(loss.MAX_TIMES)
        guesses = linear.guesses(few)
        self.steps = [Step(LINEAR, "to the integrated equations", guesses[0])]
        self.steps += _swarm(few, guesses, seed, part(progress, 0, 2))
        starts = {"the swarm's best": self.steps[-1].candidate, "the linear fit": guesses[0]}
        sparse = linear.guesses(few, size=2)[:SPARSE_STARTS]
        starts |= {f"two-term linear fit {n + 1}": guess for n, guess in enumerate(sparse)}
        self.origin, steps = _polish(few, starts, part(progress, 1, 2))
        self.steps += steps
        if few is not self.scaled:
            last = polish.tuned(
                self.scaled.thinned(ROWS_POLISHED), steps[-1].candidate, polish.BRIEF
            )
            self.steps.append(Step(POLISH, "on more of the rows", last))
        self.trajectories = self._confirmed(self.steps[-1].candidate)

    def model(self, candidate: Candidate) -> form.OdeModel:
        return self.scaled.unscaled(candidate.model)

    def by_stage(self) -> dict[str, Candidate]:
        return {step.stage: step.candidate for step in self.steps}

    def largest_miss(self, candidate: Candidate) -> float:
        """The largest miss as a share of its variable's range. Infinite if the model fails."""
        return self._largest(self.scaled.curves(candidate), self.scaled.values)

    def _largest(self, curves: Floats, values: Floats) -> float:
        misses = (np.abs(curves - values) * self.scaled.weights)[np.isfinite(values)]
        return float(np.nan_to_num(misses, nan=np.inf, posinf=np.inf).max())

    def _confirmed(self, candidate: Candidate) -> Floats:
        """The curves as scipy integrates them, at the table's times and in its order."""
        scaled, m = self.scaled, len(candidate.start)
        if not np.isfinite(scaled.curves(candidate)).all():
            raise ValueError("no model was found whose curves last to the end of the series")
        solution = solve_ivp(
            lambda t, x: integrator.rates(*candidate.model, x)[:m],
            (0, 1),
            candidate.start,
            "DOP853",
            dense_output=True,
            rtol=1e-10,
            atol=1e-12,
        )
        return solution.sol((self.series.times - scaled.first_time) / scaled.span).T * scaled.scales

    def report(self) -> dict[str, Any]:
        names, last = self.series.names, self.steps[-1].candidate
        miss = self._largest(
            *(x / self.scaled.scales for x in (self.trajectories, self.series.values))
        )
        notes = list(self.series.notes)
        if miss > CLOSE:
            notes.append(
                f"The curves miss a value by {miss:.1%} of its variable's range. The data are "
                "noisy, or no model of this form was found that fits them."
            )
        return {
            "equations": dict(zip(names, writing.as_text(self.model(last), names), strict=True)),
            "start": dict(zip(names, (last.start * self.scaled.scales).tolist(), strict=True)),
            "largest_miss": miss,
            "stages": {
                stage: {"rms_miss": self.scaled.loss(found) ** 0.5, "largest_miss": worst}
                if np.isfinite(worst := self.largest_miss(found))
                else {"rms_miss": None, "largest_miss": None}
                for stage, found in self.by_stage().items()
            },
            "polished_from": self.origin,
            "notes": notes,
            "times": self.series.times.tolist(),
            "trajectories": dict(zip(names, self.trajectories.T.tolist(), strict=True)),
        }


def _swarm(
    series: ScaledSeries, guesses: list[Candidate], seed: int, progress: Progress
) -> Iterator[Step]:
    start, floor = guesses[0].start, 10.0 ** DECADES[0]
    ones, box = np.ones(len(start)), form.box(len(start), np.array(DECADES))
    objective = loss.objective(
        series.times, series.values, start, ones, series.weights, floor, SWARM_TOLERANCE
    )
    x0 = np.clip([form.point_of(guess.model, floor) for guess in guesses[:GUESSED]], *box.T)
    engine = SPADEPSO.start(box, seed, {"x0": x0, "swarm_size": SWARM_SIZE, "max_evals": BUDGET})
    for nfev in engine.pausing(objective, 20):
        progress(nfev / BUDGET)
        candidate = Candidate(form.model_of(engine.best[0], floor), start)
        yield Step(SWARM, f"after {nfev:,} evaluations", candidate)


def _polish(
    series: ScaledSeries, starts: dict[str, Candidate], progress: Progress
) -> tuple[str, list[Step]]:
    """The start that ended best, and the steps from it. A later start must be clearly better."""
    kept: tuple[float, str, list[Step]] = np.inf, "", []
    for index, (origin, start) in enumerate(starts.items()):
        steps = [Step(POLISH, f"least squares from {origin}", polish.grown(series, start))]
        for change, detail in (
            (polish.reshaped, "with an equation reshaped"),
            (polish.pruned, "with a term dropped"),
        ):
            for candidate in change(series, steps[-1].candidate):
                steps.append(Step(POLISH, detail, candidate))
                progress((index + 1 - 0.8 ** len(steps)) / len(starts))
        if (cost := polish.cost(series, steps[-1].candidate)) < kept[0] - 1:
            kept = cost, origin, steps
        if series.loss(steps[-1].candidate) < polish.EXACT**2:
            break
    return kept[1:]
