"""Flattens a run to two dimensions. It is linear, so arrows that add up still do."""

from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.replay.recording import Recording

# Two coordinates, from 0; or None for principal components.
Axes = tuple[int, int] | None


class Projection(NamedTuple):
    basis: Floats  # (D, 2)
    labels: tuple[str, str]

    def __call__(self, points: Floats) -> Floats:
        return points @ self.basis


def project(recording: Recording, axes: Axes) -> Projection:
    positions = recording._sample_positions()
    if axes is not None:
        # A run in one dimension has no second coordinate, and lies on a line.
        dimension = positions.shape[1]
        across, up = (f"x{axis + 1}" if axis < dimension else "" for axis in axes)
        return Projection(np.equal.outer(np.arange(dimension), axes).astype(float), (across, up))
    # One basis for the whole run, or the picture would spin from frame to frame.
    variances, vectors = np.linalg.eigh(np.cov(positions.T))
    basis = vectors[:, [-1, -2]]
    basis *= np.sign(basis[np.abs(basis).argmax(axis=0), [0, 1]])
    first, second = variances[[-1, -2]] / (variances.sum() or 1)
    return Projection(basis, (f"PC1 ({first:.0%} of variance)", f"PC2 ({second:.0%})"))
