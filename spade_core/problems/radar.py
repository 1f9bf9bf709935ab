"""Spread spectrum radar polyphase code design (Eqs. 27 and 28): keep every side lobe low."""

import math

import numpy as np

from spade_core.base.arrays import Bytes, Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.compiled.jit import helper, kernel
from spade_core.base.compiled.lanes import (
    WIDTH,
    LanesArray,
    as_lanes,
    fma,
    lane,
    load_points,
    scratch_space,
    spread,
    store_values,
    where,
)
from spade_core.base.compiled.sines import sin_pi
from spade_core.problems.basic import PER_PI
from spade_core.problems.problem import Entry, Problem


@helper
def fill_lobes(points: Floats, first: int, lanes: LanesArray) -> None:
    """Leaves the 2D - 1 lobes of eight points at the start of `lanes`.

    Each inner sum of Eq. 28 is the gap between two running sums, so its cosine follows.
    """
    d = points.shape[1]
    cosines, sines = lanes[2 * d : 3 * d + 1], lanes[3 * d + 1 :]
    load_points(points, first, lanes)
    turns = spread(0.0)
    for j in range(d + 1):
        cosines[j], sines[j] = sin_pi(turns + 0.5), sin_pi(turns)
        turns += lanes[j] * PER_PI
    for index in range(1, 2 * d):
        lobe = spread(0.0 if index % 2 else 0.5)
        for j in range(index // 2 + 1, d + 1):
            k = abs(index - j)
            lobe += fma(cosines[j], cosines[k], sines[j] * sines[k])
        lanes[index - 1] = lobe


@kernel
def evaluate(points: Floats, data: Bytes, scratch: Floats, out: Floats) -> None:
    lanes = as_lanes(scratch)
    for first in range(0, len(points), WIDTH):
        fill_lobes(points, first, lanes)
        worst = spread(0.0)
        for lobe in lanes[: 2 * points.shape[1] - 1]:
            worst = where(abs(lobe) < worst, worst, abs(lobe))
        store_values(worst, first, out)


@kernel
def _lobes(points: Floats, scratch: Floats, out: Floats) -> None:
    lanes = as_lanes(scratch)
    fill_lobes(points, 0, lanes)
    for index in range(len(out)):
        out[index] = lane(lanes[index], 0)


def lobes(x: Floats) -> Floats:
    out = np.empty(2 * len(x) - 1)
    _lobes(np.array([x], float), scratch_space(_room(len(x))), out)
    return out


def _room(dimension: int) -> int:
    return 4 * dimension + 2


def build(dimension: int) -> Problem:
    objective = CompiledObjective(evaluate, np.zeros(0, np.uint8), _room(dimension))
    return Problem("radar", np.tile([0, math.tau], (dimension, 1)), None, lambda: objective)


ENTRIES = {"radar": Entry("Radar polyphase code", range(2, 1_001), 20, build)}
