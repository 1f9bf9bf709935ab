import math
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spade_core.optimisers.minimize.typed_problem import TypedProblem
from spade_core.optimisers.replay.recording import Recording
from spade_core.reading.formulas import parsing, ranges, tree, typeset
from spade_core.reading.formulas.tokens import FormulaError
from spade_core.views.player import standalone
from spade_core.views.player.formula_scene import INFEASIBLE, UNDEFINED, FormulaScene
from spade_core.views.player.viewports import Viewport

x, y = 0.7, -1.3
AT = {"x": x, "y": y, "X": x, "Y": y, "x0": x, "x1": y, "x_1": y, "α": y}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(x-1)^2 + 100*(y-x^2)^2", (x - 1) ** 2 + 100 * (y - x**2) ** 2),
        ("f(x,y) = x**2 - 3y", x**2 - 3 * y),
        ("z = 2x y(x+1)(y-1)", 2 * x * y * (x + 1) * (y - 1)),
        ("F(X, Y) = SIN(x) + Pi*y + LN(X)", math.sin(x) + math.pi * y + math.log(x)),
        ("(X-1)^2 + x", (x - 1) ** 2 + x),
        ("np.sin(x) + math.pi + numpy.log(x)", math.sin(x) + math.pi + math.log(x)),
        ("2|x|-||y|-3|·|x(|y|)|", 2 * x - abs(abs(y) - 3) * abs(x * y)),
        ("x² − 3×y³ ÷ 2 + x⁻¹ + x¹⁰\u00a0+ 2πx", x**2 - 1.5 * y**3 + 1 / x + x**10 + math.tau * x),
        ("-x^2 + 2^-y + 2^3^2", -(x**2) + 2**-y + 512),
        ("x^2y + x²y + e^x y + 2e + 2e-1x", 2 * x**2 * y + math.e**x * y + 2 * math.e + 0.2 * x),
        ("1/2*x - x/y/2 - (x-y)", x / 2 - x / y / 2 - (x - y)),
        ("sin^2(x) + cos²(x) + √x + √(4)", 3 + math.sqrt(x)),
        ("x[0]*x₁ + x_1 + α", x * y + 2 * y),
        ("f(x,y) = xy + 2pix", x * y + math.tau * x),
        ("max(x, y, 0) + arctan2(y, x) + [x+{y}]", x + math.atan2(y, x) + x + y),
        ("x.^2 + 2.*y\n+ .5", x**2 + 2 * y + 0.5),
        ("9^9^9^9 + x", math.inf),
        ("1/0 + x", math.inf),
        ("(-8)^0.5 + x", math.nan),
    ],
)
def test_formulas_as_people_type_them(text, value):
    assert parsing.formula(text).tree.value(AT) == pytest.approx(value, nan_ok=True)


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("1/2", "x", "above or below the line"),
        ("e^2", "x", "in the exponent"),
        ("e^-k", "(t)", "in the exponent"),
        ("√2", "x", "under the root"),
        ("x^2 + ", "xy + y^2", "write x\\*y"),
        ("1 + ", "sinn(x)", "Did you mean sin"),
        ("1 + ", "sinx", "write sin\\(x\\)"),
        ("1 + ", "sin x", "needs brackets"),
        ("", "sin^-1(x)", "asin"),
        ("x", "(1)", "write x1"),
        ("x ", "2", "operator is missing"),
        ("1", ",5 x", "decimals as 1.5"),
        ("2*", "(x+1", "never closed"),
        ("x+1", ")", "no partner"),
        ("x + ", "* y", "should come before"),
        ("x² +", "", "ends too soon"),
        ("", "", "empty"),
        ("x ", "<= 2", "a constraint of its own"),
        ("f(x) = x + ", "a", "not among the variables"),
        ("", "log(x, 2)", "takes one argument"),
        ("x + ", "1e999", "too large"),
        ("", "__import__('os')", "cannot be used"),
        ("x", ".real", "cannot be used"),
        ("lambda x", ": x", "cannot be used"),
        ("(" * 50, "(" * 4_000 + "x" + ")" * 4_050, "nested 50 deep"),
        ("-" * 50, "-" * 9_000 + "x", "nested 50 deep"),
        ("(" * 10_000, "x" + ")" * 10_000, "10,000 characters"),
    ],
    ids=lambda text: text[:20],
)
def test_an_error_points_at_its_place(before, after, message):
    with pytest.raises(FormulaError, match=message) as caught:
        parsing.formula(before + after)
    assert caught.value.place == len(before)
    line, caret = caught.value.pointer.split("\n")
    assert line[len(caret) - 1 :] == after[:30]


