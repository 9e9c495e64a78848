"""Guess what separates the cells of a text file."""

import csv
import re
from collections import Counter

import pyarrow as pa

from inckpp.reading.cells import DATE_LIKE, MISSING_NUMBER, NUMBER_LIKE
from inckpp.reading.formats.delimited.fixed_width import column_gaps, cut, timestamps_as_digits
from inckpp.reading.limits import MEGABYTE
from inckpp.reading.values.amounts import VALID

# The bonus settles ties. A tab or a semicolon is seldom there by chance; commas and spaces often are.
CANDIDATES = {"tab": 0.25, ";": 0.2, "|": 0.15, ",": 0.1, "whitespace": 0.0, "aligned": -0.05, "\x01": 0.2}
HEADER_BONUS = 0.2
RARE = "~^:"
SIGNS = {"tab": "\t", "whitespace": "\x1f", "aligned": "\x1f", "none": "\x1f"}
SPACED_CELL = {"whitespace": r'"(?:[^"\\]|""|\\.)*"|"[^"]*"|[^ \t]+', "aligned": r"[^ \t]+(?: [^ \t]+)*"}
LINES = 100
VALUE = re.compile(f"{NUMBER_LIKE}|{DATE_LIKE.removeprefix('(?i)')}", re.IGNORECASE)


def sample_lines(text: bytes, skip: int = 0) -> list[str]:
    """Lines from the top and, in case that is all preamble, from the middle."""
    lines = text[:MEGABYTE].split(b"\n", skip + LINES)
    cut_short = len(lines) > skip + LINES or (len(text) > MEGABYTE and len(lines) > 1)
    lines = lines[skip : -1 if cut_short else None]
    if cut_short:
        middle = max(len(text) // 2, sum(map(len, lines)))
        lines += text[middle : middle + MEGABYTE].split(b"\n", LINES)[1:-1]
    decoded = [line.decode(errors="replace").rstrip("\r") for line in lines if line.strip()]
    return [line for line in decoded if not line.startswith(("# ", "##"))] or decoded


def _is_value(cell: str) -> bool:
    # On a long ruled line the pattern would take time that grows with the square of its length.
    return bool(VALUE.match(cell[:60]))


def is_value_or_blank(cell: str) -> bool:
    return cell in MISSING_NUMBER or _is_value(cell)


def split(lines: list[str], separator: str) -> list[list[str]]:
    sign = SIGNS.get(separator, separator)
    if separator in SPACED_CELL:
        rows = [re.findall(SPACED_CELL[separator], line) for line in lines]
        if gaps := fixed_gaps(lines, separator):
            placed = cut(pa.array(lines), gaps, sign).to_pylist()
            rows = [line.split(sign) if line else row for line, row in zip(placed, rows, strict=True)]
        return rows
    try:
        rows = list(csv.reader((f"{line}\n" for line in lines), delimiter=sign, skipinitialspace=sign != " "))
    except csv.Error:
        rows = []
    # A stray quote swallows the lines after it.
    return rows if len(rows) > len(lines) / 10 else [line.split(sign) for line in lines]


def fixed_gaps(lines: list[str], separator: str) -> list[int]:
    """Where "aligned" text is cut, unless its wide gaps alone show more columns."""
    gaps = column_gaps(lines) if separator == "aligned" else []
    by_gaps = usual_width([re.findall(SPACED_CELL["aligned"], line) for line in lines]) if gaps else 0
    return gaps if len(gaps) + 1 >= by_gaps else []


def usual_width(rows: list[list[str]]) -> int:
    """The commonest number of cells, among rows that are split at all."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths, key=lambda width: (widths[width], width), default=1)


def guess_separator(lines: list[str]) -> str:
    scores = {separator: _score(lines, separator) for separator in CANDIDATES}
    best = max(scores, key=lambda separator: scores[separator])
    if scores[best] > 0 and not _is_one_column(lines, best):
        return best
    return next((sign for sign in RARE if _parts_every_line(lines, sign)), "none")


def _parts_every_line(lines: list[str], sign: str) -> bool:
    counts = {line.count(sign) for line in lines}
    if len(counts) != 1 or 0 in counts or _is_value(lines[-1]):  # 12:30 is one value
        return False
    return any(map(_is_value, lines[-1].split(sign)))


def _score(lines: list[str], separator: str) -> float:
    """High when rows come out equally long, and their cells look like single values."""
    rows = split(timestamps_as_digits(lines) if separator in SPACED_CELL else lines, separator)
    width = usual_width(rows)
    regular = [row for row in rows if len(row) == width]
    cells = [cell.strip().strip('"') for row in regular[-60:] for cell in row[:30]]
    values = sum(map(_is_value, cells))
    parted = sum(len(row) > 1 for row in rows)
    # Titles and notes may outnumber the rows of a small table, but then its cells are numbers.
    if width == 1 or (
        parted < len(rows) / 2 and (len(regular) < 2 or values < len(cells) / 3 or parted < len(rows) / 5)
    ):
        return 0
    if separator in SPACED_CELL and not values and len(regular) < len(rows):
        return 0
    blanks = sum(cell in MISSING_NUMBER for cell in cells)
    unsplit = sum(bool(re.search(r'[\t;|"]|,.*,.*,|\d,\D|\D,\d', cell[:200])) for cell in cells)
    # A header can show the right separator where the numbers below allow two.
    header_fits = any(len(row) == width and not any(map(_is_value, row[:30])) for row in rows[:10])
    regularity = (len(regular) + parted) / (2 * len(rows))
    plausibility = (values + blanks / 2 - unsplit) / len(cells)
    return 1 + regularity + plausibility + (HEADER_BONUS if header_fits else 0) + CANDIDATES[separator]


def _is_one_column(lines: list[str], separator: str) -> bool:
    """Whether the separator is really a part of single values, such as 1,5 or 12 kg or 2020-01-01 12:00."""
    if len(lines) < 2 or separator not in (",", "whitespace", "aligned"):
        return False
    rows = split(lines, separator)
    one_header = len(rows[0]) == 1 and not _is_value(lines[0])
    if separator != "," and '"' not in lines[0] and one_header and usual_width(rows) == 2:
        return not all(len(row) == 2 and _is_value(row[1]) and ":" not in row[1] for row in rows[1:])
    whole = [line for line in lines[1:] if _is_one_value(line.strip()[:60])]
    ragged = len({len(row) for row in split(whole, separator)}) > 1
    return (one_header or (ragged and len(rows[0]) <= 2)) and len(whole) >= 0.9 * (len(lines) - 1)


def _is_one_value(line: str) -> bool:
    """Whether the commas in a line belong to one number: they do in 1,234.5, but not in 1.5,2."""
    digits = re.search(r"[\d.,]*,[\d.,]*\d", line)
    well_formed = not digits or any(re.match(pattern, digits[0]) for pattern in VALID.values())
    return line in MISSING_NUMBER or (well_formed and _is_value(line))
