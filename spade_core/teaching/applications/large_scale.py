"""A thousand variables: which of them interact, what RDG3 finds, and how a search gets on."""

from typing import Any

import numpy as np

from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing.cache import shared
from spade_core.base.text.wording import counted
from spade_core.optimisers.methods import METHODS
from spade_core.problems import get_problem, lsgo2013
from spade_core.problems.lsgo2013.evaluator import BaseFunction
from spade_core.studies.analysis import results
from spade_core.teaching.applications import best_so_far
from spade_core.teaching.paper import facts, large_scale, shipped
from spade_core.views import charts
from spade_core.views.charts import flipbook

# The start and stop of consecutive variables.
Stretch = list[int]


@shared()
def interactions(number: int) -> list[charts.Chart]:
    """Two matrices of variables by variables: the function's own, and RDG3's."""
    function, stored = lsgo2013.FUNCTIONS[number], facts.stored()["groupings"][number - 1]
    size, true = function.dimension, [[stretch] for stretch in stored["true"]]
    if function.base == BaseFunction.ROSENBROCK:
        true = [[[start, start + 2]] for start in range(size - 1)]
    elif function.base == BaseFunction.SCHWEFEL and not function.groups:
        true = [[[0, size]]]
    return [
        _matrix("Variables that really interact", true, size, "exploiter"),
        _matrix("The groups that RDG3 finds", stored["found"], size, "explorer"),
    ]


def summary(number: int) -> str:
    stored = facts.stored()["groupings"][number - 1]
    alone = sum(stop - start for start, stop in stored["separable"])
    groups = counted(len(stored["found"]), "group")
    return (
        f"In {stored['evaluations']:,} evaluations, RDG3 finds {groups} and {alone:,} variables "
        "that are in no group."
    )


def _matrix(title: str, groups: list[list[Stretch]], size: int, colour: str) -> charts.Chart:
    x: list[Any] = []
    y: list[Any] = []
    for group in groups:
        for left, right in group:
            for low, high in group:
                x += [left, right, right, left, left, None]
                y += [low, low, high, high, low, None]
    blocks = charts.line([], [], "", colour, width=1)
    blocks |= {
        "x": x,
        "y": y,
        "fill": "toself",
        "fillcolor": charts.tint(colour, 0.4),
        "hoverinfo": "skip",
    }
    diagonal = charts.line([0, size], [0, size], "", "faint", width=1)
    across = charts.axis(
        "variable, in the order of the groups", range=[0, size], constrain="domain"
    )
    down = charts.axis(range=[size, 0], scaleanchor="x", constrain="domain")
    return charts.chart(title, [diagonal, blocks], across, down, height=340)


@shared()
def stored_book(number: int) -> flipbook.Flipbook:
    """The shipped runs of all eleven optimisers. It needs none of the suite's data."""
    runs = shipped.results("table7").of(large_scale.EVERY_ALGORITHM.plan()).runs
    runs = runs[runs.problem == f"lsgo2013/f{number}"]
    stored = results.curves(runs)
    assert stored
    evaluations, curves = stored
    order = np.argsort(-curves[:, -1])
    names, curves = [METHODS[name].title for name in runs.algorithm.iloc[order]], curves[order]
    spent, (axis, floor) = evaluations[0], charts.error_axis(curves.ravel())
    curves, own, pages = np.maximum(curves, floor), names.index("SpadePSO"), []
    known = curves[np.isfinite(curves)]
    ends = axis | {"range": charts.span(np.log10(known) if axis.get("type") else known)}
    for step, errors in enumerate(curves.T):
        dots = [
            charts.marks(errors, names, "", "faint", size=11),
            charts.marks([errors[own]], [names[own]], "", "sbest", size=13),
        ]
        rows = charts.axis(type="category", categoryarray=names, range=[-0.6, len(names) - 0.4])
        race = charts.chart("Each optimiser's best so far", dots, ends, rows, height=340)
        curve = best_so_far.curve("SpadePSO's error", "evaluations", spent, curves[own], step)
        caption = f"After {spent[step]:,.0f} evaluations, {names[np.nanargmin(errors)]} is best."
        pages.append(flipbook.Page(caption, [race, curve]))
    return flipbook.bound(pages, (3, 2))


def live_book(
    number: int, method: str, seed: int, progress: Progress = unwatched
) -> flipbook.Flipbook:
    problem, order = get_problem(f"lsgo2013/f{number}"), facts.group_order(number)
    centre = np.zeros(problem.dimension)
    for group in lsgo2013.groups_of(number):
        centre[group.variables] = group.shift + (group.base == BaseFunction.ROSENBROCK)
    found = best_so_far.bests(problem, method, seed, large_scale.SMALL_BUDGET, progress)
    reach, pages = 2 * problem.bounds.max(), []
    for step, (nfev, x, value) in enumerate(found):
        dots = charts.marks(
            np.arange(len(x)), (x - centre)[order].round(3), "", "exploiter", size=3
        )
        axes = (
            charts.axis("variable, in the order of the groups"),
            charts.axis(range=[-reach, reach]),
        )
        gaps = charts.chart("The best point, minus the optimum", [dots], *axes, height=340)
        caption = f"After {nfev:,} evaluations the best value is {value:.3g}."
        pages.append(
            flipbook.Page(caption, [gaps, best_so_far.best_curve("The best value", found, step)])
        )
    return flipbook.bound(pages, (3, 2))
