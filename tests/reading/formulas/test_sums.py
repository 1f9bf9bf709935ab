import numpy as np
import pytest
from scipy.optimize import rosen

from spade_core.optimisers.contract.feasibility import Feasibility
from spade_core.optimisers.minimize.typed_problem import TypedProblem
from spade_core.reading.formulas import parsing, ranges, typeset
from spade_core.reading.formulas.tokens import FormulaError

X = np.array([0.7, -1.3, 2.1])
INDEX = np.arange(1, 4)


def value(text, point=X, **options):
    formula = parsing.formula(text, **options)
    assert parsing.formula(typeset.plain(formula.tree), formula.variables).tree == formula.tree
    return formula.tree.value(dict(zip(formula.variables, point, strict=True)))


@pytest.mark.parametrize(
    "text",
    [
        "sum(x_i^2, i=1..3)",
        "sum(x[i]^2, i, 1, 3)",
        "sum(i=1..3, x_i^2)",
        "sum(x[i]**2 for i in range(3))",
        "sum([x[k]**2 for k in range(1, 4)])",
        "sum(v**2 for v in x), n = 3",
        "np.sum(x**2) where n = 3",
        "Sum[x[i]^2, {i, 1, 3}]",
        "sum(x(t)^2, t=1:3)",
        "sum(xi^2, i=1, 2, ..., 3)",
        "sum{i in 1..3} x[i]^2",
        "Σ_{i=1}^{3} x_i^2",
        "Σ(i=1 to 3) x_i^2",
        "Σx_i^2, i=1..3",
        "∑ᵢ₌₁ⁿ xᵢ², n = 3",
        r"{\displaystyle f({\boldsymbol {x}})=\sum _{i=1}^{3}x_{i}^{2}.}",
        "f(x1, ..., x3) = Σ x_ix_i",
        "sum of x_i^2 for i = 1..3",
        "SUM(a^2, b^2, c^2)",
    ],
)
def test_a_sum_in_each_spelling(text):
    assert value(text) == pytest.approx(X @ X)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Σ x_i^2 + 1", X @ X + 1),
        ("Σ(x_i - 1)^2", ((X - 1) ** 2).sum()),
        ("sum(x_i - 1)^2", (X - 1).sum() ** 2),
        ("10n + Σ(x_i^2 - 10cos(2πx_i))", 30 + (X**2 - 10 * np.cos(2 * np.pi * X)).sum()),
        (
            r"1 + \frac{1}{4000}\sum_{i=1}^D x_i^2 - \prod_{i=1}^D \cos(\frac{x_i}{\sqrt{i}})",
            1 + X @ X / 4000 - np.cos(X / np.sqrt(INDEX)).prod(),
        ),
        (
            "-20exp(-0.2sqrt(1/d*Σ x_i^2)) - exp(mean(cos(2πx_i))) + e",
            -20 * np.exp(-0.2 * np.sqrt(X @ X / 3)) - np.exp(np.cos(2 * np.pi * X).mean()) + np.e,
        ),
        ("Σ_{i=1}^n (Σ_{j=1}^i x_j)^2", (X.cumsum() ** 2).sum()),
        ("x_1 + Σ_{i=2}^n i x_ix_{i-1}", X[0] + INDEX[1:] * X[1:] @ X[:-1]),
        ("x_n + Σ ix_i", X[2] + INDEX @ X),
        ("sum(x_i x_j for i in 1..n for j in 1..n if i < j)", (X.sum() ** 2 - X @ X) / 2),
        ("Σ c_i w_i where c = [1, 2, 3], w_i = x_i - 1", INDEX @ (X - 1)),
    ],
)
def test_the_size_gives_the_count(text, expected):
    assert value(text, size=3) == pytest.approx(expected)


def test_rosenbrock_of_a_hundred_variables_fits_and_is_shown_with_its_sign():
    text, point = "Σ_{i=1}^{n-1} [100(x_{i+1} - x_i^2)^2 + (1 - x_i)^2]", np.linspace(-1, 2, 100)
    assert value(text, point, size=100) == pytest.approx(rosen(point))
    node = parsing.formula(text, size=100).tree
    assert typeset.plain(node) == (
        "sum(100*(x[i + 1] - x[i]^2)^2 + (1 - x[i])^2, i=1..n - 1) where n = 100"
    )
    assert typeset.latex(node).startswith(r"\sum_{i=1}^{n - 1}\left(100")


