import json
import pickle
from itertools import count, product

import numpy as np
import pytest
from typer.testing import CliRunner

import spade_core as sc
from benchmarks.fitting import peaks, ten_gaussians
from spade_core.cli import cli
from spade_core.fitting import clock, fit, widening, wording
from spade_core.views.charts import fitted
from tests import ROOT
from tests.fitting.test_fitting import LINE
from tests.fitting.test_fitting import fit as fit_of

T = np.linspace(0, 8, 40)
NOISE = 0.01 * np.random.default_rng(0).standard_normal(len(T))
DECAY, MODEL = {"t": T, "y": 4 * np.exp(-0.6 * T) + 1 + NOISE}, "a*exp(-b*t) + c"


@pytest.fixture
def ticks(monkeypatch):
    """A clock on which each look takes a second. `next(ticks)` reads it too."""
    seconds = count()
    monkeypatch.setattr(clock, "monotonic", seconds.__next__)
    return seconds


@pytest.fixture
def no_search(monkeypatch):
    for name in ("warm_up", "Swarm", "search"):
        monkeypatch.delattr(fit, name)
    monkeypatch.delattr(widening, "search")


@pytest.mark.parametrize("x0", ["a=3, b=1/2, c=0", "b=1", {"b": np.float64(1), "c": 2}])
def test_a_complete_start_only_descends_and_says_so(x0, no_search):
    found = sc.fit(DECAY, MODEL, x0=x0)
    assert found.x == pytest.approx({"a": 4, "b": 0.6, "c": 1}, rel=0.01)
    assert found.swarm is None and found.nfev == found.polish["nfev"] < 100
    assert found.trust["starts"] == 1 and found.trust["ambiguous"] is None
    assert "Only this start was tried" in repr(found) and len(found.trust["doubts"]) == 1


def test_a_start_leaves_the_keys_as_they_are():
    usual, started = (sc.fit(DECAY, MODEL, rng=1, x0=x0) for x0 in (None, "b=1"))
    assert list(started) == list(usual) and list(started.trust) == list(usual.trust)
    assert started.standard_errors == pytest.approx(usual.standard_errors)


def test_a_start_in_the_wrong_valley_stays_there(no_search):
    found = sc.fit({"t": T, "y": np.sin(2 * T) + NOISE}, "sin(w*t)", "w=0:9", x0="w=6")
    assert found.x["w"] > 5 and found.trust["pattern"]


def test_a_range_that_holds_a_start_back_is_named(no_search):
    assert sc.fit(DECAY, MODEL, "b=0:0.3", x0="b=0.2").trust["held"] == ["b"]


def test_fixed_and_linear_parameters_need_no_start(no_search):
    assert sc.fit(DECAY, MODEL, "b=0.6:0.6", x0="a=1").x["a"] == pytest.approx(4, rel=0.01)
    assert "enough for a linear model" in repr(sc.fit(DECAY, "a*t + b", x0="a=9"))


def test_ten_gaussians_reach_the_sum_that_the_true_values_lead_to(no_search):
    assert ten_gaussians("all starts", 2)["reached"] == 2


@pytest.mark.parametrize("centres", [(5, 15), (15, 5)])
def test_a_partial_start_decides_which_term_is_which(centres):
    case = peaks(2, 0)
    found = sc.fit(case.table, case.model, rng=1, x0=dict(zip(("m0", "m1"), centres, strict=True)))
    assert (found.x["m0"], found.x["m1"]) == pytest.approx(centres, abs=1.1)
    assert found.swarm is None and found.trust["starts"] == 12 and not found.trust["doubts"]


