"""Maximising, time, patience, log scales, and what people bring from other libraries."""

import pickle
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import Bounds, NonlinearConstraint

import spade_core as sc
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.minimize import function, stopping
from tests.support.mine import Cloud

BOX = [(-5, 5)] * 2
every = pytest.mark.parametrize("method", [*METHODS, Cloud])


def bowl(x):
    return (x[0] - 2.4) ** 2 + (x[1] - 1.7) ** 2


def hill(x):
    return -bowl(x)


@pytest.fixture
def slow_bowl(monkeypatch):
    """Each call takes a millisecond, on a clock that nothing else moves."""
    calls = []
    clock = SimpleNamespace(monotonic=lambda: len(calls) / 1024)
    for module in (function, stopping):
        monkeypatch.setattr(module, "time", clock)

    def fun(x):
        calls.append(bowl(x))
        return calls[-1]

    fun.calls = calls
    return fun


@every
def test_maximising_is_minimising_the_negative(method):
    options = {"method": method, "rng": 1, "max_evals": 600}
    seen = []
    high = sc.minimize(hill, BOX, maximize=True, callback=lambda r: seen.append(r.fun), **options)
    low = sc.minimize(bowl, BOX, **options)
    assert (high.x.tolist(), high.fun) == (low.x.tolist(), -low.fun)
    assert seen == sorted(seen) and seen[-1] == high.fun


def test_a_target_a_rescue_and_an_infeasible_result_keep_the_sign_of_a_maximum():
    result = sc.minimize(hill, BOX, maximize=True, target=-0.01, rng=1)
    assert -0.01 <= result.fun < 0 and result.nfev < 20_000 and "-0.01" in result.message
    values = iter([1.0, 7.0, 3.0])
    with pytest.raises(StopIteration) as caught:
        sc.minimize(lambda x: next(values), BOX, maximize=True)
    assert caught.value.result.fun == 7
    assert sc.minimize(hill, BOX, maximize=True, constraints=Bounds(8, 9)).fun == -np.inf


def test_a_suites_target_does_not_end_a_maximisation():
    problem = sc.get_problem("cec2014/f1")
    result = sc.minimize(problem, maximize=True, max_evals=400, boundary="clip", rng=1)
    assert result.nfev == 400 and result.fun == problem(result.x) > 1e9


@every
def test_the_time_is_kept_and_every_call_is_counted(method, slow_bowl):
    result = sc.minimize(slow_bowl, BOX, method=method, max_time=1, max_evals=10**9, rng=1)
    assert result.nfev == len(slow_bowl.calls) in (1024, 1025)
    assert result.success and "The time, 1 s, is up" in result.message
    assert result.fun == min(slow_bowl.calls)


@pytest.mark.parametrize("method", ["spadepso", "l-spadepso", "pso", "l-shade"])
def test_the_swarm_has_closed_in_when_the_time_is_up(method, slow_bowl):
    options = {"method": method, "max_evals": 10**7, "rng": 1}
    paced = sc.record(slow_bowl, BOX, max_time=4, **options)
    cut = sc.record(bowl, BOX, callback=lambda result: result.nfev > 4096, **options)
    spreads = [np.median(np.abs(run[-1].positions - [2.4, 1.7])) for run in (paced, cut)]
    assert spreads[0] < spreads[1] / 10 or spreads[0] < 1e-9
    reopened = pickle.loads(pickle.dumps(paced))
    np.testing.assert_equal(dict(reopened.result), dict(paced.result))
    assert np.array_equal(reopened[20].positions, paced[20].positions)


def test_ample_time_changes_nothing_and_too_little_still_gives_a_point(slow_bowl):
    plain = sc.minimize(bowl, BOX, rng=1, max_evals=900)
    timed = sc.minimize(slow_bowl, BOX, rng=1, max_evals=900, max_time=60)
    np.testing.assert_equal(dict(timed), dict(plain))
    hurried = sc.minimize(slow_bowl, BOX, rng=1, max_time=1e-9)
    assert (hurried.nfev, hurried.fun) == (1, bowl(hurried.x))


