"""The compiled evaluator of all fifteen functions: a weighted sum over groups of variables."""

from enum import IntEnum
from typing import Any

import numpy as np

from spade_core.base.arrays import Bytes, Floats
from spade_core.base.compiled.exponentials import quick_exp, quick_log
from spade_core.base.compiled.jit import helper, kernel
from spade_core.base.compiled.lanes import (
    WIDTH,
    Lanes,
    LanesArray,
    as_lanes,
    fma,
    load_points,
    spread,
    sqrt,
    store_values,
    where,
)
from spade_core.base.compiled.sines import sin_pi, versine_2pi
from spade_core.problems import basic
from spade_core.problems.basic import PER_PI

BaseFunction = IntEnum(
    "BaseFunction", "ELLIPTIC RASTRIGIN ACKLEY SCHWEFEL SPHERE ROSENBROCK PLAIN_ACKLEY"
)

# The groups' variables lie end to end in so many slots. One that two groups share has two.
SLOTS, MAX_GROUPS, SIZES = 1_000, 20, (25, 50, 100)
# The point, a group's shifted variables, and the rotated ones.
SCRATCH_LANES = 2 * SLOTS + SIZES[-1]
# Room to read whole lanes past the last variable.
PADDED = SLOTS + WIDTH
TINY = 1e-300

RECORD = np.dtype(
    [
        ("matrices", np.float64, (len(SIZES), SIZES[-1], SIZES[-1])),
        ("transposed", np.float64, (len(SIZES), SIZES[-1], SIZES[-1] + WIDTH)),
        ("groups", np.int64),
        ("cuts", np.int64, MAX_GROUPS + 1),
        ("bases", np.int64, MAX_GROUPS),
        ("weights", np.float64, MAX_GROUPS),
        ("rotations", np.int64, MAX_GROUPS),  # which matrix, or -1
        ("variables", np.int64, PADDED),
        ("shift", np.float64, PADDED),
        ("skew", np.float64, PADDED),
        ("factors", np.float64, PADDED),  # the elliptic's weights, or else the ill-conditioning
    ]
)


@helper
def rotate_one(transposed: Floats, y: Floats, z: LanesArray) -> None:
    """z = M y, for eight rows at once."""
    for i in range(len(z)):
        z[i] = spread(0.0)
    for j in range(len(y)):
        column = as_lanes(transposed[j])
        for i in range(len(z)):
            z[i] = fma(column[i], y[j], z[i])


@helper
def oscillate(z: LanesArray, logs: LanesArray) -> None:
    """The suite's T_osz, which leaves each result's logarithm in `logs`.

    Short loops let the processor overlap the long chains of neighbouring variables.
    """
    for i in range(len(z)):
        logs[i] = quick_log(abs(z[i]) + TINY)
    for i in range(len(z)):
        negative, turns = z[i] < 0.0, logs[i] * PER_PI
        a, b = where(negative, 5.5, 10.0), where(negative, 3.1, 7.9)
        logs[i] = fma(0.049, sin_pi(a * turns) + sin_pi(b * turns), logs[i])
    for i in range(len(z)):
        size = quick_exp(logs[i])
        z[i] = where(z[i] == 0.0, 0.0, where(z[i] < 0.0, 0.0 - size, size))


@helper
def skew(z: LanesArray, logs: LanesArray, strengths: Any) -> None:
    """The suite's T_asy."""
    for i in range(len(z)):
        raised = quick_exp(logs[i] * fma(strengths[i], sqrt(abs(z[i])), 1.0))
        z[i] = where(0.0 - z[i] < 0.0, raised, z[i])


@helper
def running_squares(z: LanesArray) -> Lanes:
    """Schwefel's problem 1.2."""
    total = running = spread(0.0)
    for v in z:
        running += v
        total = fma(running, running, total)
    return total


