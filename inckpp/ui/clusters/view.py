"""What the page shows: a result, with what the visitor has done to it and is looking at."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.analysis.choosing_k.suggestion import Suggestion
from inckpp.analysis.naming import suggested_names
from inckpp.analysis.result import Findings
from inckpp.progress import Progress
from inckpp.ui.clusters.marks import Marks
from inckpp.ui.runtime.cache import CACHE, MISSING, cached
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.session import link

T = TypeVar("T")


@dataclass
class Later:
    """Slow work that the page can do without at first. It is done once all else is on screen."""

    jobs: dict[Hashable, tuple[Callable[[Progress], Any], str]] = field(default_factory=dict)
    # The visit holds what its page uses. If the cache pushed one result out for the next, it would never end.
    results: dict[Hashable, Any] = field(default_factory=dict)

    def get(self, key: Hashable, work: Callable[[Progress], T], label: str) -> T | None:
        """The result if it is there already."""
        value = st.session_state.get("clusters.later", {}).get(key, MISSING)
        if value is MISSING and (value := CACHE.get(key)) is MISSING:
            self.jobs[key] = work, label
            return None
        self.results[key] = value
        return value

    def finish(self, place: DeltaGenerator) -> None:
        """Show progress in `place`, and draw the page again as each result arrives."""
        st.session_state["clusters.later"] = self.results
        if self.jobs:
            link.write()  # the address would otherwise wait too
        with place:
            for key, (work, label) in self.jobs.items():
                if (value := compute_on_request(key, work, label, None)) is not None:
                    self.results[key] = value
                    st.rerun()


@dataclass(frozen=True)
class View:
    """`key` stands for the result in a cache or a widget's key."""

    findings: Findings
    suggestion: Suggestion | None
    key: str
    later: Later
    marks: Marks
    is_restored: bool  # the clusters are those of a saved model

    @property
    def sought(self) -> str:
        """The name or number of the row that is looked for. It holds for any k."""
        return st.session_state.get(self._sought_key, "")

    @property
    def seek(self) -> Callable[[str | None], None]:
        return partial(_seek, self._sought_key)

    @cached_property
    def names(self) -> list[str]:
        return self.marks.names.complete(cached(("names", self.key), lambda: suggested_names(self.findings)))

    @property
    def _sought_key(self) -> str:
        return f"clusters.sought.{self.findings.data.table.digest}"


def _seek(key: str, text: str | None) -> None:
    st.session_state[key] = text or ""
