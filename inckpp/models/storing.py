"""A model as a file of JSON. docs/saved-models.md describes the format."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from inckpp import __version__
from inckpp.errors import InputError
from inckpp.models.checking import check_parts
from inckpp.models.model import SavedModel
from inckpp.wording import counted, listed, quoted

FORMAT = "inckpp model"
# Raise this when an earlier release would misread a new file, and keep reading the earlier versions.
VERSION = 1
MARK = re.compile(rf'"format"\s*:\s*"{FORMAT}"')


def dump(model: SavedModel) -> bytes:
    import msgspec

    head = {"format": FORMAT, "version": VERSION, "made_by": f"inckpp {__version__}", "holds": holds(model)}
    body = msgspec.to_builtins(model, enc_hook=_plain, str_keys=True)
    return ("".join(_lines(head | body, "")) + "\n").encode(errors="backslashreplace")


def is_model(content: bytes) -> bool:
    """Whether a file claims to be a model, even if it is damaged. An editor may have sorted its keys."""
    return _text(content[:200]).lstrip().startswith("{") and bool(MARK.search(_text(content)))


def parse(content: bytes, name: str) -> SavedModel:
    import msgspec

    if not is_model(content):
        raise InputError(
            f"{name} is not a saved model. Give a file that was written by Save, --save or result.save."
        )
    try:
        fields = json.loads(_text(content), parse_constant=_refuse)
        if fields["version"] > VERSION:
            raise InputError(
                f"{name} was saved by a newer inckpp, in format {fields['version']}. "
                f"This one reads format {VERSION}. Upgrade inckpp to open it."
            )
        if fields["version"] not in range(1, VERSION + 1):
            raise ValueError(f"there is no format {fields['version']}")
        model = msgspec.convert(fields, SavedModel, dec_hook=_array, str_keys=True)
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError, msgspec.MsgspecError) as error:
        raise _damaged(name, error) from None
    try:
        check_parts(model)
    except (ValueError, TypeError, LookupError, OverflowError) as error:
        raise _damaged(name, error) from None
    return model


def holds(model: SavedModel) -> str:
    """What the file holds of the user's rows, for whoever is about to send it on."""
    recipe = model.recipe
    parts = [f"the features of {counted(len(model.medoids), 'medoid')}"]
    if recipe.donors and not np.array_equal(recipe.donors.points, model.points):
        parts.append(
            f"the features of {counted(len(recipe.donors.points), 'row')} from which blanks are filled"
        )
    if model.key:
        rows = counted(sum(cluster.size for cluster in model.clusters), "row")
        parts.append(f"the {quoted(model.key)} and the cluster of all {rows}")
    parts.append("the columns' names, ranges and categories")
    return f"Of your data it holds {listed(parts)}."


def _damaged(name: str, error: Exception) -> InputError:
    cause = f"{error} is missing" if isinstance(error, KeyError) else str(error).rstrip(".")
    return InputError(f"The saved model {name} is damaged: {cause}. Use another copy, or save it again.")


def _text(content: bytes) -> str:
    """An editor may have added a byte order mark, or saved it as UTF-16."""
    return content.decode(json.detect_encoding(content), errors="replace")


def _refuse(constant: str) -> None:
    raise ValueError(f"{constant} is not a number")


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else float(value)


def _array(_kind: type, value: Any) -> np.ndarray:
    points = np.array(value, dtype=float)
    if not np.isfinite(points).all():
        raise ValueError("a point has a blank")
    return points


def _lines(value: Any, indent: str) -> Iterator[str]:
    """Indented, but with a list or a record of plain values on one line."""
    is_record = isinstance(value, dict)
    items = list(value.values()) if is_record else value
    if not isinstance(items, list | tuple) or not any(
        isinstance(item, dict | list | tuple) for item in items
    ):
        yield json.dumps(value, ensure_ascii=False, allow_nan=False)
        return
    labels = [f"{json.dumps(key, ensure_ascii=False)}: " for key in value] if is_record else [""] * len(items)
    yield "{" if is_record else "["
    for place, (label, item) in enumerate(zip(labels, items, strict=True)):
        yield f"{',' if place else ''}\n{indent} {label}"
        yield from _lines(item, indent + " ")
    yield f"\n{indent}{'}' if is_record else ']'}"
