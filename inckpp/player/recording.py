"""A run with its steps, and how to head its panel."""

from dataclasses import dataclass

from inckpp.algorithms import Algorithm, Method, Result, run
from inckpp.algorithms.registry import WITH_KMEANS, algorithm_named
from inckpp.algorithms.settings import Init
from inckpp.algorithms.textbook.kmeans import KMeansResult, kmeans
from inckpp.engine import Space
from inckpp.errors import InputError
from inckpp.figures.style import NEUTRAL, algorithm_colour
from inckpp.progress import Progress

MOST_CLUSTERS = 200  # a label travels as one byte


@dataclass(frozen=True)
class RecordedRun:
    algorithm: Algorithm
    result: Result | KMeansResult
    title: str
    detail: str
    colour: str
    unfinished: bool = False  # more centres may follow, so colours go by order and not by how the run ends
    init: Init = None


def record(space: Space, k: int, method: Method, progress: Progress | None = None) -> RecordedRun:
    check_playable(space, k)
    algorithm = algorithm_named(method.algorithm, WITH_KMEANS).started_by(method.settings.init)
    result: Result | KMeansResult
    if algorithm.is_reference:
        result = kmeans(space, k, seed=method.seed, init=method.settings.init, record=True)
    else:
        settings = method.settings
        result = run(
            space, k, algorithm.name, seed=method.seed, settings=settings, record=True, progress=progress
        )
    detail = f"seed {method.seed}" if algorithm.random else ""
    colour = NEUTRAL if algorithm.is_reference else algorithm_colour(algorithm.name)
    return RecordedRun(algorithm, result, algorithm.title, detail, colour, init=method.settings.init)


def check_playable(space: Space, k: int) -> None:
    if space.weights is not None:
        raise InputError("The player counts every row once. Give the column that weights them another role.")
    if k > MOST_CLUSTERS:
        raise InputError(f"The player shows at most {MOST_CLUSTERS} clusters. Choose a smaller k.")
