"""Conditions on rows, such as "status != cancelled". They are parsed, and never given to Python to run."""

import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.preparation.choices import check_columns
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.shaping.names import QUOTED, leading_name, unquoted, written_name
from inckpp.preparation.shaping.steps import Compared, Condition, Operator
from inckpp.reading import Table
from inckpp.wording import quoted

SPELLINGS = {str(one): one for one in Operator} | {
    "==": Operator.EQUAL,
    "is": Operator.EQUAL,
    "<>": Operator.UNEQUAL,
    "≠": Operator.UNEQUAL,
    "is not": Operator.UNEQUAL,
    "≤": Operator.AT_MOST,
    "≥": Operator.AT_LEAST,
}
OPERATOR = re.compile(
    "|".join(
        rf"\b{spelling}\b" if spelling[0].isalpha() else re.escape(spelling)
        for spelling in sorted(SPELLINGS, key=len, reverse=True)
    ),
    re.IGNORECASE,
)
ORDERS: dict[Operator, Callable[[Any, Any], Any]] = {
    Operator.LESS: operator.lt,
    Operator.AT_MOST: operator.le,
    Operator.MORE: operator.gt,
    Operator.AT_LEAST: operator.ge,
}
NEGATIONS = (Operator.UNEQUAL, Operator.NOT_AMONG)
WITH_LISTS = (Operator.AMONG, Operator.NOT_AMONG)
WITHOUT_VALUE = (Operator.BLANK, Operator.NOT_BLANK)
JOIN = re.compile(r"(?:\band\b|\bor\b|[&|,;]+)[\s(]*", re.IGNORECASE)
ISO_DATE = re.compile(r"\d{4}-\d\d?-\d\d?([ T]\d\d?:\d\d(:\d\d)?)?")


def parse_condition(text: str, table: Table) -> Condition:
    text = text.strip()
    column, rest = leading_name(text, table.kinds) or ("", "")
    found = OPERATOR.match(rest := rest.strip())
    if not found:
        if later := OPERATOR.search(text, 1):
            check_columns(table, unquoted(text[: later.start()].strip()))
        raise _malformed(text)
    check_columns(table, column)
    comparison, rest = SPELLINGS[found[0].lower()], rest[found.end() :].strip()
    if _has_another(rest, table):
        raise InputError(
            f"{quoted(text, 80)} is more than one condition. Give each by itself, and a row must meet all. "
            "For a choice of values, write as in region in North, South."
        )
    if bool(rest) == (comparison in WITHOUT_VALUE):
        raise _malformed(text)
    if comparison in WITHOUT_VALUE:
        return Condition(column, comparison)
    values = _listed(rest) if comparison in WITH_LISTS else (unquoted(rest),)
    if not values:
        raise _malformed(text)
    return Condition(column, comparison, values, _compared(table, column, comparison, values))


def written(condition: Condition) -> str:
    """The text that `parse_condition` reads as this condition."""
    values = [
        value
        if re.fullmatch(r"[\w.:+-]+", value) and value.lower() not in ("blank", "not")
        else '"' + value.replace('"', '""') + '"'
        for value in condition.values
    ]
    return f"{written_name(condition.column)} {condition.operator} {', '.join(values)}".strip()


def rows_meeting(condition: Condition, column: pd.Series, moments: np.ndarray | None = None) -> np.ndarray:
    """A mask. A blank equals nothing, and is neither less nor more. Dates come as `moments`."""
    if condition.operator in WITHOUT_VALUE:
        return column.isna().to_numpy() == (condition.operator == Operator.BLANK)
    if condition.compared == Compared.AS_TEXT:
        found = _matching_text(condition, column)
    else:
        cells, values = _comparable(condition, column, moments)
        if condition.operator in ORDERS:
            return np.asarray(ORDERS[condition.operator](cells, values[0]))
        found = np.isin(cells, values)
    return ~found if condition.operator in NEGATIONS else found


def _has_another(value: str, table: Table) -> bool:
    """Whether it goes on as in "cancelled and quantity > 0", which no cell would equal."""
    joins = () if QUOTED.fullmatch(value) else JOIN.finditer(value)
    names = (leading_name(value[join.end() :], table.kinds) for join in joins)
    return any(name and OPERATOR.match(name[1].strip()) for name in names)


def _comparable(condition: Condition, column: pd.Series, moments: np.ndarray | None) -> tuple[Any, Any]:
    if moments is None:
        numbers = pd.to_numeric(column, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        return numbers, np.array(condition.values, dtype=float)
    # "Up to 2024-12-31" includes the afternoon of that day.
    unit = "datetime64[s]" if any(":" in value for value in condition.values) else "datetime64[D]"
    return moments.astype(unit), np.array([pd.Timestamp(value) for value in condition.values], unit)


def _matching_text(condition: Condition, column: pd.Series) -> np.ndarray:
    """Letter case does not count."""
    codes, levels = pd.factorize(column)
    cells = [level.strip().casefold() for level in as_text(pd.Series(levels))]
    values = {value.strip().casefold() for value in condition.values}
    if condition.operator == Operator.CONTAINS:
        found = [any(value in cell for value in values) for cell in cells]
    else:
        found = [cell in values for cell in cells]
    return np.array([*found, False])[codes]


def _compared(table: Table, column: str, comparison: Operator, values: tuple[str, ...]) -> Compared:
    kind = table.kinds[column]
    if comparison == Operator.CONTAINS:
        return Compared.AS_TEXT
    are_numbers = all(
        re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value, re.ASCII) for value in values
    )
    are_dates = all(
        ISO_DATE.fullmatch(value) and pd.to_datetime(value, errors="coerce") is not pd.NaT for value in values
    )
    if are_dates and kind in ("date", "number", "text"):
        return Compared.AS_DATES
    if kind == "date":
        raise InputError(
            f"{quoted(column)} holds dates. Write one as in 2024-12-31, not {quoted(values[0])}."
        )
    if kind in ("number", "mixed") or (kind == "code" and comparison in ORDERS):
        if not are_numbers:
            raise InputError(
                f"{quoted(column)} holds numbers. Write one as in 1234.5, not {quoted(', '.join(values))}."
            )
        return Compared.AS_NUMBERS
    if comparison in ORDERS:
        raise InputError(f"{quoted(column)} holds text, which has no order. Use =, !=, in or contains.")
    return Compared.AS_TEXT


def _listed(text: str) -> tuple[str, ...]:
    if text[0] + text[-1] in ("()", "[]"):
        text = text[1:-1]
    items = re.finditer(rf"\s*(?:(?:{QUOTED.pattern})\s*(?=,|$)|[^,]+)", text)
    return tuple(unquoted(item[0].strip()) for item in items if item[0].strip())


def _malformed(text: str) -> InputError:
    return InputError(
        f"The condition {quoted(text, 80)} cannot be read. Write a column, a comparison and a value, as in "
        f"quantity > 0. The comparisons are {', '.join(Operator)}."
    )
