"""Starting points, whole numbers, log scales and constraints, in a form that every engine takes."""

from typing import Any

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Bools, Floats

# Feasibility first, as one number: an infeasible point's value is its violation, written above
# this on a log scale. Any optimiser then prefers a feasible point, or else the least violation.
INFEASIBLE = 1e300
_LOG_SHIFT = 800.0


def penalised(violations: Floats) -> Floats:
    """The values of infeasible points. NaN counts as the largest violation."""
    return INFEASIBLE * (np.log(np.fmin(violations, np.finfo(float).max)) + _LOG_SHIFT)


def violation_in(value: float) -> float:
    with np.errstate(over="ignore"):
        return float(np.exp(value / INFEASIBLE - _LOG_SHIFT)) if infeasible(value) else 0.0


def infeasible(values: Any) -> Bools:
    return (values >= INFEASIBLE) & (values < np.inf)


def _marked(name: str, given: Any, dimension: int) -> list[int]:
    flags = checks.numbers(name, False if given is None else given)
    if flags.shape not in ((), (1,), (dimension,)) or not np.isin(flags, (0, 1)).all():
        raise ValueError(
            f"{name} must be True or False for each of the {dimension} variables; got {given!r:.60}"
        )
    return np.flatnonzero(np.broadcast_to(flags, dimension)).tolist()


def logs_of(log_scale: Any, box: Floats) -> tuple[int, ...]:
    """The variables whose positions are logarithms."""
    logs = _marked("log_scale", log_scale, len(box))
    for j in logs:
        if box[j, 0] <= 0:
            raise ValueError(
                f"bounds[{j}] must lie above 0, as log_scale asks for its logarithm; "
                f"got ({box[j, 0]:g}, {box[j, 1]:g})"
            )
    return tuple(logs)


def integers_of(integrality: Any, box: Floats) -> tuple[int, ...]:
    """The variables that scipy's `integrality` marks."""
    integers = _marked("integrality", integrality, len(box))
    for j in integers:
        if np.ceil(box[j, 0]) > box[j, 1]:
            raise ValueError(
                f"bounds[{j}] holds no whole number, but integrality asks for one; "
                f"got ({box[j, 0]:g}, {box[j, 1]:g})"
            )
    return tuple(integers)


def starts_of(x0: Any, box: Floats, most: int) -> tuple[tuple[float, ...], ...]:
    if x0 is None:
        return ()
    given = checks.numbers("x0", x0)
    points = np.atleast_2d(given)
    if points.shape[1:] != (len(box),) or not 1 <= len(points) <= most:
        raise ValueError(
            f"x0 must have shape ({len(box)},), or (m, {len(box)}) for up to {most} points; "
            f"got {given.shape}"
        )
    for row, j in np.argwhere(~((box[:, 0] <= points) & (points <= box[:, 1])))[:1]:
        raise ValueError(
            f"x0 must lie within the bounds, but {points[row, j]:g} is outside bounds[{j}], "
            f"({box[j, 0]:g}, {box[j, 1]:g})"
        )
    return tuple(map(tuple, points.tolist()))


def _whole_ends(box: Floats, integers: list[int]) -> tuple[Floats, Floats]:
    return np.ceil(box[integers, 0]), np.floor(box[integers, 1])


def searched(
    box: Floats, integers: tuple[int, ...], logs: tuple[int, ...]
) -> tuple[Floats, Floats]:
    """The low and high ends for particles. Each whole number reaches half way to the next."""
    low, high, columns = box[:, 0].copy(), box[:, 1].copy(), list(integers)
    first, last = _whole_ends(box, columns)
    low[columns], high[columns] = first - 0.5, last + 0.5
    return positions_of(low, logs), positions_of(high, logs)


def positions_of(points: Floats, logs: tuple[int, ...]) -> Floats:
    """Turns points, in place, into particles' positions."""
    if columns := list(logs):
        points[..., columns] = np.log(points[..., columns])
    return points


def points_at(
    positions: Floats, box: Floats, integers: tuple[int, ...], logs: tuple[int, ...]
) -> Floats:
    """Turns particles' positions, in place, into the points that they stand for."""
    if columns := list(logs):
        positions[..., columns] = np.exp(positions[..., columns]).clip(*box[columns].T)
    if columns := list(integers):
        # Adding 0 turns -0 into 0.
        whole = positions[..., columns].round()
        positions[..., columns] = whole.clip(*_whole_ends(box, columns)) + 0.0
    return positions
