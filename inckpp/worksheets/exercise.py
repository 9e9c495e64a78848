"""An exercise: points, an algorithm, a distance and where to start."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import NamedTuple

import numpy as np

from inckpp.algorithms.settings import check_count
from inckpp.engine import Space
from inckpp.engine.distances import Floats
from inckpp.errors import InputError
from inckpp.inputs import make_space
from inckpp.option_names import option
from inckpp.wording import counted, listed, quoted
from inckpp.worksheets.points import Points

MOST_CLUSTERS = 6  # Each has a shape of its own, for printing in black and white.
METRICS = {"manhattan": "Manhattan", "euclidean": "Euclidean", "precomputed": "Given distances"}
# Distances are rounded to this many decimals, so that 0.1 + 0.2 ties with 0.3 as it does on paper.
KEPT_DECIMALS = 9


class Topic(NamedTuple):
    title: str
    metric: str  # The usual one in a course.
    k: int
    rounds: int  # Of a generated exercise. A round of PAM is much more work than the others'.


TOPICS = {
    "pam": Topic("PAM", "manhattan", k=2, rounds=2),
    "fkm": Topic("Alternating k-medoids", "manhattan", k=2, rounds=3),
    "kmeans": Topic("k-means", "euclidean", k=2, rounds=3),
    "kpp": Topic("The D² draw of k-means++", "euclidean", k=3, rounds=2),
}

Starts = Sequence[int | str] | str | None


@dataclass(frozen=True, eq=False)
class Exercise:
    points: Points
    algorithm: str
    metric: str
    starts: tuple[int, ...]
    k: int
    seed: int = 0  # Fixes the random numbers of the D² draw.

    @cached_property
    def distances(self) -> Floats:
        values = self.points.values
        return make_space(values, self.metric).distances(range(len(values))).round(KEPT_DECIMALS)

    @cached_property
    def space(self) -> Space:
        return make_space(self.distances, "precomputed")

    @property
    def shows_squares(self) -> bool:
        """Squared distances give the same nearest centre as their roots, and spare the student those."""
        return self.algorithm == "kpp" or (self.algorithm == "kmeans" and self.metric == "euclidean")


def topic_named(algorithm: object) -> Topic:
    if not isinstance(algorithm, str) or algorithm not in TOPICS:
        choices = ", ".join(f"{name} ({topic.title})" for name, topic in TOPICS.items())
        raise InputError(f"There is no worksheet for {algorithm!r}. Choose one of: {choices}.")
    return TOPICS[algorithm]


def check_metric(metric: object) -> None:
    if metric is not None and (not isinstance(metric, str) or metric not in METRICS):
        raise InputError(f"A worksheet's {option('metric')} is one of {', '.join(METRICS)}, not {metric!r}.")


def check_cluster_count(k: int, point_count: int) -> None:
    check_count(option("k"), k)
    if k > (most := min(MOST_CLUSTERS, point_count - 1)):
        raise InputError(f"A worksheet on {point_count} points has at most {most} clusters, not {k}.")


def make_exercise(
    points: Points, init: Starts, algorithm: str, metric: str | None, k: int | None, seed: int
) -> Exercise:
    """Without `init` the first points are the starts."""
    topic = topic_named(algorithm)
    check_metric(metric)
    check_count(option("seed"), seed, least=0)
    metric = "precomputed" if points.is_matrix else metric or topic.metric
    if points.is_matrix and algorithm == "kmeans":
        raise InputError("k-means takes averages, so it needs coordinates, and these are distances.")
    given = _starting_rows(points, init)
    if k is None and algorithm == "kpp":
        k = min(max(topic.k, len(given) + 1), len(points.names) - 1)
    elif k is None:
        k = len(given) or topic.k
    check_cluster_count(k, len(points.names))
    starts = given or tuple(range(1 if algorithm == "kpp" else k))
    if algorithm == "kpp" and len(starts) >= k:
        raise InputError(
            f"There is nothing to draw. Raise {option('k')} above {len(starts)}, or name fewer starts."
        )
    if algorithm != "kpp" and len(starts) != k:
        raise InputError(f"{option('k')} is {k}, but {option('init')} names {counted(len(starts), 'point')}.")
    exercise = Exercise(points, algorithm, metric, starts, int(k), seed)
    _check_distinct(exercise)
    return exercise


def _starting_rows(points: Points, init: Starts) -> tuple[int, ...]:
    if init is None:
        return ()
    if isinstance(init, str):
        init = [init] if init.strip() in points.names else init.split("," if "," in init else None)
    return tuple(_row_of(points, start) for start in (init if np.iterable(init) else [init]))


def _row_of(points: Points, start: object) -> int:
    names = points.names
    if isinstance(start, Integral) and not isinstance(start, bool) and 0 <= int(start) < len(names):
        return int(start)
    if isinstance(start, str):
        name = start.strip()
        if name in names:
            return names.index(name)
        alike = [row for row, other in enumerate(names) if other.casefold() == name.casefold()]
        if len(alike) == 1:
            return alike[0]
        raise InputError(
            f"No point is named {quoted(name)}, which {option('init')} asks for. "
            f"The points are {listed(names, len(names))}."
        )
    raise InputError(
        f"{option('init')} takes points' names, or row numbers from 0 to {len(names) - 1}, not {start!r}."
    )


def _check_distinct(exercise: Exercise) -> None:
    distances, names = exercise.distances, exercise.points.names
    for position, row in enumerate(exercise.starts):
        for other in exercise.starts[:position]:
            if distances[row, other] == 0:
                raise InputError(
                    f"The starts {quoted(names[other])} and {quoted(names[row])} are the same point. "
                    f"Name different ones in {option('init')}."
                )
    repeats_earlier = np.tril(distances == 0, -1).any(axis=1)
    if (distinct := int((~repeats_earlier).sum())) < exercise.k:
        raise InputError(
            f"There cannot be {exercise.k} clusters of only {counted(distinct, 'different point')}."
        )
