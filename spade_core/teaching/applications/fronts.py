"""A true Pareto front as it moves, with the found points chasing it."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, unwatched
from spade_core.optimisers.minimize.dynamic_run import DynamicRun
from spade_core.optimisers.minimize.task import Task
from spade_core.problems import get_problem
from spade_core.problems.cec2018 import DynamicProblem
from spade_core.teaching.applications import best_so_far
from spade_core.views import charts
from spade_core.views.charts import flipbook

FRONT_POINTS, HEIGHT, TILT = 500, 430, np.radians(22)


class Chase(NamedTuple):
    """A run on a moving front, with an entry for each environment."""

    times: list[float]
    fronts: list[Floats]
    found: list[Floats]
    scores: Floats
    measure: str  # what a score is


def chase(
    number: int, protocol: str, method: str, seed: int, progress: Progress = unwatched
) -> Chase:
    problem = get_problem(f"cec2018/df{number}", protocol=protocol)
    run = Task(problem, method=method, rng=seed).engine
    assert isinstance(problem, DynamicProblem) and isinstance(run, DynamicRun)
    times, fronts, found = [], [], []
    while not run.done:
        run.step()
        front = problem.front(run.t)
        points = run.environment.archive[0] if protocol == "archive" else run.best[0][None]
        times.append(run.t)
        # An odd stride, so that a square grid does not thin into stripes.
        fronts.append(front[:: len(front) // FRONT_POINTS | 1 if front.shape[1] == 2 else 3])
        found.append(problem.objectives(points, run.t))
        progress(len(times) / run.schedule.environments)
    measure = "IGD" if run.schedule.reevaluates else "lowest IGD so far"
    return Chase(times, fronts, found, np.array(run.scores), measure)


def book(chased: Chase, turn: int) -> flipbook.Flipbook:
    """A page for each environment. Three objectives are seen after a `turn` in degrees."""
    times, fronts, found, scores, measure = chased
    corners = np.concatenate(fronts).min(axis=0).clip(max=0), np.concatenate(fronts).max(axis=0)
    pages = []
    for step, t in enumerate(times):
        picture, strays = _picture(fronts[step], found[step], *corners, turn)
        caption = (
            f"Environment {step + 1}, at t = {t:g}: the {measure} is {scores[step]:.3g}. Its mean "
            f"so far (MIGD) is {scores[: step + 1].mean():.3g}."
            + f" Found points outside the picture: {strays}."
            * bool(strays)
        )
        curve = best_so_far.curve(
            f"The {measure} in each environment", "t", np.array(times), scores, step
        )
        curve["layout"]["height"] = HEIGHT
        pages.append(flipbook.Page(caption, [picture, curve]))
    # The last environment is no result, and may be any of the peaks.
    return flipbook.bound(pages, (3, 2), opening=int(np.argsort(scores)[len(scores) // 2]))


def _picture(
    front: Floats, found: Floats, low: Floats, high: Floats, turn: int
) -> tuple[charts.Chart, int]:
    """The chart, and how many found points lie outside it."""
    names, top, traces, notes = ("f₁", "f₂", "f₃"), low + 1.25 * (high - low), [], []
    if len(low) == 2:
        basis, extent = np.eye(2), np.array([low, top])
        x, y = (charts.axis(names[j], range=charts.span(extent[:, j])) for j in range(2))
    else:
        c, s = np.cos(np.radians(turn)), np.sin(np.radians(turn))
        flat = np.array([[-s, -c * np.sin(TILT)], [c, -s * np.sin(TILT)], [0, np.cos(TILT)]])
        basis = flat / (high - low)[:, None]
        origin, tips = low @ basis, (low + np.diag(top - low)) @ basis
        extent = np.vstack(
            [tips, (low + np.indices((2, 2, 2)).reshape(3, -1).T * (high - low)) @ basis]
        )
        for name, tip, value in zip(names, tips, top, strict=True):
            traces.append(
                charts.line([origin[0], tip[0]], [origin[1], tip[1]], "", "faint", width=1)
            )
            notes.append(charts.note(tip[0], tip[1], f"{name} = {value:.2g}", yshift=10))
        x, y = (charts.axis(visible=False, range=charts.span(extent[:, j], 0.08)) for j in range(2))
    true, places = (front @ basis).round(4), (found @ basis).round(4)
    lows, highs = np.array([x["range"], y["range"]]).T
    traces += [
        charts.marks(true[:, 0], true[:, 1], "the true front", "faint", size=3),
        charts.marks(
            places[:, 0],
            places[:, 1],
            "found",
            "explorer",
            size=8 if len(found) > 1 else 14,
            symbol="diamond",
        ),
    ]
    chart = charts.chart("The objectives", traces, x, y, height=HEIGHT, annotations=notes)
    return chart, int(((places < lows) | (places > highs)).any(axis=1).sum())
