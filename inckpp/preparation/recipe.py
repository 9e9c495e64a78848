"""Every decision between a file and its points. deciding.py makes a recipe, and applying.py follows it.

The Columns table, the notes, the snippet and the saved model are views of it. A saved model stores these
records field by field, so a new field needs a default, and a released one keeps its name and meaning.
"""

from dataclasses import dataclass

import numpy as np

from inckpp.preparation.choices import Choices
from inckpp.preparation.columns import Column, Role
from inckpp.preparation.shaping.steps import Shaping
from inckpp.reading import Reading


@dataclass(frozen=True)
class Input:
    """A column that a file must have, and how its numbers were written."""

    name: str
    unit: str = ""
    typical_size: float | None = None  # tells 0.12 from 12 where only one of two files writes %


@dataclass(frozen=True, eq=False)
class Donors:
    """Points that blanks are filled from. A blank gets the median of the nearest `neighbours`."""

    points: np.ndarray
    neighbours: int


@dataclass(frozen=True, eq=False)
class Recipe:
    stated: Choices  # what the user asked for; the fields below have all the rest decided
    reading: Reading
    inputs: tuple[Input, ...]
    shaping: Shaping
    lists: dict[str, list[str]]  # the options of each column that lists several in a cell
    columns: tuple[Column, ...]  # of the shaped table, in its order
    features: tuple[str, ...]  # in the order of the points' coordinates
    series: tuple[tuple[str, ...], ...]  # features that share one scale
    place: tuple[str, ...]  # latitude and longitude, if the table has them
    metric: str
    scaling: str
    blanks: str
    donors: Donors | None = None

    @property
    def feature_columns(self) -> list[Column]:
        by_name = {column.name: column for column in self.columns}
        return [by_name[name] for name in self.features]

    @property
    def weights(self) -> dict[str, float]:
        """Those that the user gave to features."""
        given = self.stated.weights
        return {column.name: column.weight for column in self.feature_columns if column.name in given}

    @property
    def name_column(self) -> str | None:
        return self._holder(Role.NAME)

    @property
    def class_column(self) -> str | None:
        return self._holder(Role.CLASS)

    @property
    def weight_column(self) -> str | None:
        return self._holder(Role.WEIGHT)

    def _holder(self, role: Role) -> str | None:
        """A column that the user named for a role has it, even if they made it a feature too."""
        stated = getattr(self.stated, f"{role}_column")
        return stated or next((column.name for column in self.columns if column.role == role), None)
