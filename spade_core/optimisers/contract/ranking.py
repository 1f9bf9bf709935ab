"""The order of values: lower is better, NaN is worst, and equals go by the lower index."""

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.jit import helper


@helper
def better(a: float, b: float) -> bool:
    return a < b or (b != b and a == a)


@helper
def rank_particles(values: Floats, order: Ints, ranks: Ints) -> None:
    """Sort `order` best first. An insertion sort, as the last iteration left it nearly sorted."""
    for place in range(1, len(order)):
        i = order[place]
        while place > 0:
            j = order[place - 1]
            if better(values[j], values[i]) or (j < i and not better(values[i], values[j])):
                break
            order[place] = j
            place -= 1
        order[place] = i
    for place in range(len(order)):
        ranks[order[place]] = place
