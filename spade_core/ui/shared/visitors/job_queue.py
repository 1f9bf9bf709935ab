"""The jobs of a shared server's visitors. They take turns on a few cores, within caps.

The queue is a folder with an empty file for each unfinished job, so several servers can share it.
A core is a lock file, and so is each visitor's turn. The system frees both if a server dies.
"""

import logging
import os
import threading
import time
from contextlib import suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from spade_core.base import checks
from spade_core.problems.lsgo2013 import archive
from spade_core.studies.experiments import jobs
from spade_core.studies.experiments.jobs import Job
from spade_core.studies.experiments.plan import Plan
from spade_core.ui.shared.visitors import visitor_folders

MOST_RUNS, MOST_EVALS, MOST_DIMENSIONS = 5_000, 1_000_000, 1_000
MOST_JOBS_EACH, MOST_JOBS_IN_ALL = 3, 100
# A turn starts no run after the first of these, and is ended after the second.
TURN_SECONDS, LONGEST_TURN_SECONDS = 10, 180
IDLE_SECONDS, TIDY_SECONDS = 0.5, 3_600
CORES_VARIABLE = "SPADEPSO_JOB_CORES"
# What a stored run takes, apart from its best point.
RUN_BYTES = 500
NO_DATA = (
    "this server does not have the large-scale suite's data, and visitors cannot make it download "
    "them. Ask whoever runs it"
)


def cores() -> int:
    """How many cores the jobs get. By default half, so that the pages have the rest."""
    given = os.environ.get(CORES_VARIABLE, "").strip()
    if not given:
        return max((os.cpu_count() or 1) // 2, 1)
    return checks.whole(CORES_VARIABLE, int(given) if given.isdecimal() else given, 1, 256)


def check_count(runs: int) -> None:
    if runs > MOST_RUNS:
        raise ValueError(
            f"it has {runs:,} runs, and on this server an experiment may have {MOST_RUNS:,}"
        )


def submit(plan: Plan, title: str, home: Path) -> Job:
    """Queues a job, unless it is under way. Raises ValueError past a cap."""
    _check(plan)
    with _lock("queue"):
        if (job := Job.of(plan, home)) and job.active:
            return job
        unfinished = _unfinished()
        if sum(each.home == home for each in unfinished) >= MOST_JOBS_EACH:
            raise ValueError(
                f"you have {MOST_JOBS_EACH} unfinished experiments, the most that this server "
                "allows. Wait for one, or cancel it"
            )
        if len(unfinished) >= MOST_JOBS_IN_ALL:
            raise ValueError(f"{MOST_JOBS_IN_ALL} experiments are waiting already. Try again later")
        room = plan.runs * sum(RUN_BYTES + 8 * cell.dimension for cell in plan.cells)
        visitor_folders.check_room(home, room)
        job = Job.queued(plan, title, home)
        job.ticket.touch()
    return job


def _check(plan: Plan) -> None:
    check_count(plan.total)
    for cell in plan.cells:
        for size, most, what in (
            (cell.options["max_evals"], MOST_EVALS, "evaluations"),
            (cell.dimension, MOST_DIMENSIONS, "dimensions"),
        ):
            if size > most:
                raise ValueError(
                    f"it has runs of {size:,} {what}, and on this server a run may have {most:,}"
                )
    if any(cell.is_large_scale for cell in plan.cells):
        with suppress(OSError):
            if archive.at_hand():
                return
        raise ValueError(NO_DATA)


def start() -> None:
    """Serve the queue for as long as this process lives."""
    for core in range(cores()):
        threading.Thread(target=_serve, args=(core,), name="queue", daemon=True).start()


def _serve(core: int) -> None:
    tidied_at = 0.0
    while True:
        try:
            if core == 0 and time.time() > tidied_at + TIDY_SECONDS:
                tidied_at = time.time()
                visitor_folders.delete_the_old()
            if any(_tickets().glob("*")) and give_turn(core):
                continue
        except Exception:
            logging.getLogger(__name__).exception("The queue of experiments failed")
            time.sleep(TURN_SECONDS)
        time.sleep(IDLE_SECONDS)


def give_turn(core: int) -> bool:
    """Runs the oldest job of the visitor who has waited longest. Says whether there was one."""
    with suppress(Timeout), _lock(f"core-{core}", wait=False):
        with _lock("queue"):
            waiting = sorted(_unfinished(), key=_waiting_since)
        for job in waiting:
            with suppress(Timeout), FileLock(job.home / "turn.lock", blocking=False):
                if job.state()[0] == jobs.QUEUED:
                    _take_turn(job)
                    return True
    return False


def _take_turn(job: Job) -> None:
    try:
        # The data may have gone, and the job would then fetch them.
        _check(job.plan)
        visitor_folders.check_room(job.home, 0)
        job.take_turn(TURN_SECONDS, LONGEST_TURN_SECONDS)
    except (OSError, ValueError) as error:
        job.stop(f"It cannot go on: {error}.")
    with suppress(OSError):  # its visitor may have deleted everything
        (job.home / "last-turn").touch()


def _waiting_since(job: Job) -> float:
    since = 0.0
    for path in (job.ticket, job.home / "last-turn"):
        with suppress(OSError):
            since = max(since, path.stat().st_mtime)
    return since


def _unfinished() -> list[Job]:
    """The active jobs, oldest first. It drops other tickets, so hold the queue's lock."""
    found = []
    _tickets().mkdir(parents=True, exist_ok=True)
    for ticket in sorted(_tickets().iterdir(), key=lambda path: path.stat().st_mtime):
        visitor, _, name = ticket.name.partition("-")
        if (job := jobs.find(name, visitor_folders.named(visitor))) and job.active:
            found.append(job)
        else:
            ticket.unlink()
    return found


def _tickets() -> Path:
    return visitor_folders.root() / jobs.TICKETS


def _lock(name: str, wait: bool = True) -> BaseFileLock:
    return FileLock(visitor_folders.root() / f"{name}.lock", blocking=wait)
