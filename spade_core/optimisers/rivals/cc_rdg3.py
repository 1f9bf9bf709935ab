"""CC-RDG3 (Sun, Li, Ernst and Omidvar, 2019): a CMA-ES for each group of interacting variables."""

import math
from dataclasses import dataclass

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.contract import ask_tell, options
from spade_core.optimisers.contract.declaration import choice
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.rivals.cma_es import Strategy, ranks_of
from spade_core.optimisers.rivals.rdg3 import Probing, decompose

FIRST_STEP, GENERATIONS_A_TURN = 0.3, 50
# A smaller contribution counts as none, or a group that was unlucky at first would starve.
NEGLIGIBLE = 1e-12
# A group whose steps are this small stops adapting, before their squares underflow in `cma`.
COLLAPSED = 1e-60


class Group:
    """Interacting variables, with a CMA-ES that works in ranges from the box's centre."""

    def __init__(self, variables: list[int], bounds: Floats, rng: np.random.Generator) -> None:
        self.variables = variables
        self.low, self.high = bounds[variables].T
        settings = {"bounds": [-0.5, 0.5], "CMA_active": False}
        self.strategy = Strategy(len(variables), FIRST_STEP, rng, **settings)

    def generation(self, context: Floats) -> Probing[tuple[Floats, float]]:
        """Returns its best point, which is the context with this group's variables replaced."""
        offsets = self.strategy.ask()
        points = np.tile(context, (len(offsets), 1))
        tried = (self.low + self.high) / 2 + offsets * (self.high - self.low)
        points[:, self.variables] = np.clip(tried, self.low, self.high)
        values = yield points
        if self.strategy.longest_step > COLLAPSED:
            self.strategy.tell(values)
        best = ranks_of(values).argmin()
        return points[best], float(values[best])


def cooperate(bounds: Floats, by_contribution: bool, rng: np.random.Generator) -> Probing[None]:
    grouping = yield from decompose(*bounds.T)
    groups = [Group(variables, bounds, rng) for variables in grouping.groups()]
    context, contributions = bounds.mean(axis=1), np.zeros(len(groups))
    (value,) = (yield context[None]).tolist()
    while True:
        for g in np.flatnonzero(contributions == contributions.max()):
            for _ in range(GENERATIONS_A_TURN if by_contribution else 1):
                point, found = yield from groups[g].generation(context)
            gain = 0.0
            if better(found, value):
                gain = (value - found) / (abs(value) or 1)
                context, value = point, found
            if by_contribution:
                mean = (contributions[g] + (gain if math.isfinite(gain) else 1)) / 2
                contributions[g] = mean if mean >= NEGLIGIBLE else 0


@dataclass(frozen=True, kw_only=True)
class Options(options.Options):
    schedule: str = choice(
        "Next group",
        "Which group of variables is searched next.",
        {"contribution": "The one that has gained most", "round-robin": "Each in turn"},
    )


class CCRDG3(ask_tell.AskTellSearch[Options]):
    """A batch is a probe, or a generation of one group."""

    def __init__(self, bounds: Floats, options: Options, key: int) -> None:
        super().__init__(bounds, options, key)
        box, rng = np.c_[self.rules.low, self.rules.high], np.random.default_rng(key)
        self._asking = cooperate(box, options.schedule == "contribution", rng)
        self._asked = next(self._asking)

    def ask(self) -> Floats:
        return self._asked

    def tell(self, values: Floats) -> None:
        if not self.done:
            self._asked = self._asking.send(values)


METHOD = Method(
    "CC-RDG3", CCRDG3, Options, least_dimension=2, parallel=True, ordinal=False, dynamic=False
)