def test_the_cost_has_a_limit():
    assert parsing.formula("x" + "+x" * 2_000).tree.value(AT) == pytest.approx(2_001 * x)
    with pytest.raises(ValueError, match="2,001 operations, and the limit is 2,000"):
        parsing.formula("x" + "+x" * 2_001)


def test_variables_are_sorted_unless_listed():
    assert parsing.formula("y + x10 + x2").variables == ("x2", "x10", "y")
    assert parsing.formula("f(R, r, e) = e + r").variables == ("R", "r", "e")


PIECES = [
    *"xyeE2019.,+-*/^()[]{}|=<>²⁻−×√π½ _'\"\\$`&;\n\0\ud800",
    "sin",
    "max(",
    "np.",
    "f(x)=",
    "1e9",
]
SAFE_LATEX = {
    *("left", "right", "frac", "cdot", "times", "sqrt", "text", "mathrm", "operatorname"),
    *("lfloor", "rfloor", "lceil", "rceil", *typeset.GREEK.split()),
}


@settings(max_examples=1_500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_is_a_formula_or_a_clear_error(text):
    with suppress(FormulaError):
        formula = parsing.formula(text)
        assert np.shape(formula.tree.value(dict.fromkeys(formula.variables, 0.5))) == ()
        assert set(re.findall(r"\\([a-zA-Z]+)", typeset.latex(formula.tree))) <= SAFE_LATEX


def _compound(parts):
    binary = st.tuples(parts, st.sampled_from(["+", "-", "*", "/", "**"]), parts).map("".join)
    unary = st.tuples(st.sampled_from(["({})", "-{}", "sin({})", "abs({})"]), parts)
    return binary | unary.map(lambda pair: pair[0].format(pair[1]))


@settings(max_examples=500)
@given(st.recursive(st.sampled_from(["x", "y", "z"]), _compound, max_leaves=10))
def test_python_reads_its_own_syntax_as_we_do(text):
    values = {name: np.float64(value) for name, value in zip("xyz", (x, y, 2), strict=True)}
    with np.errstate(all="ignore"):
        expected = eval(text, {"sin": np.sin} | values)
    node = parsing.formula(text).tree
    assert node.value(values) == pytest.approx(expected, nan_ok=True)
    assert parsing.formula(typeset.plain(node)).tree == node


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("-(a+b)^2/c*3", r"\frac{-{\left(a + b\right)}^{2}}{c} \cdot 3"),
        ("a-(b-c)", r"a - \left(b - c\right)"),
        ("(-x)^2 alpha x12", r"{\left(-x\right)}^{2}\,\alpha \,x_{\text{12}}"),
    ],
)
def test_typesetting_keeps_the_brackets_that_matter(text, latex):
    assert typeset.latex(parsing.formula(text).tree) == latex


def test_every_synonym_names_a_function():
    assert set(tree.SYNONYMS.values()) <= set(tree.FUNCTIONS)


@pytest.mark.parametrize("text", ["-5:5, 0:2pi", "Y=0:2π; x = −5:5", "*=-5:5,y=0:2*pi,"])
def test_ranges(text):
    assert ranges.box(ranges.split(text), "xy").tolist() == [[-5, 5], [0, math.tau]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0:1", "each of x, y: 2, not 1"),
        ("0:1,5:2", "the range of y must have low <= high"),
        ("0:inf,0:1", "the range of x must have finite numbers"),
        ("0:1,0:9^9^9", "the range of y must have finite ends"),
        ("0,5:1,0:1", "decimal point"),
        ("x=0:1", "no range for y"),
        ("x=0:1,x=0:2", "'x' has two ranges"),
        ("x=0:1,y=0:1,z=0:1", "'z' is not among"),
    ],
)
def test_bad_ranges_name_the_variable(text, message):
    with pytest.raises(ValueError, match=message):
        ranges.box(ranges.split(text), "xy")


