import math

import numpy as np
import pytest

from spade_core.optimisers.minimize.typed_problem import TypedProblem, with_ranges
from spade_core.reading.formulas import parsing, ranges, typeset
from spade_core.reading.formulas.tokens import FormulaError

X = np.array([-4.0, 0.25, 9.0])


@pytest.mark.parametrize(
    "text",
    [
        "if(x < 0, -x, sqrt(x))",
        "=IF(AND(x > 0, x <> 1), SQRT(x), -x)",
        "np.where((x < 0) | (x > 99), -x, np.sqrt(x))",
        "ifelse(x > 0 && ln(x) < 9, sqrt(x), -x)",
        "-x if not 0 <= x < 99 else sqrt(x)",
        "y = x < 0 ? -x : x == 9 ? 3 : 0.5",
        "piecewise(x < 0, -x, x < 1, 0.5, 3)",
        "Piecewise((-x, x < 0), (sqrt(x), True))",
        r"\begin{cases} -x & \text{if } x < 0 \\ \sqrt{x} & \text{otherwise} \end{cases}",
        "(x > 0)*sqrt(x) - x(x <= 0)",
        "sqrt(x) heaviside(x) - x heaviside(-x)",
    ],
)
def test_cases_in_each_spelling(text):
    node = parsing.formula(text).tree
    assert node.value({"x": X}).tolist() == [4, 0.5, 3]
    assert parsing.formula(typeset.plain(node)).tree == node


@pytest.mark.parametrize("text", ["if(sqrt(x) > 1, 1, 0)", "piecewise(x > 1, 1, x > 0, 0)"])
def test_without_a_case_that_holds_the_value_is_undefined(text):
    np.testing.assert_equal(parsing.formula(text).tree.value({"x": X}), [np.nan, 0, 1])


def test_cases_are_typeset_as_cases():
    assert typeset.latex(parsing.formula("a if x < 0 else b").tree) == (
        r"\begin{cases} a & \text{if }  x < 0 \\ b & \text{otherwise} \end{cases}"
    )


@pytest.mark.parametrize(
    ("text", "known", "value"),
    [
        ("erf(x) + 2erfc(x)", "", math.erf(0.7) + 2 * math.erfc(0.7)),
        ("gamma(x) + Γ(x + 1) + lgamma(x)", "", 1.7 * math.gamma(0.7) + math.lgamma(0.7)),
        ("x! + 3!^2", "", math.gamma(1.7) + 36),
        ("gamma x + erf", "", 0.7 * 0.7 + 0.7),
        ("gamma(x + 1)", "gamma", 0.7 * 1.7),
        ("x_1x_2 + |sum| + 2 product + in", "", 0.49 + 4 * 0.7),
        ("a + b + c + d + e + E^2", "", 3.5 + 0.49),
        ("k_B + V_{max} + K_i + r_i + r_o", "", 3.5),
    ],
)
def test_functions_and_the_names_that_resemble_them(text, known, value):
    formula = parsing.formula(text, known.split())
    assert formula.tree.value(dict.fromkeys(formula.variables, 0.7)) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "sign"),
    [("min f(x) = x^2", 1), ("maximise x^2", -1), ("max z = x^2;", -1), ("Minimize: x^2", 1)],
)
def test_a_formula_can_state_its_goal(text, sign):
    assert TypedProblem(parsing.formula(text), ranges.split("0:9"))(np.array([[3.0]])) == sign * 9


def test_two_goals_must_agree():
    with pytest.raises(ValueError, match="says to minimise"):
        TypedProblem(parsing.formula("min x^2"), ranges.split("0:9"), maximise=True)


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("log(f) ", "= x^2", "An equation is a constraint"),
        ("x^2 + y^2 ", "= 1", "An equation is a constraint"),
        ("x^2 ", "s.t. x > 1", "constraints apart"),
        ("x^2 where ", "x > 1", "only a definition"),
        ("", "∫ x dx", "integrals"),
        ("x", "′", "prime"),  # noqa: RUF001
        ("sin(30", "°)", "radians"),
        ("x + ", "inf", "infinity"),
        ("", "1½ x", "mixed number"),
        ("", "erf x", "needs brackets"),
        ("", "logx", r"write log\(x\)"),
        ("", "sin2x", r"write sin\(2x\)"),
        ("", "u(t)", "no function u"),
        ("", "Φ(2x)", "no function Φ"),
        ("gamma + ", "gamma(x)", "a variable too"),
        ("x if x < 0", "", "other case is missing"),
        ("", "if(x, 1, 2)", "write cases as"),
    ],
)
def test_no_part_of_an_objective_is_dropped(before, after, message):
    with pytest.raises(FormulaError, match=message) as caught:
        parsing.formula(before + after)
    assert caught.value.place == len(before)


