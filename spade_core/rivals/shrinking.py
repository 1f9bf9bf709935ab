"""The default sizes of a population that shrinks."""

from collections.abc import Callable
from numbers import Real

from spade_core.search.method import Given
from spade_core.swarm.options import MAX_SWARM_SIZE, MIN_SWARM_SIZE


def sizes(per_variable: int, final: int, at_least: int = 0) -> Callable[[int, Given], Given]:
    """Each gives way to what the user has set: the first to the budget, the last to the first."""

    def defaults(dimension: int, given: Given) -> Given:
        first = _within(max(per_variable * dimension, at_least), given.get("max_evals"))
        return {"swarm_size": first, "final_size": _within(final, given.get("swarm_size", first))}

    return defaults


def _within(size: int, limit: object) -> int:
    """A limit that is not valid is left for the options' own checks to name."""
    if isinstance(limit, Real) and MIN_SWARM_SIZE <= float(limit) < size:
        size = int(float(limit))
    return min(size, MAX_SWARM_SIZE)
