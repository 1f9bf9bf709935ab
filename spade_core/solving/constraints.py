"""scipy's constraints, as one measure of how far each point is from feasible."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats

# Relative to the value, if that is above 1.
EQUALITY_TOLERANCE = 1e-6


class Constraint(NamedTuple):
    name: str
    values: Callable[[Floats], Floats]  # from (m, D) to (m, k)
    low: Floats
    high: Floats
    slack: Floats  # above 0 for an equality

    @classmethod
    def between(cls, name: str, values: Callable[[Floats], Floats], lb: Any, ub: Any) -> Any:
        low, high = (checks.numbers(f"the limits of {name}", end).ravel() for end in (lb, ub))
        if len({len(low), len(high)} - {1}) > 1 or not (low <= high).all():
            raise ValueError(f"{name} must have lb <= ub, of one length; got {lb!r} and {ub!r}")
        equal = (low == high) & np.isfinite(low)
        slack = np.where(equal, EQUALITY_TOLERANCE * np.maximum(np.abs(low), 1), 0)
        return cls(name, values, *np.broadcast_arrays(low, high, slack))

    def violations(self, points: Floats) -> Floats:
        values = self._checked_values(points)
        with np.errstate(all="ignore"):
            beyond = np.fmax(self.low - values, values - self.high)
        met = (self.low - self.slack <= values) & (values <= self.high + self.slack)
        return np.where(met, 0, beyond).max(axis=1, initial=0)

    def gaps(self, points: Floats) -> Floats:
        """How far each of its equalities is missed, in tolerances."""
        values = self._checked_values(points)
        with np.errstate(all="ignore"):
            gaps = (values - self.low) / self.slack
        return gaps[:, np.broadcast_to(self.slack > 0, values.shape[1])]

    def _checked_values(self, points: Floats) -> Floats:
        values = self.values(points)
        if len(self.low) not in (1, values.shape[1]):
            raise ValueError(
                f"{self.name} must return shape ({len(self.low)},), as its limits have; "
                f"got shape ({values.shape[1]},)"
            )
        return values


def checked(given: Any, dimension: int) -> list[Constraint]:
    """One constraint, or a list of them."""
    if isinstance(given, list | tuple) and not isinstance(given, Constraint):
        return [_one(f"constraints[{i}]", each, dimension) for i, each in enumerate(given)]
    return [] if given is None else [_one("constraints", given, dimension)]


def violations(constraints: Sequence[Constraint], points: Floats) -> Floats:
    """The largest of each point: 0 if it is feasible, and NaN where a constraint is undefined."""
    return np.max([constraint.violations(points) for constraint in constraints], axis=0)


def _one(name: str, given: Any, dimension: int) -> Constraint:
    from scipy import optimize, sparse

    if isinstance(given, Constraint):
        return given
    if isinstance(given, optimize.NonlinearConstraint) and callable(given.fun):
        return Constraint.between(name, partial(_each, name, given.fun), given.lb, given.ub)
    if isinstance(given, optimize.LinearConstraint):
        matrix = given.A
    elif isinstance(given, optimize.Bounds):
        matrix = sparse.eye_array(dimension if np.size(given.lb) == 1 else np.size(given.lb))
    else:
        raise TypeError(
            f"{name} must be scipy's LinearConstraint, NonlinearConstraint or Bounds; "
            f"got {given!r:.60}"
        )
    if matrix.shape[1] != dimension:
        raise ValueError(f"{name} must be of {dimension} variables; got {matrix.shape[1]}")
    return Constraint.between(name, lambda x: np.asarray(matrix @ x.T).T, given.lb, given.ub)


def _each(name: str, fun: Callable[[Floats], Any], points: Floats) -> Floats:
    rows = [checks.numbers(f"what {name} returns", fun(x)).flatten() for x in points.copy()]
    return checks.numbers(f"what {name} returns", rows)
