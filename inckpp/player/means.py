"""The frames of k-means. Its centres are no rows, and its score is the sum of squared distances, not SE."""

from itertools import pairwise

import numpy as np

from inckpp.algorithms import Algorithm
from inckpp.algorithms.settings import Init
from inckpp.algorithms.textbook.kmeans import KMeansResult
from inckpp.errors import InputError
from inckpp.player import narration
from inckpp.player.narration import Words
from inckpp.player.scene import PlotScene
from inckpp.player.shapes import Frame, PhaseFrames, Trail


def means_phases(
    scene: PlotScene, algorithm: Algorithm, result: KMeansResult, init: Init
) -> list[PhaseFrames]:
    """Two phases, as FKM has: the start, and all passes."""
    first, last, k = result.states[0], result.states[-1], len(result.starts)
    if not np.isfinite(first.squares):
        raise InputError("The squared distances of k-means are too large to add up. Scale the data down.")
    coordinates = scene.projection.coordinates
    places = coordinates[result.starts]
    stations = [scene.add_points(places)]

    def frame(mark: str, words: Words, labels: np.ndarray, squares: float) -> Frame:
        return {
            "title": words.title,
            "text": words.text,
            "medoids": stations[-1],
            "labels": scene.layers.add("labels", labels[scene.cloud]),
            "line": algorithm.line_of(mark),
            "onSample": False,
            "se": squares,
            "seText": narration.se_text(squares),
        }

    def trails(ends: list[list[int]]) -> list[Trail]:
        return [{"cluster": j, "path": list(path)} for j, path in enumerate(zip(*ends, strict=True))]

    words = narration.means_start(k, first.squares, init, scene.listed_names(result.starts.tolist()))
    start = frame("start", words, first.labels, first.squares)
    moves = []
    for number, (before, after) in enumerate(pairwise(result.states), 1):
        # The picture is a linear map of the points, so a mean's place is the mean of their places.
        sizes = np.bincount(before.labels, minlength=k)[:, None]
        sums = np.column_stack([np.bincount(before.labels, axis, k) for axis in coordinates.T])
        places = np.where(sizes > 0, sums / np.maximum(sizes, 1), places)
        stations.append(scene.add_points(places))
        gain = float((sizes * np.square(after.centres - before.centres)).sum())
        moved = max(before.squares - gain, after.squares)
        words = narration.means_move(number, before.squares, moved)
        extras: Frame = {"trails": trails(stations[-2:]), "sites": stations[-2]}
        moves.append(frame("move", words, before.labels, moved) | extras)
        changed = int((before.labels != after.labels).sum())
        words = narration.means_assign(number, changed, moved, after.squares)
        moves.append(frame("assign", words, after.labels, after.squares))
    words = narration.means_settled(result.n_iter, first.squares, last.squares)
    moves.append(frame("settled", words, last.labels, last.squares))
    summary: Frame = {**moves[-1], "trails": trails(stations), "linesRun": [move["line"] for move in moves]}
    return [{"moves": [start], "summary": start}, {"moves": moves, "summary": summary}]
