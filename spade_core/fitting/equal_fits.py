"""Chooses among fits that are equally good, so that every seed gives the one that was meant."""

from itertools import combinations
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.fitting.descent import BatchDescent
from spade_core.fitting.model import Model

# With more parameters that are not linear, there are too many changes to try.
MOST_CURVED = 16


def ranking(model: Model, points: Floats, sums: Floats, bounds: Floats) -> Any:
    """The order of points (..., m, D), by their sums and then by how plain they are."""
    level = np.where(model.as_low(sums, sums.min(axis=-1, keepdims=True), 1e-9), 0, sums)
    with np.errstate(all="ignore"):
        sizes = np.log1p(np.abs(points)).sum(axis=-1)
        # Where two terms could swap, their ranges may hint at which is which.
        middles = np.sqrt(np.abs(bounds.prod(axis=1)))
        middles = np.where(middles > 0, middles, np.abs(bounds).max(axis=1) / 2)
        astray = np.nan_to_num(np.log(np.abs(points) / middles) ** 2, posinf=0).sum(axis=-1)
        curved = np.moveaxis(points[..., model.curved].astype(np.float32), -1, 0)
    negative = (points < 0).sum(axis=-1)
    return np.lexsort([*curved[::-1], astray.round(2), sizes.round(2), negative, level])


def plainest(
    descent: BatchDescent, points: Floats, bounds: Floats, swapping: bool = False
) -> Floats:
    """The points without a minus sign or a whole turn that makes no difference, as in a phase."""
    model = descent.model
    single = np.eye(len(bounds), dtype=bool)[model.curved]
    if not 0 < len(single) <= MOST_CURVED:
        return points
    signs = np.array([*single, *(one | other for one, other in combinations(single, 2))])
    for _ in range(2 * len(single)):
        here = points[:, None]
        moves = [np.where(signs, -here, here)]
        moves += [np.where(single, (here + turn) % (2 * np.pi), here) for turn in (0, np.pi)]
        moves += [here[..., order] for order in _swaps(model)] if swapping else []
        tried = np.concatenate(moves, axis=1)
        moved, sums = descent.solved(tried.reshape(-1, len(bounds)), bounds)
        own = model.squares(here)
        # Only an equal counts, so that searches which disagree still do.
        sums = sums.reshape(len(points), -1)
        equal = model.as_low(sums, own, 1e-9) & (tried != here).any(axis=-1)
        sums = np.hstack([0 * equal[:, :1], np.where(equal, 0, np.inf)])
        tried = np.concatenate([here, moved.reshape(tried.shape)], axis=1)
        chosen = ranking(model, tried, sums, bounds)[:, 0]
        if not chosen.any():
            break
        points = tried[np.arange(len(points)), chosen]
    return points


def _swaps(model: Model) -> list[Any]:
    """Orders of the parameters in which two parts of the formula have changed places."""
    orders = []
    for one, other in combinations(model.parts(), 2):
        if len(one) == len(other) and set(one).isdisjoint(other):
            orders.append(order := np.arange(len(model.parameters)))
            order[[*one, *other]] = [*other, *one]
    return orders
