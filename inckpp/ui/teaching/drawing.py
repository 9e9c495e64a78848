"""A drawing: strokes of points on a sheet, made with the brush or from sliders."""

from string import ascii_uppercase
from typing import Any, TypedDict

import numpy as np
import pandas as pd

from inckpp.datasets.generated import OUTLIER_NAME, gaussian_classes
from inckpp.errors import InputError

SHEET = (140, 100)
MARGIN = 1  # no point lies nearer to an edge, where its dot would be cut
MOST_POINTS = 20_000
# Letters sort before "outlier", so a class has the same colour on the sheet and on every other page.
CLASSES = ascii_uppercase

LARGE_CENTRES = [(20, 42), (38, 70), (46, 30)]
SMALL_CENTRES = [(120, 72), (118, 26), (92, 50), (88, 84), (86, 16)]


class Stroke(TypedDict):
    name: str  # its class
    points: list[list[float]]


class PadData(TypedDict):
    """What web/sketch.js is sent."""

    strokes: list[Stroke]
    generated: bool
    edition: str
    size: list[int]
    margin: float
    mostPoints: int
    outlier: str
    colours: dict[str, str]  # by class
    neutral: str


def from_sliders(
    large: int, large_size: int, small: int, small_size: int, spread: float, outliers: int
) -> list[Stroke]:
    rng = np.random.default_rng(0)
    centres = LARGE_CENTRES[:large] + SMALL_CENTRES[:small]
    points, classes = gaussian_classes(centres, spread, [large_size] * large + [small_size] * small, rng)
    points = _on_the_sheet(points)
    groups = {name: points[classes == number] for number, name in enumerate(CLASSES, 1)}
    groups[OUTLIER_NAME] = rng.uniform(2, np.subtract(SHEET, 2), (outliers, 2))
    return [{"name": name, "points": group.round(2).tolist()} for name, group in groups.items() if len(group)]


def _on_the_sheet(points: np.ndarray) -> np.ndarray:
    """What lies beyond an edge is mirrored in it. Clipping would pile those points up in a line."""
    room = np.subtract(SHEET, 2 * MARGIN)
    return MARGIN + room - np.abs((points - MARGIN) % (2 * room) - room)


def from_browser(sent: Any) -> list[Stroke]:
    """The strokes that the sketch pad sent, checked."""
    try:
        strokes = [
            (stroke["name"], np.array(stroke["points"], float).reshape(-1, 2)) for stroke in sent["strokes"]
        ]
        valid = all(
            name in (*CLASSES, OUTLIER_NAME) and ((points >= 0) & (points <= SHEET)).all()
            for name, points in strokes
        )
    except (TypeError, ValueError, KeyError, OverflowError):
        valid = False
    if not valid or sum(len(points) for _, points in strokes) > MOST_POINTS:
        raise InputError("The drawing could not be read. Undo the last stroke, or clear the sheet.")
    return [{"name": name, "points": points.tolist()} for name, points in strokes if len(points)]


def as_table(strokes: list[Stroke]) -> pd.DataFrame:
    rows = [(x, y, stroke["name"]) for stroke in strokes for x, y in stroke["points"]]
    return pd.DataFrame(rows, columns=["x", "y", "class"])
