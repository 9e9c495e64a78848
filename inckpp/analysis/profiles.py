"""What sets each cluster apart, in the data's own units."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from inckpp.wording import cell, number, percent

CATEGORIES_PER_COLUMN = 8
TRAITS_PER_CLUSTER = 3
# In standard deviations: a smaller difference is not worth a mention.
NOTABLE = 0.3
# A cluster whose spread is below this share of the whole's is marked by its narrow range.
NARROW = 0.6
# A cluster with less than this share of the rows does not make another one mid-range by lying beyond it.
SIZEABLE = 0.05
# A category that fewer of a cluster's rows hold says little about it, and may be one person's own words.
COMMON = 0.25


@dataclass(frozen=True)
class Trait:
    """One way in which a cluster differs, such as ("mass", "high", "average 5076; others 3711")."""

    feature: str
    kind: str  # high, low, mid-range, or a category
    detail: str


@dataclass(frozen=True)
class Measure:
    """A numeric feature, or the share of one category of a text feature, in each cluster."""

    feature: str
    category: str | None
    counts: np.ndarray
    means: np.ndarray
    # Both in standard deviations of the whole, so that numbers and categories can be ranked together.
    # They are taken on the scale on which the column was clustered, which may be logarithmic.
    scores: np.ndarray
    spreads: np.ndarray
    deviation: float  # the standard deviation in the column's own units
    is_known: np.ndarray  # whether most of the cluster's rows have a value
    side: str = ""  # "low" or "high", where the category is all of a scale up to a level, or from it

    @property
    def title(self) -> str:
        return self.feature if self.category is None else f"{self.feature}: {self.category}"

    @property
    def separation(self) -> float:
        """The share of this measure's variance that lies between the clusters."""
        return float(np.nansum(self.scores**2 * self.counts) / self.counts.sum())

    def text(self, value: float) -> str:
        return precise(value, NOTABLE * self.deviation) if self.category is None else percent(value)

    def mean_outside(self, cluster: int) -> float:
        others = (self.counts > 0) & (np.arange(len(self.counts)) != cluster)
        return float(self.means[others] @ (self.counts[others] / self.counts[others].sum()))


@dataclass(frozen=True)
class Profile:
    """Measures of the features, those that separate the clusters best coming first."""

    measures: tuple[Measure, ...]
    is_weighted: bool = False

    @property
    def compared(self) -> list[Measure]:
        """Without the low sides of scales, which mirror the high ones."""
        return [measure for measure in self.measures if measure.side != "low"]

    @property
    def separations(self) -> dict[str, float]:
        """For each feature, in the same order, the separation of its best measure."""
        best: dict[str, float] = {}
        for measure in self.measures:
            best.setdefault(measure.feature, measure.separation)
        return best

    def telling(self, cluster: int, errors: float = 0) -> list[Measure]:
        """A measure for each feature that sets a cluster apart, the strongest first.

        It must differ by so many standard `errors`, since a small cluster often differs by luck. A column
        that is blank in most of the cluster's rows does not speak for it, unless all features are so.
        """
        best: dict[str, Measure] = {}
        is_sparse = not errors and not any(measure.is_known[cluster] for measure in self.measures)
        strengths = [
            strength(measure, cluster) if is_sparse or measure.is_known[cluster] else 0.0
            for measure in self.measures
        ]
        for place in np.argsort(np.negative(strengths), kind="stable"):
            measure = self.measures[place]
            if strengths[place] * math.sqrt(measure.counts[cluster]) > errors:
                best.setdefault(measure.feature, measure)
        return list(best.values())

    def traits(
        self, cluster: int, features: pd.DataFrame, members: np.ndarray, errors: float = 0
    ) -> list[Trait]:
        """The features that most set a cluster apart, given its rows."""
        measures = self.telling(cluster, errors)[:TRAITS_PER_CLUSTER]
        whole = "by weight" if self.is_weighted else "of rows"
        return [_trait(one, cluster, features[one.feature].iloc[members], whole) for one in measures]


