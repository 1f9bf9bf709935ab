"""A comparison as tables. Each names its method and the control."""

from collections import Counter
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.digits import telling_apart
from spade_core.base.text.table import Precise, Rounded, Strong, Table
from spade_core.base.text.wording import counted
from spade_core.studies.analysis import statistics
from spade_core.studies.analysis.comparison import BETTER, TIED, UNSURE, WORSE, Comparison
from spade_core.studies.analysis.samples import Case, Samples

MARKS = {BETTER: "+", WORSE: "−", TIED: "≈", UNSURE: "?"}
# The tables that are shown unless one is asked for.
USUAL = ("means", "wilcoxon", "dimensions", "friedman")
JSON_NAMES = {"left out": "left_out", "Holm p": "p_holm", "t-test p": "t_test_p"}


def _case(case: Case) -> dict[str, Any]:
    return {"problem": case.problem, "dimension": case.dimension or None}


def _titled(text: str) -> str:
    return text[:1].upper() + text[1:]


def _mean(samples: Samples) -> str:
    return f"mean {samples.measure}" + " (higher is better)" * samples.higher_is_better


def _digits(values: Floats) -> int:
    """How many digits it takes for no two values to look tied unless they are."""
    values = np.sort(values[np.isfinite(values)])
    return telling_apart(
        values[np.r_[True, ~statistics.alike(values[1:], values[:-1])][: len(values)]]
    )


def summary(samples: Samples) -> Table:
    columns: dict[str, Any] = {
        "runs": samples.size,
        "failed": samples.failed,
        "missing": samples.missing,
    }
    for name in ("best", "mean", "median"):
        rows = ((row, _digits(row)) for row in getattr(samples, name))
        columns[name] = [[Precise(value, digits) for value in row] for row, digits in rows]
    columns["deviation"] = samples.deviation
    records = [
        _case(samples.cases[row])
        | {"algorithm": samples.entrants[column]}
        | {name: values[row][column] for name, values in columns.items()}
        for row, column in np.argwhere(samples.entered)
    ]
    title = "Errors" if samples.measure == "error" else _titled(samples.measure)
    method = "Over the runs that succeeded; the deviation uses n − 1."
    return Table.of(title, records, method + " The best is the highest." * samples.higher_is_better)


def means(comparison: Comparison) -> Table:
    """The table that papers print: a row for each problem, and a column for each entrant."""
    samples, tests = comparison.samples, comparison.per_problem
    names = [comparison.control, *comparison.rivals]

    def cell(row: int, name: str) -> str:
        column = samples.entrants.index(name)
        mean, deviation = samples.mean[row, column], samples.deviation[row, column]
        if np.isnan(mean):
            return "failed" if samples.failed[row, column] else "no runs"
        # Scores crowd near their ceiling, and read best without an exponent.
        plain = samples.higher_is_better
        forms = (f".{max(digits[row], 5)}g", ".2g") if plain else (f".{digits[row] - 1}e", ".1e")
        numbers = [mean] if np.isnan(deviation) else [mean, deviation]
        marks = f" ({lost} lost)" if (lost := samples.lost[row, column]) else ""
        marks += f" {MARKS[tests[name].verdicts[row]]}" if name in tests else ""
        is_best = statistics.alike(samples.sign * mean, np.nanmin(samples.sign * samples.mean[row]))
        return (Strong if comparison.rivals and is_best else Rounded)(
            " ± ".join(map(format, numbers, forms)) + marks, " ± ".join(map(str, numbers)) + marks
        )

    digits = [_digits(row) for row in samples.mean]
    rows = [
        [str(case), *(cell(row, name) for name in names)] for row, case in enumerate(samples.cases)
    ]
    best = "Higher is better. The highest" if samples.higher_is_better else "The lowest"
    method = f"{best} mean in each row is marked." if comparison.rivals else ""
    if tests:
        counts = [Counter(tests[name].verdicts) for name in comparison.rivals]
        kinds = [v for v in MARKS if v != UNSURE or any(count[v] for count in counts)]
        totals = [" / ".join(str(count[v]) for v in kinds) for count in counts]
        rows.append([f"Total {' / '.join(MARKS[v] for v in kinds)}", "", *totals])
        method += (
            f" {comparison.control} is better (+), worse (−) or neither (≈) by the "
            f"rank-sum test with Holm's correction, at {comparison.level:g}."
        )
        method += " Too many runs are lost to say (?)." * (UNSURE in kinds)
    sizes = sorted({int(samples.tried[samples.tried > 0].min()), int(samples.tried.max())})
    runs = " to ".join(map(str, sizes))
    title = (
        f"Mean {samples.measure} ± deviation of {runs} runs"
        if sizes != [1]
        else _titled(samples.measure)
    )
    return Table(title, ["problem", *names], rows, method)


