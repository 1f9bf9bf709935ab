"""scipy's constraints, as one measure of how far each point is from feasible."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core import checks
from spade_core.arrays import Bools, Floats

# Relative to the value, if that is above 1.
EQUALITY_TOLERANCE = 1e-6
DICTIONARY = '{"type": "ineq", "fun": g}, which asks for g(x) >= 0'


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

    def margins(self, points: Floats) -> tuple[Floats, Bools]:
        """A column for each limit, which is met from 0 up, and whether each is an equality."""
        values = self._checked_values(points)
        ones = np.ones(values.shape[1], bool)
        equal = (self.slack > 0) & ones
        lower, upper = np.isfinite(self.low) & ones, np.isfinite(self.high) & ~equal
        sides = (values - self.low)[:, lower], (self.high - values)[:, upper]
        return np.concatenate(sides, axis=1), np.concatenate([equal[lower], equal[upper]])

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


def margins(constraints: Sequence[Constraint], points: Floats) -> tuple[Floats, Bools]:
    values, equal = zip(*(constraint.margins(points) for constraint in constraints), strict=True)
    return np.hstack(values), np.concatenate(equal)


def _one(name: str, given: Any, dimension: int) -> Constraint:
    from scipy import optimize, sparse

    if isinstance(given, Constraint):
        return given
    if isinstance(given, Mapping):
        return _from_dictionary(name, given)
    if isinstance(given, optimize.NonlinearConstraint) and callable(given.fun):
        return Constraint.between(name, partial(_each, name, given.fun), given.lb, given.ub)
    if isinstance(given, optimize.LinearConstraint):
        matrix = given.A
    elif isinstance(given, optimize.Bounds):
        matrix = sparse.eye_array(dimension if np.size(given.lb) == 1 else np.size(given.lb))
    else:
        raise TypeError(
            f"{name} must be scipy's LinearConstraint, NonlinearConstraint or Bounds, or a "
            f"dictionary such as {DICTIONARY}; got {given!r:.60}"
        )
    if matrix.shape[1] != dimension:
        raise ValueError(f"{name} must be of {dimension} variables; got {matrix.shape[1]}")
    return Constraint.between(name, lambda x: np.asarray(matrix @ x.T).T, given.lb, given.ub)


def _from_dictionary(name: str, given: Mapping[str, Any]) -> Constraint:
    """As for scipy's SLSQP. No method here has a use for its `jac`."""
    kind, fun, args = given.get("type"), given.get("fun"), given.get("args", ())
    for key in given:
        checks.one_of(f"a key of {name}", key, ("type", "fun", "args", "jac"))
    kind = checks.one_of(f"the type of {name}", kind and str(kind).lower(), ("ineq", "eq"))
    if not callable(fun):
        raise TypeError(f"{name} needs a function, as in {DICTIONARY}; got {fun!r}")
    if not isinstance(args, tuple | list | np.ndarray):
        raise TypeError(f"the args of {name} must be a tuple, such as (a,); got {args!r:.60}")
    values = partial(_each, name, lambda x: fun(x, *args))
    return Constraint.between(name, values, 0, np.inf if kind == "ineq" else 0)


def _each(name: str, fun: Callable[[Floats], Any], points: Floats) -> Floats:
    what = f"what {name} returns"

    def row(x: Floats) -> Any:
        # An array is copied at once, in case it is used again.
        return (
            [found] if isinstance(found := fun(x), float) else checks.numbers(what, found).flatten()
        )

    return checks.numbers(what, [row(x) for x in points.copy()])
