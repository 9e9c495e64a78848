"""What the chapters that play a run share: data with known classes, and its picture before the run."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from inckpp import datasets
from inckpp.algorithms import Result
from inckpp.analysis.recovery import real_classes, recovery
from inckpp.course.scene import Scene, State
from inckpp.datasets.catalogue import CATALOGUE
from inckpp.datasets.generated import OUTLIER_NAME, gaussian_classes
from inckpp.preparation import Choices, Prepared, default_choices, prepare
from inckpp.reading import table_from_frame

LARGE, SMALL = "large class", "small class"
REPLAYS = 20  # the seeds that a student can go through
SEEDS = range(100)  # over which luck is counted, so that a count is also a percentage


def _unscaled(points: np.ndarray, classes: Sequence[str]) -> Prepared:
    frame = pd.DataFrame({"x": points[:, 0], "y": points[:, 1], "class": classes})
    table = table_from_frame(frame, "lesson", "class")
    return prepare(table, Choices(("x", "y"), class_column="class", scaling="none"))


@cache
def three_classes() -> Prepared:
    rng = np.random.default_rng(0)
    points, classes = gaussian_classes([(0, 0), (13, 4), (14, -4)], [1.7, 1, 1], 30, rng)
    return _unscaled(points, [f"class {number}" for number in classes])


@cache
def small_class_and_outlier() -> Prepared:
    rng = np.random.default_rng(0)
    points, classes = gaussian_classes([(0, 0), (14, -1), (-17, 5)], [1, 0.7, 0], [500, 25, 1], rng)
    # In a round class a medoid can creep round the rim and off to the small class, which blurs the point.
    points[classes == 1, 1] *= 1.4
    return _unscaled(points, [(LARGE, SMALL, OUTLIER_NAME)[number - 1] for number in classes])


@cache
def built_in(name: str) -> Prepared:
    table = datasets.load(name).table()
    return prepare(table, default_choices(table))


OWN_SETS = {"three_classes": three_classes, "small_class_and_outlier": small_class_and_outlier}


def example(name: str) -> Prepared:
    """One of the lesson's own sets, or a built-in one."""
    return OWN_SETS[name]() if name in OWN_SETS else built_in(name)


def title_of(name: str) -> str:
    return name.replace("_", " ") if name in OWN_SETS else CATALOGUE[name].title


def classes_of(data: Prepared) -> np.ndarray:
    """The name of each point's class."""
    return np.array(data.class_names)[data.classes]


def is_right(data: Prepared, result: Result) -> bool:
    return recovery(result.labels, np.asarray(data.classes), real_classes(data.class_names)).right


def still(
    data: Prepared,
    caption: str,
    medoids: Sequence[int] = (),
    tag: str = "{name}",
    ball: tuple[float, float, float] | None = None,
) -> Scene:
    """The points before a run. The player would give the answer away, as it shows what comes next."""
    points, classes, tags = data.space.points * data.space.unit, classes_of(data), []
    for name in data.class_names:
        own = points[classes == name]
        tags.append((tag.format(name=name, size=len(own)), own[:, 0].mean(), own[:, 1].max()))
    state = State(points.round(3).tolist(), caption, [int(row) for row in medoids])
    return Scene(f"{len(points):,} points. {caption}", [state], tags=tags, ball=ball)
