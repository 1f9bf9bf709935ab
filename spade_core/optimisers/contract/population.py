"""What optimisers with a population of particles share: some options, and their arrays."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from spade_core.base.arrays import Floats, Ints
from spade_core.optimisers.contract.declaration import Derived, choice, real, whole
from spade_core.optimisers.contract.options import Options, Rules, budget
from spade_core.optimisers.contract.search import Evaluate, Replayable
from spade_core.optimisers.contract.state import NFEV, State

SWARM_SIZE, MIN_SWARM_SIZE, MAX_SWARM_SIZE = 40, 4, 2_000
# The sizes that the app offers.
WATCHED_SIZES = (MIN_SWARM_SIZE, 100)
PARTICLES = Derived("n", lambda known: known.swarm_size)
BOUNDARIES = {
    "clip": "It stops at the wall",
    "skip": "It is not evaluated",
    "reflect": "It bounces",
}
CLIP, SKIP, REFLECT = range(3)


def size(default: Any) -> Any:
    return whole(
        "Swarm size",
        "The number of particles, n.",
        default,
        MIN_SWARM_SIZE,
        MAX_SWARM_SIZE,
        span=WATCHED_SIZES,
        worth_trying=(5, 10, 20, 40, 80, 160),
    )


@dataclass(frozen=True, kw_only=True)
class Sized(Options):
    """The options of any population."""

    max_evals: int = budget(PARTICLES)
    swarm_size: int = size(SWARM_SIZE)

    @property
    def planned_iterations(self) -> int:
        return self.max_evals // self.swarm_size

    @property
    def most_starts(self) -> int:
        return self.swarm_size


@dataclass(frozen=True, kw_only=True)
class Flying(Sized):
    """The options of particles with velocities."""

    vmax: float = real(
        "Speed limit",
        "The longest step in each coordinate, as a share of the box's width.",
        0.2,
        0,
        1,
        above=True,
        span=(0.01, 1.0),
        worth_trying=(0.02, 0.05, 0.1, 0.2, 0.5, 1),
    )

    def rules(self, bounds: Floats, key: int) -> Rules:
        rules = super().rules(bounds, key)
        return rules._replace(speed_limit=self.vmax * (rules.high - rules.low))


@dataclass(frozen=True, kw_only=True)
class Walled(Flying):
    """The options of particles that may meet the box's walls in several ways."""

    boundary: str = choice(
        "At the walls",
        "What happens to a particle that leaves the box.",
        BOUNDARIES,
        in_explorer=False,
    )

    def rules(self, bounds: Floats, key: int) -> Rules:
        return super().rules(bounds, key)._replace(boundary=[*BOUNDARIES].index(self.boundary))


@dataclass(frozen=True, kw_only=True)
class Divided(Walled):
    """The options of a swarm whose first particles explore, while the rest exploit."""

    explorers: int = whole(
        "Explorers",
        "How many particles explore. The rest are exploiters, which also follow the leader.",
        Derived("0.375 n, rounded", lambda known: round(0.375 * known.swarm_size)),
        1,
        Derived("n − 1", lambda known: known.swarm_size - 1),
        worth_trying=(1, 5, 10, 15, 20, 30),
        in_explorer=False,
    )


Declared = TypeVar("Declared", bound=Sized)


class Population(Replayable[Declared], Generic[Declared]):
    """A search whose members are in a `State`."""

    state: State

    @property
    def counts(self) -> Ints:
        return self.state.counts

    def warm_up(self) -> None:
        self.fresh().step(lambda points: points.sum(axis=1))

    def reevaluate(self, evaluate: Evaluate) -> None:
        """Give every stored best its new value, after the function has changed."""
        self.state.pbest_values[:] = self.counted(evaluate, self.state.pbest_positions)

    def counted(self, evaluate: Evaluate, points: Floats) -> Floats:
        self.counts[NFEV] += len(points)
        return evaluate(points.copy())
