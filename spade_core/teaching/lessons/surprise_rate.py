"""How often the surprise changes the outcome of a vote, measured on real runs."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.sharing.cache import shared
from spade_core.optimisers.contract.state import LEADER
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.optimisers.spadepso.vote import OVERRULED, TIE_BROKEN, decide
from spade_core.problems import get_problem
from spade_core.views import charts

SIZES = (5, 8, 12, 20, 40, 60)
DIMENSION, RUNS, ITERATIONS = 10, 3, 500
VOTES = RUNS * ITERATIONS


class Rates(NamedTuple):
    """Shares of the votes held, and the mean share that a voter expected for its own choice."""

    swarm_size: int
    overruled: float
    tie_broken: float
    not_gbest: float
    mean_own: float


@shared()
def measure(n: int, k0: int = 2, n_exp: int = 5, seed: int = 1) -> Rates:
    """The rates on Rastrigin's function, with this seed and the next ones."""
    votes = np.concatenate([_votes(n, k0, min(n_exp, n), seed + run) for run in range(RUNS)])
    verdicts, not_gbest, own = votes.T
    shares = verdicts == OVERRULED, verdicts == TIE_BROKEN, not_gbest, own
    return Rates(n, *(float(share.mean()) for share in shares))


def _votes(n: int, k0: int, n_exp: int, seed: int) -> Floats:
    problem = get_problem("rastrigin", DIMENSION)
    task = Task(problem, rng=seed, swarm_size=n, k0=k0, n_exp=n_exp, max_evals=n * ITERATIONS)
    assert isinstance(task.engine, Engine)
    state, tally, rows = task.engine.state, task.engine.work.tally, []

    def observe(values: Floats) -> None:
        not_gbest = state.counts[LEADER] != state.order[0]
        rows.append((decide(tally)[1], not_gbest, tally.confidence.sum() / n))

    task.step_through(observe)
    return np.array(rows, float)


def _sizes() -> dict[str, object]:
    return charts.axis("swarm size n", type="log", tickvals=SIZES)


def rates_chart(rates: list[Rates]) -> charts.Chart:
    n, overruled, tie_broken, not_gbest, _ = zip(*rates, strict=True)
    return charts.chart(
        "Share of the votes in which…",
        [
            charts.line(n, not_gbest, "sbest is not gbest", "gbest", marked=True, dash="dot"),
            charts.line(n, tie_broken, "surprise breaks a tie", "ink", marked=True, dash="dash"),
            charts.line(n, overruled, "surprise overrules", "sbest", marked=True, width=3)
            | {"cliponaxis": False},
        ],
        _sizes(),
        charts.axis(**charts.PERCENT),
    )


def reason_chart(rates: list[Rates]) -> charts.Chart:
    own = [rate.mean_own for rate in rates]
    return charts.chart(
        "The reason: a voter's forecast gets smaller",
        [charts.line(SIZES, own, "forecast for its own choice (mean α)", "ink", marked=True)],
        _sizes(),
        charts.axis(**charts.PERCENT),
        showlegend=True,
    )