def _overall(comparison: Comparison) -> list[dict[str, Any]]:
    return [
        {"against": rival}
        | {name: getattr(found.test, name) for name in ("better", "worse", "tied", "p")}
        | {"left out": found.left_out, "verdict": found.verdict}
        for rival, found in comparison.overall.items()
    ]


def wilcoxon(comparison: Comparison) -> Table:
    families = comparison.samples.families
    method = (
        f"On how many problems the {_mean(comparison.samples)} of {comparison.control} is better, "
        "worse or tied. "
        f"Wilcoxon's two-sided signed-rank test on those means, at {comparison.level:g}, with no "
        "correction for the number of rivals."
    )
    once = " A problem counts once, by the mean rank of its cases." * (
        len({*families}) < len(families)
    )
    return Table.of(f"{comparison.control} over all problems", _overall(comparison), method + once)


def dimensions(comparison: Comparison) -> Table:
    records = [
        {"dimension": dimension} | record
        for dimension, within in comparison.by_dimension.items()
        for record in _overall(within)
    ]
    method = "The same test, on the problems of one dimension at a time."
    return Table.of(f"{comparison.control} in each dimension", records, method)


def per_problem(comparison: Comparison) -> Table:
    records = [
        _case(case)
        | {"against": rival, "p": found.p[row], "Holm p": found.holm[row]}
        | {
            "effect": found.effect[row],
            "verdict": found.verdicts[row],
            "t-test p": found.t_test[row],
        }
        for row, case in enumerate(comparison.samples.cases)
        for rival, found in comparison.per_problem.items()
    ]
    control = comparison.control
    better = "higher" if comparison.samples.higher_is_better else "lower"
    method = (
        f"Mann and Whitney's two-sided rank-sum test at {comparison.level:g}, with Holm's "
        "correction over the problems of each rival. The effect is Vargha and Delaney's A: the "
        f"chance that a run of {control} beats the rival's. The last column is Welch's "
        f"one-tailed t-test that {control} has the {better} mean, uncorrected."
    )
    return Table.of(f"{control} on each problem", records, method)


def friedman(comparison: Comparison) -> Table:
    if not comparison.ranking:
        return Table("Mean ranks", [], [], "Ranks need two algorithms with a problem in common.")
    test, left_out, _, reach = comparison.ranking
    ranked = sorted(zip(comparison.samples.entrants, test.ranks, strict=True), key=lambda x: x[1])
    if test.p >= comparison.level:
        finding = "no significant difference"
    elif left_out:
        finding = f"unsure, as that leaves out {counted(left_out, 'problem')} with lost runs"
    else:
        finding = "they differ"
    method = (
        f"By {_mean(comparison.samples)} on {counted(test.problems, 'problem')}; 1 is best. "
        f"By {test.method}, p = {test.p:.2g}: {finding}."
    )
    if 0 < reach < np.inf:
        method += f" Nemenyi's critical difference at {comparison.level:g} is {reach:.2f}."
    return Table("Mean ranks", ["algorithm", "rank"], ranked, method)


def tables(comparison: Comparison) -> dict[str, Table]:
    """The tables that have rows, by the names that the command line knows."""
    found = {
        "means": means(comparison),
        "wilcoxon": wilcoxon(comparison),
        "dimensions": dimensions(comparison),
        "friedman": friedman(comparison),
        "tests": per_problem(comparison),
        "summary": summary(comparison.samples),
    }
    return {name: table for name, table in found.items() if table.rows}


def as_json(comparison: Comparison, notes: list[str]) -> dict[str, Any]:
    found = tables(comparison)
    return {
        "control": comparison.control,
        "level": comparison.level,
        "higher_is_better": comparison.samples.higher_is_better,
        **_over_problems(comparison),
        "dimensions": {d: _over_problems(each) for d, each in comparison.by_dimension.items()},
        "tests": _records(found["tests"]) if "tests" in found else [],
        "summary": found["summary"].records(),
        "methods": {name: table.method for name, table in found.items() if name != "means"},
        "notes": notes,
    }


def _over_problems(comparison: Comparison) -> dict[str, Any]:
    ranking, entrants = comparison.ranking, comparison.samples.entrants
    return {
        "wilcoxon": {record.pop("against"): record for record in _records(wilcoxon(comparison))},
        "friedman": ranking
        and {
            "ranks": dict(zip(entrants, ranking.test.ranks.tolist(), strict=True)),
            "p": ranking.test.p,
            "critical_difference": ranking.critical_difference,
            "problems": ranking.test.problems,
            "left_out": ranking.left_out,
        },
    }


def _records(table: Table) -> list[dict[str, Any]]:
    return table._replace(header=[JSON_NAMES.get(name, name) for name in table.header]).records()
