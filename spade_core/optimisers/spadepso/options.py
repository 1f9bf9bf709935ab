"""SpadePSO's own options. Kernels read each one that is declared here as `rules.own.<name>`."""

from collections import namedtuple
from dataclasses import dataclass, fields
from typing import Any

from spade_core.base.arrays import Floats
from spade_core.optimisers.contract.declaration import Derived, Given, choice, option, real, whole
from spade_core.optimisers.contract.options import MAX_EVALS, Rules
from spade_core.optimisers.contract.population import PARTICLES, Divided
from spade_core.optimisers.spadepso.guides import GUIDE_LABELS, GUIDES, Guide, checked_guide

# k is capped at the swarm's size, so this only keeps the arithmetic in range.
MAX_DEGREE = 10**6
# The most that a slider offers.
MOST_SEEN = Derived("n, or 10", lambda known: max(known.swarm_size, 10))
# The topologies of Table 5. The second has other defaults for k0, vk and n_exp.
TOPOLOGIES = {"euclidean": "The nearest", "second": "A ring, with rewards", "third": "Both"}
EUCLIDEAN, SECOND, THIRD = range(3)


def by_topology(usual: int, second: int) -> Derived:
    words = f"{usual}, or {second} with the second topology"
    return Derived(words, lambda known: second if known.topology == "second" else usual)


EXPERTS = by_topology(5, 3)


@dataclass(frozen=True, kw_only=True)
class SwarmOptions(Divided):
    k0: int = whole(
        "Neighbours at first",
        "How many of the nearest particles each one sees at first, counting itself.",
        by_topology(2, 8),
        1,
        MAX_DEGREE,
        span=(1, MOST_SEEN),
        worth_trying=(1, 2, 3, 4, 6, 8, 12, 20),
    )
    vk: float = real(
        "Neighbours gained",
        "How many more of the nearest particles each one sees by the end of the run.",
        by_topology(6, 8),
        0,
        MAX_DEGREE,
        span=(0, MOST_SEEN),
        worth_trying=(0, 2, 4, 6, 12, 18, 30),
    )
    n_exp: int = whole(
        "Experts",
        "How many of the best particles any particle may see by chance, however far away.",
        Derived(EXPERTS.words, lambda known: min(known.resolve(EXPERTS), known.swarm_size)),
        0,
        PARTICLES,
        worth_trying=(0, 1, 2, 3, 5, 8, 13, 20),
    )
    guide: str | Guide = option(
        "Guide",
        "Whom the exploiters follow: the surprisingly popular, the most voted or the best.",
        "surprise",
        lambda _, guide, known: checked_guide(guide),
        f"{', '.join(GUIDES)}, or a function",
        choices=GUIDE_LABELS,
    )
    topology: str = choice(
        "Topology",
        "Who sees whom, as in the paper's Table 5. The second gives SPA-CatlePSO.",
        TOPOLOGIES,
        in_explorer=False,
    )
    horizon: int | None = whole(
        "Length of the schedules",
        "The iteration T at which the coefficients and k reach their final values.",
        Derived("max_evals / n", lambda known: None),
        1,
        MAX_EVALS,
        in_explorer=False,
    )

    def rules(self, bounds: Floats, key: int) -> Rules:
        return super().rules(bounds, key)._replace(own=self.numbers())

    def numbers(self) -> Any:
        """The options for kernels. A choice is its place in the list, or -1 for someone's own."""

        def number(declared: Any) -> float:
            value, choices = getattr(self, declared.name), self.declared()[declared.name].choices
            if choices is None:
                return declared.type(value)
            return [*choices].index(value) if value in [*choices] else -1

        return Numbers(*map(number, _OWN))

    def described(self) -> Given:
        return super().described() | {"guide": str(self.guide)}


# The explorers, and all that is declared above except the horizon, which every `Rules` has.
_OWN = fields(SwarmOptions)[len(fields(Divided)) - 1 :]
Numbers = namedtuple("Numbers", [each.name for each in _OWN])  # type: ignore[misc]
