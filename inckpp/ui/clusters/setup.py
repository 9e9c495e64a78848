"""The top of the page: the answer in a sentence, k, the doubts, and the result that follows from them."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.algorithms import ALGORITHMS, DEFAULT_ALGORITHM, Method, Settings
from inckpp.analysis import captions
from inckpp.analysis.choosing_k.suggestion import suggest_k
from inckpp.analysis.doubts import find_doubts
from inckpp.analysis.editing import edited
from inckpp.analysis.partition import Edit
from inckpp.analysis.result import Description, Findings, describe
from inckpp.errors import InputError
from inckpp.exports.cards import card_style
from inckpp.preparation import Prepared
from inckpp.ui.clusters.marks import Marks, carry_names, has_left_edits, marks_for
from inckpp.ui.clusters.preview import show_table
from inckpp.ui.clusters.view import Later, View
from inckpp.ui.controls import algorithm_control, k_control, seed_control, stretch_control
from inckpp.ui.results import show_points
from inckpp.ui.runtime.jobs import compute, compute_on_request
from inckpp.ui.screen import theme_colour
from inckpp.ui.session import state
from inckpp.ui.sidebar.column_table import column_table
from inckpp.ui.sidebar.doubts import show_doubts
from inckpp.ui.sidebar.picker import current_data, current_table, current_title, explain, restored_findings
from inckpp.ui.sidebar.uploads import upload_box
from inckpp.ui.text import PageEndsHere, literal
from inckpp.wording import counted

# Names over dots need the page's ink and a rim of its background, which a figure cannot know.
STYLE = """.js-plotly-plot :is(.textpoint, .annotation) text {{
  fill: {} !important; stroke: {}; stroke-width: 3px; stroke-linejoin: round;
  fill-opacity: 1 !important; paint-order: stroke; text-shadow: none !important;
}}""".format(theme_colour("text"), theme_colour("background"))
# Without their icons, the menus fit on one line of a phone.
TOOLS_STYLE = """@media (max-width: 640px) {
  .st-key-tools [data-testid="stPopoverButton"] :has(> [data-testid="stIconMaterial"]) { display: none }
}"""
# The drop zone on one line, so that the example's picture still fits the screen.
INVITATION_STYLE = """<style>
.st-key-invitation [data-testid="stFileUploader"] {
  display: flex; flex-wrap: wrap; gap: 0 1rem; align-items: center;
}
.st-key-invitation [data-testid="stFileUploaderDropzone"] {
  flex: 1 1 16rem; flex-direction: row; align-items: center; min-height: 0; height: auto;
  padding: 0.25rem 0.5rem; border: 1px dashed color-mix(in srgb, currentColor 45%, transparent);
}
.st-key-invitation [data-testid="stFileUploaderDropzone"] button { min-height: 2rem }
.st-key-invitation label { margin: 0; gap: 0.3rem }
</style>"""


def invitation() -> None:
    with st.container(key="invitation", gap=None):
        if state.chosen("data") != state.UPLOAD:
            st.html(INVITATION_STYLE)
            upload_box(
                "cluster", f"**Drop your own file here.** Below is an example: {literal(current_title())}."
            )


def data_to_cluster() -> Prepared:
    """A table that cannot be clustered is still shown, below the reason: that is where its fault is seen."""
    try:
        return current_data()
    except InputError as error:
        explain(error)
        if table := current_table():
            show_table(table)
            column_table(table, None)
        raise PageEndsHere from None


def clustered(data: Prepared) -> tuple[View, DeltaGenerator]:
    """Draw the head of the page. Returns the result, and the place for further buttons."""
    st.html(f"<style>{card_style()}{STYLE}{TOOLS_STYLE}</style>")
    left, tools = st.columns([11, 9], vertical_alignment="top")
    words = left.container(gap=None)
    answer, progress = words.container(gap=None), words.container()
    tools = tools.container(
        key="tools", horizontal=True, horizontal_alignment="right", vertical_alignment="bottom", gap="xsmall"
    )
    later, search = Later(), (("suggestion", data.key), partial(suggest_k, data.space), "Choosing k")
    # Only a file with no k of the visitor's has to wait for the suggestion. If they stop it, they can set k.
    waits = state.chosen("data") == state.UPLOAD and state.chosen("k") is None
    with progress:
        meanwhile = partial(show_points, data, "clusters.points")
        suggestion = compute_on_request(*search, None, meanwhile) if waits else later.get(*search)
    with tools:
        with st.container(width=120):
            k = k_control(data, suggestion.k if suggestion and waits else None)
        method = _method_controls()
    key = f"{data.key}.{k}.{method.algorithm}.{method.seed}.{method.settings.stretch}"
    with progress:
        fitted, marks = _fitted(data, k, method, key)
        findings, edited_key = _with_edits(fitted, marks, key)
    carry_names(findings, marks)
    view = View(
        findings,
        None if findings.is_edited else suggestion,
        edited_key,
        later,
        marks,
        fitted is restored_findings(data.source),
    )
    with answer:
        st.markdown(f"## {captions.answer(findings, view.suggestion)}", anchors=False)
        edits = _edits_in_words(findings, marks)
        st.caption(literal(captions.data_caption(data) + _origin_in_words(view) + edits))
    doubts = later.get(("doubts", key), lambda _: find_doubts(data, fitted), "Checking the columns")
    show_doubts(data, doubts or [])
    return view, tools


def _origin_in_words(view: View) -> str:
    saved = state.visit().restored
    if not (saved and view.is_restored):
        return ""
    if saved.is_refit:
        return " Refitted to this file: save the clusters again to keep them."
    return f" Restored from {saved.name}."


def _edits_in_words(findings: Findings, marks: Marks) -> str:
    """They explain why there are more or fewer clusters than k."""
    if has_left_edits(findings, marks):
        return " Your splits and merges come back with the earlier settings."
    edits = findings.partition.edits
    splits = sum(edit.other is None for edit in edits)
    counts = {"split": splits, "merge": len(edits) - splits}
    made = " and ".join(counted(count, kind) for kind, count in counts.items() if count)
    return f" You then made {made}." if made else ""


def show_advice(view: View) -> None:
    suggestion = view.suggestion
    if suggestion and suggestion.found and suggestion.k != view.findings.k:
        label = f"Use the suggested k = {suggestion.k}"
        st.button(label, on_click=state.choose, kwargs={"k": suggestion.k}, width="stretch")


def _fitted(data: Prepared, k: int, method: Method, key: str) -> tuple[Findings, Marks]:
    """The clusters of a saved model, as long as its settings stand, or else those of a fit."""
    saved = state.visit().restored
    if saved and (k, method) == (len(saved.model.partition.fitted), saved.model.method):
        restored = restored_findings(data.source)
        if restored and restored.data.key == data.key:
            return restored, marks_for(restored, saved.model.names)
    findings = Findings.of(
        data, compute(("description", key), partial(describe, data, k, method), "Clustering")
    )
    return findings, marks_for(findings)


def _with_edits(findings: Findings, marks: Marks, key: str) -> tuple[Findings, str]:
    for count, edit in enumerate(marks.edits):
        next_key = f"{key}.{edit.cluster}-{edit.other}"
        try:
            description = compute(("description", next_key), partial(_edited, findings, edit), "Adjusting")
        except InputError as error:
            st.toast(literal(error))
            while len(marks.edits) > count:
                marks.undo()
            break
        findings, key = Findings.of(findings.data, description), next_key
    return findings, key


def _edited(findings: Findings, edit: Edit, _progress: object) -> Description:
    """Without the table, which the cache would otherwise count and keep."""
    return Description(
        **{name: part for name, part in vars(edited(findings, edit)).items() if name != "data"}
    )


def _method_controls() -> Method:
    with st.popover("Advanced"):
        algorithm = algorithm_control(DEFAULT_ALGORITHM)
        stretch = stretch_control() if ALGORITHMS[algorithm].uses_stretch else None
        return Method(algorithm, seed_control(), Settings(stretch=stretch))
