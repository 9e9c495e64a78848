"""A data set, and the catalogue entry that describes one before it is loaded."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from inckpp.preparation.rules.screening import screen
from inckpp.reading import Table, read_table, table_from_frame

CLASS_COLUMN = "class"


class Contents(NamedTuple):
    data: np.ndarray
    classes: np.ndarray | None
    feature_names: tuple[str, ...] = ("x", "y")
    text: str = ""  # the set as a CSV file, where it has more columns than these

    def only(self, classes: tuple[int, ...]) -> "Contents":
        """The rows of the given classes, in their order; every row if none is given."""
        if not classes or self.classes is None:
            return self
        kept = np.isin(self.classes, classes)
        return self._replace(data=self.data[kept], classes=self.classes[kept])


@dataclass(frozen=True)
class Entry:
    title: str
    k: int
    description: str
    credit: str
    read: Callable[..., Contents]  # takes the paths of `files`
    files: tuple[str, ...] = ()
    stand_in: str = ""  # the built-in set to offer when the files cannot be had


@dataclass(frozen=True, eq=False)
class Dataset:
    """A data set in its original units.

    `data` has shape (n, d), `classes` has shape (n,) or is None where no classes are known, and `k` is the
    number of clusters that the set is meant to have.
    """

    name: str
    title: str
    description: str
    credit: str
    k: int
    data: np.ndarray = field(repr=False)
    classes: np.ndarray | None = field(repr=False)
    feature_names: tuple[str, ...]
    _text: str = field(default="", repr=False)

    def table(self) -> Table:
        """The set as `inckpp.read_table` would return it, with the classes in a column named "class"."""
        if self._text:
            table = read_table(self._text.encode(), self.name)
            return replace(table, features=screen(table).measures)
        frame = pd.DataFrame(self.data, columns=list(self.feature_names))
        if self.classes is None:
            return table_from_frame(frame, self.name)
        frame[CLASS_COLUMN] = self.classes
        return table_from_frame(frame, self.name, class_column=CLASS_COLUMN)
