"""Estimates with their uncertainty, each as a value, a low end and a high end."""

import math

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
    low, high = scipy.stats.quantile_test(sample).confidence_interval(CONFIDENCE)
    return float(np.median(sample)), low, high


def share(count: int, total: int, confidence: float) -> Estimate:
    """Wilson's interval."""
    if not total:
        return UNKNOWN
    low, high = scipy.stats.binomtest(count, total).proportion_ci(confidence, "wilson")
    return count / total, low, high


def difference(first: Floats, second: Floats, confidence: float) -> Estimate:
    """Of the means, with Welch's interval."""
    test = scipy.stats.ttest_ind(first, second, equal_var=False)
    low, high = test.confidence_interval(confidence)
    return first.mean() - second.mean(), low, high
