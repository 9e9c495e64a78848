"""A small picture with things to drag. Every state that it can reach is worked out here, by the library."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inckpp.engine import Space

GRID = (22, 12)  # squares of paper
LETTERS = "ABCDEFGHJKLM"  # no I, which would read as a 1 or as a word


@dataclass(frozen=True)
class State:
    """One arrangement of a scene. Without `labels` the points are grey, and have no lines to a medoid."""

    points: Sequence[Sequence[float]]
    caption: str  # **bold** is its only markup
    medoids: Sequence[int] = ()
    labels: Sequence[int] = ()
    distances: Sequence[float] = ()
    handles: Sequence[int] = ()  # the points that are dragged
    mean: Sequence[float] | None = None
    arrows: Sequence[Sequence[Sequence[float]]] = ()  # each from one place to another


@dataclass(frozen=True)
class Scene:
    """With more than one state, dragging a handle leads to the state that has it nearest to the pointer."""

    description: str  # for those who cannot see it
    states: Sequence[State]
    first: int = 0
    grid: tuple[int, int] | None = None  # the width and height of squared paper under the points
    names: Sequence[str] = ()  # one for each point
    lengths: bool = False  # whether the lines to the medoids say how long they are
    one_at_a_time: bool = False  # dragging a handle puts the others back where they are in states[0]
    tags: Sequence[tuple[str, float, float]] = ()  # words, and the place that they stand above
    ball: tuple[float, float, float] | None = None  # the centre and the radius


def assigned(points: np.ndarray, space: Space, medoids: Sequence[int], caption: str) -> State:
    """The state in which each point belongs to the nearest of these medoids, and they can be dragged."""
    labels, distances = space.assign(medoids)
    rows = [int(row) for row in medoids]
    return State(points.tolist(), caption, rows, labels.tolist(), distances.round(2).tolist(), rows)


def letters(points: np.ndarray) -> list[str]:
    return list(LETTERS[: len(points)])
