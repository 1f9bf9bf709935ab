"""The paper's study of diversity (Table 2 and Fig. 7), run again. To store its results anew:

python -m spade_core.experiments.diversity
"""

import csv
import json
from functools import cache
from typing import Any

import numpy as np

from spade_core.arrays import Floats
from spade_core.locations import ASSETS
from spade_core.problems import get_problem
from spade_core.replay.recording import Recording
from spade_core.task import Task

COMMAND = "python -m spade_core.experiments.diversity"
STORE = ASSETS / "results" / "diversity.json"
FORMAT = 1
FUNCTIONS, DIMENSION, SEEDS = (1, 4, 17, 23), 30, range(1, 31)
# Iterations between the points of a stored curve.
SPACING = 50
MEASURES = ("mean", "max", "min", "std")


def diversities(function: int, seed: int) -> Floats:
    """Of all, of the explorers and of the exploiters, at each iteration of one run."""
    task = Task(get_problem(f"cec2014/f{function}", DIMENSION), rng=seed)
    return Recording._of(task)._summary["diversity"]


def gap_statistics(run: Floats) -> dict[str, float]:
    """A row of Table 2: explorers' minus exploiters' diversity, over one run's iterations."""
    gaps = run[1:, 1] - run[1:, 2]
    found = gaps.mean(), gaps.max(), gaps.min(), gaps.std(ddof=1)
    return dict(zip(MEASURES, _rounded(np.array(found)), strict=True))


def study(function: int) -> dict[str, Any]:
    runs = [diversities(function, seed) for seed in SEEDS]
    # Particles outside the box cost nothing, so runs differ in length.
    shortest = min(map(len, runs))
    median = np.median([run[:shortest:SPACING] for run in runs], axis=0)
    return {
        "iterations": list(range(0, shortest, SPACING)),
        "median": [_rounded(curve) for curve in median.T],
        "runs": [gap_statistics(run) for run in runs],
    }


def _rounded(values: Floats) -> list[float]:
    return [float(f"{value:.5g}") for value in values]


@cache
def stored() -> dict[int, dict[str, Any]]:
    content = json.loads(STORE.read_text(encoding="utf-8"))
    return {int(function): found for function, found in content["functions"].items()}


@cache
def printed() -> dict[int, dict[str, float]]:
    with (ASSETS / "paper" / "table02_diversity.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {int(row["function"]): {name: float(row[name]) for name in MEASURES} for row in rows}


if __name__ == "__main__":
    results = {"format": FORMAT, "command": COMMAND, "functions": {f: study(f) for f in FUNCTIONS}}
    STORE.write_text(json.dumps(results, separators=(",", ":")) + "\n", encoding="utf-8")
