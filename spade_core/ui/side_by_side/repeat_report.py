"""A repeated comparison as a chart, a sentence and a table."""

from typing import Any

import numpy as np

from spade_core.studies.analysis.statistics import LEVEL, sign_test
from spade_core.studies.seeds.repeats import Repeats
from spade_core.views import charts

SEEDS = 30


def _measure(repeats: Repeats) -> str:
    if repeats.tolerance is None:
        return "final value"
    return "evaluations to find the lowest point" if repeats.mostly_found else "final error"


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
    test, runs = sign_test(*repeats.places), len(repeats.seeds)
    if test.winner:
        finding = f"{'AB'[test.side < 0]} is better on this problem"
    else:
        finding = "No difference" if test.tied == runs else "No significant difference"
    return (
        f"**{finding}**, over {runs} seeds.\n\n"
        f"A wins {test.better} pairs, B wins {test.worse}, and {test.tied} tie. If A and B were "
        f"equally good, luck alone would give such a lead with a chance of p = {test.p:.2g} (the "
        f"sign test). We call p below {LEVEL} significant.\n\n{_rule(repeats)}"
    )


def _rule(repeats: Repeats) -> str:
    if repeats.tolerance is None:
        return "The lowest point is not known, so the lower final value wins a pair."
    a, b = (repeats.errors == 0).sum(axis=1)
    rest = repeats.mostly_found and repeats.errors.any()
    return (
        "As in the Race, the run that finds the lowest point first wins its pair, or else the one "
        f"that ends lower. {a} of A's runs and {b} of B's found it, with an error of "
        f"{repeats.tolerance:g} or less."
        + " The others are drawn at their whole budget."
        * int(rest)
    )


def rows(repeats: Repeats) -> list[dict[str, Any]]:
    return [
        {"seed": seed, "run": name, "error": error, "evaluations": int(evaluations)}
        for name, *results in zip("AB", repeats.errors, repeats.evaluations, strict=True)
        for seed, error, evaluations in zip(repeats.seeds, *results, strict=True)
    ]
