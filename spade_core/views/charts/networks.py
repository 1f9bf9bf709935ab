"""Small graphs as the panels that assets/networks/network.js draws."""

from typing import Any

import numpy as np

from spade_core.base.arrays import Bools, Floats

Panel = dict[str, Any]


def ring(n: int) -> Floats:
    """Places on the unit circle, clockwise from the top."""
    angles = 2 * np.pi * np.arange(n) / n
    return np.column_stack([np.sin(angles), np.cos(angles)])


def parted(places: Floats, gap: float) -> Floats:
    """Nudge apart the nodes that are too close for an arrow to show between them."""
    # The ring separates nodes that lie on one spot.
    places = places + 1e-3 * ring(len(places))
    for _ in range(40):
        offsets = places[:, None] - places
        lengths = np.linalg.norm(offsets, axis=-1, keepdims=True) + 1e-9
        pushes = offsets / lengths * np.maximum(gap - lengths, 0)
        places = np.clip(places + pushes.sum(axis=1) / 4, -1, 1)
    return places


def pairs(links: Bools) -> list[list[int]]:
    """Each link as [who looks, who is seen]."""
    return np.argwhere(links).tolist()


def panel(
    title: str,
    places: Floats,
    solid: Bools | None = None,
    dashed: Bools | None = None,
    **more: Any,
) -> Panel:
    """One graph, with `places` in [-1, 1]^2. network.js lists what `more` may hold."""
    layers = {"solid": solid, "dashed": dashed}
    drawn = {name: pairs(links) for name, links in layers.items() if links is not None}
    return {"title": title, "places": places.tolist(), **drawn, **more}
