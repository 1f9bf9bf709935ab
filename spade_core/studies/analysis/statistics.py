"""Is A better than B? Every page and command asks here.

Lower is better, and results that differ only by rounding tie. The tests are scipy's. Where it
could only approximate, on a small or tied sample, the p-value comes from permutation_tests.py.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy  # it loads `stats` on first use, which takes half a second

from spade_core.base.arrays import Floats, Ints
from spade_core.base.tolerances import ROUNDING
from spade_core.studies.analysis import permutation_tests

# A p below this is significant, on every page, unless the user chooses another level.
LEVEL = 0.05
# With fewer values than this in a sample, or outside the largest tie, no approximation is sound.
SMALL = 20
# For Friedman's test, the same in problems, and in problems times entrants.
FEW_PROBLEMS, FEW_RANKS = 10, 60
# The most tied pairs whose signs are counted, and the largest n × m of scipy's exact rank-sum test.
MOST_PAIRS, MOST_EXACT = 300, 20_000


class Paired(NamedTuple):
    """Pairs in which the first result is lower, higher and equal; and the two-sided p."""

    better: int
    worse: int
    tied: int
    p: float
    # 1 if the test favours the first, -1 if the second.
    side: int

    @property
    def winner(self) -> int:
        """The side, or 0 if chance could explain it."""
        return self.side if self.p < LEVEL else 0


def alike(first: Floats, second: Floats) -> np.ndarray:
    """Whether they are equal, but for rounding."""
    with np.errstate(invalid="ignore", over="ignore"):
        gaps = np.abs(first - second)
    return (first == second) | (gaps < ROUNDING * np.minimum(np.abs(first), np.abs(second)))


def ranked(values: Floats) -> Floats:
    """Ranks from 1, along the last axis. Ties share the mean of their ranks."""
    order = values.argsort(kind="stable")
    rising, levels = np.take_along_axis(values, order, -1), np.zeros(values.shape)
    steps = ~alike(rising[..., 1:], rising[..., :-1])
    np.put_along_axis(levels, order[..., 1:], steps.cumsum(axis=-1), -1)
    return scipy.stats.rankdata(levels, axis=-1)


def sign_test(first: np.ndarray, second: np.ndarray) -> Paired:
    """The exact test of who is lower more often, as in the places of runs that share seeds."""
    better, worse = int((first < second).sum()), int((first > second).sum())
    return of_wins(better, worse, len(first) - better - worse)


def of_wins(better: int, worse: int, tied: int = 0) -> Paired:
    """The sign test, from its counts."""
    p = scipy.stats.binomtest(better, better + worse).pvalue if better + worse else 1.0
    return Paired(better, worse, tied, float(p), int(np.sign(better - worse)))


def signed_ranks(first: Floats, second: Floats) -> Floats:
    """The rank of each pair's gap. It is positive where the first is lower, and 0 for a tie."""
    differ, ranks = ~alike(first, second), np.zeros(len(first))
    gaps = second[differ] - first[differ]
    ranks[differ] = np.sign(gaps) * ranked(np.abs(gaps))
    return ranks


def signed_rank(first: Floats, second: Floats) -> Paired:
    """Wilcoxon's test on paired results. Its side follows the ranks, and not the count of wins."""
    ranks = signed_ranks(first, second)
    ranks = ranks[ranks != 0]
    if len({*np.abs(ranks)}) < len(ranks) <= MOST_PAIRS:
        p = permutation_tests.signed_rank_p(ranks)
    else:
        p = float(scipy.stats.wilcoxon(ranks).pvalue) if len(ranks) else 1.0
    better, worse = int((ranks > 0).sum()), int((ranks < 0).sum())
    return Paired(better, worse, len(first) - len(ranks), p, int(np.sign(ranks.sum())))


def chance_of_beating(first: Floats, second: Floats) -> float:
    """Vargha and Delaney's A: that a run of the first beats one of the second, a tie as half."""
    n, m = len(first), len(second)
    return _effect(ranked(np.r_[first, second])[:n], m) if n and m else 0.5


def _effect(ranks: Floats, others: int) -> float:
    return 1 - (ranks.mean() - (len(ranks) + 1) / 2) / others


