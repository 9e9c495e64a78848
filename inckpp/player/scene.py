"""The points that an animation draws, and where."""

import json
import math
import re
from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np

from inckpp.analysis.projection import Projection, rows_to_draw, sample_note
from inckpp.analysis.recovery import real_classes
from inckpp.figures.style import NEUTRAL, cluster_colour
from inckpp.player.packing import Layers
from inckpp.player.shapes import Ball, Box, Cloud, Ruler, SharesTable
from inckpp.preparation import Prepared
from inckpp.wording import listed, shortened

MOST_POINTS = 8000
FEW_POINTS = 40  # so few can be worked by hand: they get names, a grid and ticks
MOST_CLASSES = 400  # more are no guide to what to draw, how to colour it, or whether a run is right
LONGEST_NAME = 28
# A tag goes beside a group that stands apart, or beside the core of one that has neighbours. For each:
# the percent left off every side, and the share of the points inside that must be the group's own.
OUTLINES = ((0.5, 0.75), (25, 0.4))
WIDEST_TAGGED = 0.3  # a group whose middle half covers more of the picture has no one place for a tag
MOST_OUTLINED = 60  # classes; among more, a name has no place that is clearly one's
PIXEL = re.compile(r"pixel[\d_ ]+", re.IGNORECASE)  # as the digits' columns are named, and MNIST's


def _short(name: str) -> str:
    return shortened(name, LONGEST_NAME)


