"""Read the variables of an SPSS or Stata file."""

import io
import pickle
from contextlib import suppress
from functools import partial
from typing import Any

import pyreadstat


def answer(content: bytes, program: str, most: tuple[int, int, int], as_bytes: bool) -> dict[str, Any]:
    """With `as_bytes`, or if the text is not in the file's own encoding, each character stands for a byte."""
    read: Any = pyreadstat.read_sav if program == "SPSS" else pyreadstat.read_dta
    if not as_bytes:
        with suppress(pyreadstat.ReadstatError, UnicodeError):
            return read_with(read, content, most)
    return read_with(partial(read, encoding="latin1"), content, most) | {"as_bytes": True}


def read_with(read: Any, content: bytes, most: tuple[int, int, int]) -> dict[str, Any]:
    _, about = read(io.BytesIO(content), metadataonly=True, output_format="dict")
    shape = (about.number_rows or 0, about.number_columns)
    if any(size > limit for size, limit in zip((*shape, shape[0] * shape[1]), most, strict=True)):
        return {"shape": shape}
    # Some programs leave the number of rows out of the header.
    most_rows = min(most[0], most[2] // max(shape[1], 1)) + 1
    columns, about = read(io.BytesIO(content), row_limit=most_rows, output_format="dict")
    return {
        "shape": (max(map(len, columns.values()), default=0), len(columns)),
        "columns": {name: pickle.dumps(list(values)) for name, values in columns.items()},
        "labels": about.variable_value_labels,
        "questions": about.column_names_to_labels,
        "measures": about.variable_measure,
    }
