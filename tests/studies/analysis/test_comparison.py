import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from spade_core.base.locations import ASSETS
from spade_core.base.text.table import Table
from spade_core.studies.analysis import importing, report, statistics
from spade_core.studies.analysis.cautions import cautions_on
from spade_core.studies.analysis.comparison import BETTER, TIED, UNSURE, WORSE, Comparison
from spade_core.studies.analysis.results import Results
from spade_core.studies.analysis.samples import Samples
from spade_core.teaching.paper import shipped, study
from spade_core.views.charts import comparisons as figures

RNG = np.random.default_rng(0)


def compare(control="a", **entrants):
    """Each entrant is a list of samples, one for each problem."""
    rows = [
        (name, "", f"f{f}", 0, error)
        for name, samples in entrants.items()
        for f, sample in enumerate(samples)
        for error in sample
    ]
    runs = pd.DataFrame(rows, columns=["algorithm", "settings", "problem", "dimension", "error"])
    return Comparison(Samples(Results(runs.astype({"error": float}))), control)


def test_the_means_of_table_7_give_table_8():
    results = importing.load(ASSETS / "paper" / "table07_cec2013lsgo.csv")
    overall = Comparison(Samples(results), "spadepso").overall
    for row in study.printed("table08_lsgo_wilcoxon"):
        test = overall[row["against"]].test
        assert test[:3] == tuple(int(row[name]) for name in ("better", "worse", "tied"))
        # The paper misprints CLPSO's.
        assert test.p == pytest.approx(
            0.01 if row["against"] == "CLPSO" else float(row["p"]), abs=0.01
        )


def test_each_test_is_scipys():
    a, b, c = RNG.random((3, 20, 25)) + np.array([0, 0.05, 0.02])[:, None, None]
    comparison = compare(a=a, b=b, c=c)
    found, u = comparison.per_problem["b"], stats.mannwhitneyu(a, b, axis=1)
    assert found.p == pytest.approx(u.pvalue)
    wins = (a[:, :, None] < b[:, None]).mean((1, 2)) + (a[:, :, None] == b[:, None]).mean(
        (1, 2)
    ) / 2
    assert found.effect == pytest.approx(wins)
    welch = stats.ttest_ind(a, b, axis=1, equal_var=False, alternative="less")
    assert found.t_test == pytest.approx(welch.pvalue)
    means = [sample.mean(axis=1) for sample in (a, b, c)]
    assert comparison.overall["b"].test.p == pytest.approx(stats.wilcoxon(*means[:2]).pvalue)
    assert comparison.ranking.test.p == pytest.approx(stats.friedmanchisquare(*means).pvalue)


def test_ties_on_one_problem_do_not_change_anothers_p():
    p, _ = statistics.rank_sums(
        [(np.r_[1.0, 2, 3], np.r_[4.0, 5, 6]), (np.ones(3), np.r_[1.0, 2, 2])]
    )
    assert p[0] == pytest.approx(2 / 20)


def test_holm_and_the_critical_difference_match_known_values():
    assert statistics.holm(np.array([0.04, 0.01, 0.03, 0.9])) == pytest.approx(
        [0.09, 0.04, 0.09, 0.9]
    )
    # Demšar (2006) has 1.25 for 4 algorithms on 14 problems.
    assert statistics.friedman(RNG.random((14, 4))).critical_difference(0.05) == pytest.approx(
        1.25, abs=0.005
    )


@pytest.mark.parametrize("value", [0, 0.1, 1e-300])
def test_equal_samples_are_a_tie_with_p_1(value):
    comparison = compare(a=[[value] * 30] * 4, b=[[value] * 51] * 4, c=[[value] * 7] * 4)
    assert comparison.overall["b"] == ((0, 0, 4, 1, 0), 0, TIED)
    found = comparison.per_problem["b"]
    assert {*found.p, *found.holm, *found.t_test, comparison.ranking.test.p} == {1}


def test_rounding_makes_no_difference():
    assert compare(a=[[0.1, 0.2, 0.3]] * 7, b=[[0.2] * 3] * 7).overall["b"].test.tied == 7
    noise = compare(a=[[329.45747471071] * 30], b=[[329.45747471071005] * 30])
    assert noise.overall["b"].test.tied == 1 and noise.per_problem["b"].verdicts == [TIED]
    assert "12th digit count as equal, as on f0" in cautions_on(noise)[-1]


def test_the_control_is_found_among_budgets_unless_that_is_ambiguous():
    names = "spadepso guide=gbest max_evals=3", "spadepso max_evals=3", "spadepso max_evals=50"
    entrants = dict.fromkeys(names, ([1],))
    assert compare(None, **entrants).control == names[1]
    assert compare("SpadePSO guide=gbest", **entrants).control == names[0]
    with pytest.raises(ValueError, match="names no one entrant"):
        compare("spadepso", **entrants)


