"""A table that has been read, with all that was decided on the way."""

import hashlib
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from inckpp.notes import Note, sentences
from inckpp.reading.options import Guess, Reading, ReadOptions


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """The result of `read_table`.

    Attributes
    ----------
    frame : DataFrame
        The data rows: numbers as numbers, blanks as NaN, all else as text, under unique names.
    features : list of str
        The columns of `frame` that are plain measures, and can be clustered as they stand. `cluster` also
        reads worded scales and the like, and shows what it used in `result.columns`.
    notes : list of str
        What was guessed, skipped or converted, with the warnings first.
    """

    name: str
    frame: pd.DataFrame
    features: list[str]  # the reader knows only those of a matrix; `inckpp.read_table` finds the others
    digest: str  # of every byte and option, so that it can key a cache
    kinds: dict[str, str]  # number, text, date, code, mixed or empty
    original: pd.DataFrame  # the same rows with cells and headers as typed
    row_numbers: np.ndarray  # each row's number in the file, from 1
    class_column: str | None = None  # if it was given with the data
    has_header: bool = True
    is_array: bool = False
    unusable: dict[str, np.ndarray] = field(default_factory=dict)  # why: rows that cannot be clustered
    # suspected code: its columns, where it is still a number
    missing_codes: dict[str, list[str]] = field(default_factory=dict)
    is_stated: bool = False  # the features were given with the data, and not guessed
    is_matrix: bool = False
    options: ReadOptions = field(default_factory=ReadOptions)
    guesses: tuple[Guess, ...] = ()
    records: tuple[Note, ...] = ()  # the reader's notes and warnings
    units: dict[str, str] = field(default_factory=dict)  # as numbers were written: kg, %, $
    decimals: dict[str, str] = field(
        default_factory=dict
    )  # the mark of each column of numbers read from text
    reading: Reading = field(default_factory=Reading)  # for `read_like`
    index_columns: tuple[str, ...] = ()  # the columns that were a DataFrame's index
    labels: dict[str, str] = field(default_factory=dict)  # the question behind a name, in SPSS and Stata
    beyond_gap: tuple[str, ...] = ()  # the columns to the right of an empty one, often a user's workings

    @property
    def notes(self) -> list[str]:
        return sentences(self.records)

    @property
    def warnings(self) -> list[str]:
        return sentences(note for note in self.records if note.is_warning)

    def setting(self, option: str) -> object:
        """The value in use for a reading option, guessed or given; None where it does not apply."""
        return next((guess.value for guess in self.guesses if guess.option == option), None)

    def __repr__(self) -> str:
        return f"<Table {self.name!r}: {len(self.frame):,} rows, {len(self.features):,} features>"


def typed_column(table: Table, name: str) -> pd.Series:
    """A column's cells as typed. It is found by position, since the typed headers may differ or repeat."""
    return table.original.iloc[:, list(table.frame.columns).index(name)]


def table_from_frame(frame: pd.DataFrame, name: str, class_column: str | None = None) -> Table:
    """Wrap data that is already tidy. Every column but the class is a feature."""
    frame = frame.rename(columns=str).reset_index(drop=True)
    digest = hashlib.sha256(repr((name, class_column, list(frame.columns))).encode())
    digest.update(pd.util.hash_pandas_object(frame, index=False).to_numpy().tobytes())
    numeric = set(frame.select_dtypes("number").columns)
    kinds = {column: "number" if column in numeric else "text" for column in frame.columns}
    return Table(
        name=name,
        frame=frame,
        features=[column for column in frame.columns if column != class_column],
        digest=digest.hexdigest(),
        kinds=kinds,
        reading=Reading(kinds=kinds),
        original=frame,
        row_numbers=np.arange(1, len(frame) + 1),
        class_column=class_column,
        is_stated=True,
    )
