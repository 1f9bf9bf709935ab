"""One run of an experiment. This is all that a worker does."""

import time
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.plugins.blame import PluginError
from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.base.plugins.transport import PluginBundle
from spade_core.optimisers.contract.pickles import REVISION
from spade_core.optimisers.contract.plain_classes import PlainMethod
from spade_core.optimisers.minimize.dynamic_run import DynamicRun
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.guides import Guide
from spade_core.problems.lsgo2013 import archive
from spade_core.studies.experiments.plan import Run, problem_of

# The shares of the budget at which the best error is noted. They are part of the store's format.
CHECKPOINTS = np.array([1, 2, 5, 10, 20, 30, 50, 75, *range(100, 1001, 50)]) / 1000
# Iterations between the points of a probed run's diversity curves.
DIVERSITY_SPACING = 100


class RunRecord(NamedTuple):
    """What a store keeps of a run: its results, or else why it failed."""

    run: Run
    failure: str | None = None
    error: float | None = None
    evaluations: int | None = None
    seconds: float | None = None
    curve: Floats | None = None  # the best error at each checkpoint
    best: Floats | None = None
    probe: dict[str, Any] | None = None


def execute(run: Run, bundle: PluginBundle | None = None, data: bytes | None = None) -> RunRecord:
    """Make a run. One that raises is recorded as failed, so that the others go on.

    `data` is the large-scale suite's archive, for a worker on another machine.
    """
    try:
        if data:
            archive.adopt(data)
        return _execute(run, bundle or PluginBundle())
    except Exception as error:
        return failed(run, error)


def failed(run: Run, error: Exception) -> RunRecord:
    kind = "" if isinstance(error, PluginError) else f"{type(error).__name__}: "
    return RunRecord(run, failure=f"{kind}{error}")


def _execute(run: Run, bundle: PluginBundle) -> RunRecord:
    if run.revision != REVISION:
        raise RuntimeError("this worker has another release of spadepso, with other results")
    cell, options = run.cell, run.cell.options
    own = {kind: bundle[version] for kind, version in cell.plugins.items()}
    problem = own[PROBLEM] if PROBLEM in own else problem_of(cell.problem, cell.dimension)
    method = PlainMethod.of(own[OPTIMISER], cell.algorithm) if OPTIMISER in own else cell.algorithm
    if GUIDE in own:
        options["guide"] = Guide(options["guide"], own[GUIDE])

    def task() -> Task:
        return Task(problem, method=method, rng=run.seed, **options)

    engine, start = task().engine, time.perf_counter()
    marks = np.round(CHECKPOINTS * engine.options.max_evals).astype(int).tolist()
    curve = problem.score(engine.finish(problem.objective, marks=marks))
    seconds = time.perf_counter() - start
    if not np.isfinite(curve[-1]):
        raise ArithmeticError("no finite value was found")
    best = engine.best[0]
    if isinstance(engine, DynamicRun):
        # A dynamic run has no curve of its best so far.
        kept, probe = None, {"lead_in": engine.lead_in_scores} if engine.lead_in_scores else None
    else:
        kept, probe = curve, _diversity(Recording.of(task())) if run.probed else None
    return RunRecord(run, None, float(curve[-1]), engine.nfev, seconds, kept, best, probe)


def _diversity(recording: Recording) -> dict[str, Any]:
    """The diversity of all, explorers and exploiters, and statistics of the gap between the two."""
    curves = recording.summary["diversity"]
    gaps = curves[1:, 1] - curves[1:, 2]
    gap = {"mean": gaps.mean(), "max": gaps.max(), "min": gaps.min(), "std": gaps.std(ddof=1)}
    sampled = [[float(f"{x:.3g}") for x in curve] for curve in curves[::DIVERSITY_SPACING].T]
    return {"gap": gap, "diversity": sampled}
