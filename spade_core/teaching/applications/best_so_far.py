"""A run's best point at some moments, and its curve."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress
from spade_core.optimisers.minimize.task import Task
from spade_core.problems.problem import Problem
from spade_core.views import charts

MOMENTS = 60


class Best(NamedTuple):
    nfev: int
    x: Floats
    value: float


def bests(problem: Problem, method: str, seed: int, budget: int, progress: Progress) -> list[Best]:
    engine, found = Task(problem, method=method, rng=seed, max_evals=budget).engine, []
    for nfev in engine.pausing(problem.objective, MOMENTS):
        found.append(Best(nfev, engine.best[0].copy(), engine.best[1]))
        progress(nfev / budget)
    return found


def curve(title: str, across: str, x: Floats, y: Floats, step: int) -> charts.Chart:
    """The whole run, with a mark at one step."""
    axis, floor = charts.error_axis(y, "")
    y = np.maximum(y, floor)
    traces = [
        charts.line(x, y, "", "faint"),
        charts.marks([x[step]], [y[step]], "", "sbest", size=11),
    ]
    return charts.chart(title, traces, charts.axis(across), axis, height=340)


def best_curve(title: str, found: list[Best], step: int) -> charts.Chart:
    x, y = np.array([(best.nfev, best.value) for best in found]).T
    return curve(title, "evaluations", x, y, step)
