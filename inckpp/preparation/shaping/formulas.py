"""New columns by arithmetic. A formula is parsed, and never given to Python to run."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.preparation.choices import unknown_column
from inckpp.preparation.shaping.names import leading_name
from inckpp.preparation.shaping.steps import Derived
from inckpp.wording import quoted

LONGEST_FORMULA = 2_000
NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?![\w.])")
SIGNS = {"+": "+", "-": "-", "−": "-", "*": "*", "×": "*", "/": "/", "÷": "/", "(": "(", ")": ")"}
NEGATE = "negate"
PRECEDENCE = {"(": 0, "+": 1, "-": 1, "*": 2, "/": 2, NEGATE: 3}
OPERATIONS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}


class _Name(str):
    """A column, as opposed to a sign."""


Token = float | str


def parse_formula(name: str, formula: str, columns: Sequence[str]) -> Derived:
    if not name.strip():
        raise InputError(f"The new column for {quoted(formula)} needs a name.")
    if name in columns:
        raise InputError(f"The table has a column {quoted(name)} already. Give the new one another name.")
    used = [str(token) for token in _postfix(formula, columns) if isinstance(token, _Name)]
    if not used:
        raise InputError(f"The formula {quoted(formula)} names no column, so all rows would be the same.")
    return Derived(name, formula, tuple(dict.fromkeys(used)))


def evaluate(derived: Derived, frame: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The values, and which of them are blank because of a division by zero."""
    stack: list[np.ndarray] = []
    by_zero = np.zeros(len(frame), dtype=bool)
    with np.errstate(all="ignore"):
        for token in _postfix(derived.formula, derived.columns):
            if isinstance(token, _Name):
                stack.append(_numbers(frame[str(token)], derived))
            elif isinstance(token, float):
                stack.append(np.array(token))
            elif token == NEGATE:
                stack.append(-stack.pop())
            else:
                right, left = stack.pop(), stack.pop()
                if token == "/":
                    by_zero |= right == 0
                stack.append(OPERATIONS[token](left, right))
    values = stack.pop()
    return np.where(by_zero | ~np.isfinite(values), np.nan, values), by_zero


def _numbers(column: pd.Series, derived: Derived) -> np.ndarray:
    if not pd.api.types.is_numeric_dtype(column):
        raise InputError(
            f"{quoted(derived.name)} cannot be computed, since {quoted(column.name)} holds no numbers."
        )
    return column.to_numpy(dtype=float, na_value=np.nan)


def _postfix(formula: str, columns: Sequence[str]) -> list[Token]:
    """Dijkstra's shunting yard."""
    output: list[Token] = []
    waiting: list[str] = []
    needs_value = True
    for token in _tokens(formula, columns):
        is_value = isinstance(token, float | _Name)
        if needs_value and is_value:
            output.append(token)
            needs_value = False
        elif needs_value and token in ("(", "-", "+"):
            waiting += {"(": ["("], "-": [NEGATE], "+": []}[str(token)]
        elif needs_value or is_value or token == "(":
            raise _malformed(formula, f"{quoted(token)} cannot stand where it does")
        elif token == ")":
            while waiting and waiting[-1] != "(":
                output.append(waiting.pop())
            if not waiting:
                raise _malformed(formula, "a bracket is closed that was not opened")
            waiting.pop()
        else:
            while waiting and PRECEDENCE[waiting[-1]] >= PRECEDENCE[str(token)]:
                output.append(waiting.pop())
            waiting.append(str(token))
            needs_value = True
    if needs_value or "(" in waiting:
        raise _malformed(formula, "it ends too soon" if needs_value else "a bracket is not closed")
    return output + waiting[::-1]


def _tokens(formula: str, columns: Sequence[str]) -> Iterator[Token]:
    if len(formula) > LONGEST_FORMULA:
        raise InputError(f"A formula may have at most {LONGEST_FORMULA:,} characters.")
    rest = formula
    while rest := rest.lstrip():
        number, name = NUMBER.match(rest), leading_name(rest, columns)
        # A column that is called 2024 must be quoted, but not one called "2024 sales".
        if number and (not name or len(name[0]) <= number.end()):
            yield float(number[0])
            rest = rest[number.end() :]
        elif name and name[0] in columns:
            yield _Name(name[0])
            rest = name[1]
        elif rest[0] in SIGNS:
            yield SIGNS[rest[0]]
            rest = rest[1:]
        elif name or re.match(r"\w", rest):
            raise unknown_column(
                name[0] if name else re.split(r"[-+*/()−×÷]", rest)[0].strip(), list(columns)
            )
        else:
            raise _malformed(formula, f"{quoted(rest[0])} is no part of arithmetic")


def _malformed(formula: str, fault: str) -> InputError:
    return InputError(
        f"The formula {quoted(formula, 80)} cannot be read: {fault}. "
        "Use columns, numbers, + - * / and brackets, as in quantity * price."
    )
