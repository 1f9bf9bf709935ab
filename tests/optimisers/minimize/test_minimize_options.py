"""Starting points, integers, constraints, workers, and what survives an exception."""

import multiprocessing
import os
import pickle
import signal

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import spade_core as sc
from spade_core.optimisers.contract import domain
from spade_core.optimisers.methods import METHODS

BOX = [(-5, 5)] * 2
WITH_POPULATION = [name for name in METHODS if name != "cc-rdg3"]
BELOW_LINE = LinearConstraint([[1, 1]], -np.inf, 2)


def bowl(x):
    return (x[0] - 2.4) ** 2 + (x[1] - 1.7) ** 2


class Spy:
    def __init__(self, fun=bowl):
        self.fun, self.seen = fun, []

    def __call__(self, x):
        self.seen.append(x.copy())
        return self.fun(x)


@pytest.mark.parametrize("method", WITH_POPULATION)
def test_a_start_is_evaluated_as_given_and_kept(method):
    needle = Spy(lambda x: 0.0 if tuple(x) == (1.234, -4.5) else 1.0)
    result = sc.minimize(needle, BOX, method=method, x0=[1.234, -4.5], max_evals=500, rng=1)
    assert (result.x.tolist(), result.fun) == ([1.234, -4.5], 0)


@pytest.mark.parametrize("method", METHODS)
def test_integers_are_whole_and_inside_whenever_evaluated(method):
    spy, box = Spy(), [(-0.5, 4.9), (-5, 5)]
    result = sc.minimize(spy, box, method=method, integrality=[1, 0], max_evals=6_000, rng=1)
    assert {x[0] for x in spy.seen} <= {0, 1, 2, 3, 4}
    assert result.x == pytest.approx([2, 1.7], abs=1e-2)
    assert result.fun == bowl(result.x)


def test_the_ends_of_an_integer_get_a_fair_share():
    spy = Spy()
    sc.minimize(spy, [(0, 2)] * 2, integrality=True, swarm_size=1_500, max_evals=1_500, rng=1)
    assert np.bincount(np.ravel(spy.seen).astype(int)) == pytest.approx([1_000] * 3, abs=90)


@pytest.mark.slow
@pytest.mark.parametrize("method", WITH_POPULATION)
def test_only_feasible_points_are_evaluated_and_counted(method):
    spy = Spy()
    result = sc.minimize(spy, BOX, method=method, constraints=BELOW_LINE, rng=1)
    assert result.success and result.constr_violation == result.maxcv == 0
    assert np.sum(spy.seen, axis=1).max() <= 2 and result.nfev == len(spy.seen) < 20_000
    assert result.fun == pytest.approx(2 * 1.05**2, abs=2e-2)


def test_a_tiny_feasible_region_is_found_by_its_violation():
    disc = NonlinearConstraint(lambda x: np.hypot(x[0] + 4, x[1] + 3), 0, 1e-3)
    result = sc.minimize(bowl, BOX, constraints=[disc, Bounds([-5, -3], [5, 5])], rng=1)
    assert result.success and result.x[1] >= -3 and disc.fun(result.x) <= 1e-3


@pytest.mark.parametrize(
    ("box", "equality", "best"),
    [
        (BOX, LinearConstraint([1, 1], 2, 2), [1.35, 0.65]),
        ([(0, 0.5), (0, 9)], LinearConstraint([1, 1], 2, 2), [0.5, 1.5]),
        (BOX, NonlinearConstraint(lambda x: [x @ x, x[0]], [1, 0], [1, 9]), [0.81602, 0.57802]),
    ],
)
def test_the_best_point_on_an_equality(box, equality, best):
    recording = sc.record(bowl, box, constraints=equality, max_evals=4_000, rng=1)
    result = pickle.loads(pickle.dumps(recording)).result
    assert result.success and result.fun == bowl(result.x)
    assert result.x == pytest.approx(best, abs=1e-3)