@every
def test_patience_counts_iterations_since_the_last_improvement(method):
    seen = []
    options = {"method": method, "rng": 1, "callback": lambda result: seen.append(result.fun)}
    result = sc.minimize(lambda x: np.floor(100 * bowl(x)), BOX, patience=7, **options)
    assert result.success and "patience" in result.message
    assert seen[-8:] == [result.fun] * len(seen[-8:]) and seen.count(result.fun) in (7, 8)


@every
def test_a_log_scale_finds_a_tiny_value_in_a_wide_range(method):
    seen = []

    def fun(x):
        seen.append(x.copy())
        return (np.log10(x[0]) + 7) ** 2 + (x[1] + 1) ** 2

    box = [(1e-12, 1e6), (-5, 5)]
    result = sc.minimize(fun, box, method=method, log_scale=[True, False], rng=1, max_evals=5_000)
    assert result.x == pytest.approx([1e-7, -1], rel=0.5) and result.fun == fun(result.x)
    assert np.min(seen, axis=0)[0] >= 1e-12 and np.max(seen, axis=0)[0] <= 1e6


@pytest.mark.parametrize("method", ["spadepso", "auto"])
def test_a_log_scale_goes_with_starts_whole_numbers_and_constraints(method):
    seen = []

    def fun(x):
        seen.append(x.copy())
        return np.square(np.log(x / [37, 1e-3, 1e-2])).sum()

    box, ratio = [(1, 1e6), (1e-6, 1e3), (1e-6, 1e3)], {"type": "eq", "fun": lambda x: x[2] - x[1]}
    options = {"x0": [500, 2, 2], "integrality": [1, 0, 0], "constraints": ratio, "max_evals": 4000}
    result = sc.minimize(fun, box, method=method, log_scale=True, rng=1, **options)
    assert seen[0] == pytest.approx([500, 2, 2]) and all(x[0] % 1 == 0 for x in seen)
    assert result.x == pytest.approx([37, 10**-2.5, 10**-2.5], rel=0.02)


def test_ask_and_tell_maximises_on_a_log_scale():
    box, options = (
        [(0.01, 5)] * 2,
        {"maximize": True, "log_scale": True, "max_evals": 400, "rng": 1},
    )
    optimiser = sc.SpadePSO(box, **options)
    while not optimiser.done:
        optimiser = pickle.loads(pickle.dumps(optimiser))
        optimiser.tell([hill(x) for x in optimiser.ask()])
    np.testing.assert_equal(dict(optimiser.result), dict(sc.minimize(hill, box, **options)))
    with pytest.raises(TypeError, match="your own loop"):
        sc.SpadePSO(box, patience=3)


def test_patience_is_refused_where_it_could_be_an_option_of_the_class():
    class Patient(Cloud):
        def __init__(self, bounds, *, max_evals, rng, patience=0):
            super().__init__(bounds, max_evals=max_evals, rng=rng)

    assert sc.minimize(lambda x: 0, BOX, method=Patient, max_evals=300).nfev == 300
    with pytest.raises(TypeError, match="patience is an argument of minimize, and also an option"):
        sc.minimize(lambda x: 0, BOX, method=Patient, patience=2)


