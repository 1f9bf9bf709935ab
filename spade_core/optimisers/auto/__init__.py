"""`method="auto"`: several solvers in turn, on one budget. plan.py says which, and when.

scipy's solvers call a function, while the contract has a search ask and be told. So the plan runs
as a coroutine, which hands each batch of points out and sleeps until their values come.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.contract import options
from spade_core.optimisers.contract.ask_tell import AskTellSearch
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import SWARM_SIZE
from spade_core.optimisers.contract.search import Evaluate
from spade_core.optimisers.rivals import l_shade
from spade_core.optimisers.rivals.cma_es import Strategy


@dataclass(frozen=True, kw_only=True)
class AutoOptions(options.Options):
    @property
    def most_starts(self) -> int:
        return SWARM_SIZE


class Auto(AskTellSearch[AutoOptions]):
    """Runs the plan. An iteration is one batch: a generation, a gradient or a single point."""

    _plan: Any = None

    def ask(self) -> Floats:
        if self._plan is None:
            self._begin()
        return self._asked

    def tell(self, values: Floats) -> None:
        """Does nothing: `step` passes the values on, even of a batch that the budget cuts short."""

    def step(self, evaluate: Evaluate) -> Floats:
        values = super().step(evaluate)
        self._space.take_in(self.population, values, self.progress)
        self.stage = self._space.best_stage
        if not self.done:
            self._asked = self._plan.switch(values)
            self.halted = self._space.conclusion if self._plan.dead else ""
        return values

    def warm_up(self) -> None:
        l_shade.METHOD.start(self.bounds[:1], 0, {}).warm_up()
        Strategy(2, 1, np.random.default_rng(0))
        self.ask()

    def _begin(self) -> None:
        # Imported here because scipy takes as long as the rest of the package together.
        from greenlet import greenlet

        from spade_core.optimisers.auto import plan
        from spade_core.optimisers.auto.workspace import Workspace

        self._space = Workspace(self)
        self._plan = greenlet(plan.follow)
        self._asked = self._plan.switch(self._space)


METHOD = Method("auto", Auto, AutoOptions, parallel=True, dynamic=False)
