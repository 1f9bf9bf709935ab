"""Experiments in real processes, which are killed, starved and raced."""

import shutil
import signal
import sqlite3
import sys
from contextlib import closing

import psutil
import pytest

from spade_core.problems.lsgo2013 import archive
from spade_core.studies.analysis.results import Results, curves
from spade_core.studies.experiments import jobs, one_run, store
from spade_core.studies.experiments.plan import Plan
from spade_core.studies.experiments.runner import run_plan
from tests import ROOT, STORED
from tests.support.waiting import until

# Far longer than any test, so that no blow can come too late, however fast the machine.
BENCH = "bench rastrigin,ackley --dimension 10 --runs 10000 --max-evals 40000"
PLAN = Plan.checked(
    [("spadepso", {"max_evals": 40_000})], [("rastrigin", 10), ("ackley", 10)], 10_000
)
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
pytestmark = pytest.mark.slow
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "runs.sqlite"


@pytest.fixture
def start(path):
    """Starts the command. What it has written to stderr so far is `process.said()`."""
    started = []

    def begin(more, **options):
        command = [sys.executable, "-m", "spade_core", *f"{BENCH} {more}".split(), "--store", path]
        log = path.with_name(f"{len(started)}.log")
        with log.open("wb") as stderr:
            process = psutil.Popen(command, cwd=ROOT, stderr=stderr, **options)
        process.said = log.read_text
        started.append(process)
        return process

    yield begin
    for process in started:
        stop(process)


def stop(process):
    if process.poll() is None:
        process.kill()
        process.wait()


def rows(path):
    with store.opened(path) as connection:
        return set(connection.execute("SELECT problem, run, seed, error, curve, best FROM runs"))


def under_way(path):
    until(lambda: path.exists() and len(rows(path)) >= 5)


def workers_of(process):
    return [child for child in process.children() if "popen_loky" in " ".join(child.cmdline())]


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def latest_round(path):
    return max(run for _, run, *_ in rows(path))


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    """So many rounds of runs, as one process makes them, in order."""
    path = tmp_path_factory.mktemp("expected") / "runs.sqlite"

    def first(rounds):
        assert run_plan(PLAN._replace(runs=rounds), path, jobs=1).settled == 2 * rounds
        return {row for row in rows(path) if row[1] <= rounds}

    return first


def assert_goes_on_without_a_gap(path, expected, *processes):
    # Well past the runs that were in flight.
    rounds = latest_round(path) + 10
    until(lambda: sum(run <= rounds for _, run, *_ in rows(path)) == 2 * rounds)
    for process in processes:
        assert process.poll() is None
        stop(process)
    assert rows(path) >= expected(rounds)


