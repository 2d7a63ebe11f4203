"""Effect sizes and tests. Seeds give each instance one effect, and instances are the sample."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

LEVEL = 0.05


@dataclass(frozen=True)
class Estimate:
    """An effect with its 95% interval, and the two-sided p-value against no effect."""

    effect: float
    low: float
    high: float
    p: float


def worst_if_missing(values: ArrayLike) -> NDArray[np.float64]:
    """For a measure where less is better: a run that has no value counts as the worst."""
    array = np.asarray(values, dtype=float)
    return np.where(np.isnan(array), np.inf, array)


def cliffs_delta(ours: ArrayLike, theirs: ArrayLike) -> float:
    """Over all pairs of runs, how often ``ours`` is less, minus how often it is more."""
    a, b = worst_if_missing(ours)[:, None], worst_if_missing(theirs)
    return float((a < b).mean() - (a > b).mean())


def saving(ours: ArrayLike, theirs: ArrayLike) -> NDArray[np.float64]:
    """How much less ``ours`` is, over the larger of the two: from -1 to 1, even at infinity."""
    a, b = np.broadcast_arrays(worst_if_missing(ours), worst_if_missing(theirs))
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(a == b, 0, np.where(a < b, 1 - a / b, b / a - 1))


def mean_effect(effects: ArrayLike) -> Estimate:
    """Student's t over instances. Identical effects have no variance, and get the sign test."""
    values = np.asarray(effects, dtype=float)
    mean = float(values.mean())
    if np.ptp(values) < 1e-12:
        return Estimate(mean, mean, mean, min(1, 2.0 ** (1 - len(values))) if mean else 1)
    test = stats.ttest_1samp(values, 0)
    low, high = test.confidence_interval(1 - LEVEL)
    return Estimate(mean, float(low), float(high), float(test.pvalue))


def slope_effect(sizes: ArrayLike, effects: ArrayLike) -> Estimate:
    """The least-squares change in the effect for each doubling of the size."""
    fit = stats.linregress(np.log2(np.asarray(sizes, dtype=float)), np.asarray(effects))
    if not math.isfinite(fit.pvalue):
        return Estimate(0, 0, 0, 1)
    margin = stats.t.ppf(1 - LEVEL / 2, np.size(effects) - 2) * fit.stderr
    return Estimate(*map(float, (fit.slope, fit.slope - margin, fit.slope + margin, fit.pvalue)))


def holm(p_values: ArrayLike) -> NDArray[np.float64]:
    """Holm's adjusted p-values for one family of tests."""
    p = np.asarray(p_values, dtype=float)
    order = np.argsort(p, kind="stable")
    adjusted = np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1)
