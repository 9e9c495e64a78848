"""From whatever a user has, and the table options as they wrote them, to prepared points."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import IO, Any, ParamSpec, TypeAlias

import numpy as np
import pandas as pd

from inckpp import datasets, reading
from inckpp.api.options import DESCRIPTIONS, READING, check_keywords
from inckpp.errors import InputError
from inckpp.models.storing import is_model
from inckpp.option_names import option
from inckpp.preparation import SPECIAL_ROLES, Choices, Prepared, default_choices, prepare
from inckpp.preparation.rules.screening import screen
from inckpp.reading import Reading, Table, read_any, read_like
from inckpp.reading.sources import load

# Frames of polars and Arrow, and lists of rows, are taken too.
Source: TypeAlias = (
    str
    | os.PathLike[str]
    | bytes
    | IO[Any]
    | pd.DataFrame
    | pd.Series
    | np.ndarray
    | Table
    | datasets.Dataset
    | Any
)
Arguments = ParamSpec("Arguments")
EXAMPLES = {
    "roles": "income=feature",
    "treat": "income=log",
    "weights": "income=2",
    "derive": "amount=quantity * price",
    "summarise": "amount=mean",
}


def _with_features(read: Callable[Arguments, Table]) -> Callable[Arguments, Table]:
    @wraps(read)
    def read_and_screen(*arguments: Arguments.args, **options: Arguments.kwargs) -> Table:
        table = read(*arguments, **options)
        return replace(table, features=screen(table).measures)

    read_and_screen.__module__ = __name__  # so that it can be pickled
    return read_and_screen


read_table = _with_features(reading.read_table)


def dataset_named(source: Source) -> str | None:
    """The source, if it names a data set. A file of that name comes first."""
    is_name = isinstance(source, str) and source in datasets.names() and not Path(source).is_file()
    return str(source) if is_name else None


def table_from(source: Source, like: Reading | None = None, **options: Any) -> Table:
    """Read any source; with `like`, as an earlier table was read. An option that is None is not given."""
    check_keywords(options, READING)
    options = {name: value for name, value in options.items() if value is not None}
    source = datasets.load(name) if (name := dataset_named(source)) else source
    if isinstance(source, datasets.Dataset):
        return source.table()
    if isinstance(source, Table):
        if options:
            raise InputError(f"The table has been read already. Give {next(iter(options))} to read_table.")
        return source
    _refuse_model(source)
    return read_like(like, source, **options) if like else read_any(source, **options)


def _refuse_model(source: Source) -> None:
    """It would pass for a table in JSON."""
    name = name_of(source) or ""
    if name.lower().endswith(".json") and is_model(load(source).content):
        raise InputError(f"{name} is a saved model, not a table. Open it with inckpp assign or inckpp.load.")


def prepared_from(source: Source, **options: Any) -> Prepared:
    check_keywords(options, DESCRIPTIONS)
    table = table_from(source, **{name: options.pop(name) for name in READING if name in options})
    return prepare(table, choices_from(table, **options))


def choices_from(table: Table, **options: Any) -> Choices:
    """An option that is None is not given. Lists and mappings may be written as on the command line."""
    chosen = {name: value for name, value in options.items() if value is not None}
    for name in chosen.keys() & {"per", *(f"{role}_column" for role in SPECIAL_ROLES)}:
        if isinstance(chosen[name], list):
            raise InputError(f"{option(name)} takes the name of one column, not a list.")
        chosen[name] = str(chosen[name])
    for name in chosen.keys() & {"features", "exclude", "pivot"}:
        chosen[name] = _names(chosen[name], table)
    for name in chosen.keys() & EXAMPLES.keys():
        chosen[name] = _pairs(name, chosen[name], table)
    if "where" in chosen:
        chosen["where"] = _listed(chosen["where"])
    if excluded := chosen.pop("exclude", None):
        chosen["roles"] = chosen.get("roles", {}) | dict.fromkeys(excluded, "unused")
    return default_choices(table, **chosen)


def name_of(source: Source) -> str | None:
    """What finds the source again, if anything."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    return source.name if isinstance(source, datasets.Dataset | Table) else None


def index_of(source: Source) -> pd.Index | None:
    return source.index if isinstance(source, pd.DataFrame | pd.Series) else None


def as_labels(labels: np.ndarray, index: pd.Index | None) -> pd.Series:
    """With −1 as missing."""
    return pd.Series(pd.arrays.IntegerArray(labels.astype(np.int64), labels < 0), index, name="cluster")


def _listed(values: Any) -> list[str]:
    is_several = isinstance(values, Iterable) and not isinstance(values, str)
    return [str(value) for value in (values if is_several else [values])]


def _names(values: Any, table: Table) -> list[str]:
    """Split at commas, except in a value that is itself the name of a column."""
    parts = ([value] if value in table.kinds else value.split(",") for value in _listed(values) if value)
    return [name.strip() for names in parts for name in names]


def _pairs(keyword: str, values: Any, table: Table) -> dict[str, Any]:
    """From a mapping, or from text such as "income=log,size=S<M<L"."""
    if isinstance(values, Mapping):
        if keyword == "weights":
            return {str(name): value for name, value in values.items()}
        return {str(name): "<".join(_listed(value)) for name, value in values.items()}
    pairs: dict[str, Any] = {}
    for value in _listed(values):
        is_one = keyword == "derive" or value.count("=") == 1 or value.rpartition("=")[0] in table.kinds
        for pair in [value] if is_one else value.split(","):
            name, sign, setting = pair.partition("=") if keyword == "derive" else pair.rpartition("=")
            try:
                pairs[name.strip()] = float(setting) if keyword == "weights" else setting.strip()
            except ValueError:
                name = ""
            if not name or not sign:
                raise InputError(f'Write {option(keyword)} as in "{EXAMPLES[keyword]}", not {pair!r}.')
    return pairs
