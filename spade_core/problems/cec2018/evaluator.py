"""One environment, and the single number that each protocol makes of a point's objectives."""

import math
from typing import Any

import numpy as np

from spade_core.base.arrays import Bools, Bytes, Floats
from spade_core.base.compiled.jit import helper, kernel
from spade_core.base.compiled.lanes import WIDTH, as_lanes, fma, lane, spread, sqrt, where
from spade_core.problems.cec2018.functions import objectives

DIMENSION = 10
# The most points of the sampled front, and of the archive. It is a whole number of lanes.
ROOM = 2_504

ENVIRONMENT = np.dtype(
    [
        ("front", np.float64, (4, ROOM)),  # three objectives, then each point's share: 0 if unused
        ("front_size", np.int64),
        ("number", np.int64),
        ("t", np.float64),
        ("archiving", np.int64),
        ("archived", np.int64),
        ("points", np.float64, (ROOM, DIMENSION)),
        ("found", np.float64, (ROOM, 3)),  # their objectives
        ("references", np.int64),
        ("reference", np.float64, (ROOM, 3)),  # the archive as the last change left it
    ]
)


@kernel
def fill_objectives(number: int, points: Floats, t: float, off: float, out: Floats) -> None:
    for row in range(len(points)):
        out[row, 0], out[row, 1], out[row, 2] = objectives(number, points[row], t, off)


@kernel
def igd(front: Floats, size: int, found: Floats) -> float:
    """The mean distance from a point of the front to the nearest found one."""
    f1, f2, f3 = as_lanes(front[0]), as_lanes(front[1]), as_lanes(front[2])
    shares, totals = as_lanes(front[3]), spread(0.0)
    for block in range((size + WIDTH - 1) // WIDTH):
        nearest = spread(math.inf)
        for row in range(len(found)):
            a, b, c = (
                f1[block] - found[row, 0],
                f2[block] - found[row, 1],
                f3[block] - found[row, 2],
            )
            squared = fma(a, a, fma(b, b, c * c))
            nearest = where(nearest < squared, nearest, squared)
        totals = fma(shares[block], sqrt(nearest), totals)
    total = 0.0
    for index in range(WIDTH):
        total += lane(totals, index)
    return total


@helper
def covers(a: Floats, b: Floats) -> bool:
    """Whether a is at least as good as b in every objective."""
    return (a[0] <= b[0]) & (a[1] <= b[1]) & (a[2] <= b[2])


@kernel
def mark_dominated(found: Floats, dominated: Bools) -> None:
    for i in range(len(found)):
        for j in range(len(found)):
            if covers(found[j], found[i]) and not covers(found[i], found[j]):
                dominated[i] = True
                break


@helper
def shortfall(reference: Floats, f: Floats, count: int) -> float:
    """The additive epsilon indicator: below 0, how far the point reaches past all the others."""
    if len(reference) == 0:
        return f[0] + f[1] + f[2]
    worst = -math.inf
    for row in range(len(reference)):
        gap = math.inf
        for j in range(count):
            gap = min(gap, f[j] - reference[row, j])
        worst = max(worst, gap)
    return worst


@helper
def archive(now: Any, point: Floats, f: Floats) -> None:
    """Keep the point unless another covers it, and drop those that it covers."""
    points, found, size = now["points"], now["found"], now["archived"]
    for row in range(size):
        if covers(found[row], f):
            return
    for row in range(size - 1, -1, -1):
        if covers(f, found[row]):
            size -= 1
            store(points, found, row, points[size], found[size])
    if size < ROOM:
        store(points, found, size, point, f)
        size += 1
    now["archived"] = size


@helper
def store(points: Floats, found: Floats, row: int, point: Floats, f: Floats) -> None:
    for j in range(DIMENSION):
        points[row, j] = point[j]
    found[row, 0], found[row, 1], found[row, 2] = f[0], f[1], f[2]


@kernel
def evaluate(points: Floats, data: Bytes, scratch: Floats, out: Floats) -> None:
    """The protocol's values. Under `archive` it writes to `data`, so each run has its own."""
    now, f = data.view(ENVIRONMENT)[0], scratch[:3]
    for row in range(len(points)):
        f[0], f[1], f[2] = objectives(now["number"], points[row], now["t"], 1.0)
        if now["archiving"]:
            count = 3 if now["number"] >= 10 else 2
            out[row] = shortfall(now["reference"][: now["references"]], f, count)
            archive(now, points[row], f)
        else:
            out[row] = igd(now["front"][:], now["front_size"], f.reshape(1, 3))
