import json
import math
import re
from functools import cache, partial
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spade_core.base.locations import ASSETS
from spade_core.studies.experiments import one_run
from spade_core.studies.experiments.plan import Cell, Run
from spade_core.teaching.paper import (
    STUDIES,
    ablation,
    facts,
    means,
    plots,
    shipped,
    study,
    table14,
)
from spade_core.teaching.paper.verdicts import AGREES, DIFFERS, NOT_COMPARABLE
from tests.teaching.findings import finding

PARTS = [(name, part) for name, study in STUDIES.items() for part in study.parts]
# The first checkpoints, and shares of the budget that take in every evaluation up to them.
START, EVERY = one_run.CHECKPOINTS[:6], np.r_[np.arange(1, 9_001) / 300_000, 1]
# Some tables share runs.
made = cache(one_run.execute)


def assert_starts_alike(row, curve):
    """A stored curve of SpadePSO's engine may be from the end of the iteration before."""
    late = 240 * (row.algorithm in ("spadepso", "hclpso", "spa-catlepso", "l-spadepso"))
    for share, stored in zip(START, np.frombuffer(row.curve, "<f4"), strict=False):
        near = curve[(share - late / row.evaluations <= EVERY) & (share >= EVERY)]
        assert np.isclose(near, stored, rtol=1e-4).any() or np.isnan(stored)


def made_until(run, error):
    with mock.patch.object(one_run, "Task", partial(one_run.Task, target=float(error))):
        return one_run.execute(run)


@pytest.mark.slow
@pytest.mark.parametrize("name", shipped.NAMES)
def test_the_shipped_results_are_whole(name):
    for plan in shipped.plans(name):
        assert shipped.results(name).of(plan).runs.error.count() == plan.total