def test_an_empty_end_is_named():
    with pytest.raises(ValueError, match="the range of x needs a number at each end"):
        ranges.box([ranges.Range("x", "0", "")], "x")


def objective(text, bounds="*=-5:5", **more):
    return TypedProblem(parsing.formula(text), ranges.split(bounds), **more)


@pytest.mark.parametrize(
    ("constraints", "best"),
    [("x + y <= 6; 5x + 9y ≤ 45", [0, 5]), ("0 < x < y <= 3", [2, 3]), ("x + 2y = 7", [7, 0])],
)
def test_a_whole_number_programme(constraints, best):
    typed = objective("5x + 8y", "*=0:7", integers="xy", constraints=constraints, maximise=True)
    (task := typed.task(rng=1)).run()
    assert task.engine.result().x.tolist() == best


@pytest.mark.parametrize("between", [";", ", ", " and ", " AND ", ", and ", " && ", ",\r\n"])
def test_constraints_as_people_separate_them(between):
    found = objective("x + y", constraints=f"max(x, y) <= 1{between}2y >= x").comparisons
    assert found == objective("x + y", constraints="max(x, y) <= 1\n2y >= x").comparisons
    assert [each.relations for each in found] == [("<=",), (">=",)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x <= 1,5 <= y", "write decimals as 1.5"),
        ("0,5 <= y", "write decimals as 1.5"),
        ("x, y >= 0", "each constraint needs a comparison"),
        ("x < 1, " * 51, "may have 50 constraints"),
    ],
)
def test_bad_constraints_are_explained(text, message):
    with pytest.raises(ValueError, match=message):
        objective("x + y", constraints=text)


@pytest.mark.parametrize("seed", range(5))
def test_a_small_feasible_corner_of_a_wide_box(seed):
    typed = objective("3x + 2y", "*=0:1e4", constraints="x + y <= 4; x <= 3", maximise=True)
    (task := typed.task(rng=seed)).run()
    assert task.engine.result().x == pytest.approx([3, 1], abs=1e-3)


def test_an_equality_is_drawn_as_a_band_with_the_swarm_on_it():
    typed = objective("x^2 + y^2", constraints="x + y = 4")
    scene = FormulaScene(typed, Recording.of(typed.task(rng=1, max_evals=400)), (0, 1))
    assert scene.window(0)["frames"]["positions"].sum(axis=-1) == pytest.approx(4)
    (tile,) = scene.tiles([Viewport(0, 0, 5)], fine=True)
    x, y = np.meshgrid(*[np.linspace(-1, 1, 224) * tile["view"].half] * 2)
    distances = np.abs(x + y - 4)
    assert not tile["regions"][distances < 0.1].any()
    assert (tile["regions"][distances > 0.5] == INFEASIBLE).all()


def test_the_landscape_marks_what_is_infeasible_and_undefined():
    typed = objective("sqrt(x) + y", "x=-1:1,y=-100:100", constraints="y <= 0", maximise=True)
    scene = FormulaScene(typed, Recording.of(typed.task(rng=1, max_evals=400)), (0, 1))
    assert (scene.projection.labels, scene.projection.units) == (("x", "y"), (1, 100))
    (tile,) = scene.tiles([Viewport(0, 0, 0.5)])
    corners = tile["regions"][np.ix_([0, -1], [0, -1])]
    assert corners.tolist() == [[UNDEFINED, 0], [UNDEFINED, INFEASIBLE]]
    assert scene.overview()["curves"]["error"][-1] == scene.recording.result.fun
    assert "<title>Maximise sqrt(x) + y · " in standalone.page(scene)
