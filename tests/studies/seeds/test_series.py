"""A series holds the runs of `minimize`, whether it makes them in batches or one by one."""

import numpy as np
import pytest

import spade_core as sc
from spade_core.studies.seeds import series
from spade_core.studies.seeds.series import SeedSeries, starter
from tests.support import mine
from tests.support.browsing import TEN_OPTIONS

PROBLEM = sc.get_problem("shifted-rastrigin")


@pytest.fixture(autouse=True, params=["in batches", "one by one"])
def way(request, monkeypatch):
    if request.param == "one by one":
        monkeypatch.setattr(series, "BATCH", 0)


@pytest.mark.parametrize(
    ("name", "dimension", "options"),
    [
        ("shifted-rastrigin", 2, TEN_OPTIONS),
        ("sphere", 2, TEN_OPTIONS | {"target": 1e-3}),
        ("needle", 2, {"swarm_size": 4, "n_exp": 4, "max_evals": 333, "guide": "plurality"}),
        ("ackley", 5, {"topology": "third", "boundary": "reflect", "max_evals": 2_000}),
        ("cec2014/f4", 2, {"swarm_size": 12, "max_evals": 900, "vmax": 1, "boundary": "skip"}),
        ("ackley", 2, {"method": "l-spadepso", "max_evals": 700}),
        ("ackley", 2, {"method": "pso", "max_evals": 700}),
        ("ackley", 2, {"method": mine.Cloud, "max_evals": 700}),
        ("ackley", 2, {"guide": mine.worst, "max_evals": 700}),
    ],
)
def test_every_optimisers_curve_counts_single_evaluations(name, dimension, options):
    problem, marks = sc.get_problem(name, dimension), np.r_[1, 2, 2, 7:2_100:13]
    endings = SeedSeries(problem, starter(problem, **options), 2**32 - 2, marks).complete(3)
    for run, seed in enumerate(range(2**32 - 2, 2**32 + 1)):
        seen = []
        result = sc.minimize(
            lambda x, seen=seen: seen.append(problem(x)) or seen[-1],
            problem.bounds,
            rng=seed,
            **options,
        )
        assert (endings.values[run], endings.evaluations[run]) == (result.fun, result.nfev)
        assert endings.points[run].tolist() == result.x.tolist()
        assert endings.curves[run].tolist() == [min(seen[:mark]) for mark in marks]


def test_traces_are_the_recordings_curves():
    traced = np.array([0, 40, 99, 100])
    traces = (
        SeedSeries(PROBLEM, starter(PROBLEM, **TEN_OPTIONS), traced=traced).complete(2).traces[1]
    )
    frames = (sc.record(PROBLEM, rng=2, **TEN_OPTIONS)[t] for t in traced[:3])
    assert traces[:3].tolist() == [[f.pbest_values.min(), *f.diversity[1:]] for f in frames]
    assert np.isnan(traces[3]).all()


def test_a_run_that_fails_costs_infinity():
    made = SeedSeries(PROBLEM, starter(PROBLEM, **TEN_OPTIONS, target=PROBLEM.goal))
    made.complete(20)
    runs = [sc.minimize(PROBLEM, rng=s, **TEN_OPTIONS, target=PROBLEM.goal) for s in range(1, 21)]
    assert made.costs.tolist() == [run.nfev if run.fun <= PROBLEM.goal else np.inf for run in runs]
    assert 0 < made.found.sum() < 20