@helper
def rounded_rastrigin(z: LanesArray) -> Lanes:
    """Rastrigin's function in the reference's order, whose rounding the large weights magnify."""
    total = spread(0.0)
    for v in z:
        total += v * v - 10.0 * (1.0 - versine_2pi(v)) + 10.0
    return total


@helper
def distort(base: int, z: LanesArray, logs: LanesArray, strengths: Any, factors: Any) -> None:
    """All that is done to each variable on its own. So the lanes may hold points or variables."""
    if base == BaseFunction.ROSENBROCK:
        # Unlike CEC2014's, its minimum is at 1.
        for i in range(len(z)):
            z[i] -= 1.0
    elif base != BaseFunction.SPHERE and base != BaseFunction.PLAIN_ACKLEY:
        oscillate(z, logs)
        if base != BaseFunction.ELLIPTIC:
            skew(z, logs, strengths)
    if base == BaseFunction.RASTRIGIN or base == BaseFunction.ACKLEY:
        for i in range(len(z)):
            z[i] *= factors[i]


@helper
def base_value(base: int, z: LanesArray | Floats, factors: Floats) -> Lanes:
    if base == BaseFunction.SPHERE:
        return basic.sphere(z)
    if base == BaseFunction.ROSENBROCK:
        return basic.rosenbrock(z)
    if base == BaseFunction.ELLIPTIC:
        return basic.elliptic(z, factors)
    if base == BaseFunction.SCHWEFEL:
        return running_squares(z)
    return rounded_rastrigin(z) if base == BaseFunction.RASTRIGIN else basic.ackley(z)


@helper
def eight_points(points: Floats, first: int, f: Any, lanes: LanesArray) -> Lanes:
    x, total = lanes[:SLOTS], spread(0.0)
    load_points(points, first, x)
    for k in range(f["groups"]):
        start, stop = f["cuts"][k], f["cuts"][k + 1]
        y, z = lanes[SLOTS : SLOTS + stop - start], lanes[2 * SLOTS :]
        for i in range(len(y)):
            y[i] = x[f["variables"][start + i]] - f["shift"][start + i]
        logs = x  # the plain group comes last, when the point is no longer needed
        if f["rotations"][k] >= 0:
            basic.rotate(f["matrices"][f["rotations"][k]], y, z)
            y, logs = z[: len(y)], y
        factors = f["factors"][start:stop]
        distort(f["bases"][k], y, logs, f["skew"][start:stop], factors)
        total += f["weights"][k] * base_value(f["bases"][k], y, factors)
    return total


@helper
def one_point(x: Floats, f: Any, scratch: Floats) -> Lanes:
    """One point's value, with eight variables in the lanes. Every sum keeps its order."""
    total, logs = spread(0.0), as_lanes(scratch[2 * PADDED :])
    for k in range(f["groups"]):
        start, size = f["cuts"][k], f["cuts"][k + 1] - f["cuts"][k]
        padded = -(-size // WIDTH) * WIDTH
        y, z = scratch[:padded], scratch[PADDED : PADDED + padded]
        for i in range(padded):
            y[i] = x[f["variables"][start + i]] - f["shift"][start + i]
        if f["rotations"][k] >= 0:
            rotate_one(f["transposed"][f["rotations"][k]], y[:size], as_lanes(z))
            y = z
        strengths, factors = f["skew"][start:], f["factors"][start:]
        distort(f["bases"][k], as_lanes(y), logs, as_lanes(strengths), as_lanes(factors))
        total += f["weights"][k] * base_value(f["bases"][k], y[:size], factors)
    return total


@kernel
def evaluate(points: Floats, data: Bytes, scratch: Floats, out: Floats) -> None:
    f = data.view(RECORD)[0]
    for first in range(0, len(points), WIDTH):
        if first + 1 == len(points):
            store_values(one_point(points[first], f, scratch), first, out)
        else:
            store_values(eight_points(points, first, f, as_lanes(scratch)), first, out)
