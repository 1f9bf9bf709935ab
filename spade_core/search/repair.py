"""Moves points onto the equality constraints, which a search would never land on by itself."""

from collections.abc import Sequence

import numpy as np

from spade_core.arrays import Floats
from spade_core.search.constraints import Constraint

# A probe is a share of a range, and close enough is a share of the tolerance.
NEWTON_STEPS, PROBE, CLOSE_ENOUGH = 12, 1e-7, 1e-4


def onto_equalities(
    constraints: Sequence[Constraint], points: Floats, box: Floats, integers: Sequence[int]
) -> None:
    """In place, by the shortest Newton steps. Integers stay, as does a variable at a wall."""
    low, high = box.T
    widths = high - low
    widths[list(integers)] = 0
    free, active = np.tile(widths > 0, (len(points), 1)), np.arange(len(points))

    def gaps(x: Floats) -> Floats:
        return np.hstack([constraint.gaps(x) for constraint in constraints])

    for _ in range(NEWTON_STEPS if widths.any() else 0):
        here = gaps(points[active])
        off = np.isfinite(here).all(axis=1) & (np.abs(here) > CLOSE_ENOUGH).any(axis=1)
        active, here = active[off], here[off]
        if not len(active):
            return
        x, slopes = points[active], np.zeros((*here.shape, len(box)))
        for j in np.flatnonzero(widths):
            probe, inwards = x.copy(), np.where(x[:, j] - low[j] < high[j] - x[:, j], PROBE, -PROBE)
            probe[:, j] += inwards * widths[j]
            slopes[:, :, j] = (gaps(probe) - here) / inwards[:, None]
        slopes = np.where(np.isfinite(slopes) & free[active, None, :], slopes, 0)
        moved = x - np.einsum("mjk,mk->mj", np.linalg.pinv(slopes), here) * widths
        points[active] = np.nan_to_num(moved).clip(low, high)
        free[active] &= points[active] == moved
