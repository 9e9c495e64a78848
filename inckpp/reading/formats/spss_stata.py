"""SPSS and Stata files, with their value labels."""

import pickle
from typing import Any

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.detection import SAVE_AS
from inckpp.reading.formats.isolated.process import ask
from inckpp.reading.formats.typed import cells_of
from inckpp.reading.grid import Body
from inckpp.reading.log import Log, Topic

# A compressed file can hold ten cells in a byte, and each takes a Python object and its pickle.
MEMORY_PER_BYTE = 1000
MEMORY_PER_CELL = 100


def read_variables(content: bytes, program: str, log: Log) -> Body:
    memory = min(MEMORY_PER_BYTE * len(content), MEMORY_PER_CELL * limits.MAX_CELLS)
    try:
        answer = ask("variables.py", memory, content, program, limits.MOST)
    except (ValueError, MemoryError, TimeoutError):
        raise InputError(f"The {program} file is damaged or cut short. {SAVE_AS}") from None
    limits.check_shape(*answer["shape"])
    columns, worded, partly = [], [], []
    for name, values in answer["columns"].items():
        column = pd.Series(pickle.loads(values)).replace("", None)
        labels = answer["labels"].get(name, {})
        if labels and column.dropna().isin(list(labels)).all():
            column = _in_words(column, labels, ordered=answer["measures"].get(name) in ("ordinal", "scale"))
            worded.append(name)
        elif column.isin(list(labels)).any():  # only the ends of a scale, or 99 for "refused"
            partly.append(name)
        columns.append(cells_of(column))
    if worded:
        log.note(Topic.VALUE_LABELS, *worded)
    if partly:
        log.note(Topic.CODES_KEPT, *partly)
    return Body(columns, list(answer["columns"]), np.arange(1, answer["shape"][0] + 1))


def _in_words(codes: pd.Series, labels: dict[Any, str], *, ordered: bool) -> pd.Series:
    """The categories go by their codes. Unused ones at either end, such as "refused", are left out."""
    used = codes.dropna().unique()
    order = sorted(labels, key=lambda code: (isinstance(code, str), code))  # Stata's .a is a letter
    places = np.flatnonzero([code in used for code in order])
    kept = order[places[0] : places[-1] + 1] if len(places) else []
    return codes.map(labels).astype(pd.CategoricalDtype(list(dict.fromkeys(map(labels.get, kept))), ordered))
