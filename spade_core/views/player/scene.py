"""A recording as the player draws it: an overview, then windows of frames on request."""

from collections.abc import Sequence
from copy import copy
from typing import Any
from uuid import uuid4

import numpy as np

from spade_core.base.arrays import Bytes, Floats
from spade_core.base.sharing.lazy import lazy
from spade_core.optimisers.replay.frame import Frame, Snapshot
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.replay.reel import BaseRecording
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.optimisers.spadepso.vote import VERDICTS
from spade_core.problems.problem import Problem
from spade_core.studies.diagnosis.coordinates import Coordinates
from spade_core.studies.diagnosis.outcome import Outcome, outcome_of
from spade_core.views.player import graphs, viewports, working
from spade_core.views.player.projection import Axes, project
from spade_core.views.player.terrain import SlicePlane, Terrain, Tile, terrain_of

WINDOW = 64
# A window starts this many frames early, so that its first frames have trails.
TRAIL = 4
CURVE_POINTS = 1_000
# Above this there is neither a slice nor a picture of every coordinate.
MAX_SLICED_DIMENSION = 100


def span(index: int, length: int) -> tuple[int, int]:
    """A window's first frame, and the one after its last."""
    return max(0, index * WINDOW - TRAIL), min((index + 1) * WINDOW, length)


