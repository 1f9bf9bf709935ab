"""The large-scale evaluator beside the reference C++, and the integrator beside scipy's.

It needs `pip install cython setuptools`, then `pip install --no-build-isolation cec2013lsgo`.
About four minutes.
"""

import contextlib
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import psutil
from cec2013lsgo.cec2013 import Benchmark
from scipy.integrate import odeint
from threadpoolctl import threadpool_limits

import spade_core as sc
from spade_core.base.arrays import Floats
from spade_core.optimisers.minimize.task import Task
from spade_core.problems import hiv, lsgo2013
from spade_core.problems.ode import form

BATCH, TRIES, BUDGET = 40, 5, 100_000


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def each(function: Callable[[Any], object], points: Any) -> None:
    for x in points:
        function(x)


def large_scale() -> None:
    """SpadePSO's own work is a run, less the evaluation of the very same batches."""
    rows = []
    for number in lsgo2013.FUNCTIONS:
        problem = sc.get_problem(f"lsgo2013/f{number}")
        low, high = problem.bounds.T
        points = np.random.default_rng(1).uniform(low, high, (BATCH, problem.dimension))
        reference, padded = Benchmark().get_function(number), np.zeros((BATCH, 1_000))
        padded[:, : problem.dimension] = points
        assert np.isclose(reference(padded[0]), problem(points[0]), rtol=1e-9)
        works = (
            partial(each, reference, padded),
            partial(problem, points),
            partial(each, problem, points),
        )
        evaluators = np.median([list(map(seconds, works)) for _ in range(TRIES)], axis=0) / BATCH
        engine, spent = Task(problem, rng=1, max_evals=BUDGET).engine, [0.0]

        def timed(batch: Floats, problem: Any = problem, spent: Any = spent) -> Floats:
            start = time.process_time()
            values = problem.objective(batch)
            spent[0] += time.process_time() - start
            return values

        sc.minimize(problem, rng=1, max_evals=80)  # compile
        whole = seconds(partial(sc.minimize, problem, rng=1, max_evals=BUDGET))
        while not engine.done:
            engine.step(timed)
        rows.append([*evaluators, spent[0] / BUDGET, (whole - spent[0]) / BUDGET])
    theirs, batched, single, evaluating, own = 1e6 * np.array(rows).T
    print(f"The reference C++: {theirs.mean():.1f} µs an evaluation")
    for name, ours in (("In batches of 40", batched), ("One point at a time", single)):
        ratios = f"{theirs.sum() / ours.sum():.1f} times as fast; lowest {min(theirs / ours):.1f}"
        print(f"{name}: {ours.mean():.1f} µs, {ratios}, on F{np.argmin(theirs / ours) + 1}")
    print(
        f"In a run: evaluations {evaluating.mean():.1f} µs, SpadePSO's own work {own.mean():.1f} "
        f"µs; ratio {own.sum() / evaluating.sum():.2f}",
        flush=True,
    )


def memory() -> None:
    task, sizes = Task(sc.get_problem("lsgo2013/f12"), rng=1, target=None), {}
    task.run(lambda nfev: sizes.update({nfev: psutil.Process().memory_info().rss / 1e6}))
    early = next(size for nfev, size in sizes.items() if nfev > 100_000)
    print(
        f"Memory: {early:.1f} MB at 100,000 evaluations, {sizes[max(sizes)]:.1f} at {max(sizes):,}"
    )


def by_odeint(point: Floats) -> Floats:
    """At the tolerances of ours."""
    k, of = (part.tolist() for part in form.model_of(point))

    def rates(x: Floats, t: float) -> list[float]:
        return [
            k[i][0] * x[i] + k[i][1] * x[a] + k[i][2] * x[b] * x[c] + k[i][3]
            for i, (a, b, c) in enumerate(of)
        ]

    close = {"rtol": hiv.TOLERANCE, "atol": 0.01 * hiv.TOLERANCE * hiv.SCALES}
    return odeint(rates, hiv.START, hiv.TIMES, **close)


def integrator() -> None:
    problem = sc.get_problem("hiv")
    bests = [
        frame.pbest_positions[::8] for frame in sc.record(problem, rng=1, max_evals=30_000)[100::50]
    ]
    kinds = {"The true model": np.tile(hiv.TRUE_POINT, (50, 1)), "A run's pbests": np.vstack(bests)}
    for name, points in kinds.items():
        points = points[problem(points) < 1e30]
        works = partial(each, by_odeint, points), partial(problem, points)
        theirs, ours = (
            np.median([list(map(seconds, works)) for _ in range(TRIES)], axis=0) * 1e6 / len(points)
        )
        print(
            f"{name}: odeint {theirs:.0f} µs, ours {ours:.1f} µs; {theirs / ours:.0f} times as fast"
        )


if __name__ == "__main__":
    # The reference writes files of its own.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), threadpool_limits(1):
        large_scale()
        integrator()
        memory()
