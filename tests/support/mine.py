"""A user's file of plug-ins. The tests import it, copy it and name it on command lines."""

import numpy as np

import spade_core as sc

STEP = 0.1


class Cloud:
    """Samples around its best point. <b>*Not bold*</b>"""

    def __init__(self, bounds, *, max_evals, rng, size=7, Greedy=True):
        self.low, self.high = bounds.T
        self.rng, self.size, self.greedy = rng, size, Greedy
        self.centre, self.lowest = rng.uniform(self.low, self.high), np.inf

    def ask(self):
        steps = self.rng.normal(0, STEP, (self.size, len(self.low))) * (self.high - self.low)
        self.points = np.clip(self.centre + steps, self.low, self.high)
        return self.points

    def tell(self, values):
        if values.min() < self.lowest or not self.greedy:
            self.centre, self.lowest = self.points[values.argmin()], values.min()


class Broken(Cloud):
    def tell(self, values):
        raise KeyError("oops")


def worst(links, pbest_values):
    return pbest_values.argmax()


def nobody(links, pbest_values):
    return None


def distance(a, b):
    return np.abs(a - b).sum()


def ridge(x):
    return distance(x, 1) + np.sin(5 * x[0]) ** 2 * abs(x[0] - 1)


beam = sc.make_problem(ridge, [(-2, 4), (0, 30)], name="Beam *1*", optimum=0)
unknown = sc.make_problem(lambda x: ridge(x) - 50, [(-2, 4)] * 4, name="unknown")
line = sc.make_problem(ridge, [(-2, 4)], name="line")
