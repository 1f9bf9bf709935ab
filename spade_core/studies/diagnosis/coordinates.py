"""What a swarm has made of each coordinate."""

import numpy as np

from spade_core.base.arrays import Bools, Bytes, Floats
from spade_core.studies.diagnosis.pits import Heights, ridge_between

# As in assets/picture/parallel.js. ASTRAY is settled away from the optimum, with no ridge between.
SEARCHING, SETTLED, WRONG_PIT, ASTRAY = range(4)
# A coordinate has settled once most pbests lie this near to their median, in box widths.
NEAR = 0.01
SCAN_POINTS = 257


class Coordinates:
    """Judges whether each coordinate is searching, settled or stuck.

    With no `heights`, no pit is named. With no `optimum`, lower ground is looked for.
    """

    def __init__(self, box: Floats, heights: Heights | None, optimum: Floats | None) -> None:
        self._box, self._heights, self._optimum = box, heights, optimum
        self._near = NEAR * np.ptp(box, axis=1)
        self._judged: tuple[bytes, Bytes] = b"", np.zeros(0, np.uint8)

    def states(self, pbests: Floats, best: Floats) -> Bytes:
        # Not around the best point, since the swarm follows a leader that may lie elsewhere.
        middle = np.partition(pbests, len(pbests) // 2, axis=0)[len(pbests) // 2]
        settled = (np.abs(pbests - middle) <= self._near).mean(axis=0) > 0.5
        point = np.where(settled, middle, best)
        # Late in a run that point moves by less than could change the answer.
        place = np.floor(4 * point / np.where(self._near, self._near, 1))
        key, (before, states) = np.where(settled, place, np.nan).tobytes(), self._judged
        if key != before:
            states = self._judge(point, settled)
            self._judged = key, states
        return states

    def _judge(self, point: Floats, settled: Bools) -> Bytes:
        states = np.where(settled, SETTLED, SEARCHING).astype(np.uint8)
        if self._heights is None or not settled.any():
            return states
        axes = np.flatnonzero(settled)
        moved = np.tile(point, (len(axes), 1))
        if self._optimum is None:
            better = [self._lowest_along(self._heights, point, axis) for axis in axes.tolist()]
        else:
            better = self._optimum[axes].tolist()
            states[settled & (np.abs(point - self._optimum) > self._near)] = ASTRAY
        moved[np.arange(len(axes)), axes] = better
        states[axes[ridge_between(self._heights, point, moved)]] = WRONG_PIT
        return states

    def _lowest_along(self, heights: Heights, point: Floats, axis: int) -> float:
        """The lowest place along one axis through the point. The point's own wins a tie."""
        line = np.tile(point, (SCAN_POINTS + 1, 1))
        line[1:, axis] = np.linspace(self._box[axis, 0], self._box[axis, 1], SCAN_POINTS)
        return line[np.nan_to_num(heights(line), nan=np.inf).argmin(), axis]