def test_shares_that_sum_to_one():
    whole, costs = LinearConstraint(np.ones(6), 1, 1), np.arange(1.0, 7)
    result = sc.minimize(
        lambda x: costs @ x**2, [(0, 1)] * 6, constraints=whole, max_evals=8_000, rng=1
    )
    assert result.x == pytest.approx(1 / costs / sum(1 / costs), abs=1e-3)


@pytest.mark.parametrize("target", [None, np.inf])
def test_an_infeasible_result_is_no_success(target):
    far = LinearConstraint([1, 1], 13, np.inf)
    result = sc.minimize(bowl, BOX, constraints=far, target=target, rng=1)
    assert not result.success and "No feasible point" in result.message
    assert result.fun == np.inf and result.nfev == 0
    assert result.maxcv == pytest.approx(13 - result.x.sum(), rel=1e-9)


def test_an_undefined_constraint_is_not_met():
    root = NonlinearConstraint(lambda x: np.nan if x[0] > 1 else 0, -1, 1)
    assert sc.minimize(bowl, BOX, constraints=root, rng=1).x == pytest.approx([1, 1.7], abs=1e-3)


def test_violations_keep_their_order_as_values():
    values = domain.penalised(np.array([5e-324, 1e-9, 1.000001e-9, 1, 1e308, np.nan]))
    assert (np.diff(values) > 0).all() and domain.infeasible(values).all()


def test_a_recording_and_ask_and_tell_give_what_minimize_does():
    options = {"x0": [[0, 0], [1, 1]], "integrality": [True, False], "max_evals": 800, "rng": 3}
    optimiser = sc.SpadePSO(BOX, **options)
    while not optimiser.done:
        optimiser = pickle.loads(pickle.dumps(optimiser))
        optimiser.tell([bowl(x) for x in optimiser.ask()])
    np.testing.assert_equal(dict(optimiser.result), dict(sc.minimize(bowl, BOX, **options)))
    options["constraints"] = BELOW_LINE
    recording = pickle.loads(pickle.dumps(sc.record(bowl, BOX, **options)))
    np.testing.assert_equal(dict(recording.result), dict(sc.minimize(bowl, BOX, **options)))


@pytest.mark.slow
@pytest.mark.parametrize("workers", [2, map])
@pytest.mark.parametrize("batch", [False, True])
def test_workers_change_no_result(workers, batch):
    options = {"batch": batch, "max_evals": 400, "rng": 1, "constraints": BELOW_LINE}
    results = [sc.minimize(lambda x: bowl(x.T), BOX, workers=w, **options) for w in (workers, 1)]
    np.testing.assert_equal(*map(dict, results))


