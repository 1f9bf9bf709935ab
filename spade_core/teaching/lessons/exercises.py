"""Questions to predict and then check. Each answer is computed when it is asked for."""

from bisect import bisect
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.branch import Fork, parting, record_branch
from spade_core.optimisers.replay.recording import Recording
from spade_core.problems import get_problem
from spade_core.teaching.lessons import ballot, exemplar, neighbours, schedules, stability
from spade_core.teaching.lessons.philadelphia import Poll, winner
from spade_core.teaching.lessons.worksheet import Working

# The index of the right option, and the numbers that show it.
Answer = tuple[int, str]


class Exercise(NamedTuple):
    question: str
    options: tuple[str, ...]
    solve: Callable[[], Answer]


EXERCISES: dict[str, list[Exercise]] = {}


def exercise(page: str, question: str, *options: str) -> Callable[[Callable[[], Answer]], None]:
    return lambda solve: EXERCISES.setdefault(page, []).append(Exercise(question, options, solve))


@exercise(
    "vote",
    "Only 10% of the people know the capital. They expect 70% to say Yes. The others expect 85% to "
    "say Yes. Which answer is surprisingly popular?",
    *("Yes", "No", "A tie"),
)
def _few_know() -> Answer:
    poll = Poll(0.1, 0.85, 0.7)
    return ("Yes", "No", "A tie").index(winner(poll.theta)), (
        f"“No” gets {poll.actual[1]:.0%} of the votes, but {poll.expected[1]:.1%} was expected. So "
        f"its θ is {poll.theta[1]:.2f}, and the θ of “Yes” is {poll.theta[0]:.2f}. To win, even a "
        "true answer must get more votes than expected."
    )


@exercise(
    "vote",
    "In the paper's example, particle 5 is the worst. If it also sees particle 1, who wins?",
    *("Particle 1", "Particle 2", "Particle 3", "Particle 4", "Particle 5"),
)
def _one_more_link() -> Answer:
    *others, fifth = ballot.PAPER.sees
    working = Working(ballot.PAPER._replace(sees=[*others, [0, *fifth]]))
    first, _, third, *_ = working.tally.theta
    return working.winner, f"{working.verdict()} θ(1) = {first:.2f} and θ(3) = {third:.2f}."


@exercise(
    "topology",
    "Particle 8 starts alone in a corner. With k = 3, how many other particles see it there?",
    *("None", "One", "Two or more"),
)
def _loner() -> Answer:
    links = neighbours.nearest(neighbours.places_of(neighbours.PLACES), 3)
    sees, seen_by = links[-1].sum() - 1, links[:, -1].sum() - 1
    return min(seen_by, 2), (
        f"It sees {sees} others, and {seen_by} others see it. A link goes in only one direction."
    )


@exercise(
    "topology",
    "With k0 = 2 and vk = 6, what is k when 99% of the run has passed?",
    *("6", "7", "8"),
)
def _last_step() -> Answer:
    late, last = (schedules.k_at(share, 2, 6, 40) for share in (0.99, 1))
    return (6, 7, 8).index(late), f"⌊2 + 6 × 0.99⌋ = {late}. k reaches {last} only at the end."


@exercise(
    "topology",
    "With 40 particles and 5 experts, what is the chance that a particle gets no expert link in "
    "one iteration?",
    *("Under 10%", "10% to 50%", "Over 50%"),
)
def _no_expert() -> Answer:
    chance = schedules.no_expert_chance(40, 5)
    return bisect((0.1, 0.5), chance), f"The chance of no link to any of the five is {chance:.0%}."


@exercise(
    "two_swarms",
    "A swarm has 40 particles in 30 dimensions. How many coordinates does a typical particle "
    "borrow?",
    *("At most 2", "3 to 10", "Over 10"),
)
def _borrowing() -> Answer:
    frame = exemplar.start(seed=1, n=40, dimension=30)
    borrowed = [(exemplar.sources(frame, i) != i).sum() for i in range(40)]
    return bisect((2.5, 10.5), np.median(borrowed)), (
        f"In one test, the median was {np.median(borrowed):g} and the largest number was "
        f"{max(borrowed)}. Only the last few particles borrow many."
    )


@exercise(
    "two_swarms",
    "For how much of a run are the exploiters' coefficients outside the stable region?",
    *("None of it", "Up to half", "Over half"),
)
def _unstable() -> Answer:
    share = stability.stable_from("exploiters")
    return bisect((1e-9, 0.5), share), (
        f"They are outside it for the first {share:.0%} of the run. In that time, the speed limit "
        "keeps the swarm together."
    )


def _forced() -> tuple[Recording, Recording]:
    """A run, and the branch in which its worst particle leads after iteration 20."""
    problem = get_problem("rastrigin")
    parent = Recording.of(Task(problem, rng=1, max_evals=8_000))
    return parent, record_branch(problem, parent, Fork(20, {}, int(parent[20].order[-1])))


def _who(moved: Bools, explorers: int = 15) -> Answer:
    first, second = moved[:explorers], moved[explorers:]
    return int(first.any()) + 2 * int(second.any()), (
        f"{first.sum()} of the {len(first)} explorers and {second.sum()} of the {len(second)} "
        "exploiters were in a different place."
    )


GROUPS = ("Nobody", "Explorers only", "Exploiters only", "Both groups")


@exercise(
    "side_by_side",
    "Take a longer run, with 40 particles. B is the same as A, except that we make the worst "
    "particle win the vote of iteration 20. Who is in a different place 150 iterations later?",
    *GROUPS,
)
def _ripples() -> Answer:
    parent, branch = _forced()
    index, counts = _who((parent[170].positions != branch[170].positions).any(axis=1))
    return index, f"{counts} Explorers learn only from each other, so no vote affects them."


@exercise(
    "side_by_side",
    "In A, everyone sees everyone (k0 = 40). B has no vote and follows gbest. When do the two runs "
    "become different?",
    *("At once", "Later", "Never"),
)
def _everyone_sees_the_best() -> Answer:
    problem = get_problem("rastrigin")
    a, b = (Recording.of(Task(problem, rng=1, **o)) for o in ({"k0": 40}, {"guide": "gbest"}))
    t = parting(a, b)
    same = sum(first.leader == second.leader for first, second in zip(a, b, strict=True))
    return 2 if t is None else int(t > 1), (
        f"They had the same leader in {same} of {len(a)} iterations. Every particle that sees the "
        "best particle votes for it."
    )
