"""Printed means and deviations beside ours."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from spade_core.analysis.results import Results
from spade_core.arrays import Floats
from spade_core.paper.study import AGREES, DIFFERS, NOT_COMPARABLE, Finding, Plot
from spade_core.problems.problem import SOLVED
from spade_core.tables.table import Table

PRINTED_RUNS, FEWEST_RUNS, Z_LIMIT = 30, 5, 3
# Means are printed to three digits, so a printed deviation counts as at least this share of one.
ROUNDING = 0.005
RULE = (
    "A mean agrees if it is within 3 standard errors of the printed one (z). The printed deviation "
    "counts as at least 0.5% of its mean, for rounding. With under 5 runs, a mean agrees within a "
    "factor of ten."
)


def agreement(errors: Floats, mean: float, deviation: float) -> tuple[float, str]:
    """z, and the verdict on our errors against a printed mean and deviation."""
    if not len(errors) or np.isnan(errors).any():
        return math.nan, NOT_COMPARABLE
    ours = float(errors.mean())
    if len(errors) < FEWEST_RUNS:
        return math.nan, AGREES if abs(decades(ours, mean)) <= 1 else DIFFERS
    variance = (
        errors.var(ddof=1) / len(errors) + max(deviation, ROUNDING * mean) ** 2 / PRINTED_RUNS
    )
    z = 0.0 if ours == mean else (ours - mean) / math.sqrt(variance) if variance else math.inf
    return z, AGREES if abs(z) <= Z_LIMIT else DIFFERS


def decades(ours: float, printed: float) -> float:
    """By how many powers of ten ours is higher. All that counts as solved is equal."""
    return float(np.log10(np.maximum(ours, SOLVED) / max(printed, SOLVED)))


def errors_of(results: Results, algorithm: str, problem: str) -> Floats:
    runs = results.runs
    return runs.error[(runs.algorithm == algorithm.lower()) & (runs.problem == problem)].to_numpy()


def records(
    results: Results,
    printed: Iterable[dict[str, str]],
    problem_of: Callable[[dict[str, str]], str],
    comparable: Callable[[dict[str, str]], bool] = lambda row: True,
) -> list[dict[str, Any]]:
    """One for each printed row, which names an algorithm and perhaps a function."""
    found = []
    for row in printed:
        errors = errors_of(results, row["algorithm"], problem_of(row))
        mean, deviation = float(row["mean"]), float(row["std"])
        z, verdict = (
            agreement(errors, mean, deviation) if comparable(row) else (math.nan, NOT_COMPARABLE)
        )
        function = problem_of(row).partition("/")[2].partition(":")[0].upper()
        found.append(
            ({"function": function} if function else {})
            | {"algorithm": row["algorithm"], "runs": int(np.isfinite(errors).sum())}
            | {"printed mean": mean, "our mean": errors.mean() if len(errors) else math.nan}
            | {"printed deviation": deviation}
            | {"our deviation": errors.std(ddof=1) if len(errors) > 1 else math.nan}
            | {"z": round(z, 2), "verdict": verdict}
        )
    return found


def by_function(title: str, found: list[dict[str, Any]], method: str) -> Finding:
    """Its plot is of SpadePSO's rows."""
    own = [record for record in found if record["algorithm"] == "SpadePSO"]
    gaps = [decades(record["our mean"], record["printed mean"]) for record in own]
    heading = "SpadePSO: our mean over the printed one, in powers of ten. 0 is equal"
    plot = Plot(heading, [record["function"] for record in own], {"ours": gaps})
    table = Table.of(title, found, method)
    return Finding(table, table.column("verdict"), plot)
