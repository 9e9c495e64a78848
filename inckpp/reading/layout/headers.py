"""Tell a row of names from a row of data, also where the names are numbers or all is text."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from inckpp.reading.cells import BLANK, DATE, NUMBER, TEXT
from inckpp.reading.layout.rows import Row, RowPattern

HEADER_WORDS = re.compile(
    r"(?i)(?P<qualifier>.*[ _])?(?:name|id|country|city|region|state|label|class|sample|category|item)"
)


def is_doubtful(header: Row) -> bool:
    """Whether a header could as well be data. Years, or 0, 1, 2 after a name, are not in doubt."""
    numbers = [cell for cell, kind in zip(header.cells, header.kinds, strict=True) if kind == NUMBER]
    return header.is_data and not (_counts_up(numbers) and (len(numbers) > 4 or header.kinds[0] != NUMBER))


def is_header(pattern: RowPattern, rows: list[Row], index: int) -> bool:
    row, below = rows[index], rows[index + 1 :]
    if row.words > row.values:
        return True
    if not below:
        return not row.values
    cells = np.array([other.cells for other in below], dtype=object)
    kinds = np.array([other.kinds for other in below])
    recurs = (cells == np.array(row.cells, dtype=object)).any(axis=0) & (row.kinds == TEXT)
    if row.fill >= (kinds != BLANK).any(axis=0).sum():
        # A form writes a tick box's name wherever it is ticked, and only the header names every box.
        blank = kinds == BLANK
        recurs &= ~(blank.any(axis=0) & (blank | (cells == np.array(row.cells, dtype=object))).all(axis=0))
    if not row.values:
        # All is text. Data repeats itself down a column; a header does not.
        return not recurs.any() or (
            recurs.sum() < (row.kinds == TEXT).sum() / 2 and len(set(row.cells)) >= row.fill
        )
    numbers = [cell for cell, kind in zip(row.cells, row.kinds, strict=True) if kind == NUMBER]
    if recurs.any() or (len(set(numbers)) < len(numbers) and not pattern.is_wordy(below[0])):
        return False
    pure = pattern.holds_values & ~(kinds == TEXT).any(axis=0)
    outlying = _outlying_share(row, cells)
    unlike = outlying >= 0.5 or _counts_up(numbers) or numbers[:3] == ["1", "2", "3"]
    if (pure & (row.kinds == TEXT)).any() and (
        row.words >= row.values or _counts_up(numbers) or (row.kinds[0] == TEXT and unlike)
    ):
        return True
    first = int((kinds != BLANK).any(axis=0).argmax())
    corner = row.kinds[first] == BLANK and (kinds[:, first] != BLANK).all()
    if corner and (numbers == list(cells[:, first]) or (kinds[:, first] == TEXT).all()):
        return True
    words = [HEADER_WORDS.fullmatch(cell[:40]) for cell in np.array(row.cells)[row.kinds == TEXT]]
    # "Sample name" is a header, but "Mexico City" need not be.
    if any(
        word and (unlike or not word["qualifier"] or re.search("(?i)name$|id$", word[0])) for word in words
    ):
        return True
    steps = np.sign(np.diff(_floats(np.array(numbers, dtype=object))))
    if outlying == 1 and len(below) > 2 and abs(steps.sum()) == len(steps) > 3:  # wavelengths
        return True
    return DATE not in row.kinds and _are_labels(
        numbers, [list(other) for other in cells[:, row.kinds == NUMBER]]
    )


def _floats(cells: np.ndarray) -> np.ndarray:
    """Approximate values, good enough to compare sizes."""
    text = pd.Series(cells.ravel(), dtype=object).str.replace(",", ".")
    return pd.to_numeric(text, errors="coerce").to_numpy(dtype=float).clip(-1e300, 1e300).reshape(cells.shape)


def _outlying_share(row: Row, below: np.ndarray) -> float:
    """How many of the row's numbers lie far from those below them."""
    columns = np.flatnonzero(row.kinds == NUMBER)[:50]
    own, others = _floats(np.array(row.cells, dtype=object)[columns]), _floats(below[:, columns])
    lowest, highest = np.fmin.reduce(others), np.fmax.reduce(others)
    reach = np.maximum(2 * (highest - lowest), np.abs(highest) / 2)
    return float(np.mean((own < lowest - reach) | (own > highest + reach))) if len(columns) else 0.0


def _counts_up(cells: list[str]) -> bool:
    """Years, or whole numbers at even steps: 0, 1, 2 from pandas, or wavelengths."""
    if not cells or not all(re.fullmatch(r"\d{1,6}(?:\.0)?", cell) for cell in cells):
        return False
    numbers = [float(cell) for cell in cells]
    steps = {after - before for before, after in pairwise(numbers)}
    if all(1800 <= number <= 2100 for number in numbers):
        return len(numbers) > 1 and (min(steps) >= 0 or max(steps) < 0) and any(steps)
    return len(steps) == 1 and min(steps) > 0 and (len(numbers) >= 4 or numbers[:2] == [0, 1])


def _are_labels(numbers: list[str], below: list[list[str]]) -> bool:
    """Whether a row of numbers counts up in a way that the rows below it do not."""
    if not _counts_up(numbers) or sum(map(_counts_up, below)) > len(below) / 4:
        return False
    if len(numbers) >= 5:
        return True
    # So few could count up by chance, so they must also be unlike what stands below.
    years = float(numbers[0]) >= 1800
    if not years and (len(below) < 3 or not all(number.isdigit() for number in numbers)):
        return False
    alike = r"(?:1[89]|2[01])\d\d(?:\.0)?" if years else r"-?\d+"
    cells = [cell for row in below for cell in row if cell]
    return sum(bool(re.fullmatch(alike, cell)) for cell in cells) < len(cells) / 5
