"""What one option does: a measure at each of its values, with intervals, and a verdict in words."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.studies.analysis import intervals, statistics

# Stricter than usual, because three options are judged, and again after every round.
STRICT = 0.01
# With fewer seeds, "no clear effect" would say nothing.
FEWEST_SEEDS = 20
# Past this share of successes, or of failures, the share has no room to show an effect.
NEARLY_ALL = 0.95
# An option matters a lot if it moves the share by this much, or a median by this factor.
LARGE_GAP, LARGE_RATIO = 0.2, 1.5


class Effect(NamedTuple):
    """An option's effect. A measure has an `Estimate` as its column for each value."""

    share: Floats
    evaluations: Floats  # the median; infinite where too few found the optimum to tell
    error: Floats  # the median; NaN where it falls among the runs that stopped once they found it
    measure: str  # the name of the one that says the most
    words: str


def effect_of(
    name: str, values: Sequence[int], errors: Floats, costs: Floats, final: bool = True
) -> Effect:
    """The effect of an option. `errors` and `costs` are by value and by seed."""
    found = np.isfinite(costs)
    shares = found.mean(axis=1)
    measures = {
        "share": np.transpose([intervals.share(int(row.sum()), len(row)) for row in found]),
        "evaluations": np.transpose([*map(intervals.median, costs)]),
        "error": np.transpose([*map(intervals.median, np.where(found, -np.inf, errors))]),
    }
    measures["error"][np.isneginf(measures["error"])] = np.nan
    measure, scores = "share", 1.0 - found
    if shares.mean() >= NEARLY_ALL and shares.min() > 0.5:
        measure, scores = "evaluations", costs
    elif shares.mean() <= 1 - NEARLY_ALL and shares.max() < 0.5:
        measure, scores = "error", np.where(found, 0, errors)
    words = _verdict(
        [f"{name} = {value}" for value in values], measure, measures[measure], scores, final
    )
    return Effect(**measures, measure=measure, words=words)


def _verdict(
    settings: Sequence[str], measure: str, curve: Floats, scores: Floats, final: bool
) -> str:
    """A sentence on the slider's two ends. Its best and worst values would be the luckiest too."""
    seeds, (estimates, lows, highs) = scores.shape[1], curve
    if seeds < FEWEST_SEEDS:
        return "Too few seeds yet to say whether it matters."
    if (scores == scores[0]).all():
        return "It does not matter here: every value gives the same result."
    if statistics.friedman(scores.T).p >= STRICT:
        return f"No clear effect here: with {seeds} seeds, the differences could be luck."
    texts = [_text(measure, each) for each in estimates]
    if len(set(texts)) == 1:
        return f"It hardly matters here: the median is {texts[0]} at every value."
    if texts[0] == texts[-1] or not statistics.sign_test(scores[0], scores[-1]).winner:
        return "It matters here, but its two ends do not clearly differ. See the curve."
    ends, size = [0, -1], ""
    if final and _is_large(measure, estimates[ends]) and highs[ends].min() < lows[ends].max():
        size = " a lot"
    elif final and not _is_large(measure, estimates):
        size = " a little"
    unit = {"share": "{} succeed", "evaluations": "{} evaluations", "error": "an error of {}"}
    return (
        f"It matters{size} here: {unit[measure].format(texts[0])} at {settings[0]}, and "
        f"{texts[-1]} at {settings[-1]}."
    )


def _is_large(measure: str, estimates: Floats) -> bool:
    if measure == "share":
        return bool(np.ptp(estimates) >= LARGE_GAP)
    return bool(estimates.max() >= LARGE_RATIO * estimates.min())


def _text(measure: str, value: float) -> str:
    """An estimate in words, rounded as assets/settings/effect-chart.js rounds it."""
    if measure == "share":
        return f"{int(100 * value + 0.5)}%" if 0.01 <= value <= 0.99 else f"{100 * value:.3g}%"
    return f"{value:,.0f}" if measure == "evaluations" else f"{value:.3g}"
