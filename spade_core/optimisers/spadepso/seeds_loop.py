"""Many runs of one setting in a single compiled call, since most of a short run is set-up."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.base.compiled.evaluators import (
    CompiledObjective,
    Evaluator,
    compile_for_any_evaluator,
)
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract.clock import RUNNING
from spade_core.optimisers.contract.options import Rules, random_key
from spade_core.optimisers.contract.search import NO_MARKS
from spade_core.optimisers.contract.state import ITERATION, NFEV, State, copy
from spade_core.optimisers.spadepso.diversity import diversities
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.optimisers.spadepso.loop import Buffers, Work, advance

_key_of = lru_cache(maxsize=1024)(random_key)


class Runs(NamedTuple):
    """Each array has a row for each seed."""

    best: Floats  # the value at the end
    cost: Floats  # the evaluations spent when the goal was reached; infinite if it never was
    # At each traced iteration: the best value, then the diversity of the explorers and of the
    # exploiters. NaN once the run has ended.
    traces: Floats


@helper
def restart(state: State, blank: State) -> None:
    """The first iteration overwrites the other arrays."""
    copy(blank.pbest_values, state.pbest_values)
    copy(blank.stalls, state.stalls)
    copy(blank.order, state.order)
    copy(blank.counts, state.counts)
    for i in range(len(state.rewards)):
        copy(blank.rewards[i], state.rewards[i])


@kernel
def run_keys(
    evaluate: Evaluator,
    shared: Rules,
    state: State,
    blank: State,
    work: Work,
    buffers: Buffers,
    keys: Ints,
    goal: float,
    traced: Ints,
    halt: Bools,
    runs: Runs,
) -> None:
    for run in range(len(keys)):
        rules, ending, mark = Rules(keys[run], *shared[1:]), RUNNING, 0
        restart(state, blank)
        while ending == RUNNING and not halt[0]:
            ending = advance(evaluate, rules, state, work, buffers)
            best = runs.best[run] = state.pbest_values[state.order[0]]
            if best <= goal:
                runs.cost[run] = min(runs.cost[run], state.counts[NFEV])
            if mark < len(traced) and traced[mark] == state.counts[ITERATION]:
                trace = runs.traces[run, mark]
                _, trace[1], trace[2] = diversities(
                    state.positions, rules.own.explorers, work.scratch
                )
                trace[0] = best
                mark += 1


def run_seeds(
    engine: Engine,
    objective: CompiledObjective,
    seeds: Sequence[int],
    goal: float,
    traced: Ints = NO_MARKS,
    halt: Bools | None = None,
) -> Runs:
    """The run of `engine`, which has not started, as `minimize` would make it with each seed.

    `traced` lists rising iterations. Another thread can set `halt[0]`, which spoils the result.
    """
    count = len(seeds)
    runs = Runs(
        np.full(count, np.nan), np.full(count, np.inf), np.full((count, len(traced), 3), np.nan)
    )
    arguments = (
        *(engine.rules, engine.state.copy(), engine.state, engine.work),
        engine.buffers(objective, NO_MARKS, np.zeros(0)),
        np.array([_key_of(seed) for seed in seeds], np.int64),
        *(float(goal), traced, np.zeros(1, np.bool_) if halt is None else halt, runs),
    )
    compile_for_any_evaluator(run_keys, *arguments)
    run_keys(objective.evaluate, *arguments)
    return runs
