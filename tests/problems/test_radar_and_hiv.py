import numpy as np
import pytest
from scipy.integrate import solve_ivp

import spade_core as sc
from spade_core.problems import hiv, radar
from spade_core.problems.ode import form, loss


def test_radar_at_the_checked_point():
    x = 2 * np.pi * (np.arange(1, 21) * 0.6180339887498949 % 1)
    assert sc.get_problem("radar")(x) == pytest.approx(7.379031305376154, rel=1e-13)


@pytest.mark.parametrize("d", [2, 7, 20])
def test_radar_lobes_are_equation_28(d):
    points = np.random.default_rng(d).uniform(0, 2 * np.pi, (11, d))
    for x, value in zip(points, sc.get_problem("radar", d)(points), strict=True):
        lobes = []
        for i in range(1, d + 1):
            lobes.append(sum(np.cos(x[abs(2 * i - j - 1) : j].sum()) for j in range(i, d + 1)))
            lobes.append(
                0.5 + sum(np.cos(x[abs(2 * i - j) : j].sum()) for j in range(i + 1, d + 1))
            )
        assert radar.lobes(x) == pytest.approx(lobes[:-1], abs=1e-12)
        assert value == np.abs(radar.lobes(x)).max()


def true_rates(t, state):
    c, i, v = state
    return 80 - 0.15 * c - 2e-5 * c * v, 2e-5 * c * v - 0.55 * i, 495 * i - 5.5 * v - 2e-5 * c * v


def test_the_integrator_agrees_with_scipys_on_the_true_model():
    exact = solve_ivp(true_rates, (0, 59), hiv.START, "DOP853", hiv.TIMES, rtol=1e-12, atol=1e-9)
    assert hiv.data() == pytest.approx(exact.y.T, rel=1e-6)
    checked = [(123.4433, 115.9282, 11203.06), (305.8429, 62.0857, 5581.585)]
    assert hiv.data()[[1, 59]] == pytest.approx(np.array(checked), rel=1e-6)


def test_the_true_point_has_no_loss_under_either_protocol():
    assert sc.get_problem("hiv")(hiv.TRUE_POINT) == 0
    point = form.point_of(form.model_of(hiv.TRUE_POINT), hiv.FLOORS["blind"])
    blind = sc.get_problem("hiv", protocol="blind")
    assert blind(point) < 1e-12
    assert ((blind.bounds[:, 0] <= point) & (point <= blind.bounds[:, 1])).all()


def test_the_loss_is_the_squared_error_with_v_in_hundreds():
    point = hiv.TRUE_POINT + 0.01 * (np.arange(15) == 4)
    misses = (hiv.curves(form.model_of(point)) - hiv.data()) / (1, 1, 100)
    assert sc.get_problem("hiv")(point) == pytest.approx((misses**2).sum())


@pytest.mark.parametrize(("m", "count"), [(2, 48), (3, 192)])
def test_each_structure_number_is_another_equation(m, count):
    models = [form.model_of(np.r_[np.ones(4 * m), [number] * m]) for number in range(count + 1)]
    for i in range(m):
        assert len({str(model.terms(i)) for model in models}) == count
    assert models[-1].terms(0) == models[-2].terms(0)
    assert models[-1].terms(0) == {(0,): -1, (m - 1,): -1, (m - 1, m - 1): -1, (): -1}


@pytest.mark.parametrize("protocol", ["paper", "blind"])
def test_stiff_and_exploding_candidates_end_and_score_worst(protocol):
    problem = sc.get_problem("hiv", protocol=protocol)
    points = np.random.default_rng(1).uniform(*problem.bounds.T, (1_500, 15))
    points[::2, 2:12:4] = problem.bounds[2, 0]  # without products, more of them finish
    values, floor = problem(points), hiv.FLOORS[protocol]
    finished = np.array([np.isfinite(hiv.curves(form.model_of(x, floor))).all() for x in points])
    assert 0 < finished.sum() < len(points)
    assert values[finished].max() < loss.FAILED <= values[~finished].min()
    assert np.isfinite([*values, problem(np.full(15, np.nan)), problem(np.full(15, 1e300))]).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("hiv", None, "archive"), "protocol of hiv must be one of 'paper', 'blind'"),
        (("sphere", None, "blind"), "protocol of sphere"),
        (("hiv:blind", None, "paper"), "another protocol"),
        (("lsgo2013/f13", 1000), "must be one of 905"),
    ],
)
def test_a_wrong_protocol_or_dimension_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        sc.get_problem(*arguments)
