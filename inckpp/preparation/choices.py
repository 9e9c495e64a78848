"""What the user states about a table. What they leave open is decided by `decide`."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from numbers import Real
from typing import Any

from inckpp.engine import METRICS
from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading import Table
from inckpp.wording import named, quoted

SCALINGS = {
    "auto": "Automatic",
    "minmax": "Min-max (0 to 1)",
    "standard": "Standard (mean and deviation)",
    "robust": "Robust (median and quartiles)",
    "none": "None",
}
BLANK_RULES = {
    "nearest": "Fill from the nearest rows",
    "drop": "Leave the rows out",
    "fill": "Fill with the median",
    "keep": "Keep them (Gower only)",
}
ROLES = {"feature": "Forms the clusters", "descriptor": "Describes them", "unused": "Unused"}
# One column at most has each of these, by a field of `Choices`.
SPECIAL_ROLES = {"name": "Names the rows", "class": "True class", "weight": "Weights the rows"}
# A treatment may also be an order of words, as in "S<M<L".
TREATMENTS = {
    "plain": "As it is",
    "log": "Logarithm",
    "clip": "Clip outliers",
    "category": "Categories",
    "zero": "Blanks are 0",
}
# These change which rows and columns the table has.
SHAPING_FIELDS = ("where", "derive", "per", "summarise", "pivot")


@dataclass(frozen=True)
class Choices:
    """None leaves a choice open, and "" says that no column has that role. Its `repr` keys a cache."""

    features: tuple[str, ...] | None = None
    name_column: str | None = None
    class_column: str | None = None
    scaling: str = "auto"
    blanks: str | None = None
    metric: str | None = None
    roles: dict[str, str] = field(default_factory=dict, hash=False)
    treat: dict[str, str] = field(default_factory=dict, hash=False)
    weights: dict[str, float] = field(default_factory=dict, hash=False)
    pivot: tuple[str, ...] | None = None  # entity, indicator and value; empty for no pivoting
    weight_column: str | None = None  # how much each row counts
    where: tuple[str, ...] = ()
    derive: dict[str, str] = field(default_factory=dict, hash=False)
    per: str | None = None
    summarise: dict[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for name in ("features", "pivot", "where"):
            if (texts := getattr(self, name)) is not None:
                object.__setattr__(self, name, tuple(dict.fromkeys(texts)))
        for name in ("roles", "treat", "weights", "derive", "summarise"):
            object.__setattr__(self, name, dict(getattr(self, name)))

    @property
    def columns(self) -> list[str]:
        """The columns about which something is stated, other than a special role."""
        return [*(self.features or ()), *self.roles, *self.treat, *self.weights]

    @property
    def unused(self) -> list[str]:
        return [name for name, role in self.roles.items() if role == "unused"]

    @property
    def special(self) -> dict[str, str]:
        """The columns that were given one of the `SPECIAL_ROLES`, with it."""
        columns = {getattr(self, f"{role}_column"): role for role in reversed(SPECIAL_ROLES)}
        return {name: role for name, role in columns.items() if name}

    @property
    def is_plain(self) -> bool:
        """With both the features and the scaling stated, nothing is second-guessed."""
        return self.features is not None and self.scaling != "auto"

    def given(self, defaults: "Choices | None" = None) -> dict[str, Any]:
        """The fields that differ from the defaults, as keywords."""
        defaults = defaults or Choices()
        values = {one.name: getattr(self, one.name) for one in fields(self)}
        return {name: value for name, value in values.items() if value != getattr(defaults, name)}


def default_choices(table: Table, **chosen: Any) -> Choices:
    """The fields of `Choices` that the user has set, and those that came with a matrix or a data set."""
    defaults: dict[str, Any] = {}
    if table.is_matrix:
        defaults = {"features": table.features, "scaling": "none", "metric": "precomputed"}
    elif table.is_stated and not chosen.get("per") and not chosen.get("pivot"):
        special = [chosen.get(f"{role}_column") for role in SPECIAL_ROLES]
        features = [name for name in (*table.features, *chosen.get("derive", ())) if name not in special]
        defaults = {"features": features, "scaling": "minmax"}
    return Choices(**defaults | chosen)


def check_choices(table: Table, choices: Choices) -> None:
    """`table` is the shaped one, whose columns the choices name."""
    treatments = [how for how in choices.treat.values() if "<" not in str(how)]
    check_among("scaling", [choices.scaling], SCALINGS)
    check_among("rule for blanks", filter(None, [choices.blanks]), BLANK_RULES)
    check_among("metric", filter(None, [choices.metric]), METRICS)
    check_among("role", choices.roles.values(), ROLES)
    check_among("treatment", treatments, [*TREATMENTS, "an order such as low<mid<high"])
    # Under `per`, a column of the file that is not wanted may be gone already.
    gone = choices.unused if choices.per else []
    check_columns(table, *(name for name in choices.columns if name not in gone), *choices.special)
    for name, weight in choices.weights.items():
        if not isinstance(weight, Real) or not 0 <= float(weight) < math.inf:
            raise InputError(f"The weight of {quoted(name)} must be a number of 0 or more, not {weight!r}.")
    if choices.metric and METRICS[choices.metric].is_matrix and not table.is_matrix:
        raise InputError(
            "The precomputed metric needs a square matrix of distances, and this table was not read as one. "
            f"Choose another metric, or set {option('matrix', True)}."
        )


def check_among(what: str, values: Iterable[object], known: Iterable[str]) -> None:
    known = list(known)
    for value in values:
        if not isinstance(value, str) or value not in known:
            raise InputError(f"There is no {what} called {quoted(value)}. Choose from {', '.join(known)}.")


class UnknownColumn(InputError):
    """`column` is the name that the table lacks."""

    column = ""


def check_columns(table: Table, *columns: str) -> None:
    for column in columns:
        if column not in table.kinds:
            raise unknown_column(column, list(table.kinds))


def unknown_column(column: str, known: list[str]) -> UnknownColumn:
    same_letters = [name for name in known if name.casefold() == str(column).casefold()]
    close = same_letters[:1] or get_close_matches(str(column), known, n=1)
    hint = f"Did you mean {named(close)}?" if close else f"It has {named(known, 20)}."
    error = UnknownColumn(f"The table has no column {quoted(column)}. {hint}")
    error.column = column
    return error
