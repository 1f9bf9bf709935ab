"""From coasting particles to SpadePSO, one ingredient at a time, on SpadePSO's own engine."""

from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from spade_core.arrays import Floats
from spade_core.player.pair import Pair
from spade_core.player.scene import Scene
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.replay.branch import record_engine
from spade_core.replay.recording import Recording
from spade_core.search.options import random_key
from spade_core.swarm.declarations import SwarmOptions
from spade_core.swarm.engine import SPADEPSO, Engine

SWARM_SIZE, ITERATIONS = 24, 200


class Coasting(Engine):
    """Nothing pulls: all move as explorers do, and each one's exemplar is where it stands."""

    def __init__(self, bounds: Floats, options: SwarmOptions, key: int) -> None:
        super().__init__(bounds, options, key)
        self.rules = replace(options, explorers=options.swarm_size).rules(bounds, key)

    def accept(self, values: Floats) -> None:
        super().accept(values)
        self.state.exemplars[:] = self.state.positions


class Plain(Engine):
    """A particle's exemplar is its own pbest."""

    def accept(self, values: Floats) -> None:
        super().accept(values)
        self.state.exemplars[:] = self.state.pbest_positions


class Rung(NamedTuple):
    name: str
    engine: type[Engine]
    changes: dict[str, Any]  # to SpadePSO's options


RUNGS = (
    Rung("Inertia alone", Coasting, {"guide": "gbest", "explorers": 0}),
    Rung("Plain PSO", Plain, {"guide": "gbest", "explorers": 0}),
    Rung("With exemplars", Engine, {"guide": "gbest", "explorers": 0}),
    Rung("Two sub-swarms (HCLPSO)", Engine, {"guide": "gbest"}),
    Rung("SpadePSO", Engine, {}),
)


def record_rung(rung: Rung, problem: Problem, seed: int) -> Recording:
    given = {"swarm_size": SWARM_SIZE, "max_evals": SWARM_SIZE * (ITERATIONS + 1)}
    options = replace(SPADEPSO.options(problem.dimension, given), **rung.changes)
    return record_engine(problem, rung.engine(problem.bounds.copy(), options, random_key(seed)))


@lru_cache(maxsize=16)
def before_and_after(step: int, landscape: str, seed: int) -> Pair:
    """The runs without and with the ingredient that a step adds. Steps count from 1."""
    problem, (before, after) = get_problem(landscape), RUNGS[step - 1 : step + 1]
    first = Scene(problem, record_rung(before, problem, seed), (0, 1))
    return Pair(first, record_rung(after, problem, seed), (before.name, after.name))