def test_declared_names_give_the_count_and_the_spelling():
    names = ranges.names(ranges.split("x_1..x_3=0:1"))
    assert parsing.formula("n + Σ x[i]", names).variables == ("x_1", "x_2", "x_3")


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("", "Σ x_i^2 + 1", "how many terms this sum"),
        ("10", "n + sum(x_i, i=1..5)", "is n the count"),
        ("Σ_{i=1}^3 x_i^2 + ", "x_i", "in no sum over it"),
        ("1 + ", "x_i^2", "there is no sum"),
        ("1 + ", "xᵢ", "there is no sum"),
        ("x[", "i]", "in no sum over it"),
        ("x_{", "i+1}", "in no sum over it"),
        ("sum(x_i, i=1..3) + ", "x", "needs one here"),
        ("", "sum(x^2, i=1..3)", "does not use i"),
        ("sum(x_i, ", "i=3..1)", "no terms"),
        ("sum(x_i, ", "i=1..10^9)", "1,000,000,000 terms"),
        ("sum(x[", "i/2], i=1..3)", "whole number"),
        ("sum(", "x_{i-2}, i=1..3)", r"no x\[-1\]"),
        ("sum(", "c_i x_i, i=1..3), c = [1, 2]", r"no c\[3\]"),
        ("Σ_i=1^n", "-1 x_i", "in the sum's limit"),
        ("", "Π x_i/2", "how far"),
        ("sum ", "over i of x_i", "word over"),
        ("x1 + ", "... + x9", "ellipsis"),
        ("x^2, ", "x = 0..5", "no sum runs over x"),
        ("a where a = ", "a", "in a circle"),
    ],
)
def test_what_is_unsettled_is_refused(before, after, message):
    with pytest.raises(FormulaError, match=message) as caught:
        parsing.formula(before + after)
    assert caught.value.place == len(before)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Σ (x_{i+1} - x_i)^2", "there are 3 of x, but this uses 4"),
        ("x + y", "the dimension is 3"),
        ("sum(x_i, i=1..n) where n = Σ x_i", "in a circle"),
        ("sum(x_i j k, i=1..999, j=1..999, k=1..999)", "more operations than the limit"),
    ],
)
def test_the_size_and_the_cost_are_kept(text, message):
    with pytest.raises(ValueError, match=message):
        parsing.formula(text, size=3)


@pytest.mark.parametrize("family", ["x", "x_i", "x[i]", "x1..x3", "x[1..3]"])
def test_a_range_can_name_a_family(family):
    given = ranges.split(f"*=7:8,{family}=0:1")
    formula = parsing.formula("y + sum(x_i, i=1..3)", ranges.names(given))
    assert ranges.box(given, formula.variables).tolist() == [[0, 1]] * 3 + [[7, 8]]


def test_a_variables_own_range_comes_before_its_familys():
    found = ranges.box(ranges.split("x[1,2]=2:3,x=0:1"), ["x_1_1", "x_1_2"])
    assert found.tolist() == [[0, 1], [2, 3]]


def test_an_assignment_problem():
    formula = parsing.formula("sum(c_ij x_{i,j}) where c = [[4, 1], [2, 7]]")
    rules = "sum(x[i,j], j=1..2) = 1 for i = 1..2; Σ_i x_ij = 1 for all j, x12 >= 0"
    typed = TypedProblem(formula, ranges.split("x=0:1"), ["x"], rules)
    points = np.array([[0, 1, 1, 0], [1, 1, 0, 0]], float)
    assert all(typed.integrality)
    assert typed(points).tolist() == [3, 5]
    alone = (Feasibility([each], typed.bounds, typed.integers) for each in typed.constraints)
    broken = [(each.violations(points) > 0).tolist() for each in alone]
    assert broken == [[False, True]] * 2 + [[False, False]] * 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x_i >= 0", "add for i=1..10"),
        ("x_i <= x_{i+1} for i=1..3", "x4 is not among the variables"),
        ("x1 <= i for i=1..201", "may stand for 200"),
        ("x1 < 0 or x2 < 0", "cannot join constraints"),
        ("x1 != x2", "cannot use !="),
    ],
)
def test_bad_constraints_on_a_family(text, message):
    with pytest.raises(ValueError, match=message):
        TypedProblem(parsing.formula("x1 + x2 + x3"), ranges.split("*=0:1"), (), text)
