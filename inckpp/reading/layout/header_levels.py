"""Headers of several rows: groups above the names, and units or descriptions below them."""

import re

import numpy as np

from inckpp.reading.cells import DATE, NUMBER, TEXT
from inckpp.reading.layout.rows import Row, RowPattern, adjacent

UNITS = re.compile(
    r"(?i)[(\[].*[)\]]|.*[%°/²³$€£].*|\W*|[kcmµunhdMG]?[a-zΩ]{1,2}\d?|units?|years?|days?|hours?|sec|min|ppm|ppb"
    r"|usd|eur|count|deg\w*|kcal|mph|rpm|psi|bar|lbs"
)
ABSENT = re.compile(r"(?i)x|[a-z ]{5,20}")


def is_upper_header(pattern: RowPattern, upper: Row, lower: Row) -> bool:
    """Whether two rows of words are one header. Above a narrow table, the upper could as well be a title."""
    units = all(UNITS.fullmatch(cell[:30]) for cell in np.array(lower.cells)[pattern.holds_numbers])
    if pattern.fill <= 2 or pattern.grid.is_spaced:
        describes = units or _is_description(pattern, lower)
        return describes and upper.fill == lower.fill > 1 and max(map(len, lower.cells)) > 1
    return upper.fill >= lower.fill or (upper.fill > 1 and bool(pattern.holds_values.all()))


def continues_header(pattern: RowPattern, header: list[Row], row: Row) -> bool:
    """Whether `row` holds units or a second level of names."""
    if not adjacent(header[-1], row) or row.is_comment:
        return False
    names = np.array(row.cells)[pattern.holds_values & (row.kinds == TEXT)]
    if not row.values and (_is_description(pattern, row) or _is_about_columns(pattern, row)):
        return True
    if row.values or any(re.match(r"[<>~≤≥]|[-+]?\d", name) for name in names):
        return not row.words and _has_gaps(pattern, header[0]) and names_periods(row)
    labels = np.array(row.cells)[~pattern.holds_values]
    if row.words and len(labels) and not any(labels) and header[0].cells[0] and not row.cells[0]:
        return True  # units: the row has words above the numbers, but no name of its own
    if (
        len(set(names)) == 1
        and ABSENT.fullmatch(names[0])
        and any(labels)
        and "unit" not in labels[0].lower()
    ):
        return False  # a row with one word for all its values: "Ann,absent,absent"
    if row.words and (
        row.words > pattern.holds_values.sum() / 2 or all(UNITS.fullmatch(n[:30]) for n in names)
    ):
        # With a single column of numbers, "Bob,pending" is more likely data.
        return len(names) > 1 or bool(re.match(r"[(\[%°]|[a-z]{1,3}$", names[0] if len(names) else ""))
    # Below two levels of names, pandas gives the index's name a row of its own, and Orange the word "class".
    printed_index = pattern.grid.is_spaced and not header[0].cells[0] and bool(row.cells[0])
    return row.fill == 1 and (len(header) > 1 or printed_index)


def _is_about_columns(pattern: RowPattern, row: Row) -> bool:
    """Whether the row dates each column, as "Release date,01-02-2024" does above "2020,5.5"."""
    return bool(pattern.holds_values[0] and row.kinds[0] == TEXT and DATE in row.kinds[pattern.holds_numbers])


def _is_description(pattern: RowPattern, row: Row) -> bool:
    """Words above the dates as well as the numbers, or a dash for "no unit" above each column of numbers."""
    if (pattern.holds_values & ~pattern.holds_numbers).any() and row.words == pattern.holds_values.sum() > 1:
        return True
    dashes = np.array(row.cells) == "-"
    return (
        dashes.sum() == row.fill >= min(pattern.holds_numbers.sum() - 1, 2) > 0
        and not (pattern.cells[:, dashes] == "-")[1:].any()
    )


def names_periods(row: Row) -> bool:
    return all(re.fullmatch(r"(?:19|20)\d\d", cell) for cell in np.array(row.cells)[row.kinds == NUMBER])


def _has_gaps(pattern: RowPattern, row: Row) -> bool:
    """Whether these names alone would leave columns of numbers unnamed or alike."""
    names = list(np.array(row.cells)[1:][pattern.holds_numbers[1:]])  # the first column often has no name
    return "" in names or len(set(names)) < len(names)


def is_group_row(pattern: RowPattern, rows: list[Row]) -> bool:
    """Whether the first row holds merged cells that span the names in the second."""
    if len(rows) < 3 or rows[0].is_comment or rows[0].is_setting:
        return False
    upper, lower = rows[:2]
    fills_in = any(above and not below for above, below in zip(upper.cells, lower.cells, strict=True))
    within = pattern.grid.extent[upper.position] <= max(pattern.grid.extent[lower.position], pattern.extent)
    needed = within and (fills_in or _has_gaps(pattern, lower))
    return (
        upper.fill > 1 and needed and (pattern.is_wordy(lower) or (lower.values > 1 and names_periods(lower)))
    )


def joined_names(levels: list[list[str]]) -> list[str]:
    """One name for each column from several header rows. Lower rows are used only where they must be."""
    top = levels[0]
    described = [name for name, *lower in zip(*levels, strict=True) if name or any(lower)]
    if len(levels) == 1 or (all(described[1:]) and len(set(described)) == len(described)):
        return [next(filter(None, names), "") for names in zip(*levels, strict=True)]
    if all(top) and all(levels[1]) and len(set(levels[1])) > len(set(top)):  # names above descriptions
        return [
            name if top.count(name) == 1 else f"{name} {below}"
            for name, below in zip(*levels[:2], strict=True)
        ]
    spread = [list(level) for level in levels]
    for depth, level in enumerate(spread[:-1]):
        for position in range(1, len(top)):
            # A merged cell has its text only at the left.
            if not level[position] and levels[depth + 1][position] and levels[depth + 1][position - 1]:
                level[position] = level[position - 1]
    return [" ".join(dict.fromkeys(filter(None, names))) for names in zip(*spread, strict=True)]
