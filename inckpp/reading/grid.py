"""Cells as they stand in a file, before anything is known about their meaning."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading.cells import respelled
from inckpp.reading.text_bytes import TextBytes

INVISIBLE = " \0\t\r\n\f\v\xa0\u2009\u200b\u200e\u200f\u202f\u3000"
EXACT_INTEGERS = 2**53
_TEXT_DTYPE: Any = pd.api.types.pandas_dtype("str")


def whole_if_possible(numbers: np.ndarray) -> np.ndarray:
    whole = (numbers == np.rint(numbers)).all() and (np.abs(numbers) < EXACT_INTEGERS).all()
    return numbers.astype(np.int64) if whole else numbers


def text_series(text: pa.Array) -> pd.Series:
    """Text as this version of pandas holds it, with NaN for null. Before pandas 3 that is as objects."""
    if not isinstance(_TEXT_DTYPE, np.dtype):
        return pd.Series(_TEXT_DTYPE.__from_arrow__(text), copy=False)
    values = text.to_pandas()  # equal cells share one object
    return values.where(values.notna(), np.nan) if text.null_count else values


def _is_tidy(text: TextBytes) -> bool:
    """Whether it is plain that no cell needs trimming or respelling."""
    spaces = b" \0\t\r\n\f\v"
    return text.is_empty or (
        text.is_ascii and not text.has_at(0, spaces + b"=").any() and not text.has_at(-1, spaces + b"-").any()
    )


@dataclass(frozen=True)
class Cells:
    """One column. A cell that the format stores as a number is in `numbers`, and is "" in `typed`."""

    typed: pa.Array
    numbers: np.ndarray | None = None
    stored: pd.Series | None = None  # the format's own values, where text would not give them back
    kind: str | None = None  # text, date or number, if the format says so, whatever the cells look like
    is_trimmed: bool = False  # known from the column that these were taken from

    def __len__(self) -> int:
        return len(self.typed)

    @cached_property
    def text(self) -> pa.Array:
        if self.is_trimmed or _is_tidy(TextBytes(self.typed)):
            return self.typed
        trimmed = respelled(pc.utf8_trim(self.typed, INVISIBLE))
        return self.typed if trimmed.equals(self.typed) else trimmed

    @cached_property
    def filled(self) -> np.ndarray:
        filled = TextBytes(self.text).lengths > 0
        return filled if self.numbers is None else filled | ~np.isnan(self.numbers)

    @property
    def has_text(self) -> bool:
        return not TextBytes(self.typed).is_empty

    def take(self, rows: np.ndarray) -> "Cells":
        """The cells at these rows."""
        unbroken = len(rows) and rows[-1] - rows[0] == len(rows) - 1 and (np.diff(rows) == 1).all()
        return replace(
            self,
            typed=self.typed.slice(rows[0], len(rows)) if unbroken else self.typed.take(rows),
            numbers=None if self.numbers is None else self.numbers[rows],
            stored=None if self.stored is None else self.stored.iloc[rows].reset_index(drop=True),
            is_trimmed=self.text is self.typed,
        )

    def shown(self) -> pa.Array:
        """Every cell as trimmed text, stored numbers too."""
        if self.numbers is None:
            return self.text
        numbers = pa.array(self.numbers, from_pandas=True)
        whole = pc.and_(pc.equal(numbers, pc.floor(numbers)), pc.less(pc.abs(numbers), float(EXACT_INTEGERS)))
        digits = pc.if_else(whole, numbers, None).cast(pa.int64()).cast(self.text.type)
        return pc.coalesce(digits, numbers.cast(self.text.type), self.text)

    def fingerprint(self) -> bytes:
        """A hash of the cells and their type."""
        digest = hashlib.sha256(str(len(self)).encode())
        if self.has_text:
            digest.update(pa.record_batch([self.typed], ["cells"]).serialize())
        if self.numbers is not None:
            digest.update(np.ascontiguousarray(self.numbers).data)
        dtype = None if self.stored is None else self.stored.dtype
        order = (list(dtype.categories), dtype.ordered) if isinstance(dtype, pd.CategoricalDtype) else None
        digest.update(repr((self.kind, order)).encode())
        return digest.digest()

    def original(self) -> pd.Series:
        if self.stored is not None:
            return self.stored
        if self.numbers is None:
            return text_series(self.typed)
        if not self.has_text:
            return pd.Series(whole_if_possible(self.numbers), copy=True)
        cells = self.typed.to_numpy(zero_copy_only=False)
        for row in np.flatnonzero(~np.isnan(self.numbers)):
            number = float(self.numbers[row])
            cells[row] = int(number) if number.is_integer() and abs(number) < EXACT_INTEGERS else number
        return pd.Series(cells, dtype=object)


@dataclass(frozen=True)
class Grid:
    """Every row of a sheet or text file, blank ones too, so that row i is what a user calls row i + 1."""

    columns: list[Cells]
    lengths: np.ndarray | None = None  # in a text file, how many cells each row has
    separator: str | None = None
    has_quotes: bool = False
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, first row, last row

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @property
    def is_spaced(self) -> bool:
        """Whether it was split at spaces. Then blank cells vanish, and a sentence looks like a row."""
        return self.separator in ("whitespace", "aligned")

    @cached_property
    def fill(self) -> np.ndarray:
        """How many cells of each row are not blank."""
        return sum((column.filled for column in self.columns), np.zeros(len(self), dtype=np.int32))

    @cached_property
    def extent(self) -> np.ndarray:
        """How many columns each row reaches across."""
        extent = np.zeros(len(self), dtype=np.int32)
        for count, column in enumerate(self.columns, start=1):
            np.copyto(extent, count, where=column.filled)
        return extent

    def block(self, rows: np.ndarray) -> pa.Array:
        """The text of these ascending rows, one column after another."""
        places = pa.array(rows)
        text = pa.concat_arrays([column.text.take(places) for column in self.columns])
        if all(column.numbers is None for column in self.columns):
            return text
        none = np.full(len(rows), np.nan)
        numbers = [none if column.numbers is None else column.numbers[rows] for column in self.columns]
        return Cells(text, np.concatenate(numbers), is_trimmed=True).shown()

    def take(self, rows: np.ndarray) -> list[Cells]:
        """The columns at these ascending rows. A cell merged down over several of them stands in each."""
        sources: dict[int, np.ndarray] = {}
        for position, first, last in self.merged:
            start, end = np.searchsorted(rows, [first, last + 1])
            if start < end and rows[start] == first:
                if position not in sources:
                    sources[position] = rows.copy()
                sources[position][start:end] = first
        return [column.take(sources.get(position, rows)) for position, column in enumerate(self.columns)]

    def row(self, row: int) -> list[str]:
        return self.block(np.array([row])).to_pylist()


@dataclass(frozen=True)
class Body:
    """The data rows of a table, and the headers above them as typed ("" where there is none)."""

    columns: list[Cells]
    headers: list[str]
    row_numbers: np.ndarray
    has_header: bool = True
    separator: str | None = None
    lengths: np.ndarray | None = None
    header_length: int = 0
    index_columns: int = 0  # how many of the first columns are a DataFrame's index
    labels: dict[str, str] = field(default_factory=dict)  # what a format says each header stands for
    first_gap: int | None = None  # how many columns stand before the first empty one between two others
    misaligned: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=int))
