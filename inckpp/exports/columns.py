"""A recipe's columns as a table."""

import pandas as pd

from inckpp.preparation import Column, Prepared, Role
from inckpp.preparation.shaping.applying import phrase


def columns_frame(data: Prepared) -> pd.DataFrame:
    made = origins_of_columns(data)
    rows = {
        column.name: {
            "kind": str(column.kind),
            "role": str(column.role),
            "treatment": "; ".join(filter(None, [made.get(column.name), treatment_of(column, data)])),
            "weight": column.weight,
            "reason": str(column.reason or ""),
            "explanation": column.explanation,
            "decided_by": str(column.decided_by),
            "unit": data.source.units.get(column.name, ""),
            "label": data.source.labels.get(column.name, ""),
        }
        for column in data.recipe.columns
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("column")


def origins_of_columns(data: Prepared) -> dict[str, str]:
    """How shaping made each column that the file does not have as it is."""
    shaping = data.recipe.shaping
    made = {derived.name: derived.formula for derived in shaping.derived}
    for summary in shaping.grouping.summaries if shaping.grouping else ():
        made |= dict.fromkeys(summary.names, phrase(summary))
    return made


def treatment_of(column: Column, data: Prepared) -> str:
    if column.role != Role.FEATURE:
        return ""
    in_series = any(column.name in block for block in data.recipe.series)
    return "; ".join(filter(None, [column.treatment, "one scale with its series" if in_series else ""]))
