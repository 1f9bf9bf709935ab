"""The optimisers' options: their defaults, their valid ranges, and the form the kernels read."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.search import domain

SWARM_SIZE, MIN_SWARM_SIZE, MAX_SWARM_SIZE = 40, 4, 2_000
MAX_EVALS = 10**12
# k is capped at the swarm's size, so this only keeps the arithmetic in range.
MAX_DEGREE = 10**6
# Skipped particles cost nothing, so a run needs a cap of its own: this many times T iterations.
ITERATION_CAP = 10

GUIDES = ("surprise", "plurality", "gbest")
SURPRISE, PLURALITY, GBEST = range(3)
BOUNDARIES = ("clip", "skip", "reflect")
CLIP, SKIP, REFLECT = range(3)
# Those of Table 5, each with its k0, vk and n_exp.
TOPOLOGIES = {"euclidean": (2, 6, 5), "second": (8, 8, 3), "third": (2, 6, 5)}
EUCLIDEAN, SECOND, THIRD = range(3)
SCHEDULES = ("contribution", "round-robin")


class Rules(NamedTuple):
    """Everything that stays fixed during a run."""

    key: int
    low: Floats
    high: Floats
    speed_limit: Floats
    starts: Floats  # of the first particles
    explorers: int
    k0: int
    vk: float
    max_evals: int
    horizon: int  # the paper's T
    most_iterations: int
    guide: int
    topology: int
    boundary: int
    target: float  # NaN for none


@dataclass(frozen=True)
class Options:
    """Those of every method. Each lets a user set only the ones that it reads."""

    swarm_size: int
    explorers: int
    k0: int
    vk: float
    n_exp: int
    max_evals: int
    vmax: float
    guide: str
    boundary: str
    target: float | None
    method: str = "spadepso"
    topology: str = "euclidean"
    final_size: int | None = None  # of a population that shrinks
    schedule: str = SCHEDULES[0]
    horizon: int | None = None  # T, if not the planned iterations
    # What `x0`, `integrality` and `constraints` leave for the engine to know.
    starts: tuple[tuple[float, ...], ...] = ()
    integers: tuple[int, ...] = ()
    constrained: bool = False

    @classmethod
    def checked(cls, dimension: int, given: dict[str, Any]) -> "Options":
        """Fill in SpadePSO's defaults, and refuse what is out of range."""

        def get(name: str, default: Any) -> tuple[str, Any]:
            return name, default if given.get(name) is None else given[name]

        n = checks.whole(*get("swarm_size", SWARM_SIZE), MIN_SWARM_SIZE, MAX_SWARM_SIZE)
        topology = checks.one_of(*get("topology", cls.topology), TOPOLOGIES)
        k0, vk, n_exp = TOPOLOGIES[topology]
        target, last, horizon = map(given.get, ("target", "final_size", "horizon"))
        return cls(
            swarm_size=n,
            explorers=checks.whole(*get("explorers", round(0.375 * n)), 1, n - 1),
            k0=checks.whole(*get("k0", k0), 1, MAX_DEGREE),
            vk=checks.real(*get("vk", vk), 0, MAX_DEGREE),
            n_exp=checks.whole(*get("n_exp", min(n_exp, n)), 0, n),
            max_evals=checks.whole(*get("max_evals", 10_000 * dimension), n, MAX_EVALS),
            vmax=checks.real(*get("vmax", 0.2), 0, 1, above=True),
            guide=checks.one_of(*get("guide", "surprise"), GUIDES),
            boundary=checks.one_of(*get("boundary", "clip"), BOUNDARIES),
            target=None if target is None else checks.real("target", target, -math.inf, math.inf),
            method=given.get("method", cls.method),
            topology=topology,
            final_size=None
            if last is None
            else checks.whole("final_size", last, MIN_SWARM_SIZE, n),
            schedule=checks.one_of(*get("schedule", cls.schedule), SCHEDULES),
            horizon=None if horizon is None else checks.whole("horizon", horizon, 1, MAX_EVALS),
        )

    @property
    def planned_iterations(self) -> int:
        """How many iterations the budget lasts if every particle is evaluated in each."""
        first, last = self.swarm_size, self.final_size or self.swarm_size
        if first == last:
            return self.max_evals // first
        return int(self.max_evals * math.log(first / last) / (first - last))

    def rules(self, bounds: Floats, key: int) -> Rules:
        low, high = domain.searched(bounds, self.integers)
        return Rules(
            key=key,
            low=low,
            high=high,
            speed_limit=self.vmax * (high - low),
            starts=np.array(self.starts, float).reshape(-1, len(bounds)).clip(low, high),
            explorers=self.explorers,
            k0=self.k0,
            vk=self.vk,
            max_evals=self.max_evals,
            horizon=self.horizon or self.planned_iterations,
            most_iterations=ITERATION_CAP * max(self.horizon or 0, self.planned_iterations),
            guide=GUIDES.index(self.guide),
            topology=list(TOPOLOGIES).index(self.topology),
            boundary=BOUNDARIES.index(self.boundary),
            target=math.nan if self.target is None else self.target,
        )


def random_key(rng: Any) -> int:
    """The one number that all of a run's luck derives from."""
    message = f"rng must be a whole number from 0 up, a NumPy Generator or None; got {rng!r}"
    if isinstance(rng, bool):
        raise TypeError(message)
    try:
        return int(np.random.default_rng(rng).integers(2**63))
    except (TypeError, ValueError) as error:
        raise type(error)(message) from None
