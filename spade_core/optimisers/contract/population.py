"""What optimisers with a population of particles share: some options, and their arrays."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from spade_core.base.arrays import Floats, Ints
from spade_core.optimisers.contract.options import Options, Rules, budget, choice, real, whole
from spade_core.optimisers.contract.search import Evaluate, Replayable
from spade_core.optimisers.contract.state import NFEV, State

SWARM_SIZE, MIN_SWARM_SIZE, MAX_SWARM_SIZE = 40, 4, 2_000
BOUNDARIES = ("clip", "skip", "reflect")
CLIP, SKIP, REFLECT = range(3)


def size(default: Any) -> Any:
    return whole(default, MIN_SWARM_SIZE, MAX_SWARM_SIZE)


@dataclass(frozen=True, kw_only=True)
class Sized(Options):
    max_evals: int = budget(lambda known: known.swarm_size)
    swarm_size: int = size(SWARM_SIZE)

    @property
    def planned_iterations(self) -> int:
        """If every particle is evaluated in each."""
        return self.max_evals // self.swarm_size

    @property
    def most_starts(self) -> int:
        return self.swarm_size


@dataclass(frozen=True, kw_only=True)
class Flying(Sized):
    vmax: float = real(0.2, 0, 1, above=True)

    def rules(self, bounds: Floats, key: int) -> Rules:
        rules = super().rules(bounds, key)
        return rules._replace(speed_limit=self.vmax * (rules.high - rules.low))


@dataclass(frozen=True, kw_only=True)
class Walled(Flying):
    boundary: str = choice("clip", BOUNDARIES)

    def rules(self, bounds: Floats, key: int) -> Rules:
        return super().rules(bounds, key)._replace(boundary=BOUNDARIES.index(self.boundary))


@dataclass(frozen=True, kw_only=True)
class Divided(Walled):
    """Of a swarm whose first particles explore, while the rest exploit."""

    explorers: int = whole(
        lambda known: round(0.375 * known.swarm_size), 1, lambda known: known.swarm_size - 1
    )


Declared = TypeVar("Declared", bound=Sized)


class Population(Replayable[Declared], Generic[Declared]):
    state: State

    @property
    def counts(self) -> Ints:
        return self.state.counts

    def warm_up(self) -> None:
        self.fresh().step(lambda points: points.sum(axis=1))

    def reevaluate(self, evaluate: Evaluate) -> None:
        """After the function has changed, give every stored best its new value."""
        self.state.pbest_values[:] = self.counted(evaluate, self.state.pbest_positions)

    def counted(self, evaluate: Evaluate, points: Floats) -> Floats:
        self.counts[NFEV] += len(points)
        return evaluate(points.copy())
