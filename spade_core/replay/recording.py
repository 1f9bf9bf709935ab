"""The two kinds of recording: of SpadePSO and its relatives, and of the other optimisers."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.arrays import Floats, Ints
from spade_core.progress import Progress, unwatched
from spade_core.replay.frame import Frame, Snapshot, capture
from spade_core.replay.reel import Reel
from spade_core.rivals.cc_rdg3 import Cooperation
from spade_core.rivals.rival import Rival
from spade_core.search.state import LEADER, State
from spade_core.solving.task import Task
from spade_core.solving.tracking import Tracking
from spade_core.swarm.diversity import diversities
from spade_core.swarm.engine import Engine
from spade_core.swarm.vote import decide

_COMMON = [("best", float), ("nfev", float), ("diversity", float, 3)]


class Evaluations(NamedTuple):
    """Every evaluation of a run, in order."""

    iterations: Ints
    particles: Ints
    points: Floats
    values: Floats


class Recording(Reel[Engine, Frame]):
    _SUMMARY = np.dtype([*_COMMON, ("sbest_differs", float), ("verdict", float)])

    def _summarise(self) -> tuple[float, ...]:
        rules, state, work = self.engine.rules, self.engine.state, self.engine.work
        return (
            *diversities(state.positions, rules.explorers, work.scratch),
            int(state.counts[LEADER] != state.order[0]),
            decide(work.tally)[1],
        )

    def _next_frame(self, engine: Engine, kept: Floats) -> Frame:
        terms = np.zeros((3, *engine.state.positions.shape))
        return capture(engine, terms, engine.replay(kept, terms))

    def sample_positions(self) -> Floats:
        """Positions from all along the run, (m, D), at little cost."""
        later = [State(*checkpoint).positions for checkpoint in self._checkpoints[1:]]
        return np.concatenate([self[0].positions, *later])

    def evaluations(self) -> Evaluations:
        """It replays the whole run, and keeps every point: for few dimensions only."""
        engine, values = self.engine.fresh(), np.frombuffer(self._values)
        iterations, particles = np.zeros((2, len(values)), np.int64)
        points = np.zeros((len(values), len(engine.bounds)))
        for t in range(len(self)):
            first = engine.nfev
            engine.replay(values)
            batch = slice(first, engine.nfev)
            iterations[batch], particles[batch], points[batch] = t, engine.batch, engine.points()
        return Evaluations(iterations, particles, points, values)


class RivalRecording(Reel[Rival, Snapshot]):
    _SUMMARY = np.dtype(_COMMON)

    def _summarise(self) -> tuple[float, ...]:
        """A rival's diversity is that of its whole population alone."""
        points = self.engine.population
        return diversities(points, 1, np.empty(points.shape[1]))[0], np.nan, np.nan

    def _next_frame(self, engine: Rival, kept: Floats) -> Snapshot:
        engine.replay(kept)
        points, state = engine.population, engine.state
        pbests = state.pbest_positions[: len(points)], state.pbest_values[: len(points)]
        return Snapshot(engine.iteration, engine.nfev, *map(np.copy, (points, *pbests)))


def record_task(
    task: Task, progress: Progress = unwatched, kind: type[Recording] = Recording
) -> Reel[Any, Snapshot]:
    """`kind` is the class for a run of SpadePSO or a relative."""
    if isinstance(task.engine, Cooperation):
        raise ValueError("CC-RDG3 has no one population to record; minimize() runs it")
    if isinstance(task.engine, Tracking):
        raise ValueError("a dynamic problem cannot be recorded; minimize() runs it")
    return (kind if isinstance(task.engine, Engine) else RivalRecording).of(task, progress)
