"""The command `bench`."""

from typing import Annotated

import typer

from spade_core.base.locations import default_store
from spade_core.cli.experiment import (
    Jobs,
    PlanSeed,
    Scheduler,
    Store,
    exit_if_failed,
    make_runs,
    stored_runs,
)
from spade_core.cli.flags import Protocol
from spade_core.cli.output import refusing
from spade_core.cli.plugin_files import PluginLoader
from spade_core.optimisers.methods import METHODS
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.plan import MAX_RUNS, Plan

RunCount = Annotated[
    int, typer.Option(min=1, max=MAX_RUNS, help="Runs of each setting on each problem.")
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
    make_runs(plan, path, jobs, scheduler)
    results = stored_runs(plan, path)

    from spade_core.studies.analysis import report
    from spade_core.studies.analysis.comparison import Comparison
    from spade_core.studies.analysis.samples import Samples

    print(report.means(Comparison(Samples(results))).text())
    exit_if_failed(results)
