"""Flattens a run to two dimensions. It is linear, so arrows that add up still do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.replay.recording import Recording

# Two coordinates, from 0; or None for principal components.
Axes = tuple[int, int] | None


class Projection(NamedTuple):
    basis: Floats  # (D, 2)
    labels: tuple[str, str]
    # What one step in the plane is along each axis. They stretch the box to a square.
    units: tuple[float, float] = (1.0, 1.0)

    def __call__(self, points: Floats) -> Floats:
        return points @ self.basis


def project(recording: Recording, axes: Axes, names: Sequence[str]) -> Projection:
    if axes is not None:
        rules = recording.engine.rules
        across, up = units_of(rules.high - rules.low, axes)
        # A run in one dimension has no second coordinate, and lies on a line.
        basis = np.equal.outer(np.arange(len(names)), axes) / (across, up)
        return Projection(basis, (names[axes[0]], [*names, ""][axes[1]]), (across, up))
    # One basis for the whole run, or the picture would spin from frame to frame.
    variances, vectors = np.linalg.eigh(np.cov(recording.sample_positions().T))
    basis = vectors[:, [-1, -2]]
    basis *= np.sign(basis[np.abs(basis).argmax(axis=0), [0, 1]])
    first, second = variances[[-1, -2]] / (variances.sum() or 1)
    return Projection(basis, (f"PC1 ({first:.0%} of variance)", f"PC2 ({second:.0%})"))


def units_of(widths: Floats, axes: tuple[int, int]) -> list[float]:
    """Each axis's width over the narrower one's. A fixed variable counts as the widest."""
    widths = np.where(widths == 0, widths.max() or 1, widths)
    chosen = widths[np.minimum(axes, len(widths) - 1)]
    return (chosen / chosen.min()).tolist()
