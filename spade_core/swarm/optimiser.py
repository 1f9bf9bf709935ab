"""SpadePSO for callers who evaluate the points themselves."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.search.contract import described
from spade_core.search.method import SPADEPSO
from spade_core.swarm.engine import Engine

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


class SpadePSO:
    """Ask for points, and tell their values. It takes `minimize`'s options, and can be pickled.

    >>> optimiser = SpadePSO([(-5, 5)] * 2, max_evals=4_000, rng=1)
    >>> while not optimiser.done:
    ...     optimiser.tell([x @ x for x in optimiser.ask()])
    >>> optimiser.result.fun < 1e-6
    True
    """

    def __init__(self, bounds: Any, *, rng: Any = None, **options: Any) -> None:
        self._engine: Engine = SPADEPSO.start(checks.box(bounds), rng, options)
        self._asked = False
        self._next_batch()

    @property
    def done(self) -> bool:
        return self._engine.done

    @property
    def result(self) -> "OptimizeResult":
        """The best so far. Its value is NaN until the first `tell`."""
        return self._engine.result()

    def ask(self) -> Floats:
        """The points to evaluate, (m, D) with m from 1 to the swarm's size; the same until told."""
        if self.done:
            raise RuntimeError(f"the run is over. {self.result.message}")
        self._asked = True
        return self._engine.rounded(self._engine.points())

    def tell(self, values: ArrayLike) -> None:
        """Give a value for each asked point, in order. After an error the batch is still open."""
        if not self._asked:
            raise RuntimeError("tell() needs an ask() before it")
        self._engine.accept(checks.values("values", values, len(self._engine.batch)))
        self._asked = False
        self._next_batch()

    def _next_batch(self) -> None:
        """Move on, past any iteration in which every particle is outside the box."""
        while not self.done and self._engine.propose() == 0:
            self._engine.accept(np.empty(0))

    def __getstate__(self) -> dict[str, Any]:
        state = self._engine.state.copy()._asdict()
        return {**self._engine.describe(), "state": state, "asked": self._asked}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        self._engine = Engine(*described(stored))
        self._engine.state = self._engine.state._replace(**stored["state"]).copy()
        self._asked = stored["asked"]
