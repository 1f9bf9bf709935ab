"""The real runs behind the scenes."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.frame import PHASES
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import SPADEPSO
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.studies.seeds.series import SeedSeries, starter
from spade_core.teaching.course.scene_parts import Figure, PageLink
from spade_core.teaching.lessons import opening
from spade_core.views.player import clips
from spade_core.views.player.scene import Scene

# Every share is over the seeds from 1, as in the Explorer.
SEEDS, FEW_SEEDS = 200, 20


class Trial(NamedTuple):
    """A setting of SpadePSO. What `options` leaves out is the paper's."""

    options: dict[str, Any]
    dimension: int = 2
    landscape: str = opening.PROBLEM

    @property
    def problem(self) -> Problem:
        return get_problem(self.landscape, self.dimension)

    def recording(self, seed: int) -> Recording:
        return Recording.of(Task(self.problem, rng=seed, **self.options))

    def scene(self, seed: int, worked: bool = False) -> Scene:
        return Scene(self.problem, self.recording(seed), (0, 1), worked)

    def until_found(self, seeds: int = SEEDS) -> SeedSeries:
        """The runs of so many seeds, each stopped once it has found the optimum."""
        problem = self.problem
        series = SeedSeries(problem, starter(problem, **self.options, target=problem.goal))
        series.complete(seeds)
        return series

    def found(self, seeds: int = SEEDS) -> Bools:
        return self.until_found(seeds).found

    def gaps(self, seeds: int = SEEDS) -> Floats:
        """The explorers' diversity minus the exploiters', by seed, at 100 even points of a run."""
        horizon = SPADEPSO.options(self.dimension, self.options).planned_iterations
        traced = np.unique(np.linspace(1, horizon - 1, 100).astype(np.int64))
        series = SeedSeries(self.problem, starter(self.problem, **self.options), traced=traced)
        _, explorers, exploiters = series.complete(seeds).traces.T
        return (explorers - exploiters).T

    def link(
        self, seed: int, words: str = "Open this run in the Explorer", **view: Any
    ) -> PageLink:
        run = {"problem": self.landscape, "dimension": self.dimension, "seed": seed}
        return PageLink(words, "explorer", run | self.options | {"zoom": "box"} | view)


def run_figure(scene: Scene, t: int = 0, phase: str = "vote", **look: Any) -> Figure:
    """A run that plays. `look` tells assets/course/figures.js how to `paint` it, and the like."""
    view = {"t": t, "phase": PHASES.index(phase), "zoom": "box"}
    return {"kind": "run", "packet": clips.light(clips.clip(scene, view)), **look}


def still_figure(scene: Scene, t: int, view: dict[str, Any], **look: Any) -> Figure:
    view = {"t": t, "zoom": "box"} | view
    return {"kind": "run", "packet": clips.light(clips.still(scene, view)), "still": True, **look}


def pits_along(problem: Problem) -> int:
    """How many dips lie on the line through the optimum that follows the first coordinate."""
    points = np.tile(problem.minimisers[0], (2_001, 1))
    low, high = problem.bounds[0]
    points[:, 0] = np.linspace(low, high, len(points))
    heights = np.r_[np.inf, problem(points), np.inf]
    return int(((heights[1:-1] < heights[:-2]) & (heights[1:-1] < heights[2:])).sum())
