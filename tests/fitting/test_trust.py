"""Standard errors, and what a fit says of itself."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import curve_fit

import spade_core as sc

T = np.linspace(0, 10, 30)
NOISE = np.random.default_rng(1).standard_normal(30)
DECAY = 4 * np.exp(-0.5 * T)


def fit(y, model="a*exp(-b*t)", t=T, **options):
    return sc.fit({"t": t, "y": y}, model, rng=1, **options)


def said(found):
    return " ".join(found.trust["doubts"])


@pytest.mark.parametrize("sigma", [None, 0.02 + 0.01 * T])
def test_errors_and_correlations_are_curve_fits(sigma):
    y = DECAY + NOISE * (0.05 if sigma is None else sigma)
    x, covariance = curve_fit(
        lambda t, a, b: a * np.exp(-b * t), T, y, (4, 0.5), sigma, sigma is not None
    )
    found, errors = fit(y, sigma=sigma), np.sqrt(covariance.diagonal())
    reach = stats.t.ppf(0.975, 28) if sigma is None else stats.norm.ppf(0.975)
    assert list(found.standard_errors.values()) == pytest.approx(errors, rel=1e-4)
    assert found.intervals["b"] == pytest.approx(x[1] + errors[1] * np.array([-reach, reach]), 1e-4)
    assert found.correlations["a"]["b"] == pytest.approx(covariance[0, 1] / errors.prod(), 1e-4)
    assert found.degrees_of_freedom == 28 and not said(found)


def test_the_band_of_a_line_is_the_textbooks_even_in_calendar_years():
    years, y, at = T + 2000, 2 * T + NOISE, np.array([2005, 2030])
    found, line = fit(y, "a + b*t", years), stats.linregress(years, y)
    leverage = 1 / 30 + (at - years.mean()) ** 2 / np.square(years - years.mean()).sum()
    width = stats.t.ppf(0.975, 28) * np.sqrt(found.fun / 28 * leverage)
    middle = line.intercept + line.slope * at
    assert np.array(found.band(t=at)) == pytest.approx(np.array([middle - width, middle + width]))
    assert found.standard_errors == pytest.approx({"a": line.intercept_stderr, "b": line.stderr})


@pytest.mark.parametrize(
    ("model", "simpler"), [("a*b*t + c", "a*t + c"), ("a*exp(b + c*t)", "a*exp(c*t)")]
)
@pytest.mark.parametrize("bounds", [None, "*=-9:9"])
def test_parameters_that_cannot_be_told_apart_have_no_errors(model, simpler, bounds):
    found, plain = (fit(DECAY + 0.05 * NOISE, text, bounds=bounds) for text in (model, simpler))
    assert found.trust["indistinguishable"] == [["a", "b"]] and "tell a and b apart" in said(found)
    error = pytest.approx(plain.standard_errors["c"], rel=1e-5)
    assert found.standard_errors == {"a": None, "b": None, "c": error}
    assert found.band(t=1) == pytest.approx(plain.band(t=1)) and "widen" not in said(found)


def test_a_parameter_that_runs_away_is_doubted():
    found = fit(T + 0.003 * T**2 + 0.1 * NOISE, "a*t/(b + t)", bounds="*=0:")
    trust = found.trust
    assert trust["indistinguishable"] or trust["poorly_determined"] == ["a", "b"]


def test_swapped_terms_are_one_fit():
    y = DECAY + 2 * np.exp(-3 * T) + 0.001 * NOISE
    found = fit(y, "a*exp(-b*t) + c*exp(-d*t)")
    assert found.x == pytest.approx({"a": 4, "b": 0.5, "c": 2, "d": 3}, rel=0.01)
    assert found.trust["equivalent"] and found.trust["agreeing"] == 12 and not said(found)


def test_an_alias_is_another_fit():
    found = fit(np.sin(2 * T) + 0.01 * NOISE, "sin(w*t)", bounds="w=10:60")
    turns = (found.x["w"] - 2) * T[1] / (2 * np.pi)
    assert turns == pytest.approx(1, rel=1e-3) and found.trust["ambiguous"]


def test_no_degrees_of_freedom():
    found = fit([4, 2], t=[0, 1])
    assert found.standard_errors == {"a": None, "b": None} and "no degrees of" in said(found)
    assert fit([4, 2], t=[0, 1], sigma=0.1).standard_errors["a"] == pytest.approx(0.1)


def test_widening_is_advised_when_it_lowers_the_sum():
    found = fit(DECAY, bounds="b=0:0.3")
    assert found.trust["held"] == ["b"] and found.standard_errors["b"] is None
    assert found.trust["better_outside"]["x"] == pytest.approx({"b": 0.5})
    assert "widen the range of b" in said(found) and said(found) in " ".join(found.notes)


def test_widening_is_advised_though_no_end_is_touched():
    found = fit(np.sin(7 * T) + 0.05 * NOISE, "a*sin(w*t)", bounds="w=1:3.1")
    assert found.trust["better_outside"]["x"] == pytest.approx({"w": 7}, rel=0.01)


@pytest.mark.parametrize(
    ("y", "model", "bounds"),
    [
        (DECAY, "a*exp(-b*t) + c", "a=0:4,c=0:1"),
        (DECAY, "a + b*t", "*=-9:9"),
        (NOISE, "a + b*t", "*=-9:9"),
    ],
)
def test_widening_is_not_advised_otherwise(y, model, bounds):
    found = fit(y, model, bounds=bounds)
    assert not found.trust["held"] and "wide" not in said(found)


@pytest.mark.parametrize(
    ("t", "y", "model", "pattern"),
    [
        (T, DECAY + 0.05 * NOISE, "a/(1 + b*t)", True),
        (T[:8], T[:8] ** 2 + 0.02 * NOISE[:8], "a + b*t", True),
        (T, T + np.sin(2 * T) + 0.1 * NOISE, "a + b*t", True),
        (T, DECAY.round(2), "a*exp(-b*t)", False),
        (T.round(-1) + T.round(), T.round(-1) + T.round() + NOISE, "a + b*t", False),
        (np.arange(500), (np.arange(500) / 70).round(), "a + b*t", False),
    ],
)
def test_patterns(t, y, model, pattern):
    assert fit(y, model, t).trust["pattern"] is pattern


def test_scatter_that_grows_is_told_from_a_pattern():
    t = np.linspace(1, 100, 100)
    trust = fit(t * (1 + np.random.default_rng(0).normal(0, 0.1, 100)), "a*t + b", t).trust
    assert trust["uneven_scatter"] and not trust["pattern"]


@pytest.mark.parametrize(("sigma", "words"), [(0.01, "too small"), (0.5, "too large")])
def test_chi_squared_that_disagrees(sigma, words):
    found = fit(DECAY + 0.05 * NOISE, sigma=sigma)
    assert found.trust["sigma_agrees"] is False and words in said(found)
    assert found.chi_squared == pytest.approx(fit(DECAY + 0.05 * NOISE).fun / sigma**2)


def test_a_mistyped_value_is_named():
    y = DECAY + 0.03 * NOISE
    assert fit(y).trust["outlier"] is None
    y[7] += 0.5
    found = fit(y)
    assert found.trust["outlier"] == {"t": T[7], "y": y[7]} and "Check that row" in said(found)
