import pickle
import random

import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult

import spade_core as sc

BOX = [(-5, 5)] * 3


def bowl(x):
    return float(np.sum((x - 1) ** 2))


@pytest.mark.parametrize("boundary", ["clip", "skip", "reflect"])
@pytest.mark.parametrize("budget", [40, 41, 6_017])
def test_the_budget_is_spent_exactly_inside_the_box(boundary, budget):
    seen = []
    result = sc.minimize(
        lambda x: seen.append(x.copy()) or bowl(x), BOX, max_evals=budget, boundary=boundary, rng=0
    )
    assert isinstance(result, OptimizeResult) and result.success
    assert len(seen) == result.nfev == budget
    assert np.abs(seen).max() <= 5
    assert result.fun == bowl(result.x) == min(map(bowl, seen))


def test_it_finds_an_inner_optimum_and_one_in_a_corner():
    assert sc.minimize(bowl, BOX, rng=0).x == pytest.approx([1, 1, 1], abs=1e-6)
    assert sc.minimize(np.sum, Bounds([0, 2], [1, 3]), rng=0).fun == 2


def test_one_variable_and_a_fixed_one():
    assert sc.minimize(bowl, [(-5, 5)], rng=0).x == pytest.approx([1], abs=1e-6)
    assert sc.minimize(bowl, [(-5, 5), (3, 3)], rng=0).x == pytest.approx([1, 3], abs=1e-6)


def test_seed_zero_is_a_seed_and_global_generators_are_untouched():
    before = pickle.dumps((np.random.get_state(), random.getstate()))  # noqa: NPY002
    zero, again, one, fresh, fresher = (
        sc.minimize(bowl, BOX, max_evals=400, rng=rng).fun for rng in (0, 0, 1, None, None)
    )
    assert zero == again == sc.minimize(bowl, BOX, max_evals=400, rng=np.random.default_rng(0)).fun
    assert len({zero, one, fresh, fresher}) == 4
    assert pickle.dumps((np.random.get_state(), random.getstate())) == before  # noqa: NPY002


def test_a_suite_brings_its_protocol_and_it_can_be_overridden():
    problem = sc.get_problem("cec2014/f8", 2)
    default = sc.minimize(problem, rng=1)
    stated = sc.minimize(
        problem.__call__, problem.bounds, rng=1, boundary="skip", target=800 + 1e-8
    )
    assert default.nfev == stated.nfev < 20_000 and "target" in default.message
    assert sc.minimize(problem, rng=1, boundary=None).nfev == default.nfev
    assert sc.minimize(problem, rng=1, target=None).nfev == 20_000


def test_a_run_that_stays_outside_the_box_stops_at_the_cap():
    result = sc.minimize(np.sum, [(0, 1)] * 2_000, boundary="skip", vmax=1, max_evals=79, rng=0)
    assert (result.nit, result.success) == (10, False)
    assert result.nfev < 79 and "cap" in result.message


def test_nan_is_worse_than_every_number():
    assert sc.minimize(lambda x: np.nan if x[0] < 2 else x[0], BOX, rng=0).fun == pytest.approx(2)
    hopeless = sc.minimize(lambda x: np.nan if x[0] < 0 else np.inf, BOX, max_evals=400, rng=0)
    assert (hopeless.fun, hopeless.success) == (np.inf, False)
    assert "No finite value" in hopeless.message


def test_args_batches_and_careless_objectives_give_the_same_run():
    reused = np.zeros(1)

    def careless(x):
        reused[0] = bowl(x)
        x[:] = 0
        return reused

    options = {"bounds": BOX, "max_evals": 900, "rng": 2}
    expected = sc.minimize(bowl, **options).fun
    batched = sc.minimize(lambda x, c: ((x - c) ** 2).sum(axis=1), args=(1,), batch=True, **options)
    assert batched.fun == sc.minimize(careless, **options).fun == expected


