"""The jobs of a shared server's visitors."""

import os
import sys
import time
from subprocess import Popen

import pytest

from spade_core.base.locations import store_in
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments import jobs
from spade_core.studies.experiments.jobs import Job
from spade_core.studies.experiments.plan import Plan
from spade_core.studies.experiments.runner import run_plan
from spade_core.ui.shared.visitors import job_queue, visitor_folders
from tests.support.waiting import until


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SPADEPSO_HOME", str(tmp_path))


def plan(seed=0, runs=3, case=("rastrigin", 2), max_evals=400):
    return Plan.checked([("spadepso", {"max_evals": max_evals})], [case], runs, seed)


def submit(visitor, *given, **named):
    return job_queue.submit(plan(*given, **named), visitor, visitor_folders.home_of(visitor))


def wait_for_the_files_clock(folder):
    """The queue goes by the times of files, which advance in coarse steps."""

    def now():
        (probe := folder / "clock").touch()
        return probe.stat().st_mtime

    before = now()
    until(lambda: now() > before)


@pytest.fixture
def turns_taken(monkeypatch, tmp_path):
    """No turn gets anywhere, and each is noted."""
    taken = []

    def take_turn(job, *_):
        taken.append(job.title)
        wait_for_the_files_clock(tmp_path)

    monkeypatch.setattr(Job, "take_turn", take_turn)
    return taken


def test_three_jobs_get_no_more_turns_than_one(turns_taken, tmp_path):
    for visitor, seed in ("a", 0), ("a", 1), ("a", 2), ("b", 0), ("c", 0):
        submit(visitor, seed)
        wait_for_the_files_clock(tmp_path)
    for _ in range(9):
        assert job_queue.give_turn(0)
    assert "".join(turns_taken) == "abcabcabc"


def test_a_core_and_a_visitor_each_have_one_turn_at_a_time(monkeypatch):
    submit("a", 0), submit("a", 1)
    meanwhile = []

    def take_turn(job, *_):
        meanwhile.append(job.title)
        if job.title == "a":
            meanwhile.append(job_queue.give_turn(1))
            submit("b")
            meanwhile.extend([job_queue.give_turn(0), job_queue.give_turn(1)])

    monkeypatch.setattr(Job, "take_turn", take_turn)
    job_queue.give_turn(0)
    assert meanwhile == ["a", False, "b", False, True]


def test_the_same_plan_is_a_job_for_each_visitor(turns_taken):
    mine, theirs = submit("a"), submit("b")
    theirs.cancel()
    assert (mine.state()[0], theirs.state()[0]) == (jobs.QUEUED, jobs.CANCELLED)
    job_queue.give_turn(0), job_queue.give_turn(0)
    assert turns_taken == ["a", "a"]
    assert not jobs.recent() and not jobs.recent(visitor_folders.home_of("c"))
    assert not jobs.find(f"../../{mine.home.name}/jobs/{mine.id}", theirs.home)


@pytest.mark.slow
def test_a_job_made_in_turns_has_the_runs_of_one_made_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr(job_queue, "TURN_SECONDS", 0)
    job, turns = submit("a", runs=2), 0
    while job_queue.give_turn(0):
        turns += 1
        assert turns < 9
    state, status = job.state()
    assert (state, status.made, turns) == (jobs.DONE, 2, 2)

    def errors(path):
        return sorted(Results.stored(path, job.plan).runs.error)

    run_plan(job.plan, tmp_path / "whole.sqlite", 1)
    assert errors(store_in(job.home)) == errors(tmp_path / "whole.sqlite")


