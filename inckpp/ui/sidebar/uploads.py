"""Taking in a visitor's file. One that cannot be read costs nothing: the current data stays until then."""

import hashlib
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from inckpp.errors import InputError
from inckpp.models.storing import is_model, parse
from inckpp.reading import AmbiguousFile, Table, read_like, read_table
from inckpp.ui.runtime.jobs import compute
from inckpp.ui.runtime.streamlit_internals import UploadedFile, forget_upload
from inckpp.ui.session import state
from inckpp.ui.session.state import UPLOAD, Saved, Upload
from inckpp.ui.sidebar.reading import guess_control, reading_controls
from inckpp.ui.text import PageEndsHere, literal

FORMATS = (
    "CSV or other text, Excel, Parquet, JSON, SPSS, Stata or ARFF, gzipped or not; or clusters that you "
    "saved. It is kept in memory only."
)
# Reading takes many times a file's size in memory, so files from this size are read one at a time.
BULKY_BYTES = 5 * 2**20


def upload_of(name: str, content: bytes) -> Upload:
    return Upload(name, content, hashlib.sha256(content).hexdigest())


def use_upload(name: str, content: bytes) -> None:
    """Call it from a callback. The next run of the page takes the file in."""
    visit = state.visit()
    if visit.saved and visit.page == "cluster" and not is_model(content):
        visit.saved.rows, visit.incoming = upload_of(name, content), None
    else:
        visit.incoming = upload_of(name, content)


def upload_box(
    place: str,
    label: str = "Your file",
    label_visibility: Any = "visible",
    take: Callable[[str, bytes], None] = use_upload,
) -> None:
    """A drop zone. It is emptied after each file, which lives on in the visit."""
    key = f"upload.{place}.{st.session_state.setdefault('upload.count', 0)}"

    def hand_over() -> None:
        # A rerun that interrupts the first calls this again, with a stand-in for the removed file.
        if isinstance(file := st.session_state.get(key), UploadedFile):
            take(file.name, file.getvalue())
            st.session_state["upload.count"] += 1
            forget_upload(file)

    st.file_uploader(label, key=key, help=FORMATS, on_change=hand_over, label_visibility=label_visibility)


def table_key(upload: Upload) -> tuple[object, ...]:
    return upload.digest, upload.name, tuple(sorted(upload.options.items())), repr(upload.like)


def reader_of(upload: Upload) -> Callable[[], Table]:
    """What reads the file as it is set now, in another thread."""
    read = partial(read_like, upload.like) if upload.like else read_table
    return partial(read, upload.content, upload.name, **upload.options)


def read_upload(upload: Upload) -> Table:
    read, is_bulky = reader_of(upload), len(upload.content) >= BULKY_BYTES
    return compute(("table", table_key(upload)), lambda _: read(), "Reading the file", is_bulky)


def take_incoming() -> None:
    """Open the file that has just come, or say why not."""
    visit = state.visit()
    if (incoming := visit.incoming) is None:
        return
    try:
        if is_model(incoming.content):
            _open_saved(incoming)
        elif visit.data == UPLOAD and visit.upload is None:  # there is nothing to lose
            adopt(incoming)
        else:
            read_upload(incoming)
            adopt(incoming)
    except InputError as error:
        _refuse(incoming, error)
    except PageEndsHere:  # the visitor stopped the reading
        st.button("Dismiss", on_click=_dismiss)


def adopt(upload: Upload) -> None:
    """Make a file the current data. What was chosen for the last one is back if that is uploaded again."""
    visit = state.visit()
    if (last := visit.upload) is None:  # a link may have brought settings for this very file
        upload.options = visit.linked_reading | upload.options
    else:
        k = state.chosen("k") if visit.data == UPLOAD else None
        visit.earlier_uploads[last.digest] = (last.options, visit.choices.pop(UPLOAD, {}), k)
        state.choose(k=None)
    if not (visit.from_link and visit.data == UPLOAD):
        state.choose(seed=None)  # a lesson's seed would make the result differ from the command's
    visit.upload, visit.incoming, visit.saved, visit.restored = upload, None, None, None
    visit.linked_reading, visit.undo = {}, []
    state.choose(data=UPLOAD)
    if earlier := visit.earlier_uploads.pop(upload.digest, None):
        options, visit.choices[UPLOAD], k = earlier
        upload.options = upload.options or options
        state.choose(k=k)
    state.forget_callbacks()


def _open_saved(file: Upload) -> None:
    visit = state.visit()
    saved = visit.saved = Saved(file.name, file.digest, parse(file.content, file.name))
    visit.incoming = None
    if visit.data == UPLOAD and (upload := visit.upload):
        saved.rows = Upload(upload.name, upload.content, upload.digest, is_offer=True)
    if visit.page != "cluster":
        state.switch_page("cluster")


def _refuse(file: Upload, error: InputError) -> None:
    with st.container(border=True, gap="xsmall"):
        if isinstance(error, AmbiguousFile):
            st.warning(f"**{literal(file.name)}**: {literal(error)}")
            guess_control(file, error.guess, "question")
        else:
            st.error(
                f"**{literal(file.name)}** could not be opened, so nothing has changed. {literal(error)}"
            )
            if not is_model(file.content):
                reading_controls(file, None, "incoming")
        st.button("Dismiss", on_click=_dismiss)


def _dismiss() -> None:
    state.visit().incoming = None
