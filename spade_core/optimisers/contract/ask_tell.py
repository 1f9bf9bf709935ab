"""A search that is driven from Python, a batch at a time. We keep the budget and the best point."""

from abc import abstractmethod
from typing import Generic

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import Checkpoint, Declared, Evaluate, Replayable
from spade_core.optimisers.contract.state import ITERATION, NFEV


class AskTellSearch(Replayable[Declared], Generic[Declared]):
    """An iteration is one batch."""

    def __init__(self, bounds: Floats, options: Declared, key: int) -> None:
        super().__init__(bounds, options, key)
        self._counts = np.array([-1, 0], np.int64)
        self._best = np.full(len(bounds) + 1, np.nan)  # the point, then its value
        self._batch = np.zeros((0, len(bounds)))

    @abstractmethod
    def ask(self) -> Floats:
        """The next batch: at least one point, all in the box."""

    @abstractmethod
    def tell(self, values: Floats) -> None:
        """Take its values. A last batch that the budget cut short is not told."""

    @property
    def counts(self) -> Ints:
        return self._counts

    @property
    def best(self) -> tuple[Floats, float]:
        return self._best[:-1], float(self._best[-1])

    @property
    def population(self) -> Floats:
        return self._batch

    def step(self, evaluate: Evaluate) -> Floats:
        asked = self.ask()
        points = self._batch = asked[: self.options.max_evals - self.nfev]
        values = evaluate(points.copy())
        i = values.argsort(kind="stable")[0]
        if not self.nfev or better(values[i], self._best[-1]):
            self._best[:-1], self._best[-1] = points[i], values[i]
        self._counts[ITERATION] += 1
        self._counts[NFEV] += len(points)
        if len(points) == len(asked):
            self.tell(values)
        return values

    def checkpoint(self) -> Checkpoint:
        """The counts and the best point, from which only a scripted search can resume."""
        return self._counts.copy(), self._best.copy()

    def resume(self, checkpoint: Checkpoint) -> None:
        self._counts[:], self._best[:] = checkpoint
