"""`benchmark` and `compare`."""

import io
import json
import threading

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import spade_core as sc
from spade_core.cli import cli
from spade_core.optimisers.methods import METHODS
from spade_core.studies.analysis import importing
from spade_core.studies.analysis.results import curves
from spade_core.studies.experiments.one_run import CHECKPOINTS
from tests.support import mine

QUICK = {"runs": 2, "max_evals": 200, "jobs": 1}


def spadepso(line):
    return CliRunner().invoke(cli, line.split(), catch_exceptions=False).stdout


@pytest.fixture(scope="module")
def runs():
    algorithms = ["spadepso", mine.Cloud, mine.worst]
    return sc.benchmark(["step,ackley", mine.beam], algorithms, **QUICK | {"runs": 6})


def test_it_returns_what_export_writes_and_shares_a_store_with_bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = sc.benchmark(
        "cec2014", "spadepso k0=1,3", store="s", dimension=10, functions=[1, 4], **QUICK
    )
    spadepso("bench cec2014 --functions 1,4 --set k0=1,3 --runs 2 --max-evals 200 --store s")
    spadepso("export s --csv s.csv")
    assert table.to_csv(index=False, lineterminator="\n") == (tmp_path / "s.csv").read_text()
    assert len(table) == 8


def test_with_no_store_it_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path))
    assert len(sc.benchmark(sc.get_problem("step", 3), ("pso", {"vmax": 0.1}), **QUICK)) == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("method", [*METHODS, mine.Cloud])
def test_the_curve_is_the_best_by_each_count_of_evaluations(method):
    values = []
    problem = sc.make_problem(mine.ridge, mine.beam.bounds)
    table = sc.benchmark(problem, method, 1, max_evals=1_000, jobs=1)
    run = {"method": method, "rng": int(table.seed[0]), "max_evals": 1_000}
    sc.minimize(lambda x: values.append(mine.ridge(x)) or values[-1], problem.bounds, **run)
    expected = np.minimum.accumulate(values)[np.round(CHECKPOINTS * 1_000).astype(int) - 1]
    assert curves(importing.from_frame(table).runs)[1][0] == pytest.approx(expected, rel=1e-6)


@pytest.mark.slow
def test_workers_get_plug_ins_as_they_are_in_memory(monkeypatch):
    tables = []
    for step in (0.1, 0.3, 0.1):
        monkeypatch.setattr(mine, "STEP", step)
        here, there = (sc.benchmark(mine.beam, mine.Cloud, **QUICK | {"jobs": n}) for n in (1, 2))
        assert here.equals(there)
        tables.append(there)
    first, second, third = tables
    assert first.equals(third) and first.seed.equals(second.seed)
    assert (first.error != second.error).all() and (first.settings != second.settings).all()
    assert sc.compare(pd.concat([first, second])).tables["summary"].runs.tolist() == [2, 2]


def test_what_cannot_be_sent_to_workers_runs_here():
    lock = threading.Lock()
    problem = sc.make_problem(lambda x: lock.locked() + 3, [(0, 1)])
    assert sc.benchmark(problem, "pso", **QUICK | {"jobs": 2}).error.tolist() == [3, 3]


def test_a_plug_in_that_counts_its_calls_is_still_resumed(tmp_path):
    calls = []
    problem = sc.make_problem(lambda x: calls.append(0) or 1, [(0, 1)])
    for count in (2, 2, 3):
        sc.benchmark(problem, "pso", store=tmp_path / "s", **QUICK | {"runs": count})
        # A few stored points are evaluated again, to see that the problem is the same.
        assert 200 * count <= len(calls) < 200 * count + 10


def test_options_at_their_defaults_are_the_same_runs():
    given = [
        mine.Cloud,
        (mine.Cloud, {"size": np.int64(7)}),
        (mine.Cloud, {"size": 3}),
    ]
    summary = sc.compare(sc.benchmark("step", given, **QUICK)).tables["summary"]
    assert summary.algorithm.tolist() == ["Cloud", "Cloud size=3"]


def test_a_failure_is_raised_with_the_other_runs():
    with pytest.raises(
        RuntimeError, match=r"2 runs of 4 failed: Broken.tell raised KeyError"
    ) as caught:
        sc.benchmark("step", ["pso", mine.Broken], **QUICK)
    assert caught.value.result.dropna().algorithm.tolist() == ["pso", "pso"]


@pytest.mark.parametrize(
    ("problems", "algorithms", "message"),
    [
        (mine.ridge, "pso", "come from get_problem or make_problem"),
        ([], "pso", "name a suite or problems"),
        ("step", [], "from 1 to"),
        ("step", {"mine": mine.Cloud}, "not dictionaries"),
        ("step", [mine.ridge], "or a class with ask and tell"),
        ("step", [(mine.Cloud, {"size": np.ones(2)})], "size must be a number, text"),
    ],
)
def test_bad_arguments(problems, algorithms, message):
    with pytest.raises((TypeError, ValueError), match=message):
        sc.benchmark(problems, algorithms, **QUICK)


def test_compare_agrees_with_the_command(runs, tmp_path):
    runs.to_csv(path := tmp_path / "runs.csv", index=False)
    comparison = sc.compare(runs, against=mine.Cloud, level=0.1)
    line = f"compare {path} --against cloud --level 0.1"
    assert spadepso(line) in str(comparison)
    tests = json.loads(spadepso(f"{line} --json"))["tests"]
    assert comparison.tables["tests"].p.tolist() == [row["p"] for row in tests]
    from_file = str(sc.compare(path, "Cloud", level=0.1))
    assert from_file.replace(str(path), "the table").replace("as ascii", "as utf-8") == str(
        comparison
    )


def test_a_voting_rule_is_named_even_when_it_is_alone(runs):
    comparison = sc.compare(runs[runs.settings.str.contains("worst|@algorithm")], mine.worst)
    assert list(comparison.tables["means"]) == ["problem", "spadepso guide=worst", "Cloud"]


def test_curves_follow_a_selection_of_runs_but_not_an_altered_one(runs):
    assert "convergence: step, 2-D" in sc.compare(runs[runs.run < 4]).charts
    altered = sc.compare(runs.assign(error=runs.error + 1)).charts
    assert "convergence: step, 2-D" not in altered and "errors: step, 2-D" in altered
    assert json.loads(altered["ranks"].to_json())["data"]


def test_a_wide_table_with_an_index_and_names_that_stay_text():
    wide = pd.read_csv(io.StringIO("f,<b>A,B\nf1,1,2\nf2,1,3\nf3,5,4"), index_col=0)
    comparison = sc.compare(wide, against="B")
    assert comparison.tables["wilcoxon"].iloc[0, :3].tolist() == ["<b>A", 1, 2]
    assert "<b>A" not in comparison._repr_html_()
    with pytest.raises(TypeError, match="DataFrame or a file's path"):
        sc.compare([1, 2])


def test_a_run_listed_twice_is_refused(runs):
    with pytest.raises(ValueError, match="are the same run"):
        sc.compare(pd.concat([runs, runs]))
