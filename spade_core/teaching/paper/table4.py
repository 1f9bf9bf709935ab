"""Table 4: how the paper chose k0, vk and n_exp, in three stages."""

from functools import partial
from typing import Any

import numpy as np

from spade_core.base.text.table import Table
from spade_core.studies.analysis import statistics
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments.plan import Plan
from spade_core.teaching.paper import study
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Errors, Finding, Part, Study
from spade_core.teaching.paper.verdicts import AGREES, DIFFERS, NOT_COMPARABLE

DIMENSION, LEVEL = 30, 0.05
CASES = study.cec2014(range(1, 17), DIMENSION)
# The first stage prints only k0 + vk. We split it with the k0 that the paper ends on.
K0 = 2
STAGES = {
    "the sum k0 + vk": "k0+vk without experts",
    "its split": "k0 and vk without experts",
    "n_exp": "n_exp",
}


def _rows(stage: str) -> list[dict[str, str]]:
    return [row for row in study.printed("table04_parameters") if row["stage"] == STAGES[stage]]


def _settings(row: dict[str, str]) -> dict[str, Any]:
    k0 = int(row["k0"] or K0)
    return {"k0": k0, "vk": int(row["k0_plus_vk"]) - k0, "n_exp": int(row["n_exp"])}


def plan(stage: str) -> Plan:
    return Plan.checked([("spadepso", _settings(row)) for row in _rows(stage)], CASES)


def judge(stage: str, results: Results) -> Finding:
    rows = _rows(stage)
    errors = Errors(results).level([("spadepso", _settings(row)) for row in rows], CASES)
    theirs = np.array([float(row["average_rank"]) for row in rows])
    ours, verdict, method = (
        theirs * np.nan,
        NOT_COMPARABLE,
        "Some settings have no runs, or failed ones.",
    )
    band, proviso = None, ""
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
        _settings(row)
        | {"printed rank": theirs[i], "our rank": ours[i]}
        | {"verdict": verdict if i == theirs.argmin() else ""}
        for i, row in enumerate(rows)
    ]
    points = [
        Point("{k0}, {vk}, {n_exp}".format(**_settings(row)), rank, printed=printed)
        for row, rank, printed in zip(rows, ours, theirs, strict=True)
    ]
    bars = "Inside the green band, a setting is not significantly behind our best."
    plot = Plot("Mean rank of each k0, vk, n_exp", bars, points, band=band)
    return Finding(
        Table.of(f"Table 4, choosing {stage}", records, method),
        [verdict],
        [plot],
        verdict + proviso,
    )


STUDY = Study(
    "table4",
    "The choice of k0, vk and n_exp",
    "F1 to F16 at 30-D, 30 runs. Within a stage, the settings are ranked by mean error on each "
    "function, and the ranks are averaged. Where the paper gives only k0 + vk, we take k0 = 2.",
    "A stage agrees unless its printed best setting is significantly behind our best: Friedman's "
    "p is below 0.05, and the gap in rank is above Nemenyi's critical difference.",
    {stage: Part(DIMENSION, partial(plan, stage), partial(judge, stage)) for stage in STAGES},
    "Table 4",
)
