"""How far a run has come, what follows from that, and when it ends."""

from spade_core.base.arrays import Ints
from spade_core.base.compiled.jit import helper
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.state import ITERATION, NFEV

RUNNING, TARGET_REACHED, BUDGET_SPENT, CAP_REACHED, HALTED = range(5)


@helper
def spent(rules: Rules, counts: Ints) -> int:
    """The evaluations that schedules read: those made, or more if time is running out faster."""
    return max(counts[NFEV], int(rules.elapsed * rules.max_evals))


@helper
def clock(rules: Rules, counts: Ints) -> int:
    """The t that schedules read: the iteration under way, or later if spending has run ahead."""
    return max(counts[ITERATION] + 1, int(spent(rules, counts) / rules.max_evals * rules.horizon))


@helper
def between(first: float, last: float, t: int, horizon: int) -> float:
    """A value that moves in a straight line over the run."""
    return first + (last - first) * min(1.0, t / horizon)


@helper
def reduced_size(first: int, last: int, nfev: int, max_evals: int) -> int:
    """Linear population size reduction (Tanabe and Fukunaga, 2014)."""
    return int(between(first, last, nfev, max_evals) + 0.5)


@helper
def stopping_rule(rules: Rules, counts: Ints, best: float) -> int:
    if best <= rules.target:
        return TARGET_REACHED
    if counts[NFEV] >= rules.max_evals:
        return BUDGET_SPENT
    return CAP_REACHED if counts[ITERATION] >= rules.most_iterations else RUNNING
