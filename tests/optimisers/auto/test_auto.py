"""What `method="auto"` adds to the promises that test_optimisers.py holds every method to."""

import gc
import weakref
from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp, rosen

import spade_core as sc
from benchmarks import designs
from spade_core.optimisers.minimize.task import Task

pytestmark = pytest.mark.filterwarnings("error")


def auto(fun, bounds=None, **options):
    return sc.minimize(fun, bounds, **{"method": "auto", "rng": 1} | options)


@pytest.mark.parametrize("make", designs.DESIGNS)
def test_the_classic_designs_are_solved_from_feasible_points_alone(make):
    best, arguments = make()
    fun, limits, seen = arguments.pop("fun"), arguments["constraints"], []
    result = auto(lambda x: seen.append(x.copy()) or fun(x), **arguments, max_evals=6_000)
    assert result.fun == pytest.approx(best, rel=1e-5) and result.success and not result.maxcv
    assert result.nfev == len(seen) and result.stage in result.message
    if isinstance(limits, dict):
        assert min(min(limits["fun"](x)) for x in seen) >= 0


@pytest.mark.parametrize(
    ("number", "stage"), [(3, "line search"), (7, "CMA-ES"), (9, "local descent")]
)
def test_the_stage_that_suits_a_function_gets_the_credit(number, stage):
    function = pytest.importorskip("ioh").get_problem(number, 1, 5)
    options = {"batch": True, "max_evals": 10_000, "target": function.optimum.y + 1e-4}
    result = auto(function, [(-5, 5)] * 5, **options)
    assert "target" in result.message and result.stage == stage


def test_a_start_that_is_the_answer_gets_the_credit():
    assert auto(rosen, [(-5, 5)] * 3, x0=[1, 1, 1], max_evals=500).stage == "x0"


@pytest.mark.parametrize("reach", [5, 1e6, 1e30])
def test_a_box_of_any_size(reach):
    assert auto(rosen, [(-reach, reach)] * 3, max_evals=6_000).x == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("box", [[(1, 1)] * 2, [(0, 2)], [(1, 1), (-9, 9)]])
@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("budget", [1, 3, 700])
def test_few_variables_and_few_evaluations(box, whole, budget):
    result = auto(lambda x: np.abs(x - 1).sum(), box, integrality=whole, max_evals=budget)
    assert result.nfev == budget and (budget < 700 or result.fun < 1e-6)


def test_nonlinear_equalities_and_inequalities():
    """Problem 71 of Hock and Schittkowski."""
    limits = [
        {"type": "ineq", "fun": lambda x: x.prod() - 25},
        {"type": "eq", "fun": lambda x: x @ x - 40},
    ]
    options = {"constraints": limits, "max_evals": 1_000}
    result = auto(lambda x: x[0] * x[3] * x[:3].sum() + x[2], [(1, 5)] * 4, **options)
    assert result.fun == pytest.approx(17.0140173, rel=1e-6)


def test_a_knapsack_is_solved_exactly_and_early():
    weights, worths = np.random.default_rng(0).integers(10, 99, (2, 25))
    room = LinearConstraint(weights, ub=400)
    result = auto(worths.dot, [(0, 1)] * 25, constraints=room, integrality=True, maximize=True)
    assert result.fun == round(-milp(-worths, integrality=1, bounds=(0, 1), constraints=room).fun)
    assert result.nfev < 1_000 and "linear" in result.message


def test_an_assignment_whose_cost_is_not_linear():
    flows, distances = np.random.default_rng(0).integers(0, 9, (2, 4, 4))

    def cost(x):
        return (flows * (x.reshape(4, 4) @ distances @ x.reshape(4, 4).T)).sum()

    result = auto(**designs.assignment().arguments | {"fun": cost}, max_evals=2_000)
    assert result.fun == min(cost(np.eye(4)[list(order)]) for order in permutations(range(4)))
    assert "budget" in result.message


def test_a_function_that_is_linear_only_at_the_corners_is_not_taken_for_linear():
    slack = LinearConstraint(np.ones(6), ub=99)
    result = auto(
        lambda x: (x - 5 * x * (1 - x)).sum(), [(0, 1)] * 6, constraints=slack, max_evals=3e3
    )
    assert result.x == pytest.approx(0.4, abs=1e-5) and "budget" in result.message


def test_constraints_that_cannot_be_met_are_no_success():
    result = auto(
        pytest.fail, [(0, 1)] * 3, constraints=LinearConstraint([1] * 3, 5), max_evals=900
    )
    assert not result.success and result.maxcv == pytest.approx(2)


def test_an_exception_in_a_constraint_carries_the_best_so_far():
    def limit(x):
        if len(seen) > 30:
            raise ZeroDivisionError
        return 9 - x @ x

    seen, given = [], {"constraints": {"type": "ineq", "fun": limit}}
    with pytest.raises(ZeroDivisionError) as caught:
        auto(lambda x: seen.append(rosen(x)) or seen[-1], [(-2, 2)] * 2, **given)
    assert caught.value.result.fun == min(seen)


def test_workers_change_no_result():
    a, b = (auto(rosen, [(-5, 5)] * 3, max_evals=900, workers=each) for each in (1, map))
    np.testing.assert_equal(dict(a), dict(b))


@pytest.mark.parametrize("stage", ["local descent", "CMA-ES", "L-SHADE"])
def test_a_run_that_is_dropped_in_any_stage_is_freed(stage):
    problem = sc.get_problem("ackley")
    engine = Task(problem, method="auto", rng=1).engine
    engine.step(problem.objective)
    while engine._space.stage != stage and not engine.done:
        engine.step(problem.objective)
    assert not engine.done
    space = weakref.ref(engine._space)
    del engine
    gc.collect()
    assert space() is None
