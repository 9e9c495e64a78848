"""The flags that say how to read a file and prepare its columns, for every command that takes one."""

import argparse
from typing import Any

from inckpp.api.options import COLUMNS, DESCRIPTIONS, READING, SHAPING, Description
from inckpp.engine import METRICS
from inckpp.option_names import as_flag
from inckpp.preparation import BLANK_RULES, SCALINGS

REPEATABLE = ("where", "derive", "summarise", "features", "exclude", "roles", "treat", "weights", "missing")
PARSING: dict[str, dict[str, Any]] = {
    **{name: {"action": "append"} for name in REPEATABLE},
    **{name: {"type": int} for name in ("header", "skip_rows", "skip_footer")},
    **{name: {"action": argparse.BooleanOptionalAction} for name in ("keep_zeros", "matrix")},
    "scaling": {"choices": SCALINGS},
    "blanks": {"choices": BLANK_RULES},
    "metric": {"choices": METRICS},
}


def add_table_arguments(parser: argparse.ArgumentParser) -> None:
    _add(parser, "shaping the table", SHAPING)
    _add(parser, "columns and distance", COLUMNS)
    add_reading_arguments(parser)


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    _add(parser, "reading the file", READING)


def flags_from_args(args: argparse.Namespace) -> dict[str, Any]:
    """The table options that the command has, as keywords."""
    return {name: value for name, value in vars(args).items() if name in DESCRIPTIONS}


def _add(parser: argparse.ArgumentParser, title: str, options: dict[str, Description]) -> None:
    group = parser.add_argument_group(title)
    for name, (example, text) in options.items():
        settings: dict[str, Any] = PARSING.get(name, {}) | ({"metavar": example} if example else {})
        group.add_argument(
            as_flag(name), help=f"{text} It may be repeated." if name in REPEATABLE else text, **settings
        )
