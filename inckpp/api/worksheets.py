"""`worksheet`: an exercise to work by hand, with its solution."""

import os
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from inckpp.errors import InputError
from inckpp.exports.notebook import iframe
from inckpp.option_names import option
from inckpp.worksheets.exercise import Starts, make_exercise
from inckpp.worksheets.printing import PARTS, Sheet
from inckpp.worksheets.solving import SwapRound, solve
from inckpp.worksheets.sources import points_from
from inckpp.worksheets.variants import make_design, variant
from inckpp.writing import write_whole

NOTEBOOK_HEIGHT = 720  # pixels


class Worksheet:
    """An exercise and its solution. It shows itself in a notebook.

    Points go by their names if they came with any, and otherwise by their row numbers from 0.

    Attributes
    ----------
    points : DataFrame
        The coordinates, or the given distances.
    starts : list
        The points that the exercise starts from.
    distances : DataFrame
        Between all points.
    swaps : DataFrame
        A row for each swap that PAM tried: `round` (from 1), `out`, `in`, the `total` distance after it, and
        the `change`. Empty for the other algorithms.
    medoids : list
        The final medoids, or the points drawn. Empty for k-means.
    labels : Series
        Each point's final cluster, from 0.
    total : float
        The final sum of distances. They are squared for the D² draw, and for Euclidean k-means.
    """

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        points, solution = sheet.points, sheet.solution
        keys: list[Any] = list(points.names if points.is_named else range(len(points.names)))
        self.points = pd.DataFrame(points.values, keys, list(points.columns) or keys, copy=True)
        self.starts = [keys[row] for row in sheet.exercise.starts]
        self.distances = pd.DataFrame(sheet.exercise.distances, keys, keys, copy=True)
        tried = [
            (number, keys[swap.leaving], keys[swap.entering], swap.total, swap.change)
            for number, one in enumerate(solution.rounds, 1)
            if isinstance(one, SwapRound)
            for swap in one.swaps
        ]
        self.swaps = pd.DataFrame(tried, columns=["round", "out", "in", "total", "change"])
        self.medoids = [keys[row] for row in solution.end.medoids]
        self.labels = pd.Series(solution.end.labels, keys, name="cluster", copy=True)
        self.total = solution.end.total

    def to_html(
        self, path: str | os.PathLike[str], part: Literal["question", "solution"] | None = None
    ) -> None:
        """Write one file to print: the question and, from a new page, the solution. `part` keeps one."""
        if part is not None and part not in PARTS:
            raise InputError(f'{option("part")} is "question" or "solution", not {part!r}.')
        write_whole(Path(path).expanduser(), self._sheet.page([part] if part else PARTS).encode())

    def _repr_html_(self) -> str:
        return iframe(self._sheet.page(), self._sheet.title, NOTEBOOK_HEIGHT)

    def __repr__(self) -> str:
        return f"<Worksheet {self._sheet.title!r}: {len(self.points)} points>"


def worksheet(
    points: Any = None,
    init: Starts = None,
    algorithm: str = "pam",
    metric: str | None = None,
    *,
    k: int | None = None,
    title: str | None = None,
    n_points: int | None = None,
    student: int | None = None,
    seed: int = 0,
) -> Worksheet:
    """Make an exercise to work by hand, and its solution. The points are never rescaled.

    Parameters
    ----------
    points : array, DataFrame, mapping, path or text, optional
        3 to 20 points, or the distances between them. Text can be a table, or a list such as
        "A(2, 6), B(3, 4), C(7, 3)". Without it, points are generated: whole numbers that give no ties.
    init : sequence of int or str, optional
        The starts, as row numbers or names. By default the first points.
    algorithm : str, default="pam"
        "pam", "fkm" (alternating k-medoids), "kmeans", or "kpp" (the D² draw of k-means++).
    metric : str, optional
        "manhattan", "euclidean", or "precomputed" for a matrix of distances. By default Manhattan for "pam"
        and "fkm", and Euclidean for the others.
    k : int, optional
        The number of clusters. By default that of the starts, or 2. The draw goes on to 3 centres.
    title : str, optional
        The sheet's heading.
    n_points : int, optional
        How many points to generate.
    student : int, optional
        Generate this student's sheet of a class, as `inckpp worksheet --students` does.
    seed : int, default=0
        Fixes the generated points, and the random numbers of the draw.

    Returns
    -------
    Worksheet

    Examples
    --------
    >>> sheet = worksheet("A(1, 1), B(2, 1), C(3, 1), D(8, 5), E(9, 5), F(9, 7)", init=["A", "B"])
    >>> sheet.medoids, sheet.total
    (['E', 'B'], 5.0)
    """
    if points is None:
        if init is not None:
            raise InputError(f"{option('init')} names starts, but there are no points. Give the points too.")
        design = make_design(algorithm, metric, k, n_points, seed)
        return Worksheet(Sheet(variant(design, 1 if student is None else student), title, student))
    for keyword, value in (("n_points", n_points), ("student", student)):
        if value is not None:
            raise InputError(f"{option(keyword)} is for generated points. Leave it out, or give no points.")
    is_matrix = isinstance(metric, str) and metric == "precomputed"
    exercise = make_exercise(points_from(points, is_matrix), init, algorithm, metric, k, seed)
    return Worksheet(Sheet(solve(exercise), title))
