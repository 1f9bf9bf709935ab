"""A Python function as a problem."""

import pickle
import time

import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.methods import METHODS
from spade_core.views.player.scene import Scene
from tests.support import mine


@pytest.mark.parametrize("method", METHODS)
def test_it_runs_as_its_function_does(method):
    run = {"method": method, "rng": 1, "max_evals": 300}
    batched = sc.make_problem(lambda rows: [*map(mine.ridge, rows)], mine.beam.bounds, batch=True)
    expected = sc.minimize(mine.ridge, mine.beam.bounds, **run).fun
    assert sc.minimize(mine.beam, **run).fun == sc.minimize(batched, **run).fun == expected


def test_it_is_a_problem_like_any_other():
    beam = pickle.loads(pickle.dumps(mine.beam))
    assert (beam.name, beam.dimension, beam.optimum) == ("Beam *1*", 2, 0)
    assert (beam([1, 3]), beam([[1, 1], [1, 3]]).tolist()) == (2, [0, 2])
    assert sc.make_problem(mine.ridge, [(0, 1)]).name == "ridge"
    with pytest.raises(ValueError, match="no known optimum"):
        mine.unknown.error(1)


def test_a_value_clearly_below_the_optimum_is_not_hidden():
    assert mine.beam.error([2, -1e-12, -3]).tolist() == [2, 0, -3]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"fun": "x**2"}, "fun must be a function"),
        ({"bounds": [(1, 0)]}, "low <= high"),
        ({"name": " "}, "name must be 1 to 60 characters"),
        ({"name": "a\nb"}, "on one line"),
        ({"optimum": np.nan}, "optimum must be a number"),
        ({"batch": 1}, "batch must be True or False"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sc.make_problem(**{"fun": sum, "bounds": [(0, 1)]} | arguments)


@pytest.mark.parametrize(
    ("fun", "batch", "cause"),
    [
        (lambda x: x[5], False, "raised IndexError"),
        (lambda x: x, False, r"must be one number, shape \(\); got shape \(2,\)"),
        (lambda x: None, False, "must be real numbers; got None"),
        (lambda x: x.sum(), True, r"shape \(40,\); got shape \(\)"),
    ],
)
def test_a_fault_names_the_problem(fun, batch, cause):
    with pytest.raises(ValueError, match=f"the problem beam.*{cause}"):
        sc.minimize(sc.make_problem(fun, [(0, 1)] * 2, "beam", batch=batch))


def overview(problem):
    return Scene(problem, sc.record(problem, rng=1, max_evals=400), (0, 1)).overview()


def test_its_landscape_is_its_own_whatever_its_name_and_stays_in_its_box():
    def inside_only(x):
        assert 2 <= x[0] <= 3 and -9 <= x[1] <= 9
        return x[0]

    shown = overview(sc.make_problem(inside_only, [(2, 3), (-9, 9)], name="rastrigin"))
    heights = shown["tile"]["heights"].astype(float)
    assert (shown["title"], shown["measure"], len(shown["optima"])) == ("rastrigin", "value", 0)
    assert (heights == heights[0]).all() and heights[0, 0] < heights[0, -1]


def test_only_two_dimensions_get_a_landscape_and_a_pickle_holds_no_function():
    assert not overview(mine.unknown)["landscaped"]
    recording = sc.record(mine.beam, rng=1, max_evals=80)
    assert "Beam *1*" in recording._repr_html_()
    assert b"ridge" not in pickle.dumps(recording)


def test_a_slow_function_is_sampled_thinly(monkeypatch):
    clock = iter(range(100))
    problem = sc.make_problem(mine.ridge, mine.beam.bounds)
    recording = sc.record(problem, rng=1, max_evals=40)
    monkeypatch.setattr(time, "perf_counter", lambda: next(clock))
    assert Scene(problem, recording, (0, 1)).overview()["tile"]["heights"].shape == (12, 12)


def test_the_outcome_claims_no_more_than_is_known():
    def outcome(optimum):
        problem = sc.make_problem(lambda x: x @ x, [(-1, 1)] * 2, optimum=optimum)
        return Scene(problem, sc.record(problem, rng=1), (0, 1)).outcome

    assert outcome(0).name == "Found"
    assert "not known" in outcome(None).cause
    assert (outcome(-2).name, outcome(-2).cause[:26]) == ("Settled", "It ended at an error of 2,")


def test_a_function_of_x_and_y_is_told_how_to_take_a_point():
    with pytest.raises(TypeError, match=r"one argument.* needs \(x, y\)"):
        sc.make_problem(lambda x, y, scale=1: x + y, [(0, 1)] * 2)
    assert sc.make_problem(max, [(0, 1)] * 2)([0, 1]) == 1
