"""How many seeds reach NIST's certified sums. Give it the folder of docs/your-problem.md."""

import csv
import sys
from pathlib import Path

import numpy as np

from spade_core.fitting.fit import Fit
from spade_core.fitting.model import Model
from spade_core.formulas import ranges
from spade_core.tables.columns import Columns

SEEDS = 30


def cases(folder: Path) -> dict[str, dict[str, str]]:
    with (folder / "certified.csv").open(encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def reached(folder: Path, case: dict[str, str], seeds: int) -> list[int]:
    """To six digits: by the swarm alone, and with the polish."""
    given, table = ranges.split(case["bounds"]), Columns((folder / case["file"]).read_bytes())
    model = Model(case["model"], table, "y", ranges.names(given))
    fits = [Fit(model, ranges.box(given, model.parameters), seed) for seed in range(seeds)]
    sums = [(fit.swarm.fun, fit.best.fun) for fit in fits]
    certified = float(case["certified_residual_sum_of_squares"])
    return np.isclose(sums, certified, rtol=5e-7, atol=0).sum(axis=0).tolist()


if __name__ == "__main__":
    for name, case in cases(Path(sys.argv[1])).items():
        alone, polished = reached(Path(sys.argv[1]), case, SEEDS)
        print(
            f"{name}: of {SEEDS} seeds, {alone} by the swarm alone and {polished} with the polish"
        )
