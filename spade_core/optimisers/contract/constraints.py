"""scipy's constraints, in one form."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Bools, Floats

DICTIONARY = '{"type": "ineq", "fun": g}, which asks for g(x) >= 0'


class Constraint(NamedTuple):
    """Limits on some functions of a point. feasibility.py says whether they are met."""

    name: str
    values: Callable[[Floats], Floats]  # from (..., m, D) to (..., m, k)
    low: Floats
    high: Floats
    # Whether a value on a limit fails it, as for <.
    strict: bool = False
    # The size of what has cancelled in the values, where that is known.
    terms: Callable[[Floats], Any] = lambda points: 0.0

    @classmethod
    def between(cls, name: str, values: Callable[[Floats], Floats], lb: Any, ub: Any) -> Self:
        low, high = (checks.numbers(f"the limits of {name}", end).ravel() for end in (lb, ub))
        if len({len(low), len(high)} - {1}) > 1 or not (low <= high).all():
            raise ValueError(f"{name} must have lb <= ub, of one length; got {lb!r} and {ub!r}")
        low, high = np.broadcast_arrays(low, high)
        return cls(name, values, low, high)

    @property
    def equal(self) -> Bools:
        return (self.low == self.high) & np.isfinite(self.low)

    def at(self, points: Floats) -> Floats:
        values = self.values(points)
        if len(self.low) not in (1, values.shape[-1]):
            raise ValueError(
                f"{self.name} must return shape ({len(self.low)},), as its limits have; "
                f"got shape ({values.shape[-1]},)"
            )
        return values

    def distances(self, values: Floats) -> Floats:
        """The distance from each value to its nearer limit."""
        return np.abs(np.fmax(self.low - values, values - self.high))

    def gaps(self, points: Floats) -> Floats:
        """How far each of its equalities is missed."""
        values = self.at(points)
        with np.errstate(all="ignore"):
            return (values - self.low)[..., np.broadcast_to(self.equal, values.shape[-1])]

    def margins(self, points: Floats) -> tuple[Floats, Bools]:
        """A column for each limit, which is met from 0 up, and whether each is an equality."""
        values = self.at(points)
        ones = np.ones(values.shape[-1], bool)
        equal = self.equal & ones
        lower, upper = np.isfinite(self.low) & ones, np.isfinite(self.high) & ~equal
        sides = (values - self.low)[:, lower], (self.high - values)[:, upper]
        return np.concatenate(sides, axis=1), np.concatenate([equal[lower], equal[upper]])


def constraints_of(given: Any, dimension: int) -> list[Constraint]:
    """The user's constraints, given as one or as a list."""
    if isinstance(given, list | tuple) and not isinstance(given, Constraint):
        return [_one(f"constraints[{i}]", each, dimension) for i, each in enumerate(given)]
    return [] if given is None else [_one("constraints", given, dimension)]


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
        made = Constraint.between(name, given.fun, given.lb, given.ub)
        # Limits such as lb=1 say which of True and False they want.
        false, true = ((made.low <= truth) & (truth <= made.high) for truth in (0, 1))
        return made._replace(values=_flattened(partial(_each, name, given.fun, false != true)))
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
    if sparse.issparse(matrix):
        values = _flattened(lambda x: (matrix @ x.T).T)
    else:
        # One product for each batch of a stack, since the rounding depends on a product's shape.
        values = lambda x: (np.asarray(matrix) @ x.mT).mT  # noqa: E731
    return Constraint.between(name, values, given.lb, given.ub)


def _from_dictionary(name: str, given: Mapping[str, Any]) -> Constraint:
    """A constraint in the form of scipy's SLSQP. No method here has a use for its `jac`."""
    kind, fun, args = given.get("type"), given.get("fun"), given.get("args", ())
    for key in given:
        checks.one_of(f"a key of {name}", key, ("type", "fun", "args", "jac"))
    kind = checks.one_of(f"the type of {name}", kind and str(kind).lower(), ("ineq", "eq"))
    if not callable(fun):
        raise TypeError(f"{name} needs a function, as in {DICTIONARY}; got {fun!r}")
    if not isinstance(args, tuple | list | np.ndarray):
        raise TypeError(f"the args of {name} must be a tuple, such as (a,); got {args!r:.60}")
    values = _flattened(partial(_each, name, fun, np.False_, args=args))
    return Constraint.between(name, values, 0, np.inf if kind == "ineq" else 0)


def _flattened(values: Callable[[Floats], Floats]) -> Callable[[Floats], Floats]:
    """A function of a batch of points, as one of a stack of batches."""
    return lambda x: values(x.reshape(-1, x.shape[-1])).reshape(*x.shape[:-1], -1)


def _each(
    name: str, fun: Callable[..., Any], takes_truths: Any, points: Floats, args: Any = ()
) -> Floats:
    """The values of a function that takes one point at a time."""
    what = f"what {name} returns"

    def row(found: Any) -> Any:
        # An array is copied at once, in case it is used again.
        numbers = checks.numbers(what, found).flatten()
        if any(truths := _truths(found)) and not np.all(takes_truths | ~np.array(truths)):
            raise TypeError(
                f"{name} returns True or False, but must return a number that says how far a "
                f"point is from its limit. For x[0] >= 2, return x[0] - 2 in {DICTIONARY}"
            )
        return numbers.item() if numbers.size == 1 else numbers

    rows = [y if isinstance(y := fun(x, *args), float) else row(y) for x in points.copy()]
    return checks.numbers(what, rows)


def _truths(found: Any) -> list[bool]:
    """Whether each of its values is True or False. In a list, NumPy would make numbers of them."""
    if isinstance(found, list | tuple):
        return [truth for each in found for truth in _truths(each)]
    if isinstance(found, float):
        return [False]
    return [np.asarray(found).dtype == bool] * np.size(found)