def rank_sums(pairs: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """For each pair of samples, Mann and Whitney's two-sided p, and the `chance_of_beating`."""
    p, effect = np.ones(len(pairs)), np.full(len(pairs), 0.5)
    # One call of scipy's for all pairs of a kind is some twenty times faster than one for each.
    kinds: dict[tuple[int, int, str], dict[int, Floats]] = defaultdict(dict)
    for index, (first, second) in enumerate(pairs):
        n, m = len(first), len(second)
        if not (n and m and np.ptp(ranks := ranked(np.r_[first, second]))):
            continue
        effect[index] = _effect(ranks[:n], m)
        if method := _scipys_method(n, m, np.unique(ranks, return_counts=True)[1]):
            kinds[n, m, method][index] = ranks
        else:
            p[index] = permutation_tests.rank_sum_p(ranks if n <= m else ranks[::-1], min(n, m))
    for (n, _, method), members in kinds.items():
        samples = np.hsplit(np.array([*members.values()]), [n])
        p[[*members]] = scipy.stats.mannwhitneyu(*samples, axis=1, method=method).pvalue
    return p, effect


def _scipys_method(n: int, m: int, ties: Ints) -> str | None:
    """The method of scipy's that is sound for these sizes, with so many values at each rank."""
    is_small = min(n, m, n + m - ties.max()) < SMALL
    if ties.max() > 1:
        return None if is_small or permutation_tests.can_count(min(n, m), n + m) else "asymptotic"
    return "asymptotic" if not is_small else "exact" if n * m <= MOST_EXACT else None


def holm(p: Floats) -> Floats:
    """The p-values of a family of tests, raised so that they can be read one by one."""
    order, adjusted = np.argsort(p), np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1)


def one_tailed_t(first: Sequence[Floats], second: Sequence[Floats]) -> Floats:
    """Welch's p that the first mean is lower, from arrays of means, deviations and sizes.

    Equal means with no spread give 1. Otherwise it needs two runs and some spread, or it is NaN.
    """
    (mean, deviation, size), (other_mean, other_deviation, other_size) = first, second
    # Squares of the deviations could otherwise underflow or overflow.
    scale = np.fmax(deviation, other_deviation)
    with np.errstate(all="ignore"):
        p = scipy.stats.ttest_ind_from_stats(
            *((mean - other_mean) / scale, deviation / scale, size),
            *(0, other_deviation / scale, other_size),
            equal_var=False,
            alternative="less",
        ).pvalue
    flat = scale <= ROUNDING * np.fmax(np.abs(mean), np.abs(other_mean))
    p = np.where(flat, np.where(alike(mean, other_mean), 1, np.nan), p)
    return np.where(np.minimum(size, other_size) < 2, np.nan, p)


class Friedman(NamedTuple):
    ranks: Floats  # each column's mean rank; 1 is best
    p: float
    method: str
    problems: int

    def critical_difference(self, level: float) -> float:
        """Nemenyi's critical difference: mean ranks that are closer do not differ soundly."""
        k = len(self.ranks)
        spread = scipy.stats.studentized_range.ppf(1 - level, k, np.inf)
        return float(spread * (k * (k + 1) / 12 / self.problems) ** 0.5)


def friedman(scores: Floats) -> Friedman:
    """Friedman's test of a row for each problem, and a column for each of two or more entrants."""
    ranks, (problems, k) = ranked(scores), scores.shape
    telling = ranks[np.ptp(ranks, axis=1) > 0]
    # A row with ties counts as less than a whole problem.
    evidence = (k - (telling[:, :, None] == telling[:, None]).sum(axis=2).max(axis=1)).sum() / (
        k - 1
    )
    if k == 2:
        p, method = sign_test(*ranks.T).p, "the sign test, which is Friedman's for two"
    elif evidence < max(FEW_PROBLEMS, FEW_RANKS / k):
        p = permutation_tests.friedman_p(telling) if len(telling) else 1.0
        method = "Friedman's test, by permutations"
    else:
        # Rounding can take a statistic of 0 just below it.
        p = np.nan_to_num(scipy.stats.friedmanchisquare(*ranks.T).pvalue, nan=1)
        method = "Friedman's test, corrected for ties"
    return Friedman(ranks.mean(axis=0), float(p), method, problems)
