"""Long tails and outliers, either of which squeezes most rows into a corner of a column's range."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from inckpp.wording import counted

# A column goes on a log scale from the first skewness, if the logarithm halves it. A milder skew is often
# that of groups of unequal size, which a logarithm would push together, unless most columns have it.
SKEWED, MILDLY_SKEWED, MOST = 2.0, 0.5, 2 / 3
# Amounts may dip below zero, as balances do, in this share of the rows.
NEGATIVE_SHARE = 0.05
# Amounts span at least this factor. Scores and shares do not, or have few steps, or pile up at the top.
LONG_TAIL = 4.0
FEW_STEPS = 20
AT_THE_TOP = 0.02
# Where this share of the rows lies below a wide gap and is not skewed itself, the tail is a far group.
BULK_SHARE = 0.75
# A series is read by its level, so it takes a far longer tail to put one on a log scale.
SKEWED_SERIES = 3.0
KNEES = (0.1, 0.25, 0.5)  # quantiles of the amounts
# At each end, this many values may be outliers, or 1% of a long column; never more than a tenth.
MOST_OUTLIERS = 4
# This many far values close together are a group, not slips of the pen.
SMALLEST_GROUP = 3


@dataclass(frozen=True)
class Tail:
    """What is done to a column before it is scaled."""

    knee: float | None = None  # Above this the column is on a log scale; near 0 it stays linear.
    limits: tuple[float, float] | None = None
    clipped: int = 0

    def apply(self, values: np.ndarray) -> np.ndarray:
        values = values if self.knee is None else np.arcsinh(values / self.knee)
        return values if self.limits is None else np.clip(values, *self.limits)

    @property
    def remark(self) -> str:
        clipped = f"{counted(self.clipped, 'outlier')} clipped" if self.clipped else ""
        return ", ".join(filter(None, ["log scale" if self.knee else "", clipped]))


def decide_tails(
    numbers: Callable[[str], np.ndarray],
    stated: Mapping[str, str],
    amounts: Sequence[str],
    series: Sequence[Sequence[str]],
) -> dict[str, Tail]:
    """The tails that do something: for the `stated` treatments, and where the values call for one."""
    tails = {name: fit_tail(numbers(name), treatment) for name, treatment in stated.items()}
    for block in series:
        cells = np.column_stack([numbers(name) for name in block]).ravel()
        tails |= dict.fromkeys(block, fit_tail(cells, skewed=SKEWED_SERIES))
    mild = {name: fit_tail(numbers(name), skewed=MILDLY_SKEWED) for name in amounts}
    tails |= mild
    logged = [name for name, tail in mild.items() if tail.knee]
    if len(logged) < MOST * len(amounts):
        tails |= {name: fit_tail(numbers(name)) for name in logged}
    return {name: tail for name, tail in tails.items() if tail != Tail()}


def fit_tail(values: np.ndarray, treatment: str | None = None, skewed: float = SKEWED) -> Tail:
    """For a column, or for all cells of columns in one unit. With no treatment, the values decide."""
    ordered = np.sort(values[~np.isnan(values)])
    sizes = np.abs(ordered[ordered != 0])
    if treatment == "plain" or not len(sizes) or not 1e-100 < sizes.min() <= sizes.max() < 1e100:
        return Tail()
    rest = ordered[~_is_outlier(ordered)]
    if treatment == "log":
        return _logarithm(rest, sizes)
    if treatment is None and _skewness(rest) > skewed and _helps(logarithm := _logarithm(rest, sizes), rest):
        ordered = logarithm.apply(ordered)
        rest, knee = ordered[~_is_outlier(ordered)], logarithm.knee
    else:
        knee = None
    outliers = len(ordered) - len(rest)
    return Tail(knee, (float(rest[0]), float(rest[-1])) if outliers else None, outliers)


def _logarithm(ordered: np.ndarray, sizes: np.ndarray) -> Tail:
    """The lowest knee at which the small amounts do not form a long tail of their own."""
    # With zeros, a knee among the small amounts keeps "none" from lying far below "a little".
    knees = [ordered[0] / 4] if ordered[0] > 0 else []
    knees += list(np.quantile(sizes, KNEES))
    tails = [Tail(float(knee)) for knee in knees]
    return next((tail for tail in tails if _skewness(tail.apply(ordered)) > -MILDLY_SKEWED), tails[-1])


def _skewness(values: np.ndarray) -> float:
    if values.min() == values.max():  # their mean may still differ from them, by rounding
        return 0.0
    centred = values - values.mean()
    squares = centred * centred
    return float(squares @ centred / len(values) / squares.mean() ** 1.5) if squares.any() else 0.0


def _helps(logarithm: Tail, ordered: np.ndarray) -> bool:
    if np.mean(ordered < 0) > NEGATIVE_SHARE:
        return False
    positive = ordered[ordered > 0]
    gaps = np.diff(ordered)
    is_bounded = (ordered == ordered[-1]).sum() > max(AT_THE_TOP * len(ordered), 2)
    is_short = np.ptp(ordered) <= FEW_STEPS * gaps[gaps > 0].min()
    if is_bounded or is_short or positive[-1] < LONG_TAIL * positive[len(positive) // 4]:
        return False
    below = gaps.argmax() + 1
    if below >= BULK_SHARE * len(ordered) and _skewness(ordered[:below]) < MILDLY_SKEWED:
        return False
    return abs(_skewness(logarithm.apply(ordered))) < _skewness(ordered) / 2


def _is_outlier(ordered: np.ndarray) -> np.ndarray:
    """Values that lie farther from all the rest than the rest is wide, and have no company there."""
    most = min(max(MOST_OUTLIERS, len(ordered) // 100), len(ordered) // 10)
    low, high = ordered[most], ordered[-1 - most]
    outliers = np.zeros(len(ordered), bool)
    while (width := high - low) > 0:
        outliers = (ordered < low - width) | (ordered > high + width)
        far = ordered[outliers]
        company = np.searchsorted(far, far + width / 2, "right") - np.searchsorted(far, far - width / 2)
        outliers[outliers] = company < SMALLEST_GROUP
        rest = ordered[~outliers]
        if (rest[0], rest[-1]) == (low, high):
            break
        low, high = rest[0], rest[-1]
    return outliers
