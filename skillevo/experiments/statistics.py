"""Bounded effects, and intervals for their mean or median that assume no distribution."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

FEWEST = 10  # Fewer effects than this get no interval.
RESAMPLES = 20_000


@dataclass(frozen=True)
class Estimate:
    """The mean or the median of ``count`` effects, and its interval, which may be NaN."""

    effect: float
    low: float
    high: float
    count: int


def saving(ours: ArrayLike, theirs: ArrayLike) -> NDArray[np.float64]:
    """How much less ``ours`` is, over the larger of the two: from -1 to 1.

    It is NaN where either has no finite value, so that a run with no plan is never a saving.
    """
    ours, theirs = np.asarray(ours, dtype=float), np.asarray(theirs, dtype=float)
    with np.errstate(invalid="ignore"):
        shares = np.where(ours == theirs, 0, (theirs - ours) / np.maximum(ours, theirs))
    return np.where(np.isfinite(ours) & np.isfinite(theirs), shares, np.nan)


def mean_effect(effects: ArrayLike, confidence: float = 0.95) -> Estimate:
    """The mean of the effects that exist, with a percentile bootstrap interval."""
    values = _existing(effects)
    count = len(values)
    mean = float(values.mean()) if count else math.nan
    if count < FEWEST:
        return Estimate(mean, math.nan, math.nan, count)
    draws = np.random.default_rng(0).integers(count, size=(RESAMPLES, count))
    tails = (1 - confidence) / 2, (1 + confidence) / 2
    low, high = np.quantile(values[draws].mean(axis=1), tails)
    return Estimate(mean, float(low), float(high), count)


def median_effect(effects: ArrayLike) -> Estimate:
    """The median of the effects that exist, with a 95% interval from their ranks.

    The interval's ends are two of the effects, and no random draw goes into it.
    """
    values = _existing(effects)
    count = len(values)
    median = float(np.median(values)) if count else math.nan
    if count < FEWEST:
        return Estimate(median, math.nan, math.nan, count)
    low, high = stats.quantile_test(values).confidence_interval(0.95)
    return Estimate(median, float(low), float(high), count)


def _existing(effects: ArrayLike) -> NDArray[np.float64]:
    values = np.asarray(effects, dtype=float)
    return values[~np.isnan(values)]
