"""The surprisingly popular vote (Eqs. 6 to 15), in time proportional to the number of links."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spade_core.base import checks
from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.hints import keep_rolled, unsigned
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract.ranking import rank_particles
from spade_core.optimisers.spadepso.topology import Links

# Sums of the same terms in another order differ by less than this share, and count as equal.
ROUNDING = 1e-13

# How the winner won: by the most votes; level on votes and ahead on theta; level on both, so by
# the lower index; or with fewer votes than another.
OUTRIGHT, TIE_BROKEN, DEAD_HEAT, OVERRULED = range(4)
VERDICTS = ("outright", "tie broken", "dead heat", "overruled")


class Tally(NamedTuple):
    """The arrays that a vote fills, each of length n."""

    ranks: Ints
    choices: Ints
    votes: Ints
    prevalence: Floats
    confidence: Floats  # the share that a particle's own voters expect for it, summed
    doubt: Floats  # and the share that the others do
    actual: Floats
    expected: Floats
    theta: Floats

    @classmethod
    def blank(cls, n: int) -> "Tally":
        return cls(*np.zeros((3, n), np.int64), *np.zeros((6, n)))


@dataclass(frozen=True, eq=False)
class Vote:
    """The outcome of one vote. Each array has an entry for each particle."""

    choices: Ints
    votes: Ints
    prevalence: Floats
    actual: Floats
    expected: Floats
    theta: Floats
    winner: int

    @classmethod
    def from_tally(cls, tally: Tally) -> "Vote":
        winner = decide(tally)[0]
        return cls(
            choices=tally.choices.copy(),
            votes=tally.votes.copy(),
            prevalence=tally.prevalence.copy(),
            actual=tally.actual.copy(),
            expected=tally.expected.copy(),
            # Rounding must not show a loser ahead of the winner.
            theta=np.minimum(tally.theta, tally.theta[winner]),
            winner=winner,
        )


@helper
def cast_votes(links: Links, order: Ints, tally: Tally) -> None:
    n = len(order)
    for j in range(n):
        tally.votes[j], tally.prevalence[j] = 0, 0.0
    for i in range(n):
        best_rank = n
        for slot in range(links.degrees[i]):
            keep_rolled()
            seen = unsigned(links.targets[i, slot])
            best_rank = min(best_rank, tally.ranks[seen])
            tally.prevalence[seen] += 1.0
        choice = tally.choices[i] = order[unsigned(best_rank)]  # Eq. 7
        tally.votes[unsigned(choice)] += 1
    for j in range(n):
        tally.actual[j] = tally.votes[j] / n  # Eq. 9
        tally.prevalence[j] /= n  # Eq. 10


@helper
def own_share(links: Links, prevalence: Floats, i: int) -> float:
    """Eq. 11: the share of the votes that i expects for its own choice."""
    own = 1.0
    for slot in range(links.degrees[i]):
        keep_rolled()
        own *= prevalence[unsigned(links.targets[i, slot])]
    return own


@kernel
def own_shares(links: Links, prevalence: Floats, out: Floats) -> None:
    for i in range(len(out)):
        out[i] = own_share(links, prevalence, i)


@helper
def other_share(rest: float, n: int) -> float:
    """Eq. 12: a voter spreads the rest of its expectation evenly over the other candidates."""
    return rest / max(n - 1, 1)


@helper
def surprise(actual: float, expected: float) -> float:
    """Eq. 14."""
    return actual / expected if actual else 0.0


@helper
def expect_votes(links: Links, tally: Tally) -> None:
    """Eqs. 11 to 14, summed by candidate so that the alpha matrix is never built."""
    n = len(tally.votes)
    for j in range(n):
        tally.confidence[j] = 0.0
    total = 0.0
    for i in range(n):
        own = own_share(links, tally.prevalence, i)
        tally.confidence[unsigned(tally.choices[i])] += own
        total += own
    for j in range(n):
        rest = max(0.0, n - tally.votes[j] - (total - tally.confidence[j]))
        tally.doubt[j] = other_share(rest, n)
        tally.expected[j] = (tally.confidence[j] + tally.doubt[j]) / n  # Eq. 13
        tally.theta[j] = surprise(tally.actual[j], tally.expected[j])


@helper
def ahead(tally: Tally, a: int, b: int) -> bool:
    """Whether a's theta is above b's by more than rounding."""
    if tally.votes[a] == tally.votes[b]:
        # Then only the confidence differs, which in a large swarm is too small to show in theta.
        return tally.confidence[a] < tally.confidence[b] * (1.0 - ROUNDING)
    return tally.theta[a] * (1.0 - ROUNDING) > tally.theta[b]


@helper
def most_surprising(tally: Tally) -> int:
    """Eq. 15."""
    winner = 0
    for j in range(1, len(tally.votes)):
        if ahead(tally, j, winner):
            winner = j
    return winner


@helper
def most_voted(tally: Tally) -> int:
    winner = 0
    for j in range(1, len(tally.votes)):
        if tally.votes[j] > tally.votes[winner]:
            winner = j
    return winner


@helper
def count_votes(links: Links, order: Ints, tally: Tally) -> None:
    """Fill the tally, whose ranks must agree with `order`."""
    cast_votes(links, order, tally)
    expect_votes(links, tally)


@kernel
def decide(tally: Tally) -> tuple[int, int, int]:
    """The winner, how it won, and its closest rival among those with the most votes (or itself)."""
    winner = rival = most_surprising(tally)
    most = tally.votes[most_voted(tally)]
    for j in range(len(tally.votes)):
        if j != winner and tally.votes[j] == most and (rival == winner or ahead(tally, j, rival)):
            rival = j
    if tally.votes[winner] < most:
        return winner, OVERRULED, rival
    if rival == winner:
        return winner, OUTRIGHT, rival
    return winner, TIE_BROKEN if ahead(tally, winner, rival) else DEAD_HEAT, rival


@kernel
def hold_vote(links: Links, values: Floats, order: Ints, tally: Tally) -> None:
    rank_particles(values, order, tally.ranks)
    count_votes(links, order, tally)


def tally_of(links: Links, values: Floats) -> Tally:
    tally = Tally.blank(len(values))
    hold_vote(links, values.copy(), np.argsort(values, kind="stable"), tally)
    return tally


def spa_vote(adjacency: ArrayLike, values: ArrayLike) -> Vote:
    """Hold the vote. `adjacency[i][j]` is 1 where i sees j; lower `values` are better.

    >>> spa_vote([[1, 1, 0], [0, 1, 1], [0, 0, 1]], [5.0, 2.0, 9.0]).choices
    array([1, 1, 2])
    """
    matrix, fitness = checks.numbers("adjacency", adjacency), checks.numbers("values", values)
    if fitness.ndim != 1 or fitness.size == 0:
        raise ValueError(f"values must be one number for each particle; got shape {fitness.shape}")
    n = len(fitness)
    if matrix.shape != (n, n):
        raise ValueError(
            f"adjacency must have shape ({n}, {n}), as values has {n}; got {matrix.shape}"
        )
    if not ((matrix == 0) | (matrix == 1)).all():
        raise ValueError("adjacency must hold only 0 and 1")
    if (blind := np.flatnonzero(~matrix.any(axis=1))).size:
        raise ValueError(f"adjacency needs a link in every row; row {blind[0]} has none")
    return Vote.from_tally(tally_of(Links.from_matrix(matrix == 1), fitness))
