"""The forms in which `compare` takes its data, its values of k and its algorithms."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from inckpp import datasets
from inckpp.algorithms.settings import check_count
from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading import Table

MOST_VALUES_OF_K = 500  # More would take days, and is likelier a slip.


def values_of_k(k: Any) -> list[int]:
    """In rising order. Text is read as on the command line: "3", "2-10" or "2,4,8"."""
    if k is None:
        return []
    if isinstance(k, str):
        k = _read_values_of_k(k)
    ks = list(islice(k, MOST_VALUES_OF_K + 1)) if np.iterable(k) else [k]
    if not 1 <= len(ks) <= MOST_VALUES_OF_K:
        raise InputError(f"Give from 1 to {MOST_VALUES_OF_K} values of k.")
    for each in ks:
        check_count("The number of clusters (k)", each)
    return sorted(set(map(int, ks)))


def _read_values_of_k(text: str) -> Iterator[int]:
    for part in text.split(","):
        span = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", part)
        if not span or int(span[1]) > int(span[2] or span[1]):
            raise InputError(f"k must be a whole number or a rising range, such as 3 or 2-10, not {text!r}.")
        yield from range(int(span[1]), int(span[2] or span[1]) + 1)


def _is_source(value: Any) -> bool:
    """As against a row or a column of a table that is given as a list or a dict."""
    kinds = str | os.PathLike | bytes | datasets.Dataset | Table | pd.DataFrame
    return isinstance(value, kinds) or (isinstance(value, np.ndarray) and value.ndim == 2)


def named_sources(source: Any) -> dict[str, Any]:
    if isinstance(source, Mapping) and source and all(map(_is_source, source.values())):
        return {str(name): _loaded(each) for name, each in source.items()}
    is_several = isinstance(source, list | tuple) and source and all(map(_is_source, source))
    sources = source if is_several else [source]
    names = [_name_of(each, short=True) for each in sources]
    named = {}
    for number, (each, name) in enumerate(zip(sources, names, strict=True), start=1):
        if names.count(name) > 1:  # Files of one name in different folders.
            name = _name_of(each, short=False)
        name = name or (f"data {number}" if is_several else "data")
        if name in named:
            raise InputError(f"{name} is listed twice. Name each data set once.")
        named[name] = _loaded(each)
    return named


def _name_of(source: Any, short: bool) -> str:
    if isinstance(source, str | os.PathLike):
        return Path(source).name if short else os.fspath(source)
    return source.name if isinstance(source, datasets.Dataset | Table) and short else ""


def _loaded(source: Any) -> Any:
    """A bare word that is no file is taken for a data set, so that a slip in its name gets advice."""
    is_name = isinstance(source, str) and source.isidentifier() and not Path(source).is_file()
    return datasets.load(source) if is_name else source


def own_k(source: Any) -> int:
    if not isinstance(source, datasets.Dataset):
        raise InputError(
            f"Give the number of clusters with {option('k')}, or a range as in {option('k', '2-10')}."
        )
    return source.k


def named_algorithms(algorithms: Any) -> list[tuple[str, Any]]:
    if isinstance(algorithms, Mapping):
        return [(str(name), each) for name, each in algorithms.items()]
    is_one = isinstance(algorithms, str) or hasattr(algorithms, "fit") or not isinstance(algorithms, Iterable)
    return [
        (each if isinstance(each, str) else getattr(each, "__name__", type(each).__name__), each)
        for each in ([algorithms] if is_one else algorithms)
    ]
