"""A run of any optimiser that can be read at any iteration.

It keeps the objective's values and a bounded number of checkpoints. A frame is replayed from the
checkpoint before it, with the kept values, so the objective is never called twice for one point.
"""

import operator
from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, cast, overload

import numpy as np

from spade_core import checks
from spade_core.arrays import Floats
from spade_core.progress import Progress, unwatched
from spade_core.replay.frame import Snapshot
from spade_core.rivals import METHODS
from spade_core.rivals.rival import Rival
from spade_core.search import domain
from spade_core.search.contract import described
from spade_core.solving.task import Task
from spade_core.swarm.engine import Engine

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

MAX_RECORDED_EVALS = 20_000_000
MAX_CHECKPOINTS = 64
# A large swarm in many dimensions keeps fewer, and replays further.
CHECKPOINT_BYTES = 128 << 20

AnyEngine = TypeVar("AnyEngine", Engine, Rival)
AnyFrame = TypeVar("AnyFrame", bound=Snapshot, covariant=True)


class Reel(ABC, Generic[AnyEngine, AnyFrame]):
    """`recording[t]` is the frame after iteration t, and 0 is the start."""

    # What is kept of every iteration, as floats. It begins with "best", "nfev" and "diversity".
    _SUMMARY: ClassVar[np.dtype]

    def __init__(self, engine: AnyEngine) -> None:
        self.engine: AnyEngine = engine
        self._values = array("d")
        self._rows = array("d")
        # Checkpoint c is the state before iteration c * spacing.
        self._checkpoints: list[tuple[np.ndarray, ...]] = [engine.checkpoint()]
        self.spacing = 16

    @abstractmethod
    def _summarise(self) -> tuple[float, ...]:
        """The rest of the summary of the iteration just finished, from "diversity" on."""

    @abstractmethod
    def _next_frame(self, engine: AnyEngine, kept: Floats) -> AnyFrame:
        """Replay an iteration."""

    @classmethod
    def of(cls, task: Task, progress: Progress = unwatched) -> Self:
        """Run the task to its end."""
        engine, options = task.engine, task.engine.options
        checks.whole(
            "max_evals of a recording", options.max_evals, options.swarm_size, MAX_RECORDED_EVALS
        )
        recording = cls(cast(AnyEngine, engine))

        def observe(values: Floats) -> None:
            recording._append(values)
            progress(engine.nfev / options.max_evals)

        task.step_through(observe)
        return recording

    @property
    def result(self) -> "OptimizeResult":
        return self.engine.result(interrupted=True)

    def __len__(self) -> int:
        return self.engine.iteration + 1

    def __repr__(self) -> str:
        return f"<Recording of {len(self)} frames, {self.engine.nfev} evaluations>"

    def __iter__(self) -> Iterator[AnyFrame]:
        return self.frames(0, len(self))

    @overload
    def __getitem__(self, t: int) -> AnyFrame: ...
    @overload
    def __getitem__(self, t: slice) -> list[AnyFrame]: ...
    def __getitem__(self, t: int | slice) -> AnyFrame | list[AnyFrame]:
        if isinstance(t, slice):
            return [self[index] for index in range(len(self))[t]]
        if not -len(self) <= operator.index(t) < len(self):
            raise IndexError(f"iteration must be from 0 to {len(self) - 1}; got {t}")
        start = operator.index(t) % len(self)
        return next(self.frames(start, start + 1))

    @property
    def summary(self) -> np.ndarray:
        return np.frombuffer(self._rows, self._SUMMARY)

    def engine_before(self, t: int) -> AnyEngine:
        """A new engine, about to do iteration t. Threads can thus share a recording."""
        engine = self.engine.fresh()
        engine.resume(self._checkpoints[t // self.spacing])
        kept = np.frombuffer(self._values)
        while engine.iteration + 1 < t:
            engine.replay(kept)
        return engine

    def frames(self, start: int, stop: int) -> Iterator[AnyFrame]:
        engine, kept = self.engine_before(start), np.frombuffer(self._values)
        for _ in range(start, stop):
            yield self._next_frame(engine, kept)

    def _append(self, values: Floats) -> None:
        """Take note of the iteration that the engine has just finished."""
        engine = self.engine
        self._values.frombytes(values.tobytes())
        self._rows.extend((engine.best[1], engine.nfev, *self._summarise()))
        if len(self) % self.spacing == 0:
            self._checkpoints.append(engine.checkpoint())
            room = CHECKPOINT_BYTES // sum(part.nbytes for part in self._checkpoints[0])
            if len(self._checkpoints) > min(MAX_CHECKPOINTS, max(room, 2)):
                self._checkpoints, self.spacing = self._checkpoints[::2], 2 * self.spacing

    def __getstate__(self) -> dict[str, Any]:
        kept = {"values": np.array(self._values), "frames": len(self)}
        return self.engine.describe() | kept | {"repaired": self.engine.repaired}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        bounds, options, key = described(stored)
        Reel.__init__(self, METHODS[options.method].engine(bounds, options, key))
        values = np.array(stored["values"])
        for _ in range(stored["frames"]):
            self._append(self.engine.replay(values))
        if options.constrained:
            self.engine.unevaluated = int(domain.infeasible(values).sum())
            self.engine.repaired = stored["repaired"]