@posix
@pytest.mark.parametrize("blow", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_a_killed_experiment_keeps_its_runs_and_resumes(start, path, expected, blow):
    process = start("--jobs 2", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    under_way(path)
    workers, before = workers_of(process), rows(path)
    process.send_signal(blow)
    status = process.wait(60)
    assert blow != signal.SIGINT or (status, "Interrupted" in process.said()) == (130, True)
    until(lambda: len(workers) == 2 and all(map(gone, workers)))
    kept, rounds = rows(path), latest_round(path) + 2
    assert before <= kept
    status = run_plan(PLAN._replace(runs=rounds), path, jobs=1)
    assert (status.stored_before, status.made) == (len(kept), 2 * rounds - len(kept))
    assert rows(path) == expected(rounds)


@posix
def test_a_dead_worker_is_reported_and_its_runs_are_made_again(start, path, expected):
    process = start("--jobs 2")
    under_way(path)
    workers_of(process)[0].kill()
    until(lambda: "A worker died" in process.said())
    assert_goes_on_without_a_gap(path, expected, process)


def test_two_writers_at_once(start, path, expected):
    processes = [start("--jobs 1") for _ in range(2)]
    until(lambda: any("Another process" in process.said() for process in processes))
    assert_goes_on_without_a_gap(path, expected, *processes)


@posix
def test_a_full_disk_is_reported_and_loses_nothing(start, path, expected):
    import resource

    run_plan(PLAN._replace(runs=2), path, jobs=1)
    limit = resource.RLIMIT_FSIZE, (32_000, 32_000)
    process = start("--jobs 1", preexec_fn=lambda: resource.setrlimit(*limit))
    status, said = process.wait(120), process.said()
    assert (status, "disk" in said, "Traceback" in said) == (1, True, False)
    assert expected(2) <= rows(path) <= expected(latest_round(path))


def test_a_cluster_gives_the_same_runs_though_a_worker_is_killed(start, path, expected):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster:
        address = cluster.scheduler_address
        assert run_plan(PLAN._replace(runs=2), path, scheduler=address).made == 4
        process = start(f"--scheduler {address}")
        until(lambda: latest_round(path) > 4)
        psutil.Process(cluster.workers[0].pid).kill()
        until(lambda: "was lost" in process.said())
        assert_goes_on_without_a_gap(path, expected, process)


def test_a_cluster_gets_the_large_scale_data_from_the_client(path, large_scale_data):
    distributed = pytest.importorskip("distributed")
    plan = Plan.checked([("spadepso", {"max_evals": 80})], [("lsgo2013/f1", 1000)], 2)
    # With this, a worker can neither read a copy of its own nor download one.
    deprived = {archive.FILE_VARIABLE: str(path.with_name("absent"))}
    with distributed.LocalCluster(n_workers=1, env=deprived, **LOOPBACK) as cluster:
        with cluster.get_client() as client, pytest.raises(OSError, match="does not exist"):
            client.submit(archive.fetch).result()
        status = run_plan(plan, path, scheduler=cluster.scheduler_address)
    assert (status.made, status.failed) == (2, 0)
    run_plan(plan, here := path.with_name("here.sqlite"), jobs=1)
    assert rows(path) == rows(here)


def test_a_failing_run_is_recorded_and_tried_again(path, monkeypatch):
    plan, real = PLAN._replace(runs=2), one_run._execute
    with monkeypatch.context() as patch:
        patch.setattr(
            one_run, "_execute", lambda run, bundle: real(run, bundle) if run.number == 1 else 1 / 0
        )
        status = run_plan(plan, path, jobs=1)
    assert (status.made, status.failed) == (2, 2)
    assert "Run 2 of spadepso on rastrigin in 10-D failed (ZeroDivisionError" in status.notes[0]
    assert Results.stored(path).runs.error.isna().sum() == 2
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
    shutil.copy(STORED / "store1.sqlite", path)
    runs = Results.stored(path).runs
    assert curves(runs)[1][:, -1] == pytest.approx(runs.error)
    assert len(runs) == 4
    status = run_plan(PLAN._replace(runs=3), path, jobs=1)
    assert (status.stored_before, status.made) == (4, 2)


def test_a_job_is_found_again_cancelled_and_resumed(tmp_path, monkeypatch, expected):
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path))
    job = jobs.Job.launch(PLAN, "Long")
    try:
        under_way(path := tmp_path / "results.sqlite")
        (found,) = jobs.recent()
        assert (found.title, found.plan, found.state()[0]) == ("Long", job.plan, jobs.RUNNING)
    finally:
        job.cancel()
    until(lambda: found.state()[0] == jobs.CANCELLED)
    kept, rounds = rows(path), latest_round(path) + 2
    job = jobs.Job.launch(PLAN._replace(runs=rounds), "Short")
    until(lambda: job.state()[0] == jobs.DONE)
    assert (job.state()[1].stored_before, rows(path)) == (len(kept), expected(rounds))

    job._report(jobs.RUNNING, job.state()[1])
    monkeypatch.setattr(jobs, "SILENCE_SECONDS", -1)
    assert (job.state()[0], job.state()[1].notes) == (jobs.STOPPED, [jobs.SILENT])
