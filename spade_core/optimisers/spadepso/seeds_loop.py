"""Many runs of one setting in a single compiled call, since most of a short run is set-up."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import (
    CompiledObjective,
    Evaluator,
    compile_for_any_evaluator,
)
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.state import ITERATION, NFEV, State, copy
from spade_core.optimisers.spadepso.diversity import diversities
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.optimisers.spadepso.loop import Buffers, Work, iterate


class Endings(NamedTuple):
    """How some runs of one setting ended. Each array has a row for each run."""

    values: Floats  # the best
    points: Floats  # that have those values
    evaluations: Ints
    curves: Floats  # the best value within each of the marked counts of evaluations
    # At each traced iteration: the best value, then the diversity of the explorers and of the
    # exploiters. NaN once the run has ended.
    traces: Floats

    @classmethod
    def blank(cls, runs: int, dimension: int, marks: Ints, traced: Ints) -> "Endings":
        return cls(
            np.zeros(runs),
            np.zeros((runs, dimension)),
            np.zeros(runs, np.int64),
            np.full((runs, len(marks)), np.nan),
            np.full((runs, len(traced), 3), np.nan),
        )


@kernel
def trace(rules: Rules, state: State, work: Work, row: Floats) -> None:
    """Fill a row of `Endings.traces`."""
    row[0] = state.pbest_values[state.order[0]]
    _, row[1], row[2] = diversities(state.positions, rules.own.explorers, work.scratch)


@helper
def rewind(state: State, start: State) -> None:
    for i in range(len(state.positions)):
        copy(start.positions[i], state.positions[i])
        copy(start.velocities[i], state.velocities[i])
        copy(start.pbest_positions[i], state.pbest_positions[i])
        copy(start.exemplars[i], state.exemplars[i])
        copy(start.rewards[i], state.rewards[i])
    copy(start.pbest_values, state.pbest_values)
    copy(start.stalls, state.stalls)
    copy(start.order, state.order)
    copy(start.counts, state.counts)


@kernel
def fill_endings(
    evaluate: Evaluator,
    shared: Rules,
    state: State,
    start: State,
    work: Work,
    buffers: Buffers,
    keys: Ints,
    traced: Ints,
    endings: Endings,
) -> None:
    budget = shared.max_evals
    for run in range(len(keys)):
        rules, own = Rules(keys[run], *shared[1:]), Buffers(*buffers[:-1], endings.curves[run])
        rewind(state, start)
        for place, t in enumerate(traced):
            iterate(evaluate, rules, state, work, own, t - state.counts[ITERATION], budget)
            if state.counts[ITERATION] == t:
                trace(rules, state, work, endings.traces[run, place])
        iterate(evaluate, rules, state, work, own, rules.most_iterations + 1, budget)
        endings.values[run] = state.pbest_values[state.order[0]]
        copy(state.pbest_positions[state.order[0]], endings.points[run])
        endings.evaluations[run] = state.counts[NFEV]


def run_keys(
    engine: Engine, objective: CompiledObjective, keys: Ints, marks: Ints, traced: Ints
) -> Endings:
    """The rest of `engine`'s run, with each of these keys in place of its own."""
    endings = Endings.blank(len(keys), len(engine.bounds), marks, traced)
    buffers = engine.buffers(objective, marks, np.zeros(0))
    states = engine.state.copy(), engine.state
    arguments = engine.rules, *states, engine.work, buffers, keys, traced, endings
    compile_for_any_evaluator(fill_endings, *arguments)
    fill_endings(objective.evaluate, *arguments)
    ended = marks >= endings.evaluations[:, None]
    np.copyto(endings.curves, endings.values[:, None], where=ended)
    return endings
