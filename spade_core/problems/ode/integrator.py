"""Dormand and Prince's 5(4) method for models of the general form. It gives up rather than hang.

A state is always three numbers. With two variables the third stays 0.
"""

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.jit import helper, kernel
from spade_core.problems.ode.form import OdeModel

Triple = tuple[float, float, float]

# A model fails if it needs more steps than this, beyond a few for each time, or strays this many
# scales from 0.
STEP_CAP, STEPS_PER_TIME, ESCAPE = 1_500, 2, 1e4
# Below this share of its scale, a variable's error is held to an absolute bound.
NEAR_ZERO = 0.01


@helper
def rate(k: Floats, of: Ints, i: int, x: Triple) -> float:
    return k[i, 0] * x[i] + k[i, 1] * x[of[i, 0]] + k[i, 2] * x[of[i, 1]] * x[of[i, 2]] + k[i, 3]


@helper
def rates(k: Floats, of: Ints, x: Triple) -> Triple:
    """Eq. 30."""
    return rate(k, of, 0, x), rate(k, of, 1, x), rate(k, of, 2, x) if len(k) > 2 else 0.0


@helper
def along(x: Triple, h: float, weights: tuple[float, ...], slopes: tuple[Triple, ...]) -> Triple:
    a, b, c = x
    for stage in range(len(weights)):
        weight, slope = h * weights[stage], slopes[stage]
        a, b, c = a + weight * slope[0], b + weight * slope[1], c + weight * slope[2]
    return a, b, c


@helper
def step(k: Floats, of: Ints, x: Triple, s1: Triple, h: float) -> tuple[Triple, Triple, Triple]:
    """The next state, its rates, and the estimate of its error."""
    s2 = rates(k, of, along(x, h, (1 / 5,), (s1,)))
    s3 = rates(k, of, along(x, h, (3 / 40, 9 / 40), (s1, s2)))
    s4 = rates(k, of, along(x, h, (44 / 45, -56 / 15, 32 / 9), (s1, s2, s3)))
    fifth = 19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729
    s5 = rates(k, of, along(x, h, fifth, (s1, s2, s3, s4)))
    sixth = 9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656
    s6 = rates(k, of, along(x, h, sixth, (s1, s2, s3, s4, s5)))
    last = 35 / 384, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84
    y = along(x, h, last, (s1, s3, s4, s5, s6))
    s7 = rates(k, of, y)
    gaps = 71 / 57600, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40
    return y, s7, along((0.0, 0.0, 0.0), h, gaps, (s1, s3, s4, s5, s6, s7))


@kernel
def integrate(
    k: Floats, of: Ints, times: Floats, scales: Floats, tolerance: float, states: Floats
) -> float:
    """Fill `states`, (times, 3), on from its first row. Returns the share of the time covered."""
    x = states[0, 0], states[0, 1], states[0, 2]
    t, span, slope = times[0], times[-1] - times[0], rates(k, of, x)
    h, row = 1e-4 * span, 1
    for _ in range(STEP_CAP + STEPS_PER_TIME * len(times)):
        arrives = 1.01 * h >= times[row] - t
        taken = times[row] - t if arrives else h
        y, next_slope, errors = step(k, of, x, slope, taken)
        error = reach = 0.0
        for i in range(len(k)):
            error += abs(errors[i]) / (tolerance * (abs(x[i]) + NEAR_ZERO * scales[i]))
            reach += abs(y[i]) / scales[i]
        # NaN fails every comparison, and so shortens the step.
        factor = min(0.9 * max(error, 1e-9) ** -0.2, 5.0) if error < 1e4 else 0.1
        if not error <= 1.0:
            h = taken * factor
            continue
        if not reach < ESCAPE:
            break
        x, slope, t = y, next_slope, times[row] if arrives else t + taken
        # A step that was cut short to meet a time says little about the next.
        h = max(h, taken * factor) if arrives else taken * factor
        if arrives:
            states[row, 0], states[row, 1], states[row, 2] = x
            row += 1
            if row == len(times):
                return 1.0
    return min((t - times[0]) / span, 0.999999)


def trajectory(
    model: OdeModel, start: Floats, times: Floats, scales: Floats, tolerance: float
) -> Floats:
    """The states, (times, variables). They are NaN from where the model fails."""
    states = np.full((len(times), 3), np.nan)
    states[0] = 0.0
    states[0, : len(start)] = start
    integrate(*model, times, scales, tolerance, states)
    return states[:, : len(start)]
