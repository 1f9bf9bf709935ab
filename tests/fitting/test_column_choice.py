"""Which column plays which part, a model's left side, and `fit` as a Python function."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

import spade_core as sc
from spade_core.fitting.column_choice import ColumnChoice
from spade_core.fitting.memory_tables import columns_of
from spade_core.reading.tables.columns import Columns

T = np.arange(1.0, 9)
Y = 4 * np.exp(-0.5 * T) * (1 + 0.02 * np.cos(5 * T))


def roles(headings, model, **options):
    table = {name: T ** (1 + j / 3) + 0.5 for j, name in enumerate(headings.split(","))}
    return ColumnChoice(model, columns_of(table), **options)


@pytest.mark.parametrize(
    ("headings", "model", "target"),
    [
        ("t,v,v_err", "a*t", "v"),
        ("t,v,sd", "a*t", "v"),
        ("v,t", "a*t", "v"),
        ("id,t,v", "a*t", "v"),
        ("y,t,v", "a*t", "y"),
        ("t,u,v", "u = a*t", "u"),
        ("t,u,v", "u(t) = a*t", "u"),
        ("t,u,v", "1/u = a*t", "u"),
        ("t,v", "log(y) = a*t", "v"),
        ("v,S", "S/v = a + b*S", "v"),
        ("t,V", "V = v*t", "V"),
        ("t,A", "a*exp(-k*t)", "A"),
        ("t,amplitude", "amp*exp(-k*t)", "amplitude"),
        ("y,T", "a*t", "y"),
    ],
)
def test_the_column_to_predict(headings, model, target):
    found = roles(headings, model)
    assert found.table.names[found.target] == target


def test_the_last_column_is_not_taken_because_the_model_describes_it():
    t = np.arange(8.0)
    columns, bounds = {"t": t, "u": 9 - t**2 / 9, "v": 3 * t}, {"a": (0, 9)}
    with pytest.raises(ValueError, match="could be 'u' or 'v'; say which with --target"):
        sc.fit(columns, "a*t", bounds, rng=1)
    assert sc.fit(columns, "a*t", bounds, "v", rng=1).x["a"] == pytest.approx(3)


def test_a_row_of_groups_over_unknown_names_is_a_question():
    with pytest.raises(ValueError, match=r"another row could have the names.*--header-row"):
        ColumnChoice("a*dose + b", Columns.read(b"Details,Values\ndose,effect\n1,2\n2,3\n"))


def test_a_deviation_after_an_input_may_be_what_is_predicted():
    with pytest.raises(ValueError, match="could be 'x' or 'sd'"):
        roles("x,n,sd", "a*n^b")


@pytest.mark.parametrize("headings", ["t,u,v", "batch,t,v", "u,v,t"])
def test_an_unclear_target_is_a_question(headings):
    with pytest.raises(ValueError, match=r"could be .* or 'v'; say which with --target"):
        roles(headings, "a*t")


@pytest.mark.parametrize(
    ("headings", "model", "parameters"),
    [
        ("T,k", "A*exp(-Ea/(8.314*T))", "A Ea"),
        ("T,k", "A*exp(-E/T)", "A E"),
        ("t,y", "A*e^(-a*t) + B*E^t", "A B a"),
        ("t,y", "sin(2*pi*t/T)", "T"),
        ("S,v", "Vm*S/(Ks + S)", "Ks Vm"),
        ("T,y", "a/(T - Tc)", "Tc a"),
        ("x,y", "a + b*x + c*x^2 + d*x^3 + e*x^4", "a b c d e"),
        ("time,rate,y", "rate0*time", "rate0"),
    ],
)
def test_parameters_need_no_ranges(headings, model, parameters):
    assert sorted(roles(headings, model, target=headings[-1]).parameters) == parameters.split()


@pytest.mark.parametrize(
    ("headings", "model", "message"),
    [
        ("time,temp,y", "a*time + b*tmep", "Did you mean temp"),
        ("time,pressure,y", "a*time + b*press", "Did you mean pressure"),
        ("x1,x2,y", "a*x1 + b*x3", "Did you mean x2"),
        ("t,v", "log(k) = a*t", "k is none of the columns .* --target"),
        ("t,ln v", "log(y) = a*t", "y is none of the columns .* --target"),
        ("t,log(y)", "y = a*t", r"has 'log\(y\)', but no column y"),
        ("t,y", "a*exp(-b*t) = y", "swap the two sides"),
        ("x,y", "a*x^2 + bx + c", r"write b\*x"),
    ],
)
def test_a_slip_is_no_parameter(headings, model, message):
    with pytest.raises(ValueError, match=message):
        roles(headings, model)


@pytest.mark.parametrize("heading", ["ln(k)", "ln k", "logK"])
def test_a_column_of_logarithms_is_not_taken_twice(heading):
    found = sc.fit({"t": T, heading: 9 - T}, "ln(k) = a - b*t", rng=1)
    assert found.x == pytest.approx({"a": 9, "b": 1}) and found.target == heading


def test_a_name_can_be_tied_to_any_column_or_to_none():
    found = roles("Zeit,c,y", "c*t", ties={"t": 0, "c": None})
    assert found.inputs == {"t": 0} and found.parameters == ["c"] and found.target == 2


def test_a_left_side_carries_the_uncertainties_and_leaves_out_undefined_rows():
    table = {"t": [*T, 9, 10], "y": [*Y, 0, 1], "dy": [*[0.01] * 9, np.nan]}
    found = sc.fit(table, "log(y) = a*t + b", sigma="dy", rng=1)
    x, covariance = np.polyfit(T, np.log(Y), 1, w=Y / 0.01, cov="unscaled")
    assert list(found.x.values()) == pytest.approx(x) and found.model == "ln(y) = a*t + b"
    assert list(found.standard_errors.values()) == pytest.approx(np.sqrt(covariance.diagonal()))
    assert found.rows == 8 and "ln(y) is undefined" in found.notes[0]
    assert "missing uncertainty" in found.notes[1]


def test_cells_with_deviations_weight_only_when_asked(tmp_path):
    (path := tmp_path / "cells.csv").write_text("t,y\n1,2 ± 0.1\n2,4 ± 0.2\n3,9 ± 30\n", "utf-8")
    assert sc.fit(path, "a*t", sigma="y", rng=1).x["a"] == pytest.approx(2, abs=1e-3)
    plain = sc.fit(str(path), "a*t", rng=1)
    assert plain.x["a"] == pytest.approx(37 / 14) and "--sigma" in " ".join(plain.notes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sigma": [0.1] * 7 + [0]}, "must be above 0, but .* it is 0"),
        ({"sigma": -1}, "must be above 0"),
        ({"sigma": [1, 2]}, "one for each of the 8 rows"),
        ({"sigma": "t"}, "is in the model"),
        ({"sigma": "dy"}, "no column 'dy'"),
        ({"bounds": [(0, 1), (0, 1)]}, "must name the parameters"),
        ({"bounds": {"a": 3}}, r"must be \(low, high\)"),
        ({"bounds": {"a": (3, 1)}}, "low <= high"),
        ({"bounds": {"k": (0, 1)}}, "'k' is not among"),
        ({"rng": -1}, "rng must be"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sc.fit({"t": T, "y": Y}, "a*exp(-b*t)", **options)


def test_uncertainties_as_numbers_stay_with_their_rows():
    table = pd.DataFrame({"t": [3, np.nan, 1, 2], "y": [9, np.nan, 2, 4]})
    sigma = np.ma.array([30, 1, 0.1, 0.2], mask=[0, 0, 0, 1])
    found = sc.fit(table, "a*t", sigma=sigma, rng=1)
    assert found.rows == 2 and found.x["a"] == pytest.approx(2, abs=1e-3)


def test_the_result_is_the_commands_json_and_a_seed_repeats():
    table = pd.DataFrame({"t": T, "y": Y})
    found = sc.fit(table, "a*exp(-b*t)", {"a": (0, None), "b": (-np.inf, 9)})
    assert found == sc.fit(table[::-1], "a*exp(-b*t)", "a=0:inf,b=:9", rng=found.seed)
    assert json.loads(json.dumps(found))["x"] == found.x == found["x"]
    assert f"a = {found.x['a']:.9g}" in str(found) and "How far to trust it" in repr(found)
    again = pickle.loads(pickle.dumps(found))
    assert again.predict(0) == found.x["a"] and again.predict(table).shape == (8,)


def test_e_is_the_constant_if_it_alone_has_no_range():
    assert roles("t,y", "c*t + d/e", ranged=["c", "d"]).parameters == ["c", "d"]
    assert roles("t,y", "c*t + d/e", ranged=["c"]).parameters == ["c", "d", "e"]


def test_a_width_named_like_the_uncertainties_is_pointed_out():
    model = "a*exp(-(x/sigma)^2)"
    assert "If it is a parameter" in roles("x,y,sigma", model).notes[0]
    with pytest.raises(ValueError, match="give it a range"):
        roles("x,y,sigma", model, sigma="sigma")
    assert roles("x,y,sigma", model, sigma="sigma", ranged=["sigma"]).parameters == ["a", "sigma"]
