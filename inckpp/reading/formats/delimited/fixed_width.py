"""Text whose columns stand at fixed places, as a console prints them. Only the place shows a blank cell."""

import re
from itertools import groupby, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading.cells import TIMESTAMP, matches

MOST_TITLES = 3
LONGEST_LINE = 2_000


def timestamps_as_digits(lines: list[str]) -> list[str]:
    """Overwrite each timestamp with as many digits, so that the spaces inside it are not taken for gaps."""
    return [
        re.sub(TIMESTAMP, lambda found: "0" * len(found[0]), line) if ":" in line else line for line in lines
    ]


def column_gaps(lines: list[str]) -> list[int]:
    """The places at which all rows of the table have a space between two columns, if there are such."""
    if not any("  " in line for line in lines) or any(
        "\t" in line or len(line) > LONGEST_LINE for line in lines
    ):
        return []
    lines = timestamps_as_digits(lines)
    # Titles and notes run across the gaps, so they must be left out to find them.
    margins = range(min(MOST_TITLES, len(lines) // 4) + 1)
    best: list[int] = []
    for top in margins:
        gaps = max((_gaps(lines[top : len(lines) - bottom]) for bottom in margins), key=len)
        best = max(best, gaps, key=len)
        # The header must stay: it tells a gap between columns from one between words.
        counts = [len(re.split(space, lines[top].rstrip())) for space in (" +", "  +")]
        if gaps and len(gaps) + 1 in counts:
            break
    return best


def _gaps(lines: list[str]) -> list[int]:
    width = max(map(len, lines))
    filled = np.array([line.ljust(width) for line in lines]).view("U1").reshape(len(lines), -1) != " "
    runs = [list(run) for used, run in groupby(range(width), filled.any(axis=0).__getitem__) if used]
    named = (
        any(sign.isalpha() for sign in lines[0][runs[-1][0] :])
        or filled[1:, runs[0]].any() > filled[0, runs[0]].any()
    )
    gaps = []
    for left, right in pairwise(runs):
        # One space parts the words of a cell too: "Item 1" under one name, or "Unit price" over one column.
        has_name, has_cells = filled[0, right].any(), filled[1:, right].any()
        one_cell = (
            right[0] - left[-1] == 2 and named and not (has_name and has_cells and filled[1:, left].any())
        )
        if not one_cell:
            gaps.append(left[-1] + 1)
    return gaps


def cut(lines: pa.Array, gaps: list[int], sign: str) -> pa.Array:
    """Each line's cells joined by `sign`, or null for a line that does not keep to the columns."""
    cells, crosses = [], np.zeros(len(lines), dtype=bool)
    for start, end in pairwise([0, *gaps, 2**31]):
        cell = pc.utf8_slice_codeunits(lines, start, end)
        crosses |= matches(cell, r"^\S") & (start > 0)
        cells.append(pc.ascii_trim_whitespace(cell))
    return pc.if_else(crosses, None, pc.binary_join_element_wise(*cells, pa.scalar(sign, lines.type)))
