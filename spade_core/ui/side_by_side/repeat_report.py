"""A repeated comparison as a chart, a sentence and a table."""

from typing import Any

import numpy as np

from spade_core import charts
from spade_core.analysis.statistics import signed_rank
from spade_core.experiments.repeats import Repeats

SEEDS = 30
SIGNIFICANCE = 0.05


def _measure(repeats: Repeats) -> str:
    if not repeats.measured:
        return "final value"
    return "evaluations to an error below 10⁻⁸" if repeats.mostly_solved else "final error"


def chart(repeats: Repeats) -> charts.Chart:
    axis, floor = charts.error_axis(repeats.scores, f"{_measure(repeats)}, the lower the better")
    scores = np.maximum(repeats.scores, floor)
    boxes = [
        charts.box(row, name, colour)
        for row, name, colour in zip(scores, "AB", ("ink", "second"), strict=True)
    ]
    return charts.chart(
        f"Seeds {repeats.seeds[0]} to {repeats.seeds[-1]}, a dot for each run",
        boxes,
        axis,
        charts.axis(autorange="reversed", tickfont={"size": 16}),
        height=260,
    )


def verdict(repeats: Repeats) -> str:
    test, runs = signed_rank(*repeats.scores), len(repeats.seeds)
    if test.p < SIGNIFICANCE:
        finding = f"{'AB'[test.side < 0]} is better on this problem"
    else:
        finding = "No difference" if test.tied == runs else "No significant difference"
    a, b = (f"{median:,.5g}" for median in np.median(repeats.scores, axis=1))
    return (
        f"**{finding}**, judged by {_measure(repeats)}.\n\n"
        f"A wins {test.better} pairs, B wins {test.worse}, and {test.tied} tie. The medians are "
        f"{a} and {b}. If A and B were equally good, luck alone would give such a gap with a "
        f"chance of p = {test.p:.2g} (Wilcoxon's two-sided signed-rank test). We call p below "
        f"{SIGNIFICANCE} significant.\n\n{_solved(repeats)}"
    )


def _solved(repeats: Repeats) -> str:
    if not repeats.measured:
        return "The lowest value is not known, so the values themselves are compared."
    if not repeats.raced:
        return "The error was below 10⁻⁸ before the branch, so this compares only the last digits."
    a, b = (repeats.errors == 0).sum(axis=1)
    rest = repeats.mostly_solved and repeats.errors.any()
    unsolved = " The others count as their whole budget." if rest else ""
    return f"Runs that got below 10⁻⁸: {a} of A's and {b} of B's.{unsolved}"


def rows(repeats: Repeats) -> list[dict[str, Any]]:
    return [
        {"seed": seed, "run": name, "error": error, "evaluations": int(evaluations)}
        for name, *results in zip("AB", repeats.errors, repeats.evaluations, strict=True)
        for seed, error, evaluations in zip(repeats.seeds, *results, strict=True)
    ]
