"""Fits of NIST's sets, and the checks on simulated data. Give it the folders of docs/fitting.md."""

import csv
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

import spade_core as sc
from spade_core.fitting.examples import EXAMPLES
from spade_core.formulas import parsing

SEEDS, SIMULATIONS = 20, 400
# Lanczos1's residuals are near 1e-13, so doubles hold only two or three digits of its sum.
DIGITS, ROUNDING = 5e-7, 1e-27


class Outcome(NamedTuple):
    by_the_swarm: int
    reached: int
    worst_error: float  # of the standard errors, as a share of NIST's; NaN if it gives none
    seconds: float


def cases(folder: Path) -> dict[str, dict[str, str]]:
    with (folder / "certified.csv").open(encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def outcome(folder: Path, case: dict[str, str], seeds: int, ranged: bool) -> Outcome:
    began, bounds = time.process_time(), case["bounds"] if ranged else None
    fits = [sc.fit(folder / case["file"], case["model"], bounds, rng=s) for s in range(seeds)]
    sums = np.array([(fit.swarm["fun"], fit.fun) for fit in fits], dtype=float)
    certified = float(case["certified_residual_sum_of_squares"])
    alone, reached = np.isclose(sums, certified, DIGITS, ROUNDING).sum(axis=0).tolist()
    # Sorted, since terms may swap places.
    given = case.get("certified_standard_errors", "").split()
    errors = np.sort([float(item.partition("=")[2]) for item in given] or [np.nan])
    found = np.sort(np.array([list(fit.standard_errors.values()) for fit in fits], dtype=float))
    worst = float(np.abs(found / errors - 1).max())
    return Outcome(alone, reached, worst, (time.process_time() - began) / seeds)


def simulated(name: str, rows: int, weighted: bool, count: int) -> dict[str, float]:
    """With the right model: how often the truth is covered, and how often a check objects."""
    example, rng, t = EXAMPLES[name], np.random.default_rng(0), np.linspace(0, 10, rows)
    true = parsing.formula(example.model).tree.value(example.true | {"t": t})
    noise, records = example.noise * (np.linspace(0.3, 2, rows) if weighted else 1), []
    for seed in range(count):
        table = {"t": t, "y": true + noise * rng.standard_normal(rows)}
        fit = sc.fit(table, example.model, sigma=noise if weighted else None, rng=seed)
        ends, (low, high) = fit.intervals, fit.band(t)
        records.append(
            {
                "intervals": np.mean(
                    [ends[n][0] <= x <= ends[n][1] for n, x in example.true.items()]
                ),
                "band": np.mean((low <= true) & (true <= high)),
                "pattern": fit.trust["pattern"],
                "any doubt": bool(fit.trust["doubts"]),
            }
        )
    return {key: float(np.mean([record[key] for record in records])) for key in records[0]}


if __name__ == "__main__":
    for folder in map(Path, sys.argv[1:]):
        for file, case in cases(folder).items():
            for ranged in (True, False):
                found = outcome(folder, case, SEEDS, ranged)
                print(file, "with ranges:" if ranged else "without:", found, flush=True)
    for setting in (("decay", 12, False), ("decay", 40, True), ("wave", 40, False)):
        print(setting, simulated(*setting, SIMULATIONS), flush=True)
