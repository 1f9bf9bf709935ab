"""Whether a search has ended beside a pole, as of 1/x or ln|x - 1|, and not at a minimum."""

from collections.abc import Callable

import numpy as np

from spade_core.base.arrays import Floats, Ints

Cost = Callable[[Floats], Floats]

# Steps along a variable, as shares of its range or of its value. A round halves the distance.
SHARES = np.outer([1, -1], [*2.0 ** -np.arange(53), 1 - 2.0**-53]).ravel()
ROUNDS, MOST_WORK = 64, 2e7
# Distances from the last point, in the spacing of the floats there.
DISTANCES = 2.0 ** np.array([8, 16, 24, 32])
# Beside a pole, each step closer gains about as much as the one before, and more than rounding.
KEEPS_FALLING, NOISE = 0.9, 1e-9


def near(cost: Cost, x: Floats, box: Floats, variables: Ints, operations: int) -> Floats | None:
    """The pole that lies downhill of x along these variables, if there is one."""

    def around(x: Floats, steps: Floats) -> Floats:
        """For each variable and each step in its row, the point with only that variable moved."""
        moves = steps[variables, :, None] * np.eye(len(x))[variables, None, :]
        return (x + moves).reshape(-1, len(x)).clip(*box.T)

    value, across = cost(x[None])[0], np.outer(np.ptp(box, axis=1), SHARES)
    work = (operations + len(x)) * 2 * len(SHARES) * len(variables)
    for _ in range(min(ROUNDS, int(MOST_WORK // work)) if work else 0):
        values = cost(points := around(x, np.c_[across, np.outer(x, SHARES)]))
        if value == -np.inf or not values.min() < value:
            break
        x, value = points[values.argmin()], values.min()
    if value == -np.inf:
        return x
    usual = np.abs(cost(around(x, across[:, 1:5] / 3)))
    noise = NOISE * np.median(np.r_[usual[usual < np.inf], 0])
    beside = cost(around(x, np.outer(np.spacing(x), np.r_[DISTANCES, -DISTANCES])))
    with np.errstate(invalid="ignore"):
        gains = np.diff(beside.reshape(-1, len(DISTANCES)), axis=1)
    steady = (gains[:, :-1] >= KEEPS_FALLING * gains[:, 1:]).all(axis=1)
    return x if (steady & (gains[:, -1] > noise) & (gains[:, 0] < np.inf)).any() else None
