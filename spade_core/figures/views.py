"""Square views of the plane that follow a swarm, and the landscape sampled under each."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from spade_core.arrays import Bytes, Floats

# In radii of the swarm's densest third: how far its core reaches, and how far all of it may reach
# and still be shown whole.
CORE_FACTOR, LOOSE_FACTOR = 3.5, 7
# A new view leaves this much room, and lasts until the swarm is so many times smaller than it.
ROOM, SHRINKAGE = 1.3, 2.2
# Below this share of its distance from 0, a view would show only the gaps between floats.
RESOLUTION = 1e-13
# A view lasts at least this many frames.
STRETCH = 8
TILE_MARGIN = 1.1


class View(NamedTuple):
    x: float
    y: float
    half: float

    def holds(self, other: "View") -> bool:
        return max(abs(self.x - other.x), abs(self.y - other.y)) + other.half <= self.half


def around(points: Floats, room: float = 1.0) -> View:
    low, high = points.min(axis=0), points.max(axis=0)
    x, y = ((low + high) / 2).tolist()
    least = max(RESOLUTION * abs(x), RESOLUTION * abs(y), 1e-290)
    return View(x, y, room * max(float((high - low).max()) / 2, least))


def core(points: Floats) -> Floats:
    """The points around the densest spot. Late in a run the others lie decades farther out."""
    x, y = points.T
    gaps = np.maximum(np.abs(x[:, None] - x), np.abs(y[:, None] - y))
    # In a small swarm the densest third can be a chance huddle, so take at least six.
    radii = np.sort(gaps, axis=1)[:, min(max(len(points) // 3, 5), len(points) - 1)]
    centre = radii.argmin()
    inside = gaps[centre] <= CORE_FACTOR * radii[centre]
    return points if gaps[centre].max() <= LOOSE_FACTOR * radii[centre] else points[inside]


def frame_core(stretch: Floats) -> View:
    """The core in a typical one of a few consecutive frames."""
    cores = sorted((around(core(points)) for points in stretch), key=lambda view: view.half)
    return cores[len(cores) // 2]


def frame_all(stretch: Floats) -> View:
    return around(stretch.reshape(-1, 2))


def follow(positions: Floats, framing: Callable[[Floats], View], whole: View) -> list[View]:
    """A view for each frame. It changes seldom, so that the swarm is seen to move."""
    views, view = list[View](), whole
    for start in range(0, len(positions), STRETCH):
        stretch = positions[start : start + STRETCH]
        needed = framing(stretch)
        if not view.holds(needed) or needed.half * SHRINKAGE < view.half:
            fitted = needed._replace(half=needed.half * ROOM)
            contained = np.abs(stretch - whole[:2]).max() <= whole.half
            view = whole if contained and fitted.half > 0.8 * whole.half else fitted
        views += [view] * len(stretch)
    return views


def grid(view: View, side: int) -> tuple[View, Floats]:
    """A slightly wider view, and side × side points over it, row by row."""
    half = view.half * TILE_MARGIN
    steps = np.linspace(-half, half, side)
    points = np.stack(np.meshgrid(view.x + steps, view.y + steps), axis=-1).reshape(-1, 2)
    return view._replace(half=half), points


def ranked(values: Floats) -> tuple[Bytes, Floats]:
    """Ranks from 0 to 255, and the distinct values that mark them out. Non-finite ones rank last.

    The swarm uses only the order of values, and ranks show relief at any depth of zoom.
    """
    finite = np.isfinite(values)
    known = np.sort(values[finite]) if finite.any() else np.zeros(1)
    quantiles = known[np.linspace(0, len(known) - 1, 128).astype(np.int64)]
    levels, below = np.unique(quantiles, return_index=True)
    ranks = np.interp(np.where(finite, values, known[-1]), levels, 255 * below / max(below[-1], 1))
    return np.nan_to_num(ranks).round().astype(np.uint8), levels


def tile(view: View, values: Floats, shown: Callable[[Floats], Floats]) -> dict[str, Any]:
    """The landscape on a `grid`. `shown` turns values into what the caption gives."""
    ranks, levels = ranked(values)
    return {
        "view": view,
        "ranks": ranks,
        # So few values, so close together, show the grain of floats and not the function.
        "rounding": bool(1 < len(levels) < 64 and levels[-1] < levels[0] + 1e-9),
        "errors": shown(levels[[0, -1]]),
    }