def profile(
    features: pd.DataFrame,
    labels: np.ndarray,
    weights: np.ndarray | None = None,
    scales: Mapping[str, Callable[[np.ndarray], np.ndarray]] | None = None,
) -> Profile:
    """Profile the clusters on unscaled features. High and low are judged on a column's scale in `scales`.

    Averages ignore blanks, so that no figure is an invented one. A category's share is of all the rows.
    """
    measures, is_weighted = [], weights is not None
    # Weights that average 1 keep the counts near the numbers of rows, by which luck is judged.
    weights = np.ones(len(labels)) if weights is None else weights / weights.mean()
    sizes = np.bincount(labels, weights)
    for name, column in features.items():
        scale = (scales or {}).get(str(name))
        for category, side, values in _quantities(column, labels):
            known = ~np.isnan(values)
            values, rows = values[known], _Rows(labels[known], weights[known], len(sizes))
            if not len(values) or values.min() == values.max():
                continue
            counts = rows.sums(1.0)
            means, scores, spreads, deviation = _moments(values, rows)
            if scale and category is None:
                _, scores, spreads, _ = _moments(scale(values), rows)
            is_known = counts > sizes / 2
            measures.append(
                Measure(str(name), category, counts, means, scores, spreads, deviation, is_known, side)
            )
    return Profile(tuple(sorted(measures, key=lambda measure: -round(measure.separation, 9))), is_weighted)


def is_measured(column: pd.Series) -> bool:
    """Whether a column holds amounts, and not categories."""
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)


def has_order(column: pd.Series) -> bool:
    return is_measured(column) or bool(getattr(column.dtype, "ordered", False))


def is_scale(column: pd.Series) -> bool:
    """Words in an order, and more than a yes and a no."""
    return has_order(column) and not is_measured(column) and len(column.cat.categories) > 2


def precise(value: float, step: float) -> str:
    """As `number`, with more digits where three would hide a difference of `step`: 51.5012."""
    if not 0 < step < abs(value) / 100 < 1e13:
        return number(value)
    decimals = -math.floor(math.log10(step))
    if abs(value) < 1e-10:
        return f"{value:.{min(15, decimals + math.floor(math.log10(abs(value))))}e}"
    return f"{value:{',' if abs(value) >= 9999.5 else ''}.{min(15, max(0, decimals))}f}"


def kind_of(measure: Measure, cluster: int) -> str:
    """High, low, mid-range, or the category."""
    if measure.category is not None:
        return measure.category
    return "mid-range" if _is_middling(measure, cluster) else "high" if measure.scores[cluster] > 0 else "low"


def _quantities(column: pd.Series, labels: np.ndarray) -> Iterator[tuple[str | None, str, np.ndarray]]:
    """What can be averaged of a column: a category or None, its side of a scale, and the rows' numbers."""
    if is_measured(column):
        yield None, "", column.to_numpy(dtype=float, na_value=np.nan)
    elif is_scale(column):
        codes, levels = pd.factorize(column, sort=True)
        for cut in np.unique(np.linspace(1, len(levels) - 1, CATEGORIES_PER_COLUMN).round().astype(int)):
            if 0 < cut < len(levels):
                upper = f"{levels[cut]} or above" if cut < len(levels) - 1 else str(levels[cut])
                lower = f"{levels[cut - 1]} or below" if cut > 1 else str(levels[0])
                yield upper, "high", (codes >= cut).astype(float)
                yield lower, "low", ((codes >= 0) & (codes < cut)).astype(float)
    else:
        codes, categories = pd.factorize(column)
        for code in _telling_categories(codes[codes >= 0], labels[codes >= 0]):
            yield cell(categories[code]), "", (codes == code) * 1.0


