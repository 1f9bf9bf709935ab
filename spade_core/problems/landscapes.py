"""Classic landscapes, each there to show one difficulty. The lowest value of each is 0."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Bytes, Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.compiled.jit import helper, kernel
from spade_core.base.compiled.lanes import (
    WIDTH,
    Lanes,
    LanesArray,
    as_lanes,
    floor,
    load_points,
    spread,
    store_values,
    where,
)
from spade_core.problems import basic
from spade_core.problems.problem import Entry, Problem

SPHERE, ROSENBROCK, RASTRIGIN, ACKLEY, SCHWEFEL, HIMMELBLAU, STEP, NEEDLE, DUG = range(9)
NEEDLE_RADIUS = 0.25
# A dug landscape lies in a shallow bowl, so that no ground is level.
MOST_BUMPS, BOWL = 12, 0.02
HIMMELBLAU_MINIMISERS = (
    (3.0, 2.0),
    (-2.805118086952745, 3.131312518250573),
    (-3.779310253377747, -3.283185991286170),
    (3.584428340330492, -1.848126526964404),
)
ANY_DIMENSION = range(1, checks.MAX_DIMENSION + 1)


class Landscape(NamedTuple):
    title: str
    formula: int
    half_width: float
    shift: float = 0.0
    dimensions: Sequence[int] = ANY_DIMENSION


LANDSCAPES = {
    "sphere": Landscape("Sphere: a bowl", SPHERE, 5.12),
    "rosenbrock": Landscape("Rosenbrock: curved valley", ROSENBROCK, 2.048, 1.0, ANY_DIMENSION[1:]),
    "rastrigin": Landscape("Rastrigin: many pits", RASTRIGIN, 5.12),
    "shifted-rastrigin": Landscape("Rastrigin: off-centre", RASTRIGIN, 5.12, -3.3),
    "ackley": Landscape("Ackley: bumpy funnel", ACKLEY, 32.768),
    "schwefel": Landscape("Schwefel: deceptive", SCHWEFEL, 500.0, basic.SCHWEFEL_BEST),
    "himmelblau": Landscape("Himmelblau: four optima", HIMMELBLAU, 5.0, dimensions=(2,)),
    "step": Landscape("Step: plateaus", STEP, 5.12),
    "needle": Landscape("Needle: hole in a plain", NEEDLE, 5.0, 1.7),
}

RECORD = np.dtype(
    [
        *(("formula", np.int64), ("shift", np.float64)),
        *(("count", np.int64), ("bumps", np.float64, (MOST_BUMPS, 4))),
    ]
)


@helper
def himmelblau(z: LanesArray) -> Lanes:
    a, b = z[0] * z[0] + z[1] - 11.0, z[0] + z[1] * z[1] - 7.0
    return a * a + b * b


@helper
def step(z: LanesArray) -> Lanes:
    total = spread(0.0)
    for v in z:
        total += floor(v + 0.5) * floor(v + 0.5)
    return total


@helper
def needle(z: LanesArray) -> Lanes:
    """A small well in a plain of exactly 1, so that nothing points to it."""
    well = basic.sphere(z) / NEEDLE_RADIUS**2
    return where(1.0 - well < 0.0, 1.0, well)


@helper
def bumpy(bumps: Floats, count: int, z: LanesArray) -> Lanes:
    """The landscapes of dug.py. A bump ends at its rim, so that nothing outside points to it."""
    total = BOWL * basic.sphere(z)
    for i in range(count):
        x, y, radius, height = z[0] - bumps[i, 0], z[1] - bumps[i, 1], bumps[i, 2], bumps[i, 3]
        inside = 1.0 - (x * x + y * y) / (radius * radius)
        total += where(inside < 0.0, 0.0, height * inside * inside)
    return total


@helper
def value(landscape: Any, z: LanesArray) -> Lanes:
    formula = landscape["formula"]
    if formula == SPHERE:
        return basic.sphere(z)
    if formula == ROSENBROCK:
        return basic.rosenbrock(z)
    if formula == RASTRIGIN:
        return basic.rastrigin(z)
    if formula == ACKLEY:
        return basic.ackley(z)
    if formula == SCHWEFEL:
        return basic.schwefel(z)
    if formula == HIMMELBLAU:
        return himmelblau(z)
    if formula == STEP:
        return step(z)
    if formula == DUG:
        return bumpy(landscape["bumps"], landscape["count"], z)
    return needle(z)


@kernel
def evaluate(points: Floats, data: Bytes, scratch: Floats, out: Floats) -> None:
    landscape = data.view(RECORD)[0]
    z = as_lanes(scratch)
    for first in range(0, len(points), WIDTH):
        load_points(points, first, z)
        for j in range(len(z)):
            z[j] -= landscape["shift"]
        store_values(value(landscape, z), first, out)


def objective(
    formula: int, dimension: int, shift: float = 0.0, bumps: Sequence[Sequence[float]] = ()
) -> CompiledObjective:
    """A landscape's objective. All share one kernel, so a new one compiles nothing."""
    padded = [*bumps, *[(0.0,) * 4] * (MOST_BUMPS - len(bumps))]
    data = np.array([(formula, shift, len(bumps), padded)], RECORD).view(np.uint8)
    return CompiledObjective(evaluate, data, dimension)


def build(name: str, dimension: int) -> Problem:
    landscape = LANDSCAPES[name]
    if landscape.formula == HIMMELBLAU:
        minimisers = np.array(HIMMELBLAU_MINIMISERS)
    else:
        minimisers = np.full((1, dimension), landscape.shift)
    bounds = np.tile([-landscape.half_width, landscape.half_width], (dimension, 1))
    compiled = objective(landscape.formula, dimension, landscape.shift)
    return Problem(name, bounds, 0.0, lambda: compiled, minimisers)


ENTRIES = {
    name: Entry(landscape.title, landscape.dimensions, 2, partial(build, name))
    for name, landscape in LANDSCAPES.items()
}
