"""What the rivals' kernels share: their arrays, and the one way in which they evaluate."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Bytes, Floats, Ints
from spade_core.base.compiled.draws import bits, stream
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper
from spade_core.optimisers.contract.clock import RUNNING, between, clock, stopping_rule
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.state import ITERATION, NFEV, State, copy, same

# Entries of `RivalRun.cursors`.
ITERATIONS_LEFT, NEXT_MARK = range(2)


class RivalRun(NamedTuple):
    """All that a rival's kernel reads and writes, apart from the arrays that are its own."""

    rules: Rules
    swarm: State
    best: Floats  # the best point ever evaluated, then its value
    # The rest carries nothing from one iteration to the next.
    points: Floats  # the only array that is ever evaluated
    values: Floats
    candidate: Floats
    steps: Floats  # each particle's next velocity
    data: Bytes
    scratch: Floats
    width: int
    marks: Ints  # counts of evaluations
    bests: Floats  # the best value by each
    cursors: Ints


@helper
def budget_left(run: RivalRun) -> int:
    """The evaluations left, or 0 once the run is over, even in the middle of an iteration."""
    if stopping_rule(run.rules, run.swarm.counts, run.best[-1]) != RUNNING:
        return 0
    return run.rules.max_evals - run.swarm.counts[NFEV]


@helper
def may_go_on(run: RivalRun) -> bool:
    return run.cursors[ITERATIONS_LEFT] > 0 and budget_left(run) > 0


@helper
def starting(run: RivalRun) -> bool:
    return run.swarm.counts[ITERATION] < 0


@helper
def end_iteration(run: RivalRun) -> None:
    run.swarm.counts[ITERATION] += 1
    run.cursors[ITERATIONS_LEFT] -= 1


@helper
def scheduled(run: RivalRun, first: float, last: float) -> float:
    """A value on its way from first to last. Read it once an iteration, before evaluating."""
    return between(first, last, clock(run.rules, run.swarm.counts), run.rules.horizon)


@helper
def seed_for(run: RivalRun, purpose: int, i: int) -> np.uint64:
    """The seed of the numbers that particle i draws for one purpose in this iteration."""
    return bits(stream(run.rules.key, run.swarm.counts[ITERATION] + 1, purpose), i)


@helper
def book(run: RivalRun, point: Floats, value: float) -> None:
    """Count one evaluation."""
    nfev, mark = run.swarm.counts[NFEV], run.cursors[NEXT_MARK]
    while mark < len(run.marks) and run.marks[mark] <= nfev:
        run.bests[mark] = run.best[-1]
        mark += 1
    run.swarm.counts[NFEV], run.cursors[NEXT_MARK] = nfev + 1, mark
    if nfev == 0 or better(value, run.best[-1]):
        copy(point, run.best)
        run.best[-1] = value


@helper
def evaluate_points(f: Evaluator, run: RivalRun, count: int) -> int:
    """Fill `values` for the first points. Returns how many the budget allowed; the rest are NaN."""
    allowed = min(count, budget_left(run))
    if allowed:
        f(run.points[:allowed], run.data, run.scratch, run.values[:allowed])
    for place in range(count):
        if place < allowed:
            book(run, run.points[place], run.values[place])
        else:
            run.values[place] = np.nan
    return allowed


@helper
def evaluate(f: Evaluator, run: RivalRun, point: Floats) -> float:
    copy(point, run.points[0])
    evaluate_points(f, run, 1)
    return run.values[0]


@helper
def in_turn(
    f: Evaluator,
    run: RivalRun,
    own: Any,
    turns: int,
    propose: Callable[[RivalRun, Any, int, Floats], bool],
    accept: Callable[[RivalRun, Any, int, Floats, bool, float], None],
) -> None:
    """Take turns, each of which sees what the earlier ones did.

    `propose(run, own, turn, point)` writes a point, and says whether to evaluate it. Then comes
    `accept(run, own, turn, point, evaluated, value)`.

    A built-in problem works on eight points whether given one or eight. The spare lanes get the
    points that the next turns would propose as things stand, and a value is used only if its
    turn does propose that very point. So `propose` may be called early and twice, and may change
    only what its own turn sets afresh. A Python function is never asked ahead.
    """
    slot = filled = 0
    for turn in range(turns):
        room = min(run.width, budget_left(run))
        if room == 0:
            return
        wanted, value = propose(run, own, turn, run.candidate), np.nan
        if wanted:
            if slot == filled or not same(run.candidate, run.points[slot]):
                copy(run.candidate, run.points[0])
                slot, filled, later = 0, 1, turn + 1
                while filled < room and later < turns:
                    filled += propose(run, own, later, run.points[filled])
                    later += 1
                f(run.points[:filled], run.data, run.scratch, run.values[:filled])
            value = run.values[slot]
            slot += 1
            book(run, run.candidate, value)
        accept(run, own, turn, run.candidate, wanted, value)
