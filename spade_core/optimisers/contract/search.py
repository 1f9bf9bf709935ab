"""The contract that every optimiser keeps, whoever wrote it.

An optimiser is a `Method` (method.py), which declares its `Options` (options.py) and starts a
`Search`. A search must:

- evaluate only points in the box, and no more of them than `max_evals`;
- take all its random numbers from its key, so that the same arguments give the same run;
- report as `best` the lowest value that it has seen, with NaN as the worst (ranking.py);
- count its evaluations and iterations in `counts`.

plain_classes.py keeps these promises on behalf of a plain class.
"""

import time
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Generic, Self, TypeVar

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.optimisers.contract import clock, domain
from spade_core.optimisers.contract.constraints import Constraint
from spade_core.optimisers.contract.options import Options
from spade_core.optimisers.contract.state import ITERATION, NFEV

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

# How long compiled code may run before Python gets to see a Ctrl-C.
SLICE_SECONDS = 0.05
# Until this share of a run, its schedules keep it from closing in.
EXPLORING = 0.9
NO_MARKS = np.zeros(0, np.int64)

# The values of a batch of points, which it may change.
Evaluate = Callable[[Floats], Floats]
# Does some iterations in compiled code if it can, and says whether it did.
Leap = Callable[[CompiledObjective], bool]
Checkpoint = tuple[np.ndarray, ...]
Declared = TypeVar("Declared", bound=Options)


def unbounded(sign: float, place: str) -> str:
    """The message of a problem that has no optimum."""
    end, goes = ("lowest", "falls") if sign > 0 else ("highest", "rises")
    return (
        f"The function is unbounded, so it has no {end} value: it {goes} without limit at "
        f"{place}. Use ranges that keep away from there."
    )


