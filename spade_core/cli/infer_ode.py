"""The command `infer-ode`."""

from functools import partial
from typing import Annotated, Any

import typer

from spade_core.cli.flags import AsJson, Data, Seed, read_table, seed_or_fresh, with_hints
from spade_core.cli.output import print_report, refusing, status_line, tell
from spade_core.reading.tables.hints import NO_HINTS, Hints


@with_hints
def infer_ode(
    data: Data,
    time: Annotated[str | None, typer.Option(help="The column of times, if it is unclear.")] = None,
    columns: Annotated[
        str | None, typer.Option(help="The variables, such as S,I. By default all the others.")
    ] = None,
    seed: Seed = None,
    as_json: AsJson = False,
    hints: Hints = NO_HINTS,
) -> None:
    from spade_core.fitting.equations import series
    from spade_core.fitting.equations.infer import Inference
    from spade_core.studies.experiments.typed_plan import names_in

    seed = seed_or_fresh(seed)
    names = names_in(columns or "")
    with refusing():
        given = read_table(partial(series.read, time=time, names=names), data, hints)
        assert given.reading
        tell("\n".join(given.reading.lines()))
        with status_line() as progress:
            report: dict[str, Any] = Inference(given, seed, progress).report() | {"seed": seed}
    if as_json:
        report["reading"] = given.reading.record()
    else:
        print(*report.pop("equations").values(), sep="\n", end="\n\n")
        report |= {
            "rows": len(report.pop("times")),
            "notes": given.reading.further_notes(report["notes"]),
        }
        del report["trajectories"]
    print_report(report, as_json)
