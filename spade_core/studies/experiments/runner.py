"""Makes the runs of a plan that a store does not hold yet."""

import math
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from spade_core.base.plugins.blame import PluginError
from spade_core.base.plugins.transport import PluginBundle
from spade_core.studies.experiments import batches, changed_problems, store, workers
from spade_core.studies.experiments.one_run import RunRecord
from spade_core.studies.experiments.plan import Cell, Plan, Run

# Workers may die this many times in a row, with no run finished in between, before we give up.
MAX_DEATHS = 3
MAX_NOTES, MAX_JOBS = 20, 256
SHARED = "Another process is storing the same runs. Each is kept once."


@dataclass
class Status:
    """How far a plan has got."""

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
    """Make and store the plan's missing runs.

    `watch` is called at the start, and from any thread whenever the status changes. `bundle` holds
    the plan's plug-ins, if another process loaded them.
    """
    bundle = bundle or PluginBundle.of(plan.plugins())
    with store.opened(path, create=True) as connection, closing(bundle):
        changed = _changed_problems(connection, plan, bundle, bool(scheduler))
        ledger = _Ledger(connection, plan, watch, turn)
        status = ledger.status
        status.notes += changed
        watch(status)
        deadline = time.monotonic() + (turn.seconds if turn else math.inf)
        try:
            if (scheduler or jobs != 1) and status.settled < plan.total:
                _ = bundle.packed  # to find out now whether it can be sent
        except PluginError as error:
            if scheduler:
                raise
            ledger.say(f"{error}, so the runs are made one at a time.")
            jobs = 1
        while status.settled < plan.total:
            runs = _until(deadline, plan.remaining(ledger.settled))
            source = (
                workers.cluster(runs, bundle, scheduler, ledger.say)
                if scheduler
                else workers.local(runs, bundle, jobs)
            )
            try:
                with closing(source):
                    batches.consume(source, ledger.keep)
            except workers.WorkerDied:
                ledger.deaths += 1
                if ledger.deaths == MAX_DEATHS:
                    raise ChildProcessError(
                        f"Workers died {MAX_DEATHS} times in a row. They may be out of memory: try "
                        "fewer with --jobs." + _suspects(plan)
                    ) from None
                ledger.say("A worker died. The runs in flight are being made again.")
            if time.monotonic() >= deadline:
                break
    return status


class _Ledger:
    """Stores runs as they finish, and keeps the status up to date."""

    def __init__(
        self,
        connection: sqlite3.Connection,
        plan: Plan,
        watch: Callable[[Status], None],
        turn: Turn | None,
    ) -> None:
        self._connection, self._watch, self._turn = connection, watch, turn
        self.settled = store.finished(connection, plan)
        stored, earlier = sum(map(len, self.settled.values())), turn.earlier if turn else Status(0)
        made, failed = min(earlier.made, stored), min(earlier.failed, plan.total - stored)
        self.status = Status(plan.total, stored - made, made, failed, notes=earlier.notes)
        # The store has those that failed in earlier turns as still to be made, and they come first.
        for run in list(islice(plan.remaining(self.settled), failed)):
            self.settled[run.cell].add(run.number)
        self.deaths = 0  # of workers, since a run last finished
        self._reported: set[tuple[Cell, str]] = set()
        self._start, self._finished = 0.0, 0

    def say(self, sentence: str) -> None:
        notes = self.status.notes
        if len(notes) < MAX_NOTES and not (self._turn and sentence in notes):
            notes.append(sentence)
        self._watch(self.status)

    def keep(self, records: list[RunRecord]) -> None:
        status, self.deaths = self.status, 0
        if store.add(self._connection, records) < len(records) and SHARED not in status.notes:
            self.say(SHARED)
        for run, failure, *_ in records:
            self.settled[run.cell].add(run.number)
            status.made += failure is None
            status.failed += failure is not None
            status.seconds_left = self._seconds_left()
            if failure and (run.cell, failure) not in self._reported:
                self._reported.add((run.cell, failure))
                self.say(_failure(run, failure))
            else:
                self._watch(status)

    def _seconds_left(self) -> float | None:
        """An estimate after one more run. Timing starts at the first, to leave out compilation."""
        self._start, self._finished = self._start or time.monotonic(), self._finished + 1
        if self._finished < 3:
            return None
        pace = (time.monotonic() - self._start) / (self._finished - 1)
        return pace * (self.status.total - self.status.settled)


def _changed_problems(
    connection: sqlite3.Connection, plan: Plan, bundle: PluginBundle, on_a_cluster: bool
) -> list[str]:
    """Set aside the stored runs of problems that have changed, with a sentence on each."""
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
    """The runs up to the deadline, but at least one, so that every turn gets somewhere."""
    for run in runs:
        yield run
        if time.monotonic() >= deadline:
            return


def _suspects(plan: Plan) -> str:
    names = ", ".join(dict.fromkeys(name for name, _ in plan.plugins()))
    return f" Or a plug-in ends its process: {names}." if names else ""


def time_left(status: Status) -> str:
    if (seconds := status.seconds_left) is None:
        return "starting"
    if seconds < 90:
        return f"about {seconds:.0f} s left"
    if seconds < 5_400:
        return f"about {seconds / 60:.0f} min left"
    return f"about {seconds / 3_600:.1f} h left"


def _failure(run: Run, cause: str) -> str:
    cell = run.cell
    origin = "".join(f" from {'/'.join(file.parts[-2:])}" for file in cell.scripts)
    return (
        f"Run {run.number} of {cell.algorithm}{origin} on {cell.problem} in {cell.dimension}-D "
        f"failed ({cause})."
    )
