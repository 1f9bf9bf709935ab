"""`infer-ode` on series from random models of three families, and on the HIV model. Ten minutes.

Half of the series are unevenly spaced, with a tenth of their cells blank.
"""

import time

import numpy as np

from spade_core.fitting.equations import series
from spade_core.fitting.equations.infer import CLOSE, Inference
from spade_core.fitting.equations.known_models import EXAMPLES, KnownModel

# For each level of noise.
TRIES = {0: 20, 0.02: 10}


def varied(example: KnownModel, rng: np.random.Generator, rough: bool) -> KnownModel:
    """Each distinct rate and starting value is multiplied by up to 2 either way."""
    k = example.model.coefficients
    rates, places = np.unique(np.abs(k), return_inverse=True)
    model = example.model._replace(coefficients=k * 2 ** rng.uniform(-1, 1, len(rates))[places])
    start = tuple(np.array(example.start) * 2 ** rng.uniform(-1, 1, len(example.start)))
    count, end = rng.integers(30, 100), example.times[-1]
    times = np.r_[0, np.sort(rng.uniform(0, end, count))] if rough else np.linspace(0, end, count)
    return example._replace(model=model, start=start, times=times)


def measure(name: str, noise: float) -> None:
    misses, seconds, recovered, by_stage, from_swarm = [], [], 0, [], 0
    for seed in range(TRIES[noise]):
        rng, rough = np.random.default_rng(seed), seed % 2 == 1 and name != "hiv"
        example = EXAMPLES[name] if name == "hiv" else varied(EXAMPLES[name], rng, rough)
        clean = series.read(example.csv())
        ranges = np.ptp(clean.values, axis=0)
        values = clean.values + noise * ranges * rng.standard_normal(clean.values.shape)
        values[rng.random(values.shape) < 0.1 * rough] = np.nan
        start = time.process_time()
        found = Inference(clean._replace(values=values), seed)
        seconds.append(time.process_time() - start)
        misses.append((np.abs(found.trajectories - clean.values) / ranges).max())
        models = found.model(found.steps[-1].candidate), example.model
        ours, true = ([model.terms(i).keys() for i in range(len(ranges))] for model in models)
        recovered += ours == true
        by_stage.append([found.largest_miss(c) for c in found.by_stage().values()])
        from_swarm += "swarm" in found.origin
    stages = " | ".join(f"{miss:.1e}" for miss in np.median(by_stage, axis=0))
    close = sum(miss <= CLOSE for miss in misses)
    print(
        f"| {name} | {noise:.0%} | {TRIES[noise]} | {close} | {recovered} | {max(misses):.1e} "
        f"| {stages} | {from_swarm} | {max(seconds):.1f} |",
        flush=True,
    )


if __name__ == "__main__":
    Inference(series.read(EXAMPLES["predators"].csv()), 0)  # compile
    print(
        "| Kind | Noise | Series | Within 2% | True terms | Worst miss | Median miss: linear "
        "| swarm | polish | Polished from the swarm | Slowest, CPU s |"
    )
    print("|---" * 11 + "|")
    for noise in TRIES:
        for name in EXAMPLES:
            measure(name, noise)
