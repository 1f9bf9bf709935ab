"""The kinds of recording: of SpadePSO and its relatives, and of our other optimisers."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing import turns
from spade_core.optimisers.contract import pickles
from spade_core.optimisers.contract.ask_tell import AskTellSearch
from spade_core.optimisers.contract.search import Replayable
from spade_core.optimisers.contract.state import LEADER, State
from spade_core.optimisers.replay.frame import Frame, Snapshot, capture
from spade_core.optimisers.replay.plugin_recording import BatchRecording
from spade_core.optimisers.replay.reel import SUMMARY, BaseRecording, Runnable
from spade_core.optimisers.rivals.cc_rdg3 import CCRDG3
from spade_core.optimisers.rivals.engine import Rival
from spade_core.optimisers.spadepso import recorded_loop
from spade_core.optimisers.spadepso.engine import Engine


class Evaluations(NamedTuple):
    """Every evaluation of a run, in order."""

    iterations: Ints
    particles: Ints
    points: Floats
    values: Floats


class Recording(BaseRecording[Engine, Frame]):
    _SUMMARY = np.dtype([*SUMMARY, ("leader", float), ("sbest_differs", float), ("verdict", float)])

    def _summarise(self, values: Floats) -> Floats:
        engine, row = self.engine, np.empty(recorded_loop.COLUMNS)
        recorded_loop.summarise(engine.rules, engine.state, engine.work, np.array(values), row)
        return row

    def _leap(self, objective: CompiledObjective) -> bool:
        iterations = self.engine.unattended(self.spacing - len(self) % self.spacing)
        if iterations:
            self._extend(*recorded_loop.run_logged(self.engine, objective, iterations))
        return bool(iterations)

    def _next_frame(self, engine: Engine, kept: Floats) -> Frame:
        terms = np.zeros((3, *engine.state.positions.shape))
        return capture(engine, terms, engine.replay(kept, terms))

    @staticmethod
    def _checksum(engine: Engine, values: Floats) -> int:
        return pickles.checksum(engine.population, values, start=int(engine.counts[LEADER]))

    def _replayer(self) -> Engine:
        engine = super()._replayer()
        engine.leaders = self.summary["leader"]
        return engine

    def _restored(self, saved: pickles.Stored) -> Engine:
        engine = super()._restored(saved)
        engine.leaders = saved.get("leaders", engine.leaders)
        return engine

    def __getstate__(self) -> pickles.Stored:
        return super().__getstate__() | {"leaders": self.summary["leader"].astype(np.int16)}

    def replaying(self, iterations: range, framed: range) -> Iterator[tuple[Engine, Frame | None]]:
        """The engine after each iteration. Frames cost far more, so only some come with one."""
        engine, kept = self.engine_before(iterations.start), np.frombuffer(self._values)
        for t in iterations:
            if t not in framed:
                engine.replay(kept)
            yield engine, self._checked_frame(engine, kept) if t in framed else None

    def sample_positions(self) -> Floats:
        """Positions from all along the run, (m, D), at little cost."""
        later = [State(*checkpoint).positions for checkpoint in self._checkpoints[1:]]
        return np.concatenate([self[0].positions, *later])

    def evaluations(self) -> Evaluations:
        """Replay the whole run and keep every point, which suits few dimensions only."""
        engine, values = self.engine_before(0), np.frombuffer(self._values)
        iterations, particles = np.zeros((2, len(values)), np.int64)
        points = np.zeros((len(values), len(engine.bounds)))
        for t in range(len(self)):
            first = engine.nfev
            engine.replay(values)
            batch = slice(first, engine.nfev)
            iterations[batch], particles[batch], points[batch] = t, engine.batch, engine.points()
            turns.give_way()
        return Evaluations(iterations, particles, points, values)


class RivalRecording(BaseRecording[Rival[Any], Snapshot]):
    def _next_frame(self, engine: Rival[Any], kept: Floats) -> Snapshot:
        engine.replay(kept)
        points, state = engine.population, engine.state
        pbests = state.pbest_positions[: len(points)], state.pbest_values[: len(points)]
        return Snapshot(engine.iteration, engine.nfev, *map(np.copy, (points, *pbests)))


def record_task(
    task: Runnable, progress: Progress = unwatched, kind: type[Recording] = Recording
) -> BaseRecording[Any, Snapshot]:
    """Record any run that can be. `kind` is the class for one of SpadePSO or a relative."""
    if isinstance(task.engine, CCRDG3):
        raise ValueError("CC-RDG3 has no one population to record; minimize() runs it")
    if not isinstance(task.engine, Replayable):
        raise ValueError("a dynamic problem cannot be recorded; minimize() runs it")
    if isinstance(task.engine, AskTellSearch):
        return BatchRecording.of(task, progress)
    return (kind if isinstance(task.engine, Engine) else RivalRecording).of(task, progress)
