"""Which solver runs when. Shares of the run are of its budget, or of its time."""

import numpy as np

from spade_core.optimisers.auto import evolution, linear, separable
from spade_core.optimisers.auto.descent import descend, descend_by_units
from spade_core.optimisers.auto.workspace import Workspace, lowest

# The shares of the run at which the first descents end, and at which the polish begins.
OPENING, CLOSING = 0.05, 0.95
# A descent starts from the best of so many random points, and gets so many evaluations a variable.
SAMPLE, DESCENT = 20, 100
# Under constraints a descent calls them far more often than it evaluates, so a turn has so many.
# But they do far better than evolution there, so they may take more of a short run.
MOST_CONSTRAINED, CONSTRAINED_OPENING = 8, 0.5
# Descents get so many times the evaluations of an evolution's turn: if they lead, and if not.
LEADING, TRAILING = 3.0, 0.3
# L-SHADE is worth a turn if it can have so many evaluations a variable.
LONG_TURN = 2_000


def follow(space: Workspace) -> None:
    """Run the stages in turn. It returns only if there is nothing left to find."""
    with np.errstate(all="ignore"):
        _open(space)
        if space.constraints and linear.solve(space):
            return
        _descend_from_best(space)
        _restart_descents(space, CONSTRAINED_OPENING if space.constraints else OPENING)
        if separable.is_separable(space):
            separable.sweep(space, until=0.6)
        _take_turns(space)
        while True:
            space.stage = "the polish"
            descend(space, space.best.x, np.inf, exact=True)
            evolution.refine(space)


def _open(space: Workspace) -> None:
    if len(space.starts):
        space.stage = "x0"
        space.evaluate(space.starts)
    space.stage = "random sampling"
    space.evaluate(space.samples(int(np.clip(space.budget / 20, 2, SAMPLE))))


def _descend_from_best(space: Workspace) -> None:
    """Descend from the best point, and from `x0`, whose valley may be deeper than it looks."""
    space.stage = "local descent"
    # A solver needs more steps to learn the curvature of more variables.
    count = len(space.smooth)
    evaluations = min(count * max(DESCENT, 10 * count), CLOSING * space.budget)
    starts = [*space.starts[:1]]
    if not any(np.array_equal(x, space.best.x) for x in starts):
        starts.append(space.best.x)
    for start in starts:
        descend(space, start, evaluations / len(starts))
    descend_by_units(space, CLOSING / 2)


def _restart_descents(space: Workspace, until: float) -> None:
    space.stage, count = "local descent", 0
    while len(space.smooth) and space.progress < until and count < MOST_CONSTRAINED:
        points = space.samples(SAMPLE)
        start = lowest(points, space.evaluate(points))
        left = (until - space.progress) * space.budget
        descend(space, start.x, min(DESCENT * len(space.smooth), left))
        count += bool(space.constraints)
    descend_by_units(space, CLOSING)


def _take_turns(space: Workspace) -> None:
    """Alternate evolution, for bumps, and descents, for narrow valleys. The leader gets most."""
    share, turn = LEADING, 0
    # Steps and walls of infeasible points mislead CMA-ES more than they do L-SHADE.
    rough = bool(space.constraints or len(space.whole))
    while (began := space.progress) < CLOSING:
        before, left = space.best.value, (CLOSING - began) * space.budget
        long = left >= LONG_TURN * len(space.free)
        if len(space.free) < 2 or (turn % 2 == 0 if rough else turn % 2 == 1 and long):
            evolution.l_shade(space, began + (CLOSING - began) * (0.75 if long else 1))
        else:
            evolution.cma_es(space, began + (CLOSING - began) * (0.6 if long and turn == 0 else 1))
        if space.beats(space.best.value, before):
            share = TRAILING
        before, now, turn = space.best.value, space.progress, turn + 1
        _restart_descents(space, min(CLOSING, now + share * min(now - began, 0.3)))
        if space.beats(space.best.value, before):
            share = LEADING
