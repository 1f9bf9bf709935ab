"""pycma's CMA-ES. Each time it has converged, it starts again with twice the population."""

import warnings

import numpy as np

with warnings.catch_warnings(action="ignore"):  # it misses matplotlib
    import cma


class CMAES:
    def __init__(self, bounds, *, max_evals, rng, sigma=0.3):
        self.bounds, self.rng, self.sigma = bounds, rng, sigma
        self.start(popsize=4 + int(3 * np.log(len(bounds))))

    def start(self, popsize):
        # It searches the unit cube, and draws from our generator, so that a seed repeats a run.
        luck = {"seed": np.nan, "randn": lambda *shape: self.rng.standard_normal(shape)}
        options = {"bounds": [0, 1], "popsize": popsize, "verbose": -9, **luck}
        self.es = cma.CMAEvolutionStrategy(self.rng.random(len(self.bounds)), self.sigma, options)

    def ask(self):
        self.asked, (low, high) = self.es.ask(), self.bounds.T
        return low + np.array(self.asked) * (high - low)

    def tell(self, values):
        self.es.tell(self.asked, values.tolist())
        if self.es.stop():
            self.start(popsize=2 * self.es.popsize)
