"""A run in progress: the kernels' arrays, and the calls that advance them."""

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numba
import numpy as np

from spade_core import checks
from spade_core.arrays import Floats, Ints
from spade_core.compiled.lanes import scratch_space
from spade_core.compiled.objective import EVALUATOR, CompiledObjective
from spade_core.swarm import loop
from spade_core.swarm.options import Options, random_key
from spade_core.swarm.state import BATCH_SIZE, ITERATION, NFEV, State

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

NO_TERMS = np.zeros((0, 0, 0))
# How long compiled code may run before Python gets to see a Ctrl-C.
SLICE_SECONDS = 0.05
# Of what `Engine.describe` returns. Raise it, and convert in `restore`, when that changes.
FORMAT = 1


class Engine:
    def __init__(self, bounds: Floats, options: Options, key: int) -> None:
        self.bounds, self.options = bounds, options
        self.rules = options.rules(bounds, key)
        self.state = State.blank(options.swarm_size, len(bounds))
        self.work = loop.Work.blank(options, len(bounds))

    @classmethod
    def checked(cls, bounds: Any, rng: Any, options: dict[str, Any]) -> "Engine":
        """From a user's arguments."""
        box = checks.box(bounds)
        return cls(box, Options.checked(len(box), options), random_key(rng))

    def fresh(self) -> "Engine":
        """The same run, at its start."""
        return type(self)(self.bounds, self.options, self.rules.key)

    def describe(self) -> dict[str, Any]:
        """The run's identity in plain data, for pickles."""
        options = asdict(self.options)
        return {"format": FORMAT, "bounds": self.bounds, "options": options, "key": self.rules.key}

    @classmethod
    def restore(cls, stored: dict[str, Any]) -> "Engine":
        """The described run, at its start."""
        if stored["format"] != FORMAT:
            raise ValueError(
                f"this run was saved in format {stored['format']}, and this release reads format "
                f"{FORMAT}; upgrade spadepso"
            )
        return cls(stored["bounds"], Options(**stored["options"]), stored["key"])

    @property
    def iteration(self) -> int:
        return int(self.state.counts[ITERATION])

    @property
    def nfev(self) -> int:
        return int(self.state.counts[NFEV])

    @property
    def batch(self) -> Ints:
        return self.state.batch[: self.state.counts[BATCH_SIZE]]

    @property
    def done(self) -> bool:
        return loop.stopping_rule(self.rules, self.state) != loop.RUNNING

    def points(self) -> Floats:
        """A copy of the positions that await their values."""
        return self.state.positions.take(self.batch, axis=0)

    def propose(self, terms: Floats = NO_TERMS) -> int:
        return loop.propose(self.rules, self.state, terms)

    def accept(self, values: Floats) -> None:
        loop.accept(self.rules, self.state, self.work, values)

    def replay(self, kept: Floats, terms: Floats = NO_TERMS) -> Floats:
        """Repeat an iteration from all the values that its run saw. Returns the batch's."""
        size = self.propose(terms)
        values = kept[self.nfev : self.nfev + size]
        self.accept(values)
        return values

    def finish(
        self,
        objective: CompiledObjective,
        progress: Callable[[int], None] = lambda nfev: None,
        marks: Sequence[int] = (),
    ) -> Floats:
        """Run to the end in compiled code. Returns the best value by each of the `marks`."""
        buffers = loop.Buffers(
            objective.data,
            scratch_space(objective.scratch_lanes),
            np.empty_like(self.state.positions),
            np.empty(self.options.swarm_size),
            NO_TERMS,
            np.array(marks, np.int64),
            np.full(len(marks), np.nan),
        )
        arguments = self.rules, self.state, self.work, objective.evaluate, buffers
        _compile_for_any_evaluator(*arguments)
        iterations = 1
        while not self.done:
            start = time.perf_counter()
            loop.iterate(*arguments, iterations)
            if time.perf_counter() - start < SLICE_SECONDS / 4:
                iterations *= 4
            progress(self.nfev)
        return buffers.bests

    def outcome(self, interrupted: bool = False) -> tuple[bool, str]:
        """Whether the run succeeded, and the rule that ended it."""
        success, message = {
            loop.RUNNING: (False, "The callback stopped the run." if interrupted else "Running."),
            loop.TARGET_REACHED: (True, f"The target, {self.options.target}, was reached."),
            loop.BUDGET_SPENT: (True, "The budget of evaluations is spent."),
            loop.CAP_REACHED: (
                False,
                f"Stopped at the cap of {self.iteration:,} iterations with budget left, because "
                "most particles were outside the box.",
            ),
        }[loop.stopping_rule(self.rules, self.state)]
        if self.nfev and not self.state.pbest_values[self.state.order[0]] < np.inf:
            return False, f"{message} No finite value was found."
        return success, message

    def result(self, interrupted: bool = False) -> "OptimizeResult":
        # Imported here because it takes as long as the rest of the package together.
        from scipy.optimize import OptimizeResult

        best = self.state.order[0]
        success, message = self.outcome(interrupted)
        return OptimizeResult(
            x=self.state.pbest_positions[best].copy(),
            fun=float(self.state.pbest_values[best]),
            nfev=self.nfev,
            nit=max(self.iteration, 0),
            success=success,
            message=message,
        )


def _compile_for_any_evaluator(rules: Any, state: Any, work: Any, _: Any, buffers: Any) -> None:
    """Left alone, numba would compile the loop for each evaluator, and could not cache it."""
    dispatcher: Any = loop.iterate
    with numba.core.compiler_lock.global_compiler_lock:
        if not dispatcher.signatures:
            run = map(numba.typeof, (rules, state, work))
            dispatcher.compile((*run, EVALUATOR, numba.typeof(buffers), numba.intp))
            dispatcher.disable_compile()
