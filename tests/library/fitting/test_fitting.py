import os
from pathlib import Path

import numpy as np
import pytest

from benchmarks.fitting import cases, reached
from spade_core.charts import fitted
from spade_core.fitting.examples import EXAMPLES
from spade_core.fitting.fit import Fit
from spade_core.fitting.model import Model
from spade_core.formulas import ranges
from spade_core.tables.columns import Columns

LINE = b"t,y\n0,1\n1,3\n2,4\n3,8\n"


def fit(content, text, bounds, seed=1, target="y", **options):
    given = ranges.split(bounds)
    model = Model(text, Columns(content), target, ranges.names(given))
    return Fit(model, ranges.box(given, model.parameters), seed, **options)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["misra1a", "boxbod", "eckerle4", "rat43", "mgh09", "thurber"])
def test_nist_certified_sums_to_six_digits(name):
    folder = Path(os.environ.get("SPADEPSO_NIST_DATA", ""))
    if not (folder / "certified.csv").is_file():
        pytest.skip("set SPADEPSO_NIST_DATA to a folder of NIST's nonlinear regression sets")
    assert reached(folder, cases(folder)[f"{name}.csv"], seeds=10)[1] >= 9


def test_a_line_is_the_least_squares_one_and_the_stages_stand_apart():
    report = fit(LINE, "y = aT + b", "a=0:9,b=-9:9", max_evals=80).report()
    assert report["x"] == pytest.approx({"a": 2.2, "b": 0.7}) and report["model"] == "a*t + b"
    assert report["swarm"]["fun"] > report["polish"]["fun"] == report["fun"] == pytest.approx(1.8)
    assert report["nfev"] == 80 + report["polish"]["nfev"]
    unpolished = fit(LINE, "a*t + b", "a=0:9,b=-9:9", max_evals=80, polish=False).report()
    assert unpolished["polish"] is None and unpolished["fun"] == report["swarm"]["fun"]


def test_the_polish_keeps_to_the_ranges():
    found = fit(LINE, "a*t + b", "a=0:1,b=2:2")
    assert found.best.x == pytest.approx([1, 2])
    assert found.notes() == ["a is at the end of its range. A wider one may do better."]


def test_a_row_with_a_gap_is_named():
    found = fit(LINE + b"4,\n", "a*t + b", "a=0:9,b=-9:9")
    assert found.best.fun == pytest.approx(1.8) and "a missing value: row 6" in found.notes()[0]


@pytest.mark.slow
def test_a_hundred_thousand_rows():
    t = np.linspace(0, 1e-3, 100_000)
    y = 3e8 * t + np.random.default_rng(1).standard_normal(len(t))
    content = "".join(["Time (s),y\n", *(f"{a},{b}\n" for a, b in zip(t, y, strict=True))]).encode()
    found = fit(content, "a*time + b", "a=0:1e9,b=-9:9", max_evals=2_000)
    assert found.best.x == pytest.approx(np.polyfit(t, y, 1), rel=1e-6, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "bounds", "target", "message"),
    [
        ("a*t + b", "a=0:1", "y", "b has no range, and is none of the columns 't', 'y'"),
        ("a*y", "a=0:1", "y", "y is the column to predict"),
        ("a*t", "a=0:1", "z", "no column 'z'"),
        ("a*t", "a=0:1,c=0:1", "y", "'c' is not among"),
        ("a*exp(-b*time)", "*=0:1", "y", "uses none of the columns 't', 'y'"),
        ("2t", "", "y", "no parameter"),
        ("a+b+c+d+f*t", "*=0:1", "y", "too few rows with values: 4, for 5"),
        ("a/t", "a=1:2", "y", "finite on every row"),
    ],
)
def test_a_bad_model_is_explained(text, bounds, target, message):
    with pytest.raises(ValueError, match=message):
        fit(LINE, text, bounds, target=target)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"t,y\n1,\n2,\n3,\n", "column 'y' has no value"),
        (b"t,y\n1,2\n2,(3.5)\n3,4\n", "row 3, column 'y' .* put a minus sign"),
        (b"t,y\n1,2\n2,3.5-\n3,4\n", "row 3, column 'y' .* put a minus sign"),
        (b"t,y\n1,2\n2,3.5 (0.1)\n3,4\n", "row 3, column 'y' .* the mean alone"),
    ],
)
def test_a_bad_column_is_explained(content, message):
    with pytest.raises(ValueError, match=message):
        fit(content, "a*t", "a=0:1", target="y")


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=list(EXAMPLES))
def test_the_examples_give_back_their_parameters(example):
    found = fit(example.csv(), example.model, example.bounds)
    assert found.report()["x"] == pytest.approx(example.true, rel=0.1)
    assert len(fitted.fit_book(found)["charts"]) == (3 if len(example.true) == 2 else 2)


def test_a_model_of_two_columns_is_drawn_and_names_stay_text():
    found = fit(b"u,v,<b>z</b>\n1,0,2\n0,1,3\n1,1,5\n2,1,7\n", "a u + b v", "*=0:9", target=None)
    assert found.best.x == pytest.approx([2, 3])
    assert fitted.fit_book(found)["charts"][0]["layout"]["title"]["text"] == "&lt;b&gt;z&lt;/b&gt;"
