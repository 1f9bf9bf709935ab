"""Table 2: how much more spread out the explorers are than the exploiters."""

import json
from typing import Any

import pandas as pd

from spade_core.base.text.table import Table
from spade_core.studies.analysis import statistics
from spade_core.studies.analysis.comparison import BETTER
from spade_core.studies.analysis.results import Results
from spade_core.teaching.paper import study, verdicts
from spade_core.teaching.paper.plots import Plot, Point
from spade_core.teaching.paper.study import Finding, Part, PartRuns, Study
from spade_core.teaching.paper.verdicts import PRINTED_RUNS

FUNCTIONS, DIMENSION = (1, 4, 17, 23), 30
MEASURES = {"mean": "mean", "max": "largest", "min": "smallest", "std": "deviation"}


def probes(results: Results, function: int) -> list[dict[str, Any]]:
    """What each run on a function measured of its diversity."""
    runs = results.runs
    return [
        json.loads(text) for text in runs.probe[runs.problem == f"cec2014/f{function}"].dropna()
    ]


def _claim(wider: int, runs: int) -> str:
    """The verdict on the claim that, in most runs, the gap is always positive."""
    test = statistics.of_wins(wider, runs - wider)
    obstacle = verdicts.THIN if runs < PRINTED_RUNS else ""
    return verdicts.on_claim(BETTER, verdicts.outcome(test.p, test.side), obstacle)


def judge(made: PartRuns) -> Finding:
    records: list[dict[str, Any]] = []
    points = []
    for row in study.printed("table02_diversity"):
        found = [probe["gap"] for probe in probes(made.results, int(row["function"]))]
        gaps = pd.DataFrame(found, columns=list(MEASURES), dtype=float)
        record: dict[str, Any] = {"function": f"F{row['function']}", "runs": len(gaps)}
        for name, word in MEASURES.items():
            record |= {f"printed {word}": float(row[name]), f"our {word}": gaps[name].median()}
        low, high = gaps["mean"].min(), gaps["mean"].max()
        record |= {"our lowest mean": low, "our highest mean": high}
        verdict = verdicts.on_number(low <= float(row["mean"]) <= high, len(gaps) == PRINTED_RUNS)
        wider = int((gaps["min"] > 0).sum())
        claim = _claim(wider, len(gaps))
        records.append(record | {"always wider": wider, "verdict": verdict, "claim": claim})
        ours, printed = record["our mean"], record["printed mean"]
        points.append(Point(record["function"], ours, low, high, printed, verdict, claim=claim))
    wider, runs = (sum(record[name] for record in records) for name in ("always wider", "runs"))
    method = (
        "Ours are medians over the runs. The explorers were the wider group after every move in "
        f"{wider} of {runs} runs. On other functions, and in small swarms, they often are not."
    )
    table = Table.of("Table 2", records, method)
    bars = "The bars span our runs. Above the dashed line, the explorers are more spread out."
    agreeing = "A function agrees if the printed run lies within that span."
    plot = Plot("Explorers' minus exploiters' diversity", bars, points, even=0, agreeing=agreeing)
    return Finding(table, [plot])


STUDY = Study(
    "table2",
    "Diversity of the two sub-swarms",
    "The explorers' minus the exploiters' diversity, over the iterations of a 30-D run.",
    "The paper prints one run, so a row agrees if its mean lies within the range of our 30 runs. "
    "With another number of runs it is not comparable. The claim is confirmed if the explorers are "
    "always the wider group in significantly more than half of the runs.",
    {"30-D": Part(study.SPADEPSO, study.cec2014(DIMENSION, FUNCTIONS), judge, probed=True)},
    "Table 2",
)
