"""Rows whose cells do not line up with the columns."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading.cells import TEXT, kinds_of
from inckpp.reading.grid import Body, Grid
from inckpp.reading.layout.rows import SAMPLE
from inckpp.reading.log import Log, Topic
from inckpp.wording import counted

# With more misaligned rows than this share, the separator or the header must be wrong.
TOLERABLE_SHARE = 0.25


def misaligned_rows(body: Body, log: Log) -> np.ndarray:
    """Rows whose cells cannot be matched to the columns. Guessing would put values under wrong names."""
    grid = Grid(body.columns, separator=body.separator)
    if _look_like_lists(grid, is_ragged=False):
        log.warn(Topic.LISTS_OF_ITEMS)
    if body.lengths is None:
        return np.empty(0, dtype=int)
    named = max((count for count, header in enumerate(body.headers, start=1) if header.strip()), default=0)
    width = named or int(np.bincount(grid.extent).argmax())
    length = body.header_length or int(np.bincount(body.lengths).argmax())
    long = body.lengths > length
    if long.any():
        long &= grid.extent > width
    short = body.lengths < min(width, length)
    rows = np.flatnonzero(long | short if grid.is_spaced else long)
    if len(rows):
        problem = (
            f"Row {body.row_numbers[rows[0]]} has {counted(body.lengths[rows[0]], 'cell')} "
            f"where {length} {'is' if length == 1 else 'are'} expected"
        )
        if len(rows) > max(TOLERABLE_SHARE * len(grid), 1):
            if not grid.is_spaced and _look_like_lists(grid, is_ragged=True):
                raise InputError(Topic.LISTS_OF_ITEMS.value)
            raise InputError(
                f"{problem}, and {counted(len(rows) - 1, 'other row')} cannot be matched to the columns "
                "either. Check that the file is a table, put quotes around cells that hold the separator, "
                f"or set {option('separator')}."
            )
        log.warn(Topic.MISALIGNED_ROWS, problem=problem, rows=body.row_numbers[rows].tolist())
    if short.any() and not grid.is_spaced:
        log.warn(Topic.SHORT_ROWS, length=length, rows=body.row_numbers[short].tolist())
    return rows


def blanked(body: Body, rows: np.ndarray) -> Body:
    if not len(rows):
        return body
    mask = pa.array(np.isin(np.arange(len(body.row_numbers)), rows))
    columns = [replace(cells, typed=pc.if_else(mask, "", cells.typed)) for cells in body.columns]
    return replace(body, columns=columns)


def _look_like_lists(grid: Grid, *, is_ragged: bool) -> bool:
    """Rows of different words, packed to the left and of many lengths, as shopping baskets are."""
    filled = np.array([cells.filled[:SAMPLE] for cells in grid.columns])
    extent = (filled * np.arange(1, len(filled) + 1)[:, None]).max(axis=0)
    if (
        len(grid.columns) < 3
        or (filled.sum(axis=0) < extent).any()
        or np.bincount(extent).max() > 2 / 3 * len(extent)
    ):
        return False
    block = grid.block(np.arange(len(extent)))
    cells = block.to_numpy(zero_copy_only=False).reshape(-1, len(extent))
    items = kinds_of(block).reshape(cells.shape)[1:][cells[1:] != ""]  # a number may stand first
    repeating = sum(len(set(row) - {""}) < length for row, length in zip(cells.T, extent, strict=True))
    if (items != TEXT).mean() > 0.1 or repeating > len(extent) / 10:
        return False
    # Unlike a table's columns, the places in a list draw on the same words.
    return is_ragged or len(set(cells[1]) & set(cells[2]) - {""}) > len(set(cells[2]) - {""}) / 2
