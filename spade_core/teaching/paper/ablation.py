"""What each of SpadePSO's ingredients is worth. The paper has no such experiment."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.table import Table
from spade_core.studies.analysis import intervals, statistics
from spade_core.studies.analysis.statistics import LEVEL
from spade_core.studies.experiments.plan import Variant
from spade_core.teaching.paper import plots, study
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import NOT_COMPARABLE

HELPS, HURTS, NO_EFFECT = "helps", "hurts", "no clear effect"
# The growing k goes from 2 to 8. Fixing it halfway leaves growth as the only difference.
FIXED_K = {"k0": 5, "vk": 0}
VOTING: list[Variant] = [
    ("spadepso", {"guide": guide, "n_exp": n_exp, **degree})
    for guide in ("surprise", "plurality")
    for n_exp in (5, 0)
    for degree in ({}, FIXED_K)
]
# With gbest as guide the links change nothing, so one setting stands for all four.
GBEST: Variant = ("hclpso", {})
VARIANTS = [*VOTING, GBEST]


class Ingredient(NamedTuple):
    name: str
    instead: str
    having: list[Variant]
    lacking: list[Variant]


def _split(name: str, instead: str, option: str, without: Any) -> Ingredient:
    lacking = [variant for variant in VOTING if variant[1].get(option) == without]
    return Ingredient(name, instead, [v for v in VOTING if v not in lacking], lacking)


INGREDIENTS = (
    Ingredient("The vote", "following gbest", VOTING, [GBEST]),
    _split("The surprise", "the most votes win", "guide", "plurality"),
    _split("Experts", "no experts", "n_exp", 0),
    _split("A growing k", "k = 5 throughout", "vk", 0),
)


def _changes(ingredient: Ingredient, means: Floats) -> Floats:
    """For each function, log(error with / error without). Zero against non-zero is infinite."""
    having, lacking = (
        means[[VARIANTS.index(variant) for variant in variants]].mean(axis=0)
        for variants in (ingredient.having, ingredient.lacking)
    )
    with np.errstate(all="ignore"):
        return np.where(having == lacking, 0, np.log(having / lacking))


def judge(runs: PartRuns) -> Finding:
    errors, title = runs.levelled(runs.part.variants), f"The ablation at {runs.part.dimension}-D"
    names = [ingredient.name for ingredient in INGREDIENTS]
    if not errors.size:
        table = Table.of(title, [{"ingredient": n, "verdict": NOT_COMPARABLE} for n in names])
        return Finding(table, [])
    changes = [_changes(ingredient, errors.mean(axis=2)) for ingredient in INGREDIENTS]
    tests = [statistics.signed_rank(change, np.zeros_like(change)) for change in changes]
    typical = np.expm1([intervals.median(change) for change in changes])
    adjusted = statistics.holm(np.array([test.p for test in tests]))
    records: list[dict[str, Any]] = [
        {"ingredient": ingredient.name, "instead of": ingredient.instead}
        | {"lower on": test.better, "higher on": test.worse, "typical change": f"{share:+.1%}"}
        | {"p": test.p, "Holm p": p}
        | {"verdict": NO_EFFECT if p >= LEVEL else HELPS if test.side > 0 else HURTS}
        for ingredient, test, share, p in zip(
            INGREDIENTS, tests, typical[:, 0], adjusted, strict=True
        )
    ]
    clear = [
        f"{r['ingredient'].lower()}: {r['verdict']}" for r in records if r["verdict"] != NO_EFFECT
    ]
    rest = "no clear effect of the rest" if clear else "no ingredient has a clear effect"
    points = [
        Point(name, change, low, high, verdict=plots.CLEAR if p < LEVEL else "")
        for name, (change, low, high), p in zip(names, typical, adjusted, strict=True)
    ]
    bars = "The bars are 95% intervals of the median. Below the dashed line, an ingredient helps."
    plot = Plot("Change in the typical function's error", bars, points, "percent", even=0)
    summary = ", ".join([*clear, rest] if len(clear) < len(records) else clear)
    return Finding(Table.of(title, records), [plot], summary)


STUDY = Study(
    "ablation",
    "What each ingredient is worth (not in the paper)",
    "Surprise or plurality as guide, with or without experts, and with k growing or fixed at 5: "
    "eight settings, and gbest as guide (HCLPSO) as the ninth. 30 runs on each function.",
    "On each function, the mean error of all settings with an ingredient is divided by that of all "
    "without it. The typical change is the median of those ratios. An ingredient helps or hurts if "
    "the signed-rank test on their logarithms says so at 0.05, with Holm's correction.",
    {f"{d}-D": Part(dict(enumerate(VARIANTS)), study.cec2014(d), judge) for d in (10, 30)},
    "Ablation",
)
