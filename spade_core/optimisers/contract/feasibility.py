"""Whether points meet the constraints, each judged by the size of its own terms at that point.

Two things can excuse a miss. An equality has some play, since no search lands on it exactly. And
rounding is forgiven at a point that people could type, such as n = 50 in 1.1 n <= 55. Any other
point can step inside an inequality, so it must, and the user's function never sees it outside.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from spade_core.base.arrays import Bools, Floats
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.constraints import Constraint

# An equality is met if moving the variables by this share of their size could close the gap.
PLAY = 1e-9
# What rounding can do to a sum, as a share of its terms' sizes.
ROUNDING = 1e-14
# A number that people type has at most so many digits.
TYPED_DIGITS = 10
# A miss is worth a closer look if it is within this share of the constraint's values in the box.
NEAR, SAMPLES = 1e-7, 8
# A probe is a share of a variable's size or range, and close enough is a share of the play.
NEWTON_STEPS, PROBE, CLOSE_ENOUGH = 12, 1e-7, 1e-4
# The most coordinates in one stack of probes, which then stays in the processor's cache.
STACKED = 100_000


class Feasibility:
    """The constraints of one problem, in its box."""

    def __init__(
        self, constraints: Sequence[Constraint], box: Floats, integers: Sequence[int]
    ) -> None:
        self._constraints, self._box, self._integers = constraints, box, tuple(integers)
        self.equalities = [each for each in constraints if each.equal.any()]
        self._middle = box.mean(axis=1)
        self._whole = np.isin(np.arange(len(box)), integers)
        self._widths = np.where(self._whole, 0, np.ptp(box, axis=1))
        # Unequal weights, so that the terms of a probe such as x - y do not cancel.
        self._weights = np.random.default_rng(0).uniform(0.5, 1, len(box))

    def violations(self, points: Floats) -> Floats:
        """Each point's largest miss: 0 if it is feasible, and NaN if a constraint is undefined."""
        with np.errstate(all="ignore"):
            pairs = zip(self._constraints, self._nearness, strict=True)
            misses = [self._misses(constraint, near, points) for constraint, near in pairs]
        return np.hstack([np.zeros((len(points), 1)), *misses]).max(axis=1)

    def onto_equalities(self, points: Floats) -> None:
        """Moves the points, by the shortest Newton steps. Integers stay, as do values at walls."""
        (low, high), widths = self._box.T, self._widths
        if not (self.equalities and widths.any()):
            return
        free, active = np.tile(widths > 0, (len(points), 1)), np.arange(len(points))
        for _ in range(NEWTON_STEPS):
            gaps = self._gaps(x := points[active])
            with np.errstate(all="ignore"):
                enough = CLOSE_ENOUGH * _play(gaps, self._gaps(self._nudged(x)))
            off = np.isfinite(gaps).all(axis=1) & (np.abs(gaps) > enough).any(axis=1)
            active, x, gaps = active[off], x[off], gaps[off]
            if not len(active):
                return
            slopes = self._slopes(x, gaps)
            slopes = np.where(np.isfinite(slopes) & free[active, None, :], slopes, 0)
            # Each equality in its own units, or a large one would hide a small one.
            units = np.abs(slopes).max(axis=2)
            units[units == 0] = np.inf
            steps = np.einsum("mjk,mk->mj", np.linalg.pinv(slopes / units[..., None]), gaps / units)
            points[active] = np.nan_to_num(moved := x - steps * widths).clip(low, high)
            free[active] &= points[active] == moved

    def _gaps(self, points: Floats) -> Floats:
        return np.concatenate([each.gaps(points) for each in self.equalities], axis=-1)

    def _slopes(self, points: Floats, gaps: Floats) -> Floats:
        """Each gap's slope along each range. Many variables are probed in one call."""
        slopes, inwards = np.zeros((*gaps.shape, len(self._box))), PROBE * self._inwards(points)
        smooth, at_once = np.flatnonzero(self._widths), max(STACKED // points.size, 1)
        stack = np.tile(points, (min(at_once, len(smooth)), 1, 1))
        for first in range(0, len(smooth), at_once):
            js = smooth[first : first + at_once]
            probed, steps = np.s_[np.arange(len(js)), :, js], inwards.T[js]
            stack[probed] += steps * self._widths[js, None]
            rises = self._gaps(stack[: len(js)]) - gaps
            slopes[..., js] = np.moveaxis(rises / steps[..., None], 0, -1)
            stack[probed] = points.T[js]
        return slopes

    def _misses(self, constraint: Constraint, near: Floats, points: Floats) -> Floats:
        """How far each point misses each of the constraint's limits."""
        values = constraint.at(points)
        met = (constraint.low <= values) & (values <= constraint.high)
        distances = constraint.distances(values)
        # Rounding can put a point outside a limit, or inside a strict one that it is really on.
        doubtful = (met == constraint.strict) & (distances <= near)
        if constraint.equal.any() and doubtful.any():
            play = _play(values, constraint.at(self._nudged(points)))
            met |= doubtful & constraint.equal & (distances <= play)
            doubtful &= ~met
        if (rows := doubtful.any(axis=1)).any():
            met[rows] ^= self._within_rounding(
                constraint, points[rows], values[rows], doubtful[rows]
            )
        return np.where(met, 0, np.maximum(distances, np.finfo(float).smallest_subnormal))

    def _within_rounding(
        self, constraint: Constraint, points: Floats, values: Floats, doubtful: Bools
    ) -> Bools:
        """Which of the doubtful values are on their limit, but for rounding."""
        doubtful = doubtful & (constraint.equal | (constraint.at(self.as_typed(points)) == values))
        needed = constraint.distances(values) / ROUNDING
        sizes = np.abs(values) + constraint.terms(points)
        for j in range(points.shape[1]):
            if not (rows := (doubtful & (sizes < needed)).any(axis=1)).any():
                break
            sizes[rows] += self._term(constraint, points[rows], values[rows], j)
        return doubtful & (needed <= sizes)

    def _term(self, constraint: Constraint, points: Floats, values: Floats, j: int) -> Floats:
        """Variable j times its slope. That is taken on the gentler side, in case of a cliff."""
        x, (low, high) = points[:, j], self._box[j]
        step = np.ones_like(x) if self._whole[j] else PROBE * np.abs(x)
        terms = np.full_like(values, np.nan)
        for end in (x - step, x + step):
            if (rows := (low <= end) & (end <= high) & (x != 0)).any():
                probes = points[rows]
                probes[:, j] = end[rows]
                rises = np.abs(constraint.at(probes) - values[rows])
                terms[rows] = np.fmin(terms[rows], rises * np.abs(x / step)[rows, None])
        return np.where(np.isfinite(terms), terms, 0)

    def as_typed(self, points: Floats) -> Floats:
        """The nearest points that people could type. A range's own end is one."""
        with np.errstate(divide="ignore"):
            scales = 10 ** (TYPED_DIGITS - 1 - np.floor(np.log10(np.abs(points)))).clip(0, 22)
        at_a_wall = (points == self._box[:, 0]) | (points == self._box[:, 1])
        return np.where(at_a_wall, points, np.rint(points * scales) / scales).clip(*self._box.T)

    def _nudged(self, points: Floats) -> Floats:
        """The points, with each variable moved by a probe of its size, which is never quite 0."""
        sizes = np.minimum(np.abs(points), self._widths) + PLAY * self._widths
        return points + PROBE * sizes * self._weights * self._inwards(points)

    def _inwards(self, points: Floats) -> Floats:
        return 2.0 * (points < self._middle) - 1

    @cached_property
    def _nearness(self) -> list[Floats]:
        """How near each constraint's values must be to their limits to be in doubt."""
        low, high = self._box.T
        samples = np.random.default_rng(0).uniform(low, high, (SAMPLES, len(low)))
        samples = domain.points_at(samples, self._box, self._integers, ())
        sizes = (np.abs(each.at(samples)) + each.terms(samples) for each in self._constraints)
        return [NEAR * np.nan_to_num(np.fmax.reduce(size), nan=np.inf) for size in sizes]


def _play(values: Floats, nudged: Floats) -> Floats:
    changes = np.abs(nudged - values)
    return np.where(np.isfinite(changes), changes * PLAY / PROBE, 0)
