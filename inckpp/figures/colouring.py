"""What the colours of a picture stand for: the clusters, the true classes, or any column."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from inckpp.analysis.distributions import BLANK, OTHER, categories
from inckpp.analysis.profiles import is_measured, precise
from inckpp.analysis.result import Findings
from inckpp.figures.style import NEUTRAL, PALETTE, cluster_colour, match_colours

# From low to high. Viridis without its ends, which vanish on a dark page and on a light one.
RAMP = ("#5b4a9e", "#3a6fa5", "#21918c", "#44b870", "#9bd03c", "#e8c91d")
# Colour matching builds a table of clusters by classes.
MOST_MATCHED = 500
MOST_COLOURS = 12


@dataclass(frozen=True)
class Colouring:
    title: str
    groups: np.ndarray  # for each row, a position in `names` and `colours`
    names: Sequence[str]
    colours: Sequence[str]


def cluster_colours(findings: Findings) -> list[str]:
    """A cluster takes the colour of the class that it matches, as on the other pages."""
    data = findings.data
    matched = max(len(findings.partition.fitted), len(data.class_names)) <= MOST_MATCHED
    partition = findings.partition
    numbers = list(
        match_colours(findings.fitted_labels, data.classes) if matched else range(len(partition.fitted))
    )
    # A cluster that was split off gets a colour that no fitted one has.
    numbers += sorted(set(range(len(numbers) + max(partition.colours) + 1)) - set(numbers))
    return [cluster_colour(numbers[place]) for place in partition.colours]


def colour_by(findings: Findings, names: Sequence[str], column: str | None = None) -> Colouring:
    """By cluster, unless a column is named. Amounts are coloured in bands of about equal numbers of rows."""
    data = findings.data
    if column is None:
        return Colouring("", findings.result.labels, names, cluster_colours(findings))
    if (
        column == data.recipe.class_column
        and data.classes is not None
        and len(data.class_names) <= len(PALETTE)
    ):
        return Colouring(column, data.classes, data.class_names, PALETTE)
    values = findings.column(column)
    if is_measured(values) and values.nunique() > len(RAMP):
        values = _bands(values)
    groups, titles = categories(values, MOST_COLOURS)
    count = len([title for title in titles if title not in (OTHER, BLANK)])
    graded = bool(getattr(values.dtype, "ordered", False)) and 2 < count <= len(RAMP)
    colours = (
        [RAMP[round(place)] for place in np.linspace(0, len(RAMP) - 1, count)] if graded else PALETTE[:count]
    )
    return Colouring(column, groups, titles, [*colours, NEUTRAL, NEUTRAL])


def _bands(column: pd.Series) -> pd.Series:
    values = column.to_numpy(dtype=float, na_value=np.nan)
    cuts = np.unique(np.nanquantile(values, np.arange(1, len(RAMP)) / len(RAMP), method="lower"))
    step = np.diff(cuts).min() if len(cuts) > 1 else 0
    words = [precise(cut, step) for cut in cuts]
    titles = pd.unique(np.array([*(f"up to {word}" for word in words), f"over {words[-1]}"]))
    codes = np.where(np.isnan(values), -1, np.searchsorted(cuts, values).clip(max=len(titles) - 1))
    return pd.Series(pd.Categorical.from_codes(codes, pd.Index(titles), ordered=True))
