"""From a table and the user's choices to a recipe. All guessing about a table is reached from here."""

from dataclasses import replace

import numpy as np
import pandas as pd

from inckpp.engine import METRICS, Metric
from inckpp.errors import InputError
from inckpp.inputs.ordering import rows_by_value
from inckpp.option_names import option
from inckpp.preparation.blanks import (
    choose_donors,
    kept_rows,
    plain_rule,
    refuse_if_no_row,
    rows_left_out,
    typical_values,
)
from inckpp.preparation.choices import Choices, check_choices
from inckpp.preparation.columns import Role
from inckpp.preparation.inputs import inputs_of
from inckpp.preparation.meanings.lists import find_lists, split_lists
from inckpp.preparation.recipe import Donors, Recipe
from inckpp.preparation.roles import AMOUNTS, Draft, decide_roles, numbers_of, without_useless
from inckpp.preparation.row_weights import row_weights
from inckpp.preparation.rules.spreads import ROWS, relative_spreads
from inckpp.preparation.scaling import fit_scales, scaled
from inckpp.preparation.shaping.deciding import decide_shaping
from inckpp.preparation.shaping.steps import Shaped, Statistic
from inckpp.reading import Table
from inckpp.wording import named


def decide(source: Table, choices: Choices) -> tuple[Recipe, Shaped]:
    """The recipe, and the shaped table on which it was decided, which is slow to make twice."""
    shaping, shaped, screening = decide_shaping(source, choices)
    lists = find_lists(shaped.table, [name for name in screening.texts if name not in choices.columns])
    table = split_lists(shaped.table, lists)
    check_choices(table, choices)
    weights = row_weights(table, choices.weight_column or None)
    draft = decide_roles(table, choices, screening.with_lists(table, lists))
    metric = _metric(choices, draft, shaping.made_by(Statistic.PRESENCE))
    values = draft.frame(draft.features)
    blanks = _blank_rule(choices, metric, values)

    needs_every_column = (
        metric.is_matrix or metric.is_geographic or metric.compares_shapes or metric.takes_counts
    )
    # Constants go before the rows are chosen, since a row may have no other value.
    constants_go_first = metric.takes_mixed or not choices.is_plain
    values = without_useless(draft, values, keep_constants=needs_every_column or not constants_go_first)
    left_out = {} if metric.is_matrix else rows_left_out(table, values, blanks, weights)
    rows = kept_rows(len(values), left_out)
    refuse_if_no_row(values, rows)
    if left_out or not constants_go_first:
        values = without_useless(draft, values.iloc[rows].reset_index(drop=True), needs_every_column)

    series = [[name for name in block if name in values] for block in draft.series]
    series = [block for block in series if len(block) > 1 and choices.scaling == "auto"]
    scaling = _scaling(choices, metric)
    donors = _fit_treatments(draft, values, metric, scaling, blanks, series)
    recipe = Recipe(
        stated=choices,
        reading=source.reading,
        inputs=inputs_of(source, shaping, lists, draft.features),
        shaping=shaping,
        lists=lists,
        columns=tuple(draft.columns.values()),
        features=tuple(draft.features),
        series=tuple(map(tuple, series)),
        place=tuple(draft.place),
        metric=metric.name,
        scaling=scaling,
        blanks=blanks,
        donors=donors,
    )
    return recipe, replace(shaped, table=table)