def test_a_wins_direction_follows_the_ranks_and_not_the_mean():
    mostly_lower = [*range(29), 1e9]
    found = compare(a=[mostly_lower], b=[range(100, 130)]).per_problem["b"]
    assert (found.verdicts, found.t_test[0] > 0.5) == ([BETTER], True)
    assert compare("b", a=[mostly_lower], b=[range(100, 130)]).per_problem["a"].verdicts == [WORSE]


def test_lost_runs_are_shown_and_win_nothing():
    survivors = [*range(8), *[np.nan] * 22]
    comparison = compare(a=[survivors, [np.nan] * 30], b=[range(100, 130)] * 2)
    assert comparison.per_problem["b"].p[0] < 1e-4
    assert comparison.per_problem["b"].verdicts == [UNSURE, UNSURE]
    assert comparison.overall["b"] == ((0, 0, 0, 1, 0), 2, UNSURE)
    assert "Failed runs or values: 22 of a on f0; 30 of a on f1." in cautions_on(comparison)
    assert [
        row[1].endswith(("(22 lost)", "failed")) for row in report.means(comparison).rows[:2]
    ] == [True] * 2


def test_a_verdict_must_survive_the_problems_that_are_missing():
    def overall(shared):
        return compare(a=[[0]] * 30, b=[[1 + f] for f in range(shared)]).overall["b"]

    assert overall(8).test.p < 0.01
    assert overall(8)[1:] == (22, UNSURE)
    assert overall(29)[1:] == (1, BETTER)


ERRORS = st.sampled_from([0, 0, 1, 1e-200, 0.1, -3, 1e200, np.nan])
SAMPLES = st.lists(st.lists(ERRORS, min_size=1, max_size=4), min_size=1, max_size=4)


@settings(max_examples=40)
@given(st.dictionaries(st.sampled_from("bcd"), SAMPLES), SAMPLES)
def test_any_results_give_a_whole_report_whatever_their_order(rivals, control):
    comparison = compare(a=control, **rivals)
    printed = json.dumps(report.as_json(comparison, []), allow_nan=False)
    backwards = {name: [sample[::-1] for sample in rivals[name]] for name in reversed(rivals)}
    assert json.dumps(report.as_json(compare(**backwards, a=control), [])) == printed
    assert all(found.test.p <= 1 for found in comparison.overall.values())
    charts = [figures.boxes(comparison, comparison.samples.cases[0])]
    json.dumps(
        [*charts, comparison.ranking and figures.critical_difference(comparison)], allow_nan=False
    )


def test_entrants_are_named_by_what_sets_them_apart():
    def entrants(*settings):
        rows = [("x", json.dumps(each), "f", 10, 1.0) for each in settings]
        runs = pd.DataFrame(
            rows, columns=["algorithm", "settings", "problem", "dimension", "error"]
        )
        return Samples(Results(runs)).entrants

    assert entrants({"k0": 3, "max_evals": 50}) == ["x"]
    assert entrants({"vk": 1, "max_evals": 50}, {"k0": 3, "vk": 1, "max_evals": 50}) == [
        "x",
        "x k0=3",
    ]
    assert entrants({"max_evals": 100_000}, {"max_evals": 50}) == ["x", "x max_evals=50"]


def test_the_last_share_of_targets_and_the_last_median_follow_from_the_final_errors():
    comparison = Comparison(Samples(shipped.results(shipped.EXAMPLE)))
    samples = comparison.samples
    errors = np.array([row[0] for row in samples.errors])
    reached = figures.targets_reached(comparison)["data"][0]
    assert reached["y"][-1] == pytest.approx(
        (errors[..., None] <= figures.TARGETS).mean(), abs=1e-4
    )
    median = figures.convergence(comparison, samples.cases[0])["data"][3]
    assert (median["x"][-1], median["y"][-1]) == pytest.approx((100_000, np.median(errors[0])))


def test_the_diagram_joins_only_ranks_within_the_critical_difference():
    a, b, c = RNG.random((3, 30, 1)) + np.array([0, 0, 9])[:, None, None]
    chart = figures.critical_difference(compare(a=a, b=b, c=c))
    (bar,) = (trace["x"] for trace in chart["data"] if trace["line"]["width"] == 5)
    assert 1 < bar[0] < bar[1] < 2


def test_names_stay_text_in_every_format():
    names = ['=HYPERLINK("x")', "-1+2", r"[a]_b & 5% \end{x} $λ$", "a|b <i>*c*"]
    table = Table("T", ["name", "value"], [[name, -1.5] for name in names])
    cells = list(csv.reader(io.StringIO(table.csv())))[1:]
    assert cells == [["'" * (i < 2) + name, "-1.5"] for i, name in enumerate(names)]
    assert r"{[}a{]}\_b \& 5\% \textbackslash{}end\{x\} \$$\lambda$\$ & -1.5 \\" in table.latex()
    assert r"| a\|b \<i\>\*c\* | -1.5 |" in table.markdown()
    comparison = compare("<b>", **{"<b>": [[1, 2]]})
    assert figures.boxes(comparison, comparison.samples.cases[0])["data"][0]["name"] == "&lt;b&gt;"