class PlotScene:
    """The rows in `cloud` are drawn as dots. Any other row that is ever a medoid follows them in `rows`.

    Large data is sampled so that each of the `groups`, a number for every row, still shows.
    """

    def __init__(self, data: Prepared, projection: Projection, groups: np.ndarray) -> None:
        self.data = data
        self.projection = projection
        self.cloud = cloud = rows_to_draw(groups, limit=MOST_POINTS)
        # How many rows each dot stands for, since a small group is drawn more fully than a large one.
        self._weights = np.bincount(groups)[groups[cloud]] / np.bincount(groups[cloud])[groups[cloud]]
        self.rows, self._marked = cloud, cloud[:0]
        self.layers = Layers()
        self._tables: dict[str, int] = {}
        self._labels_layers: dict[tuple[int, ...], int] = {}
        self._point_of: dict[int, int] = {}
        self._space, self.positions = data.space, np.empty((0, 2))
        self._class_boxes: dict[int, Box | None] = {}
        # Bare numbers and short codes would not read as names in a sentence.
        self.class_names = [
            _short(f"class {name}" if len(name) < 3 or name.isdigit() else name) for name in data.class_names
        ]

        drawn = projection.coordinates[cloud]
        sides = np.ptp(drawn, axis=0)
        self._centre = drawn.min(axis=0) + sides / 2
        self._unit = np.full(2, sides.max()) if projection.to_scale else sides * [1, 2]
        self._unit[self._unit == 0] = 1

    def marking(self, rows: np.ndarray) -> Self:
        """A scene to draw on, in which `rows` have a place too. What was drawn on this one holds there."""
        scene, space = copy(self), self.data.space
        scene.layers, scene._marked = self.layers.copy(), np.union1d(self._marked, rows)
        scene._tables, scene._labels_layers = dict(self._tables), dict(self._labels_layers)
        scene.rows = np.concatenate([self.rows, np.setdiff1d(rows, self.rows)])
        scene.positions = self.place(self.projection.coordinates[scene.rows])
        scene._point_of = {row: point for point, row in enumerate(scene.rows.tolist())}
        scene._space = space if len(self.cloud) == space.size else space.subset(scene.rows)
        return scene

    def place(self, coordinates: np.ndarray) -> np.ndarray:
        """Coordinates as the browser wants them: the cloud is centred on 0, and at most 1 across."""
        return np.round((coordinates - self._centre) / self._unit, 6)

    def points(self, rows: Sequence[int]) -> list[int]:
        """The animation's numbers for rows of the data."""
        return [self._point_of[row] for row in rows]

    def add_points(self, coordinates: np.ndarray) -> list[int]:
        """Numbers for places that are no rows."""
        self.positions = np.concatenate([self.positions, self.place(coordinates)])
        return list(range(len(self.positions) - len(coordinates), len(self.positions)))

    def add_table(self, table: SharesTable) -> int:
        return self._tables.setdefault(json.dumps(table), len(self._tables))

    def name(self, row: int) -> str:
        """What the user calls a row. A few rows without names go by the numbers that `init` takes."""
        if self.data.names is not None:
            return _short(self.data.names[row])
        return f"point {self.data.rows[row]}" if self.data.space.size <= FEW_POINTS else ""

    def listed_names(self, rows: Sequence[int]) -> str:
        return listed([name for row in rows if (name := self.name(row))])

    def _labels(self) -> list[str] | None:
        """The names that stand beside the points."""
        if self.data.names is not None:
            return [_short(name) for name in self.data.names[self.rows]]
        return [str(row) for row in self.data.rows[self.rows]] if self.data.space.size <= FEW_POINTS else None

    def _ruler(self) -> Ruler | None:
        """Only where the axes are two of the data's columns, so that a tick means something."""
        data = self.data
        has_own_axes = data.space.metric.has_coordinates and not self.projection.mixes_columns
        if data.space.size > FEW_POINTS or not has_own_axes or data.shape == "places":
            return None
        return {"origin": self._centre.tolist(), "unit": self._unit.tolist()}

    def box(self, is_member: np.ndarray) -> Box | None:
        """The lower left and upper right corners of some rows in the picture, if they have a place."""
        dots, own = self.positions[: len(self.cloud)], is_member[self.cloud]
        if not own.any() or np.ptp(np.percentile(dots[own], [25, 75], axis=0), axis=0).max() > WIDEST_TAGGED:
            return None
        for trim, least_own in OUTLINES:
            low, high = np.percentile(dots[own], [trim, 100 - trim], axis=0)
            inside = ((low <= dots) & (dots <= high)).all(axis=1)
            if own[inside].sum() >= least_own * inside.sum():
                return np.round([*low, *high], 5).tolist()
        return None

    def class_box(self, code: int) -> Box | None:
        if code not in self._class_boxes:
            self._class_boxes[code] = self.box(np.asarray(self.data.classes) == code)
        return self._class_boxes[code]

    def labels_layer(self, medoids: tuple[int, ...]) -> int:
        if medoids not in self._labels_layers:
            labels, _ = self._space.assign(np.array(self.points(medoids)))
            self._labels_layers[medoids] = self.layers.add("labels", labels[: len(self.cloud)])
        return self._labels_layers[medoids]

    def ball(self, radius: float | None) -> Ball | None:
        """The ball about the mean, where the picture is true to the distances."""
        if radius is None or not self.projection.faithful:
            return None
        x, y = self.place(self.projection.coordinates.mean(axis=0))
        return {"x": x, "y": y, "radius": radius / self._unit[0]}

    def _images(self) -> dict[int, list[int]]:
        """The medoids' pixels, from 0 to 255, if the rows are square images."""
        table = self.data.table.frame
        columns = [name for name in table.select_dtypes("number").columns if PIXEL.fullmatch(name)]
        if len(columns) < 16 or math.isqrt(len(columns)) ** 2 != len(columns) or not len(self._marked):
            return {}
        pixels = table.iloc[self.data.rows[self._marked]][columns].to_numpy(float, na_value=0)
        pixels = np.round(255 * (pixels - pixels.min()) / (np.ptp(pixels) or 1)).astype(int)
        return dict(zip(self.points(self._marked.tolist()), pixels.tolist(), strict=True))

    def contents(self) -> Cloud:
        data, cloud = self.data, self.cloud
        notes = [self.projection.note, sample_note(len(cloud), data.space.size)]
        # Only the classes of drawn points are sent: a column of IDs taken for classes has a million.
        drawn, classes = np.unique([] if data.classes is None else data.classes[cloud], return_inverse=True)
        real = set(real_classes(data.class_names))
        tables = [json.loads(table) for table in self._tables]
        return {
            "dataKey": data.key,
            "count": len(cloud),
            "x": self.positions[:, 0].tolist(),
            "y": self.positions[:, 1].tolist(),
            "span": np.maximum(2 * np.abs(self.positions).max(axis=0), 0.05).tolist(),
            "weights": self._weights.round(2).tolist(),
            "rows": self.rows.tolist(),
            "numbers": data.table.row_numbers[data.rows[cloud]].tolist(),
            "names": self._labels(),
            "classes": classes.tolist(),
            "classNames": [self.class_names[code] for code in drawn],
            "classColours": [cluster_colour(code) if code in real else NEUTRAL for code in drawn],
            "classBoxes": [self.class_box(code) for code in drawn] if len(drawn) <= MOST_OUTLINED else [],
            "images": self._images(),
            "faithful": self.projection.faithful,
            "tables": tables,
            "tableRows": max((len(table["rows"]) for table in tables), default=0),
            "axes": [_short(title) for title in self.projection.axis_titles],
            "ruler": self._ruler(),
            "note": " ".join(filter(None, notes)),
        }
