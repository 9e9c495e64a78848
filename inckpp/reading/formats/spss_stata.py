"""SPSS and Stata files, with their value labels."""

import pickle
import re
from collections import Counter
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.decoding import encoding_of, unknown_encoding
from inckpp.reading.formats.detection import SAVE_AS
from inckpp.reading.formats.isolated.process import ask
from inckpp.reading.formats.typed import cells_of
from inckpp.reading.grid import Body
from inckpp.reading.log import Log, Topic
from inckpp.wording import cell

# A compressed file can hold ten cells in a byte, and each takes a Python object and its pickle.
MEMORY_PER_BYTE = 1000
MEMORY_PER_CELL = 100


# Before Stata 14, whose files are of release 118, a file did not say how its text is encoded.
UNDECLARED_ENCODING = rb"[\x68-\x73][\x01\x02]|<stata_dta><header><release>117"


def read_variables(content: bytes, program: str, encoding: str | None, log: Log) -> Body:
    memory = min(MEMORY_PER_BYTE * len(content), MEMORY_PER_CELL * limits.MAX_CELLS)
    as_bytes = bool(encoding or re.match(UNDECLARED_ENCODING, content))
    try:
        answer = ask("variables.py", memory, content, program, limits.MAX_SHAPE, as_bytes)
    except (ValueError, MemoryError, TimeoutError):
        raise InputError(f"The {program} file is damaged or cut short. {SAVE_AS}") from None
    limits.check_shape(*answer["shape"])
    decoded = _decodings(answer, encoding, log) if answer.get("as_bytes") else {}

    def spelled(value: Any) -> Any:
        return decoded.get(value, value)

    columns, worded, partly = [], [], []
    for name, pickled in answer["columns"].items():
        values = pickle.loads(pickled)
        column = pd.Series(list(map(spelled, values)) if decoded else values)
        column = column.mask(column == "")
        labels = {spelled(code): spelled(label) for code, label in answer["labels"].get(name, {}).items()}
        labels = _distinct(labels)
        if labels and column.dropna().isin(list(labels)).all():
            column = _in_words(column, labels, ordered=answer["measures"].get(name) in ("ordinal", "scale"))
            worded.append(spelled(name))
        elif column.isin(list(labels)).any():  # only the ends of a scale, or 99 for "refused"
            partly.append(spelled(name))
        columns.append(cells_of(column))
    if worded:
        log.note(Topic.VALUE_LABELS, *worded)
    if partly:
        log.note(Topic.CODES_KEPT, *partly)
    questions = {spelled(name): spelled(label or "").strip() for name, label in answer["questions"].items()}
    return Body(
        columns=columns,
        headers=list(map(spelled, answer["columns"])),
        row_numbers=np.arange(1, answer["shape"][0] + 1),
        labels={name: question for name, question in questions.items() if question not in ("", name)},
    )


def _decodings(answer: dict[str, Any], given: str | None, log: Log) -> dict[str, str]:
    """The true spelling of each text beyond ASCII, in an answer that has a character for each byte."""
    everything = chain(
        answer["columns"],
        answer["questions"].values(),
        *(chain(labels, labels.values()) for labels in answer["labels"].values()),
        chain.from_iterable(map(pickle.loads, answer["columns"].values())),
    )
    foreign = {
        text: text.encode("latin1") for text in everything if isinstance(text, str) and not text.isascii()
    }
    if not foreign:
        return {}
    encoding = encoding_of(b"\n".join(foreign.values()), given, log)
    try:
        # A text of fixed length can end in the middle of a character.
        return {text: raw.decode(encoding, errors="replace") for text, raw in foreign.items()}
    except (LookupError, ValueError):
        raise unknown_encoding(encoding) from None


def _distinct(labels: dict[Any, str]) -> dict[Any, str]:
    """Codes that share a label must not become one level. A shared sign, such as a dot, is no label."""
    uses = Counter(label.strip() for label in labels.values())
    distinct = {}
    for code, label in labels.items():
        if label.strip() and uses[label.strip()] == 1:
            distinct[code] = label
        elif any(map(str.isalnum, label)):
            distinct[code] = f"{label.strip()} ({cell(code)})"
    return distinct


def _in_words(codes: pd.Series, labels: dict[Any, str], *, ordered: bool) -> pd.Series:
    """The categories go by their codes. Unused ones at either end, such as "refused", are left out."""
    used = codes.dropna().unique()
    order = sorted(labels, key=lambda code: (isinstance(code, str), code))  # Stata's .a is a letter
    places = np.flatnonzero([code in used for code in order])
    kept = order[places[0] : places[-1] + 1] if len(places) else []
    return codes.map(labels).astype(pd.CategoricalDtype([labels[code] for code in kept], ordered))
