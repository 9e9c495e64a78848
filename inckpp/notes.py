"""What is said about a table. A note is a record, and its sentence is made only to be shown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from string import Formatter
from typing import Any

from inckpp import wording
from inckpp.option_names import Spelling, as_keyword, option, spelled


class Topic(Enum):
    """The base of each layer's list of notes. A member's name is its code, and its value its sentence.

    A sentence has the fields of `str.format`: `{columns}` and the note's details. Besides the usual
    formats there are `quoted`, `named`, `listed`, `percent`, `number`, `rows_named`, `counted NOUN`,
    and `option KEYWORD` for an option set to the field's value. `{:option KEYWORD}` is the option alone.
    """

    @property
    def code(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Note:
    topic: Topic
    columns: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)
    is_warning: bool = False

    @property
    def code(self) -> str:
        return self.topic.code

    def sentence(self, spelling: Spelling = as_keyword) -> str:
        columns = wording.named(self.columns, len(self.columns))
        return spelled(_Sentences().format(self.topic.value, columns=columns, **self.details), spelling)


def sentences(notes: Iterable[Note], spelling: Spelling = as_keyword) -> list[str]:
    """With the warnings first."""
    return [note.sentence(spelling) for note in sorted(notes, key=lambda note: not note.is_warning)]


class _Sentences(Formatter):
    def get_value(self, key: int | str, args: Any, kwargs: Mapping[str, Any]) -> Any:
        return kwargs[key] if isinstance(key, str) else None

    def format_field(self, value: Any, format_spec: str) -> Any:
        name, _, argument = format_spec.partition(" ")
        if name == "counted":
            return wording.counted(value, argument)
        if name == "option":
            return option(argument, value)
        if name in ("quoted", "named", "listed", "percent", "number", "rows_named"):
            return getattr(wording, name)(value)
        return super().format_field(value, format_spec)
