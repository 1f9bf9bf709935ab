"""`method="auto"` beside its peers, on BBOB and on the classic constrained designs.

It needs `pip install ioh`, and about half an hour. Give `bbob` or `designs` for one half.
"""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

import ioh
import numpy as np
from scipy.optimize import differential_evolution

import spade_core as sc
from benchmarks.designs import DESIGNS
from examples.cma_es import CMAES

# auto's settings were chosen on instances 1 to 16.
INSTANCES, DIMENSIONS, PER_VARIABLE = range(101, 116), (5, 10), 2_000
TARGETS = np.logspace(2, -8, 51)  # COCO's
SEEDS = 20

Solver = Callable[[Any, int], float]


def ours(method: Any, function: Any, seed: int) -> float:
    size = function.meta_data.n_variables
    options = {"max_evals": PER_VARIABLE * size, "target": function.optimum.y + TARGETS[-1] / 2}
    return sc.minimize(
        function, [(-5, 5)] * size, method=method, batch=True, rng=seed, **options
    ).fun


def scipy_de(function: Any, seed: int) -> float:
    """With its default settings, except that only the budget stops it."""
    size, values = function.meta_data.n_variables, list[float]()

    def counted(x: Any) -> float:
        if len(values) == PER_VARIABLE * size:
            raise TimeoutError
        values.append(function(x))
        return values[-1]

    with suppress(TimeoutError):
        differential_evolution(counted, [(-5, 5)] * size, tol=0, rng=seed)
    return min(values)


SOLVERS: dict[str, Solver] = {
    "auto": partial(ours, "auto"),
    "L-SHADE": partial(ours, "l-shade"),
    "IPOP-CMA-ES": partial(ours, CMAES),
    "scipy's differential evolution": scipy_de,
    "SpadePSO": partial(ours, "spadepso"),
}


def share(solver: Solver, number: int, instance: int, dimension: int) -> float:
    """Of the targets that one run reaches."""
    function = ioh.get_problem(number, instance, dimension)
    return float(np.mean(solver(function, 100 * instance + number) - function.optimum.y <= TARGETS))


def bbob() -> None:
    for (name, solver), dimension in product(SOLVERS.items(), DIMENSIONS):
        start = time.process_time()
        shares = np.array(
            [
                [share(solver, f, instance, dimension) for f in range(1, 25)]
                for instance in INSTANCES
            ]
        )
        error = shares.mean(axis=1).std(ddof=1) / len(shares) ** 0.5
        seconds = (time.process_time() - start) / shares.size
        print(f"{name}, {dimension}-D: {shares.mean():.3f} ± {error:.3f}, {seconds:.2f} s a run")
        print("   ", *(f"{mean:.2f}" for mean in shares.mean(axis=0)), flush=True)


def designs() -> None:
    for make, method in product(DESIGNS, ("auto", "spadepso")):
        best, arguments = make()
        start = time.process_time()
        ends = [sc.minimize(**arguments, method=method, rng=seed).fun for seed in range(SEEDS)]
        seconds = (time.process_time() - start) / SEEDS
        close = np.isclose(ends, best, rtol=1e-3, atol=0).sum()
        print(f"{make.__name__}, {method}: {close} of {SEEDS} within 0.1%, {seconds:.2f} s a run")


if __name__ == "__main__":
    for half in (bbob, designs):
        if sys.argv[1:] in ([], [half.__name__]):
            half()
