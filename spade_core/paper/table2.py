"""Table 2: how much more spread out the explorers are than the exploiters."""

import json
from typing import Any

import pandas as pd

from spade_core.analysis.results import Results
from spade_core.experiments.plan import Plan
from spade_core.paper import study
from spade_core.paper.study import AGREES, DIFFERS, NOT_COMPARABLE, Finding, Part, Plot, Study
from spade_core.tables.table import Table

FUNCTIONS, DIMENSION, RUNS = (1, 4, 17, 23), 30, 30
MEASURES = {"mean": "mean", "max": "largest", "min": "smallest", "std": "deviation"}


def probes(results: Results, function: int) -> list[dict[str, Any]]:
    runs = results.runs
    return [
        json.loads(text) for text in runs.probe[runs.problem == f"cec2014/f{function}"].dropna()
    ]


def stayed_wider(results: Results) -> list[bool]:
    """For each run, whether the explorers were the wider group after every move."""
    return [probe["gap"]["min"] > 0 for f in FUNCTIONS for probe in probes(results, f)]


def judge(results: Results) -> Finding:
    records, wider = [], stayed_wider(results)
    for row in study.printed("table02_diversity"):
        found = [probe["gap"] for probe in probes(results, int(row["function"]))]
        gaps = pd.DataFrame(found, columns=list(MEASURES), dtype=float)
        record: dict[str, Any] = {"function": f"F{row['function']}", "runs": len(gaps)}
        for name, word in MEASURES.items():
            record |= {f"printed {word}": float(row[name]), f"our {word}": gaps[name].median()}
        low, high = gaps["mean"].min(), gaps["mean"].max()
        verdict = AGREES if low <= float(row["mean"]) <= high else DIFFERS
        record |= {"our lowest mean": low, "our highest mean": high}
        records.append(record | {"verdict": verdict if len(gaps) == RUNS else NOT_COMPARABLE})
    method = (
        "Ours are medians over the runs. The explorers were the wider group after every move in "
        f"{sum(wider)} of {len(wider)} runs. On other functions, and in small swarms, they often "
        "are not."
    )
    table = Table.of("Table 2", records, method)
    means = {"ours": table.column("our mean"), "printed": table.column("printed mean")}
    plot = Plot("The mean gap in diversity", table.column("function"), means)
    return Finding(table, table.column("verdict"), plot)


def plan() -> Plan:
    cases = study.cec2014(FUNCTIONS, DIMENSION)
    return Plan.checked(study.SPADEPSO, cases, RUNS)._replace(probed=True)


STUDY = Study(
    "table2",
    "Diversity of the two sub-swarms",
    "The explorers' minus the exploiters' diversity, over the iterations of a 30-D run.",
    "The paper prints one run, so a row agrees if its mean lies within the range of our 30 runs. "
    "With another number of runs it is not comparable.",
    {"30-D": Part(DIMENSION, plan, judge)},
    "Table 2",
)
