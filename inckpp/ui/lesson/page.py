"""The lesson's page. The lesson itself is the course's, and runs in the browser."""

import json
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from inckpp.course.chapters import CHAPTERS
from inckpp.course.lesson import LESSON_STYLE_FILES, NUMBERS, as_json, chapter_entry
from inckpp.course.shapes import Link
from inckpp.course.site import site_archive
from inckpp.ui.component import Component
from inckpp.ui.runtime.jobs import compute, compute_on_request
from inckpp.ui.session import state

AFTER_THE_LESSON: list[Link] = [
    {"label": "Draw and play", "href": "try_it"},
    {"label": "Cluster your data", "href": "cluster"},
]
_LESSON = Component("lesson", Path(__file__).with_name("web") / "component.js", *LESSON_STYLE_FILES)


def show_lesson() -> None:
    number = _linked_number()
    links = _links(number)
    if (href := st.session_state.pop("lesson.leave_for", None)) in [link["href"] for link in links]:
        page, _, query = href.partition("?")
        state.switch_page(page, **dict(parse_qsl(query)))
    with st.container(key="lesson_progress"):
        run = CHAPTERS[number - 1].make().runs.get(st.session_state.get("lesson.run", ""))
        packed = compute(("lesson run", run), run.packed, "Preparing the steps") if run else None
    _LESSON.show(
        "lesson", {"chapter": json.loads(as_json(chapter_entry(number, links))), "run": packed}, _receive
    )
    with st.container(key="lesson_download"):
        st.button(
            "Download the course",
            type="tertiary",
            icon=":material/download:",
            on_click=_offer_site,
            args=[True],
        )
    if st.session_state.get("lesson.offers_site"):
        _site_dialog()


def _offer_site(is_open: bool = False) -> None:
    st.session_state["lesson.offers_site"] = is_open


@st.dialog("The course as a website", on_dismiss=_offer_site)
def _site_dialog() -> None:
    st.markdown(
        "The lesson, the teaching guide's runs and INCKM vs INCKPP, as files that need neither Python nor a "
        "network. Unpack the archive and open **index.html**, or copy the files to any web host."
    )
    archive = compute_on_request(("course site",), site_archive, "Recording the runs", None)
    if archive:
        label = f"Download ({len(archive) / 1e6:.0f} MB)"
        st.download_button(
            label, archive, "k-medoids-course.zip", "application/zip", on_click="ignore", type="primary"
        )


def _links(number: int) -> list[Link]:
    related = CHAPTERS[number - 1].make().see_also
    links: list[Link] = [
        {"label": run.title, "href": f"{run.page}?{urlencode(run.query)}"} for run in related
    ]
    return links + AFTER_THE_LESSON if number == NUMBERS[-1] else links


def _linked_number() -> int:
    """The address is the only record of the chapter, so Back and a reload need no care."""
    text = st.query_params.get("chapter", "1")
    if text in map(str, NUMBERS):
        return int(text)
    st.toast(f"The link names no chapter from 1 to {len(CHAPTERS)}, so this is the first.")
    return 1


def _receive(message: dict[str, Any]) -> None:
    match message:
        case {"run": str(name)}:
            st.session_state["lesson.run"] = name
        case {"href": str(href)} if href.startswith("?chapter="):
            st.query_params["chapter"] = href.removeprefix("?chapter=")
        case {"href": str(href)}:
            st.session_state["lesson.leave_for"] = href
