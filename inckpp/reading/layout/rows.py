"""Tell rows of data from rows of words, by what most rows hold in each column."""

import re
from dataclasses import dataclass

import numpy as np

from inckpp.reading.cells import BLANK, DATE, NUMBER, TEXT, kinds_of, matches
from inckpp.reading.grid import Grid

SAMPLE = 200
RULE = re.compile(r"[-=+:_| ]*(?:[-=_]{3}|-- --)[-=+:_| ]*|[─━═]{3}[─━═ ]*|```\w*")
WITH_UNIT = r"^\p{Sc}?-?\d[\d.,]* ?°?[/A-Za-zµ\x{c0}-\x{ffff}]{1,6}$"  # \pL would take 10 ms to compile
COMMENT = re.compile(r"#+ ?\S|//|% ")


@dataclass(frozen=True)
class Row:
    position: int
    cells: list[str]
    kinds: np.ndarray
    fill: int  # cells that are not blank
    values: int  # numbers and dates, in columns of such
    words: int  # cells of text in those columns, as a header has them

    @property
    def first(self) -> str:
        return next(filter(None, self.cells), "")

    @property
    def is_data(self) -> bool:
        return self.values >= max(self.words, 1)

    @property
    def is_comment(self) -> bool:
        # "#1 Fan" and "#FF0000" can name a row of data.
        return bool(COMMENT.match(self.first)) and (
            not self.is_data or self.words > 0 or self.first.lstrip("#/%").startswith(" ")
        )

    @property
    def is_rule(self) -> bool:
        """A line drawn with signs, as under the header of a printed table."""
        return bool(RULE.fullmatch(self.text[:500]))

    @property
    def is_setting(self) -> bool:
        """Whether it is a label and its value, as an instrument writes them: "Samples:,150"."""
        return self.first.endswith((":", "=")) and len(self.first) > 1 and self.fill <= 2

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells[:20]))


def adjacent(above: Row, below: Row) -> bool:
    return below.position == above.position + 1


class RowPattern:
    """What the rows of a grid are usually like, by a sample of them.

    `holds_values` tells the columns that mostly hold numbers or dates, and `holds_numbers` those of numbers.
    `fill` is how many cells a row usually fills, and `extent` how many columns it reaches across.
    """

    def __init__(self, grid: Grid, start: int, end: int) -> None:
        self.grid = grid
        fill = grid.fill[start:end]
        # Titles and notes have one cell, and can outnumber the rows of a small table.
        has_several_columns = (fill > 1).sum() >= max((fill > 0).sum() / 5, 1)
        rows = start + np.flatnonzero(fill > 1 if has_several_columns else fill > 0)
        rows = rows[:: len(rows) // SAMPLE + 1]
        self._has_units: np.ndarray | None = None  # for each column; the first look, at the sample, decides
        self.cells, self.kinds = self._look_at(rows)
        # In a short table, the header and a row of units could outnumber the values of a column.
        with_values = np.isin(self.kinds, (NUMBER, DATE)).any(axis=1)
        if with_values.sum() >= max(len(rows) / 4, 1):
            rows, self.cells, self.kinds = rows[with_values], self.cells[with_values], self.kinds[with_values]
        numbers, dates, texts = ((self.kinds == kind).sum(axis=0) for kind in (NUMBER, DATE, TEXT))
        self.holds_values = (numbers + dates > 0) & (numbers + dates >= texts)
        self.holds_numbers = self.holds_values & (numbers >= dates)
        self.fill = float(np.median(grid.fill[rows]))
        self.extent = int(np.median(grid.extent[rows]))

    def _look_at(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        block = self.grid.block(rows)
        shape = (len(self.grid.columns), len(rows))
        kinds = kinds_of(block).reshape(shape).T
        # "12 kg" is a value where most of its column is like it, but "1st" alone can be a header.
        with_unit = kinds.T.ravel() == TEXT
        with_unit[with_unit] = matches(block.filter(with_unit), WITH_UNIT)
        with_unit = with_unit.reshape(shape).T
        if self._has_units is None:
            self._has_units = with_unit.sum(axis=0) >= max(len(rows) / 2, 2)
        kinds[with_unit & self._has_units] = NUMBER
        return block.to_numpy(zero_copy_only=False).reshape(shape).T, kinds

    def rows(self, positions: np.ndarray) -> list[Row]:
        """Describe the rows at these ascending positions."""
        if not len(positions):
            return []
        cells, kinds = self._look_at(positions)
        values = ((kinds == NUMBER) & self.holds_values) | (
            (kinds == DATE) & self.holds_values & ~self.holds_numbers
        )
        words = np.isin(kinds, (TEXT, DATE)) & self.holds_values & ~values
        counts = zip((kinds != BLANK).sum(axis=1), values.sum(axis=1), words.sum(axis=1), strict=True)
        return [
            Row(int(position), list(cells[index]), kinds[index], *map(int, count))
            for index, (position, count) in enumerate(zip(positions, counts, strict=True))
        ]

    def is_wordy(self, row: Row) -> bool:
        """Whether the row has words where most rows have numbers, as a header or a row of units does."""
        beside_row_names = (
            row.fill == 1 and not row.cells[0] and self.fill == 2 == self.extent == len(row.cells)
        )
        wide = row.fill > self.fill / 2 or beside_row_names
        return wide and row.words > row.values and not row.is_setting
