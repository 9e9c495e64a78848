"""Which differences between algorithms are more than noise: within a comparison, and across data sets."""

import math
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from inckpp.experiments.statistics import SAME, Estimate, effect_size, holm, p_value


class Pair(NamedTuple):
    first: str
    second: str
    difference: float  # the first's mean less the second's
    effect_size: float
    p_value: float
    p_holm: float


class Friedman(NamedTuple):
    mean_ranks: dict[str, float]  # 1 is the best
    data_sets: int
    statistic: float
    effect_size: float  # Kendall's W: 1 if all data sets give the same order, and 0 if they cancel out
    p_value: float


def compare_pairs(estimates: Mapping[str, Estimate]) -> list[Pair]:
    """Every pair. A leader is picked after the fact, so the correction must cover them all."""
    pairs = list(combinations(estimates, 2))
    p_values = [p_value(estimates[first], estimates[second]) for first, second in pairs]
    tests = []
    for (first, second), p, adjusted in zip(pairs, p_values, holm(p_values), strict=True):
        one, other = estimates[first], estimates[second]
        tests.append(Pair(first, second, one.mean - other.mean, effect_size(one, other), p, float(adjusted)))
    return tests


def friedman(means: pd.DataFrame, higher_is_better: bool) -> Friedman | None:
    """From a score of each data set (down) and algorithm (across). None with fewer than two of either."""
    from scipy import stats

    data_sets, algorithms = means.shape
    if data_sets < 2 or algorithms < 2:
        return None
    values = means.to_numpy(float) * (-1 if higher_is_better else 1)
    unit = SAME * np.abs(values).max(axis=1, keepdims=True)
    ranks = stats.rankdata(np.round(values / np.where(unit > 0, unit, 1)), axis=1)
    if not np.ptp(ranks):
        statistic, p = 0.0, 1.0
    elif algorithms == 2:  # Then it is the sign test, which is exact.
        wins, losses = int((ranks[:, 0] == 1).sum()), int((ranks[:, 0] == 2).sum())
        statistic, p = (
            math.pow(wins - losses, 2) / (wins + losses),
            stats.binomtest(wins, wins + losses).pvalue,
        )
    else:
        statistic, p = stats.friedmanchisquare(*ranks.T)
    mean_ranks = dict(zip(map(str, means.columns), ranks.mean(axis=0).tolist(), strict=True))
    return Friedman(
        mean_ranks, data_sets, float(statistic), float(statistic) / data_sets / (algorithms - 1), float(p)
    )