class Scene:
    """A run with its landscape, if it has a problem. With no optimum, values stand for errors."""

    def __init__(
        self, problem: Problem | None, recording: Recording, axes: Axes, worked: bool = True
    ) -> None:
        """A scene that is only ever a picture need not be `worked`, and then weighs less."""
        self.id = uuid4().hex
        self.problem, self.recording, self.axes, self.worked = problem, recording, axes, worked
        # The problem, if errors can be measured on it.
        self.measured = problem if problem and problem.optimum is not None else None
        self.measure = "error" if self.measured else "value"
        self.dimension = len(recording.engine.bounds)
        self.projection = project(recording, axes, self.names)
        rules = recording.engine.rules
        self.box = self.projection(np.array([rules.low, rules.high]))
        corners = self.box if axes else self.projection(recording.sample_positions())
        self.whole = viewports.around(corners, room=1 if axes else 1.15)
        self.terrain = self._terrain() if self.dimension <= MAX_SLICED_DIMENSION else None

    @property
    def names(self) -> Sequence[str]:
        return [f"x{j + 1}" for j in range(self.dimension)]

    def _terrain(self) -> Terrain | None:
        return terrain_of(self.problem) if self.problem else None

    @lazy
    def outcome(self) -> Outcome:
        return self._outcome()

    def _outcome(self) -> Outcome:
        return outcome_of(self.recording, self.problem)

    def __len__(self) -> int:
        return len(self.recording)

    def beside(self, recording: Recording) -> "Scene":
        """Another run, seen from the same angle."""
        scene = copy(self)
        scene.id, scene.recording = uuid4().hex, recording
        vars(scene).pop("outcome", None)
        return scene

    def errors(self, values: Floats) -> Floats:
        return self.measured.error(values) if self.measured else values

    def standing(self, positions: Floats) -> Floats:
        """The points at which positions are drawn."""
        return positions

    def placed(self, positions: Floats) -> Floats:
        return self.projection(self.standing(positions))

    @property
    def sliced(self) -> bool:
        return self.dimension > 2 and self._has_tiles

    @property
    def _has_tiles(self) -> bool:
        return bool(self.terrain and self.axes and self.axes[0] != self.axes[1])

    def tiles(
        self,
        wanted: Sequence[viewports.Viewport],
        frame: Snapshot | None = None,
        fine: bool = False,
    ) -> list[Tile]:
        """The landscape under each view, if it has one. A slice needs the frame to cut through."""
        if not (self.terrain and self.axes and self._has_tiles) or (self.sliced and not frame):
            return []
        best = self._best(frame) if frame and self.sliced else np.zeros(self.dimension)
        about = {"iteration": frame.iteration} if frame and self.sliced else {}
        plane = SlicePlane(self.whole, self.axes, self.projection.units)
        return [self.terrain.tile(view, plane, best, fine) | about for view in wanted]

    def close_ups(self, view: viewports.Viewport, t: int) -> list[list[Tile]]:
        """For each picture, the landscape just as it is under a view at one moment."""
        return [self.close_up(view, self.recording[min(t, len(self) - 1)])]

    def close_up(self, view: viewports.Viewport, frame: Snapshot) -> list[Tile]:
        inset = self.tiles([self.whole], frame) if self.sliced and view != self.whole else []
        return inset + self.tiles([view], frame, fine=True)

    def _best(self, frame: Snapshot) -> Floats:
        order = frame.pbest_values.argsort(kind="stable")
        return self.standing(frame.pbest_positions[order[:1]])[0]

    def overview(self) -> dict[str, Any]:
        """What holds for the whole run."""
        overview = self.as_a_side() | {"outcome": self.outcome._asdict()}
        if worker := self._working():
            overview["working"] = worker.constants()
        if self._coordinates:
            bounds = self.recording.engine.bounds
            optimum = None if self._optimum is None else self._shares(self._optimum)
            overview["coordinates"] = {"box": bounds, "optimum": optimum}
        return overview

    def as_a_side(self) -> dict[str, Any]:
        """The part of an overview that is shown beside another run."""
        summary = self.recording.summary
        return self.outline(self.recording) | {
            "sbestDiffers": summary["sbest_differs"].astype(np.uint8),
            "verdicts": summary["verdict"].astype(np.uint8),
            "verdictNames": VERDICTS,
        }

    def outline(self, recording: BaseRecording[Any, Snapshot]) -> dict[str, Any]:
        """The part of an overview that a run of any optimiser has, seen from this angle."""
        problem, engine, summary = self.problem, recording.engine, recording.summary
        shown = np.unique(np.linspace(0, len(summary) - 1, CURVE_POINTS).round().astype(np.int64))
        errors = self.errors(summary["best"])
        return {
            "title": problem.title if problem else "Your function",
            "measure": self.measure,
            "dimension": self.dimension,
            "options": engine.options.described() | {"target": None},  # JSON has no infinity
            "horizon": engine.rules.horizon,
            "length": len(recording),
            "windowSize": WINDOW,
            "trail": TRAIL,
            # A zoom means the same in two runs that share this.
            "plane": repr(
                (problem and problem.name, self.dimension, self.axes, not problem and self.whole)
            ),
            "axisLabels": self.projection.labels,
            "units": self.projection.units,
            "axes": self.axes,
            "coordinateNames": self.names[:MAX_SLICED_DIMENSION],
            "landscaped": self._has_tiles,
            "sliced": self.sliced,
            "box": self.box if self.axes and self.dimension > 1 else None,
            "whole": self.whole,
            "tile": next(iter(self.tiles([self.whole], fine=True)), None),
            "optima": np.zeros((0, 2))
            if self._optimum is None or not problem
            else self.projection(problem.minimisers),
            "tolerance": self.measured and self.measured.tolerance,
            "solvedAt": int(errors.argmin()) if self.measured and not errors[-1] else None,
            "curves": {
                "iterations": shown,
                "evaluations": summary["nfev"][shown],
                "diversity": summary["diversity"][shown].T,
                "error": errors[shown],
            },
        }

    def window(self, index: int, alone: bool = True, only: int | None = None) -> dict[str, Any]:
        """A stretch of frames. With `only`, a quicker sketch that shows just that iteration."""
        first, stop = span(index, len(self))
        sent = range(first, stop)
        if only is not None:
            sent = range(max(only - TRAIL, first), only + 1)
            # It is framed as its whole window will be, so that the view does not then shift.
            stop = min(first + viewports.decided_by(sent.stop - first), stop)
        coordinates, worker = (self._coordinates, self._working()) if alone else (None, None)
        earliest = max(first - working.LOOK_BACK, 0) if worker else first
        stood, replayed, rows = [], [], []
        for engine, frame in self.recording.replaying(range(earliest, stop), sent):
            if engine.iteration >= first:
                stood.append(self.placed(engine.state.positions))
            if worker:
                worker.note(engine, frame)
            if frame:
                if coordinates and frame.iteration == len(self) - 1:
                    coordinates = self._coordinates  # judged afresh, as the outcome judges it
                replayed.append(frame)
                rows.append(self._flatten(frame, coordinates) | self._futures(engine, frame, alone))
        positions, part = np.array(stood), slice(sent.start - first, sent.stop - first)
        followed, tiles = self.follow(positions, replayed, None if only is None else only - first)
        frames = {name: np.array([row[name] for row in rows]) for name in rows[0]}
        # Last come the futures and then the positions, which are nearly alike and so zip well.
        frames |= {name: each[part] for name, each in ({"positions": positions} | followed).items()}
        for name in ("errors", "pbestErrors"):
            frames[name] = self.errors(frames[name])
        if worker:
            frames["graph"] = graphs.statistics(frames["neighbourLinks"] | frames["expertLinks"])
            frames |= worker.arrays()
        return {"index": index, "first": sent.start, "only": only, "frames": frames, "tiles": tiles}

    def _working(self) -> working.PhaseNumbers | None:
        return working.PhaseNumbers(self.recording.engine, self.axes) if self.worked else None

    def _futures(self, engine: Engine, frame: Frame, alone: bool) -> dict[str, Any]:
        """Where the next move ends, and where it would have ended under the runner-up."""
        if not (alone and self.worked):
            return {}
        second = working.runner_up(frame, engine.options.guide)
        real, other = (working.next_positions(engine, i) for i in (frame.leader, second))
        return {"runnerUp": second, "next": self.placed(real), "otherwise": self.placed(other)}

    def follow(
        self, positions: Floats, frames: Sequence[Snapshot], only: int | None = None
    ) -> tuple[dict[str, Floats], list[Tile]]:
        """Two views for each frame of projected positions, and the landscapes under them.

        With `only`, it gives the landscapes at that one place, whose frame is the last.
        """
        on_core = viewports.follow(
            positions, viewports.frame_core, self.whole, confined=bool(self.axes)
        )
        on_all = viewports.follow(positions, viewports.frame_all, self.whole, confined=False)
        followed = {"coreView": np.array(on_core), "swarmView": np.array(on_all)}
        if only is not None:
            on_core, on_all, frames = [on_core[only]], [on_all[only]], frames[-1:]
        if not self.sliced:
            return followed, self.tiles(sorted({*on_core, *on_all} - {self.whole}))
        # A slice moves with the best point, and costs more in more dimensions.
        stride, tiles = 24 if self.dimension <= 10 else WINDOW + TRAIL, []
        for start in range(0, len(frames), stride):
            part = slice(start, start + stride)
            tiles += self.tiles(sorted({self.whole, *on_core[part], *on_all[part]}), frames[start])
        return followed, tiles

    def held_window(self, index: int) -> dict[str, Any]:
        """A window to show beside another run. If that is longer, this stays on its last."""
        return self.window(min(index, (len(self) - 1) // WINDOW), alone=False)

    @property
    def _optimum(self) -> Floats | None:
        """The lowest point, if it is known."""
        return next(iter(self.problem.minimisers), None) if self.problem else None

    @property
    def _coordinates(self) -> Coordinates | None:
        if not 2 < self.dimension <= MAX_SLICED_DIMENSION:
            return None
        heights = self.terrain.cost if self.terrain else None
        return Coordinates(self.recording.engine.bounds, heights, self._optimum)

    def _shares(self, points: Floats) -> Bytes:
        """Each coordinate's place in its range, from 0 to 255."""
        low, high = self.recording.engine.bounds.T
        shares = (points - low) / np.where(high > low, high - low, 1)
        return (255 * shares.clip(0, 1)).round().astype(np.uint8)

    def _flatten(self, frame: Frame, coordinates: Coordinates | None) -> dict[str, Any]:
        vote, parallel = frame.vote, {}
        if coordinates:
            pbests = self.standing(frame.pbest_positions)
            states = coordinates.states(pbests, pbests[frame.order[0]])
            parallel = {"pbestShares": self._shares(pbests), "states": states}
        return parallel | {
            "pbests": self.placed(frame.pbest_positions),
            "exemplars": self.placed(frame.exemplars),
            "pulls": self.projection(np.array(frame.pulls)),
            "errors": frame.values,
            "pbestErrors": frame.pbest_values,
            "evaluated": frame.evaluated,
            "improved": frame.improved,
            "redrawn": frame.redrawn,
            "order": frame.order,
            "neighbourLinks": frame.neighbour_links,
            "expertLinks": frame.expert_links,
            "choices": vote.choices,
            "votes": vote.votes,
            "actual": vote.actual,
            "prevalence": vote.prevalence,
            "expected": vote.expected,
            "confidence": frame.confidence,
            "doubt": frame.doubt,
            "theta": vote.theta,
            "winner": vote.winner,
            "rival": frame.rival,
            "leader": frame.leader,
            "k": frame.k,
            "nfev": frame.nfev,
            "diversity": frame.diversity,
        }
