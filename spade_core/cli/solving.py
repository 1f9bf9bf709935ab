"""The commands that solve one problem: `run`, `fit` and `infer-ode`."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, TypeVar

import numpy as np
import typer
from rich.console import Console

from spade_core.cli.flags import AsJson, Decimal, Protocol, Sheet
from spade_core.cli.output import INTERRUPTED, UNFINISHED, refuse, refusing, tell
from spade_core.cli.plugging import Loader
from spade_core.experiments import spelling
from spade_core.formulas import parsing, ranges, typeset
from spade_core.formulas.objective import Objective
from spade_core.plugins.blame import PluginError
from spade_core.plugins.kinds import OwnProblem
from spade_core.problems import get_problem
from spade_core.progress import Progress
from spade_core.rivals import METHODS, method_named
from spade_core.solving.task import Task
from spade_core.tables.columns import Columns, Hints, content_of
from spade_core.tables.table import known

Read = TypeVar("Read")
Seed = Annotated[int | None, typer.Option(min=0, help="By default a fresh one.")]
Budget = Annotated[int | None, typer.Option(help="By default 10,000 a dimension.")]
Data = Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx table.")]
HeaderRow = Annotated[int | None, typer.Option(min=0, help="If it is unclear. 0 for no header.")]


def run(
    problem: Annotated[
        str | None,
        typer.Argument(help="Such as rastrigin, cec2014/f4, radar, hiv or mine.py:beam."),
    ] = None,
    formula: Annotated[
        str | None, typer.Option(help='Instead of a problem: "(x-1)^2 + y^2".')
    ] = None,
    bounds: Annotated[
        str | None, typer.Option(help="Of a formula: -5:5,0:1 or x=-5:5,y=0:1 or *=-5:5.")
    ] = None,
    integers: Annotated[
        str | None, typer.Option(help="A formula's whole-number variables: x,y.")
    ] = None,
    constraints: Annotated[
        list[str] | None, typer.Option("--constraint", help='On a formula: "x + y <= 2".')
    ] = None,
    maximise: Annotated[bool, typer.Option("--maximise", "--maximize", help="A formula.")] = False,
    x0: Annotated[str | None, typer.Option(help="A starting point, such as 1,-2.")] = None,
    dimension: Annotated[
        int | None, typer.Option(help="By default 2 for a landscape, and 10 for CEC2014.")
    ] = None,
    protocol: Protocol = None,
    seed: Seed = None,
    algorithm: Annotated[
        str, typer.Option(help=f"One of {', '.join(METHODS)}; or such as mine.py:MyOptimiser.")
    ] = "spadepso",
    max_evals: Budget = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", help="An option, such as k0=3 or topology=third.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Minimise one problem, or a formula."""
    seed, sign, chosen, failure = _seed(seed), 1, None, None
    with refusing():
        loader = Loader()
        algorithm, fixed = spelling.entrant(loader.algorithms(algorithm))
        method = method_named(algorithm, "--algorithm")
        if problem and formula is None:
            if bounds or integers or constraints or maximise:
                raise ValueError("--bounds, --integers, --constraint and --maximise need --formula")
            chosen = get_problem(loader.problems(problem), dimension, protocol)
            size, about = chosen.dimension, dict[str, Any](problem=chosen.name)
        elif formula is not None and not (problem or dimension or protocol):
            objective = _objective(formula, bounds, integers, constraints, maximise)
            size, sign = len(objective.names), objective.sign
            about = {"formula": typeset.plain(objective.formula.tree), "variables": objective.names}
        else:
            raise ValueError("give a problem such as rastrigin, or else --formula and --bounds")
        options: dict[str, Any] = {"max_evals": max_evals} | fixed
        options |= spelling.single_choices(algorithm, loader.settings(settings))
        # Checked first, so that a setting cannot pose as another argument.
        method.options(size, options)
        if options.get("target") is not None:
            options["target"] *= sign
        start = [parsing.number(item) for item in x0.split(",")] if x0 else None
        options |= {"method": method, "rng": seed, "x0": start}
        task = Task(chosen, **options) if chosen else objective.task(**options)
    try:
        with _status() as progress:
            task.run(lambda nfev: progress(nfev / task.engine.options.max_evals))
        result = task.engine.result()
    except (KeyboardInterrupt, PluginError) as error:
        failure = error if isinstance(error, PluginError) else None
        result = getattr(error, "result", None) or task.engine.result()
    report = about | {"dimension": size, "algorithm": method.name, "seed": seed}
    if chosen:
        gap = report["error"] = None if chosen.optimum is None else float(chosen.error(result.fun))
        if isinstance(chosen, OwnProblem) and gap is not None and gap < 0:
            report["notes"] = ["The error is negative, so the problem's optimum is set too high."]
    report |= {"fun": sign * result.fun + 0}
    names = "nfev", "nit", "success", "message", "constr_violation"
    report |= {name: result[name] for name in names if name in result} | {"x": result.x.tolist()}
    if not chosen:
        ends = ranges.notes_on_ends(result.x, objective.bounds, objective.names)
        report["notes"] = ends if result.success else []
    if result.nfev or not failure:
        _print(report, as_json)
    if failure:
        refuse(str(failure), UNFINISHED)
    if not task.engine.done:
        raise typer.Exit(INTERRUPTED)
    if not result.success:
        raise typer.Exit(UNFINISHED)