def _telling_categories(codes: np.ndarray, labels: np.ndarray) -> list[int]:
    """The commonest categories, and those that make up most of some cluster, however small."""
    commonest = pd.Series(codes).value_counts().index[:CATEGORIES_PER_COLUMN]
    pairs = pd.DataFrame({"code": codes, "label": labels}).value_counts()
    majority = pairs[2 * pairs > np.bincount(labels)[pairs.index.get_level_values("label")]]
    ruling = majority.index.get_level_values("code").unique()[: 5 * CATEGORIES_PER_COLUMN]
    return sorted({*commonest, *ruling})


class _Rows(NamedTuple):
    labels: np.ndarray
    weights: np.ndarray
    k: int

    def sums(self, values: np.ndarray | float) -> np.ndarray:
        return np.bincount(self.labels, self.weights * values, self.k)


def _moments(values: np.ndarray, rows: _Rows) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """A measure's means, scores, spreads and deviation."""
    # Squares of values near 1e300 or 1e-300 cannot be held, so work at unit size.
    magnitude = np.abs(values).max()
    values, counts = values / magnitude, rows.sums(1.0)
    mean = rows.weights @ values / counts.sum()
    deviation = np.sqrt(rows.weights @ (values - mean) ** 2 / counts.sum())
    with np.errstate(invalid="ignore"):
        means = rows.sums(values) / counts
        spreads = np.sqrt(rows.sums((values - means[rows.labels]) ** 2) / counts)
        return means * magnitude, (means - mean) / deviation, spreads / deviation, deviation * magnitude


def _difference(measure: Measure, cluster: int) -> float:
    """The cluster's mean less that of all other rows, in standard deviations."""
    outside = 1 - measure.counts[cluster] / measure.counts.sum()
    return float(measure.scores[cluster] / outside) if 0 < outside < 1 else 0.0


def _is_middling(measure: Measure, cluster: int) -> bool:
    """Whether the cluster sits in a narrow band with sizeable clusters on both sides of it."""
    if measure.category is not None or not measure.spreads[cluster] < NARROW:
        return False
    offsets = measure.scores - measure.scores[cluster]
    sides = measure.counts[offsets < -NOTABLE].sum(), measure.counts[offsets > NOTABLE].sum()
    among_rows = min(sides) > max(sides) / 3 and abs(measure.scores[cluster]) < 0.5
    # One very large cluster pulls the average to itself, and would leave all others "high".
    sizeable = offsets[measure.counts >= SIZEABLE * measure.counts.sum()]
    gaps = -sizeable.min(initial=0), sizeable.max(initial=0)
    return bool(among_rows or min(gaps) > max(NOTABLE, max(gaps) / 2))


def strength(measure: Measure, cluster: int) -> float:
    """How far a measure sets a cluster apart, in standard deviations; 0 if it is not worth a mention."""
    difference = _difference(measure, cluster)
    if _is_middling(measure, cluster):
        return max(float(1 - measure.spreads[cluster]), abs(difference))
    if measure.category is not None:
        # "Mostly red" says more than "seldom blue".
        return difference if difference > NOTABLE and measure.means[cluster] >= COMMON else 0.0
    return abs(difference) if abs(difference) > NOTABLE else 0.0


def _averages_mislead(measure: Measure, cluster: int) -> bool:
    """A cluster can be high on a log scale, though a few huge amounts give the others a higher average."""
    return bool((measure.means[cluster] > measure.mean_outside(cluster)) != (measure.scores[cluster] > 0))


def _trait(measure: Measure, cluster: int, members: pd.Series, whole: str) -> Trait:
    inside, outside = measure.text(measure.means[cluster]), measure.text(measure.mean_outside(cluster))
    if measure.category is not None:
        detail = f"{inside} {whole}; others {outside}"
    elif _is_middling(measure, cluster) or _averages_mislead(measure, cluster):
        values = members.dropna().to_numpy(dtype=float)
        low, high = (measure.text(np.quantile(values, q, method="nearest")) for q in (0.1, 0.9))
        detail = f"mostly {low}" + (f" to {high}" if high != low else "")
    else:
        detail = f"average {inside}; others {outside}"
    return Trait(measure.feature, kind_of(measure, cluster), detail)
