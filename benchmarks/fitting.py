"""Fits of NIST's sets, the checks on simulated data, and ten Gaussians from starting values.

Give it the folders of docs/fitting.md.
"""

import csv
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import curve_fit

import spade_core as sc
from spade_core.base.arrays import Floats
from spade_core.fitting.examples import EXAMPLES
from spade_core.reading.formulas import parsing

SEEDS, SIMULATIONS = 20, 400
# Lanczos1's residuals are near 1e-13, so doubles hold only two or three digits of its sum.
DIGITS, ROUNDING = 5e-7, 1e-27
# The distance between Gaussians, and the number of tables that are fitted in each way.
GAP, PEAK_TABLES = 10, {"curve_fit": 20, "all starts": 20, "centres only": 5, "no starts": 3}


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


class Peaks(NamedTuple):
    table: dict[str, Floats]
    model: str
    true: dict[str, float]
    start: dict[str, float]


def gaussians(x: Floats, *parameters: float) -> Floats:
    """Of all the heights, then all the centres, and then all the widths."""
    heights, centres, widths = np.reshape(parameters, (3, -1))
    return np.exp(-(((x[:, None] - centres) / widths) ** 2) / 2) @ heights


def peaks(count: int, seed: int) -> Peaks:
    """500 noisy rows. A start is off by 10 to 20%: of its value, or of the gap between centres."""
    rng, x = np.random.default_rng(seed), np.linspace(0, GAP * count, 500)
    true = rng.uniform([1, -1, 1.5], [5, 1, 3], (count, 3)).T
    true[1] += GAP * (np.arange(count) + 0.5)
    misses = rng.uniform(0.1, 0.2, true.shape) * rng.choice([-1, 1], true.shape)
    start = true + misses * [true[0], np.full(count, GAP), true[2]]
    names = [f"{letter}{k}" for letter in "ams" for k in range(count)]
    return Peaks(
        {"x": x, "y": gaussians(x, *true.flat) + 0.05 * rng.standard_normal(len(x))},
        " + ".join(f"a{k}*exp(-(x - m{k})^2/(2*s{k}^2))" for k in range(count)),
        *(dict(zip(names, values.ravel().tolist(), strict=True)) for values in (true, start)),
    )


def ten_gaussians(way: str, tables: int) -> dict[str, Any]:
    """How many fits reach the sum that curve_fit does from the true values, and the median time."""
    reached, seconds = 0, []
    for seed in range(tables):
        case = peaks(10, seed)
        centres = {name: value for name, value in case.start.items() if name[0] == "m"}
        cpu, wall = time.process_time(), time.perf_counter()
        if way == "curve_fit":
            fun = _by_curve_fit(case, case.start)
        else:
            x0 = {"all starts": case.start, "centres only": centres, "no starts": None}[way]
            fun = sc.fit(case.table, case.model, rng=seed, x0=x0).fun
        seconds.append((time.process_time() - cpu, time.perf_counter() - wall))
        reached += fun <= _by_curve_fit(case, case.true) * (1 + DIGITS)
    cpu, wall = np.median(seconds, axis=0).round(3).tolist()
    return {"reached": reached, "of": tables, "CPU seconds": cpu, "wall seconds": wall}


def _by_curve_fit(case: Peaks, start: dict[str, float]) -> float:
    x, y = case.table.values()
    found, _ = curve_fit(gaussians, x, y, list(start.values()))
    return float(np.square(y - gaussians(x, *found)).sum())


if __name__ == "__main__":
    for folder in map(Path, sys.argv[1:]):
        for file, case in cases(folder).items():
            for ranged in (True, False):
                found = outcome(folder, case, SEEDS, ranged)
                print(file, "with ranges:" if ranged else "without:", found, flush=True)
    for setting in (("decay", 12, False), ("decay", 40, True), ("wave", 40, False)):
        print(setting, simulated(*setting, SIMULATIONS), flush=True)
    for way, tables in PEAK_TABLES.items():
        print("Ten Gaussians,", way, ten_gaussians(way, tables), flush=True)