class Search(ABC, Generic[Declared]):
    """A run in progress."""

    # They reach it through the values. Only a search that can do more with them reads these.
    constraints: Sequence[Constraint] = ()
    # Infeasible points. They spend the budget, but the function never sees them.
    unevaluated = 0
    # Points at which the function or a constraint was NaN.
    undefined = 0
    # With equality constraints, the point on them that the best position stands for.
    repaired: Floats | None = None
    # Points of the last iteration for which no time was left.
    skipped = 0
    # Why the run ended before its budget or its target, if `max_time`, `patience` or it said so.
    halted = ""
    # In a search of several stages, the one that found the best point.
    stage = ""
    # Under `max_time`, the share of it that was used after each iteration. A replay follows it.
    paces: "array[float] | None" = None

    def __init__(self, bounds: Floats, options: Declared, key: int) -> None:
        self.bounds, self.options = bounds, options
        self.rules = options.rules(bounds, key)

    @property
    @abstractmethod
    def counts(self) -> Ints:
        """The counters, whose entries ITERATION and NFEV every search keeps."""

    @property
    @abstractmethod
    def best(self) -> tuple[Floats, float]:
        """The best point so far, and its value."""

    @abstractmethod
    def step(self, evaluate: Evaluate) -> Floats:
        """Do one iteration. Returns the values that it saw, in order."""

    def runner(self, objective: Evaluate, marks: Ints, bests: Floats) -> Callable[[int], None]:
        """A function that does up to so many iterations, and fills `bests` as it passes marks.

        A search with a kernel overrides it, to stay in compiled code on a compiled objective.
        """

        def run(iterations: int) -> None:
            last = self.iteration + iterations
            while self.iteration < last and not self.done:
                spent, before = self.nfev, self.best[1]
                values = self.step(objective)
                passed = slice(*marks.searchsorted([spent, self.nfev], side="right"))
                if passed.start < passed.stop:
                    bests[passed] = np.fmin.accumulate([before, *values])[marks[passed] - spent]

        return run

    def warm_up(self) -> None:
        """Compile and load now, so that this does not use up `max_time`."""

    def points_at(self, positions: Floats) -> Floats:
        """Turns positions, in place, into the points that they stand for."""
        return domain.points_at(positions, self.bounds, self.options.integers, self.options.logs)

    def pace(self, elapsed: float) -> None:
        """Tell the schedules what share of the time is used."""
        self.paces = self.paces or array("d")
        self.paces.append(elapsed)
        self.keep_pace()

    def keep_pace(self) -> None:
        if self.paces and 0 <= self.iteration < len(self.paces):
            self.rules = self.rules._replace(elapsed=self.paces[self.iteration])

    @property
    def spent(self) -> int:
        return int(clock.spent(self.rules, self.counts))

    @property
    def progress(self) -> float:
        """The share of the budget that is used, or of the time if that is more."""
        return self.spent / self.rules.max_evals

    @property
    def violation(self) -> float:
        """How far the best point misses the constraints."""
        return domain.violation_in(self.best[1]) if self.options.constrained else 0.0

    @property
    def iteration(self) -> int:
        return int(self.counts[ITERATION])

    @property
    def nfev(self) -> int:
        return int(self.counts[NFEV])

    @property
    def done(self) -> bool:
        return self.ending() != clock.RUNNING

    def ending(self) -> int:
        if self.halted:
            return clock.HALTED
        return clock.stopping_rule(self.rules, self.counts, self.best[1])

    def finish(
        self,
        objective: Evaluate,
        progress: Callable[[int], None] = lambda nfev: None,
        marks: Sequence[int] | Ints = (),
        stops: Sequence[int] = (),
    ) -> Floats:
        """Run to the end. Returns the best value within each of the rising counts in `marks`.

        `progress` is called now and then, and after each of the rising iterations in `stops`.
        """
        counts, bests = np.array(marks, np.int64), np.full(len(marks), np.nan)
        run, iterations = self.runner(objective, counts, bests), 1
        while not self.done:
            start, t = time.perf_counter(), self.iteration
            run(min([iterations, *(stop - t for stop in stops if stop > t)]))
            if time.perf_counter() - start < SLICE_SECONDS / 4:
                iterations = min(4 * iterations, self.rules.most_iterations)
            progress(self.nfev)
        bests[counts >= self.nfev] = self.best[1]
        return bests

    def milestones(self, count: int) -> list[float]:
        """Evaluations at which a run is worth a picture: more often early on, and at its end."""
        return (np.linspace(0, 1, count) ** 2.5 * self.options.max_evals).tolist()

    def pausing(self, objective: Evaluate, pauses: int) -> Iterator[int]:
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
            clock.RUNNING: (False, self._interruption() if interrupted else "Running."),
            clock.HALTED: (True, self.halted),
            clock.TARGET_REACHED: (True, f"The target, {self.options.target}, was reached."),
            clock.BUDGET_SPENT: (True, "The budget of evaluations is spent."),
            clock.CAP_REACHED: (
                False,
                f"Stopped at the cap of {self.iteration:,} iterations with budget left, because "
                "most particles were outside the box.",
            ),
        }[self.ending()]
        if self.stage:
            message += f" The answer came from {self.stage}."
        if self.unevaluated:
            message += f" {self.unevaluated:,} of the points tried were infeasible."
        message = f"{message} {self.on_undefined()}".rstrip()
        if self.violation:
            return False, (
                f"{message} No feasible point with a finite value was found; the best misses the "
                f"constraints by {self.violation:.3g}."
            )
        if self.nfev and not self.best[1] < np.inf:
            return False, f"{message} No finite value was found."
        if self.best[1] == -np.inf:
            return success, unbounded(self.options.sign, "x")
        return success, message

    def on_undefined(self) -> str:
        """A sentence on the points that had no value, if there were any."""
        if not self.undefined:
            return ""
        share = 100 * self.undefined / (self.nfev - self.skipped)
        return (
            f"The problem was undefined at {float(f'{share:.2g}'):g}% of the points tried "
            f"({self.undefined:,}), and a better answer may be hidden there."
        )

    def _interruption(self) -> str:
        early = (
            f" It was still exploring, {self.progress:.0%} of the way through, so its best point "
            "is rough. To have a shorter run close in by its end, set max_evals or max_time."
        )
        return "The callback stopped the run." + early * (self.progress < EXPLORING)

    def result(self, interrupted: bool = False) -> "OptimizeResult":
        # Imported here because it takes as long as the rest of the package together.
        from scipy.optimize import OptimizeResult

        (x, value), (success, message) = self.best, self.outcome(interrupted)
        violation = self.violation
        # Under both of scipy's names.
        misses = dict.fromkeys(("constr_violation", "maxcv"), violation)
        staged = {"stage": self.stage} if self.stage else {}
        return OptimizeResult(
            (misses if self.options.constrained else {}) | staged,
            x=self.points_at(x.copy()) if self.repaired is None else self.repaired.copy(),
            fun=self.options.sign * (np.inf if violation else value),
            nfev=self.nfev - self.unevaluated - self.skipped,
            nit=max(self.iteration, 0),
            success=success,
            message=message,
        )


class Replayable(Search[Declared], Generic[Declared]):
    """What a recording needs of a search."""

    @property
    @abstractmethod
    def population(self) -> Floats:
        """The points of the last iteration."""

    @abstractmethod
    def checkpoint(self) -> Checkpoint:
        """Copies of the arrays that decide the rest of the run."""

    @abstractmethod
    def resume(self, checkpoint: Checkpoint) -> None: ...

    def fresh(self) -> Self:
        """The same run, at its start."""
        return type(self)(self.bounds, self.options, self.rules.key)

    def replay(self, kept: Floats) -> Floats:
        """Repeat an iteration from all the values that its run saw. Returns its own."""
        self.keep_pace()
        return self.step(lambda points: kept[self.nfev : self.nfev + len(points)])
