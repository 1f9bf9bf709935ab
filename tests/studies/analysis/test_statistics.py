"""Small and tied samples, problems that recur, and errors that are as good as 0."""

import csv
import io
from itertools import permutations as orders
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import spade_core as sc
from spade_core.base.text.table import Table, csv_text
from spade_core.studies.analysis import permutation_tests, report, statistics
from spade_core.studies.analysis.cautions import cautions_on
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.results import Results
from spade_core.studies.analysis.samples import Samples

EVERY = stats.PermutationMethod(n_resamples=np.inf)
SEEDS = pytest.mark.parametrize("seed", range(5))


def compared(rows, **options):
    runs = pd.DataFrame(rows, columns=["algorithm", "problem", "dimension", "error"])
    return Comparison(Samples(Results(runs.assign(settings=""), **options)), "a")


@SEEDS
def test_tied_runs_get_the_p_of_every_permutation(seed):
    first, second = np.hsplit(np.random.default_rng(seed).integers(0, 4, 11) * 1.0, [4 + seed % 4])
    (p,), _ = statistics.rank_sums([(first, second)])
    assert p == pytest.approx(stats.mannwhitneyu(first, second, method=EVERY).pvalue)


@pytest.mark.parametrize(
    ("runs", "failures", "within"), [(3, 3, 1e-9), (51, 5, 1e-9), (400, 4, 0.1)]
)
def test_a_few_failures_get_the_p_of_fishers_test(runs, failures, within):
    (p,), _ = statistics.rank_sums([(np.zeros(runs), 1.0 * (np.arange(runs) < failures))])
    exact = stats.fisher_exact([[0, runs], [failures, runs - failures]]).pvalue
    assert p == pytest.approx(exact, rel=within)


@SEEDS
def test_tied_gaps_get_the_p_of_every_change_of_sign(seed):
    gaps = np.random.default_rng(seed).choice([-2.0, -1, 1, 2, 3], 9)
    assert statistics.signed_rank(0 * gaps, gaps).p == pytest.approx(
        stats.wilcoxon(gaps, method=EVERY).pvalue
    )


def test_the_sign_test_is_exact():
    assert statistics.sign_test(np.zeros(9), np.r_[np.ones(7), 0, 0]) == (7, 0, 2, 2 / 2**7, 1)


@SEEDS
def test_friedmans_p_on_a_small_table_is_that_of_every_shuffle(seed, monkeypatch):
    scores = np.random.default_rng(seed).integers(0, 3, (4, 3)) + np.array([0, 0, 1.0])
    ranks = stats.rankdata(scores, axis=1)
    spreads = np.square(np.sum([*product(*map(orders, ranks))], axis=1)).sum(axis=1)
    exact = (spreads >= np.square(ranks.sum(axis=0)).sum()).mean()
    assert statistics.friedman(scores).p == pytest.approx(exact)
    monkeypatch.setattr(permutation_tests, "MOST_ROWS", 0)
    assert statistics.friedman(scores).p == pytest.approx(exact, abs=0.005)


def test_three_runs_against_three_are_never_significant():
    found = compared(
        [(name, "F1", 0, error) for name, error in zip("ab" * 3, [0, 1] * 3, strict=True)]
    )
    (test,) = report.as_json(found, [])["tests"]
    assert (test["p"], test["t_test_p"]) == (pytest.approx(0.1), None)


@pytest.mark.parametrize("case", ["F{p}", "F{p} (budget={d})"])
def test_a_problem_counts_once(case):
    found = compared(
        (name, case.format(p=p, d=d), d * ("budget" not in case), p + d * worse)
        for p, d, (name, worse) in product(range(3), (10, 30, 50), {"a": 0.1, "b": 0.2}.items())
    )
    assert found.overall["b"].test[:4] == (3, 0, 0, 0.25)
    assert (found.ranking.test.problems, found.ranking.test.p) == (3, 0.25)


def test_each_dimension_has_its_own_verdict():
    found = compared(
        (name, f"F{p}", d, 9 + side * (name == "a") * (1 + p / 10))
        for name, p, (d, side) in product("ab", range(8), {10: -1, 30: 1}.items())
    )
    assert report.tables(found)["dimensions"].column("verdict") == ["better", "worse"]
    assert report.as_json(found, [])["dimensions"][30]["wilcoxon"]["b"]["worse"] == 8
    assert found.overall["b"].test.tied == 8


def test_having_fewer_runs_wins_nothing():
    rng = np.random.default_rng(0)
    found = compared(
        (name, f"F{p}", 0, error)
        for p, (name, runs) in product(range(40), {"a": 2, "b": 60}.items())
        for error in rng.lognormal(0, 3, runs)
    )
    assert statistics.signed_rank(*found.samples.mean.T).p < 0.01
    assert found.overall["b"].verdict == "not significant" and found.ranking.test.p > 0.05


def test_no_note_denies_a_significant_result():
    found = compared((name, f"F{p}", 0, ord(name)) for name, p in product("abcd", range(4)))
    assert found.ranking.test.p < 0.001
    assert not any("significant" in note for note in cautions_on(found))


def test_two_entrants_that_differ_are_not_joined_in_the_diagram():
    found = compared(
        (name, f"F{p}", 0, 1 + (name == "b") * (p < 7)) for name, p in product("ab", range(30))
    )
    assert found.ranking.test.p < 0.05 and found.ranking.reach < np.ptp(found.ranking.test.ranks)


@pytest.mark.parametrize(
    ("problem", "errors", "tolerance", "tied"),
    [
        ("F1", (4.6e-14, 0), None, 1),
        ("F1", (4.6e-14, 0), 0, 0),
        ("F1", (2e-30, 1e-30), None, 0),
        ("F1", (2e-4, 1e-4), 1e-3, 1),
        ("cec2014/f1", (3e-9, 0), None, 1),
    ],
)
def test_errors_within_the_tolerance_tie(problem, errors, tolerance, tied):
    table = pd.DataFrame({"algorithm": ["a", "b"], "problem": problem, "error": errors})
    assert sc.compare(table, "a", tolerance=tolerance).tables["wilcoxon"].tied.tolist() == [tied]


def test_a_problems_own_tolerance_reaches_another_programs_runs():
    bowl = sc.make_problem(lambda x: x @ x, [(-1, 1)], "bowl", optimum=0, tolerance=1e-3)
    assert bowl.error([1e-3, 2e-3]).tolist() == [0, 2e-3]
    runs = sc.benchmark(bowl, "pso", runs=1, max_evals=400, jobs=1)
    theirs = runs.assign(algorithm="theirs", settings="", error=5e-4)
    assert sc.compare(pd.concat([runs, theirs]), "pso").tables["wilcoxon"].tied.tolist() == [1]


def test_means_that_differ_do_not_look_tied():
    found = compared([("a", "F1", 0, 100.123456789), ("b", "F1", 0, 100.41)])
    tables = report.tables(found)
    assert tables["means"].rows == [["F1", "1.001e+02", "1.004e+02"]]
    assert "F1,100.123456789,100.41" in tables["means"].csv()
    assert "100.1 " in tables["summary"].text() and "100.4 " in tables["summary"].text()


@pytest.mark.parametrize("name", ["a;=1+1", "a; +1", 'a;"=1"', "a\t@b", "a\n-1", "a,=1", "=a;=b"])
@pytest.mark.parametrize("separator", ",;\t")
def test_a_name_stays_text_however_a_spreadsheet_splits_it(name, separator):
    text = Table("T", ["x", "name"], [["x", name], [name, "x"]]).csv()
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
    assert csv_text([["a;b", -1]]) == "a;b,-1\n"
