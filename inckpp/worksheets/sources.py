"""Points from what a user has: pasted text, a file, a frame, an array or a mapping. Nothing is rescaled."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.inputs.tables import as_table
from inckpp.reading import Table, read_table
from inckpp.wording import quoted
from inckpp.worksheets.points import MOST_COLUMNS, MOST_POINTS, Points, check_point_count, checked_points

LONGEST_TEXT = 10_000  # The largest matrix fits, with every digit of its distances.
_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_NUMBERS = rf"{_NUMBER}(?:[,; \t]+{_NUMBER})*"
# As a textbook prints a point: "A(2, 6)", "x1 = (2, 6)" or "(2, 6)". And a line such as "P1: 2, 6".
_BRACKETED = re.compile(rf"([^()\[\],;=:\n]{{0,60}})(?:[=:] *)?[(\[] *({_NUMBERS}) *[)\]]")
_LABELLED = re.compile(rf"([^,;=:\t]+)[=:] *({_NUMBERS})")
_BETWEEN_POINTS = " \t\n,;.{}[]"


def points_from(source: Any, is_matrix: bool = False) -> Points:
    """Text and files may show by themselves that they hold distances. Other sources must say so."""
    if isinstance(source, str) and not is_path(source):
        return pasted_points(source, is_matrix)
    if isinstance(source, str | os.PathLike):
        source = Path(source).expanduser()
    if isinstance(source, Path | bytes):
        source = read_table(source, matrix=is_matrix or None)
    if isinstance(source, Table):
        return _from_table(source)
    if isinstance(source, Mapping):
        return checked_points(_as_rows(list(source.values())), list(source), is_matrix=is_matrix)
    if isinstance(source, pd.Series):
        source = source.to_frame()
    if isinstance(source, list | tuple | np.ndarray):
        return checked_points(_as_rows(source), is_matrix=is_matrix)
    return _from_frame(pd.DataFrame(as_table(source)), is_matrix)


def pasted_points(text: str, is_matrix: bool = False) -> Points:
    """The text itself holds the points. It is never taken for the name of a file."""
    most_on_a_line = max(
        (len(re.findall(_NUMBER, line)) for line in text[:LONGEST_TEXT].splitlines()), default=0
    )
    if len(text) > LONGEST_TEXT or most_on_a_line > MOST_POINTS * (MOST_COLUMNS + 1):
        raise InputError(f"This text is too long for a worksheet, which takes at most {MOST_POINTS} points.")
    lines = [line for line in text.replace("−", "-").splitlines() if line.strip()]
    if not lines:
        raise InputError("There are no points. Give them as in A(2, 6), B(3, 4), C(7, 3), or as a table.")
    text = "\n".join(lines)
    if len(lines) == 1 and re.fullmatch(_NUMBERS, text.strip(_BETWEEN_POINTS)):
        return checked_points(_numbers(text))
    if listed := _listed_points(text, lines):
        names, rows = [name for name, _ in listed], [_numbers(numbers) for _, numbers in listed]
        return checked_points(_as_rows(rows), names if any(names) else None, is_matrix=is_matrix)
    if triangle := _lower_triangle(lines):
        return triangle
    table = read_table(text.encode(), matrix=is_matrix or None)
    for number, line in enumerate(lines[1:], 2):
        # The reader takes an odd line for a title or a footer, but here it is a mistyped point.
        if number not in table.row_numbers and re.search(r"\w", line):
            raise InputError(f"{quoted(line)} is not a point like the others. Correct it, or leave it out.")
    return _from_table(table)


def is_path(text: str) -> bool:
    looks_like_file = re.fullmatch(r"[^\n]*\.[A-Za-z]\w{1,6}", text) or not re.search(r"[\d\n]", text)
    return bool(text.strip()) and (bool(looks_like_file) or os.path.isfile(text))  # noqa: PTH113


def _numbers(text: str) -> list[float]:
    if ";" in text.strip(_BETWEEN_POINTS):  # As in (1,5; 2), where the comma is the decimal mark.
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return [float(number) for number in re.findall(_NUMBER, text)]


def _listed_points(text: str, lines: list[str]) -> list[tuple[str, str]]:
    """Each point's name and numbers, if the points are listed and are no table."""
    labelled = [_LABELLED.fullmatch(line.strip(_BETWEEN_POINTS)) for line in lines]
    if all(labelled):
        return [(match[1].strip(), match[2]) for match in labelled if match]
    bracketed = _BRACKETED.findall(text)
    if len(bracketed) < 2:
        return []
    for rest in _BRACKETED.sub("\n", text).splitlines():
        if re.search(r"\d", rest):  # A mistyped point must not vanish.
            raise InputError(f"{quoted(rest.strip(' ,;'))} is not a point. Write each as in A(2, 6).")
    return [
        (re.sub(r"^and\b", "", name.strip(_BETWEEN_POINTS)).strip(), numbers) for name, numbers in bracketed
    ]


