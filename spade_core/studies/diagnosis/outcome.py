"""The name of a run's ending, where it was decided, and its cause."""

from functools import partial
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.base.tolerances import ROUNDING, SOLVED
from spade_core.optimisers.contract import clock, domain
from spade_core.optimisers.replay.recording import Evaluations, Recording
from spade_core.problems.problem import Problem
from spade_core.studies.diagnosis.coordinates import SEARCHING, WRONG_PIT, Coordinates
from spade_core.studies.diagnosis.pits import best_pit, ridge_between

FOUND, TRAPPED, OUT_OF_BUDGET = "Found", "Trapped", "Out of budget"
# Where the optimum is not known, or the caller ended the run, none of those three can be said.
SETTLED, STOPPED = "Settled", "Stopped"

UNKNOWN = "The true optimum is not known, so try other seeds to see whether they agree."

# A run has stalled if its error falls by less than this share in its last quarter.
PROGRESS = 0.01
# A shorter run has had no time to stall.
FEWEST_ITERATIONS = 20
# In 2-D each has one minimum, in a valley so narrow and curved that a grid would see many.
ONE_PIT = ("rosenbrock", "cec2014/f4", "cec2014/f13", "cec2014/f14")
# Steps around a point, in box widths, that tell a pit's bottom from its side.
NUDGES = np.kron([[1e-6], [1e-3], [4e-3]], np.r_[np.eye(2), -np.eye(2)])


class Cause(NamedTuple):
    words: str
    moment: int | None = None  # the iteration that shows it
    particle: int | None = None  # who to watch then
    callout: str = ""  # and what the picture says of that particle


class Outcome(NamedTuple):
    name: str
    detail: str  # the rest of a sentence that begins with the name
    decided: int  # an iteration
    # As in `Cause`.
    cause: str = ""
    moment: int | None = None
    particle: int | None = None
    callout: str = ""


def outcome_of(recording: Recording, problem: Problem | None) -> Outcome:
    engine = recording.engine
    problem = problem if problem and _optimum_applies(recording, problem) else None
    if problem and (found := recording.summary["best"] <= problem.goal).any():
        t, near = int(found.argmax()), f"an error of {problem.tolerance:g} or less"
        return Outcome(FOUND, f" the lowest point at iteration {t:,}, with {near}.", t)
    if engine.ending() in (clock.RUNNING, clock.TARGET_REACHED):
        return stopped(recording, recording.result.message)
    if not problem:
        return _by_values(recording, UNKNOWN)
    if not problem.minimisers.size:
        error = _number(problem.error(engine.best[1]))
        return _by_values(
            recording, f"It ended at an error of {error}, and success needs {problem.tolerance:g}."
        )
    outcome = (_in_the_plane if problem.dimension == 2 else _by_coordinates)(recording, problem)
    if outcome.name == OUT_OF_BUDGET:
        outcome = outcome._replace(detail=f"{outcome.detail} Success needs {problem.tolerance:g}.")
    if engine.ending() == clock.CAP_REACHED:
        return outcome._replace(cause=f"{outcome.cause} {engine.outcome()[1]}")
    return outcome


def stopped(recording: Recording, cause: str = "") -> Outcome:
    last = len(recording) - 1
    return Outcome(STOPPED, f" at iteration {last:,}.", last, cause)


def negligible_change(recording: Recording) -> float:
    """A change in the best value that leaves it the same answer.

    That is a millionth of its size, or of the run's whole descent if that is less. Near 0, where
    the size says nothing, it is an error that a suite would count as solved.
    """
    best = recording.summary["best"]
    if not len(usable := best[np.abs(best) < domain.INFEASIBLE]):
        return 0.0
    size, descent = abs(usable[-1]), usable[0] - usable[-1]
    return max(1e-6 * min(size, descent), SOLVED * min(descent, 1), ROUNDING * size)


def _optimum_applies(recording: Recording, problem: Problem) -> bool:
    """Whether the problem's optimum holds. A caller's bounds or constraints may rule it out."""
    engine = recording.engine
    own_rules = engine.options.constrained or engine.options.integers
    return (
        problem.optimum is not None
        and not own_rules
        and np.array_equal(engine.bounds, problem.bounds)
    )


