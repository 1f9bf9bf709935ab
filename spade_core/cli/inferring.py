"""The command `infer-ode`."""

from typing import Any

from spade_core.cli.flags import AsJson, Data, Seed, read_table, seed_or_fresh, with_hints
from spade_core.cli.output import print_report, refusing, status
from spade_core.tables.columns import NO_HINTS, Hints


@with_hints
def infer_ode(
    data: Data,
    seed: Seed = None,
    as_json: AsJson = False,
    hints: Hints = NO_HINTS,
) -> None:
    """Find differential equations for a series: a column of times, then 2 or 3 variables."""
    from spade_core.inference import series
    from spade_core.inference.infer import Inference

    seed = seed_or_fresh(seed)
    with refusing(), status() as progress:
        given = read_table(series.read, data, hints)
        report: dict[str, Any] = Inference(given, seed, progress).report() | {"seed": seed}
    if not as_json:
        print(*report.pop("equations").values(), sep="\n", end="\n\n")
        report |= {"rows": len(report.pop("times"))}
        del report["trajectories"]
    print_report(report, as_json)