@pytest.mark.slow
def test_workers_are_other_processes_and_pass_on_an_exception():
    here, before = os.getpid(), set(multiprocessing.active_children())
    assert sc.minimize(lambda x: os.getpid() == here, BOX, workers=2, max_evals=40).fun == 0
    with pytest.raises(ZeroDivisionError):
        sc.minimize(lambda x: 1 / 0, BOX, workers=2)
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x0": [0, 6]}, r"6 is outside bounds\[1\]"),
        ({"x0": [0, np.nan]}, "within the bounds"),
        ({"x0": [0, 0, 0]}, r"shape \(2,\).*got \(3,\)"),
        ({"integrality": [1, 0, 1]}, "each of the 2 variables"),
        ({"integrality": [0, 1], "bounds": [(0, 1), (0.2, 0.8)]}, r"bounds\[1\] holds no whole"),
        ({"constraints": sum}, "LinearConstraint, NonlinearConstraint or Bounds"),
        ({"constraints": [LinearConstraint([1, 1, 1], 0, 1)]}, r"constraints\[0\] must be of 2"),
        ({"constraints": NonlinearConstraint(sum, 2, 1)}, "lb <= ub"),
        ({"constraints": NonlinearConstraint(sum, [0, 0], [1, 1])}, r"shape \(2,\).*shape \(1,\)"),
        ({"workers": 0}, "workers must be"),
        ({"workers": 2, "method": "clpso"}, "CLPSO evaluates one point at a time"),
        ({"x0": [0, 0], "method": "cc-rdg3"}, "CC-RDG3 takes neither"),
        ({"constraints": BELOW_LINE, "method": "cc-rdg3"}, "CC-RDG3 takes neither"),
        ({"progress": "yes"}, "progress must be True or False"),
        ({"bounds": [(0, 1), (2, 1)]}, r"bounds\[1\] must have low <= high"),
        ({"bounds": [(0, np.inf), (0, 1)]}, r"bounds\[0\] must have finite ends"),
        ({"bounds": [(0, 1), (-1e308, 1e308)]}, r"bounds\[1\] must have finite ends"),
    ],
)
def test_what_cannot_be_honoured_is_refused_before_any_evaluation(options, message):
    spy = Spy()
    with pytest.raises((TypeError, ValueError), match=message):
        sc.minimize(spy, **{"bounds": BOX} | options)
    assert not spy.seen


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("last", [1, 7, 333])
def test_an_exception_carries_the_best_so_far(method, last):
    def failing(x):
        if len(spy.seen) > last:
            raise RuntimeError("the simulation broke")
        return bowl(x)

    with pytest.raises(RuntimeError, match="the simulation broke") as caught:
        sc.minimize(spy := Spy(failing), BOX, method=method, rng=1)
    result, best = caught.value.result, min(spy.seen[:last], key=bowl)
    assert (result.x.tolist(), result.fun, result.nfev) == (best.tolist(), bowl(best), last)
    assert not result.success and repr(float(bowl(best))) in caught.value.__notes__[0]


def test_ctrl_c_carries_the_best_feasible_point():
    def interrupting(x):
        if len(spy.seen) == 6:
            signal.raise_signal(signal.SIGINT)
        return bowl(x)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt) as caught:
        sc.minimize(spy := Spy(interrupting), BOX, constraints=BELOW_LINE, rng=1)
    signal.signal(signal.SIGINT, previous)
    assert caught.value.result.fun == min(map(bowl, spy.seen[:5]))


@pytest.mark.parametrize("batch", [False, True])
def test_an_untidy_function_does_not_harm_the_run(batch):
    def untidy(x):
        value = bowl(x.T)
        np.random.seed(0)  # noqa: NPY002
        x[:] = np.nan
        return value

    options = {"batch": batch, "max_evals": 1_001, "rng": 1, "integrality": [0, 1]}
    tidy = sc.minimize(lambda x: bowl(x.T), BOX, **options)
    np.testing.assert_equal(dict(sc.minimize(untidy, BOX, **options)), dict(tidy))
    assert tidy.nfev == 1_001


@pytest.mark.parametrize(
    ("box", "best"),
    [
        ([(-5, 5)], [1.5]),
        ([(2, 2), (-5, 5)], [2, 1]),
        ([(0, 1e-6), (0, 1e6)], [3e-7, 7e5]),
        ([(1, 2)] * 3, [1, 2, 1]),
    ],
    ids=["one variable", "a fixed one", "ranges 1e12 apart", "a corner"],
)
def test_awkward_boxes(box, best):
    units = np.max(box, axis=1)
    result = sc.minimize(lambda x: np.abs((x - best) / units).sum(), box, rng=1)
    assert result.x == pytest.approx(best, rel=1e-7)


@pytest.mark.parametrize("dimension", [2, 5])
@pytest.mark.parametrize("seed", range(5))
def test_an_optimum_just_inside_a_wall(dimension, seed):
    box = [(0, 1e6)] * dimension
    result = sc.minimize(lambda x: np.square(x - 1).sum(axis=1), box, batch=True, rng=seed)
    assert result.x == pytest.approx(1, abs=1e-4)


def test_the_progress_bar_goes_to_standard_error(capsys):
    sc.minimize(bowl, BOX, max_evals=400, progress=True)
    printed = capsys.readouterr()
    assert not printed.out and "400/400" in printed.err
