import os
from pathlib import Path

import numpy as np
import pytest

from benchmarks.fitting import cases, outcome
from spade_core.fitting import parameter_ranges, wording
from spade_core.fitting.column_choice import ColumnChoice
from spade_core.fitting.examples import EXAMPLES
from spade_core.fitting.fit import Fit
from spade_core.fitting.model import Model
from spade_core.reading.formulas import ranges
from spade_core.reading.tables.columns import Columns
from spade_core.views.charts import fitted

LINE = b"t,y\n0,1\n1,3\n2,4\n3,8\n"


def fit(content, text, bounds, seed=1, target="y", **options):
    given = parameter_ranges.split(bounds)
    model = Model(ColumnChoice(text, Columns.read(content), target, None, ranges.names(given)))
    return Fit(model, parameter_ranges.box(given, model.parameters), seed, **options)


@pytest.mark.slow
@pytest.mark.parametrize("ranged", [True, False])
@pytest.mark.parametrize(
    "name",
    [
        *("misra1a", "boxbod", "eckerle4", "rat43", "mgh09", "thurber"),
        *("hard/gauss1", "hard/lanczos3", "hard/mgh17", "hard/nelson"),
    ],
)
def test_nist_certified_sums_and_errors(name, ranged):
    hard, _, name = name.rpartition("/")
    folder = Path(os.environ.get("SPADEPSO_NIST_DATA", ""))
    folder = folder.absolute().parent / "nist-hard" if hard else folder
    if not (folder / "certified.csv").is_file():
        pytest.skip("set SPADEPSO_NIST_DATA to a folder of NIST's nonlinear regression sets")
    found = outcome(folder, cases(folder)[f"{name}.csv"], 2, ranged)
    assert found.reached == 2 and (not hard or found.worst_error < 0.01)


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
    assert found.trust.findings["held"] == ["a"] and np.isnan(found.errors.standard).all()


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
        ("a*x", "a=0:1", "y", "x is none of the columns 't', 'y'"),
        ("a*t", "a=inf:1", "y", "finite numbers at its ends"),
        ("log(y - c) = a*t", "", "y", "left side can hold no parameter"),
        ("log(t) = a*t", "", None, "left side needs the column to predict"),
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
        (b"t,y\n1,2\n2,three\n3,4\n", "row 3, column 'y'"),
        (b"t,y\n1,2e200\n2,3e200\n3,4e200\n", "too large to square"),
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


def test_a_left_side_is_drawn_and_downloaded_in_its_own_units():
    found = fit(LINE, "log(y) = a + b*t", "")
    logs, (curve, residuals, _) = np.log([1, 3, 4, 8]), fitted.fit_book(found)["charts"]
    assert curve["layout"]["title"]["text"] == "ln(y)" and curve["data"][1]["y"] == logs.tolist()
    header, *rows = wording.fitted_rows(found)
    assert header == ["t", "ln(y)", "fitted", "residual", "95% band, from", "95% band, to"]
    line = np.polyval(np.polyfit(range(4), logs, 1), range(4))
    assert np.array(rows)[:, 2:4] == pytest.approx(np.column_stack([line, logs - line]))
    assert residuals["data"][0]["y"] == []
    band = fitted.fit_book(found)["pages"][-1]["changes"][0][0]["y"]
    assert [band[0], band[-1]] == pytest.approx(rows[0][4:])


def test_the_swarm_searches_a_wide_range_on_a_log_scale():
    content = b"t,y\n0,1\n1e4,0.36787944\n2e4,0.13533528\n"
    found = fit(content, "exp(b*t)", "b=-1e6:-1e-9", polish=False, max_evals=2_000)
    assert found.best.x == pytest.approx([-1e-4], rel=1e-4)
    assert np.median(found.flight.moments[0].positions) > -1e3
