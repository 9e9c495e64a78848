"""A doubt is a guess that might be wrong and would change the clusters, with the change that acts on it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from inckpp.notes import Note, Topic
from inckpp.preparation.choices import Choices
from inckpp.preparation.preparing import Prepared
from inckpp.preparation.rules.screening import screen
from inckpp.preparation.shaping.keys import find_key
from inckpp.reading import is_pair_list
from inckpp.wording import quoted, things_of


@dataclass(frozen=True, repr=False)
class Doubt:
    """A guess that might be wrong and would change the clusters.

    Attributes
    ----------
    code : str
        The kind of doubt, such as "repeating_key".
    columns : list of str
    message : str
    change : dict
        Keywords for `cluster` that act on it. They replace those of the same name.
    """

    note: Note
    change: dict[str, Any]
    action: str  # what the change does, for a button

    @property
    def code(self) -> str:
        return self.note.code

    @property
    def columns(self) -> list[str]:
        return list(self.note.columns)

    @property
    def message(self) -> str:
        return self.note.sentence()

    def __repr__(self) -> str:
        return f"Doubt({self.message!r}, change={self.change!r})"


class RowDoubt(Topic):
    REPEATING_KEY = "These {rows:,} rows belong to {count:,} {things}, but each row is clustered by itself."
    PAIR_LIST = "Each row looks like the distance between two things, named in {columns}."


def on_top_of(stated: Choices, **change: Any) -> dict[str, Any]:
    """A change that loses nothing of what the user stated for other columns."""
    return {
        name: {**getattr(stated, name), **value} if isinstance(value, Mapping) else value
        for name, value in change.items()
    }


def doubts_about_rows(data: Prepared) -> Iterator[Doubt]:
    """Whether a row is the right thing to cluster. No doubt about a column weighs as much."""
    source, stated = data.source, data.recipe.stated
    if source.is_matrix or source.is_stated or stated.per is not None or stated.pivot:
        return
    if source.options.matrix is None and not stated.given() and is_pair_list(source.frame):
        note = Note(RowDoubt.PAIR_LIST, tuple(source.kinds)[:2])
        yield Doubt(note, {"matrix": True}, "Cluster the things by these distances")
    elif not data.shaped.key and (key := find_key(data.table, screen(data.table))):
        details = {"rows": len(data.table.frame), "count": data.table.frame[key].nunique()}
        things = things_of(key)
        note = Note(
            RowDoubt.REPEATING_KEY, (key,), details | {"things": things or f"values of {quoted(key)}"}
        )
        yield Doubt(
            note,
            {"per": key},
            f"Cluster the {things}" if things else f"Cluster one row for each {quoted(key)}",
        )
