"""Settings that belong to one page. They outlast a visit to another page, and go into the address.

A page declares them in a file of its own, and names them in `use` before it reads one:

    RUNS = Setting("runs", whole_number(2, 1000), 30)

    use(RUNS)
    st.number_input("Runs", 2, 1000, RUNS.value, **RUNS.bind())
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st

from inckpp.ui.session import state
from inckpp.ui.session.formats import Format
from inckpp.ui.text import literal

T = TypeVar("T")
Option = TypeVar("Option")


@dataclass(frozen=True)
class Setting(Generic[T]):
    name: str  # in the address
    format: Format[Any]
    default: T  # the address leaves it out

    @property
    def value(self) -> T:
        return of_page().values.get(self.name, self.default)

    def set(self, value: T) -> None:
        page = of_page()
        page.values[self.name] = value
        page.faults.clear()

    def bind(self) -> dict[str, Any]:
        """Keywords for the widget that shows this setting. Give it `value` as its default."""
        shown = list(self.value) if isinstance(self.value, tuple) else self.value
        return state.bind(self._key, shown, self._store)

    def select(
        self,
        label: str,
        options: Sequence[Option],
        title: Callable[[Option], str] = str,
        otherwise: Option | None = None,
        **style: Any,
    ) -> Option:
        """A list to choose from. While the value is not among the options, `otherwise` or the first is."""
        value: Any = next(each for each in (self.value, otherwise, options[0]) if each in options)
        place = list(options).index(value)
        binding = state.bind(self._key, value, self._store)
        st.selectbox(label, options, place, title, **binding, **style)
        return options[place]

    @property
    def _key(self) -> str:
        return f"{state.visit().page}.{self.name}"

    def _store(self, shown: Any) -> None:
        self.set(tuple(shown) if isinstance(shown, list) else shown)  # type: ignore[arg-type]


@dataclass
class PageSettings:
    declared: dict[str, Setting[Any]] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    # An address is read before its page has run, so its texts wait here until the page says what they mean.
    unread: dict[str, str] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def query(self) -> dict[str, list[str]]:
        return {
            name: [setting.format.spell(self.values[name])]
            for name, setting in self.declared.items()
            if self.values.get(name) not in (None, setting.default)
        }


def of_page() -> PageSettings:
    by_page = st.session_state.setdefault("settings", {})
    return by_page.setdefault(state.visit().page, PageSettings())


def use(*settings: Setting[Any]) -> None:
    """Link these settings to the current page's address, and say what was wrong with that."""
    page = of_page()
    for setting in settings:
        page.declared[setting.name] = setting
        value = setting.format.read(setting.name, page.unread.pop(setting.name, None), page.faults)
        if value is not None:
            page.values[setting.name] = value
    notice = st.empty()  # always there, so that what follows keeps its place
    if faults := [fault for fault in page.faults if fault not in state.visit().link_faults]:
        notice.warning(literal(" ".join(faults)))
