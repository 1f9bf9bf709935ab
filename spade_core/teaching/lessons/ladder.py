"""From coasting particles to SpadePSO, one ingredient at a time, on SpadePSO's own engine."""

from dataclasses import replace
from typing import Any, NamedTuple

from spade_core.base.arrays import Floats
from spade_core.base.sharing.cache import shared
from spade_core.optimisers.contract.options import random_key
from spade_core.optimisers.contract.search import Search
from spade_core.optimisers.replay.branch import record_engine
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import SPADEPSO, Engine
from spade_core.optimisers.spadepso.options import SwarmOptions
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.views.player.pair import Pair
from spade_core.views.player.scene import Scene

SWARM_SIZE, ITERATIONS = 24, 200


class Changed(Engine):
    """SpadePSO with a change in Python, which the compiled loop would pass over."""

    runner = Search.runner


class Leaderless(Changed):
    """All move as explorers do."""

    def __init__(self, bounds: Floats, options: SwarmOptions, key: int) -> None:
        super().__init__(bounds, options, key)
        self.rules = replace(options, explorers=options.swarm_size).rules(bounds, key)


class Coasting(Leaderless):
    """Nothing pulls: each particle's exemplar is where it stands."""

    def accept(self, values: Floats) -> None:
        super().accept(values)
        self.state.exemplars[:] = self.state.positions


class Plain(Changed):
    """A particle's exemplar is its own pbest."""

    def accept(self, values: Floats) -> None:
        super().accept(values)
        self.state.exemplars[:] = self.state.pbest_positions


class Alone(Plain, Leaderless):
    """Particles that search as if alone, since only its own pbest pulls each."""


class Rung(NamedTuple):
    name: str
    engine: type[Engine]
    changes: dict[str, Any]  # to SpadePSO's options

    def start(self, problem: Problem, seed: int, given: dict[str, Any]) -> Engine:
        options = replace(SPADEPSO.options(problem.dimension, given), **self.changes)
        return self.engine(problem.bounds.copy(), options, random_key(seed))


UNDIVIDED = {"guide": "gbest", "explorers": 0}
ALONE, PLAIN = Rung("Memory alone", Alone, UNDIVIDED), Rung("Plain PSO", Plain, UNDIVIDED)
RUNGS = (
    Rung("Inertia alone", Coasting, UNDIVIDED),
    PLAIN,
    Rung("With exemplars", Engine, UNDIVIDED),
    Rung("Two sub-swarms (HCLPSO)", Engine, {"guide": "gbest"}),
    Rung("SpadePSO", Engine, {}),
)


def record_rung(rung: Rung, problem: Problem, seed: int) -> Recording:
    given = {"swarm_size": SWARM_SIZE, "max_evals": SWARM_SIZE * (ITERATIONS + 1)}
    return record_engine(problem, rung.start(problem, seed, given))


@shared()
def before_and_after(step: int, landscape: str, seed: int) -> Pair:
    """The runs without and with the ingredient that a step adds. Steps count from 1."""
    problem, (before, after) = get_problem(landscape), RUNGS[step - 1 : step + 1]
    first = Scene(problem, record_rung(before, problem, seed), (0, 1))
    return Pair(first, record_rung(after, problem, seed), (before.name, after.name))
