"""Estimates with their uncertainty, each as a value, a low end and a high end. All are scipy's."""

import math
from functools import cache

import numpy as np
import scipy

from spade_core.base.arrays import Floats

Estimate = tuple[float, float, float]
UNKNOWN = (math.nan, math.nan, math.nan)
CONFIDENCE = 0.95


def mean(sample: Floats) -> Estimate:
    """Student's interval, kept within the range of the sample."""
    if len(sample) < 2:
        return (sample[0], math.nan, math.nan) if len(sample) else UNKNOWN
    quantile = scipy.stats.t.ppf((1 + CONFIDENCE) / 2, len(sample) - 1)
    middle, reach = sample.mean(), quantile * sample.std(ddof=1) / math.sqrt(len(sample))
    return middle, max(middle - reach, sample.min()), min(middle + reach, sample.max())


def median(sample: Floats) -> Estimate:
    """The interval of order statistics. For fewer than six values it is their range."""
    low, high = np.sort(sample)[_ranks_around_the_median(len(sample))]
    return float(np.median(sample)), low, high


@cache
def _ranks_around_the_median(n: int) -> list[int]:
    low, high = scipy.stats.quantile_test(np.arange(float(n))).confidence_interval(CONFIDENCE)
    return [0, -1] if math.isnan(low) else [int(low), int(high)]


@cache
def share(count: int, total: int, confidence: float = CONFIDENCE) -> Estimate:
    """Wilson's interval."""
    if not total:
        return UNKNOWN
    low, high = scipy.stats.binomtest(count, total).proportion_ci(confidence, "wilson")
    return count / total, low, high


def difference(first: Floats, second: Floats, confidence: float) -> Estimate:
    """The difference of the means, with Welch's interval."""
    test = scipy.stats.ttest_ind(first, second, equal_var=False)
    low, high = test.confidence_interval(confidence)
    return first.mean() - second.mean(), low, high
