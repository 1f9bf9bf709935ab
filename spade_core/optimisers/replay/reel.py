"""A run of any optimiser that can be read at any iteration.

It keeps the objective's values and a bounded number of checkpoints. A frame is replayed from the
checkpoint before it, with the kept values, so the objective is never called twice for one point.
Each iteration has a checksum, so a replay that went another way could not pass for the run.
"""

import operator
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, Self, TypeVar, cast, overload

import numpy as np

from spade_core.base import checks
from spade_core.base.arrays import Floats
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.progress import Progress, unwatched
from spade_core.optimisers.contract import domain, pickles
from spade_core.optimisers.contract.search import Checkpoint, Leap, Replayable, Search
from spade_core.optimisers.methods import METHODS
from spade_core.optimisers.replay.frame import Snapshot
from spade_core.optimisers.spadepso.diversity import diversities

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

MAX_RECORDED_EVALS = 20_000_000
MAX_CHECKPOINTS = 64
# A large swarm in many dimensions keeps fewer, and replays further.
CHECKPOINT_BYTES = 128 << 20

AnyEngine = TypeVar("AnyEngine", bound=Replayable[Any])
AnyFrame = TypeVar("AnyFrame", bound=Snapshot, covariant=True)


# What is kept of every iteration of any run, as floats.
SUMMARY = [("best", float), ("nfev", float), ("checksum", float), ("diversity", float, 3)]
# What a replay cannot tell of how a run ended.
ENDING = ("repaired", "skipped", "halted", "stage", "undefined")


class Runnable(Protocol):
    engine: Search[Any]

    def step_through(self, observe: Callable[[Floats], None], leap: Leap = ...) -> None: ...


class BaseRecording(ABC, Generic[AnyEngine, AnyFrame]):
    """A recorded run. `recording[t]` is the frame after iteration t, and 0 is the start."""

    _SUMMARY: ClassVar[np.dtype] = np.dtype(SUMMARY)
    # Read by base/sharing/disk.py.
    PICKLE_IS_REPLAYED = True

    def __init__(self, engine: AnyEngine) -> None:
        self.engine: AnyEngine = engine
        self._values = array("d")
        self._rows = array("d")
        # Checkpoint c is the state before iteration c * spacing.
        self._checkpoints: list[Checkpoint] = [engine.checkpoint()]
        self.spacing = 16

    def _summarise(self, values: Floats) -> Floats:
        """The summary's row for the iteration just finished."""
        engine, points = self.engine, self.engine.population
        spread = diversities(points, 1, np.empty(points.shape[1]))[0]
        checksum = self._checksum(engine, values)
        return np.array([engine.best[1], engine.nfev, checksum, spread, np.nan, np.nan])

    def _leap(self, objective: CompiledObjective) -> bool:
        """Record some iterations without coming back to Python, and say so, if that can be done."""
        return False

    @abstractmethod
    def _next_frame(self, engine: AnyEngine, kept: Floats) -> AnyFrame:
        """Replay an iteration."""

    def _replayer(self) -> AnyEngine:
        """An engine at the start of the run, which calls no one's code."""
        return self.engine.fresh()

    def _restored(self, saved: pickles.Stored) -> AnyEngine:
        """The same, from a pickle."""
        method = METHODS[saved["options"]["method"]]
        options = method.declares.restored(len(saved["bounds"]), saved["options"])
        return method.engine(saved["bounds"], options, saved["key"])

    @classmethod
    def of(cls, task: Runnable, progress: Progress = unwatched) -> Self:
        """Run the task to its end."""
        engine, options = task.engine, task.engine.options
        checks.whole("max_evals of a recording", options.max_evals, 1, MAX_RECORDED_EVALS)
        recording = cls(cast(AnyEngine, engine))

        def observe(values: Floats) -> None:
            recording._append(values)
            progress(engine.nfev / options.max_evals)

        def leap(objective: CompiledObjective) -> bool:
            if leapt := recording._leap(objective):
                progress(engine.nfev / options.max_evals)
            return leapt

        task.step_through(observe, leap)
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
        engine = self._replayer()
        engine.paces = self.engine.paces
        engine.resume(self._checkpoints[t // self.spacing])
        kept = np.frombuffer(self._values)
        while engine.iteration + 1 < t:
            engine.replay(kept)
        return engine

    def frames(self, start: int, stop: int) -> Iterator[AnyFrame]:
        engine, kept = self.engine_before(start), np.frombuffer(self._values)
        for _ in range(start, stop):
            yield self._checked_frame(engine, kept)

    def _checked_frame(self, engine: AnyEngine, kept: Floats) -> AnyFrame:
        spent = engine.nfev
        frame = self._next_frame(engine, kept)
        self._verify(engine, kept[spent : engine.nfev], self.summary["checksum"])
        return frame

    @staticmethod
    def _checksum(engine: AnyEngine, values: Floats) -> int:
        return pickles.checksum(engine.population, values)

    def _verify(
        self, engine: AnyEngine, values: Floats, sums: np.ndarray, revision: int = pickles.REVISION
    ) -> None:
        if self._checksum(engine, values) != sums[engine.iteration]:
            cause = "It is damaged, or was made on a processor that rounds otherwise"
            if revision != pickles.REVISION:
                cause = (
                    f"It was made by revision {revision} of the engine, and this is revision "
                    f"{pickles.REVISION}. Open it with the release that made it"
                )
            raise ValueError(
                f"this recording does not replay as it ran: iteration {engine.iteration:,} fails "
                f"its checksum. {cause}"
            )

    def _append(self, values: Floats) -> None:
        """Take note of the iteration that the engine has just finished."""
        self._extend(self._summarise(values), values)

    def _extend(self, rows: Floats, values: Floats) -> None:
        """The same for several iterations, of which only the last may be due a checkpoint."""
        self._rows.frombytes(rows.tobytes())
        self._values.frombytes(values.tobytes())
        if len(self) % self.spacing == 0:
            self._checkpoints.append(self.engine.checkpoint())
            room = CHECKPOINT_BYTES // sum(part.nbytes for part in self._checkpoints[0])
            if len(self._checkpoints) > min(MAX_CHECKPOINTS, max(room, 2)):
                self._checkpoints, self.spacing = self._checkpoints[::2], 2 * self.spacing

    def __getstate__(self) -> pickles.Stored:
        kept = {"values": np.array(self._values), "frames": len(self)}
        sums = {"checksums": self.summary["checksum"].astype(np.uint32)}
        ending = {name: getattr(self.engine, name) for name in ENDING}
        return pickles.describe(self.engine) | kept | sums | ending | {"paces": self.engine.paces}

    def __setstate__(self, saved: pickles.Stored) -> None:
        revision, sums = pickles.revision_of(saved), saved.get("checksums")
        if sums is None:
            pickles.warn_if_revised(saved)
        BaseRecording.__init__(self, engine := self._restored(saved))
        kept, engine.paces = np.array(saved["values"]), saved.get("paces")
        for _ in range(saved["frames"] if sums is None else len(sums)):
            self._append(values := engine.replay(kept))
            if sums is not None:
                self._verify(engine, values, sums, revision)
        if engine.options.constrained:
            engine.unevaluated = int(domain.infeasible(kept).sum())
        for name in saved.keys() & ENDING:
            setattr(engine, name, saved[name])
