"""Outputs on a full disk, a damaged compile cache, and stores that hold more than runs."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

import spade_core as sc
from spade_core.studies.experiments import store
from tests import ROOT


@pytest.fixture
def path(tmp_path):
    sc.benchmark("step", "pso", 40, made := tmp_path / "s.sqlite", max_evals=40, jobs=1)
    return made


def test_an_export_that_does_not_fit_leaves_the_old_file(path):
    resource = pytest.importorskip("resource")
    (out := path.with_name("runs.csv")).write_text("old")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "spade_core", "export", path, "--csv", out],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1_000, 1_000)),
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and "runs.csv: File too large" in done.stderr
    assert out.read_text() == "old" and len([*path.parent.iterdir()]) == 2


@pytest.mark.parametrize(
    ("script", "named"),
    [
        (
            "ALTER TABLE runs RENAME TO real; CREATE VIEW runs AS WITH RECURSIVE c(n) AS "
            "(SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT real.* FROM real, c",
            "view runs",
        ),
        ("CREATE TRIGGER t AFTER INSERT ON runs BEGIN DELETE FROM runs; END", "trigger t"),
        ("ALTER TABLE runs DROP probe; ALTER TABLE runs ADD probe TEXT AS (error)", "column probe"),
        ("DROP TABLE runs", "lacks"),
    ],
)
def test_a_store_may_hold_nothing_but_our_table(path, script, named):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    for opening in (store.opened(path), store.opened_from(path.read_bytes(), "s")):
        with pytest.raises(ValueError, match=named), opening:
            pass


def test_an_uploaded_store_has_a_limit_on_its_runs(path, monkeypatch):
    monkeypatch.setattr(store, "MAX_UPLOADED_RUNS", 39)
    with (
        pytest.raises(ValueError, match="more than 39 runs"),
        store.opened_from(path.read_bytes(), "s"),
    ):
        pass
