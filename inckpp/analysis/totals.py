"""Each cluster's share of a total, as in "23% of customers, 76% of spend"."""

import numpy as np
import pandas as pd

from inckpp.analysis.result import Findings
from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.preparation import Kind, Prepared, Role
from inckpp.preparation.shaping.steps import Statistic
from inckpp.wording import quoted


def totals_offered(data: Prepared) -> list[str]:
    """The columns whose sum can be shared out."""
    roles, kinds = (Role.FEATURE, Role.DESCRIPTOR, Role.WEIGHT), (Kind.NUMBER, Kind.RATING)
    columns = [] if data.space.metric.is_matrix else data.recipe.columns
    names = [one.name for one in columns if one.role in roles and one.kind in kinds]
    return [name for name in names if name not in data.recipe.place and data.table.frame[name].sum() > 0]


def default_total(data: Prepared) -> str | None:
    """Only a column that was summed for each key is known to add up. Of several, money is the largest."""
    summed = data.recipe.shaping.made_by(Statistic.SUM).intersection(totals_offered(data))
    return max(sorted(summed), key=lambda name: data.table.frame[name].sum(), default=None)


def shares_of_total(findings: Findings, column: str) -> np.ndarray:
    values, weights = findings.column(column), findings.data.weights
    if pd.api.types.is_numeric_dtype(values):
        amounts = np.nan_to_num(values.to_numpy(dtype=float))
        if weights is not None and column != findings.data.recipe.weight_column:
            amounts = amounts * weights
        if amounts.sum() > 0:
            return np.bincount(findings.result.labels, amounts) / amounts.sum()
    raise InputError(
        f"{quoted(column)} has no total above 0 to share out. Set {option('total')} to an amount."
    )
