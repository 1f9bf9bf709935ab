"""The commands that make many runs: `bench` and `reproduce`.

What needs pandas or scipy is imported late, so that help and the first run start quickly.
"""

import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from spade_core.base import checks
from spade_core.base.locations import default_store
from spade_core.base.progress import bar
from spade_core.base.text.wording import counted
from spade_core.cli.flags import AsJson, Protocol
from spade_core.cli.output import INTERRUPTED, UNFINISHED, refuse, refusing, tell
from spade_core.cli.plugin_files import PluginLoader
from spade_core.optimisers.methods import METHODS
from spade_core.studies.experiments import store, typed_plan
from spade_core.studies.experiments.jobs import Job
from spade_core.studies.experiments.plan import MAX_RUNS, MAX_SEED, Plan
from spade_core.studies.experiments.runner import MAX_JOBS, Status, run_plan, time_left

if TYPE_CHECKING:
    from spade_core.studies.analysis.results import Results

RESUME = "Every finished run is stored, and the same command goes on from there."

RunCount = Annotated[
    int, typer.Option(min=1, max=MAX_RUNS, help="Runs of each setting on each problem.")
]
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


def bench(
    problems: Annotated[
        str,
        typer.Argument(
            help="A suite (cec2014, lsgo2013, cec2018), or such as ackley,step or mine.py:beam."
        ),
    ],
    dimension: Annotated[str | None, typer.Option(help="Such as 10, or 10,30.")] = None,
    functions: Annotated[
        str | None, typer.Option(help="A suite's functions, such as 1-5,17.")
    ] = None,
    protocol: Protocol = None,
    algorithms: Annotated[
        str, typer.Option(help=f"Any of {', '.join(METHODS)}; or such as mine.py:MyOptimiser.")
    ] = "spadepso",
    runs: RunCount = 30,
    max_evals: Annotated[int | None, typer.Option(help="By default 10,000 a dimension.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", help="As for run. Several values, as in k0=1,2,4, make a sweep."),
    ] = None,
    seed: PlanSeed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    path: Store = None,
) -> None:
    with refusing():
        loader = PluginLoader(problems, algorithms, settings or ())
        budget = [] if max_evals is None else [f"max_evals={max_evals}"]
        choices = typed_plan.choices([*loader.settings, *budget])
        variants = typed_plan.variants([loader.algorithms.replace(" ", ",")], choices)
        cases = typed_plan.cases(loader.problems, dimension, functions, protocol)
        plan = Plan.checked(variants, cases, runs, seed, (path or default_store()).parent)
    _run(plan, path, jobs, scheduler)
    results = _stored(plan, path)

    from spade_core.studies.analysis import report
    from spade_core.studies.analysis.comparison import Comparison
    from spade_core.studies.analysis.samples import Samples

    print(report.means(Comparison(Samples(results))).text())
    _exit_if_failed(results)


def reproduce(
    table: Annotated[
        str,
        typer.Argument(help="Such as table14; or figure8, ablation, vote, baseline or l-spadepso."),
    ],
    dimension: Annotated[str | None, typer.Option(help="By default, all of the table's.")] = None,
    runs: Annotated[
        int | None, typer.Option(min=1, max=MAX_RUNS, help="By default, as in the shipped results.")
    ] = None,
    seed: PlanSeed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    path: Store = None,
    as_json: AsJson = False,
) -> None:
    from spade_core.teaching.paper import STUDIES

    with refusing():
        study = STUDIES[checks.one_of("the table", table.lower(), STUDIES)]
        offered = sorted({part.dimension for part in study.parts.values()})
        asked = typed_plan.whole_numbers("the dimension", dimension) if dimension else offered
        chosen = [checks.whole_among(f"the dimension of {study.name}", d, offered) for d in asked]
        parts = {name: part for name, part in study.parts.items() if part.dimension in chosen}
    found: dict[str, Any] = {}
    made = []
    for name, part in parts.items():
        whole = part.plan(seed, runs)
        for plan in [whole] if runs else part.as_shipped(seed):
            _run(plan, path, jobs, scheduler)
        made.append(_stored(whole, path))
        finding = part.judge(made[-1])
        found[name] = {"rows": finding.table.records(), "summary": finding.tally()}
        if not as_json:
            method = f"{finding.tally()}. {finding.table.method}"
            print(finding.table._replace(method=method).text())
    print(
        json.dumps({"table": study.name, "rule": study.rule, "parts": found})
        if as_json
        else study.rule
    )
    for results in made:
        _exit_if_failed(results)


def _run(plan: Plan, named: Path | None, jobs: int | None, scheduler: str | None) -> None:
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


def _stored(plan: Plan, path: Path | None) -> "Results":
    from spade_core.studies.analysis.results import Results

    with refusing():
        return Results.stored(path or default_store(), plan)


def _exit_if_failed(results: "Results") -> None:
    if failed := results.runs.error.isna().sum():
        refuse(f"{counted(failed, 'run')} failed. The same command tries them again.", UNFINISHED)
