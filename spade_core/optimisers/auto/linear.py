"""The stage of `auto` for linear constraints, with scipy's `milp`.

It goes straight to the corners of the feasible region, even where those are a few whole-number
points that no search would hit. A linear model of the function then says which corner to try next.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import optimize

from spade_core.base.arrays import Bools, Floats
from spade_core.optimisers.auto.linear_model import LinearModel
from spade_core.optimisers.auto.workspace import Workspace
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.constraints import Constraint, margins
from spade_core.optimisers.contract.feasibility import Feasibility

MOST_VARIABLES = 200
# For a corner that only has to be good, and for one that has to be the best.
ROUGH, EXACT = {"node_limit": 100, "mip_rel_gap": 0.1}, {"node_limit": 20_000, "mip_rel_gap": 0}
# A corner that rounding puts outside is sought again, inside by these shares of the terms.
TIGHTENINGS = (0, 1e-15, 1e-13, 1e-10, 1e-7, 1e-5)
# A corner is the optimum if no other can be better by more than this share of its terms.
GAP = 1e-9
# milp's tolerances are near 1e-6, whatever the units. So the smallest cost is scaled far above
# them, and the largest may be only so many times as large.
SMALLEST_COST, COST_RATIO, SLOPE_RATIO = 1e4, 1e10, 1e12
# A cost is huge if it is so many times the best point's terms. Under it may be further such tiers.
HUGE, MOST_TIERS = 1e3, 4
# Points for each variable that must bear a model out.
CHECKS = 20
# Each of `milp`'s failures may have taken long.
MOST_FAILURES = 3


class LinearProgramme:
    """Linear constraints, as `milp` takes them."""

    def __init__(self, space: Workspace, limits: LinearModel, equal: Bools) -> None:
        self._space, self._limits, self._equal = space, limits, equal
        self._box = space.points_at(np.array([space.low, space.high]))
        self._feasibility = Feasibility(space.constraints, space.bounds, space.options.integers)
        # A narrow range is stretched to 1, or it would vanish among milp's tolerances.
        widths = np.ptp(self._box, axis=0)
        self._units = np.where((widths > 0) & (widths < 1), widths, 1)
        self.failures, self.proven = 0, False

    def equalities(self) -> Feasibility | None:
        space, (slopes, offsets, _) = self._space, self._limits
        if not self._equal.any():
            return None
        slopes, ends = slopes[self._equal], -offsets[self._equal]
        planes = Constraint.between("planes", lambda x: x @ slopes.T, ends, ends)
        return Feasibility([planes], space.bounds, space.options.integers)

    def corner(self, costs: Floats, effort: Mapping[str, float]) -> Floats | None:
        """The feasible point at which these costs sum to the least. `proven` says if it is sure."""
        scaled = costs * self._units
        smallest = np.abs(scaled[scaled != 0]).min(initial=np.inf)
        scaled = (scaled / smallest).clip(-COST_RATIO, COST_RATIO)
        # What was cut off a huge cost is least with its variable at the cheaper end.
        spare = np.where(np.abs(scaled) < COST_RATIO, 0, costs - scaled * smallest / self._units)
        terms, least = np.zeros(len(self._equal)), -np.inf
        for share in TIGHTENINGS:
            if (found := self._solved(SMALLEST_COST * scaled, share * terms, effort)).x is None:
                break
            point = found.x[None] * self._units
            # Only the programme as it was given says how low the costs can be.
            if not share and found.success:
                least = (costs - spare) @ point[0] + (spare * self._box).min(axis=0).sum()
            terms = self._limits.terms(point)[0]
            if (corner := self._feasible(point)) is not None:
                gap = costs @ corner - least
                self.proven = bool(gap <= GAP * np.abs(costs) @ np.abs(corner))
                return corner
        self.failures, self.proven = self.failures + 1, False
        return None

    def _solved(self, costs: Floats, inside: Floats, effort: Mapping[str, float]) -> Any:
        slopes, ends = self._limits.slopes * self._units, -self._limits.offsets
        sizes = np.where(slopes != 0, np.abs(slopes), np.nan)
        rows = np.fmax(np.fmin.reduce(sizes, axis=1), np.fmax.reduce(sizes, axis=1) / SLOPE_RATIO)
        rows = np.nan_to_num(rows, nan=1)
        low, high = np.where(self._equal, ends, ends + inside), np.where(self._equal, ends, np.inf)
        return optimize.milp(
            costs,
            integrality=np.isin(np.arange(len(costs)), self._space.whole),
            bounds=optimize.Bounds(*self._box / self._units),
            constraints=(slopes / rows[:, None], low / rows, high / rows),
            options=dict(effort),
        )

    def _feasible(self, point: Floats) -> Floats | None:
        """The point, or the round one that the solver's arithmetic has just missed."""
        point = self._space.points_at(point)
        noise = np.abs(point) <= 1e-13 * np.abs(point).max()
        rounded = self._feasibility.as_typed(np.where(noise, 0, point))
        close = np.allclose(rounded, point, rtol=1e-12, atol=1e-13 * np.abs(point).max())
        for candidate in [rounded] * close + [point]:
            self._feasibility.onto_equalities(candidate)
            if self._feasibility.violations(candidate)[0] == 0:
                return candidate[0]
        return None


