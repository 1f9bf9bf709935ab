"""SpadePSO's options: their defaults, their valid ranges, and the form the kernels read."""

import math
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats

MIN_SWARM_SIZE = 4
MAX_SWARM_SIZE = 2_000
MAX_EVALS = 10**12
# k is capped at the swarm's size, so this only keeps the arithmetic in range.
MAX_DEGREE = 10**6

GUIDES = ("surprise", "plurality", "gbest")
SURPRISE, PLURALITY, GBEST = range(3)
BOUNDARIES = ("clip", "skip", "reflect")
CLIP, SKIP, REFLECT = range(3)


class Rules(NamedTuple):
    """Everything that stays fixed during a run."""

    key: int
    low: Floats
    high: Floats
    speed_limit: Floats
    explorers: int
    k0: int
    vk: float
    max_evals: int
    horizon: int  # the paper's T
    guide: int
    boundary: int
    target: float  # NaN for none


@dataclass(frozen=True)
class Options:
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

    @classmethod
    def checked(cls, dimension: int, given: dict[str, Any]) -> "Options":
        """Fill in the defaults, and refuse what is unknown or out of range."""
        names = [field.name for field in fields(cls)]
        for name in given:
            if name not in names:
                raise TypeError(f"unknown option {name!r}; SpadePSO's are {', '.join(names)}")

        def get(name: str, default: Any) -> tuple[str, Any]:
            return name, default if given.get(name) is None else given[name]

        n = checks.whole(*get("swarm_size", 40), MIN_SWARM_SIZE, MAX_SWARM_SIZE)
        target = given.get("target")
        return cls(
            swarm_size=n,
            explorers=checks.whole(*get("explorers", round(0.375 * n)), 1, n - 1),
            k0=checks.whole(*get("k0", 2), 1, MAX_DEGREE),
            vk=checks.real(*get("vk", 6), 0, MAX_DEGREE),
            n_exp=checks.whole(*get("n_exp", min(5, n)), 0, n),
            max_evals=checks.whole(*get("max_evals", 10_000 * dimension), n, MAX_EVALS),
            vmax=checks.real(*get("vmax", 0.2), 0, 1, above=True),
            guide=checks.one_of(*get("guide", "surprise"), GUIDES),
            boundary=checks.one_of(*get("boundary", "clip"), BOUNDARIES),
            target=None if target is None else checks.real("target", target, -math.inf, math.inf),
        )

    def rules(self, bounds: Floats, key: int) -> Rules:
        low, high = bounds[:, 0].copy(), bounds[:, 1].copy()
        return Rules(
            key=key,
            low=low,
            high=high,
            speed_limit=self.vmax * (high - low),
            explorers=self.explorers,
            k0=self.k0,
            vk=self.vk,
            max_evals=self.max_evals,
            horizon=self.max_evals // self.swarm_size,
            guide=GUIDES.index(self.guide),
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
