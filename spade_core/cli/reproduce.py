"""The command `reproduce`."""

import json
from typing import Annotated, Any

import typer

from spade_core.base import checks
from spade_core.cli.experiment import (
    Jobs,
    PlanSeed,
    Scheduler,
    Store,
    exit_if_failed,
    make_runs,
    stored_runs,
)
from spade_core.cli.flags import AsJson
from spade_core.cli.output import refusing
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.plan import MAX_RUNS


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
            make_runs(plan, path, jobs, scheduler)
        made.append(stored_runs(whole, path))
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
        exit_if_failed(results)
