"""What a visitor has chosen. It is kept apart from the widgets, which Streamlit resets on a page switch."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NoReturn

import streamlit as st

from inckpp.models.model import SavedModel
from inckpp.reading import Reading, Table
from inckpp.ui.runtime.location import page_path

# `data` is a data set's name or one of these.
UPLOAD = "upload"
DRAWN = "drawn"
DEFAULT_DATA = "imbalance_like"
EXAMPLES = {"cluster": "cafes"}  # by page, where another set suits it better


@dataclass
class Upload:
    name: str
    content: bytes
    digest: str
    options: dict[str, Any] = field(default_factory=dict)  # the reader's guesses that were overridden
    like: Reading | None = None  # how the file of a saved model was read, if this one is read for it
    is_offer: bool = False  # it was not dropped on a saved model, but was open when that came


@dataclass
class Saved:
    """A saved model that the visitor has opened."""

    name: str
    digest: str
    model: SavedModel
    rows: Upload | None = None  # the table that was dropped on it
    is_refit: bool = False  # `name` is the file of the model that it was refitted from


@dataclass(frozen=True)
class Step:
    """The settings before a change that can be undone."""

    action: str
    data: str
    choices: dict[str, Any]
    reading: dict[str, Any]
    k: int | None


@dataclass
class Visit:
    page: str = ""
    chosen_data: str | None = None
    data_of_k: str = ""  # a k that was set on one example does not hold for another
    values: dict[str, Any] = field(default_factory=dict)  # k, seed, stretch and task, where they were set
    algorithms: dict[str, str] = field(default_factory=dict)  # by page: a lesson's is not an analysis's
    choices: dict[str, dict[str, Any]] = field(default_factory=dict)  # by data: the Choices that were set
    upload: Upload | None = None
    incoming: Upload | None = None  # a file that takes the upload's place once it can be read
    linked_reading: dict[str, Any] = field(default_factory=dict)  # a link's options, until its file comes
    # By a file's digest: its reading options, its choices and its k.
    earlier_uploads: dict[str, tuple[dict[str, Any], dict[str, Any], int | None]] = field(
        default_factory=dict
    )
    saved: Saved | None = None  # while it waits for a table, or has new rows assigned to it
    restored: Saved | None = None  # once the current data is its own table
    undo: list[Step] = field(default_factory=list)
    drawn: Table | None = None
    in_use: dict[str, Any] = field(default_factory=dict)  # what this run's controls show, for the URL
    link_faults: list[str] = field(default_factory=list)
    from_link: bool = False  # nothing has been chosen since a link was opened

    @property
    def data(self) -> str:
        """Each page shows its own example until data is chosen. From then on one set holds for all."""
        return self.chosen_data or EXAMPLES.get(self.page, DEFAULT_DATA)

    @property
    def own_choices(self) -> dict[str, Any]:
        return self.choices.setdefault(self.data, {})


def visit() -> Visit:
    return st.session_state.setdefault("visit", Visit())


def choose(**values: Any) -> None:
    """Set any of data, k, seed, stretch, task and algorithm. Other data brings its own k."""
    current = visit()
    current.link_faults, current.from_link = [], False
    if values.get("data", current.data) != current.data:
        current.values.pop("k", None)
        current.saved = None
    # Whoever works on a page's own example has chosen it. Turning a lesson's controls chooses no data.
    if "data" in values or (values and current.page in EXAMPLES):
        current.chosen_data = values.pop("data", current.data)
    if "k" in values:
        current.data_of_k = current.data
    if "algorithm" in values:
        current.algorithms[current.page] = values.pop("algorithm")
    current.values.update(values)


def chosen(name: str) -> Any:
    """What was set under that name, or None."""
    current = visit()
    if name == "data":
        return current.data
    if name == "k" and current.data_of_k != current.data:
        return None
    return current.algorithms.get(current.page) if name == "algorithm" else current.values.get(name)


def switch_page(page: str, **values: Any) -> NoReturn:
    st.switch_page(page_path(page), query_params={name: str(value) for name, value in values.items()})


def bind(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Keywords for a widget that shows `value` and hands a change to `store`.

    Give the widget the same value as its default: that is what a widget drawn afresh shows.
    """
    if st.session_state.get(key, value) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": callback(key, lambda: store(st.session_state[key]))}


def callback(key: str, function: Callable[[], None]) -> Callable[[], None]:
    """A widget's callback that may hold a table. Streamlit would keep that until the visit ends."""
    st.session_state.setdefault("callbacks", {})[key] = function
    return partial(_call, key)


def forget_callbacks() -> None:
    """Free what they hold. The widgets that are drawn after this bring their own again."""
    st.session_state.setdefault("callbacks", {}).clear()


def _call(key: str) -> None:
    if function := st.session_state["callbacks"].get(key):
        function()
