"""The command `compare`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from spade_core.base import checks
from spade_core.base.text.table import FORMATS
from spade_core.cli.flags import AsJson, Decimal, Encoding, HeaderRow, Sheet
from spade_core.cli.output import refusing, tell
from spade_core.reading.tables.hints import Hints


def compare(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="RESULTS", help="Stores, tables, or folders of them."),
    ],
    against: Annotated[
        str | None, typer.Option(help="The control. By default spadepso, or the first.")
    ] = None,
    dimension: Annotated[int | None, typer.Option(help="Use only this dimension's runs.")] = None,
    level: Annotated[float, typer.Option(help="The significance level.")] = 0.05,
    tolerance: Annotated[
        float | None, typer.Option(help="Errors up to this count as 0, for every entrant.")
    ] = None,
    higher: Annotated[bool, typer.Option("--higher-is-better", help="As for accuracies.")] = False,
    lower: Annotated[
        bool,
        typer.Option("--lower-is-better", help="The default, unless the table says otherwise."),
    ] = False,
    columns: Annotated[
        str,
        typer.Option(
            metavar="A,B",
            help="The columns, algorithms or statistic to compare.",
            show_default=False,
        ),
    ] = "",
    role: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING=ROLE",
            help="algorithm, problem, dimension, run, seed, settings, statistic, split, "
            "checkpoint, value or ignore.",
        ),
    ] = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    block: Annotated[
        int | None, typer.Option(min=0, help="Which of several tables, from 1.")
    ] = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    table: Annotated[
        str | None,
        typer.Option(help="Only one of: means, wilcoxon, dimensions, friedman, tests, summary."),
    ] = None,
    form: Annotated[str, typer.Option("--format", help="text, csv, markdown or latex.")] = "text",
    as_json: AsJson = False,
) -> None:
    from spade_core.reading.tables.results.choices import Choices
    from spade_core.studies.analysis import importing, report
    from spade_core.studies.analysis.cautions import cautions_on
    from spade_core.studies.analysis.comparison import Comparison
    from spade_core.studies.analysis.samples import Samples
    from spade_core.studies.experiments.typed_plan import names_in

    with refusing():
        checks.one_of("--format", form, ("text", *FORMATS))
        if higher and lower:
            raise ValueError("give only one of --higher-is-better and --lower-is-better")
        higher_is_better = higher if higher or lower else None
        hints = Hints(sheet, decimal, header_row, block, encoding=encoding)
        roles = tuple(map(_role, role or ()))
        choices = Choices(
            hints,
            against,
            dimension,
            higher_is_better,
            names_in(columns),
            roles,
            tolerance=tolerance,
        )
        results = importing.load(paths, choices, curves=False)
        reading = results.reading
        assert reading
        tell("\n".join(reading.lines()))
        if dimension is not None:
            results = results.in_dimension(dimension)
        comparison = Comparison(Samples(results), against, level)
        cautions = cautions_on(comparison)
        tables = {} if as_json else report.tables(comparison)
        # A CSV file holds one table.
        usual = ["summary"] if form == "csv" else [name for name in report.USUAL if name in tables]
        names = [checks.one_of("--table", table, tables)] if table and not as_json else usual
    if as_json:
        record = report.as_json(comparison, [*results.notes, *cautions])
        print(json.dumps(record | {"reading": reading.record()}, allow_nan=False))
    elif form == "text":
        for name in names:
            print(tables[name].text())
    else:
        print("\n".join(FORMATS[form].write(tables[name]) for name in names), end="")
    for note in cautions:
        tell(f"Note: {note}")


def _role(text: str) -> tuple[str, str]:
    heading, _, role = text.rpartition("=")
    if not heading:
        raise ValueError(f"--role takes a heading and its role, as in size=dimension; got {text!r}")
    return heading.strip(), role.strip().casefold()