def test_a_turn_that_does_not_end_is_ended(monkeypatch):
    monkeypatch.setattr(job_queue, "LONGEST_TURN_SECONDS", 0.01)
    job = submit("a")
    job_queue.give_turn(0)
    state, status = job.state()
    assert state == jobs.STOPPED and "took over 0.01 s" in status.notes[-1]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"runs": 5_001}, "5,001 runs"),
        ({"max_evals": 1_000_001}, "1,000,001 evaluations"),
        ({"case": ("rastrigin", 1_001)}, "1,001 dimensions"),
        ({"case": ("lsgo2013/f1", 1_000)}, "cannot make it download"),
    ],
)
def test_a_plan_past_a_cap_is_refused_and_leaves_nothing(given, words, tmp_path, monkeypatch):
    monkeypatch.setenv("SPADEPSO_LSGO2013_DATA", str(tmp_path / "missing"))
    with pytest.raises(ValueError, match=words):
        submit("a", **given)
    assert not visitor_folders.home_of("a").exists()


def test_the_caps_on_unfinished_jobs(monkeypatch):
    monkeypatch.setattr(job_queue, "MOST_JOBS_IN_ALL", 4)
    first, *_ = (submit("a", seed) for seed in range(3))
    assert submit("a", 0).folder == first.folder
    with pytest.raises(ValueError, match="you have 3 unfinished"):
        submit("a", 3)
    submit("b")
    with pytest.raises(ValueError, match="4 experiments are waiting"):
        submit("c")
    first.cancel()
    assert submit("a", 3).active


def test_the_caps_on_disk(monkeypatch):
    monkeypatch.setattr(visitor_folders, "MOST_BYTES_IN_ALL", 70_000_000)
    job = submit("a")
    with (job.home / "large").open("wb") as file:
        file.truncate(visitor_folders.MOST_BYTES_EACH)
    with pytest.raises(ValueError, match="keeps 50 MB for each visitor"):
        submit("a", 1)
    job_queue.give_turn(0)
    assert "keeps 50 MB" in job.state()[1].notes[-1]
    with pytest.raises(ValueError, match="for its visitors are full"):
        submit("b", runs=4_000, case=("rastrigin", 1_000))


def test_only_those_who_stay_away_lose_their_folder():
    away, back = submit("away").home, submit("back").home
    then = time.time() - (visitor_folders.MOST_DAYS + 1) * 86_400
    for home in (away, back):
        os.utime(home, (then, then))
    visitor_folders.home_of("back")
    visitor_folders.delete_the_old()
    assert (away.exists(), back.exists()) == (False, True)


@pytest.mark.parametrize("given", ["0", "-1", "two", "1.5"])
def test_a_bad_number_of_cores_is_named(given, monkeypatch):
    monkeypatch.setenv("SPADEPSO_JOB_CORES", given)
    with pytest.raises((ValueError, TypeError), match="SPADEPSO_JOB_CORES"):
        job_queue.cores()


def test_a_job_that_was_killed_with_its_server_gets_another_turn(turns_taken):
    job = submit("a")
    job._report(jobs.RUNNING, job.state()[1])
    assert not job_queue.give_turn(0)
    os.utime(job.folder / "status.json", (0, 0))
    assert job.state()[0] == jobs.QUEUED and job_queue.give_turn(0) and turns_taken == ["a"]


def test_a_job_whose_own_process_dies_leaves_the_queue(monkeypatch):
    job = submit("a")
    monkeypatch.setattr(Job, "_spawn", lambda *_, **__: Popen([sys.executable, "-c", "exit(9)"]))
    assert job_queue.give_turn(0) and job.state()[0] == jobs.STOPPED


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such modes")
def test_visitors_folders_are_shut_and_pickles_that_others_could_write_are_dropped(tmp_path):
    for name in ("cache/planted.pickle", "visitors/a/results.sqlite"):
        (path := tmp_path / "class-1" / name).parent.mkdir(parents=True)
        path.touch()
    (tmp_path / "class-1").chmod(0o777)
    assert visitor_folders.root().stat().st_mode & 0o777 == 0o700
    assert [path.name for path in visitor_folders.root().rglob("*.*")] == ["results.sqlite"]
