"""Levenberg and Marquardt's method within ranges, from many points at once.

The parameters that enter linearly are solved for at every point (variable projection). That makes
narrow, curved valleys short, and spares the search their sizes. scipy's solvers take one point at
a time, which would make a thousand starts too slow.
"""

from collections.abc import Iterator

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, unwatched
from spade_core.fitting.model import FLAT, Model

# Damping, as a share of a slope's size. The least keeps a step finite if parameters are alike.
LEAST_DAMPING, FIRST_DAMPING, MOST_DAMPING = 1e-14, 0.03, 1e4
VALUES_AT_ONCE = 2**18
# The steps after which a descent reports that it is half done, since its length is not known.
HALF_WAY = 15


class BatchDescent:
    """Descents from points (m, D). `bounds` is (D, 2), or (m, D, 2) to give each its own."""

    def __init__(self, model: Model, progress: Progress = unwatched) -> None:
        self.model, self.progress, self.nfev = model, progress, 0
        self.linear, self._share = ~model.curved, 0.0
        # The best point that it has seen and its sum, in case `progress` ends the work.
        self.best, self._least = np.full(len(self.linear), np.nan), np.inf

    def solved(self, points: Floats, bounds: Floats) -> tuple[Floats, Floats]:
        """The points with their best linear parameters, and their sums."""
        bounds = np.broadcast_to(bounds, (*points.shape, 2))
        # From 0, since a wild value would drown the data in rounding.
        points = np.where(self.linear, 0.0, points).clip(bounds[..., 0], bounds[..., 1])
        points, sums = self._projected(points, bounds), np.zeros(len(points))
        for part in self._batches(len(points)):
            sums[part] = self.model.squares(points[part])
            self._report(points[part], sums[part])
        return points, np.where(np.isnan(sums), np.inf, sums)

    def lowered(
        self, points: Floats, bounds: Floats, steps: int, tolerance: float
    ) -> tuple[Floats, Floats]:
        """The points, each after its descent, and their sums. None ends worse than it starts."""
        points, bounds = points.copy(), np.broadcast_to(bounds, (*points.shape, 2))
        factors, sums = self._factored(points, self.model.parameters)
        damping, slow = np.full(len(points), FIRST_DAMPING), np.zeros(len(points))
        live = np.flatnonzero(np.isfinite(sums))
        for step in range(steps):
            if not live.size:
                break
            self._share = step / (step + HALF_WAY)
            brakes = np.where(self.linear, 0.0, damping[live, None])
            tried = _stepped(points[live], bounds[live], factors[live], brakes)
            tried = self._projected(tried, bounds[live])
            new_factors, new_sums = self._factored(tried, self.model.parameters)
            better = new_sums < sums[live]
            with np.errstate(invalid="ignore"):
                level = np.abs(sums[live] - new_sums) <= tolerance * sums[live]
            slow[live] = (slow[live] + 1) * level
            damping[live] *= np.where(better, 0.3, 4.0)
            moved = live[better]
            points[moved], factors[moved] = tried[better], new_factors[better]
            sums[moved] = new_sums[better]
            live = live[(slow[live] < 4) & (damping[live] < MOST_DAMPING)]
        self._share = 0.0
        return points, sums

    def _projected(self, points: Floats, bounds: Floats) -> Floats:
        if not self.linear.any():
            return points
        points, some = points.copy(), points[:, self.linear]
        factors, _ = self._factored(points, self.model.linear)
        points[:, self.linear] = _stepped(
            some, bounds[:, self.linear], factors, np.zeros_like(some)
        )
        return points

    def _factored(self, points: Floats, names: list[str]) -> tuple[Floats, Floats]:
        """R of the QR factors of the slopes and the residuals, side by side; and the sums."""
        size = len(names) + 1
        factors, sums = np.zeros((len(points), size, size)), np.zeros(len(points))
        for part in self._batches(len(points)):
            both = self.model.linearised(points[part], names)
            with np.errstate(all="ignore"):
                sums[part] = np.square(both[..., -1]).sum(axis=-1)
                factors[part, : both.shape[1]] = np.linalg.qr(both, "r")
            self._report(points[part], sums[part])
        factors[~np.isfinite(factors).all(axis=(1, 2))] = 0
        return factors, np.where(np.isnan(sums), np.inf, sums)

    def _report(self, points: Floats, sums: Floats) -> None:
        self.nfev += len(points)
        if (sums < self._least).any():
            lowest = np.nanargmin(sums)
            self.best, self._least = points[lowest].copy(), sums[lowest]
        self.progress(self._share)

    def _batches(self, count: int) -> Iterator[slice]:
        size = max(VALUES_AT_ONCE // (len(self.model.observed) * len(self.linear)), 1)
        return (slice(start, start + size) for start in range(0, count, size))


def _stepped(points: Floats, bounds: Floats, factors: Floats, damping: Floats) -> Floats:
    """The points after a damped least-squares step. What meets an end stays; the rest go on."""
    with np.errstate(all="ignore"):
        sizes = np.abs(factors[..., :-1]).max(axis=1)
        held = ~(sizes > 1e-300)
        sizes[held] = 1
        slopes, misses = factors[..., :-1] / sizes[:, None], factors[..., -1].copy()
        low, high, points = bounds[..., 0], bounds[..., 1], points.copy()
        pull = np.einsum("mij,mi->mj", slopes, misses)
        held |= ((points <= low) & (pull <= 0)) | ((points >= high) & (pull >= 0))
        live = np.arange(len(points))
        while live.size:
            free, here = ~held[live], points[live]
            scaled = _solution(slopes[live] * free[:, None], misses[live], damping[live]) * free
            step = np.nan_to_num(scaled / sizes[live], posinf=0, neginf=0)
            ends = np.where(step > 0, high[live], low[live])
            room = np.where(step == 0, np.inf, (ends - here) / step)
            share = room.min(axis=1, keepdims=True).clip(0, 1)
            stopped = (room <= share) & (share < 1)
            points[live] = np.where(stopped, ends, here + share * step)
            misses[live] -= np.einsum("mij,mj->mi", slopes[live], share * scaled)
            held[live] |= stopped
            live = live[stopped.any(axis=1)]
    return points.clip(low, high)


def _solution(slopes: Floats, misses: Floats, damping: Floats) -> Floats:
    count = slopes.shape[-1]
    brakes = np.eye(count, count + 1) * np.maximum(damping, LEAST_DAMPING)[..., None]
    both = np.concatenate([slopes, misses[..., None]], axis=2)
    factors = np.asarray(np.linalg.qr(np.concatenate([both, brakes], axis=1), "r"))
    # A parameter that only repeats others stays put, or rounding would send it far away.
    repeats = np.abs(factors.diagonal(axis1=1, axis2=2)[:, :count]) < FLAT
    if (repeats & slopes.any(axis=1)).any():
        return _solution(slopes * ~repeats[:, None], misses, damping)
    return np.linalg.solve(factors[:, :count, :count], factors[:, :count, count:])[..., 0]
