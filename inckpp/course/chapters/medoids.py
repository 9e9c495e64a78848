"""The mean against the medoid, while one point is dragged away."""

from dataclasses import replace
from itertools import product
from math import dist

import numpy as np

from inckpp.algorithms import run
from inckpp.course.chapter import Chapter
from inckpp.course.guide import WHY_MEDOIDS
from inckpp.course.scene import GRID, Scene, State
from inckpp.inputs import make_space

GROUP = [(2, 4), (2, 7), (3, 2), (4, 5), (5, 10), (6, 3), (7, 9)]
NEAR, FAR = (9, 7), (21, 7)
OUTLIER = len(GROUP)


def _centres(place: tuple[int, ...]) -> tuple[list[float], int]:
    """The mean, and the medoid's row, with the outlier at this place."""
    points = np.array([*GROUP, place], float)
    return points.mean(axis=0).tolist(), int(run(make_space(points), 1, "inckpp").medoids[0])


def _moved(shift: float) -> str:
    return f"has moved **{shift:.2f}**" if shift else "has **not moved**"


def chapter() -> Chapter:
    first_mean, first_medoid = _centres(NEAR)
    places = [place for place in product(range(1, GRID[0]), range(1, GRID[1])) if place not in GROUP]
    states, shifts = {}, {}
    for place in places:
        points, (centre, row) = [*GROUP, place], _centres(place)
        mean, medoid = shifts[place] = dist(first_mean, centre), dist(GROUP[first_medoid], points[row])
        caption = f"The mean ✚ {_moved(mean)}. The medoid ◆ {_moved(medoid)}."
        states[place] = State(
            points, caption, [row], handles=[OUTLIER], mean=centre, arrows=[[first_mean, centre]]
        )
    mean, medoid = shifts[FAR]
    count, journey = len(GROUP) + 1, FAR[0] - NEAR[0]
    description = f"{count} points on squared paper, with their mean and their medoid"
    asked = replace(states[NEAR], caption="✚ is the mean, and ◆ is the medoid.", arrows=[[NEAR, FAR]])
    return Chapter(
        title="Means, medoids and outliers",
        idea="You know k-means: it splits points into k clusters, and each cluster's centre is its "
        "**mean**. A mean is usually a spot where no point is.\n\n"
        "**k-medoids** uses a **medoid** instead: the cluster's own point with the least total distance to "
        "the others. So the centre is a real customer, song or patient, and all you need is a way to "
        "measure distance.",
        question="One point strays along the arrow and becomes an *outlier*, far from the rest. Which "
        "centre follows it?",
        options=("Neither", "The mean", "The medoid", "Both"),
        right=(mean > 0) + 2 * (medoid > 0),
        answer=f"The point went {journey} squares. The mean {_moved(mean)}, which is {journey} ÷ {count} "
        f"points: the farther the outlier, the harder it pulls. The medoid {_moved(medoid)}. Moving it "
        "towards the outlier would shorten one distance but lengthen most others, however far the outlier "
        "goes.",
        still=Scene(description, [asked], grid=GRID),
        invitation="Drag the ringed point anywhere. Can you make the medoid leave the group?",
        live=Scene(description, list(states.values()), places.index(FAR), GRID),
        see_also=[WHY_MEDOIDS],
    )
