"""The sheet that the controls describe, and its downloads."""

import io
import zipfile

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.ui.runtime.cache import cached
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.worksheet import controls
from inckpp.wording import counted
from inckpp.worksheets.class_set import class_files
from inckpp.worksheets.exercise import make_exercise
from inckpp.worksheets.printing import PARTS, Sheet
from inckpp.worksheets.solving import solve
from inckpp.worksheets.sources import pasted_points
from inckpp.worksheets.variants import make_design, variant

PREVIEW_HEIGHT = 590  # Pixels. The sheet scrolls within it, so the controls stay in view on a projector.


def show_own_sheet(downloads: DeltaGenerator) -> None:
    algorithm, metric = controls.ALGORITHM.value, controls.metric_in_use()
    points = pasted_points(controls.POINTS.value, is_matrix=metric == "precomputed")
    k = controls.CENTRES.value if algorithm == "kpp" else None
    exercise = make_exercise(points, controls.STARTS.value, algorithm, metric, k, seed=0)
    sheet = Sheet(solve(exercise), controls.TITLE.value)
    row = downloads.container(horizontal=True)
    for part in PARTS:
        row.download_button(
            f"Download the {part}",
            sheet.page([part]),
            f"{part}.html",
            "text/html",
            on_click="ignore",
            type="primary",
        )
    downloads.caption("Open a file in your browser to print it, or to save it as a PDF.")
    _preview(sheet)


def show_class_sheets(downloads: DeltaGenerator) -> None:
    students, title = controls.STUDENTS.value, controls.TITLE.value
    design = make_design(
        controls.ALGORITHM.value,
        controls.metric_in_use(),
        *controls.generated_size(),
        controls.SEED.value,
    )
    _preview(Sheet(cached(("first variant", design), lambda: variant(design, 1)), title, student=1))
    with downloads:
        sheets = counted(students, "sheet")
        archive = compute_on_request(
            ("worksheets", design, students, title),
            lambda progress: _zipped(class_files(design, students, title, progress)),
            "Making the sheets",
            f"Make {sheets}",
        )
        if archive is not None:
            st.download_button(
                f"Download {sheets}",
                archive,
                "worksheets.zip",
                "application/zip",
                on_click="ignore",
                type="primary",
            )
        st.caption(
            "Each student gets other points, with no ties and the same number of rounds. "
            "You get every question and solution, and one answer key."
        )


def _preview(sheet: Sheet) -> None:
    for tab, part in zip(st.tabs([part.capitalize() for part in PARTS]), PARTS, strict=True):
        tab.iframe(sheet.page([part]), height=PREVIEW_HEIGHT, alt=f"The {part}")


def _zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