@pytest.mark.parametrize(
    ("text", "left", "right"),
    [
        ("log(y) = a - b*t", "ln(y)", "a - b*t"),
        ("ln y = a t + ε", "ln(y)", "a*t"),
        ("log[y] = a*t  +  e", "ln(y)", "a*t"),
        ("log(y(t)) = a*t", "ln(y)", "a*t"),
        ("ln y(t) = a*t", "ln(y)", "a*t"),
        ("y(t)/4 = a*t", "y/4", "a*t"),
        ("1/y = a/t", "1/y", "a/t"),
        ("y^2 ~ a*t", "y^2", "a*t"),
        ("y/t = a", "y/t", "a"),
        ("y_i = a + b t_i + ε_i", "y", "a + b*t"),
        ("y = c + d*t + e", "y", "c + d*t + e"),
        ("y(t) = C_i*exp(-E*t)", None, "C_i*exp(-E*t)"),
        ("A*exp(-Ea/(t - tc))", None, "A*exp(-Ea/(t - tc))"),
        ("y = Σ_{k=0}^2 a_k t^k + K_i", "y", "sum(a[k]*t^k, k=0..2) + K_i"),
    ],
)
def test_a_models_sides(text, left, right):
    formula = parsing.formula(text, ["y", "t"], model=True)
    assert (formula.left and typeset.plain(formula.left)) == left
    assert typeset.plain(formula.tree) == right
    assert "y" in formula.left_variables or not left
    assert all(name in formula.variables for name in ("e", "E") if name in right.split())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dy/dt = a*y", "infer-ode"),
        ("y' = a*y", "infer-ode"),
        ("ẏ = a*y", "infer-ode"),
        ("probit(y) = a + b*t", "no function probit"),
        ("lny = a + b*t", r"write ln\(y\)"),
        ("y ~ t + I(t^2)", "give each term its parameter"),
        ("y = a + b*t_i", "write t for the column"),
        ("y = a + b_1t", r"write b_1\*t"),
        ("y = exp(-kt)", r"write k\*t"),
        ("y(t) = a*x(t)", "write x for a column"),
    ],
)
def test_no_part_of_a_model_is_dropped(text, message):
    with pytest.raises(FormulaError, match=message):
        parsing.formula(text, ["y", "t", "x"], model=True)


@pytest.mark.parametrize(
    ("text", "bounds", "variables"),
    [
        ("c*x + d/e", "*=0:1", "c d x"),
        ("a + b + c + d + e", "*=0:1", "a b c d e"),
        ("a + b + c + d + e", "0:1,0:1,0:1,0:1", "a b c d"),
        ("E*x", "x=0:1", "x"),
        ("E*x", "0:1", "x"),
        ("E*x", "0:1,0:1", "E x"),
        ("a*Σ cos(c*x_i)/d + b + e where a = 20, b = 0.2, c = 6", "0:1,0:1", "x1 x2"),
        ("k_i + 2z", "0:1,0:1", "k_i z"),
        ("Σ x_i^2", "0:1,0:1,0:1", "x1 x2 x3"),
    ],
)
def test_the_ranges_settle_which_names_are_variables(text, bounds, variables):
    assert sorted(with_ranges(text, ranges.split(bounds)).variables) == variables.split()


def test_a_sum_after_a_fraction_is_above_the_line():
    mean = parsing.formula("1/n Σ x_i^2 + 1", size=2).tree
    assert mean.value({"x1": 1.0, "x2": 3.0}) == 6
