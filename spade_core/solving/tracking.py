"""A run on a dynamic problem: an optimiser in an environment that changes every few iterations."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from spade_core.arrays import Floats, Ints
from spade_core.problems.cec2018 import DynamicProblem
from spade_core.problems.cec2018.environment import ARCHIVE_SIZE, Environment
from spade_core.search import clock
from spade_core.search.contract import NO_MARKS, Evaluate, Search
from spade_core.search.method import Method
from spade_core.search.options import Options
from spade_core.search.population import Population, Sized
from spade_core.search.state import NFEV

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

# The paper's count of environments and its tau_t, and the suite's usual n_t.
ENVIRONMENTS, ITERATIONS_EACH, SEVERITY = 100, 10, 10
# Under `archive`, each change restarts the population around the archive's points, with noise of
# this share of the box, and this share of it anywhere.
JITTER, NEWCOMERS = 0.05, 0.2


def check_applies(method: Method[Any], options: Options) -> None:
    if not method.dynamic:
        raise ValueError(
            f"{method.name} plans by a budget of evaluations, so it does not apply to a dynamic "
            "problem, which counts iterations"
        )
    if options.target is not None:
        raise ValueError("a dynamic problem takes no target, as its values change with time")


class Tracking(Search[Sized]):
    """A step is a whole environment, and the best value is the MIGD so far."""

    def __init__(self, problem: DynamicProblem, engine: Population[Any]) -> None:
        length = ENVIRONMENTS * ITERATIONS_EACH
        horizon = engine.options.horizon or length
        engine.rules = engine.rules._replace(horizon=horizon, most_iterations=length)
        self.bounds, self.options, self.rules = engine.bounds, engine.options, engine.rules
        self.engine, self.state = engine, engine.state
        self.environment = Environment(problem.number, problem.protocol)
        self.scores: list[float] = []
        self._iterate = engine.runner(self.environment.objective, NO_MARKS, np.zeros(0))

    @property
    def t(self) -> float:
        """Of the last environment that was begun."""
        return max(len(self.scores) - 1, 0) / SEVERITY

    @property
    def counts(self) -> Ints:
        return self.state.counts

    @property
    def best(self) -> tuple[Floats, float]:
        return self.engine.best[0], float(np.mean(self.scores)) if self.scores else np.nan

    def step(self, evaluate: Evaluate | None = None) -> Floats:
        environment, engine = self.environment, self.engine
        if self.scores:
            self.state.counts[NFEV] += environment.change(len(self.scores) / SEVERITY)
            if environment.archiving:
                self._scatter()
            engine.reevaluate(environment.objective.__call__)
        self._iterate(ITERATIONS_EACH)
        archived = environment.archiving
        self.scores.append(environment.igd(environment.archive[1]) if archived else engine.best[1])
        return np.array(self.scores[-1:])

    def _scatter(self) -> None:
        """Left alone, a swarm would shrink to one point, and its archive with it."""
        rng = np.random.default_rng([self.rules.key, len(self.scores)])
        (low, high), state = self.bounds.T, self.state
        kept, shape = self.environment.archive[0], state.positions.shape
        points = kept[np.arange(shape[0]) % len(kept)]
        points += JITTER * (high - low) * rng.standard_normal(shape)
        newcomers = rng.random(shape[0]) < NEWCOMERS
        points[newcomers] = rng.uniform(low, high, shape)[newcomers]
        state.positions[:] = state.pbest_positions[:] = points.clip(low, high)

    def runner(self, objective: Evaluate, marks: Ints, bests: Floats) -> Callable[[int], None]:
        def advance(_: int) -> None:
            self.step()

        return advance

    def ending(self) -> int:
        # A change is begun only if the budget covers all that it may have to evaluate again.
        change = ARCHIVE_SIZE + 2 * self.options.swarm_size + 1
        spent = bool(self.scores) and self.nfev + change >= self.options.max_evals
        return clock.BUDGET_SPENT if spent or len(self.scores) == ENVIRONMENTS else clock.RUNNING

    def outcome(self, interrupted: bool = False) -> tuple[bool, str]:
        covered = f"The value is the MIGD over {len(self.scores)} of {ENVIRONMENTS} environments."
        if len(self.scores) == ENVIRONMENTS:
            return True, covered
        return False, f"{super().outcome(interrupted)[1]} {covered}"

    def result(self, interrupted: bool = False) -> "OptimizeResult":
        result = super().result(interrupted)
        result.igd = np.array(self.scores)
        return result
