"""Printed means and deviations beside ours."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.tolerances import SOLVED
from spade_core.studies.analysis import intervals
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.verdicts import NOT_COMPARABLE, PRINTED_RUNS, on_number

FEWEST_RUNS, Z_LIMIT = 5, 3
# Means are printed to three digits, so a printed deviation counts as at least this share of one.
ROUNDING = 0.005
AGREEING = "A mean agrees if it is within 3 standard errors of the printed one."
RULE = (
    "A mean agrees if it is within 3 standard errors of the printed one (z). The printed deviation "
    "counts as at least 0.5% of its mean, for rounding. With under 5 runs, a mean agrees within a "
    "factor of ten."
)


def agreement(errors: Floats, mean: float, deviation: float) -> tuple[float, str]:
    """The z of our errors against a printed mean and deviation, and the verdict."""
    if not len(errors) or np.isnan(errors).any():
        return math.nan, NOT_COMPARABLE
    ours = float(errors.mean())
    if len(errors) < FEWEST_RUNS:
        # All that counts as solved is equal.
        return math.nan, on_number(0.1 <= max(ours, SOLVED) / max(mean, SOLVED) <= 10)
    variance = (
        errors.var(ddof=1) / len(errors) + max(deviation, ROUNDING * mean) ** 2 / PRINTED_RUNS
    )
    z = 0.0 if ours == mean else (ours - mean) / math.sqrt(variance) if variance else math.inf
    return z, on_number(abs(z) <= Z_LIMIT)


class Mean(NamedTuple):
    """A printed row, and our errors for it."""

    row: dict[str, str]
    errors: Floats
    comparable: bool = True

    @property
    def printed(self) -> float:
        return float(self.row["mean"])

    @property
    def judged(self) -> tuple[float, str]:
        if not self.comparable:
            return math.nan, NOT_COMPARABLE
        return agreement(self.errors, self.printed, float(self.row["std"]))

    @property
    def verdict(self) -> str:
        return self.judged[1]

    def record(self) -> dict[str, Any]:
        errors, (z, verdict) = self.errors, self.judged
        return (
            ({"algorithm": self.row["algorithm"]} if "algorithm" in self.row else {})
            | {"runs": len(errors), "printed mean": self.printed}
            | {"our mean": errors.mean() if len(errors) else math.nan}
            | {"printed deviation": float(self.row["std"])}
            | {"our deviation": errors.std(ddof=1) if len(errors) > 1 else math.nan}
            | {"z": round(z, 2), "verdict": verdict}
        )

    def point(self, label: str) -> Point:
        return Point(label, *intervals.mean(self.errors), self.printed, self.verdict)


def plot(title: str, points: Sequence[Point], scale: str = "log", agreeing: str = AGREEING) -> Plot:
    bars = "The bars are 95% intervals of our means."
    if scale == "log" and any(min(point.ours, point.printed) < SOLVED for point in points):
        bars += " Errors below 1e-8 are drawn at 1e-8."
    return Plot(title, bars, points, scale, agreeing=agreeing)
