"""pycma's CMA-ES, made to repeat a run from a seed."""

import math
import threading
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from spade_core.base.arrays import Floats

# Finding the loaded libraries takes longer than a generation does.
_libraries = cache(ThreadpoolController)
# BLAS's limit is the whole process's, so one run must not lift it while another relies on it.
_limiting = threading.Lock()


class Strategy:
    """A CMA-ES that starts at the origin. It needs at least two variables."""

    def __init__(self, dimension: int, step: float, rng: np.random.Generator, **more: Any) -> None:
        with warnings.catch_warnings(action="ignore"):  # it misses matplotlib
            import cma

        seeding = {"seed": math.nan, "randn": lambda *shape: rng.standard_normal(shape)}
        settings = seeding | {"verbose": -9} | more
        self._cma = cma.CMAEvolutionStrategy(np.zeros(dimension), step, settings)

    @property
    def longest_step(self) -> float:
        return float(self._cma.stds.max())

    def ask(self) -> Floats:
        self._asked = _in_cma(self._cma.ask)
        return np.array(self._asked)

    def tell(self, values: Floats) -> None:
        # CMA-ES needs only the order, and ranks spare it NaN and infinity.
        _in_cma(self._cma.tell, self._asked, ranks_of(values).tolist())


def ranks_of(values: Floats) -> Any:
    return np.searchsorted(np.sort(values), values)


def _in_cma(call: Callable[..., Any], *arguments: Any) -> Any:
    """Call pycma on one BLAS thread, since more would change the order of sums, and so the run.

    We decide when a strategy stops, so it may run on after it has converged, and warn of that.
    """
    with _limiting, _libraries().limit(limits=1), warnings.catch_warnings(action="ignore"):
        return call(*arguments)
