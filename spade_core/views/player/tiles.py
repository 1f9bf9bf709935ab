"""A landscape sampled under a view, as heights from 0 to 1 with the values that they stand for."""

from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.views.player.viewports import Viewport

# The value is given at this many even heights, for the colour bar.
LEVELS = 9
# How much of a height comes from the value's rank. Values alone would show Rosenbrock's valley as
# a flat floor, and ranks alone would make Rastrigin's pits look equally deep.
RANK_SHARE = 0.55
TOP = np.iinfo(np.uint16).max


def grid(view: Viewport, side: int) -> Floats:
    """side × side points over a view, row by row from the bottom."""
    steps = np.linspace(-view.half, view.half, side)
    return np.stack(np.meshgrid(view.x + steps, view.y + steps), axis=-1).reshape(-1, 2)


def ranked(values: Floats) -> Floats:
    """Each value's place in their order, from 0 to 1. Those that are not finite come last."""
    knots, ranks = _knots(values)
    return np.nan_to_num(np.interp(np.where(np.isfinite(values), values, knots[-1]), knots, ranks))


def _knots(values: Floats) -> tuple[Floats, Floats]:
    """Distinct values from the lowest to the highest, and their ranks."""
    finite = np.isfinite(values)
    known = np.sort(values[finite]) if finite.any() else np.zeros(1)
    quantiles = known[np.linspace(0, len(known) - 1, 48).astype(np.int64)]
    knots, below = np.unique(quantiles, return_index=True)
    return knots, below / max(below[-1], 1)


def surface(view: Viewport, values: Floats) -> dict[str, Any]:
    """A tile of `values`, a `grid` as a square. Those that are not finite stand at the top."""
    knots, ranks = _knots(values)
    heights = RANK_SHARE * ranks + (1 - RANK_SHARE) * _spread(knots, knots)
    tile = _tile(view, np.interp(np.where(np.isfinite(values), values, knots[-1]), knots, heights))
    return tile | {
        "levels": np.interp(np.linspace(0, 1, LEVELS), heights, knots),
        # So few values, so close together, show the grain of floats and not the function.
        "rounding": bool(1 < len(knots) < 24 and knots[-1] < knots[0] + 1e-9),
    }


def curve(view: Viewport, values: Floats) -> dict[str, Any]:
    """A tile of one variable, on an even scale. A pole is cut off, or it would flatten the rest."""
    finite = np.isfinite(values)
    known = values[finite] if finite.any() else np.zeros(1)
    # Eighths keep the differences finite.
    low, high = np.quantile(known / 8, (0.02, 0.98))
    ends = np.array([known.min(), known.max()])
    if high > low:
        ends = 8 * np.clip(ends / 8, low - (high - low), high + (high - low))
    heights = _spread(np.where(finite, values, ends[1]).clip(*ends), ends)
    shares = np.linspace(0, 1, LEVELS)
    return _tile(view, heights[None]) | {"levels": ends[0] * (1 - shares) + ends[1] * shares}


def _spread(values: Floats, ends: Floats) -> Floats:
    """Values as shares of the way between `ends`. Halves keep the differences finite."""
    return (values / 2 - ends[0] / 2) / (ends[-1] / 2 - ends[0] / 2 or 1)


def _tile(view: Viewport, heights: Floats) -> dict[str, Any]:
    return {"view": view, "heights": (TOP * np.nan_to_num(heights).clip(0, 1)).astype(np.uint16)}
