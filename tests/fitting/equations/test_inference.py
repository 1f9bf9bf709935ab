import numpy as np
import pytest

from spade_core.fitting.equations import series
from spade_core.fitting.equations.infer import Inference
from spade_core.fitting.equations.known_models import EXAMPLES
from spade_core.views.charts import fitted


def assert_same_terms(found, true):
    model = found.model(found.steps[-1].candidate)
    for i in range(len(true.variables)):
        assert model.terms(i) == pytest.approx(true.terms(i), rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES.values(), ids=list(EXAMPLES))
def test_the_true_terms_are_recovered_blind(example):
    given = series.read(example.csv())
    found = Inference(given, seed=1)
    assert_same_terms(found, example.model)
    assert (np.abs(found.trajectories - given.values) < 1e-4 * np.ptp(given.values, axis=0)).all()
    linear, swarm, polish = (stage["rms_miss"] for stage in found.report()["stages"].values())
    assert 1.01 * linear >= swarm > polish


@pytest.mark.slow
def test_a_long_shuffled_series_with_gaps_and_odd_names():
    example = EXAMPLES["predators"]._replace(times=np.linspace(0, 30, 500), names=("<b>", "=x"))
    clean, rng = series.read(example.csv()), np.random.default_rng(1)
    order, values = rng.permutation(500), clean.values.copy()
    values[0, 1] = values[100:160, 0] = np.nan
    found = Inference(clean._replace(times=1990 + clean.times[order], values=values[order]), 1)
    assert_same_terms(found, example.model)
    assert found.trajectories == pytest.approx(clean.values[order], rel=1e-4)
    page = fitted.inference_book(found)["pages"][-1]
    assert "<i>&lt;b&gt;</i>" in page["equations"] and "<i><b>" not in page["equations"]


def test_a_series_that_no_model_fits_says_so():
    rows = np.c_[np.arange(12), np.random.default_rng(1).random(12), np.zeros(12)]
    report = Inference(series.Series("t", ("a", "b"), rows[:, 0], rows[:, 1:]), 1).report()
    assert report["largest_miss"] > 0.02 and "no model of this form" in report["notes"][0]


ROWS = [f"{t},{t + 1},{t * t}" for t in range(8)]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["t,a,b", *ROWS[:3]], "column 't' has too few rows with a value: 3"),
        (["t,a,b", *ROWS, "2,9,9"], "rows 4 and 10 repeat the time 2 in column 't'"),
        (["t,a,b", *ROWS, "9,many,9"], "row 10, column 'a' holds 'many'"),
        (["t,a,b", *ROWS, ",9,9"], "row 10, column 't' has no time"),
        (["t,a,b,c,d", *(f"{row},1,1" for row in ROWS)], "this has 4 beside 't'.*--columns"),
        (["t,a,b", *ROWS, "#N/A,9,9"], "row 10, column 't' has no time"),
        (["t,a", "0,1"], "two or three variables, but this has 1"),
        (["t,a,a", *ROWS], "could both be 'a'"),
        (["t,a,b", *ROWS, "9,1e200,9"], "column 'a' reaches 1e\\+200"),
    ],
)
def test_a_bad_series_names_the_row_or_column(lines, message):
    with pytest.raises(ValueError, match=message):
        series.read("\n".join(lines).encode())


def test_a_time_that_is_named_so_may_stand_in_any_column():
    rows = [(t, t % 3, t % 4) for t in range(8)]
    given = series.read("\n".join(["a,b,Time", *(f"{a},{b},{t}" for t, a, b in rows)]).encode())
    assert (given.time, given.names) == ("Time", ("a", "b"))
    assert np.array_equal(np.c_[given.times, given.values], rows)
    assert given.notes == ("Column 'Time' is taken as the time.",)


def test_a_column_of_remarks_is_left_out_with_a_note():
    given = series.read("\n".join(["t,a,b,why", *ROWS, "8,9,64,checked"]).encode())
    assert given.names == ("a", "b") and "'why' has no number" in given.notes[0]
