"""The compiled evaluator of all thirty functions."""

from typing import Any

import numpy as np

from spade_core.base.arrays import Bytes, Floats
from spade_core.base.compiled.jit import helper, kernel
from spade_core.base.compiled.lanes import (
    WIDTH,
    Lanes,
    LanesArray,
    as_lanes,
    exp,
    load_points,
    spread,
    sqrt,
    store_values,
    where,
)
from spade_core.problems import basic
from spade_core.problems.cec2014.definitions import Base

# A multiple of four, which is how many rows `rotate` takes at a time.
MAX_DIMENSION = 100
MAX_PARTS = 5
# The point, the shifted point and the rotated one.
SCRATCH_LANES = 3 * MAX_DIMENSION

COMPONENT = np.dtype(
    [
        ("shift", np.float64, MAX_DIMENSION),
        ("matrix", np.float64, (MAX_DIMENSION, MAX_DIMENSION)),  # rows in the permuted order
        ("rotated", np.int64),
        ("scales", np.float64, MAX_DIMENSION),
        ("weights", np.float64, MAX_DIMENSION),  # of elliptic and griewank parts
        ("parts", np.int64),
        ("bases", np.int64, MAX_PARTS),
        ("cuts", np.int64, MAX_PARTS + 1),
        ("decay", np.float64),  # 1 / (2 D sigma^2)
        ("factor", np.float64),
        ("bias", np.float64),
    ]
)


@helper
def base_value(base: int, z: LanesArray, weights: Floats) -> Lanes:
    if base == Base.ELLIPTIC:
        return basic.elliptic(z, weights)
    if base == Base.CIGAR:
        return basic.cigar(z)
    if base == Base.DISCUS:
        return basic.discus(z)
    if base == Base.ROSENBROCK:
        return basic.rosenbrock(z)
    if base == Base.ACKLEY:
        return basic.ackley(z)
    if base == Base.WEIERSTRASS:
        return basic.weierstrass(z)
    if base == Base.GRIEWANK:
        return basic.griewank(z, weights)
    if base == Base.RASTRIGIN:
        return basic.rastrigin(z)
    if base == Base.SCHWEFEL:
        return basic.schwefel(z)
    if base == Base.KATSUURA:
        return basic.katsuura(z)
    if base == Base.HAPPYCAT:
        return basic.happycat(z)
    if base == Base.HGBAT:
        return basic.hgbat(z)
    if base == Base.GRIEROSEN:
        return basic.grierosen(z)
    return basic.scaffer(z)


@helper
def component_value(component: Any, x: LanesArray, y: LanesArray, z: LanesArray) -> Lanes:
    """One component's value. It leaves the shifted point in `y`."""
    # Shift first: M x - M o would lose the digits that matter near the optimum.
    for j in range(len(x)):
        y[j] = z[j] = x[j] - component.shift[j]
    if component.rotated:
        basic.rotate(component.matrix, y, z)
    for j in range(len(x)):
        z[j] *= component.scales[j]
    total = spread(0.0)
    for part in range(component.parts):
        start, stop = component.cuts[part], component.cuts[part + 1]
        total += base_value(component.bases[part], z[start:stop], component.weights[start:stop])
    return component.factor * total + component.bias


@helper
def blend(components: Any, x: LanesArray, y: LanesArray, z: LanesArray) -> Lanes:
    """The components' values, weighted by how near the point is to each one's optimum."""
    weighted = weights = unweighted = spread(0.0)
    for component in components:
        value = component_value(component, x, y, z)
        if len(components) == 1:
            return value
        distance = basic.sphere(y)
        weight = where(distance == 0.0, 1e99, exp(distance * -component.decay) / sqrt(distance))
        weighted += weight * value
        weights += weight
        unweighted += value
    return where(weights == 0.0, unweighted / len(components), weighted / weights)


@kernel
def evaluate(points: Floats, data: Bytes, scratch: Floats, out: Floats) -> None:
    dimension = points.shape[1]
    lanes = as_lanes(scratch)
    x, y, z = lanes[:dimension], lanes[dimension : 2 * dimension], lanes[2 * dimension :]
    for first in range(0, len(points), WIDTH):
        load_points(points, first, x)
        store_values(blend(data.view(COMPONENT), x, y, z), first, out)
