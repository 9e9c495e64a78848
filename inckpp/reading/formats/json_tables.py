"""JSON: a list of records or of rows, a record on each line, or a list for each column; nested or not."""

import json
import re
from typing import Any

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.detection import HEAD, IF_PLAIN, JSON, SAVE_AS
from inckpp.reading.formats.nested import vector_length
from inckpp.reading.formats.typed import body_of, cells_of_objects
from inckpp.reading.grid import Body, Grid
from inckpp.reading.log import Log, Topic

MOST_CONTAINERS = 5 * limits.MAX_ROWS  # each costs far more memory than its two brackets
OPENING = rb"(?:\s*+(?://|```).*+)*+\s*+(?=[\[{])"  # perhaps after comments, or pasted with its fence
DOCUMENT = re.compile(r"\S")


def read_json(text: bytes, log: Log) -> Body | Grid | None:
    """None if the text is no JSON. Bare rows give a grid, since the first of them may be a header."""
    if not (opening := re.match(OPENING, text)):
        return None
    if opening[0].strip():
        text = b"\n" * opening[0].count(b"\n") + text[opening.end() :].rstrip().removesuffix(b"```")
    try:
        documents = _documents(text)
        if documents is None:
            return None
        path, table = _find_table(documents[0]) if len(documents) == 1 else ("", documents)
        log.format = "json"
        if path:
            log.note(Topic.JSON_PATH, path=path)
        if not table:
            raise InputError(f"The JSON holds no rows. {SAVE_AS}")
        if isinstance(table, list) and all(isinstance(row, list) for row in table):
            return _grid(table)
        return body_of(_frame(table, log), log)
    except RecursionError:
        raise InputError(f"The JSON is nested too deeply to be a table. {SAVE_AS}") from None


def _documents(text: bytes) -> list[Any] | None:
    """One document, or one record after another."""
    if text.count(b",") > limits.MAX_CELLS or text.count(b"[") + text.count(b"{") > MOST_CONTAINERS:
        raise InputError(
            f"The JSON has more than the limit of {limits.MAX_CELLS:,} values, or of {MOST_CONTAINERS:,} "
            "objects and lists. Save fewer rows or columns."
        )
    source, decoder, documents, end = text.decode(), json.JSONDecoder(strict=False), [], 0
    try:
        while start := DOCUMENT.search(source, end):
            document, end = decoder.raw_decode(source, start.start())
            documents.append(document)
            if len(documents) > 1 and not (isinstance(document, dict) and isinstance(documents[0], dict)):
                return None
    except ValueError as error:
        if not re.match(JSON, text[:HEAD]):
            return None
        raise InputError(f"The JSON is damaged or cut short ({error}). {IF_PLAIN}") from None
    return documents


def _find_table(node: Any, path: str = "") -> tuple[str, Any]:
    """Services wrap their rows, as in {"count": 3, "results": [...]} or [{"page": 1}, [...]]."""
    if isinstance(node, list):
        wrapped = len(node) == 2 and isinstance(node[0], dict) and _holds_rows(node[1])
        return path, node[1] if wrapped else node
    if {"columns", "data"} <= node.keys() and isinstance(node["columns"], list) and _holds_rows(node["data"]):
        return path, _with_names(node)
    lists = {key: child for key, child in node.items() if isinstance(child, list | dict)}
    if _are_columns(lists) and (len(lists) > 1 or len(node) == 1):  # a title or a count may stand beside them
        return path, lists
    found = [
        _find_table(child, f"{path}.{key}".lstrip("."))
        for key, child in node.items()
        if isinstance(child, dict) or _holds_rows(child)
    ]
    tables = [(where, table) for where, table in found if _cell_count(table) > 0]
    if tables and not _are_keyed(node):
        return max(tables, key=lambda entry: (entry[0] == "data", _cell_count(entry[1])))
    return path, node if _are_keyed(node) else [node]


def _holds_rows(node: Any) -> bool:
    return isinstance(node, list) and bool(node) and isinstance(node[0], dict | list)


