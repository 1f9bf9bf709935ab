"""The options of a population that shrinks."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

from spade_core.optimisers.contract.declaration import Derived, Known, whole
from spade_core.optimisers.contract.population import (
    MAX_SWARM_SIZE,
    MIN_SWARM_SIZE,
    PARTICLES,
    Sized,
    size,
)


def first_size(per_variable: int, at_least: int = 0) -> Any:
    """The option `swarm_size`, whose default grows with the dimension, within the budget."""

    def default(known: Known) -> int:
        wanted, budget = max(per_variable * known.dimension, at_least), known.given.get("max_evals")
        # A budget that is not valid is left for its own check to name.
        if isinstance(budget, Real) and MIN_SWARM_SIZE <= float(budget) < wanted:
            wanted = int(float(budget))
        return min(wanted, MAX_SWARM_SIZE)

    return size(Derived(f"{per_variable} D", default))


@dataclass(frozen=True, kw_only=True)
class Shrinking(Sized):
    final_size: int = whole(
        "Particles at the end",
        "The size to which the population shrinks.",
        MIN_SWARM_SIZE,
        MIN_SWARM_SIZE,
        PARTICLES,
        worth_trying=(4, 8, 20),
    )

    @property
    def planned_iterations(self) -> int:
        first, last = self.swarm_size, self.final_size
        if first == last:
            return super().planned_iterations
        return int(self.max_evals * math.log(first / last) / (first - last))
