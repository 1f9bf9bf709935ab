"""The dynamic suite: its functions, its fronts, and runs under each protocol."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import spade_core as sc
from spade_core.optimisers.minimize.task import Task
from spade_core.problems.cec2018 import environment
from spade_core.problems.cec2018.environment import Environment
from tests import GOLDEN

VALUES = pd.read_csv(GOLDEN / "df.csv")
every = pytest.mark.parametrize("number", range(1, 15))


def dominated(points):
    return ((points[:, None] >= points).all(2) & (points[:, None] > points).any(2)).any(1)


@every
def test_matches_the_reference(number):
    problem = sc.get_problem(f"cec2018/df{number}")
    low, high = problem.bounds.T
    cases = VALUES[VALUES.function == number].groupby(["p", "t"])
    assert len(cases) == 32
    for (p, t), rows in cases:
        x = low + (high - low) * ((np.arange(1, 11) * 0.6180339887498949 + 0.37 * p) % 1)
        assert problem.objectives(x, t) == pytest.approx(
            rows.value.to_numpy(), rel=1e-12, abs=1e-12
        )


@every
def test_no_point_gets_past_the_front(number):
    problem, t = sc.get_problem(f"cec2018/df{number}"), 0.7
    front = problem.front(t)
    assert (len(front) < (1500 if number < 10 else 2500)) == (number in (9, 12, 13))
    tried = problem.objectives(np.random.default_rng(1).uniform(*problem.bounds.T, (300, 10)), t)
    assert not (tried[:, None] < front - 1e-9).all(axis=2).any()


def test_fronts_with_a_closed_form():
    f1, f2 = sc.get_problem("cec2018/df1").front(1.0).T
    assert f2 == pytest.approx(1 - f1**2)
    assert sc.get_problem("cec2018/df9").front(0.3).sum(axis=1) == pytest.approx(1, abs=3e-3)
    assert np.linalg.norm(sc.get_problem("cec2018/df11").front(1.0), axis=1) == pytest.approx(2)


@pytest.mark.parametrize("number", [4, 12])
def test_the_paper_protocol_is_the_mean_distance_to_the_front(number):
    problem = sc.get_problem(f"cec2018/df{number}", protocol="paper")
    result = sc.minimize(problem, rng=1)
    for value, t in ((problem(result.x), 0), (result.igd[-1], 9.9)):
        found = problem.objectives([result.x], t)
        assert value == pytest.approx(cdist(problem.front(t), found).mean())
    assert (len(result.igd), result.fun, result.success) == (100, result.igd.mean(), True)


@pytest.mark.parametrize(
    ("method", "cost"),
    [("spadepso", 40 * 1099), ("xpso", 40 * 1099), ("gl-pso", 80 * 1099), ("dmo", None)],
)
def test_every_stored_best_is_evaluated_again_and_counted(method, cost):
    problem = sc.get_problem("cec2018/df2")
    tracking = Task(problem, method=method, rng=1).engine
    while not tracking.done:
        tracking.step()
        state = tracking.state
        assert np.array_equal(
            tracking.environment.objective(state.pbest_positions), state.pbest_values
        )
        assert tracking.scores[-1] <= state.pbest_values.min()
    assert tracking.iteration == 999
    assert cost in (None, tracking.nfev)


@pytest.mark.parametrize("number", [4, 12])
def test_running_best_scores_the_lowest_value_so_far_and_evaluates_nothing_again(number):
    """Against the protocol written out through ask and tell."""
    problem = sc.get_problem(f"cec2018/df{number}", protocol="running-best")
    swarm = sc.SpadePSO(problem.bounds, rng=1, max_evals=1_000_000, horizon=1_050)
    lowest = []
    for iteration in range(1, 1_051):
        t = max(iteration - 41, 0) // 10 / 5
        values = Environment(number, "paper", t).objective(swarm.ask())
        swarm.tell(values)
        lowest.append(min([values.min(), *lowest[-1:]]))
    result = sc.minimize(problem, rng=1)
    assert result.igd.tolist() == lowest[49::10]
    assert result.lead_in_igd.tolist() == lowest[9:40:10]
    assert (result.fun, result.nfev, result.success) == (np.mean(lowest[49::10]), 42_000, True)
    assert "does not measure" in result.message


def test_the_default_protocol_is_still_paper():
    assert sc.get_problem("cec2018/df1").name == "cec2018/df1:paper"


def test_the_reference_scripts_front_for_df11_gives_the_printed_25(monkeypatch):
    def faulty(number, t):
        """With matrix products where element-wise ones belong, and a radius of 1."""
        g = abs(np.sin(np.pi * t / 2))
        y1, y2 = np.pi * (
            g / 6 + (1 / 2 - g / 3) * np.array(np.meshgrid(*[np.linspace(0, 1, 50)] * 2))
        )
        sides = np.sin(y1), np.sin(y2) @ np.cos(y1), np.cos(y2) @ np.cos(y1)
        return np.column_stack([side.ravel() for side in sides])

    monkeypatch.setattr(environment, "true_front", faulty)
    result = sc.minimize(sc.get_problem("cec2018/df11:running-best"), rng=1)
    assert result.fun == pytest.approx(25.3, rel=0.02)


@pytest.mark.parametrize("method", ["spadepso", "olpso", "tslpso"])
def test_the_archive_protocol_scores_a_nondominated_archive(method):
    problem = sc.get_problem("cec2018/df10", protocol="archive")
    task = Task(problem, method=method, rng=1)
    task.run()
    points, found = task.engine.environment.archive
    assert 20 < len(points) <= 100 and not dominated(found).any()
    assert np.array_equal(problem.objectives(points, 9.9), found)
    assert task.engine.scores[-1] == pytest.approx(cdist(problem.front(9.9), found).min(1).mean())


def test_the_archive_protocol_does_not_read_the_front():
    points, values = np.random.default_rng(1).random((2, 50, 10)), []
    for spoil in (False, True):
        moving = Environment(1, "archive")
        moving.objective(points[0])
        moving.change(0.1)
        moving._now["front"] += spoil
        values.append(moving.objective(points[1]).tolist())
    assert values[0] == values[1]
    assert min(values[0]) < 0 < max(values[0])


@pytest.mark.parametrize("method", ["spadepso", "gl-pso", "olpso"])
@pytest.mark.parametrize("budget", [40, 700, 5_000])
@pytest.mark.parametrize(("protocol", "due"), [("archive", 100), ("running-best", 101)])
def test_a_small_budget_ends_the_run_early_and_says_so(method, budget, protocol, due):
    problem = sc.get_problem("cec2018/df1", protocol=protocol)
    result = sc.minimize(problem, method=method, max_evals=budget, rng=1)
    assert result.nfev <= budget and np.isfinite(result.fun) and not result.success
    assert f"over {len(result.igd)} of {due} environments" in result.message


def test_a_seed_repeats_also_with_a_callback_and_after_pickling():
    problem, calls = sc.get_problem("cec2018/df3", protocol="archive"), []
    again = sc.minimize(pickle.loads(pickle.dumps(problem)), rng=1, callback=calls.append)
    assert (again.fun, len(calls)) == (sc.minimize(problem, rng=1).fun, 100)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "l-shade"}, "does not apply"),
        ({"method": "cc-rdg3"}, "does not apply"),
        ({"target": 0.1}, "no target"),
        ({"bounds": [(-1, 1)] * 10}, "assumes its own bounds"),
    ],
)
def test_what_does_not_apply_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        sc.minimize(sc.get_problem("cec2018/df1"), **options)
