"""A recording as the player draws it: an overview, then windows of frames on request."""

from copy import copy
from dataclasses import asdict
from typing import Any
from uuid import uuid4

import numpy as np

from spade_core.arrays import Floats
from spade_core.figures import graphs, views
from spade_core.figures.projection import Axes, Projection, project
from spade_core.problems import WATCHABLE
from spade_core.problems.problem import Problem
from spade_core.replay.frame import Frame, Snapshot
from spade_core.replay.recording import Recording
from spade_core.replay.reel import Reel
from spade_core.swarm.motion import coefficients

WINDOW = 64
# A window starts this many frames early, so that its first frames have trails.
TRAIL = 4
CURVE_POINTS = 1_000


def span(index: int, length: int) -> tuple[int, int]:
    """A window's first frame, and the one after its last."""
    return max(0, index * WINDOW - TRAIL), min((index + 1) * WINDOW, length)


class Scene:
    """Without a problem there is no landscape, and values are shown as they are, not as errors."""

    def __init__(self, problem: Problem | None, recording: Recording, axes: Axes) -> None:
        self.id = uuid4().hex
        self.problem, self.recording, self.axes = problem, recording, axes
        self.measure = "error" if problem else "value"
        self.dimension = len(recording._engine.bounds)
        self.projection = self._projection()
        rules = recording._engine.rules
        self.box = self.projection(np.array([rules.low, rules.high]))
        corners = self.box if axes else self.projection(recording._sample_positions())
        self.whole = views.around(corners, room=1.07 if axes else 1.15)

    def _projection(self) -> Projection:
        return project(self.recording, self.axes)

    def __len__(self) -> int:
        return len(self.recording)

    def beside(self, recording: Recording) -> "Scene":
        """Another run, seen from the same angle."""
        scene = copy(self)
        scene.id, scene.recording = uuid4().hex, recording
        return scene

    def errors(self, values: Floats) -> Floats:
        return self.problem.error(values) if self.problem else values

    def placed(self, points: Floats) -> Floats:
        """Where points are drawn."""
        return self.projection(points)

    def tile(self, view: views.View, side: int = 224) -> dict[str, Any] | None:
        """The landscape under a view, where there is one."""
        if self.problem and self.dimension == 2:
            view, points = views.grid(view, side)
            return views.tile(view, self.problem(points).reshape(side, side), self.errors)
        return None

    def overview(self) -> dict[str, Any]:
        """What holds for the whole run."""
        summary = self.recording._summary
        return self.outline(self.recording) | {
            "sbestDiffers": summary["sbest_differs"].astype(np.uint8),
            "verdicts": summary["verdict"].astype(np.uint8),
        }

    def outline(self, recording: Reel[Any, Snapshot]) -> dict[str, Any]:
        """The part of an overview that a run of any optimiser has, seen from this angle."""
        problem, engine, summary = self.problem, recording._engine, recording._summary
        shown = np.unique(np.linspace(0, len(summary) - 1, CURVE_POINTS).round().astype(np.int64))
        errors = self.errors(summary["best"])
        return {
            "title": WATCHABLE[problem.name].title if problem else "Your function",
            "measure": self.measure,
            "dimension": self.dimension,
            "options": asdict(engine.options) | {"target": None},  # JSON has no infinity
            "horizon": engine.rules.horizon,
            "length": len(recording),
            "ending": engine.outcome()[1],
            "windowSize": WINDOW,
            "trail": TRAIL,
            # A zoom means the same in two runs that share this.
            "plane": repr(
                (problem and problem.name, self.dimension, self.axes, not problem and self.whole)
            ),
            "axisLabels": self.projection.labels,
            "box": self.box if self.axes and self.dimension > 1 else None,
            "whole": self.whole,
            "tile": self.tile(self.whole),
            "optima": self.projection(problem._minimisers) if problem else np.zeros((0, 2)),
            "solvedAt": int(errors.argmin()) if problem and not errors[-1] else None,
            "curves": {
                "iterations": shown,
                "evaluations": summary["nfev"][shown],
                "diversity": summary["diversity"][shown].T,
                "error": errors[shown],
            },
        }

    def window(self, index: int) -> dict[str, Any]:
        first, stop = span(index, len(self))
        rows = [self._flatten(frame) for frame in self.recording._frames(first, stop)]
        frames = {name: np.array([row[name] for row in rows]) for name in rows[0]}
        for name in ("errors", "pbestErrors"):
            frames[name] = self.errors(frames[name])
        frames["graph"] = graphs.statistics(frames["neighbourLinks"] | frames["expertLinks"])
        followed, tiles = self.follow(frames["positions"])
        return {"index": index, "first": first, "frames": frames | followed, "tiles": tiles}

    def follow(self, positions: Floats) -> tuple[dict[str, Floats], list[dict[str, Any]]]:
        """Two views for each frame of projected positions, and the landscapes under them."""
        on_core = views.follow(positions, views.frame_core, self.whole)
        on_all = views.follow(positions, views.frame_all, self.whole)
        sampled = sorted({*on_core, *on_all} - {self.whole})
        tiles = [tile for view in sampled if (tile := self.tile(view, side=104))]
        return {"coreView": np.array(on_core), "swarmView": np.array(on_all)}, tiles

    def held_window(self, index: int) -> dict[str, Any]:
        """Beside a longer run, this one stays on its last frame."""
        return self.window(min(index, (len(self) - 1) // WINDOW))

    def layout(self, t: int) -> dict[str, Any]:
        frame = self.recording[t]
        return {"t": t, "places": graphs.spring_layout(frame.neighbour_links | frame.expert_links)}

    def _flatten(self, frame: Frame) -> dict[str, Any]:
        vote = frame.vote
        return {
            "positions": self.placed(frame.positions),
            "pbests": self.placed(frame.pbest_positions),
            "exemplars": self.placed(frame.exemplars),
            "pulls": self.projection(np.array(frame.pulls)),
            "errors": frame.values,
            "pbestErrors": frame.pbest_values,
            "evaluated": frame.evaluated,
            "improved": frame._improved,
            "redrawn": frame._redrawn,
            "order": frame._order,
            "neighbourLinks": frame.neighbour_links,
            "expertLinks": frame.expert_links,
            "choices": vote.choices,
            "votes": vote.votes,
            "actual": vote.actual,
            "prevalence": vote.prevalence,
            "expected": vote.expected,
            "confidence": frame._confidence,
            "doubt": frame._doubt,
            "theta": vote.theta,
            "winner": vote.winner,
            "rival": frame._rival,
            "leader": frame.leader,
            "k": frame.k,
            "nfev": frame.nfev,
            "diversity": frame.diversity,
            "coefficients": coefficients(frame.iteration, self.recording._engine.rules.horizon),
        }
