"""CPU time per evaluation on CEC2014, beside pygmo, pyswarms and pymoo. About six minutes.

The optimisers take turns on each function, so that a change in the machine's load meets them all.
`--peers pygmo --dimensions 10` measures the main figure alone, in under a minute.
"""

import argparse
import contextlib
import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import spade_core as sc

SWARM_SIZE = 40
# pyswarms and pymoo get this share of the budget, as pymoo would need half an hour for all of it.
PYTHON_SHARE = 10

# Each entrant prepares a run, and returns the call to time, which returns its evaluations.
# It imports its own library, so that only the chosen ones need be installed.
Run = Callable[[], int]
Entrants = dict[str, Callable[[int, int, int], Run]]


def spadepso(number: int, dimension: int, budget: int) -> Run:
    problem = sc.get_problem(f"cec2014/f{number}", dimension)
    return lambda: sc.minimize(problem, max_evals=budget, target=None, rng=1).nfev


def pygmo_pso(number: int, dimension: int, budget: int) -> Run:
    import pygmo

    population = pygmo.population(pygmo.cec2014(number, dimension), SWARM_SIZE, seed=1)
    algorithm = pygmo.algorithm(pygmo.pso(gen=budget // SWARM_SIZE - 1, seed=1))
    return lambda: algorithm.evolve(population).problem.get_fevals() - SWARM_SIZE


def pyswarms_pso(number: int, dimension: int, budget: int) -> Run:
    # It writes a log file into the working folder as it loads.
    from pyswarms.single import GlobalBestPSO

    problem = sc.get_problem(f"cec2014/f{number}", dimension)
    options = {"w": 0.7298, "c1": 1.49618, "c2": 1.49618}
    swarm = GlobalBestPSO(SWARM_SIZE, dimension, options, bounds=tuple(problem.bounds.T))
    iterations = budget // PYTHON_SHARE // SWARM_SIZE

    def run() -> int:
        swarm.optimize(problem, iterations, verbose=False)
        return len(swarm.cost_history) * SWARM_SIZE

    return run


def pymoo_pso(number: int, dimension: int, budget: int) -> Run:
    from pymoo.algorithms.soo.nonconvex.pso import PSO
    from pymoo.core.problem import Problem as PymooProblem
    from pymoo.optimize import minimize as pymoo_minimize

    problem = sc.get_problem(f"cec2014/f{number}", dimension)

    class Wrapped(PymooProblem):
        def _evaluate(self, x: Any, out: dict[str, Any]) -> None:
            out["F"] = problem(x)

    wrapped, stop = Wrapped(n_var=dimension, xl=-100, xu=100), ("n_eval", budget // PYTHON_SHARE)
    return lambda: pymoo_minimize(wrapped, PSO(SWARM_SIZE), stop, seed=1).algorithm.evaluator.n_eval


PEERS = {"pygmo": pygmo_pso, "pyswarms": pyswarms_pso, "pymoo": pymoo_pso}


def microseconds(run: Run) -> float:
    start = time.process_time()
    evaluations = run()
    return 1e6 * (time.process_time() - start) / evaluations


def compare(entrants: Entrants, dimensions: list[int]) -> None:
    print("| D | Optimiser | Typical function | Lowest | Whole suite | Mean µs an evaluation |")
    print("|---|---|---|---|---|---|")
    for dimension in dimensions:
        times = np.array(
            [
                [
                    microseconds(prepare(f, dimension, 10_000 * dimension))
                    for prepare in entrants.values()
                ]
                for f in range(1, 31)
            ]
        )
        ours = times[:, 0]
        for name, theirs in zip(entrants, times.T, strict=True):
            ratios = theirs / ours
            figures = np.exp(np.log(ratios).mean()), ratios.min(), theirs.sum() / ours.sum()
            cells = " | ".join(f"{figure:.1f}" for figure in figures)
            print(f"| {dimension} | {name} | {cells} | {theirs.mean():.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=list(PEERS))
    parser.add_argument(
        "--dimensions", nargs="+", type=int, choices=(10, 20, 30, 50, 100), default=[10, 30]
    )
    chosen = parser.parse_args()
    entrants: Entrants = {"SpadePSO": spadepso, **{name: PEERS[name] for name in chosen.peers}}
    # The limit reaches only libraries that are loaded, so the first calls come before it.
    for prepare in entrants.values():
        prepare(1, 10, 4_000)()  # compile and import before any timing
    with threadpool_limits(1):
        compare(entrants, chosen.dimensions)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        main()
