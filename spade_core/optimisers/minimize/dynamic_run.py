"""A run on a dynamic problem: an optimiser in an environment that changes every few iterations."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.optimisers.contract import clock
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.options import Options
from spade_core.optimisers.contract.population import Population, Sized
from spade_core.optimisers.contract.search import NO_MARKS, Evaluate, Search
from spade_core.optimisers.contract.state import NFEV
from spade_core.problems.cec2018 import DynamicProblem
from spade_core.problems.cec2018.environment import ARCHIVE_SIZE, Environment

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

# The paper's tau_t.
ITERATIONS_EACH = 10
# Under `archive`, each change restarts the population around the archive's points, with noise of
# this share of the box, and this share of it anywhere.
JITTER, NEWCOMERS = 0.05, 0.2


class Schedule(NamedTuple):
    environments: int
    severity: int  # the suite's n_t: t grows by its inverse
    # Periods of ITERATIONS_EACH at t = 0, before the first that is scored.
    lead_in: int = 0
    reevaluates: bool = True


# The paper's count of environments, and the suite's usual n_t.
USUAL_SCHEDULE = Schedule(100, 10)
SCHEDULES = {
    "paper": USUAL_SCHEDULE,
    "archive": USUAL_SCHEDULE,
    # As in the suite's reference code, t is 0 for 50 iterations and then changes 100 times.
    "running-best": Schedule(101, 5, lead_in=4, reevaluates=False),
}


def check_applies(method: Method[Any], options: Options) -> None:
    if not method.dynamic:
        raise ValueError(
            f"{method.name} plans by a budget of evaluations, so it does not apply to a dynamic "
            "problem, which counts iterations"
        )
    if options.target is not None:
        raise ValueError("a dynamic problem takes no target, as its values change with time")


class DynamicRun(Search[Sized]):
    """A search whose step is a whole environment, and whose best value is the MIGD so far."""

    def __init__(self, problem: DynamicProblem, engine: Population[Any]) -> None:
        self.schedule = SCHEDULES[problem.protocol]
        length = (self.schedule.lead_in + self.schedule.environments) * ITERATIONS_EACH
        horizon = engine.options.horizon or length
        engine.rules = engine.rules._replace(horizon=horizon, most_iterations=length)
        self.bounds, self.options, self.rules = engine.bounds, engine.options, engine.rules
        self.engine, self.state = engine, engine.state
        self.environment = Environment(problem.number, problem.protocol)
        self.scores: list[float] = []
        self.lead_in_scores: list[float] = []
        self._iterate = engine.runner(self.environment.objective, NO_MARKS, np.zeros(0))

    @property
    def t(self) -> float:
        """The time of the last environment that was begun."""
        return max(len(self.scores) - 1, 0) / self.schedule.severity

    @property
    def counts(self) -> Ints:
        return self.state.counts

    @property
    def best(self) -> tuple[Floats, float]:
        return self.engine.best[0], float(np.mean(self.scores)) if self.scores else np.nan

    def step(self, evaluate: Evaluate | None = None) -> Floats:
        environment, engine = self.environment, self.engine
        if self.scores:
            self.state.counts[NFEV] += environment.change(len(self.scores) / self.schedule.severity)
            if environment.archiving:
                self._scatter()
            if self.schedule.reevaluates:
                engine.reevaluate(environment.objective.__call__)
        else:
            self.lead_in_scores = [self._period() for _ in range(self.schedule.lead_in)]
        self.scores.append(self._period())
        return np.array(self.scores[-1:])

    def _period(self) -> float:
        """Do one environment's iterations, and return its score."""
        self._iterate(ITERATIONS_EACH)
        if self.environment.archiving:
            return self.environment.igd(self.environment.archive[1])
        return self.engine.best[1]

    def _scatter(self) -> None:
        """Restart the swarm around the archive, or both would shrink to one point."""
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
        change = (ARCHIVE_SIZE + 2 * self.options.swarm_size + 1) * self.schedule.reevaluates
        spent = bool(self.scores) and self.nfev + change >= self.options.max_evals
        finished = len(self.scores) == self.schedule.environments
        return clock.BUDGET_SPENT if spent or finished else clock.RUNNING

    def outcome(self, interrupted: bool = False) -> tuple[bool, str]:
        scored, due = len(self.scores), self.schedule.environments
        covered = f"The value is the MIGD over {scored} of {due} environments."
        if not self.schedule.reevaluates:
            covered += (
                " Each is scored by the lowest value of the run so far, so this does not measure "
                "how well the front is followed."
            )
        if scored == due:
            return True, covered
        return False, f"{super().outcome(interrupted)[1]} {covered}"

    def result(self, interrupted: bool = False) -> "OptimizeResult":
        result = super().result(interrupted)
        result.igd = np.array(self.scores)
        if self.schedule.lead_in:
            result.lead_in_igd = np.array(self.lead_in_scores)
        return result
