"""What each of SpadePSO's ingredients is worth. The paper has no such experiment."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core.analysis import statistics
from spade_core.analysis.results import Results
from spade_core.arrays import Floats
from spade_core.experiments.plan import Cell, Plan, Variant
from spade_core.paper import study
from spade_core.paper.study import NOT_COMPARABLE, Finding, Part, Plot, Study
from spade_core.tables.table import Table

LEVEL = 0.05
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


def _changes(ingredient: Ingredient, means: Any, dimension: int) -> Floats:
    """For each function, log(error with / error without). Zero against non-zero is infinite."""

    def errors(variants: list[Variant]) -> Floats:
        cases = study.cec2014(study.FUNCTIONS, dimension)
        rows = [[means.get(Cell.checked(v, case), np.nan) for v in variants] for case in cases]
        return np.mean(rows, axis=1)

    having, lacking = errors(ingredient.having), errors(ingredient.lacking)
    with np.errstate(all="ignore"):
        return np.where(having == lacking, 0, np.log(having / lacking))


def judge(dimension: int, results: Results) -> Finding:
    means = study.cell_means(results)
    changes = [_changes(ingredient, means, dimension) for ingredient in INGREDIENTS]
    names, title = [ingredient.name for ingredient in INGREDIENTS], f"The ablation at {dimension}-D"
    if np.isnan(changes).any():
        table = Table.of(title, [{"ingredient": n, "verdict": NOT_COMPARABLE} for n in names])
        return Finding(table, table.column("verdict"), Plot("", [], {}))
    tests = [statistics.signed_rank(change, np.zeros_like(change)) for change in changes]
    typical = [100 * float(np.expm1(np.median(change))) for change in changes]
    adjusted = statistics.holm(np.array([test.p for test in tests]))
    records: list[dict[str, Any]] = [
        {"ingredient": ingredient.name, "instead of": ingredient.instead}
        | {"lower on": test.better, "higher on": test.worse, "typical change": f"{share:+.1f}%"}
        | {"p": test.p, "Holm p": p}
        | {"verdict": NO_EFFECT if p >= LEVEL else HELPS if test.side > 0 else HURTS}
        for ingredient, test, share, p in zip(INGREDIENTS, tests, typical, adjusted, strict=True)
    ]
    sentences = [
        f"{row['ingredient']} (instead of: {row['instead of']}): {row['verdict']}, and the "
        f"typical function's error changes by {row['typical change']}."
        for row in records
    ]
    table = Table.of(title, records, " ".join(sentences))
    clear = [
        f"{r['ingredient'].lower()}: {r['verdict']}" for r in records if r["verdict"] != NO_EFFECT
    ]
    rest = "no clear effect of the rest" if clear else "no ingredient has a clear effect"
    plot = Plot(
        "Change in the typical function's error, in %. Below 0 helps", names, {"ours": typical}
    )
    summary = ", ".join([*clear, rest] if len(clear) < len(records) else clear)
    return Finding(table, table.column("verdict"), plot, summary)


def plan(dimension: int) -> Plan:
    return Plan.checked([*VOTING, GBEST], study.cec2014(study.FUNCTIONS, dimension))


STUDY = Study(
    "ablation",
    "What each ingredient is worth (not in the paper)",
    "Surprise or plurality as guide, with or without experts, and with k growing or fixed at 5: "
    "eight settings, and gbest as guide (HCLPSO) as the ninth. 30 runs on each function.",
    "On each function, the mean error of all settings with an ingredient is divided by that of all "
    "without it. The typical change is the median of those ratios. An ingredient helps or hurts if "
    "the signed-rank test on their logarithms says so at 0.05, with Holm's correction.",
    {f"{d}-D": Part(d, partial(plan, d), partial(judge, d)) for d in (10, 30)},
    "Ablation",
)
