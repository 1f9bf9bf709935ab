"""A run that can be read at any iteration.

It keeps the objective's values and a bounded number of checkpoints. A frame is replayed from the
checkpoint before it, with the kept values, so the objective is never called twice for one point.
"""

import operator
from array import array
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.progress import Progress, unwatched
from spade_core.replay.frame import Frame, capture
from spade_core.swarm.diversity import diversities
from spade_core.swarm.engine import Engine
from spade_core.swarm.state import LEADER, State
from spade_core.swarm.vote import decide
from spade_core.task import Task

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

MAX_RECORDED_EVALS = 20_000_000
MAX_CHECKPOINTS = 64
# A large swarm in many dimensions keeps fewer, and replays further.
CHECKPOINT_BYTES = 128 << 20

# What is kept of every iteration, for the curves and for finding the interesting votes.
SUMMARY = np.dtype(
    [("best", float), ("diversity", float, 3), ("sbest_differs", float), ("verdict", float)]
)


class Recording:
    """`recording[t]` is the frame after iteration t, and 0 is the start."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._values = array("d")
        self._rows = array("d")
        # Checkpoint c is the state before iteration c * spacing.
        self._checkpoints: list[State] = [engine.state.copy()]
        self._spacing = 16

    @classmethod
    def _of(cls, task: Task, progress: Progress = unwatched) -> Self:
        """Run the task to its end."""
        engine, options = task.engine, task.engine.options
        checks.whole(
            "max_evals of a recording", options.max_evals, options.swarm_size, MAX_RECORDED_EVALS
        )
        recording = cls(engine)

        def observe(values: Floats) -> None:
            recording._append(values)
            progress(engine.nfev / options.max_evals)

        task.step_through(observe)
        return recording

    @property
    def result(self) -> "OptimizeResult":
        return self._engine.result(interrupted=True)

    def __len__(self) -> int:
        return self._engine.iteration + 1

    def __repr__(self) -> str:
        return f"<Recording of {len(self)} frames, {self._engine.nfev} evaluations>"

    def __iter__(self) -> Iterator[Frame]:
        return self._frames(0, len(self))

    @overload
    def __getitem__(self, t: int) -> Frame: ...
    @overload
    def __getitem__(self, t: slice) -> list[Frame]: ...
    def __getitem__(self, t: int | slice) -> Frame | list[Frame]:
        if isinstance(t, slice):
            return [self[index] for index in range(len(self))[t]]
        if not -len(self) <= operator.index(t) < len(self):
            raise IndexError(f"iteration must be from 0 to {len(self) - 1}; got {t}")
        start = operator.index(t) % len(self)
        return next(self._frames(start, start + 1))

    @property
    def _summary(self) -> np.ndarray:
        return np.frombuffer(self._rows, SUMMARY)

    def _sample_positions(self) -> Floats:
        """Positions from all along the run, (m, D), at little cost."""
        later = [state.positions for state in self._checkpoints[1:]]
        return np.concatenate([self[0].positions, *later])

    def _engine_before(self, t: int) -> Engine:
        """A new engine, about to do iteration t. Threads can thus share a recording."""
        engine = self._engine.fresh()
        engine.state = self._checkpoints[t // self._spacing].copy()
        kept = np.frombuffer(self._values)
        while engine.iteration + 1 < t:
            engine.replay(kept)
        return engine

    def _frames(self, start: int, stop: int) -> Iterator[Frame]:
        engine, kept = self._engine_before(start), np.frombuffer(self._values)
        for _ in range(start, stop):
            terms = np.zeros((3, *engine.state.positions.shape))
            yield capture(engine, terms, engine.replay(kept, terms))

    def _append(self, values: Floats) -> None:
        """Take note of the iteration that the engine has just finished."""
        rules, state, work = self._engine.rules, self._engine.state, self._engine.work
        best = state.order[0]
        self._values.frombytes(values.tobytes())
        self._rows.append(state.pbest_values[best])
        self._rows.extend(diversities(state.positions, rules.explorers, work.scratch))
        self._rows.extend((int(state.counts[LEADER] != best), decide(work.tally)[1]))
        if len(self) % self._spacing == 0:
            self._checkpoints.append(state.copy())
            room = CHECKPOINT_BYTES // sum(part.nbytes for part in state)
            if len(self._checkpoints) > min(MAX_CHECKPOINTS, max(room, 2)):
                self._checkpoints, self._spacing = self._checkpoints[::2], 2 * self._spacing

    def __getstate__(self) -> dict[str, Any]:
        return {**self._engine.describe(), "values": np.array(self._values), "frames": len(self)}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        Recording.__init__(self, Engine.restore(stored))
        values = np.array(stored["values"])
        for _ in range(stored["frames"]):
            self._append(self._engine.replay(values))
