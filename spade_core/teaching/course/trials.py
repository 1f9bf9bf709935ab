"""The real runs behind the scenes."""

from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.optimisers.contract.search import NO_MARKS
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.frame import PHASES
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import SPADEPSO
from spade_core.optimisers.spadepso.seeds_loop import Runs, run_seeds
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.teaching.course.scene_parts import Figure, Link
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

    def runs(self, seeds: int = SEEDS, traced: Ints = NO_MARKS, **more: Any) -> Runs:
        problem = self.problem
        engine = SPADEPSO.start(problem.bounds.copy(), 0, self.options | more)
        assert problem.compiled
        return run_seeds(engine, problem.compiled, range(1, seeds + 1), problem.goal, traced)

    def costs(self, seeds: int = SEEDS) -> Floats:
        """The evaluations that each seed needs to succeed, or infinity."""
        return self.runs(seeds, target=self.problem.goal).cost

    def found(self, seeds: int = SEEDS) -> Bools:
        return np.isfinite(self.costs(seeds))

    def gaps(self, seeds: int = SEEDS) -> Floats:
        """The explorers' diversity minus the exploiters', by seed, at 100 even points of a run."""
        horizon = SPADEPSO.options(self.dimension, self.options).planned_iterations
        traced = np.unique(np.linspace(1, horizon - 1, 100).astype(np.int64))
        _, explorers, exploiters = self.runs(seeds, traced).traces.T
        return (explorers - exploiters).T

    def link(self, seed: int, words: str = "Open this run in the Explorer", **view: Any) -> Link:
        run = {"problem": self.landscape, "dimension": self.dimension, "seed": seed}
        return Link(words, "explorer", run | self.options | {"zoom": "box"} | view)


def run_figure(scene: Scene, t: int = 0, phase: str = "vote", **look: Any) -> Figure:
    """`look` is for assets/course/figures.js: how to `paint`, and whether to show the `outcome`."""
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
