"""SpadePSO for callers who evaluate the points themselves."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.optimisers.contract import pickles
from spade_core.optimisers.spadepso.engine import SPADEPSO, Engine
from spade_core.optimisers.spadepso.guides import Guide
from spade_core.optimisers.spadepso.options import SwarmOptions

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
        for name in sorted({"max_time", "patience"} & options.keys()):
            raise TypeError(f"{name} is for minimize(); here your own loop decides when to stop")
        self._engine: Engine = SPADEPSO.start(checks.typed_box(bounds), rng, options)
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
        return self._engine.points_at(self._engine.points())

    def tell(self, values: ArrayLike) -> None:
        """Give a value for each asked point, in order. After an error the batch is still open."""
        if not self._asked:
            raise RuntimeError("tell() needs an ask() before it")
        checked = checks.values("values", values, len(self._engine.batch))
        self._asked = False
        self._engine.undefined += int(np.count_nonzero(np.isnan(checked)))
        try:
            self._engine.accept(self._engine.options.sign * checked)
        finally:
            # Even if the caller's own guide has raised, the values were taken.
            self._next_batch()

    def _next_batch(self) -> None:
        """Move on, past any iteration in which every particle is outside the box."""
        while not self.done and self._engine.propose() == 0:
            self._engine.accept(np.empty(0))

    def __getstate__(self) -> pickles.Stored:
        engine = self._engine
        state, saved = engine.state.copy(), pickles.describe(engine)
        # To go on, it needs the caller's own rule, which is pickled as any function is.
        if isinstance(engine.options.guide, Guide):
            saved["rule"] = engine.options.guide.rule
        checksum = pickles.checksum(*state)
        saved |= {"asked": self._asked, "undefined": engine.undefined}
        return saved | {"state": state._asdict(), "checksum": checksum}

    def __setstate__(self, saved: pickles.Stored) -> None:
        pickles.warn_if_revised(saved)
        if "checksum" in saved and pickles.checksum(*saved["state"].values()) != saved["checksum"]:
            raise ValueError("this pickle is damaged: its swarm does not match its checksum")
        options = saved["options"]
        if "rule" in saved:
            options = options | {"guide": Guide(options["guide"], saved["rule"])}
        bounds = saved["bounds"]
        self._engine = Engine(bounds, SwarmOptions.restored(len(bounds), options), saved["key"])
        self._engine.state = self._engine.state._replace(**saved["state"]).copy()
        self._asked, self._engine.undefined = saved["asked"], saved.get("undefined", 0)
