"""Problems on which a careless tolerance, scale or rounding gives a confident wrong answer."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import LinearConstraint, NonlinearConstraint, linprog, milp

import spade_core as sc
from spade_core.optimisers.contract.constraints import Constraint
from spade_core.optimisers.contract.feasibility import Feasibility
from spade_core.optimisers.minimize.typed_problem import TypedProblem, with_ranges
from spade_core.optimisers.replay.recording import Recording
from spade_core.reading.formulas import ranges
from spade_core.studies.diagnosis.outcome import outcome_of

pytestmark = pytest.mark.filterwarnings("error")
BOTH = pytest.mark.parametrize("method", ["spadepso", "auto"])


def typed(formula, bounds, rules="", integers=(), maximise=False):
    given = ranges.split(bounds)
    return TypedProblem(with_ranges(formula, given), given, integers, rules, maximise)


def solved(objective, **options):
    task = objective.task(**{"rng": 1, "max_evals": 4_000} | options)
    task.run()
    return objective.judged(task.engine.result())


@BOTH
@pytest.mark.parametrize(
    ("rule", "best"),
    [
        ("1.1 n <= 55", 50),
        ("0.1 n <= 0.3", 3),
        ("55 >= 1.1 n", 50),
        ("1.1e-9 n <= 55e-9", 50),
        ("1.1e12 n <= 55e12", 50),
        ("0.01 n^2 <= 0.49", 7),
        ("1000000.1 + 0.1 n - 1000000.8 <= 0", 7),
        ("1.1 n = 55", 50),
        ("1.15 n < 115", 99),
        ("1.1 n <= 54.99999999", 49),
        ("n + 1e9 <= 1e9 + 20", 20),
        ("n + 3e6 = 3e6 + 20", 20),
    ],
)
def test_a_whole_number_exactly_on_a_limit(method, rule, best):
    assert solved(typed("n", "n=0:200", rule, ["n"], True), method=method).fun == best


@BOTH
@pytest.mark.parametrize(
    "rule",
    [
        LinearConstraint([[1.1, 2.2]], ub=3.3),
        NonlinearConstraint(lambda x: 1.1 * x[0] + 2.2 * x[1], -np.inf, 3.3),
        {"type": "ineq", "fun": lambda x: 3.3 - 1.1 * x[0] - 2.2 * x[1]},
    ],
)
def test_each_form_of_constraint_forgives_rounding(method, rule):
    options = {"integrality": True, "maximize": True, "rng": 1, "max_evals": 2_000}
    found = sc.minimize(
        np.array([5, 4]).dot, [(0, 9)] * 2, method=method, constraints=rule, **options
    )
    assert found.fun == 15 and found.maxcv == 0


def test_a_typed_start_on_a_limit_is_feasible():
    assert solved(typed("x", "x=0:200", "1.1 x <= 55", maximise=True), x0=[50]).fun == 50


def test_a_cliff_beside_a_point_excuses_no_miss():
    rule = {"type": "ineq", "fun": lambda x: -1e30 if x[0] > 5 else 4.5 - x[0]}
    options = {"integrality": True, "maximize": True, "rng": 1, "max_evals": 400}
    assert sc.minimize(sum, [(0, 9)], constraints=rule, **options).fun == 4


@BOTH
@pytest.mark.parametrize(("volume", "size"), [(5e-7, 0.02), (5e-7, 1), (1e-15, 1e-4), (3e13, 1e5)])
def test_a_can_of_any_size_holds_its_volume(method, volume, size):
    can = typed("2*pi*r^2 + 2*pi*r*h", f"r=0:{size},h=0:{2.5 * size}", f"pi*r^2*h = {volume}")
    found = solved(can, method=method)
    h, r = found.x
    assert np.pi * r**2 * h == pytest.approx(volume, rel=1e-8, abs=0)
    assert found.fun == pytest.approx(6 * np.pi * (volume / 2 / np.pi) ** (2 / 3), rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("rules", "best"), [("x + y = 0", 0), ("x = 0; y = 0", 0), ("1e9 x = 1e9; 1e-9 y = 2e-9", 5)]
)
def test_equalities_through_zero_or_in_unlike_units(rules, best):
    found = solved(typed("x^2 + y^2", "*=-5:5", rules))
    assert found.success and found.fun == pytest.approx(best, abs=1e-8)


@pytest.mark.parametrize(
    "rule",
    [
        {"type": "ineq", "fun": lambda x: x[0] >= 2},
        {"type": "eq", "fun": lambda x: bool(x[0] == 2)},
        {"type": "ineq", "fun": lambda x: [x[1], x[0] >= 2]},
        {"type": "ineq", "fun": lambda x: x >= 2},
        NonlinearConstraint(lambda x: x[0] >= 2, 0, np.inf),
    ],
)
def test_true_or_false_is_refused_where_the_limits_would_ignore_it(rule):
    with pytest.raises(TypeError, match="returns True or False"):
        sc.minimize(pytest.fail, [(-9, 9)] * 2, constraints=rule)


def test_true_or_false_is_honoured_where_the_limits_ask_for_one():
    rule = NonlinearConstraint(lambda x: x[0] >= 2, 1, np.inf)
    found = sc.minimize(sum, [(-9, 9)], constraints=rule, rng=1, max_evals=2_000)
    assert 2 <= found.fun < 2.001


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("penalty", [1e8, 1e15])
@pytest.mark.parametrize("whole", [0, 1])
def test_a_huge_penalty_hides_no_other_cost(seed, penalty, whole):
    gains, weights = np.random.default_rng(seed).integers(1, 10, (2, 6))
    room = weights.sum() // 2
    best = milp(-gains, integrality=whole, bounds=(0, 1), constraints=(weights, -np.inf, room)).fun
    found = sc.minimize(
        np.r_[-gains, penalty].dot,
        [(0, 1)] * 6 + [(0, 10)],
        constraints=LinearConstraint([*weights, -1], ub=room),
        integrality=[whole] * 6 + [0],
        method="auto",
        rng=seed,
    )
    assert found.fun == pytest.approx(best) and "optimum" in found.message


def test_a_huge_penalty_hides_no_bend():
    found = sc.minimize(
        lambda x: np.square(x[:3] - 0.5).sum() + 1e12 * x[3],
        [(0, 1)] * 4,
        constraints=LinearConstraint([1, 1, 1, -1], ub=3),
        **{"method": "auto", "rng": 1, "max_evals": 2_000},
    )
    assert found.fun < 1e-4 and "optimum" not in found.message


def test_a_programme_with_no_room_inside_its_limits():
    costs = np.array([4, 1, 3, 2, 6, 5.0])
    sent, got = np.kron(np.eye(2), np.ones(3)), np.kron(np.ones(2), np.eye(3))
    supply, demand = np.array([3.3, 4.4]), np.array([1.1, 2.2, 4.4])
    rules = [LinearConstraint(sent, ub=supply), LinearConstraint(got, lb=demand)]
    found = sc.minimize(costs.dot, [(0, 9)] * 6, constraints=rules, method="auto", rng=1)
    assert found.fun == pytest.approx(linprog(costs, np.r_[sent, -got], np.r_[supply, -demand]).fun)


def test_the_share_of_undefined_points_is_said_and_kept():
    seen = []

    def half(x):
        seen.append(x[0] < 0)
        return np.nan if seen[-1] else x[0]

    recording = pickle.loads(pickle.dumps(sc.record(half, [(-1, 1)], rng=1, max_evals=400)))
    share = f"undefined at {100 * np.mean(seen):.2g}% of the points tried ({sum(seen)})"
    assert share in recording.result.message
    assert "undefined" in solved(typed("x", "-2:4", "x^(2/3) <= 1")).message
    assert "undefined" not in solved(typed("x^2", "-2:4")).message


@pytest.mark.parametrize(
    ("formula", "bounds", "unbounded"),
    [
        ("ln(x)", "0:5", True),
        ("1/x", "-1:2", True),
        ("tan(x)", "0:3", True),
        ("ln(|x^2 - 2|)", "0:3", True),
        ("maximise 1/(x^2 + (y - 0.3)^2)", "*=-1:2", True),
        ("ln(x)", "1e-20:5", False),
        ("ln(|x - 1| + 1e-6)", "0:3", False),
        ("sqrt(|x - 1.3|)", "0:3", False),
        ("x^2 - 2x + 1", "0:3", False),
        ("x^4 - 4x^3 + 6x^2 - 4x + 1", "0:3", False),
        ("floor(x)", "0:3", False),
    ],
)
def test_an_unbounded_formula_has_no_answer(formula, bounds, unbounded):
    found = solved(typed(formula, bounds))
    assert (found.unbounded, found.success) == (unbounded, not unbounded)
    assert ("unbounded" in found.message) == unbounded


def test_minus_infinity_is_called_unbounded():
    found = sc.minimize(lambda x: np.log(x[0]) if x[0] else -np.inf, [(0, 5)], rng=1)
    assert found.fun == -np.inf and "unbounded" in found.message


def test_a_run_that_has_reached_the_bottom_is_settled():
    valley = typed("(x-1)^2 + 100*(y-x^2)^2", "x=-2:2,y=-1:3")
    endings = [
        outcome_of(Recording.of(valley.task(rng=1, max_evals=budget)), None).name
        for budget in (20_000, 800)
    ]
    assert endings == ["Settled", "Out of budget"]


def test_a_point_has_the_digits_that_its_range_needs():
    clock = typed("(t - 1700000001.993)^2", "t=1700000000:1700000010")
    found = solved(clock)
    assert clock.point_text(found.x) == "t = 1700000001.993" and not clock.notes_on(found.x)


def test_a_fit_has_the_digits_that_its_errors_need():
    x = np.arange(20.0)
    found = sc.fit({"x": x, "y": 1700000001.993 + x + 0.01 * (-1) ** x}, "y = a + b*x", rng=1)
    assert f"a = {found.x['a']:.4f}" in repr(found) and found.standard_errors["a"] < 0.01


def test_series_are_matched_by_their_index():
    t, sd = np.arange(8.0), np.array([0.01, 0.01, 0.02, 0.3, 0.02, 0.5, 0.4, 0.6])
    table = pd.DataFrame({"t": t, "y": 4 * np.exp(-t / 2) + sd * (-1) ** t, "sd": sd})

    def fitted(data, sigma):
        return sc.fit(data, "y = a*exp(-b*t)", sigma=sigma, rng=1).x

    right = pytest.approx(fitted(table[1:], "sd"))
    assert fitted(table[:0:-1], table.sd) == right
    assert fitted({"t": table.t[1:], "y": table.y[::-1]}, table.sd) == right
    with pytest.raises(ValueError, match="sigma is a Series, so it is matched"):
        fitted(table, table.sd.set_axis(t + 100))


@pytest.mark.parametrize("model", ["a*t", "y = a*t"])
def test_complex_data_are_named(model):
    t = np.arange(8.0)
    with pytest.raises(ValueError, match="column 'y' holds '1j', which is no number"):
        sc.fit({"t": t, "y": t + 1j}, model)


def test_an_equality_is_probed_for_many_variables_in_one_call():
    calls, ends = [], np.array([30.0])

    def total(points):
        calls.append(points.shape)
        return points.sum(axis=-1, keepdims=True)

    rules = Feasibility([Constraint("sum", total, ends, ends)], np.tile([-9.0, 9], (100, 1)), ())
    rules.onto_equalities(points := np.random.default_rng(1).uniform(-1, 1, (40, 100)))
    assert points.sum(axis=1) == pytest.approx(30) and len(calls) < 25
