"""What a finished comparison remembers of a data set. It holds none of the rows."""

from dataclasses import asdict, dataclass
from typing import Self

from inckpp.notes import sentences
from inckpp.option_names import as_keyword
from inckpp.preparation import Choices, Prepared
from inckpp.wording import named

MOST_NAMED = 20  # features


@dataclass(frozen=True)
class DataFacts:
    rows: int
    features: int  # 0 for a matrix of distances
    metric: str  # its title
    is_euclidean: bool
    has_weights: bool
    scaling: str  # "none" also where the metric does its own
    notes: tuple[str, ...]  # on reading and preparing

    @classmethod
    def of(cls, data: Prepared) -> Self:
        metric = data.space.metric
        is_scaled = not (metric.is_matrix or metric.takes_mixed or metric.is_geographic)
        features = [] if metric.is_matrix else [f"The features are {named(data.features, MOST_NAMED)}."]
        return cls(
            rows=data.space.size,
            features=0 if metric.is_matrix else len(data.features),
            metric=metric.title,
            is_euclidean=metric.is_euclidean,
            has_weights=data.space.weights is not None,
            scaling=data.recipe.scaling if is_scaled else "none",
            notes=(*features, *_stated(data.recipe.stated), *sentences(data.notes)),
        )


def _stated(choices: Choices) -> list[str]:
    """A sentence on what the user chose, if anything, beyond the features, the scaling and the metric."""
    usual = asdict(Choices(features=choices.features, scaling=choices.scaling, metric=choices.metric))
    stated = [as_keyword(name, value) for name, value in asdict(choices).items() if value != usual[name]]
    return [f"The options were {', '.join(stated)}."] if stated else []