def _stalled(errors: Floats) -> bool:
    earlier = errors[3 * (len(errors) - 1) // 4]
    return len(errors) > FEWEST_ITERATIONS and bool(errors[-1] >= (1 - PROGRESS) * earlier)


def _last_progress(errors: Floats) -> int:
    return int(((1 - PROGRESS) * errors <= errors[-1]).argmax())


def _out_of_budget(errors: Floats, cause: Cause) -> Outcome:
    return Outcome(
        OUT_OF_BUDGET, f" at an error of {_number(errors[-1])}.", len(errors) - 1, *cause
    )


def _trapped(errors: Floats, where: str, t: int, cause: Cause) -> Outcome:
    detail = f" {where}, at an error of {_number(errors[-1])}."
    return Outcome(TRAPPED, f"{detail} The best spot stayed there from iteration {t:,}.", t, *cause)


def _in_the_plane(recording: Recording, problem: Problem) -> Outcome:
    errors, tried = problem.error(recording.summary["best"]), recording.evaluations()
    in_pit = np.ones(len(tried.values), np.bool_)
    if problem.name not in ONE_PIT:
        in_pit = best_pit(problem.name).holds(tried.points)
    records = np.flatnonzero(_lowest_yet(tried.values))
    best = tried.points[records[-1]]
    gap = np.linalg.norm(problem.minimisers - best, axis=1).min()
    spread = np.median(np.linalg.norm(recording[-1].pbest_positions - best, axis=1))

    if in_pit[records[-1]]:
        arrival = _last_stay(records, in_pit[records])
        t, particle = int(tried.iterations[arrival]), int(tried.particles[arrival])
        if _stalled(errors) and spread < gap / 10:
            cause = Cause(
                "The swarm was in the best pit, but it shrank to a point before the bottom."
            )
            return _trapped(errors, "on a slope", _last_progress(errors), cause)
        pbests = recording[-1].pbest_positions
        alone = problem.name not in ONE_PIT and best_pit(problem.name).holds(pbests).mean() < 0.5
        if alone and _stalled(errors):
            reached = f"Particle {particle + 1} reached the best pit (×) at iteration {t:,}"
            words = f"{reached}, but most of the swarm stayed in other pits."
            cause = Cause(words, t, particle, "reaches the best pit")
            return _trapped(errors, "on a slope", _last_progress(errors), cause)
        since = f"its best spot was in the best pit (×) from iteration {t:,}"
        words = f"The swarm was still closing in: {since}."
        return _out_of_budget(errors, Cause(words, t, particle, "reaches the best pit"))

    cause = _missed(recording, problem, tried, in_pit)
    around = problem.error(problem(best + np.ptp(problem.bounds) * NUDGES))
    flat, at_bottom = (around[:4] == errors[-1]).all(), around.min() > 0.9 * errors[-1]
    if len(errors) <= FEWEST_ITERATIONS or not (_stalled(errors) or at_bottom or spread < gap / 2):
        words = f"The swarm was still searching. {cause.words}"
        return _out_of_budget(errors, cause._replace(words=words))
    arrival = _last_stay(records, ~ridge_between(problem, tried.points[records], best))
    t = _last_progress(errors) if flat else int(tried.iterations[arrival])
    return _trapped(errors, "on flat ground" if flat else "in a wrong pit", t, cause)


def _missed(recording: Recording, problem: Problem, tried: Evaluations, in_pit: Bools) -> Cause:
    """Why the best point is outside the best pit."""
    if not in_pit.any():
        gaps = np.min([np.hypot(*(tried.points - each).T) for each in problem.minimisers], axis=0)
        t, i = int(tried.iterations[gaps.argmin()]), int(tried.particles[gaps.argmin()])
        nearest = f"particle {i + 1} came nearest, at iteration {t:,}"
        return Cause(
            f"No particle ever sampled the best pit (×); {nearest}.", t, i, "comes nearest"
        )
    kept = np.zeros(len(in_pit), np.bool_)
    for particle in np.unique(tried.particles[in_pit]):
        own = tried.particles == particle
        kept[own] = _lowest_yet(tried.values[own])
    # Only a visit that became a pbest could be seen, so those tell the most.
    visits = np.flatnonzero(in_pit & kept if (in_pit & kept).any() else in_pit)
    visit = visits[tried.values[visits].argmin()]
    t, i = int(tried.iterations[visit]), int(tried.particles[visit])
    sampled = f"Particle {i + 1} sampled the best pit (×) at iteration {t:,}"
    frame, error = recording[t], _number(problem.error(tried.values[visit]))
    if not kept[visit]:
        why = f"too high up its side ({error}): that did not beat its own best, so it forgot it"
        return Cause(f"{sampled}, but {why}.", t, i, "is in the best pit")
    n, lowest = len(frame.values), _number(problem.error(frame.pbest_values.min()))
    seen = round(frame.vote.prevalence[i] * n) - 1
    if recording.engine.options.guide == "gbest" or frame.leader == i:
        who = "but"  # being seen was not what it lacked
    elif 2 * seen < n - 1:
        who = f"but too few saw it ({seen} of the other {n - 1}), and"
    else:
        who = f"and {seen} of the other {n - 1} saw it, but"
    why = "another pit later gave a lower spot"
    if tried.values[visit] > frame.pbest_values.min():
        why = f"it looked worse than the best spot ({error} against {lowest})"
    return Cause(f"{sampled}, {who} {why}.", t, i, "is in the best pit")


def _by_coordinates(recording: Recording, problem: Problem) -> Outcome:
    errors, best = problem.error(recording.summary["best"]), recording.engine.best[0]
    coordinates = Coordinates(problem.bounds, problem, problem.minimisers[0])
    states = coordinates.states(recording[-1].pbest_positions, best)
    wrong, searching = ((states == state).sum() for state in (WRONG_PIT, SEARCHING))
    of_all = f"of the {len(states)} coordinates"
    stuck = _stalled(errors) and 2 * searching <= len(states)
    # The counts are those of the last iteration, so that is the one to show.
    counted = partial(Cause, moment=len(errors) - 1)
    if wrong and (stuck or not searching):
        cause = counted(f"Most particles settled in a wrong pit in {wrong} {of_all}.")
        return _trapped(errors, "in a wrong pit", _last_progress(errors), cause)
    if stuck:
        cause = counted(f"The error fell by less than {PROGRESS:.0%} in the run's last quarter.")
        return _trapped(errors, "short of the lowest point", _last_progress(errors), cause)
    doing = f"searching in {searching} {of_all}" if searching else "making progress"
    also = f", and had settled in a wrong pit in {wrong}" if wrong else ""
    return _out_of_budget(errors, counted(f"The swarm was still {doing}{also}."))


def _by_values(recording: Recording, cause: str) -> Outcome:
    """The outcome from the best values alone, where the optimum's place is not known."""
    best, last = recording.summary["best"], len(recording) - 1
    if best[-1] == -np.inf:
        return stopped(recording, recording.result.message)
    if recording.engine.violation or not np.isfinite(best[-1]):
        return Outcome(OUT_OF_BUDGET, ", with no usable point found.", last)
    t = int((best <= best[-1] + negligible_change(recording)).argmax())
    if last < FEWEST_ITERATIONS or t > 0.9 * last:
        late = best[int(0.9 * last)] - best[-1]
        change = f" The last tenth of the run changed it by {late:.2g}." * bool(0 < late < np.inf)
        return Outcome(OUT_OF_BUDGET, f" before the best value had settled.{change}", last)
    return Outcome(SETTLED, f" at iteration {t:,}: the best value hardly changed again.", t, cause)


def _lowest_yet(values: Floats) -> Bools:
    return values < np.minimum.accumulate(np.r_[np.inf, values[:-1]])


def _last_stay(items: Ints, inside: Bools) -> int:
    """The first of the final unbroken stretch of items that are inside."""
    return items[np.flatnonzero(np.r_[True, ~inside[:-1]])[-1]]


def _number(value: float) -> str:
    return f"{value:,.0f}" if 100 <= value < 1e6 else f"{value:.3g}"