def _lower_triangle(lines: list[str]) -> Points | None:
    """Half a matrix as it is typed: each line has one more distance, and ends with the 0 of the diagonal."""
    rows = [re.fullmatch(rf"(?:(\D.*?)[,; \t]+)??({_NUMBERS})", line.strip(" \t,;")) for line in lines]
    found = rows if rows[0] else rows[1:]  # The first line may be a header.
    distances = [_numbers(match[2]) if match else [] for match in found]
    if len(found) < 2 or any(len(row) != size or row[-1] for size, row in enumerate(distances, 1)):
        return None
    matrix = np.array([np.pad(row, (0, len(distances) - len(row))) for row in distances])
    names = [match[1] for match in found if match]
    return checked_points(matrix + matrix.T, names if any(names) else None, is_matrix=True)


def _as_rows(rows: Any) -> Any:
    if isinstance(rows, list | tuple) or np.ndim(rows) > 0:
        check_point_count(len(rows))
        if not any(np.iterable(row) for row in rows):
            rows = [[value] for value in rows]
    return as_table(rows)


def _from_table(table: Table) -> Points:
    frame = table.frame
    check_point_count(len(frame))
    if not table.is_matrix and frame.isna().any(axis=None):
        row = table.row_numbers[frame.isna().any(axis=1).to_numpy().argmax()]
        raise InputError(f"Row {row} lacks a value, or has text in place of a number. Correct that row.")
    has_header = table.setting("header") != 0
    first = frame.columns[0]
    counts_rows = frame[first].tolist() == list(range(1, len(frame) + 1))
    if (
        not table.is_matrix
        and has_header
        and counts_rows
        and frame.shape[1] > 2
        and not str(first).lower().startswith("x")
    ):
        frame = frame.set_index(first)  # "Point, x, y" with the points numbered.
    if table.is_matrix and frame.shape[1] > len(frame):
        return checked_points(frame.iloc[:, -len(frame) :], frame[first].tolist(), is_matrix=True)
    if not has_header:
        frame = frame.set_axis(range(frame.shape[1]), axis=1)
    return _from_frame(frame, table.is_matrix)


def _from_frame(frame: pd.DataFrame, is_matrix: bool) -> Points:
    """The first column names the points if it holds text, and otherwise an index of text does."""
    check_point_count(len(frame))
    names = None
    if pd.to_numeric(frame.iloc[:, 0], errors="coerce").isna().all():
        names, frame = frame.iloc[:, 0].tolist(), frame.iloc[:, 1:]
    elif frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        names = frame.index.tolist()
    has_headers = not pd.api.types.is_integer_dtype(frame.columns)
    headers = [str(name) for name in frame.columns] if has_headers else None
    if is_matrix and names is None and frame.shape[1] == len(frame):
        names = headers
    for name, cells in frame.items():
        if pd.to_numeric(cells, errors="coerce").isna().all():
            raise InputError(
                f"Column {quoted(name)} holds no numbers. Only the first column may, and it names the points."
            )
    return checked_points(frame, names, headers, is_matrix)
