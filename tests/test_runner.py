"""Experiments in real processes, which are killed, starved and raced."""

import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from spade_core.experiments import execute, jobs, store
from spade_core.experiments.plan import Plan
from spade_core.experiments.results import Results, curves
from spade_core.experiments.runner import run_plan
from tests.live_app import ROOT

RUNS = 150
BENCH = f"bench rastrigin,ackley --dimension 10 --runs {RUNS // 2} --max-evals 40000"
PLAN = Plan.checked(
    [("spadepso", {"max_evals": 40_000})], [("rastrigin", 10), ("ackley", 10)], RUNS // 2
)
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def start(path, more="", **options):
    command = [sys.executable, "-m", "spade_core", *f"{BENCH} {more}".split(), "--store", path]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return psutil.Popen(command, cwd=ROOT, **pipes, **options)


def rows(path):
    with store.opened(path) as connection:
        return set(connection.execute("SELECT problem, run, seed, error, curve, best FROM runs"))


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def under_way(path):
    until(lambda: path.exists() and len(rows(path)) >= 5)


def workers_of(process):
    return [child for child in process.children() if "popen_loky" in " ".join(child.cmdline())]


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    """The runs as one process makes them, in order."""
    path = tmp_path_factory.mktemp("expected") / "runs.sqlite"
    assert run_plan(PLAN, path, jobs=1).made == RUNS
    return rows(path)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "runs.sqlite"


@posix
@pytest.mark.parametrize("blow", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_a_killed_experiment_keeps_its_runs_and_resumes(path, expected, blow):
    process = start(
        path, "--jobs 2", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    under_way(path)
    workers = workers_of(process)
    process.send_signal(blow)
    said = process.communicate(timeout=60)[1]
    assert blow != signal.SIGINT or (process.returncode, "Interrupted" in said) == (130, True)
    until(lambda: len(workers) == 2 and all(map(gone, workers)))
    kept = rows(path)
    assert kept < expected
    status = run_plan(PLAN, path, jobs=1)
    assert (status.stored_before, status.made) == (len(kept), RUNS - len(kept))
    assert rows(path) == expected


@posix
def test_a_dead_worker_is_reported_and_its_runs_are_made_again(path, expected):
    process = start(path, "--jobs 2")
    under_way(path)
    workers_of(process)[0].kill()
    assert "A worker died" in process.communicate(timeout=120)[1]
    assert (process.returncode, rows(path)) == (0, expected)


def test_two_writers_at_once(path, expected):
    processes = [start(path, "--jobs 1") for _ in range(2)]
    said = [process.communicate(timeout=120)[1] for process in processes]
    assert [process.returncode for process in processes] == [0, 0]
    assert rows(path) == expected
    assert any("Another process" in text for text in said)


@posix
def test_a_full_disk_is_reported_and_loses_nothing(path, expected):
    import resource

    limit = resource.RLIMIT_FSIZE, (32_000, 32_000)
    process = start(path, "--jobs 1", preexec_fn=lambda: resource.setrlimit(*limit))
    said = process.communicate(timeout=120)[1]
    assert (process.returncode, "disk" in said, "Traceback" in said) == (1, True, False)
    assert set() < rows(path) < expected


def test_a_cluster_gives_the_same_runs_though_a_worker_is_killed(path, expected):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        process = start(path, f"--scheduler {cluster.scheduler_address}")
        under_way(path)
        psutil.Process(cluster.workers[0].pid).kill()
        assert "was lost" in process.communicate(timeout=120)[1]
    assert (process.returncode, rows(path)) == (0, expected)


def test_a_failing_run_is_recorded_and_tried_again(path, monkeypatch):
    plan, real = PLAN._replace(runs=2), execute._execute
    with monkeypatch.context() as patch:
        patch.setattr(execute, "_execute", lambda run: real(run) if run.number == 1 else 1 / 0)
        status = run_plan(plan, path, jobs=1)
    assert (status.made, status.failed) == (2, 2)
    assert "Run 2 of spadepso on rastrigin in 10-D failed (ZeroDivisionError" in status.notes[0]
    with store.opened(path) as connection:
        assert Results.stored(connection).runs.error.isna().sum() == 2
    assert run_plan(plan, path, jobs=1).made == 2
    assert all(error is not None for _, _, _, error, _, _ in rows(path))


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (None, "not a spadepso result store"),
        ("PRAGMA journal_mode = WAL; CREATE TABLE runs (x)", "not a spadepso result store"),
        (f"PRAGMA application_id = {store.APPLICATION_ID}; PRAGMA user_version = 2", "format 2"),
    ],
)
def test_a_foreign_or_newer_file_is_refused_untouched(path, script, cause):
    if script:
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(script)
    else:
        path.write_text("my notes")
    before = path.read_bytes(), path.stat().st_mtime_ns
    with pytest.raises(ValueError, match=cause):
        run_plan(PLAN, path, jobs=1)
    assert (path.read_bytes(), path.stat().st_mtime_ns) == before
    assert list(path.parent.iterdir()) == [path]


def test_a_store_of_format_1_still_opens_whole_and_resumes(path):
    """tests/stored/README.md says how the file was made."""
    shutil.copy(Path(__file__).parent / "stored" / "store1.sqlite", path)
    with store.opened(path) as connection:
        runs = Results.stored(connection).runs
    assert curves(runs)[1][:, -1] == pytest.approx(runs.error)
    assert len(runs) == 4
    status = run_plan(PLAN._replace(runs=3), path, jobs=1)
    assert (status.stored_before, status.made) == (4, 2)


def test_a_job_is_found_again_cancelled_and_resumed(tmp_path, monkeypatch, expected):
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path))
    job = jobs.Job.launch(PLAN._replace(runs=10_000), "Long")
    under_way(tmp_path / "results.sqlite")
    (found,) = jobs.recent()
    assert (found.title, found.plan, found.state()[0]) == ("Long", job.plan, jobs.RUNNING)
    found.cancel()
    until(lambda: job.state()[0] == jobs.CANCELLED)
    job = jobs.Job.launch(PLAN, "Short")
    until(lambda: job.state()[0] == jobs.DONE)
    assert job.state()[1].stored_before >= 5
    assert rows(tmp_path / "results.sqlite") >= expected

    job._report(jobs.RUNNING, job.state()[1])
    monkeypatch.setattr(jobs, "SILENCE_SECONDS", -1)
    assert (job.state()[0], job.state()[1].notes) == (jobs.STOPPED, [jobs.SILENT])