@pytest.mark.parametrize(("kind", "high"), [("ineq", np.inf), ("EQ", 0)])
def test_scipys_dictionaries_are_its_constraints(kind, high):
    given = {"type": kind, "fun": lambda x, total: total - x.sum(), "args": (2,), "jac": None}
    same = NonlinearConstraint(lambda x: 2 - x.sum(), 0, high)
    a, b, c = (
        dict(sc.minimize(bowl, BOX, constraints=each, max_evals=800, rng=1))
        for each in (given, (given,), same)
    )
    np.testing.assert_equal([a, b], [c, c])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seed": 1}, "use rng"),
        ({"maxiter": 9}, "use max_evals"),
        ({"popsize": 9}, "use swarm_size"),
        ({"n_particles": 9}, "use swarm_size"),
        ({"vectorized": True}, "use batch=True"),
        ({"tol": 1e-6, "method": "auto"}, "use patience .* or target"),
        ({"maximize": "yes"}, "maximize must be True or False"),
        ({"max_time": 0}, "max_time must be a number above 0"),
        ({"max_time": np.nan}, "max_time must be"),
        ({"patience": 0}, "patience must be a whole number"),
        ({"log_scale": True}, r"bounds\[0\] must lie above 0"),
        ({"log_scale": [True] * 3}, "log_scale must be True or False for each of the 2"),
        ({"constraints": {"type": "le", "fun": sum}}, "type of constraints must be one of"),
        ({"constraints": [{"type": "eq", "func": sum}]}, r"a key of constraints\[0\]"),
        ({"constraints": {"type": "eq", "fun": sum, "args": 3}}, "args of constraints"),
        ({"bounds": (np.zeros(3), np.ones(3))}, r"\(lows, highs\)"),
        ({"bounds": ([0], [1])}, r"\(lows, highs\)"),
        ({"bounds": ([-5, -5], [5, 5])}, r"\(lows, highs\)"),
        ({"bounds": ([0, -1], [5, 1])}, r"\(lows, highs\)"),
        ({"callback": lambda xk, convergence: None}, "result so far, and not the point"),
        ({"callback": lambda: None}, "one argument"),
    ],
)
def test_a_habit_from_elsewhere_is_named_before_any_evaluation(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sc.minimize(pytest.fail, **{"bounds": BOX} | options)


def test_what_may_be_a_mix_up_gets_a_warning():
    with pytest.warns(UserWarning, match="lows, highs"):
        assert sc.minimize(bowl, ([0, 0], [3, 9]), max_evals=40).x[0] == 0
    assert sc.minimize(bowl, Bounds([0, 1], [0, 1]), max_evals=40).x.tolist() == [0, 1]


@pytest.mark.parametrize(
    "callback", [lambda p: p[0], lambda p: p @ p, lambda x: bowl(x), lambda x: x.sum()]
)
def test_a_callback_that_treats_the_result_as_a_point_is_told(callback):
    with pytest.raises((AttributeError, KeyError, TypeError), match=r"result\.x") as caught:
        sc.minimize(bowl, BOX, callback=callback)
    assert caught.value.result.nfev == 80


def test_a_callbacks_own_fault_is_left_alone_and_a_late_stop_is_not_called_exploring():
    with pytest.raises(IndexError):
        sc.minimize(bowl, BOX, callback=lambda result: result.x[5])
    late = sc.minimize(bowl, BOX, max_evals=4_000, callback=lambda x: x.nfev > 3_900)
    assert late.message == "The callback stopped the run."


@pytest.mark.parametrize(
    ("fun", "batch"),
    [
        (lambda x: np.ma.masked if x[0] < 0 else 1 + bowl(x), False),
        (lambda x: np.ma.array([(x[0] > 0) * (1 + bowl(x))], mask=x[0] < 0), False),
        (lambda x: np.ma.masked_equal((x[:, 0] > 0) * (1 + bowl(x.T)), 0), True),
        (lambda x: list(np.ma.masked_equal((x[:, 0] > 0) * (1 + bowl(x.T)), 0)), True),
    ],
)
def test_a_masked_value_is_missing(fun, batch):
    assert sc.minimize(fun, BOX, batch=batch, rng=1, max_evals=4_000).fun == pytest.approx(1, 1e-3)


def test_a_masked_constraint_is_not_met():
    root = {"type": "ineq", "fun": lambda x: np.ma.sqrt(1 - x[0])}
    assert sc.minimize(bowl, BOX, constraints=root, rng=1, max_evals=2_000).x[0] <= 1


@pytest.mark.parametrize("name", ["sphere", "cec2014/f4"])
def test_a_value_clearly_below_the_optimum_has_a_negative_error(name):
    problem = sc.get_problem(name)
    errors = problem.error(problem.optimum + np.array([-2, -1e-12, 0, 2, np.nan]))
    np.testing.assert_equal(errors, [-2, 0, 0, 2, np.nan])
