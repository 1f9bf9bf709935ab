"""What `bench` and `reproduce` share: their flags, and making a plan's runs with a progress bar.

What needs pandas or scipy is imported late, so that help and the first run start quickly.
"""

import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spade_core.base.locations import default_store
from spade_core.base.progress import bar
from spade_core.base.text.wording import counted
from spade_core.cli.output import INTERRUPTED, UNFINISHED, refuse, refusing, tell
from spade_core.studies.experiments import store, typed_plan
from spade_core.studies.experiments.jobs import Job
from spade_core.studies.experiments.plan import MAX_SEED, Plan
from spade_core.studies.experiments.runner import MAX_JOBS, Status, run_plan, time_left

if TYPE_CHECKING:
    from spade_core.studies.analysis.results import Results

RESUME = "Every finished run is stored, and the same command goes on from there."

PlanSeed = Annotated[
    int, typer.Option(min=0, max=MAX_SEED, help="Each run's seed derives from it.")
]
Jobs = Annotated[
    int | None, typer.Option(min=1, max=MAX_JOBS, help="Worker processes. By default, one a core.")
]
Scheduler = Annotated[str | None, typer.Option(help="A Dask scheduler's address, to run there.")]
Store = Annotated[
    Path | None, typer.Option("--store", help="By default results.sqlite in your data folder.")
]


def make_runs(plan: Plan, named: Path | None, jobs: int | None, scheduler: str | None) -> None:
    path = named or default_store()
    # A file that cannot be a store is bad input, unlike a disk that fills up on the way.
    with refusing():
        plan.fetch_data()
        with store.opened(path, create=True):
            pass
    tell(f"{typed_plan.title(plan)}: {counted(plan.total, 'run')} in all.")
    said = 0

    def watch(status: Status) -> None:
        nonlocal said
        move(status.settled, time_left(status))
        for note in status.notes[said:]:
            tell(note)
        said = len(status.notes)

    try:
        with bar(plan.total, sys.stderr.isatty()) as move:
            status = run_plan(plan, path, jobs, scheduler, watch)
    except KeyboardInterrupt:
        refuse(f"Interrupted. {RESUME}", INTERRUPTED)
    except ValueError as error:
        refuse(str(error))
    except OSError as error:
        refuse(f"{error} {RESUME}", UNFINISHED)
    tell(f"{status.summary()} The store is {path}.")
    if not named:
        with suppress(OSError):
            Job.list_as_done(plan, typed_plan.title(plan), status)


def stored_runs(plan: Plan, path: Path | None) -> "Results":
    from spade_core.studies.analysis.results import Results

    with refusing():
        return Results.stored(path or default_store(), plan)


def exit_if_failed(results: "Results") -> None:
    if failed := results.runs.error.isna().sum():
        refuse(f"{counted(failed, 'run')} failed. The same command tries them again.", UNFINISHED)
