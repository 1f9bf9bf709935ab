"""Makes the runs of a plan that a store does not hold yet."""

import math
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from spade_core.base.plugins.blame import PluginError
from spade_core.base.plugins.kinds import PROBLEM
from spade_core.base.plugins.transport import PluginBundle
from spade_core.studies.experiments import batches, changed_problems, store, workers
from spade_core.studies.experiments.one_run import Outcome
from spade_core.studies.experiments.plan import Cell, Plan, Run

# Workers may die this many times in a row, with no run finished in between, before we give up.
MAX_DEATHS = 3
MAX_NOTES, MAX_JOBS = 20, 256
SHARED = "Another process is storing the same runs. Each is kept once."


@dataclass
class Status:
    total: int
    stored_before: int = 0
    made: int = 0
    failed: int = 0
    seconds_left: float | None = None
    # What went wrong on the way, in sentences.
    notes: list[str] = field(default_factory=list)

    @property
    def settled(self) -> int:
        return self.stored_before + self.made + self.failed

    def summary(self) -> str:
        failed = f", {self.failed:,} failed" if self.failed else ""
        return (
            f"{self.stored_before + self.made:,} of {self.total:,} runs are stored "
            f"({self.made:,} new{failed})."
        )


class Turn(NamedTuple):
    """A part of a plan, whose runs are made one at a time and so in order."""

    seconds: float  # after which no run is started
    earlier: Status  # as the last turn left it


def run_plan(
    plan: Plan,
    path: Path,
    jobs: int | None = None,
    scheduler: str | None = None,
    watch: Callable[[Status], None] = lambda status: None,
    bundle: PluginBundle | None = None,
    turn: Turn | None = None,
) -> Status:
    """`watch` is called at the start, and from any thread whenever the status changes.

    `bundle` holds the plan's plug-ins, if another process loaded them.
    """
    bundle = bundle or PluginBundle.of(plan.plugins())
    with store.opened(path, create=True) as connection, closing(bundle):
        changed = _changed_problems(connection, plan, bundle, bool(scheduler))
        settled = store.finished(connection, plan)
        status = Status(plan.total, stored_before=sum(map(len, settled.values())))
        if turn:
            status = _carried_on(status, turn.earlier)
            # The store has those that failed as still to be made, and they come first.
            for run in list(islice(plan.remaining(settled), status.failed)):
                settled[run.cell].add(run.number)
        status.notes += changed
        watch(status)
        deadline = time.monotonic() + (turn.seconds if turn else math.inf)
        clock, deaths, reported = Clock(), 0, set[tuple[Cell, str]]()

        def say(sentence: str) -> None:
            if len(status.notes) < MAX_NOTES and not (turn and sentence in status.notes):
                status.notes.append(sentence)
            watch(status)

        def keep(outcomes: list[Outcome]) -> None:
            nonlocal deaths
            if store.add(connection, outcomes) < len(outcomes) and SHARED not in status.notes:
                say(SHARED)
            for outcome in outcomes:
                settled[outcome.run.cell].add(outcome.run.number)
                status.made += outcome.failure is None
                status.failed += outcome.failure is not None
                status.seconds_left, deaths = clock.tick(plan.total - status.settled), 0
                if outcome.failure and (outcome.run.cell, outcome.failure) not in reported:
                    reported.add((outcome.run.cell, outcome.failure))
                    say(_failure(outcome))
                else:
                    watch(status)

        try:
            if (scheduler or jobs != 1) and status.settled < plan.total:
                _ = bundle.packed  # to find out now whether it can be sent
        except PluginError as error:
            if scheduler:
                raise
            say(f"{error}, so the runs are made one at a time.")
            jobs = 1
        while status.settled < plan.total:
            runs = _until(deadline, plan.remaining(settled))
            source = (
                workers.cluster(runs, bundle, scheduler, say)
                if scheduler
                else workers.local(runs, bundle, jobs)
            )
            try:
                with closing(source):
                    batches.consume(source, keep)
            except workers.WorkerDied:
                if (deaths := deaths + 1) == MAX_DEATHS:
                    raise ChildProcessError(
                        f"Workers died {deaths} times in a row. They may be out of memory: try "
                        "fewer with --jobs." + _suspects(plan)
                    ) from None
                say("A worker died. The runs in flight are being made again.")
            if time.monotonic() >= deadline:
                break
    return status


def _changed_problems(
    connection: sqlite3.Connection, plan: Plan, bundle: PluginBundle, on_a_cluster: bool
) -> list[str]:
    """Sets their stored runs aside, and gives a sentence on each."""
    try:
        return [
            f"{name} no longer gives the values that are stored, as when its data have changed. "
            "Its runs are made again, and the old ones stay as an older version."
            for name in changed_problems.retire(connection, plan, bundle)
        ][:MAX_NOTES]
    except PluginError as error:
        # A problem may need data or programs that only the workers have.
        if on_a_cluster:
            return [f"The stored runs could not be checked on this machine: {error}."]
        raise PluginError(f"the stored runs cannot be checked, because {error}") from error


def _until(deadline: float, runs: Iterable[Run]) -> Iterator[Run]:
    """At least one, so that every turn gets somewhere."""
    for run in runs:
        yield run
        if time.monotonic() >= deadline:
            return


def _carried_on(status: Status, earlier: Status) -> Status:
    made = min(earlier.made, status.stored_before)
    failed = min(earlier.failed, status.total - status.stored_before)
    return Status(status.total, status.stored_before - made, made, failed, notes=earlier.notes)


def _suspects(plan: Plan) -> str:
    names = ", ".join(dict.fromkeys(name for name, _ in plan.plugins()))
    return f" Or a plug-in ends its process: {names}." if names else ""


def time_left(status: Status) -> str:
    if (seconds := status.seconds_left) is None:
        return "starting"
    if seconds < 90:
        return f"about {seconds:.0f} s left"
    return (
        f"about {seconds / 60:.0f} min left"
        if seconds < 5_400
        else f"about {seconds / 3_600:.1f} h left"
    )


class Clock:
    """Estimates the time left. It starts at the first outcome, so as to leave out compilation."""

    def __init__(self) -> None:
        self.start, self.ticks = 0.0, 0

    def tick(self, remaining: int) -> float | None:
        self.start, self.ticks = self.start or time.monotonic(), self.ticks + 1
        if self.ticks < 3:
            return None
        return remaining * (time.monotonic() - self.start) / (self.ticks - 1)


def _failure(outcome: Outcome) -> str:
    cell, number = outcome.run.cell, outcome.run.number
    files = {PurePosixPath(each.file) for kind, each in cell.plugins.items() if kind != PROBLEM}
    origin = "".join(f" from {'/'.join(file.parts[-2:])}" for file in files if file.suffix == ".py")
    return (
        f"Run {number} of {cell.algorithm}{origin} on {cell.problem} in {cell.dimension}-D failed "
        f"({outcome.failure})."
    )