def _fit_treatments(
    draft: Draft, values: pd.DataFrame, metric: Metric, scaling: str, blanks: str, series: list[list[str]]
) -> Donors | None:
    """Give each feature its value for a blank and its scale. Returns the points to fill blanks from."""
    numbers = numbers_of(values, [draft.columns[name] for name in draft.features])
    if blanks == "fill":
        typical = typical_values(numbers)
        numbers = numbers.fillna(typical)
        draft.columns |= {name: replace(draft.columns[name], fill=fill) for name, fill in typical.items()}
    if metric.takes_mixed:  # Gower divides by each column's range itself
        return None
    points = numbers.to_numpy(dtype=float)
    places = {name: place for place, name in enumerate(draft.features)}
    shared = [[places[name] for name in block] for block in series]
    scales = fit_scales(points, scaling, shared)
    has_own_scale = scaling == "auto" and _suits_spreads(draft, metric, series)
    if has_own_scale or blanks == "nearest":
        points = points[rows_by_value(points.T)]
    if has_own_scale:
        spreads = relative_spreads(scaled(points[:: len(points) // ROWS + 1], scales), shared).tolist()
        scales = [replace(scale, spread=scale.spread * by) for scale, by in zip(scales, spreads, strict=True)]
    for name, scale in zip(draft.features, scales, strict=True):
        draft.columns[name] = replace(draft.columns[name], scale=scale)
    return Donors(*choose_donors(scaled(points, scales))) if blanks == "nearest" else None


def _suits_spreads(draft: Draft, metric: Metric, series: list[list[str]]) -> bool:
    """Two columns are clustered as their picture shows them. Ratings and flags have a natural range."""
    in_series = {name for block in series for name in block}
    has_amount = any(draft.columns[name].kind in AMOUNTS and name not in in_series for name in draft.features)
    return has_amount and len(draft.features) > 2 and metric.has_coordinates and not metric.is_angular


def _metric(choices: Choices, draft: Draft, presence: set[str]) -> Metric:
    """The metric that suits the features, or why the stated one cannot."""
    meanings = {name: draft.columns[name].meaning for name in draft.features}
    text = [name for name, meaning in meanings.items() if meaning and not meaning.is_numeric]
    is_place = sorted(draft.features) == sorted(draft.place)
    if choices.metric:
        metric = METRICS[choices.metric]
    elif text:
        metric = METRICS["gower"]
    elif is_place and choices.scaling == "auto" and not choices.weights:
        metric = METRICS["haversine"]
    elif presence.issuperset(draft.features) and choices.scaling == "auto" and not choices.weights:
        metric = METRICS["jaccard"]
    else:
        metric = METRICS["euclidean"]
    if text and not metric.takes_mixed:
        raise InputError(
            f"The {metric.name} metric needs numbers, but there is text in {named(text)}. "
            f"Set {option('metric', 'gower')}, or choose other features."
        )
    if metric.is_matrix and len(draft.features) != len(draft.values[draft.features[0]]):
        raise InputError(
            "A matrix of distances is clustered as it is, with all its columns. "
            f"To choose among them, set {option('matrix', False)}."
        )
    if metric.is_geographic:
        draft.features, draft.series = draft.place if is_place else draft.features, []
        for name, column in draft.columns.items():
            if column.role == Role.FEATURE:
                draft.columns[name] = replace(column, tail=None)
    return metric


def _blank_rule(choices: Choices, metric: Metric, values: pd.DataFrame) -> str:
    if choices.blanks == "keep" and not metric.takes_mixed and np.any(values.isna()):
        raise InputError(f"Only the Gower metric can keep blanks. Set {option('blanks')} to fill or drop.")
    if choices.blanks == "nearest" and metric.takes_mixed:
        raise InputError(
            f"The Gower metric allows for blanks by itself. Set {option('blanks')} to keep, fill or drop."
        )
    if metric.is_matrix:
        return "keep"  # so that the check of the matrix names the cell
    if choices.blanks or metric.takes_mixed:
        return choices.blanks or "keep"
    if metric.is_geographic:
        return "drop"  # half a position is none
    return plain_rule(values) if choices.is_plain else "nearest"


def _scaling(choices: Choices, metric: Metric) -> str:
    if metric.takes_counts and choices.scaling in ("standard", "robust"):
        raise InputError(
            f"To the {metric.name} metric 0 means none, which centring the columns would undo. "
            f"Set {option('scaling', 'none')}."
        )
    keeps_units = metric.is_matrix or metric.is_geographic or metric.name == "jaccard"
    if keeps_units or (choices.scaling == "auto" and (metric.compares_shapes or metric.takes_counts)):
        return "none"
    return choices.scaling
