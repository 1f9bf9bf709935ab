"""Square views of the plane that follow a swarm."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats

# In radii of the swarm's densest third: how far its core reaches, and how far all of it may reach
# and still be shown whole.
CORE_FACTOR, LOOSE_FACTOR = 3.5, 7
# A new view leaves this much room, and lasts until the swarm is so many times smaller than it.
ROOM, SHRINKAGE = 1.3, 2.2
# Below this share of its distance from 0, a view would show only the gaps between floats.
RESOLUTION = 1e-13
# A view lasts at least this many frames.
STRETCH = 8
# Any closer, and nothing would be left of the pit that the swarm is in.
DEEPEST_ZOOM = 16


class Viewport(NamedTuple):
    x: float
    y: float
    half: float

    def holds(self, other: "Viewport") -> bool:
        return max(abs(self.x - other.x), abs(self.y - other.y)) + other.half <= self.half

    def within(self, other: "Viewport") -> "Viewport":
        """This view, shrunk and moved as little as will do to lie inside the other."""
        half = min(self.half, other.half)
        play = other.half - half
        x, y = (min(max(a, b - play), b + play) for a, b in zip(self[:2], other[:2], strict=True))
        return Viewport(x, y, half)


def around(points: Floats, room: float = 1.0) -> Viewport:
    low, high = points.min(axis=0), points.max(axis=0)
    x, y = ((low + high) / 2).tolist()
    least = max(RESOLUTION * abs(x), RESOLUTION * abs(y), 1e-290)
    return Viewport(x, y, room * max(float((high - low).max()) / 2, least))


def frame_core(stretch: Floats) -> Viewport:
    """The points around the densest spot, in a typical one of a few consecutive frames.

    Late in a run the others lie decades farther out.
    """
    x, y = stretch.transpose(2, 0, 1)
    gaps = np.maximum(np.abs(x[:, :, None] - x[:, None]), np.abs(y[:, :, None] - y[:, None]))
    # In a small swarm the densest third can be a chance huddle, so take at least six.
    third = min(max(x.shape[1] // 3, 5), x.shape[1] - 1)
    radii = np.sort(gaps, axis=2)[:, :, third]
    radius = radii.min(axis=1, keepdims=True)
    reach = gaps[np.arange(len(x)), radii.argmin(axis=1)]
    compact = reach.max(axis=1, keepdims=True) <= LOOSE_FACTOR * radius
    cores = np.where((compact | (reach <= CORE_FACTOR * radius))[..., None], stretch, np.nan)
    widths = (np.fmax.reduce(cores, axis=1) - np.fmin.reduce(cores, axis=1)).max(axis=1)
    typical = cores[widths.argsort()[len(widths) // 2]]
    return around(typical[~np.isnan(typical[:, 0])])


def frame_all(stretch: Floats) -> Viewport:
    return around(stretch.reshape(-1, 2))


def decided_by(count: int) -> int:
    """How many frames `follow` needs, to give the first so many their views."""
    return -(-count // STRETCH) * STRETCH


def follow(
    positions: Floats, framing: Callable[[Floats], Viewport], whole: Viewport, confined: bool
) -> list[Viewport]:
    """A view for each frame. It changes seldom, so that the swarm is seen to move.

    Unless it is `confined`, it leaves the whole view to keep particles that have left it.
    """
    views, view, closest = list[Viewport](), whole, whole.half / DEEPEST_ZOOM
    for start in range(0, len(positions), STRETCH):
        stretch = positions[start : start + STRETCH]
        contained = confined or np.abs(stretch - whole[:2]).max() <= whole.half
        needed = framing(stretch).within(whole) if contained else framing(stretch)
        if not view.holds(needed) or max(needed.half * SHRINKAGE, closest) < view.half:
            view = needed._replace(half=max(needed.half * ROOM, closest))
            if contained:
                view = whole if view.half > 0.8 * whole.half else view.within(whole)
        views += [view] * len(stretch)
    return views
