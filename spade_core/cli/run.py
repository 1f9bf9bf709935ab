"""The command `run`, which solves one problem or formula."""

from collections.abc import Sequence
from contextlib import nullcontext
from typing import Annotated, Any

import typer

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.plugins.blame import PluginError
from spade_core.cli.flags import AsJson, Budget, Protocol, Seed, seed_or_fresh
from spade_core.cli.output import (
    INTERRUPTED,
    UNFINISHED,
    print_report,
    refuse,
    refusing,
    status_line,
    stray_output_aside,
    tell,
)
from spade_core.cli.plugin_files import PluginLoader
from spade_core.optimisers.methods import METHODS, method_named
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.minimize.typed_problem import TypedProblem, with_ranges
from spade_core.optimisers.spadepso.options import SwarmOptions
from spade_core.problems import get_problem
from spade_core.reading.formulas import parsing, ranges, typeset
from spade_core.studies.experiments import typed_plan

OPTIONS_HELP = "SpadePSO has " + ", ".join(
    f"{name} ({option.label.lower()})" for name, option in SwarmOptions.declared().items()
)


def run(
    problem: Annotated[
        str | None,
        typer.Argument(help="Such as rastrigin, cec2014/f4, radar, hiv or mine.py:beam."),
    ] = None,
    formula: Annotated[
        str | None, typer.Option(help='Instead of a problem: "(x-1)^2 + y^2".')
    ] = None,
    bounds: Annotated[
        str | None, typer.Option(help="A formula's ranges: -5:5,0:1 or x=-5:5,y=0:1 or *=-5:5.")
    ] = None,
    integers: Annotated[
        str | None, typer.Option(help="A formula's whole-number variables: x,y.")
    ] = None,
    constraints: Annotated[
        list[str] | None, typer.Option("--constraint", help='Such as "x + y <= 2".')
    ] = None,
    maximise: Annotated[
        bool, typer.Option("--maximise", "--maximize", help="Find the highest value.")
    ] = False,
    log_scale: Annotated[
        str | None, typer.Option(help="Variables to search on a log scale: x,y or 1,2 or *.")
    ] = None,
    x0: Annotated[str | None, typer.Option(help="A starting point, such as 1,-2.")] = None,
    dimension: Annotated[
        int | None, typer.Option(help="By default 2, or 10 for CEC2014. Or a sum's length.")
    ] = None,
    protocol: Protocol = None,
    seed: Seed = None,
    algorithm: Annotated[
        str,
        typer.Option(
            "--algorithm",
            "--method",
            help=f"One of {', '.join(METHODS)}; or such as mine.py:MyOptimiser. For the best "
            "answer, try auto.",
        ),
    ] = "spadepso",
    max_evals: Budget = None,
    max_time: Annotated[
        float | None, typer.Option(help="In seconds. It closes in by then.")
    ] = None,
    patience: Annotated[
        int | None, typer.Option(help="Stop after so many iterations with no improvement.")
    ] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", help=f"An option, such as k0=3. {OPTIONS_HELP}.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    seed, chosen, failure = seed_or_fresh(seed), None, None
    with refusing():
        loader = PluginLoader(problem or "", algorithm, settings or ())
        algorithm, fixed = typed_plan.entrant(loader.algorithms)
        method = method_named(algorithm, "--algorithm")
        if problem and formula is None:
            if bounds or integers or constraints:
                raise ValueError("--bounds, --integers and --constraint need --formula")
            chosen = get_problem(loader.problems, dimension, protocol)
            variables = tuple(f"x{j + 1}" for j in range(chosen.dimension))
            box, about = chosen.bounds, dict[str, Any](problem=chosen.name)
        elif formula is not None and not (problem or protocol):
            objective = _objective(formula, bounds, integers, constraints, maximise, dimension)
            variables, box = tuple(objective.names), objective.bounds
            about = {"formula": typeset.plain(objective.formula.tree), "variables": objective.names}
        else:
            raise ValueError("give a problem such as rastrigin, or else --formula and --bounds")
        options: dict[str, Any] = {"max_evals": max_evals} | fixed
        options |= typed_plan.single_choices(algorithm, loader.settings)
        # Checked first, so that a setting cannot pose as another argument.
        method.options(len(box), options)
        limits = {"max_time": max_time, "patience": patience}
        options |= {name: x for name, x in limits.items() if x is not None}
        options |= {"maximize": True} if maximise and chosen else {}
        if log_scale is not None:
            options["log_scale"] = _logarithmic(log_scale, variables, box)
        start = [parsing.number(item) for item in x0.split(",")] if x0 else None
        options |= {"method": method, "rng": seed, "x0": start}
        task = Task(chosen, **options) if chosen else objective.task(**options)
    try:
        with (
            status_line() as progress,
            stray_output_aside() if method.name == "auto" else nullcontext(),
        ):
            task.run(lambda _: progress(task.engine.progress))
        result = task.engine.result()
    except (KeyboardInterrupt, PluginError) as error:
        failure = error if isinstance(error, PluginError) else None
        result = getattr(error, "result", None) or task.engine.result()
    if not chosen:
        result = objective.judged(result)
    report = about | {"dimension": len(box), "algorithm": method.name, "seed": seed}
    if chosen:
        measured = chosen.optimum is not None and not maximise
        gap = report["error"] = float(chosen.error(result.fun)) if measured else None
        if gap is not None and gap < 0:
            report["notes"] = ["The error is negative, so the problem's optimum is set too high."]
    report |= {"fun": result.fun + 0}
    names = "nfev", "nit", "success", "message", "stage", "constr_violation"
    report |= {name: result[name] for name in names if name in result} | {"x": result.x.tolist()}
    if not chosen:
        report["notes"] = objective.notes_on(result.x) if result.success else []
    if result.nfev or not failure:
        print_report(report, as_json)
    if failure:
        refuse(str(failure), UNFINISHED)
    if not task.engine.done:
        raise typer.Exit(INTERRUPTED)
    if not result.success:
        raise typer.Exit(UNFINISHED)


def _logarithmic(text: str, variables: Sequence[str], box: Floats) -> list[bool]:
    """Which variables `--log-scale` lists, by name or by number from 1."""
    numbered = {str(j + 1): name for j, name in enumerate(variables)}
    items = [numbered.get(item, item) for item in text.replace(",", " ").split()]
    chosen = {name for item in items for name in ranges.covered(item, variables)}
    for name, (low, _) in zip(variables, box, strict=True):
        if name in chosen and low <= 0:
            raise ValueError(
                f"--log-scale needs the range of {name} to lie above 0; it is from {low:g}"
            )
    return [name in chosen for name in variables]


def _objective(
    text: str,
    bounds: str | None,
    integers: str | None,
    constraints: list[str] | None,
    maximise: bool,
    dimension: int | None,
) -> TypedProblem:
    given = ranges.split(bounds or "")
    if dimension is not None:
        checks.whole("--dimension", dimension, 1, checks.MAX_DIMENSION)
    formula = with_ranges(text, given, dimension)
    for note in formula.notes:
        tell(f"Note: {note}")
    whole = (integers or "").replace(",", " ").split()
    return TypedProblem(formula, given, whole, "\n".join(constraints or ()), maximise)
