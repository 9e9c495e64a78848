"""Estimates with their sampling error, and whether two of them differ."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

ALPHA = 0.05
# The same medoids, summed in another order, can give an SE that differs in the last digits.
SAME = 1e-9


@dataclass(frozen=True)
class Estimate:
    """A mean, its standard error, and the number of observations behind that error."""

    mean: float
    error: float = 0.0
    count: float = math.inf

    def margin(self, alpha: float = ALPHA) -> float:
        """Half the width of the two-sided t interval."""
        return float(-stdtrit(self.count - 1, alpha / 2) * self.error) if self.error else 0.0

    @property
    def deviation(self) -> float:
        """The standard deviation of one observation."""
        return self.error * math.sqrt(self.count) if self.error else 0.0

    def minus(self, other: "Estimate") -> "Estimate":
        """The difference of independent estimates, with Welch's degrees of freedom."""
        error = math.hypot(self.error, other.error)
        spread = sum((part.error / error) ** 4 / (part.count - 1) for part in (self, other) if part.error)
        return Estimate(self.mean - other.mean, error, 1 + 1 / spread if spread else math.inf)


def p_value(first: Estimate, second: Estimate) -> float:
    """Of Welch's two-sided test, for the hypothesis that the means are equal."""
    from scipy.stats import ttest_ind_from_stats  # It is slow to load.

    gap = first.minus(second)
    noise = SAME * max(abs(first.mean), abs(second.mean))
    if abs(gap.mean) <= noise:
        return 1.0
    if gap.error > noise:
        # In units of the error, so that no square overflows. The count of an exact value does not matter.
        (spread, count), (other_spread, other_count) = (
            (each.deviation / gap.error, each.count if each.error else 2) for each in (first, second)
        )
        test = ttest_ind_from_stats(gap.mean / gap.error, spread, count, 0, other_spread, other_count, False)
        return float(test.pvalue)
    # Neither varied, so there is no t. Of all ways to deal the results, two separate them like this.
    count = min(first.count, second.count)
    return 0.0 if count > 100 else 2 / math.comb(2 * int(count), int(count))


def effect_size(first: Estimate, second: Estimate) -> float:
    """Cohen's d: the difference of the means over the root of the mean variance. NaN if neither varied."""
    spread = math.hypot(first.deviation, second.deviation) / math.sqrt(2)
    varied = spread > SAME * max(abs(first.mean), abs(second.mean))
    return (first.mean - second.mean) / spread if varied else math.nan


def holm(p_values: Sequence[float]) -> np.ndarray:
    """Adjusted p-values: the probability of any false finding among them all stays below the threshold."""
    order = np.argsort(p_values)
    scaled = np.asarray(p_values, dtype=float)[order] * np.arange(len(order), 0, -1)
    adjusted = np.empty(len(order))
    adjusted[order] = np.minimum(1, np.maximum.accumulate(scaled))
    return adjusted


def deviation(values: np.ndarray) -> float:
    """The sample standard deviation; 0 for one value. Scaled first, so that squares cannot overflow."""
    scale = np.abs(values).max()
    return float(scale * np.std(values / scale, ddof=1)) if len(values) > 1 and scale else 0.0


def deviation_of_best(values: np.ndarray, repeats: float) -> float:
    """The standard deviation of the lowest of `repeats` draws from `values`."""
    ordered = np.sort(values)
    gaps = ordered - ordered[0]
    if not gaps[-1]:
        return 0.0
    probabilities = -np.diff(np.linspace(1, 0, len(gaps) + 1) ** repeats)
    shares = gaps / gaps[-1]
    return float(gaps[-1] * np.sqrt(probabilities @ (shares - probabilities @ shares) ** 2))
