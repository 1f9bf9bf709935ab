"""The radar code: its phases, and its side lobes with the worst one marked."""

import math

import numpy as np

from spade_core.base.progress import Progress, unwatched
from spade_core.problems import get_problem, radar
from spade_core.teaching.applications import best_so_far
from spade_core.views import charts
from spade_core.views.charts import flipbook

BUDGET = 200_000


def book(method: str, seed: int, progress: Progress = unwatched) -> flipbook.Flipbook:
    found = best_so_far.bests(get_problem("radar"), method, seed, BUDGET, progress)
    turn = charts.axis(
        range=[-0.2, 6.5], tickvals=[0, math.pi, math.tau], ticktext=["0", "π", "2π"]
    )
    reach, pages = charts.axis(range=[-1.05 * found[0].value, 1.05 * found[0].value]), []
    for step, (nfev, x, value) in enumerate(found):
        lobes = radar.lobes(x)
        numbers, worst = np.arange(len(lobes)) + 1, int(np.abs(lobes).argmax())
        phases = [charts.bars(np.arange(len(x)) + 1, x, "", "faint", "")]
        bars = [
            charts.bars(numbers, lobes, "side lobes", "exploiter", ""),
            charts.bars([worst + 1], [lobes[worst]], "the worst", "sbest", "%{y:.2f}"),
            *(
                charts.line([0, len(lobes) + 1], [level] * 2, "", "sbest", width=1, dash="dot")
                for level in (value, -value)
            ),
        ]
        figures = [
            charts.chart(
                "The code's phases", phases, charts.axis("piece of the pulse"), turn, height=340
            ),
            charts.chart(
                "Its side lobes",
                bars,
                charts.axis("lobe"),
                reach,
                height=340,
                barmode="overlay",
                uniformtext={"minsize": 13, "mode": "show"},
            ),
            best_so_far.best_curve("The worst lobe", found, step),
        ]
        caption = (
            f"After {nfev:,} evaluations the worst lobe is number {worst + 1}, at {value:.3f}."
        )
        pages.append(flipbook.Page(caption, figures))
    return flipbook.bound(pages, (3, 5, 3))
