"""Argument checks. Each error names the argument and what it may be."""

import math
import warnings
from collections.abc import Collection, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats

MAX_DIMENSION = 10_000
# Squared distances between particles must not overflow.
MAX_BOUND = 1e100
LOWS_AND_HIGHS = "If you meant (lows, highs), give list(zip(lows, highs)) or Bounds(lows, highs)"


def whole(name: str, value: Any, low: int, high: int) -> int:
    """A whole number from `low` to `high`. A float such as 1e5 counts as one."""
    message = f"{name} must be a whole number from {low:,} to {high:,}; got {value!r}"
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(message)
    number: Any = value
    if not low <= number <= high or not (isinstance(number, Integral) or number % 1 == 0):
        raise ValueError(message)
    return int(number)


def whole_among(name: str, value: Any, choices: Sequence[int]) -> int:
    if isinstance(choices, range):
        return whole(name, value, choices[0], choices[-1])
    if not isinstance(value, Real) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(str, choices))}; got {value!r}")
    return choices[choices.index(value)]


def real(name: str, value: Any, low: float, high: float, *, above: bool = False) -> float:
    """A number from `low` to `high`; with `above`, `low` itself is refused."""
    span = f"above {low:g} and at most" if above else f"from {low:g} to"
    message = f"{name} must be a number {span} {high:g}; got {value!r}"
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(message)
    number: Any = value
    if not low <= number <= high or (above and number == low):
        raise ValueError(message)
    return float(number)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False; got {value!r}")
    return bool(value)


def one_of(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}")
    return value


def numbers(name: str, value: Any) -> Floats:
    """A float64 array. NumPy alone would turn None into NaN and "3" into 3, and ignore a mask."""
    if isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.nan, numbers(name, value.data))
    if isinstance(value, list | tuple) and any(
        issubclass(kind, np.ma.MaskedArray) for kind in set(map(type, value))
    ):
        value = [numbers(name, item) for item in value]
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} must be numbers in rows of equal length") from None
    if array.dtype.kind not in "biuf":
        for item in array.ravel().tolist():
            if not isinstance(item, Real):
                kind = "the complex number " * isinstance(item, complex)
                raise TypeError(f"{name} must be real numbers; got {kind}{item!r}")
    try:
        return np.asarray(array, dtype=np.float64, order="C")
    except OverflowError:
        raise ValueError(f"{name} holds a number too large for a float") from None


def value(name: str, value: Any) -> float:
    """One number, read at once in case its array is used again."""
    if isinstance(value, float):
        return value
    array = numbers(name, value)
    if array.size != 1:
        raise ValueError(f"{name} must be one number, shape (); got shape {array.shape}")
    return array.item()


def values(name: str, value: Any, count: int) -> Floats:
    """A new array of one number for each of `count` points."""
    array = numbers(name, value)
    if array.shape not in ((count,), (count, 1)):
        raise ValueError(
            f"{name} must be one number for each point, shape ({count},); got shape {array.shape}"
        )
    return array.flatten()


def box(bounds: Any, names: Sequence[str] = ()) -> Floats:
    """A new (D, 2) array from (low, high) pairs or a scipy `Bounds`. `names` are for messages."""
    if bounds is None:
        raise TypeError("bounds are needed: one (low, high) pair for each variable")
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = numbers("bounds", bounds)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise ValueError(
            f"bounds must be one (low, high) pair for each variable; got shape {pairs.shape}"
            + f". {LOWS_AND_HIGHS}" * _holds_lows_and_highs(pairs)
        )
    whole("the dimension (the number of bounds)", len(pairs), 1, MAX_DIMENSION)
    for index, (low, high) in enumerate(pairs.tolist()):
        if not -MAX_BOUND <= low <= high <= MAX_BOUND:
            rule = "low <= high" if math.isfinite(high - low) and low > high else "finite ends"
            name = f"the range of {names[index]}" if names else f"bounds[{index}]"
            raise ValueError(
                f"{name} must have {rule}, from {-MAX_BOUND:g} to {MAX_BOUND:g}; "
                f"got ({low:g}, {high:g})"
                + f". {LOWS_AND_HIGHS}"
                * (low > high and not names and _holds_lows_and_highs(pairs))
            )
    return pairs.copy()


def typed_box(bounds: Any) -> Floats:
    """A `box` as a person gives it, with a check for (lows, highs), which in 2-D pass for pairs."""
    pairs = box(bounds)
    fixed = pairs[:, 0] == pairs[:, 1]
    if not hasattr(bounds, "lb") and _holds_lows_and_highs(pairs) and fixed.any():
        if fixed.all():
            raise ValueError(
                f"bounds fix both variables, at {pairs[:, 0].tolist()}. {LOWS_AND_HIGHS}"
            )
        warnings.warn(f"These bounds fix one of the two variables. {LOWS_AND_HIGHS}.", stacklevel=3)
    return pairs


def _holds_lows_and_highs(rows: Floats) -> bool:
    return rows.shape[:1] == (2,) and bool((rows[0] < rows[1]).all())
