"""Whether the parts of a model that was read fit together. Their types are right by now."""

from inckpp.algorithms import ALGORITHMS
from inckpp.engine import METRICS
from inckpp.models.model import SavedModel
from inckpp.preparation import BLANK_RULES, Column, Kind, Recipe
from inckpp.preparation.meanings.lists import box_name
from inckpp.wording import listed

LARGEST_EXPONENT = 1_100  # of two, and beyond that of any float


def check_parts(model: SavedModel) -> None:
    """Raises ValueError, or whatever else a part gives that cannot even be looked at."""
    recipe, metric = model.recipe, METRICS[model.recipe.metric]
    features, donors = set(recipe.features), recipe.donors
    names = {column.name for column in recipe.columns}
    tests = {
        "the algorithm": model.algorithm in ALGORITHMS,
        "the features": 0 < len(features) == len(recipe.features)
        and all(_is_treated(column, metric.takes_mixed) for column in recipe.feature_columns),
        "the columns": names.issuperset([*recipe.stated.special, *recipe.place])
        and all(block and features.issuperset(block) for block in recipe.series),
        "the reading": set(recipe.reading.kinds.values()) <= set(Kind),
        "the steps of shaping": features <= _columns_made(recipe),
        "the rule for blanks": recipe.blanks in BLANK_RULES,
        "the rows that fill blanks": donors is None
        or (donors.points.shape[1:] == (len(features),) and 0 < donors.neighbours <= len(donors.points)),
        "the medoids": all(len(medoid.point) == len(features) for medoid in model.medoids),
        "the clusters": _clusters_fit(model),
        "the ranges": metric.takes_mixed == (model.gower is not None),
    }
    if faults := [part for part, holds in tests.items() if not holds]:
        raise ValueError(f"there is a fault in {listed(faults)}")
    if not metric.is_matrix:
        model.measure().costs(model.points)


def _is_treated(column: Column, takes_mixed: bool) -> bool:
    meaning, scale = column.meaning, column.scale
    if meaning is None or (column.tail and not meaning.is_numeric):
        return False
    is_scaled = scale is not None and scale.spread > 0 and abs(scale.exponent) < LARGEST_EXPONENT
    return takes_mixed or (meaning.is_numeric and is_scaled)


def _columns_made(recipe: Recipe) -> set[str]:
    """Those that the steps make of a file with just the inputs; none if a step lacks a column."""
    shaping, grouping = recipe.shaping, recipe.shaping.grouping
    names = {one.name for one in recipe.inputs}
    for derived in shaping.derived:
        if names.issuperset(derived.columns):
            names.add(derived.name)
    needed = [condition.column for condition in shaping.conditions]
    if grouping:
        needed += [grouping.key, *(condition.column for condition in grouping.only)]
    if not names.issuperset(needed):
        return set()
    if grouping:
        if any(len(one.names) != (len(one.levels) if one.by else 1) for one in grouping.summaries):
            return set()
        possible = [one for one in grouping.summaries if names >= {one.column, one.by or one.column}]
        names = {grouping.key, *(name for summary in possible for name in summary.names)}
    lists = {name: items for name, items in recipe.lists.items() if name in names}
    return names | {box_name(name, item) for name, items in lists.items() for item in items}


def _clusters_fit(model: SavedModel) -> bool:
    partition, steps = model.partition, model.partition.reassignments
    labels = set(partition.fitted)
    for step in steps:
        labels = (labels - {step.cluster}) | set(step.targets)
    return (
        0 < model.k == len(set(partition.medoids)) == len(partition.medoids) == len(partition.colours)
        and labels == set(range(model.k))
        and partition.fitted == tuple(range(len(partition.fitted)))
        and sorted(partition.rows) == list(range(len(model.medoids)))
        and all(0 < len(step.medoids) == len(step.targets) for step in steps)
        and len(partition.fitted) + sum(1 if edit.other is None else -1 for edit in partition.edits)
        == model.k
        and (bool(steps) or partition.medoids == partition.fitted)
    )
