"""Names beside points, each on the side where it covers the fewest others."""

from collections.abc import Sequence

import numpy as np

from inckpp.analysis.headers import item_of
from inckpp.figures.style import plain
from inckpp.wording import shortened

LONGEST_LABEL = 30
# The plot's usual size and a letter's, in pixels. Only the browser knows the true ones.
PLOT, LETTER, GAP = np.array([600, 400]), np.array([6.0, 13.0]), 8
MOST_COVERED = 0.15  # of a text's area; with more under or over it, it cannot be read
SIDES = {
    "top center": (0, 1),
    "middle right": (1, 0),
    "bottom center": (0, -1),
    "middle left": (-1, 0),
}


def label(text: str, longest: int = LONGEST_LABEL) -> str:
    return plain(shortened(text, longest))


def header_label(column: str) -> str:
    return label(item_of(column))


def label_sides(
    spots: np.ndarray, texts: Sequence[tuple[str, bool]], extent: np.ndarray, to_scale: bool
) -> list[str | None]:
    """Plotly's `textposition` for texts at `spots`, in a plot of the points `extent`.

    Each text comes with whether it must be shown. One that need not, and has no room, gets None.
    """
    low, high = np.nanmin(extent, axis=0), np.nanmax(extent, axis=0)
    scale = PLOT / np.where(high > low, high - low, 1)
    spots = (np.nan_to_num(spots) - (low + high) / 2) * (scale.min() if to_scale else scale)
    steps = np.array(list(SIDES.values()))
    centres, halves = spots, np.full(spots.shape, GAP / 2)
    sides: list[str | None] = []
    for spot, (text, is_needed) in zip(spots, texts, strict=True):
        half = LETTER * [len(text) if is_needed else min(len(text), LONGEST_LABEL), 1] / 2
        places = spot + steps * (half + GAP)
        covered = (half + halves - np.abs(places[:, None] - centres)).clip(0).prod(axis=2).sum(axis=1)
        outside = (np.abs(places[:, 0]) + half[0] - PLOT[0] / 2 - 2 * GAP).clip(0) * LETTER[1]
        best = int((covered + outside).argmin())
        if not is_needed and covered[best] > MOST_COVERED * 4 * half.prod():
            sides.append(None)
            continue
        centres, halves = np.vstack([centres, places[best]]), np.vstack([halves, half])
        sides.append(list(SIDES)[best])
    return sides
