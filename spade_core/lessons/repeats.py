"""A repeated comparison as a chart, a sentence and a table."""

from typing import Any

import numpy as np

from spade_core.experiments.repeats import Repeats
from spade_core.experiments.statistics import signed_rank
from spade_core.figures import charts
from spade_core.problems.problem import SOLVED

SEEDS = 30
SIGNIFICANCE = 0.05


def _measure(repeats: Repeats) -> str:
    return "evaluations to an error below 1e-8" if repeats.mostly_solved else "final error"


def chart(repeats: Repeats) -> charts.Chart:
    # A log axis has no place for zero, so solved runs stand at the error that counts as solved.
    scores = np.maximum(repeats.scores, SOLVED)
    wide = scores.max() > 30 * scores.min()
    boxes = [
        {
            "type": "box",
            "x": charts.plain(row),
            "name": name,
            "marker": {"color": charts.COLOURS[colour]},
            "fillcolor": charts.tint(colour, 0.12),
            **{"boxpoints": "all", "pointpos": 0, "jitter": 0.7, "showlegend": False},
        }
        for row, name, colour in zip(scores, "AB", ("ink", "second"), strict=True)
    ]
    return charts.chart(
        f"Seeds {repeats.seeds[0]} to {repeats.seeds[-1]}, a dot for each run",
        boxes,
        charts.axis(f"{_measure(repeats)} (lower is better)", **(charts.LOG if wide else {})),
        charts.axis(autorange="reversed", tickfont={"size": 16}),
        height=260,
    )


def verdict(repeats: Repeats) -> str:
    test, runs = signed_rank(*repeats.scores), len(repeats.seeds)
    if test.p < SIGNIFICANCE:
        finding = f"{'AB'[test.second_is_lower]} is better on this problem"
    else:
        finding = "No difference" if test.tied == runs else "No sound difference"
    a, b = (f"{median:,.5g}" for median in np.median(repeats.scores, axis=1))
    solved_a, solved_b = (repeats.errors == 0).sum(axis=1)
    unsolved = (
        "; the others count as their whole budget"
        if repeats.mostly_solved and repeats.errors.any()
        else ""
    )
    return (
        f"**{finding}**, judged by {_measure(repeats)}.\n\n"
        f"A wins {test.higher} pairs, B wins {test.lower}, and {test.tied} tie. The medians are "
        f"{a} and {b}. Wilcoxon's two-sided signed-rank test gives p = {test.p:.2g}, where we ask "
        f"for less than {SIGNIFICANCE}.\n\n"
        f"Runs that got below 1e-8: {solved_a} of A's and {solved_b} of B's{unsolved}."
    )


def rows(repeats: Repeats) -> list[dict[str, Any]]:
    return [
        {"seed": seed, "run": name, "error": error, "evaluations": int(evaluations)}
        for name, *results in zip("AB", repeats.errors, repeats.evaluations, strict=True)
        for seed, error, evaluations in zip(repeats.seeds, *results, strict=True)
    ]
