"""Check the quotes of a text file. A CSV parser would let an unclosed one swallow rows in silence."""

import csv
import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.errors import InputError
from inckpp.reading.cells import as_mask
from inckpp.reading.grid import Cells, Grid
from inckpp.reading.log import Log, Topic


def mend_quotes(text: bytes, sign: str, log: Log) -> tuple[bytes, str | None]:
    """Return text whose quotes follow the CSV rules, and the quote sign to parse it with, if any."""
    separator = f"\\x{ord(sign):02x}"
    single = re.search(f"(?m)(?:^|{separator}) *'[^'\n]*' *(?:{separator}|\r?$)".encode(), text[:65536])
    for quote in ("'", '"') if single and b'"' not in text[: single.start() + 1] else ('"',):
        if quote.encode() not in text:
            return text, None
        enclosed = f"{quote}(?:[^{quote}]|{quote}{quote})*{quote}"
        bare = f" *(?:[^{quote} {separator}\\n][^{separator}\\n]*)?"
        for variant in _escapings(text, quote):
            if _all_cells(variant, f"{enclosed}|{bare}", separator):
                return variant, quote
            if _all_cells(variant, f" *{enclosed} *|{bare}", separator):
                padded = f"(^|[{separator}\\n]) *({enclosed}) *"
                return pc.replace_substring_regex(_whole(variant), padded, r"\1\2").as_py(), quote

    # Quotes that close early, as in "Big" Joe, do no harm beyond their own line.
    loose = f'{enclosed}|"[^"\\n]*"[^{separator}\\n]*|(?:[^"{separator}\\n][^{separator}\\n]*)?'
    if _all_cells(text, loose, separator):
        return text, '"'
    rest = pc.replace_substring_regex(
        _whole(text), f"^(?:(?:{loose})\\r?[{separator}\\n])*", "", max_replacements=1
    )
    line = text.count(b"\n", 0, len(text) - len(rest.as_py())) + 1
    if len(re.findall(f'(?m)(?:^|{separator})"[^"\n]*"(?:{separator}|\r?$)'.encode(), text[:65536])) > 0:
        raise InputError(f"A quote opens on line {line:,} and is not closed. Close it or take it out.")
    log.warn(Topic.UNCLOSED_QUOTE, line=line)
    return text, None


def with_rows_unwrapped(grid: Grid, sign: str, width: int, log: Log) -> Grid:
    """A spreadsheet that took each line for one cell wraps those with a quote whole in quotes."""
    first = grid.columns[0].typed
    suspects = np.flatnonzero(as_mask(pc.match_substring(first, sign)))
    if not len(suspects) or grid.lengths is None:
        return grid
    suspects = suspects[grid.extent[suspects] == 1]
    unwrapped = {}
    for row, line in zip(suspects, first.take(suspects).to_pylist(), strict=True):
        try:
            cells = next(csv.reader([line], delimiter=sign, strict=True))
        except csv.Error:
            continue
        is_sentence = any(cell.startswith(" ") for cell in cells)
        is_one_value = grid.lengths[row] > 1 and '"' not in line  # as "1,5" before a blank cell
        if len(cells) == width and not is_sentence and not is_one_value:
            unwrapped[row] = cells
    if not unwrapped:
        return grid
    log.note(Topic.WRAPPED_ROWS, rows=[int(row) + 1 for row in unwrapped])
    mask = np.isin(np.arange(len(grid)), list(unwrapped))
    columns = list(grid.columns)
    for position, parts in enumerate(zip(*unwrapped.values(), strict=True)):
        typed = columns[position].typed
        columns[position] = Cells(pc.replace_with_mask(typed, pa.array(mask), pa.array(parts, typed.type)))
    return replace(grid, columns=columns, lengths=np.where(mask, width, grid.lengths))


def _escapings(text: bytes, quote: str) -> list[bytes]:
    """R, MySQL and Weka put a backslash before a quote where CSV doubles it."""
    escaped = f"\\{quote}".encode()
    if b"\\" not in text or escaped not in text:  # a search for one byte is far faster
        return [text]
    return [text, text.replace(escaped, quote.encode() * 2)]


def _whole(text: bytes) -> pa.Scalar:
    """The text as one Arrow value, without a copy."""
    edges = pa.py_buffer(np.array([0, len(text)], np.int64))
    return pa.Array.from_buffers(pa.large_binary(), 1, [None, edges, pa.py_buffer(text)])[0]


def _all_cells(text: bytes, cell: str, separator: str) -> bool:
    return pc.match_substring_regex(_whole(text), f"^(?:{cell})(?:\\r?[{separator}\\n](?:{cell}))*$").as_py()
