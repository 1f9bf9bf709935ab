"""Which solver runs when. Shares of the run are of its budget, or of its time."""

import numpy as np

from spade_core.optimisers.auto import evolution, linear, separable
from spade_core.optimisers.auto.descent import descend, descend_by_units
from spade_core.optimisers.auto.workspace import Ground, lowest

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


def follow(ground: Ground) -> None:
    """It returns only if there is nothing left to find."""
    with np.errstate(all="ignore"):
        _open(ground)
        if ground.constraints and linear.solve(ground):
            return
        _descend_from_best(ground)
        _restart_descents(ground, CONSTRAINED_OPENING if ground.constraints else OPENING)
        if separable.is_separable(ground):
            separable.sweep(ground, until=0.6)
        _take_turns(ground)
        while True:
            ground.stage = "the polish"
            descend(ground, ground.best.x, np.inf, exact=True)
            evolution.refine(ground)


def _open(ground: Ground) -> None:
    if len(ground.starts):
        ground.stage = "x0"
        ground.evaluate(ground.starts)
    ground.stage = "random sampling"
    ground.evaluate(ground.samples(int(np.clip(ground.budget / 20, 2, SAMPLE))))


def _descend_from_best(ground: Ground) -> None:
    """And from the user's own start, whose valley may be deeper than it looks."""
    ground.stage = "local descent"
    # A solver needs more steps to learn the curvature of more variables.
    count = len(ground.smooth)
    evaluations = min(count * max(DESCENT, 10 * count), CLOSING * ground.budget)
    starts = [*ground.starts[:1]]
    if not any(np.array_equal(x, ground.best.x) for x in starts):
        starts.append(ground.best.x)
    for start in starts:
        descend(ground, start, evaluations / len(starts))
    descend_by_units(ground, CLOSING / 2)


def _restart_descents(ground: Ground, until: float) -> None:
    ground.stage, count = "local descent", 0
    while len(ground.smooth) and ground.progress < until and count < MOST_CONSTRAINED:
        points = ground.samples(SAMPLE)
        start = lowest(points, ground.evaluate(points))
        left = (until - ground.progress) * ground.budget
        descend(ground, start.x, min(DESCENT * len(ground.smooth), left))
        count += bool(ground.constraints)
    descend_by_units(ground, CLOSING)


def _take_turns(ground: Ground) -> None:
    """Evolution sees through bumps, and descents find narrow valleys. The leader gets most."""
    share, turn = LEADING, 0
    # Steps and walls of infeasible points mislead CMA-ES more than they do L-SHADE.
    rough = bool(ground.constraints or len(ground.whole))
    while (began := ground.progress) < CLOSING:
        before, left = ground.best.value, (CLOSING - began) * ground.budget
        long = left >= LONG_TURN * len(ground.free)
        if len(ground.free) < 2 or (turn % 2 == 0 if rough else turn % 2 == 1 and long):
            evolution.l_shade(ground, began + (CLOSING - began) * (0.75 if long else 1))
        else:
            evolution.cma_es(ground, began + (CLOSING - began) * (0.6 if long and turn == 0 else 1))
        if ground.beats(ground.best.value, before):
            share = TRAILING
        before, now, turn = ground.best.value, ground.progress, turn + 1
        _restart_descents(ground, min(CLOSING, now + share * min(now - began, 0.3)))
        if ground.beats(ground.best.value, before):
            share = LEADING
