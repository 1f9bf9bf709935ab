"""`compare` reads whatever `export` writes, as it reads the store."""

import json
import sqlite3
from contextlib import closing

import pytest

from spade_core.studies.analysis import importing
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.importing import joining
from spade_core.studies.analysis.samples import Samples
from spade_core.studies.experiments import store
from tests.reading.tables.test_printed_tables import read
from tests.studies.analysis.test_several_files import spadepso

NAMES = ["mean", "Rank", "NA", "pso", "PSO", "=1+1", "-x", "3", 'a, "b"', "run", "蚁群"]


def compared_both_ways(folder, rows):
    """Each row has an algorithm, its settings, a problem, a plan's seed, a run and an error."""
    path, exported = folder / "runs.sqlite", folder / "runs.csv"
    with store.opened(path, create=True):
        pass
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.executemany(
            "INSERT INTO runs (algorithm, settings, problem, plan_seed, run, error, dimension, "
            "revision, seed, evaluations) VALUES (?1, ?2, ?3, ?4, ?5, ?6, 2, 1, ?4 + ?5, "
            "?6 * 0 + 9)",
            rows,
        )
    assert spadepso(f"export {path} --csv {exported}").exit_code == 0
    stored, table = (Samples(importing.load(each)) for each in (path, exported))
    assert (table.entrants, table.cases) == (stored.entrants, stored.cases)
    assert (table.tried == stored.tried).all()
    assert table.mean == pytest.approx(stored.mean, rel=0, abs=0, nan_ok=True)
    return table


def test_any_names_failed_runs_and_several_seeds(tmp_path):
    rows = [
        (algorithm, '{"max_evals": 9}', problem, seed, run, None if run == 1 else 1.062 * run)
        for algorithm in NAMES
        for problem in NAMES
        for seed in (0, 2**62)
        for run in (1, 2)
    ]
    assert sorted(compared_both_ways(tmp_path, rows).entrants) == sorted(NAMES)


def test_more_entrants_than_another_table_may_have(tmp_path):
    count = joining.MAX_ENTRANTS + 1
    rows = [("pso", json.dumps({"k0": k, "max_evals": 9}), "step", 0, 1, k) for k in range(count)]
    assert len(compared_both_ways(tmp_path, rows).entrants) == count


@pytest.mark.slow
def test_more_rows_and_bytes_than_an_upload_may_have(tmp_path):
    settings = json.dumps({"max_evals": 9, "guide": "x" * 80})
    rows = [(name, settings, "step", 0, run, run / 7) for name in "ab" for run in range(100_001)]
    assert compared_both_ways(tmp_path, rows).tried.sum() == 200_002
    assert (tmp_path / "runs.csv").stat().st_size > 20 << 20


@pytest.mark.parametrize(
    ("text", "control"),
    [
        ("problem,zeta,alpha\nF1,1,2\n", "zeta"),
        ("algorithm,problem,error\nzeta,F1,1\nalpha,F1,2\n", "zeta"),
        ("problem,zeta,SpadePSO\nF1,1,2\n", "SpadePSO"),
    ],
)
def test_the_default_control_is_spadepso_or_else_the_first(text, control):
    assert Comparison(Samples(read(text))).control == control