def _objective(
    text: str,
    bounds: str | None,
    integers: str | None,
    constraints: list[str] | None,
    maximise: bool,
) -> Objective:
    given = ranges.split(bounds or "")
    formula = parsing.formula(text, ranges.names(given))
    for note in formula.notes:
        tell(f"Note: {note}")
    whole = (integers or "").replace(",", " ").split()
    return Objective(formula, given, whole, "\n".join(constraints or ()), maximise)


def fit(
    data: Data,
    model: Annotated[str, typer.Option(help='Such as "a*exp(-b*t)+c", where t is a column.')],
    bounds: Annotated[
        str, typer.Option(help="Each parameter's range, such as a=0:10,b=0:5,c=-5:5.")
    ],
    target: Annotated[
        str | None, typer.Option(help="The column to predict. By default the last.")
    ] = None,
    polish: Annotated[bool, typer.Option(help="Finish with scipy's least_squares.")] = True,
    seed: Seed = None,
    max_evals: Budget = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    header_row: HeaderRow = None,
    as_json: AsJson = False,
) -> None:
    """Fit a model to a table, by least squares."""
    from spade_core.fitting.fit import Fit
    from spade_core.fitting.model import Model

    seed = _seed(seed)
    with refusing(), _status() as progress:
        given = ranges.split(bounds)
        table = _read(Columns, data, Hints(sheet, decimal, header_row))
        bound = Model(model, table, target, ranges.names(given))
        found = Fit(bound, ranges.box(given, bound.parameters), seed, polish, max_evals, progress)
    _print(found.report() | {"seed": seed}, as_json)


def infer_ode(
    data: Data,
    seed: Seed = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    header_row: HeaderRow = None,
    as_json: AsJson = False,
) -> None:
    """Find differential equations for a series: a column of times, then 2 or 3 variables."""
    from spade_core.inference import series
    from spade_core.inference.infer import Inference

    seed = _seed(seed)
    with refusing(), _status() as progress:
        given = _read(series.read, data, Hints(sheet, decimal, header_row))
        report: dict[str, Any] = Inference(given, seed, progress).report() | {"seed": seed}
    if not as_json:
        print(*report.pop("equations").values(), sep="\n", end="\n\n")
        report |= {"rows": len(report.pop("times"))}
        del report["trajectories"]
    _print(report, as_json)


def _seed(seed: int | None) -> int:
    return int(np.random.default_rng().integers(2**32)) if seed is None else seed


def _read(reader: Callable[[bytes, Hints], Read], path: Path, hints: Hints) -> Read:
    try:
        return reader(content_of(path), hints)
    except ValueError as error:
        raise ValueError(f"{path} cannot be read: {error}") from None


@contextmanager
def _status() -> Iterator[Progress]:
    with Console(stderr=True).status("Starting. The first time, this compiles") as status:
        shown = [-1]

        def progress(share: float) -> None:
            if shown != [percent := int(100 * share)]:
                shown[0] = percent
                status.update(f"Searching: {percent}%")

        yield progress


def _print(report: dict[str, Any], as_json: bool) -> None:
    for note in report.get("notes", ()):
        tell(f"Note: {note}")
    if as_json:
        print(json.dumps({name: known(value) for name, value in report.items()}))
        return
    report.pop("notes", None)
    width = max(map(len, report))
    for name, value in report.items():
        print(f"{name:<{width}}  {_text(value)}")


def _text(value: Any) -> str:
    if not isinstance(value, dict):
        return ", ".join(value) if isinstance(value, tuple) else str(value)
    return ", ".join(
        f"{name}: ({_text(part)})" if isinstance(part, dict) else f"{name} = {part:.9g}"
        for name, part in value.items()
        if part is not None
    )
