"""Where a particle's motion is stable (Eq. 3, from Liu, 2015), and one particle to try it on."""

from functools import cache
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Real
from spade_core.base.sharing.cache import Reach, shared
from spade_core.optimisers.spadepso.motion import coefficients, pulls
from spade_core.views import charts

MAX_PULL = 3.0
STEPS, PARTICLES = 150, 20
HORIZON = 1_000


def sides(w: Real, c1: Real, c2: Real) -> tuple[Real, Real]:
    """The sides of Eq. 3. A position's mean square settles where the first is the smaller."""
    mean, variance = 1 + w - (c1 + c2) / 2, (c1**2 + c2**2) / 12
    return (1 - w) * mean**2 + (1 + w) * variance, (1 + w) ** 2 * (1 - w)


class Coefficients(NamedTuple):
    w: float
    c1: float
    c2: float

    @property
    def stable(self) -> bool:
        left, right = sides(*self)
        return left < right

    def moved_to(self, total: float, w: float) -> "Coefficients":
        """The point at a place on the chart. It keeps its split of the pull, as far as it can."""
        share = self.c1 / (self.c1 + self.c2) if self.c1 + self.c2 else 0.5
        total = min(max(total, 0), 2 * MAX_PULL)
        c1 = min(max(share * total, total - MAX_PULL), MAX_PULL)
        return Coefficients(round(min(max(w, -1.0), 1.0), 2), round(c1, 2), round(total - c1, 2))


@cache
def paths() -> dict[str, list[Coefficients]]:
    """The coefficients of each sub-swarm, from the start of a run to its end."""
    schedule = [coefficients(t, HORIZON) for t in range(HORIZON + 1)]
    return {
        "explorers": [Coefficients(w, c, 0.0) for w, c, _, _ in schedule],
        "exploiters": [Coefficients(w, c1, c2) for w, _, c1, c2 in schedule],
    }


@cache
def stable_from(group: str) -> float:
    """The share of the run after which a sub-swarm's coefficients stay stable."""
    return (1 + max(t for t, point in enumerate(paths()[group]) if not point.stable)) / HORIZON


def edge(share: float, ws: Floats) -> Floats:
    """The largest stable c1 + c2 at each w, where c1 takes this share of it."""
    totals = np.linspace(0, 2 * MAX_PULL, 3_001)[:, None]
    left, right = sides(ws, share * totals, (1 - share) * totals)
    return np.where(left < right, totals, 0).max(axis=0)


def distances(point: Coefficients) -> Floats:
    """How far particles are from a target that both pulls aim at, (steps, particles)."""
    rng = np.random.default_rng(0)
    x, v, target = np.ones(PARTICLES), np.zeros(PARTICLES), np.zeros(PARTICLES)
    track = [x]
    for r1, r2 in rng.random((STEPS, 2, PARTICLES)):
        v = np.sum(pulls(x, v, target, target, point.w, point.c1 * r1, point.c2 * r2), axis=0)
        track.append(x := x + v)
    return np.abs(track)


def working(point: Coefficients) -> str:
    left, right = sides(*point)
    sign, finding = ("<", "stable") if point.stable else ("≥", "unstable")
    return f"Here {left:.3f} {sign} {right:.3f}, so it is {finding}."


@shared(Reach.THIS_PROCESS)
def verdict(point: Coefficients) -> str:
    ends = distances(point)[-1]
    closer = int((ends < 1).sum())
    found = (
        f"The particle starts at distance 1 and ends at {ends[0]:.2g}. In {PARTICLES} tries with "
        f"different random numbers, {closer} end closer than they began."
    )
    if closer and not point.stable:
        return (
            f"{found} Unstable does not mean that every particle flies away. It means that a few "
            "fly so far that the average squared distance grows without limit."
        )
    if closer < PARTICLES and point.stable:
        return (
            f"{found} These values are near the edge of the stable region, so some particles need "
            f"more than {STEPS} steps to come to rest."
        )
    return found


@cache
def _region() -> list[charts.Trace]:
    ws = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 121))
    traces = [
        charts.line(edge(share, ws), ws, name, "gbest", width=1, dash=dash)
        | {"fill": "toself", "fillcolor": charts.tint("gbest", 0.17), "hoverinfo": "skip"}
        for share, name, dash in (
            (0.5, "stable if c₁ = c₂", "dot"),
            (1.0, "stable for any split", "solid"),
        )
    ]
    for group, symbol in (("explorers", "triangle-up"), ("exploiters", "circle")):
        path = paths()[group][:: HORIZON // 20]
        w, c1, c2 = np.array(path).T
        symbols = [symbol + "-open" * (not point.stable) for point in path]
        traces.append(charts.marks(c1 + c2, w, group, group.removesuffix("s"), symbol=symbols))
    return traces


def region_chart(point: Coefficients) -> charts.Chart:
    yours = charts.marks([point.c1 + point.c2], [point.w], "yours", "sbest", symbol="x", size=14)
    first, *_, last = paths()["exploiters"]
    return charts.chart(
        "The stable region: click to pick a point",
        [*_region(), yours | {"cliponaxis": False}],
        charts.axis("total pull, c₁ + c₂", range=[0, 2 * MAX_PULL]),
        charts.axis("inertia, w", range=[-1.05, 1.1]),
        height=400,
        hovermode=False,
        annotations=[
            charts.note(end.c1 + end.c2, end.w, text, xanchor="left", xshift=8)
            for end, text in ((first, "start of a run"), (last, "end"))
        ],
    )


def particle_chart(point: Coefficients) -> charts.Chart:
    first, *others = distances(point).T
    steps, faint = np.arange(STEPS + 1), {"opacity": 0.25, "hoverinfo": "skip"}
    traces = [charts.line(steps, other, "", "faint", width=1) | faint for other in others]
    traces[0] |= {"name": f"{len(others)} other tries", "showlegend": True}
    return charts.chart(
        "One particle, pulled to a fixed target",
        [*traces, charts.line(steps, first, "the particle", "sbest", width=2.5)],
        charts.axis("step"),
        charts.axis("distance from the target", **charts.LOG),
        height=400,
    )
