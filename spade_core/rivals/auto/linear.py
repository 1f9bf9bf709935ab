"""The stage of `auto` for linear constraints, with scipy's `milp`.

It goes straight to the corners of the feasible region, even where those are a few whole-number
points that no search would hit. A linear model of the function then says which corner to try next.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import optimize

from spade_core.arrays import Floats
from spade_core.rivals.auto.ground import Ground
from spade_core.search import domain
from spade_core.search.constraints import Constraint, margins, violations

MOST_VARIABLES = 200
# For a corner that only has to be good, and for one that has to be the best.
ROUGH, EXACT = {"node_limit": 100, "mip_rel_gap": 0.1}, {"node_limit": 20_000, "mip_rel_gap": 0}
# A model is exact if it misses no value by more than this share of the largest.
TOLERANCE = 1e-9
# The constraints allow no rounding error, so they are tightened by these shares in turn.
TIGHTENINGS = (0, 1e-13, 1e-10, 1e-7, 1e-5)
# Points for each variable that must bear a model out.
CHECKS = 20
# Each of `milp`'s failures may have taken long.
MOST_FAILURES = 3


class Plane(NamedTuple):
    """Values as a linear function of the points, fitted by least squares."""

    slopes: Floats
    offsets: Floats
    exact: bool

    @classmethod
    def through(cls, points: Floats, values: Floats) -> "Plane":
        centre, units = points.mean(axis=0), np.ptp(points, axis=0)
        units, level = np.where(units > 0, units, 1), values.mean(axis=0)
        scaled = (points - centre) / units
        fitted, _, rank, _ = np.linalg.lstsq(scaled, values - level, rcond=1e-7)
        misses = np.abs(scaled @ fitted + level - values).max(axis=0)
        # A plane goes through any few points.
        tested = len(np.unique(scaled.round(6), axis=0)) > rank + 4
        exact = tested and (misses <= TOLERANCE * np.ptp(values, axis=0)).all()
        slopes = fitted.T / units
        return cls(slopes, level - slopes @ centre, bool(exact))


class Programme:
    def __init__(self, ground: Ground, limits: Plane, equal: np.ndarray) -> None:
        self._ground, self._equal = ground, equal
        self._box = ground.points_at(np.array([ground.low, ground.high]))
        # Rounding in the fit must not make a whole-number point look infeasible.
        largest = np.abs(limits.slopes * np.ptp(self._box, axis=0)).max(axis=1, keepdims=True)
        used = np.abs(limits.slopes * np.ptp(self._box, axis=0)) > TOLERANCE * largest
        self._slopes, self._offsets = np.where(used, limits.slopes, 0), limits.offsets
        self._sizes = np.abs(self._slopes) @ np.abs(self._box).max(axis=0)
        self.failures, self.proven = 0, False

    def equalities(self) -> list[Constraint]:
        slopes, ends = self._slopes[self._equal], -self._offsets[self._equal]
        return [Constraint.between("planes", lambda x: x @ slopes.T, ends, ends)] * len(ends[:1])

    def corner(self, costs: Floats, effort: Mapping[str, float]) -> Floats | None:
        """The feasible point at which these costs sum to the least."""
        ground, self.proven = self._ground, False
        rows = np.abs(self._slopes).max(axis=1)
        rows, ends = np.where(rows > 0, rows, 1), -self._offsets
        for share in TIGHTENINGS:
            low = np.where(self._equal, ends, ends + share * self._sizes)
            found = optimize.milp(
                costs / (np.abs(costs).max() or 1),
                integrality=np.isin(np.arange(len(costs)), ground.whole),
                bounds=optimize.Bounds(*self._box),
                constraints=(
                    self._slopes / rows[:, None],
                    low / rows,
                    np.where(self._equal, ends / rows, np.inf),
                ),
                options=dict(effort),
            )
            if found.x is None:
                break
            if violations(ground.constraints, point := ground.points_at(found.x[None]))[0] == 0:
                self.proven = found.success
                return point[0]
        self.failures += 1
        return None


def solve(ground: Ground) -> bool:
    """Says whether the whole problem proved to be linear, and so is solved."""
    if not (programme := _programme(ground)):
        return False
    ground.stage, ground.planes = "linear programming", programme.equalities()
    count, units = len(ground.low), np.where(ground.widths > 0, ground.widths, 1)
    points, values = np.zeros((0, count)), np.zeros(0)

    def visit(more: Floats) -> None:
        nonlocal points, values
        found = ground.evaluate(more)
        usable = np.abs(found) < domain.INFEASIBLE
        points, values = np.r_[points, more[usable]], np.r_[values, found[usable]]

    def visit_corner(costs: Floats, effort: Mapping[str, float] = ROUGH) -> None:
        wanted = programme.failures < MOST_FAILURES and ground.progress < 0.5
        if wanted and (corner := programme.corner(costs, effort)) is not None:
            visit(corner[None])

    def noise() -> Floats:
        return ground.rng.standard_normal(count) / units

    # Each variable is pushed to both of its ends, so that the model has seen it move.
    for push in np.r_[np.eye(count), -np.eye(count), np.zeros((8, count))]:
        visit_corner(noise() + 10 * count * push / units)
    for _ in range(4 * count if len(values) else 0):
        if (model := Plane.through(points, values)).exact:
            break
        visit_corner(model.slopes + noise() * np.std(model.slopes * units) * ground.rng.random())
    if not len(values) or not (model := Plane.through(points, values)).exact:
        return False
    programme.proven = False
    visit_corner(model.slopes, EXACT)
    if not programme.proven:
        return False
    # A function can be linear at the corners and bend between them, also near the best one.
    blends = ground.rng.dirichlet(np.full(len(points), 2 / len(points)), CHECKS * count) @ points
    nearness = ground.rng.random((len(blends), 1)) ** 3
    visit(ground.mended(ground.best.x + nearness * (blends - ground.best.x)))
    ground.conclusion = (
        f"The function and the constraints were linear at all {len(points):,} feasible points "
        "tried, and this is that linear programme's optimum, so the run ended early."
    )
    return Plane.through(points, values).exact


def _programme(ground: Ground) -> Programme | None:
    """None unless the constraints are linear all over the box."""
    count = len(ground.low)
    if ground.options.logs or count > MOST_VARIABLES:
        return None
    corners = np.where(ground.rng.random((count + 10, count)) < 0.5, ground.low, ground.high)
    points = ground.points_at(np.r_[ground.anywhere(2 * count + 20), corners])
    values, equal = margins(ground.constraints, points)
    if not values.size or not np.isfinite(values).all():
        return None
    limits = Plane.through(points, values)
    return Programme(ground, limits, equal) if limits.exact else None
