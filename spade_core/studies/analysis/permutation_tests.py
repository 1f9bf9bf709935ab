"""p-values that count the ways in which luck could have dealt the same ranks.

scipy's exact tests allow no ties, and its approximations mislead on small or tied samples. Where
the ways are too many to count, a seeded sample of them stands in.
"""

import math
from functools import lru_cache
from itertools import permutations

import numpy as np

from spade_core.base.arrays import Floats, Ints

# The additions that a count may take, and the rows that one step of Friedman's count may hold.
MOST_WORK, MOST_ROWS = 1e8, 100_000
# A sample has about so many ranks in all, within these numbers of deals.
SAMPLED_RANKS, DEALS = 5e6, (1_000, 100_000)


def signed_rank_p(ranks: Floats) -> float:
    """The two-sided p of the sum of the positive ones among these signed ranks."""
    sizes = _doubled(np.abs(ranks))
    chances = np.zeros(sizes.sum() + 1)
    chances[0] = 1
    for size in sizes:
        chances = (chances + np.roll(chances, size)) / 2
    return _two_sided(chances, sizes[ranks > 0].sum())


def can_count(size: int, total: int) -> bool:
    """Whether `rank_sum_p` is exact for a sample of this size."""
    return 2 * (size * total) ** 2 <= MOST_WORK


def rank_sum_p(ranks: Floats, size: int) -> float:
    """The two-sided p of the sum of the first `size` ranks."""
    whole = _doubled(ranks)
    observed = whole[:size].sum()
    if can_count(size, len(whole)):
        return _two_sided(_ways(tuple(np.sort(whole).tolist()), size), observed)
    rng, (values, counts) = np.random.default_rng(0), np.unique(whole, return_counts=True)
    dealt = [
        rng.multivariate_hypergeometric(counts, size, 500, "count") @ values for _ in range(40)
    ]
    sums, ways = np.unique([observed, *np.concatenate(dealt)], return_counts=True)
    return _two_sided(ways, sums.searchsorted(observed))


def friedman_p(ranks: Floats) -> float:
    """The chance that shuffling each row leaves the columns' sums as unequal as these."""
    observed = np.square(_doubled(ranks).sum(axis=0)).sum()
    # In one order, so that a sample does not depend on how the table was laid out.
    rows = np.array(sorted(np.sort(_doubled(ranks)).tolist()))
    sums, ways = _counted_sums(rows) or _sampled_sums(rows)
    as_unequal = ways[np.square(sums).sum(axis=1) >= observed].sum()
    return min(float(as_unequal / ways.sum()), 1.0)


def _counted_sums(ranks: Ints) -> tuple[Ints, Floats] | None:
    """Each sorted set of the columns' sums, and in how many ways it comes about."""
    sums, ways = ranks[:1], np.ones(1)
    for row in ranks[1:]:
        if len(sums) * math.factorial(len(row)) > MOST_ROWS:
            return None
        orders = np.array(sorted(set(permutations(row.tolist()))))
        grown = np.sort(sums[:, None] + orders).reshape(-1, len(row))
        sums, places = np.unique(grown, axis=0, return_inverse=True)
        ways = np.bincount(places.ravel(), ways.repeat(len(orders))).astype(float)
    return sums, ways


def _sampled_sums(ranks: Ints) -> tuple[Ints, Floats]:
    """The columns' sums in random deals. The most unequal is among them, so that no p is 0."""
    deals = int(np.clip(SAMPLED_RANKS / ranks.size, *DEALS))
    dealt = np.random.default_rng(0).permuted(np.tile(ranks, (deals, 1, 1)), axis=2)
    dealt[0] = ranks
    return dealt.sum(axis=1), np.ones(deals)


@lru_cache(maxsize=256)
def _ways(ranks: tuple[int, ...], size: int) -> Floats:
    """For each sum, in how many ways so many of these rising ranks add up to it."""
    ways = np.zeros((size + 1, sum(ranks[-size:]) + 1))
    ways[0, 0] = 1
    for seen, rank in enumerate(ranks):
        low, high = max(size - len(ranks) + seen, 0), min(seen + 1, size)
        ways[low + 1 : high + 1, rank:] += ways[low:high, :-rank]
    return ways[size].copy()


def _doubled(ranks: Floats) -> Ints:
    """Ranks as whole numbers, since tied ones can end in a half."""
    return np.rint(2 * ranks).astype(np.int64)


def _two_sided(ways: np.ndarray, observed: int) -> float:
    """Twice the smaller tail, as in scipy."""
    tail = min(ways[: observed + 1].sum(), ways[observed:].sum())
    return min(float(2 * tail / ways.sum()), 1.0)
