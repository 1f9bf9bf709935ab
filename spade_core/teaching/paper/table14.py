"""Table 14: SpadePSO's errors on CEC2014."""

import math

from spade_core.base.text.table import Table
from spade_core.teaching.paper import means, study
from spade_core.teaching.paper.means import FEWEST_RUNS, RULE, Z_LIMIT, Mean
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import OURS, Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import PRINTED_RUNS


def rows_at(dimension: int) -> list[dict[str, str]]:
    return study.printed("table14_cec2014", dimension=dimension)


def is_possible(row: dict[str, str]) -> bool:
    """Whether any 30 runs could have the printed best, mean and deviation, given their rounding.

    The deviation is largest if all runs but one are the best, and least if only one is.
    """
    best, mean, deviation = (float(row[name]) for name in ("best", "mean", "std"))
    slack, n = sum(map(_half_a_digit, (best, mean))), PRINTED_RUNS
    # The least is for a deviation taken over n, and the most for one taken over n - 1.
    least, most = (mean - best - slack) / math.sqrt(n - 1), (mean - best + slack) * math.sqrt(n)
    return least - _half_a_digit(deviation) <= deviation <= most + _half_a_digit(deviation)


def _half_a_digit(printed: float) -> float:
    """Half a unit in the last of the three digits that are printed."""
    return 0.005 * 10 ** math.floor(math.log10(printed)) if printed else 0


def judge(runs: PartRuns) -> Finding:
    dimension = runs.part.dimension
    found = {
        f"F{row['function']}": Mean(row, runs.errors(OURS, case), is_possible(row))
        for case, row in enumerate(rows_at(dimension))
    }
    records = [
        {"function": name, "runs": len(mean.errors), "printed best": float(mean.row["best"])}
        | {"our best": min(mean.errors, default=math.nan)}
        | mean.record()
        for name, mean in found.items()
    ]
    fewest = min(len(mean.errors) for mean in found.values())
    method = "A negative z means that ours is lower."
    if fewest < PRINTED_RUNS:
        method += f" Provisional: a function has only {fewest} of the paper's {PRINTED_RUNS} runs."
    if fewest < FEWEST_RUNS:
        method += " With so few there is no z, and the factor of ten often fails by chance."
    table = Table.of(f"Table 14 at {dimension}-D", records, method)
    plots = [
        means.plot("SpadePSO's mean error", [mean.point(name) for name, mean in found.items()]),
        Plot(
            "Our mean minus the printed one (z)",
            "This is in standard errors. Inside the green band, a mean agrees.",
            [Point(name, mean.judged[0], verdict=mean.verdict) for name, mean in found.items()],
            band=(-Z_LIMIT, Z_LIMIT),
        ),
    ]
    return Finding(table, plots)


STUDY = Study(
    "table14",
    "Errors on CEC2014",
    "30 runs on each of the 30 functions, with 10,000 evaluations for each dimension.",
    f"{RULE} A row is not comparable if a run failed, or if no 30 runs could give its printed "
    "best, mean and deviation. Chance alone breaks a row now and then.",
    {f"{d}-D": Part(study.SPADEPSO, study.cec2014(d), judge) for d in (10, 30, 50, 100)},
    "Table 14",
)
