"""Iterations in compiled code that note all that a recording keeps of them."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.checksums import crc32
from spade_core.base.compiled.evaluators import (
    CompiledObjective,
    Evaluator,
    compile_for_any_evaluator,
)
from spade_core.base.compiled.jit import kernel
from spade_core.optimisers.contract.clock import RUNNING
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.search import NO_MARKS
from spade_core.optimisers.contract.state import BATCH_SIZE, LEADER, NFEV, State, copy
from spade_core.optimisers.spadepso.diversity import diversities
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.optimisers.spadepso.loop import Buffers, Work, advance
from spade_core.optimisers.spadepso.vote import decide

# The best value, the evaluations, the checksum, three diversities, and three facts of the vote.
COLUMNS = 9


class Log(NamedTuple):
    rows: Floats  # one for each iteration
    values: Floats  # of every evaluation


@kernel
def summarise(rules: Rules, state: State, work: Work, values: Floats, row: Floats) -> None:
    """Fill the row of the iteration that has just ended, whose batch had these values."""
    leader = checksum = state.counts[LEADER]
    for position in state.positions:
        checksum = crc32(position, checksum)
    row[0], row[1] = state.pbest_values[state.order[0]], state.counts[NFEV]
    row[2] = crc32(values, checksum)
    row[3], row[4], row[5] = diversities(state.positions, rules.own.explorers, work.scratch)
    row[6], row[7], row[8] = leader, leader != state.order[0], decide(work.tally)[1]


@kernel
def fill_log(
    evaluate: Evaluator, rules: Rules, state: State, work: Work, buffers: Buffers, log: Log
) -> None:
    spent = 0
    for row in log.rows:
        ending = advance(evaluate, rules, state, work, buffers)
        values = buffers.values[: state.counts[BATCH_SIZE]]
        copy(values, log.values[spent : spent + len(values)])
        summarise(rules, state, work, values, row)
        spent += len(values)
        if ending != RUNNING:
            break


def run_logged(engine: Engine, objective: CompiledObjective, iterations: int) -> Log:
    """Do so many iterations, or fewer if the run ends."""
    first, spent = engine.iteration, engine.nfev
    log = Log(np.empty((iterations, COLUMNS)), np.empty(iterations * len(engine.population)))
    buffers = engine.buffers(objective, NO_MARKS, np.zeros(0))
    arguments = engine.rules, engine.state, engine.work, buffers, log
    compile_for_any_evaluator(fill_log, *arguments)
    fill_log(objective.evaluate, *arguments)
    return Log(log.rows[: engine.iteration - first], log.values[: engine.nfev - spent])