@pytest.mark.parametrize("stop", [lambda: True, lambda: next(iter(()))])
def test_a_callback_sees_each_iteration_and_can_stop_the_run(stop):
    seen = []
    result = sc.minimize(
        sc.get_problem("sphere"),
        callback=lambda now: seen.append(now.nit) or (now.nit == 3 and stop()),
    )
    assert (seen, result.nfev, result.success) == ([1, 2, 3], 160, False)
    assert "callback" in result.message


@pytest.mark.parametrize("run", [sc.minimize, sc.record])
def test_an_objectives_own_exception_reaches_the_caller(run):
    with pytest.raises(StopIteration):
        run(lambda x: next(iter(())), BOX)


@pytest.mark.parametrize(
    ("fun", "batch", "cause"),
    [
        (lambda x: x, False, r"one number.*\(3,\)"),
        (lambda x: None, False, "real numbers; got None"),
        (lambda x: "3", False, "real numbers"),
        (lambda x: 1j, False, "real numbers"),
        (lambda x: x.sum(), True, r"\(40,\); got shape \(\)"),
    ],
)
def test_a_wrong_return_is_named(fun, batch, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        sc.minimize(fun, BOX, batch=batch)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"swarm_size": 3}, "swarm_size.*4 to 2,000"),
        ({"swarm_size": 10**9}, "swarm_size.*4 to 2,000"),
        ({"explorers": 40}, "explorers.*1 to 39"),
        ({"explorers": 0}, "explorers.*1 to 39"),
        ({"k0": 0}, "k0.*from 1"),
        ({"k0": 2.5}, "k0.*whole"),
        ({"k0": True}, "k0.*whole"),
        ({"vk": -1}, "vk.*from 0"),
        ({"vk": np.nan}, "vk.*from 0"),
        ({"n_exp": 41}, "n_exp.*0 to 40"),
        ({"max_evals": 39}, "max_evals.*from 40"),
        ({"max_evals": np.inf}, "max_evals.*from 40"),
        ({"max_evals": "100"}, "max_evals.*from 40"),
        ({"vmax": 0}, "vmax.*above 0 and at most 1"),
        ({"guide": "best"}, "guide.*'surprise', 'plurality', 'gbest'"),
        ({"boundary": "wrap"}, "boundary.*'clip', 'skip', 'reflect'"),
        ({"target": np.nan}, "target"),
        ({"rng": -1}, "rng.*from 0"),
        ({"rng": 1.5}, "rng.*from 0"),
        ({"method": "de"}, "method.*'spadepso'"),
        ({"callback": 1}, "callback"),
        ({"args": 1}, "args"),
        ({"batch": "yes"}, "batch"),
        ({"swarmsize": 10}, "unknown option 'swarmsize'.*swarm_size"),
        ({"bounds": None}, "bounds are needed"),
        ({"bounds": []}, "bounds.*pair"),
        ({"bounds": (0, 1)}, "bounds.*pair"),
        ({"bounds": [(0, 1), (2, 1)]}, r"bounds\[1\].*low <= high"),
        ({"bounds": [(0, np.inf)]}, r"bounds\[0\].*finite"),
        ({"bounds": [(np.nan, 1)]}, r"bounds\[0\].*finite"),
        ({"bounds": [(-1e308, 1e308)]}, r"bounds\[0\].*1e\+100"),
        ({"bounds": [(0, 10**400)]}, "bounds.*too large"),
        ({"bounds": [(0, 1)] * 10_001}, "dimension.*10,000"),
    ],
)
@pytest.mark.parametrize("run", [sc.minimize, sc.record])
def test_bad_arguments_are_refused_before_any_evaluation(run, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        run(lambda x: pytest.fail("evaluated"), **{"bounds": BOX} | arguments)


def test_a_problem_refuses_bounds_of_another_dimension():
    with pytest.raises(ValueError, match="bounds must have 2 pairs"):
        sc.minimize(sc.get_problem("sphere"), BOX)
