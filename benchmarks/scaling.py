"""How the neighbour search grows with the swarm and the dimension, and what a recording costs."""

import time
import timeit
import tracemalloc
from functools import partial

import numpy as np

import spade_core as sc
from spade_core.base.arrays import Floats
from spade_core.base.compiled.jit import kernel
from spade_core.optimisers.spadepso.topology import Links, link_neighbours, neighbour_scratch

K = 8


@kernel
def search(positions: Floats, scratch: Floats, links: Links, repeats: int) -> None:
    for _ in range(repeats):
        link_neighbours(positions, K, scratch, links)


def neighbour_search() -> None:
    print("| n | D | µs a search | Time / n²D, against the first row |\n|---|---|---|---|")
    rates = []
    for n, dimension in ((40, 30), (400, 30), (40, 1_000), (400, 1_000)):
        positions = np.random.default_rng(0).random((n, dimension))
        links = Links(np.zeros((n, K), np.int64), np.zeros(n, np.int64))
        repeats = 10**9 // (n * n * dimension)
        run = partial(search, positions, neighbour_scratch(n, dimension), links, repeats)
        seconds = min(timeit.repeat(run, number=1, repeat=6)) / repeats
        rates.append(seconds / (n * n * dimension))
        print(f"| {n} | {dimension:,} | {seconds * 1e6:,.0f} | {rates[-1] / rates[0]:.2f} |")


def recordings() -> None:
    print(
        "| 100-D run | Frames | Recording, s | Slowest frame, ms | Peak MB | Every position, MB |"
    )
    print("|---|---|---|---|---|---|")
    for name in ("cec2014/f1", "cec2014/f27"):
        problem = sc.get_problem(name, 100)
        sc.record(problem, max_evals=40)[0]
        start = time.perf_counter()
        recording = sc.record(problem, rng=1)
        seconds = time.perf_counter() - start
        # The frame just before a checkpoint has the longest replay.
        farthest = range(recording.spacing - 1, len(recording), recording.spacing)
        slowest = max(timeit.timeit(partial(recording.__getitem__, t), number=1) for t in farthest)
        tracemalloc.start()
        sc.record(problem, rng=1)[-1]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        plain = len(recording) * recording[0].positions.nbytes
        print(
            f"| {name} | {len(recording):,} | {seconds:.1f} | {slowest * 1e3:.0f} "
            f"| {peak / 1e6:.0f} | {plain / 1e6:,.0f} |"
        )


if __name__ == "__main__":
    neighbour_search()
    print()
    recordings()