def solve(space: Workspace) -> bool:
    """Visit corners, and say whether the whole problem proved to be linear, and so is solved."""
    if not (programme := _programme(space)):
        return False
    space.stage, space.planes = "linear programming", programme.equalities()
    count, units = len(space.low), np.where(space.widths > 0, space.widths, 1)
    points, values = np.zeros((0, count)), np.zeros(0)

    def visit(more: Floats) -> None:
        nonlocal points, values
        found = space.evaluate(more)
        usable = np.abs(found) < domain.INFEASIBLE
        points, values = np.r_[points, more[usable]], np.r_[values, found[usable]]

    def visit_corner(costs: Floats, effort: Mapping[str, float] = ROUGH) -> None:
        wanted = programme.failures < MOST_FAILURES and space.progress < 0.5
        if wanted and (corner := programme.corner(costs, effort)) is not None:
            visit(corner[None])

    def fitted() -> LinearModel:
        return LinearModel.through(points, values[:, None])

    def noise() -> Floats:
        return space.rng.standard_normal(count) / units

    # Each variable is pushed to both of its ends, so that the model has seen it move. A huge cost
    # drowns the others in rounding, so that is done again with each such variable kept cheap.
    held = np.zeros(count)
    for _ in range(MOST_TIERS):
        for push in np.r_[np.eye(count), -np.eye(count), np.zeros((8, count))]:
            visit_corner(noise() + 10 * count * (push + HUGE * held) / units)
        if not len(values):
            return False
        slopes, terms = (model := fitted()).slopes[0], model.terms(points[[values.argmin()]]).item()
        before, held = held, np.sign(slopes) * (np.abs(slopes * units) > HUGE * terms)
        if (held == before).all():
            break
    for _ in range(4 * count):
        if (model := fitted()).is_borne_out(points, values[:, None]):
            break
        costs = model.slopes[0]
        visit_corner(costs + noise() * np.std(costs * units) * space.rng.random())
    if not (model := fitted()).fits(points, values[:, None]):
        return False
    programme.proven = False
    visit_corner(model.slopes[0], EXACT)
    if not programme.proven:
        return False
    optimum = points[-1]
    # A function can be linear at the corners and bend between them, also near the best one.
    blends = space.rng.dirichlet(np.full(len(points), 2 / len(points)), CHECKS * count) @ points
    nearness = space.rng.random((len(blends), 1)) ** 3
    visit(space.onto_planes(optimum + nearness * (blends - optimum)))
    space.conclusion = (
        f"The function and the constraints were linear at all {len(points):,} feasible points "
        "tried, and this is that linear programme's optimum, so the run ended early."
    )
    return model.is_borne_out(points, values[:, None])


def _programme(space: Workspace) -> LinearProgramme | None:
    """The constraints as a programme, or None unless they are linear all over the box."""
    count = len(space.low)
    if space.options.logs or count > MOST_VARIABLES:
        return None
    nearest_zero = np.clip(0, space.low, space.high)[None]
    corners = np.where(space.rng.random((count + 10, count)) < 0.5, space.low, space.high)
    points = space.points_at(np.r_[space.uniform(2 * count + 20), corners, nearest_zero])
    values, equal = margins(space.constraints, points)
    if not values.size or not np.isfinite(values).all():
        return None
    limits = LinearModel.through(points, values)
    return LinearProgramme(space, limits, equal) if limits.is_borne_out(points, values) else None
