"""The CEC2018 dynamic multi-objective suite (Jiang, Yang, Yao, Tan, Kaiser and Krasnogor)."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.problems.cec2018 import environment
from spade_core.problems.cec2018.environment import Environment
from spade_core.problems.cec2018.evaluator import DIMENSION
from spade_core.problems.problem import Entry, Problem

PROTOCOLS, NUMBERS = ("paper", "archive", "running-best"), range(1, 15)
# A run lasts a number of iterations, so its budget is only a ceiling.
CEILING, MAX_TIME = 1_000_000, 1e6
# The ranges that are not the usual ones: of the first variable, and of those that set the distance.
FIRST_RANGES = {4: (-2, 2), 7: (1, 4)}
OTHER_RANGES = {1: (0, 1), 2: (0, 1), 3: (-1, 2), 4: (-2, 2), 7: (0, 1), 11: (0, 1)}


@dataclass(frozen=True, eq=False, kw_only=True)
class DynamicProblem(Problem):
    """A problem whose front moves. A call is at t = 0, and a run's value is its MIGD."""

    number: int
    protocol: str

    def objectives(self, x: ArrayLike, t: float = 0.0) -> Floats:
        """The two or three objectives of a point, or of each in a batch, at time t."""
        found = environment.objectives(self.number, self._rows(x), _time(t))
        found = found[:, : environment.objective_count(self.number)]
        return found[0] if np.ndim(x) == 1 else found

    def front(self, t: float = 0.0) -> Floats:
        """The sampled true front at time t, a point in each row."""
        front = environment.true_front(self.number, _time(t))
        return front[:, : environment.objective_count(self.number)].copy()

    @property
    def default_options(self) -> dict[str, Any]:
        return {"max_evals": CEILING}


def _time(t: float) -> float:
    return checks.real("t", t, 0, MAX_TIME)


def build(number: int, protocol: str, dimension: int) -> Problem:
    bounds = np.tile(np.array(OTHER_RANGES.get(number, (-1, 1)), float), (dimension, 1))
    bounds[: environment.objective_count(number) - 1] = FIRST_RANGES.get(number, (0, 1))
    return DynamicProblem(
        f"cec2018/df{number}:{protocol}",
        bounds,
        None,
        lambda: Environment(number, protocol).objective,
        number=number,
        protocol=protocol,
    )


ENTRIES = {
    f"cec2018/df{number}:{protocol}": Entry(
        f"DF{number}", (DIMENSION,), DIMENSION, partial(build, number, protocol)
    )
    for protocol in PROTOCOLS
    for number in NUMBERS
}
