"""Table 4: how the paper chose k0, vk and n_exp, in three stages."""

from functools import partial
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.text.table import Table
from spade_core.studies.analysis import statistics
from spade_core.studies.analysis.statistics import LEVEL
from spade_core.teaching.paper import study
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import AGREES, DIFFERS, NOT_COMPARABLE

CASES = study.cec2014(30, range(1, 17))
# The first stage prints only k0 + vk. We split it with the k0 that the paper ends on.
K0 = 2
STAGES = {
    "the sum k0 + vk": "k0+vk without experts",
    "its split": "k0 and vk without experts",
    "n_exp": "n_exp",
}


def _settings(row: dict[str, str]) -> dict[str, Any]:
    k0 = int(row["k0"] or K0)
    return {"k0": k0, "vk": int(row["k0_plus_vk"]) - k0, "n_exp": int(row["n_exp"])}


def judge(stage: str, theirs: Floats, runs: PartRuns) -> Finding:
    """Our ranks of a stage's settings, beside the printed ones, `theirs`."""
    variants = runs.part.variants
    errors = runs.levelled(variants)
    ours, verdict, band, proviso = theirs * np.nan, NOT_COMPARABLE, None, ""
    method = "Some settings have no runs, or failed ones."
    if errors.size:
        test = statistics.friedman(errors.mean(axis=2).T)
        reach = test.critical_difference(LEVEL)
        ours, differ = test.ranks, test.p < LEVEL
        behind = ours[theirs.argmin()] - ours.min()
        band = ours.min(), ours.min() + reach
        proviso = "" if differ else ", but no setting stands out"
        verdict = DIFFERS if differ and behind > reach else AGREES
        method = (
            f"From {errors.size:,} runs. The printed best is {behind:.2f} ranks behind our best, "
            f"and the critical difference is {reach:.2f}. By {test.method}, "
            f"p = {test.p:.2g}: "
            f"{'the settings differ' if differ else 'no setting differs significantly'}."
        )
    records = [
        settings
        | {"printed rank": theirs[i], "our rank": ours[i]}
        | {"verdict": verdict if i == theirs.argmin() else ""}
        for i, (_, settings) in enumerate(variants.values())
    ]
    points = [Point(name, ours[i], printed=theirs[i]) for i, name in enumerate(variants)]
    bars = "Inside the green band, a setting is not significantly behind our best."
    plot = Plot("Mean rank of each k0, vk, n_exp", bars, points, band=band)
    return Finding(
        Table.of(f"Table 4, choosing {stage}", records, method), [plot], verdict + proviso
    )


def _part(stage: str) -> Part:
    rows = study.printed("table04_parameters", stage=STAGES[stage])
    variants = {"{k0}, {vk}, {n_exp}".format(**s): ("spadepso", s) for s in map(_settings, rows)}
    ranks = np.array([float(row["average_rank"]) for row in rows])
    return Part(variants, CASES, partial(judge, stage, ranks))


STUDY = Study(
    "table4",
    "The choice of k0, vk and n_exp",
    "F1 to F16 at 30-D, 30 runs. Within a stage, the settings are ranked by mean error on each "
    "function, and the ranks are averaged. Where the paper gives only k0 + vk, we take k0 = 2.",
    "A stage agrees unless its printed best setting is significantly behind our best: Friedman's "
    "p is below 0.05, and the gap in rank is above Nemenyi's critical difference.",
    {stage: _part(stage) for stage in STAGES},
    "Table 4",
)
