"""SpadePSO's own options. Kernels read each one that is declared here as `rules.own.<name>`."""

from collections import namedtuple
from dataclasses import dataclass, fields
from typing import Any

from spade_core.base.arrays import Floats
from spade_core.optimisers.contract.options import (
    MAX_EVALS,
    Given,
    Rules,
    choice,
    option,
    real,
    whole,
)
from spade_core.optimisers.contract.population import Divided
from spade_core.optimisers.spadepso.guides import GUIDES, Guide, checked_guide

# k is capped at the swarm's size, so this only keeps the arithmetic in range.
MAX_DEGREE = 10**6
# Those of Table 5, each with its k0, vk and n_exp.
TOPOLOGIES = {"euclidean": (2, 6, 5), "second": (8, 8, 3), "third": (2, 6, 5)}
EUCLIDEAN, SECOND, THIRD = range(3)


@dataclass(frozen=True, kw_only=True)
class SwarmOptions(Divided):
    k0: int = whole(lambda known: TOPOLOGIES[known.topology][0], 1, MAX_DEGREE)
    vk: float = real(lambda known: TOPOLOGIES[known.topology][1], 0, MAX_DEGREE)
    n_exp: int = whole(
        lambda known: min(TOPOLOGIES[known.topology][2], known.swarm_size),
        0,
        lambda known: known.swarm_size,
    )
    guide: str | Guide = option("surprise", lambda _, x, known: checked_guide(x), choices=GUIDES)
    topology: str = choice("euclidean", TOPOLOGIES)
    horizon: int | None = whole(None, 1, MAX_EVALS)

    def rules(self, bounds: Floats, key: int) -> Rules:
        return super().rules(bounds, key)._replace(own=self.numbers())

    def numbers(self) -> Any:
        """A choice becomes its place in the list, or -1 if it is someone's own."""

        def number(declared: Any) -> float:
            value, choices = getattr(self, declared.name), declared.metadata.get("choices")
            if choices is None:
                return declared.type(value)
            return choices.index(value) if value in choices else -1

        return Numbers(*map(number, _OWN))

    def described(self) -> Given:
        return super().described() | {"guide": str(self.guide)}


# The explorers, and all that is declared above except the horizon, which every `Rules` has.
_OWN = fields(SwarmOptions)[len(fields(Divided)) - 1 :]
Numbers = namedtuple("Numbers", [each.name for each in _OWN])  # type: ignore[misc]