@pytest.mark.parametrize(
    ("x0", "message"),
    [
        ("k=1", "'k' has a starting value, but is no parameter of the model; .* a, b, c"),
        ("t=1", "'t' has a starting value, but is a column"),
        ("1,2,3", "must be name=number"),
        ("b=0,5", "with a decimal point"),
        ("b=1,b=2", "b has two starting values"),
        ("b=10", "of b, 10, is outside its range, -999 to 9"),
        *((x0, "of b must be a finite number") for x0 in ("b=inf", "b=1/0", "b=t", {"b": np.nan})),
        ({"b": None}, "of b must be real numbers"),
        ([1, 2, 3], "x0 must name the parameters"),
        ("a=1,b=-900", "infinite or too large at the starting values, in the row with t = 0.8"),
    ],
)
def test_a_bad_start_is_explained(x0, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sc.fit(DECAY, MODEL, "b=-999:9", x0=x0)


def test_other_bad_options_are_explained():
    with pytest.raises(ValueError, match="undefined at the starting values, in the row with t = 0"):
        sc.fit(DECAY, "a*sqrt(t - b)", x0="b=1")
    with pytest.raises(ValueError, match="the polish must be on"):
        fit_of(LINE, "a*t", "", x0="a=1", polish=False)
    with pytest.raises(ValueError, match="max_time must be a number above 0"):
        sc.fit(DECAY, MODEL, max_time=0)


@pytest.mark.parametrize(
    ("model", "x0", "pages"), [("a*exp(b*t)", "b=0", 2), ("t^a + b^t", "a=1", 1)]
)
def test_a_fit_with_no_swarm_is_drawn(model, x0, pages):
    found = fit_of(LINE, model, "", x0=x0)
    book = fitted.fit_book(found)
    assert len(book["pages"]) == pages and len(book["charts"]) == 3
    assert len(wording.stages(found).rows) == 1


@pytest.mark.parametrize(
    ("x0", "share"), [*product([None, "b=0.2", "a=1"], [0.001, 0.1, 0.3]), ("a=1", 0.8)]
)
def test_a_limit_ends_any_stage_with_the_best_so_far(ticks, x0, share):
    """The range is too narrow, so the checks search too."""
    sc.fit(DECAY, MODEL, "b=0:0.3", rng=1, x0=x0)
    limit, began = share * next(ticks), next(ticks)
    found = sc.fit(DECAY, MODEL, "b=0:0.3", rng=1, x0=x0, max_time=limit)
    assert next(ticks) - began < limit + 9
    assert found.trust["out_of_time"] and found.trust["doubts"][0].startswith("Time ran out")
    assert np.isfinite(found.fun) and found.fun <= (found.swarm or found)["fun"]
    assert json.dumps(found, allow_nan=False) and repr(pickle.loads(pickle.dumps(found)))


def test_a_check_that_time_cuts_short_finds_nothing_and_is_named(ticks):
    cut_in_a_check = 0
    for limit in range(1, 50):
        trust = sc.fit(DECAY, MODEL, "b=0:0.3", x0="b=0.3", max_time=limit).trust
        late = " ".join(doubt for doubt in trust["doubts"] if doubt.startswith("Time ran out"))
        assert trust["held"] == (None if "the ranges" in late else ["b"])
        assert trust["poorly_determined"] == (None if "the intervals" in late else [])
        cut_in_a_check += trust["out_of_time"] and "the search" not in late
    assert cut_in_a_check


def test_the_swarm_leaves_time_for_the_polish(ticks):
    found = sc.fit(DECAY, MODEL, rng=1, max_time=1_000)
    assert found.notes == ["The swarm was stopped early, to leave time for the polish."]
    assert found.trust["agreeing"] == 12 and not found.trust["out_of_time"]


def test_a_long_tables_residuals_are_not_tested_after_the_limit(ticks):
    found = sc.fit({n: np.tile(x, 30) for n, x in DECAY.items()}, MODEL, x0="b=1", max_time=1)
    assert found.trust["pattern"] is None and "checking the residuals" in found.trust["doubts"][1]
    assert "too few rows" not in repr(found)


def test_a_limit_ends_the_swarm_alone(ticks):
    found = fit_of(LINE, "a*t + b", "*=0:9", polish=False, max_time=20)
    assert found.swarm.nfev < 1_000 and found.trust.findings["out_of_time"]


def test_a_limit_that_is_not_reached_changes_nothing(ticks):
    limited = sc.fit(DECAY, MODEL, rng=1, max_time=1e6)
    assert limited.trust.pop("out_of_time") is False and limited == sc.fit(DECAY, MODEL, rng=1)


@pytest.mark.parametrize("x0", [None, "b=1", "a=1"])
def test_progress_rises_to_the_end(x0):
    shares = []
    fit_of(LINE, "a*exp(b*t)", "", x0=x0, progress=shares.append)
    assert shares == sorted(shares) and len(set(shares)) > 5 and shares[-1] == 1


@pytest.mark.parametrize("progress", [True, False])
def test_python_shows_a_bar_when_asked(progress, capsys):
    sc.fit(DECAY, MODEL, x0="b=1", progress=progress)
    out, err = capsys.readouterr()
    assert not out and ("100/100" in err) == progress


def test_the_command_takes_both_options(tmp_path, ticks):
    (path := tmp_path / "line.csv").write_bytes(LINE)
    command = [
        "fit",
        str(path),
        "--model",
        "a*exp(b*t)",
        "--json",
        "--x0",
        "b=2",
        "--max-time",
        "3",
    ]
    result = CliRunner().invoke(cli, command)
    report = json.loads(result.stdout)
    assert report["swarm"] is None and report["trust"]["out_of_time"]
    assert result.exit_code == 0 and "Time ran out" in result.stderr


def test_an_older_result_still_loads():
    """tests/stored/README.md says how the file was made."""
    found = pickle.loads((ROOT / "tests/stored/fit1.pickle").read_bytes())
    assert "b = 0.50219874" in repr(found) and found.predict(t=0) == found.x["a"]
