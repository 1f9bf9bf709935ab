"""The command `fit`."""

import json
from typing import Annotated

import typer

from spade_core.cli.flags import AsJson, Budget, Data, Seed, read_table, seed_or_fresh, with_hints
from spade_core.cli.output import refusing, status_line, tell
from spade_core.reading.formulas import ranges
from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import NO_HINTS, Hints


@with_hints
def fit(
    data: Data,
    model: Annotated[str, typer.Option(help='Such as "a*exp(-b*t)+c", where t is a column.')],
    bounds: Annotated[
        str, typer.Option(help="Ranges for any of the parameters, such as a=0:10,b=0:inf.")
    ] = "",
    x0: Annotated[
        str, typer.Option(help="Starting values for any of the parameters, such as a=1,b=0.5.")
    ] = "",
    target: Annotated[
        str | None, typer.Option(help="The column to predict, if that is unclear.")
    ] = None,
    sigma: Annotated[
        str | None, typer.Option(help="The column of known standard deviations, to weight by.")
    ] = None,
    polish: Annotated[
        bool, typer.Option(help="Finish with least squares from many starts.")
    ] = True,
    seed: Seed = None,
    max_evals: Budget = None,
    max_time: Annotated[
        float | None, typer.Option(help="In seconds. It then gives the best fit so far.")
    ] = None,
    as_json: AsJson = False,
    hints: Hints = NO_HINTS,
) -> None:
    from spade_core.fitting import parameter_ranges, wording
    from spade_core.fitting.column_choice import ColumnChoice
    from spade_core.fitting.fit import Fit
    from spade_core.fitting.model import Model

    with refusing():
        given = parameter_ranges.split(bounds)
        table = read_table(Columns.read, data, hints)
        bound = Model(ColumnChoice(model, table, target, sigma, ranges.names(given)))
        box = parameter_ranges.box(given, bound.parameters)
        tell("\n".join(bound.reading.lines()))
        with status_line() as progress:
            found = Fit(bound, box, seed_or_fresh(seed), polish, max_evals, progress, x0, max_time)
    # As text, the doubts stand in the result itself.
    for note in bound.reading.further_notes(found.notes() + found.trust.doubts * as_json):
        tell(f"Note: {note}")
    print(json.dumps(found.report()) if as_json else wording.text(found))
