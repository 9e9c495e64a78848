"""Columns of noise: related to no other column and with no groups of their own, where the rest has groups."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import chdtrc, erfc

# The share of tables in which some column of pure noise passes as related. One can hide every group.
FALSE_ALARM = 0.005
# With fewer rows a real relation is easily missed, so no column is called noise.
ENOUGH_ROWS = 100
# More rows would only find relations too weak to matter.
ROWS = 2_000
MOST_BINS = 5
MOST_COLUMNS = 300  # the χ² tests cost the square of this, so a wider table keeps all its measures
# Two groups are parted by a histogram's dip of this many standard errors, or a gap of this share of it.
DIP = 4.0
GAP = 0.25
GAP_COMPANY = 3  # rows on each side
# A dip to the first share of the lower peak keeps a column in. It takes the second to put others out.
SHALLOW, DEEP = 0.75, 0.25
COMMON = 0.1  # of the rows


@dataclass(frozen=True)
class Evidence:
    p_values: pd.DataFrame  # that two columns are independent
    measurements: set[str]
    numbers: pd.DataFrame
    _grouped: dict[str, bool] = field(default_factory=dict)

    def related(self, names: list[str]) -> set[str]:
        """Those that are related to another of them, with Bonferroni's allowance for trying every pair."""
        lowest = self.p_values.loc[names, names].min() * max(math.comb(len(names), 2), 1)
        return set(lowest.index[lowest < FALSE_ALARM])

    def informative(self, names: list[str]) -> set[str]:
        related = self.related(names)
        return {name for name in names if name in related or self._has_groups(name)}

    def noise(self, names: list[str]) -> list[str]:
        """The rest, but only if the informative columns show groups, which the rest would blur."""
        if not may_have_noise(len(self.numbers), len(names)):
            return []
        informative = self.informative(names)
        rest = [name for name in names if name not in informative]
        return rest if rest and self._show_groups(informative) else []

    def _has_groups(self, name: str) -> bool:
        """Only measurements can have groups of their own: codes always would."""
        if name not in self._grouped:
            self._grouped[name] = name in self.measurements and has_groups(
                self.numbers[name].dropna().to_numpy()
            )
        return self._grouped[name]

    def _show_groups(self, names: set[str]) -> bool:
        """Whether distinct groups show in one of these columns, or along their first principal axes."""
        frame = self.numbers[sorted(names & self.measurements)]
        # The gap beside a common value, such as 0, is no gap between groups.
        frame = frame[
            [name for name, column in frame.items() if column.value_counts().max() <= COMMON * len(frame)]
        ]
        if frame.empty:
            return False
        if any(has_groups(column.dropna().to_numpy(), DEEP) for _, column in frame.items()):
            return True
        frame = frame / frame.abs().max()
        standard = ((frame - frame.mean()) / frame.std()).fillna(0).to_numpy()
        axes = np.linalg.svd(standard, full_matrices=False)[0].T[:2]
        # The sign of an axis is arbitrary.
        return any(has_groups(axis * np.sign(np.sum(axis**3)), DEEP) for axis in axes)


def may_have_noise(rows: int, columns: int) -> bool:
    return rows >= ENOUGH_ROWS and 2 < columns <= MOST_COLUMNS


def weigh_evidence(numbers: pd.DataFrame, measurements: list[str]) -> Evidence:
    """`numbers` holds floats or text."""
    sample = numbers.iloc[:: len(numbers) // ROWS + 1]
    p_values = _correlation_tests(sample)
    if sample.shape[1] <= MOST_COLUMNS:
        p_values = 2 * np.minimum(p_values, _binned_tests(sample))
    np.fill_diagonal(p_values, 1)
    return Evidence(pd.DataFrame(p_values, sample.columns, sample.columns), set(measurements), numbers)


def has_groups(values: np.ndarray, depth: float = SHALLOW) -> bool:
    """Whether the values have two peaks with a clear dip or a wide gap between them."""
    ordered = np.sort(values / (np.abs(values).max(initial=0) or 1))
    gaps = np.diff(ordered)
    if len(ordered) < 2 * GAP_COMPANY or not gaps.any():
        return False
    extent, step = ordered[-1] - ordered[0], gaps[gaps > 0].min()
    # Few values leave wide gaps by luck: the widest is about log(n) / n of the range.
    if gaps[GAP_COMPANY - 1 : len(gaps) - GAP_COMPANY + 1].max() > extent * max(GAP, 9 / len(gaps)):
        return True
    # Undo rounding, which would leave some bins with more possible values than others.
    smooth = ordered + np.random.default_rng(0).uniform(0, step, len(ordered))
    for bins in (6, 12, 24):
        # Anscombe's root of a count has the same standard error, 1/2, at any height.
        heights = np.sqrt(np.histogram(smooth, bins)[0] + 3 / 8)
        peaks = np.minimum(np.maximum.accumulate(heights), np.maximum.accumulate(heights[::-1])[::-1])
        # In a long column even a ripple, such as a liking for round numbers, is many standard errors deep.
        if ((peaks - heights > DIP / np.sqrt(2)) & (heights**2 < depth * peaks**2)).any():
            return True
    return False


def _correlation_tests(sample: pd.DataFrame) -> np.ndarray:
    numeric = sample.select_dtypes("number").reindex(columns=sample.columns).to_numpy(float)
    known = ~np.isnan(numeric)
    values = np.nan_to_num(numeric)
    values = values / np.maximum(np.abs(values).max(axis=0), 1e-300)
    values = (values - values.sum(axis=0) / np.maximum(known.sum(axis=0), 1)) * known
    values /= np.maximum(np.linalg.norm(values, axis=0), 1e-300)
    squares = np.minimum((values.T @ values) ** 2, 1 - 1e-12)
    return erfc(np.sqrt(-max(len(values) - 2.5, 0) * np.log1p(-squares) / 2))  # the tail of χ², more quickly


def _binned_tests(sample: pd.DataFrame) -> np.ndarray:
    """χ² tests on bins of equal counts, which see relations that are no straight line."""
    bins = int(np.clip(np.sqrt(len(sample) / 8), 2, MOST_BINS))  # so that each cell expects several rows
    codes = np.column_stack([_binned(column, bins) for _, column in sample.items()])
    members = (codes[:, :, None] == np.arange(bins)).reshape(len(sample), -1).astype(np.float32)
    counts = (members.T @ members).reshape(codes.shape[1], bins, codes.shape[1], bins)
    down, across = counts.sum(axis=3, keepdims=True), counts.sum(axis=1, keepdims=True)
    expected = down * across / np.maximum(down.sum(axis=1, keepdims=True), 1)
    # The lower bound keeps a cell that expects next to nothing from deciding alone.
    statistics = ((counts - expected) ** 2 / np.maximum(expected, 1)).sum(axis=(1, 3))
    freedom = ((down > 0).sum(axis=(1, 3)) - 1) * ((across > 0).sum(axis=(1, 3)) - 1)
    return chdtrc(np.maximum(freedom, 1), statistics.astype(float))


def _binned(column: pd.Series, bins: int) -> np.ndarray:
    """Each cell's bin, or −1 for a blank. The rarest categories share the last."""
    if pd.api.types.is_numeric_dtype(column) and column.nunique() > bins:
        places = (column.rank() - 0.5) / column.count() * bins
    else:
        places = column.map({level: place for place, level in enumerate(column.value_counts().index)})
    return np.minimum(places.fillna(-1).to_numpy(float), bins - 1).astype(int)