@pytest.mark.slow
@pytest.mark.parametrize("name", shipped.NAMES)
def test_shipped_runs_are_what_this_code_makes(name, request, monkeypatch):
    """Another processor may round otherwise. That changes the end of a run, but not its start."""
    monkeypatch.setattr(one_run, "CHECKPOINTS", EVERY)
    runs = shipped.results(name).runs.query("evaluations <= 300_000")
    if (runs.dimension > 100).any():
        request.getfixturevalue("large_scale_data")
        # The quickest to evaluate. tests/problems checks the values of all the suite's functions.
        runs = runs[runs.problem == "lsgo2013/f12"]
    # Moving fronts keep no curve, so they are checked by their ends, where those scatter least.
    runs = runs[~runs.problem.str.match("cec2018/(?!df1:)")]
    sampled = runs.iloc[:: -len(runs) // 2 - 1]
    for row in pd.concat([sampled, runs.drop_duplicates("algorithm", keep="last")]).itertuples():
        cell = Cell(row.algorithm, row.settings, row.problem, row.dimension)
        run = Run(cell, row.run, row.plan_seed, probed=name == "table2")
        same_cell = runs[(runs[list(Cell._fields)] == list(cell)).all(axis=1)]
        if name == "table13" and row.Index != sampled.index[0]:
            # These are slow. Once a run is past its start and within the range, it can only fall.
            past_the_start = 0.99 * np.frombuffer(row.curve, "<f4")[5]
            outcome = made_until(run, min(past_the_start, same_cell.error.max() * 10))
        else:
            outcome = made(run)
        assert outcome.run.seed == row.seed
        if row.curve:
            assert_starts_alike(row, outcome.curve)
        else:
            assert outcome.error == pytest.approx(
                row.error, rel=0.05, abs=2 * np.ptp(same_cell.error)
            )
        assert same_cell.error.min() / 10 <= outcome.error <= same_cell.error.max() * 10
        if name == "table2":
            stored = json.loads(row.probe)["diversity"]
            assert np.array(outcome.probe["diversity"])[:, :2] == pytest.approx(
                np.array(stored)[:, :2], rel=0.01
            )


@pytest.mark.parametrize(
    ("errors", "printed", "z", "verdict"),
    [
        ([9, 11] * 15, (10.5, 1), -0.5 / math.sqrt(1 / 29 + 1 / 30), AGREES),
        ([9, 11] * 15, (9, 1), 1 / math.sqrt(1 / 29 + 1 / 30), DIFFERS),
        ([329.4] * 30, (329, 1e-13), 0.4 / (0.005 * 329 / math.sqrt(30)), AGREES),
        ([0] * 30, (0, 0), 0, AGREES),
        ([1] * 30, (0, 0), math.inf, DIFFERS),
        ([99], (10, 0), math.nan, AGREES),
        ([101], (10, 0), math.nan, DIFFERS),
        ([1] * 29 + [math.nan], (1, 0), math.nan, NOT_COMPARABLE),
    ],
)
def test_the_rule_of_table_14(errors, printed, z, verdict):
    assert means.agreement(np.array(errors, float), *printed) == (
        pytest.approx(z, nan_ok=True),
        verdict,
    )


def test_table_14_agrees_at_10_d_and_its_misprinted_row_is_set_aside():
    assert finding("table14", "10-D").verdicts.count(AGREES) >= 28
    assert finding("table14", "50-D").verdicts[18] == NOT_COMPARABLE


def test_the_errata_list_the_rows_of_table_14_that_no_30_runs_could_give():
    rows = [row for row in study.printed("table14_cec2014") if not table14.is_possible(row)]
    impossible = {(row["function"], row["dimension"]) for row in rows}
    errata = (ASSETS / "paper" / "errata.md").read_text(encoding="utf-8")
    assert impossible == set(re.findall(r"\| Table 14 .* F(\d+) at (\d+)-D", errata))
    assert len(impossible) == 5


@given(st.lists(st.floats(1e-8, 1e9), min_size=2, max_size=2), st.integers(0, 30), st.booleans())
def test_any_30_runs_are_possible_once_rounded(values, count, sample_deviation):
    errors = np.repeat(values, [count, 30 - count])
    numbers = errors.min(), errors.mean(), errors.std(ddof=sample_deviation)
    row = {name: f"{x:.2e}" for name, x in zip(("best", "mean", "std"), numbers, strict=True)}
    assert table14.is_possible(row)


def test_table_4_differs_if_the_printed_best_is_made_the_worst():
    def handicap(runs):
        return runs.assign(error=runs.error + 1e9 * ~runs.settings.str.contains("n_exp"))

    found = finding("table4", "n_exp", handicap)
    assert (found.verdicts, found.table.column("our rank")[3]) == ([DIFFERS], 5)


def test_table_2_agrees_where_the_printed_mean_is_within_our_range():
    rows = pd.DataFrame(finding("table2", "30-D").table.records())
    within = rows["printed mean"].between(rows["our lowest mean"], rows["our highest mean"])
    assert (rows.verdict == AGREES).tolist() == within.tolist()


def test_a_duel_agrees_only_where_the_outcomes_match():
    def hopeless(runs):
        return runs.assign(error=runs.error + 1e12 * (runs.algorithm == "spadepso"))

    table = finding("table6", "10-D", hopeless).table
    assert set(table.column("our + / − / =")) == {"0 / 30 / 0"}
    assert [row["against"] for row in table.records() if row["verdict"] == AGREES] == ["L-SHADE"]


def test_the_ablation_finds_a_planted_effect_and_no_other():
    def planted(runs):
        return runs.assign(error=np.where(runs.settings.str.contains("n_exp"), 2.0, 1.0))

    rows = finding("ablation", "10-D", planted).table.records()
    assert [(row["typical change"], row["verdict"]) for row in rows] == [
        ("+50.0%", ablation.HURTS),  # half of the voting settings lack experts; gbest's does not
        ("+0.0%", ablation.NO_EFFECT),
        ("-50.0%", ablation.HELPS),
        ("+0.0%", ablation.NO_EFFECT),
    ]


def with_curves(curve_of):
    """Gives every run the curve that `curve_of(algorithm)` has for its checkpoints."""

    def change(runs):
        curves = [np.asarray(curve_of(name), "<f4") for name in runs.algorithm]
        return runs.assign(
            curve=[c.tobytes() for c in curves], error=[float(c[-1]) for c in curves]
        )

    return change


def test_the_convergence_readings_hold_for_the_curves_that_the_text_describes():
    def described(name):
        end = {"spadepso": 314, "pso": 320, "dmo": 320}.get(name, 315)
        return [5_000] * 26 + [end] if name in ("spadepso", "hclpso", "dmo") else [end] * 27

    assert finding("figure8", "30-D", with_curves(described)).verdicts == [AGREES] * 6


def test_no_convergence_reading_holds_if_all_reach_the_optimum():
    solved = with_curves(lambda name: [5_000] * 26 + [0])
    assert finding("figure8", "30-D", solved).verdicts == [DIFFERS] * 6


def test_the_second_scoring_adds_the_lead_in_to_the_same_runs():
    def known(runs):
        return runs.assign(error=1.0, probe=json.dumps({"lead_in": [22, 26, 30, 31]}))

    for part, migd in (("running-best", 1), ("running-best, from iteration 10", 2)):
        assert set(finding("table9", part, known).table.column("our mean")) == {migd}


def test_running_best_explains_table_9_and_paper_does_not():
    assert "within 5% of its printed mean on 9 " in finding("table9", "running-best").table.method
    assert "within 5% of its printed mean on 0 " in finding("table9", "paper").table.method


def test_a_seed_moves_every_part_and_keeps_the_fresh_seeds_apart():
    mapped, fresh, _ = STUDIES["vote"].parts.values()
    for seed in (0, 1, 2**32 - 1):
        assert mapped.plan(seed).seed == seed != fresh.plan(seed).seed < 2**32


@pytest.mark.parametrize(("name", "part"), PARTS)
def test_every_part_has_a_picture(name, part):
    pictures = finding(name, part).plots
    assert pictures
    for plot in pictures:
        json.dumps(plots.chart(plot), allow_nan=False)
        for point in plot.points:
            assert not point.low > point.ours and not point.high < point.ours


@pytest.mark.parametrize(("name", "part"), PARTS)
def test_a_part_that_has_hardly_begun_is_not_comparable(name, part):
    found = finding(name, part, lambda runs: runs.iloc[:1])
    if part in ("the authors' driver", "F3 undistorted"):  # one row has begun
        assert sum(found.table.column("runs")) == 1
    else:
        assert found.verdicts[-1] == NOT_COMPARABLE
    assert "nan" not in found.table.markdown()
    json.dumps([plots.chart(plot) for plot in found.plots], allow_nan=False)


@pytest.mark.slow
def test_the_shipped_facts_are_what_this_code_measures(large_scale_data):
    stored = facts.stored()
    assert stored["floors"][0] == pytest.approx(facts.floor(1), abs=1e-3)
    assert stored["groupings"][6] == facts.grouping(7)
