"""The rivals' errors on CEC2014 at 30-D, beside published ones and minionpy's L-SHADE."""

import minionpy
import numpy as np
from scipy.stats import mannwhitneyu
from threadpoolctl import threadpool_limits

import spade_core as sc
from spade_core.base.arrays import Floats

DIMENSION, BUDGET, RUNS = 30, 300_000, 30
FUNCTIONS = (1, 4, 8, 9)
# Mean errors on those functions, then the deviation on F9. From Table 6 of Xu and others (2019),
# with 20 particles; SPA-CatlePSO's are SpadePSO's in Table 14, with which the paper has it level.
PUBLISHED = {
    "pso": (6.69e6, 179, 22.7, 63.2, 15.9),
    "clpso": (4.82e6, 65.4, 0.0321, 43.5, 6.97),
    "olpso": (7.42e5, 29.5, 5.23, 47.5, 15.2),
    "l-shade": (1.42e-14, 8.43e-14, 2.09e-13, 6.37, 1.23),
    "hclpso": (2.74e5, 36.5, 0.193, 48.7, 12.4),
    "gl-pso": (1.39e7, 115, 2.29e-12, 57.9, 15.7),
    "tslpso": (5.94e5, 37.8, 1.50e-12, 45.9, 8.71),
    "spa-catlepso": (2.11e5, 39.1, 0, 43.5, 11.2),
}


def errors_of(name: str, function: int) -> Floats:
    problem = sc.get_problem(f"cec2014/f{function}", DIMENSION)
    return problem.error([sc.minimize(problem, method=name, rng=seed).fun for seed in range(RUNS)])


def minionpy_errors(function: int) -> Floats:
    problem = sc.get_problem(f"cec2014/f{function}", DIMENSION)
    options = {"population_size": 18 * DIMENSION, "x_tol": 0, "bound_strategy": "reflect-random"}
    searches = (
        minionpy.LSHADE(
            lambda points: problem(points).tolist(),
            [tuple(pair) for pair in problem.bounds.tolist()],
            maxevals=BUDGET,
            seed=seed,
            options=options,
        )
        for seed in range(1, RUNS + 1)
    )
    return problem.error([search.optimize().fun for search in searches])


def main() -> None:
    print("| Ours / published | F1 | F4 | F8 | F9 | F1 within 10× | F9 within 2 deviations |")
    print("|---|---|---|---|---|---|---|")
    for name, (*published, deviation) in PUBLISHED.items():
        ours = [errors_of(name, function).mean() for function in FUNCTIONS]
        ratio = max(ours[0], 1e-8) / max(published[0], 1e-8)
        f1 = "yes" if 0.1 <= ratio <= 10 else "no, lower" if ratio < 1 else "NO"
        f9 = "yes" if abs(ours[3] - published[3]) <= 2 * deviation else "NO"
        cells = (f"{a:.3g} / {b:.3g}" for a, b in zip(ours, published, strict=True))
        print(f"| {' | '.join((name, *cells, f1, f9))} |", flush=True)
    for function in (1, 9, 11, 17, 30):
        samples = errors_of("l-shade", function), minionpy_errors(function)
        p = mannwhitneyu(*samples).pvalue if np.ptp(samples) else 1
        means = " / ".join(f"{sample.mean():.3g}" for sample in samples)
        print(
            f"L-SHADE on F{function}, ours / minionpy's: {means}; rank-sum p = {p:.2g}", flush=True
        )


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
