"""The clusters as a small table, for the first thing that a reader of a workbook wants."""

from collections.abc import Sequence

import pandas as pd

from inckpp.analysis.profiles import is_measured
from inckpp.analysis.result import Findings

MOST_AVERAGES = 200


def summary_sheet(findings: Findings, names: Sequence[str]) -> pd.DataFrame:
    data, labels = findings.data, findings.result.labels
    clusters = [findings.cluster(label) for label in range(findings.k)]
    sheet = {
        "cluster": range(findings.k),
        "name": list(names),
        "size": findings.sizes,
        "share (%)": (100 * findings.shares).round(1),
        "medoid": findings.row_titles(findings.result.medoids),
        "what sets it apart": ["; ".join(f"{one.feature}: {one.kind}" for one in c.traits) for c in clusters],
    }
    weights = pd.Series(1.0 if data.weights is None else data.weights, data.values.index)
    for name in [name for name in findings.telling_features if is_measured(data.values[name])][
        :MOST_AVERAGES
    ]:
        values = data.values[name]
        averages = (values * weights).groupby(labels).sum() / weights.where(values.notna()).groupby(
            labels
        ).sum()
        sheet[f"average {name}"] = [float(f"{average:.6g}") for average in averages]
    return pd.DataFrame(sheet)
