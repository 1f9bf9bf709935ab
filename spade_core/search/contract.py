"""What every optimiser's run in progress can do."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from spade_core.arrays import Floats, Ints
from spade_core.compiled.objective import CompiledObjective
from spade_core.search import clock, domain
from spade_core.search.state import ITERATION, NFEV, State
from spade_core.swarm.options import Options

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

# How long compiled code may run before Python gets to see a Ctrl-C.
SLICE_SECONDS = 0.05
# Of what `Search.describe` returns. Raise it, and convert in `described`, when that changes.
FORMAT = 1
NO_MARKS = np.zeros(0, np.int64)

# The values of a batch of points, which it may change.
Evaluate = Callable[[Floats], Floats]


class Search(ABC):
    state: State
    # Infeasible points. They spend the budget, but the function never sees them.
    unevaluated = 0
    # With equality constraints, the point on them that the best position stands for.
    repaired: Floats | None = None

    def __init__(self, bounds: Floats, options: Options, key: int) -> None:
        self.bounds, self.options = bounds, options
        self.rules = options.rules(bounds, key)

    @property
    @abstractmethod
    def best(self) -> tuple[Floats, float]:
        """The best point so far, and its value."""

    @abstractmethod
    def step(self, evaluate: Evaluate) -> Floats:
        """Do one iteration. Returns the values that it saw, in order."""

    @abstractmethod
    def runner(
        self, objective: CompiledObjective, marks: Ints, bests: Floats
    ) -> Callable[[int], None]:
        """A function that does up to so many iterations, and fills `bests` as it passes marks."""

    def reevaluate(self, evaluate: Evaluate) -> None:
        """After the function has changed, give every stored best its new value."""
        self.state.pbest_values[:] = self._counted(evaluate, self.state.pbest_positions)

    def _counted(self, evaluate: Evaluate, points: Floats) -> Floats:
        self.state.counts[NFEV] += len(points)
        return evaluate(points.copy())

    def rounded(self, positions: Floats) -> Floats:
        """Turns positions, in place, into the points that they stand for."""
        return domain.rounded(positions, self.bounds, self.options.integers)

    @property
    def violation(self) -> float:
        """The best point's."""
        return domain.violation_in(self.best[1]) if self.options.constrained else 0.0

    def fresh(self) -> Self:
        """The same run, at its start."""
        return type(self)(self.bounds, self.options, self.rules.key)

    def describe(self) -> dict[str, Any]:
        """The run's identity in plain data, for pickles."""
        options = asdict(self.options)
        return {"format": FORMAT, "bounds": self.bounds, "options": options, "key": self.rules.key}

    @property
    def iteration(self) -> int:
        return int(self.state.counts[ITERATION])

    @property
    def nfev(self) -> int:
        return int(self.state.counts[NFEV])

    @property
    def done(self) -> bool:
        return self.ending() != clock.RUNNING

    def ending(self) -> int:
        return clock.stopping_rule(self.rules, self.state.counts, self.best[1])

    def finish(
        self,
        objective: CompiledObjective,
        progress: Callable[[int], None] = lambda nfev: None,
        marks: Sequence[int] = (),
    ) -> Floats:
        """Run to the end in compiled code. Returns the best value by each of the rising `marks`."""
        counts, bests = np.array(marks, np.int64), np.full(len(marks), np.nan)
        run, iterations = self.runner(objective, counts, bests), 1
        while not self.done:
            start = time.perf_counter()
            run(iterations)
            if time.perf_counter() - start < SLICE_SECONDS / 4:
                iterations = min(4 * iterations, self.rules.most_iterations)
            progress(self.nfev)
        bests[counts >= self.nfev] = self.best[1]
        return bests

    def milestones(self, count: int) -> list[float]:
        """Evaluations at which a run is worth a picture: more often early on, and at its end."""
        return (np.linspace(0, 1, count) ** 2.5 * self.options.max_evals).tolist()

    def pausing(self, objective: CompiledObjective, pauses: int) -> Iterator[int]:
        """Run to the end, and yield the evaluations at each of so many milestones."""
        run = self.runner(objective, NO_MARKS, np.zeros(0))
        for milestone in self.milestones(pauses):
            if self.done:
                return
            run(1)
            while not self.done and self.nfev < milestone:
                run(1)
            yield self.nfev

    def outcome(self, interrupted: bool = False) -> tuple[bool, str]:
        """Whether the run succeeded, and the rule that ended it."""
        success, message = {
            clock.RUNNING: (False, "The callback stopped the run." if interrupted else "Running."),
            clock.TARGET_REACHED: (True, f"The target, {self.options.target}, was reached."),
            clock.BUDGET_SPENT: (True, "The budget of evaluations is spent."),
            clock.CAP_REACHED: (
                False,
                f"Stopped at the cap of {self.iteration:,} iterations with budget left, because "
                "most particles were outside the box.",
            ),
        }[self.ending()]
        if self.unevaluated:
            message += f" {self.unevaluated:,} of the points tried were infeasible."
        if self.violation:
            return False, (
                f"{message} No feasible point with a finite value was found; the best misses the "
                f"constraints by {self.violation:.3g}."
            )
        if self.nfev and not self.best[1] < np.inf:
            return False, f"{message} No finite value was found."
        return success, message

    def result(self, interrupted: bool = False) -> "OptimizeResult":
        # Imported here because it takes as long as the rest of the package together.
        from scipy.optimize import OptimizeResult

        (x, value), (success, message) = self.best, self.outcome(interrupted)
        violation = self.violation
        # Under both of scipy's names.
        misses = dict.fromkeys(("constr_violation", "maxcv"), violation)
        return OptimizeResult(
            misses if self.options.constrained else {},
            x=self.rounded((x if self.repaired is None else self.repaired).copy()),
            fun=np.inf if violation else value,
            nfev=self.nfev - self.unevaluated,
            nit=max(self.iteration, 0),
            success=success,
            message=message,
        )


def described(stored: dict[str, Any]) -> tuple[Floats, Options, int]:
    """The arguments that start the run which `Search.describe` described."""
    if stored["format"] != FORMAT:
        raise ValueError(
            f"this run was saved in format {stored['format']}, and this release reads format "
            f"{FORMAT}; upgrade spadepso"
        )
    return stored["bounds"], Options(**stored["options"]), stored["key"]
