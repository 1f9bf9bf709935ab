"""The optimiser's own time per evaluation of a Python function, beside scipy and pyswarms.

It is a run's CPU time, less that of the same calls made in a bare loop. About a minute.
"""

import contextlib
import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import differential_evolution
from threadpoolctl import threadpool_limits

import spade_core as sc
from spade_core.base.arrays import Floats

SWARM_SIZE, BUDGET, TRIES = 40, 20_000, 7
Run = Callable[[int], int]


def one(x: Floats) -> float:
    return float(x @ np.sin(x))


def many(points: Floats) -> Floats:
    return (points * np.sin(points)).sum(axis=1)


def bare(batch: bool) -> Run:
    def run(dimension: int) -> int:
        points = np.random.default_rng(1).uniform(-5, 5, (SWARM_SIZE, dimension))
        given: Any = [points] if batch else list(points)
        function: Any = many if batch else one
        for _ in range(BUDGET // SWARM_SIZE):
            for x in given:
                function(x)
        return BUDGET

    return run


def spadepso(batch: bool) -> Run:
    options: dict[str, Any] = {"batch": batch, "max_evals": BUDGET, "rng": 1}
    return lambda d: sc.minimize(many if batch else one, [(-5, 5)] * d, **options).nfev


def scipy_de(dimension: int) -> int:
    first = np.random.default_rng(1).uniform(-5, 5, (SWARM_SIZE, dimension))
    options = {"maxiter": BUDGET // SWARM_SIZE - 1, "tol": 0, "polish": False, "rng": 1}
    return differential_evolution(one, [(-5, 5)] * dimension, init=first, **options).nfev


def pyswarms(dimension: int) -> int:
    from pyswarms.single import GlobalBestPSO

    options, ends = {"w": 0.7298, "c1": 1.49618, "c2": 1.49618}, np.full(dimension, 5.0)
    swarm = GlobalBestPSO(SWARM_SIZE, dimension, options, bounds=(-ends, ends))
    swarm.optimize(many, BUDGET // SWARM_SIZE, verbose=False)
    return BUDGET


def microseconds(run: Run, dimension: int) -> float:
    start = time.process_time()
    evaluations = run(dimension)
    return 1e6 * (time.process_time() - start) / evaluations


def main() -> None:
    print("| Function | D | Ours, µs | Peer | Its µs | Ratio |\n|---|---|---|---|---|---|")
    for batch, name, peer in (
        (False, "differential_evolution", scipy_de),
        (True, "pyswarms", pyswarms),
    ):
        for dimension in (2, 10, 30):
            runs = bare(batch), spadepso(batch), peer
            # The first try compiles and imports.
            times = [[microseconds(run, dimension) for run in runs] for _ in range(TRIES + 1)][1:]
            calls, ours, theirs = np.median(times, axis=0)
            cells = f"{ours - calls:.2f} | {name} | {theirs - calls:.2f}"
            ratio, kind = (ours - calls) / (theirs - calls), "batch" if batch else "one point"
            print(f"| {kind} | {dimension} | {cells} | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), threadpool_limits(1):
        main()
