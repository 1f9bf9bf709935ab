"""How many digits a number needs."""

import math
from collections.abc import Iterable

# A float holds no more.
MOST = 17
# The fewest that are shown of an answer, and of a value in a table.
OF_AN_ANSWER, IN_A_TABLE = 7, 3


def resolving(value: float, step: float, least: int) -> int:
    """The significant digits at which a change of `step` in the value shows."""
    if not (0 < abs(value) < math.inf and 0 < step < math.inf):
        return least
    needed = math.floor(math.log10(abs(value))) - math.floor(math.log10(step)) + 1
    return min(max(needed, least), MOST)


def to_within(value: float, step: float) -> str:
    """The number as text in which a change of `step` shows. A whole one keeps all its digits."""
    if float(value).is_integer() and abs(value) < 1e15:
        return str(int(value))
    return f"{value:.{resolving(value, step, OF_AN_ANSWER)}g}"


def telling_apart(values: Iterable[float]) -> int:
    """The fewest significant digits at which no two different numbers look the same."""
    distinct = {value for value in values if math.isfinite(value)}
    for digits in range(IN_A_TABLE, MOST):
        if len({f"{value:.{digits}g}" for value in distinct}) == len(distinct):
            return digits
    return MOST
