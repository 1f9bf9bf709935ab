"""Tests of whether sets of results differ. The tests are scipy's; ties never give NaN here."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy  # it loads `stats` on first use, which takes a second

from spade_core.arrays import Floats

# With no ties, the rank-sum test is exact if either sample is this small, as in scipy.
EXACT_SIZE = 8


class SignedRank(NamedTuple):
    """Pairs in which the first result is lower, higher and equal; and the two-sided p."""

    better: int
    worse: int
    tied: int
    p: float
    # 1 if the ranks favour the first, -1 if the second. That need not be the side with more wins.
    side: int


def signed_rank(first: Floats, second: Floats) -> SignedRank:
    """Wilcoxon's test on paired results. Tied pairs are dropped; if all tie, p is 1."""
    gaps = (second - first)[second != first]
    # The test reads only these, which stay finite where a gap is not.
    ranks = np.sign(gaps) * scipy.stats.rankdata(np.abs(gaps))
    return SignedRank(
        better=int((gaps > 0).sum()),
        worse=int((gaps < 0).sum()),
        tied=len(first) - len(gaps),
        p=float(scipy.stats.wilcoxon(ranks).pvalue) if gaps.size else 1.0,
        side=int(np.sign(ranks.sum())),
    )


def rank_sums(pairs: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """For each pair of samples, Mann and Whitney's two-sided p, and Vargha and Delaney's A.

    A is the chance that a run of the first beats a run of the second, with a tie as half. It comes
    from the same U as p does. An empty sample gives p = 1 and A = 0.5.
    """
    p, effect = np.ones(len(pairs)), np.full(len(pairs), 0.5)
    # One call for all pairs of a kind is some twenty times faster than a call for each.
    kinds = defaultdict(list)
    for index, (first, second) in enumerate(pairs):
        distinct = len(np.unique(np.concatenate([first, second])))
        if len(first) and len(second) and distinct > 1:
            exact = min(len(first), len(second)) <= EXACT_SIZE and distinct == len(first) + len(
                second
            )
            kinds[len(first), len(second), "exact" if exact else "asymptotic"].append(index)
    for (n, m, method), members in kinds.items():
        firsts, seconds = (np.array([pairs[index][side] for index in members]) for side in (0, 1))
        u, p[members] = scipy.stats.mannwhitneyu(firsts, seconds, axis=1, method=method)
        effect[members] = 1 - u / (n * m)
    return p, effect


def holm(p: Floats) -> Floats:
    """The p-values of a family of tests, raised so that they can be read one by one."""
    order, adjusted = np.argsort(p), np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1)


def one_tailed_t(first: Sequence[Floats], second: Sequence[Floats]) -> Floats:
    """Welch's p that the first mean is lower, from arrays of means, deviations and sizes.

    Equal means with no spread give 1. With fewer than two runs there is no test, which is NaN.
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
    p = np.where(scale == 0, mean >= other_mean, p)
    return np.where(np.minimum(size, other_size) < 2, np.nan, p)


class Friedman(NamedTuple):
    ranks: Floats  # each column's mean rank; 1 is best
    p: float
    critical_difference: float  # Nemenyi's: mean ranks closer than this do not differ soundly
    method: str


def friedman(scores: Floats, level: float) -> Friedman:
    """`scores` has a row for each problem, and a column for each of two or more entrants."""
    problems, k = scores.shape
    ranks = scipy.stats.rankdata(scores, axis=1)
    method = "Friedman's test, corrected for ties"
    if (ranks == ranks[:, :1]).all():
        p = 1.0
    elif k == 2:
        method = "the sign test, which is Friedman's for two"
        wins = (ranks == 1).sum(axis=0)
        p = scipy.stats.binomtest(wins[0], wins.sum()).pvalue
    else:
        p = scipy.stats.friedmanchisquare(*ranks.T).pvalue
    spread = scipy.stats.studentized_range.ppf(1 - level, k, np.inf)
    # Rounding can take a statistic of 0 just below it.
    p = 1.0 if np.isnan(p) else float(p)
    return Friedman(ranks.mean(axis=0), p, spread * (k * (k + 1) / 12 / problems) ** 0.5, method)