def _are_columns(node: dict[str, Any]) -> bool:
    lists = all(isinstance(child, list) and not _holds_rows(child) for child in node.values())
    return lists and len({len(child) for child in node.values()}) == 1


def _are_keyed(node: dict[str, Any]) -> bool:
    """Objects with much the same keys: rows by their names, or columns by theirs."""
    children = list(node.values())
    if not children or not all(isinstance(child, dict) for child in children):
        return False
    if len(children) == 1:
        return all(key.isdigit() for key in children[0])
    return 2 * len(children[0].keys() & children[1].keys()) > min(len(children[0]), len(children[1]))


def _cell_count(table: Any) -> int:
    """A rough count. A single record counts as 0, since it most likely holds settings and not data."""
    parts = list(table.values()) if isinstance(table, dict) else table
    return len(parts) * len(parts[0]) if len(parts) > 1 and isinstance(parts[0], dict | list) else 0


def _with_names(split: dict[str, Any]) -> Any:
    """pandas' "split": the names of the columns, and perhaps of the rows, stand apart from the rows."""
    names = [str(name.get("name", name) if isinstance(name, dict) else name) for name in split["columns"]]
    if not all(isinstance(row, list) and len(row) == len(names) for row in split["data"]):
        return split["data"]
    records = [dict(zip(names, row, strict=True)) for row in split["data"]]
    index = split.get("index")
    if isinstance(index, list) and len(index) == len(records) and isinstance(index[0], str):
        return [{"index": name} | record for name, record in zip(index, records, strict=True)]
    return records


def _grid(rows: list[list[Any]]) -> Grid:
    width = max(map(len, rows))
    limits.check_shape(len(rows), width, spare_rows=1)
    columns = ((row[at] if at < len(row) else None for row in rows) for at in range(width))
    return Grid(
        [cells_of_objects(np.fromiter(cells, object)) for cells in columns],
        np.array(list(map(len, rows))),
        ",",
    )


def _frame(table: list[Any] | dict[str, Any], log: Log) -> pd.DataFrame:
    if isinstance(table, list):
        return _records([row if isinstance(row, dict) else {"value": row} for row in table])
    if _are_columns(table):
        return pd.DataFrame(table, dtype=object)
    if _keys_are_columns(table):
        limits.check_shape(len({key for column in table.values() for key in column}), len(table))
        frame = pd.DataFrame(table, dtype=object)
    else:
        frame = _records(list(table.values())).set_axis(list(table))
    if frame.index.astype(str).str.isdigit().all():
        return frame.reset_index(drop=True)
    log.note(Topic.JSON_KEYS, example=str(frame.index[0]))
    return frame


def _keys_are_columns(table: dict[str, dict[str, Any]]) -> bool:
    """Whether the outer keys name the columns, and the inner ones the rows.

    The rows are the level that is numbered; or else that which mixes text with numbers; or else the longer.
    """
    first = next(iter(table.values()))
    across = [child.get(next(iter(first), "")) for child in table.values()]
    if all(map(str.isdigit, table)) != all(map(str.isdigit, first)) and ("0" in table or "0" in first):
        return "0" in first
    mixed = [
        len({isinstance(cell, str) for cell in cells if cell is not None})
        for cells in (first.values(), across)
    ]
    return mixed[0] < mixed[1] if mixed[0] != mixed[1] else len(first) > len(table)


def _records(records: list[dict[str, Any]]) -> pd.DataFrame:
    limits.check_shape(len(records), 0)
    flat = [_flattened(record) for record in records]
    limits.check_shape(len(flat), len({key for record in flat for key in record}))
    frame = pd.DataFrame(flat, dtype=object)
    # Lists that are no vectors, such as a district's outline, go last, so as not to be taken for row names.
    last = [
        name
        for name, column in frame.items()
        if isinstance(column.iloc[0], list) and not vector_length(column)
    ]
    return frame[[*frame.columns.drop(last), *last]]


def _flattened(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= _flattened(value, f"{prefix}{key}.")
        else:
            flat[prefix + key] = value
    return flat
