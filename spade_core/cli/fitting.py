"""The command `fit`."""

from typing import Annotated

import typer

from spade_core.cli.flags import (
    AsJson,
    Budget,
    Data,
    Decimal,
    HeaderRow,
    Seed,
    Sheet,
    read_table,
    seed_or_fresh,
)
from spade_core.cli.output import print_report, refusing, status
from spade_core.formulas import ranges
from spade_core.tables.columns import Columns, Hints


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

    seed = seed_or_fresh(seed)
    with refusing(), status() as progress:
        given = ranges.split(bounds)
        table = read_table(Columns, data, Hints(sheet, decimal, header_row))
        bound = Model(model, table, target, ranges.names(given))
        found = Fit(bound, ranges.box(given, bound.parameters), seed, polish, max_evals, progress)
    print_report(found.report() | {"seed": seed}, as_json)
