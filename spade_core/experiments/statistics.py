"""Tests of whether two sets of results differ."""

from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats


class SignedRank(NamedTuple):
    """Pairs in which the second result is lower, higher and equal; and the two-sided p."""

    lower: int
    higher: int
    tied: int
    p: float
    # The side that the ranks favour. It can differ from the side with more wins.
    second_is_lower: bool


def signed_rank(first: Floats, second: Floats) -> SignedRank:
    """Wilcoxon's test on paired results. Tied pairs are dropped; if all tie, p is 1."""
    # Imported here because it takes a second.
    from scipy.stats import rankdata, wilcoxon

    gaps = (second - first)[second != first]
    return SignedRank(
        lower=int((gaps < 0).sum()),
        higher=int((gaps > 0).sum()),
        tied=len(first) - len(gaps),
        p=float(wilcoxon(gaps).pvalue) if gaps.size else 1.0,
        second_is_lower=bool(np.sign(gaps) @ rankdata(np.abs(gaps)) < 0),
    )
