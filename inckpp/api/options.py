"""The keywords that say how to read and prepare a table: each with its type and its description, once.

`cluster`, `compare` and `play` take them, the command has a flag for each, and the reference lists them.
"""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple, TypedDict, TypeVar

from inckpp.engine import METRICS
from inckpp.errors import InputError
from inckpp.preparation import BLANK_RULES, ROLES, SCALINGS, TREATMENTS
from inckpp.preparation.shaping.logs import SUMMARIES
from inckpp.preparation.shaping.steps import Operator

Function = TypeVar("Function", bound=Callable[..., Any])


class ReadingOptions(TypedDict, total=False):
    sheet: str | int | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    header: int | None
    skip_rows: int | None
    skip_footer: int | None
    missing: str | float | Sequence[str | float] | None
    keep_zeros: bool | None
    matrix: bool | None


class TableOptions(ReadingOptions, total=False):
    where: str | Sequence[str] | None
    derive: Mapping[str, str] | str | None
    per: str | None
    summarise: Mapping[str, str] | str | None
    pivot: Sequence[str] | str | None
    features: Sequence[str] | str | None
    exclude: Sequence[str] | str | None
    roles: Mapping[str, str] | str | None
    treat: Mapping[str, str | Sequence[str]] | str | None
    weights: Mapping[str, float] | str | None
    name_column: str | None
    class_column: str | None
    weight_column: str | None
    scaling: str | None
    blanks: str | None
    metric: str | None


class Description(NamedTuple):
    example: str  # of the flag's value; empty for a switch
    text: str


def _one_of(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} or {last}"


SHAPING = {
    "where": Description(
        "CONDITION",
        f'Keep only the rows that meet a condition, such as "quantity > 0". It can use {_one_of(Operator)}.',
    ),
    "derive": Description(
        "NAME=FORMULA", 'Add a column by + - * / and brackets, such as "amount=quantity * price".'
    ),
    "per": Description("COLUMN", "Cluster one row for each value of this column, such as each customer."),
    "summarise": Description("A=HOW", f"How a column is summarised for each of those: {_one_of(SUMMARIES)}."),
    "pivot": Description("ENTITY,INDICATOR,VALUE", 'Make a long table wide, or with "" never do so.'),
}
COLUMNS = {
    "features": Description("A,B", "Cluster on just these columns."),
    "exclude": Description("A,B", "Do not use these columns."),
    "roles": Description("A=ROLE", f"Give a column a role: {_one_of(ROLES)}."),
    "treat": Description(
        "A=HOW",
        f"Make a column a feature, treated as {_one_of(TREATMENTS)} (blanks are 0), "
        "or in an order such as S<M<L.",
    ),
    "weights": Description("A=2", "Make a column a feature that counts so many times."),
    "name_column": Description("COLUMN", 'The column that names the rows, or "" for none.'),
    "class_column": Description("COLUMN", 'The true classes, to compare the clusters with, or "" for none.'),
    "weight_column": Description("COLUMN", "How much each row counts, such as a population."),
    "scaling": Description("HOW", f"How columns are put on one scale: {_one_of(SCALINGS)}."),
    "blanks": Description(
        "HOW",
        f"What happens to blanks: {_one_of(BLANK_RULES)}. These fill them from the nearest rows, leave their "
        "rows out, fill them with the median, or keep them for Gower's distance.",
    ),
    "metric": Description("NAME", f"The distance: {_one_of(METRICS)}."),
}
READING = {
    "sheet": Description("SHEET", "A workbook's sheet, by name or by number from 1."),
    "encoding": Description("NAME", "The encoding of a text file, such as utf-8 or cp1252."),
    "separator": Description("SIGN", "One character, or tab, whitespace, aligned or none."),
    "decimal": Description("MARK", 'The decimal mark, "." or ",".'),
    "header": Description("N", "The number of header rows, or 0 for none."),
    "skip_rows": Description("N", "The number of rows to skip above the header."),
    "skip_footer": Description("N", "The number of rows to skip below the data."),
    "missing": Description("CODE", "A code for a blank, such as -999."),
    "keep_zeros": Description("", "Whether digits such as 007 are codes."),
    "matrix": Description("", "Whether the table holds the distances between things."),
}
DESCRIPTIONS = SHAPING | COLUMNS | READING


def check_keywords(given: Iterable[str], known: Iterable[str]) -> None:
    known = list(known)
    for name in (name for name in given if name not in known):
        close = get_close_matches(name, known, n=1)
        hint = f" Did you mean {close[0]}?" if close else ""
        raise InputError(f"There is no option called {name!r}.{hint}")


def lists_options(options: type) -> Callable[[Function], Function]:
    """Spell out a function's `**options` in its signature and in its docstring, for `help` and editors."""
    types = options.__annotations__
    names = [name for name in DESCRIPTIONS if name in types]

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, rest = signature.parameters.values()
        added = [
            inspect.Parameter(name, rest.KEYWORD_ONLY, default=None, annotation=types[name]) for name in names
        ]
        function.__signature__ = signature.replace(parameters=[*own, *added])  # type: ignore[attr-defined]
        entries = "".join(
            f"{name} : optional\n{textwrap.indent(textwrap.fill(DESCRIPTIONS[name].text, 96), '    ')}\n"
            for name in names
        )
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace(f"**{rest.name}\n", entries)
        return function

    return decorate
