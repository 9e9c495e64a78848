"""What a teacher can set. All of it is in the address, so a reload or a link gives the same sheet."""

from typing import Any

import streamlit as st

from inckpp.ui.session.formats import TEXT, one_of, whole_number
from inckpp.ui.session.settings import Setting, use
from inckpp.ui.session.state import bind
from inckpp.worksheets.class_set import MOST_STUDENTS
from inckpp.worksheets.exercise import METRICS, MOST_CLUSTERS, TOPICS
from inckpp.worksheets.points import MOST_POINTS
from inckpp.worksheets.variants import (
    MOST_GENERATED_CLUSTERS,
    MOST_GENERATED_POINTS,
    point_counts,
    usual_point_count,
)

MODES = {"own": "My points", "class": "One for each student"}
EXAMPLE = "A(1, 2), B(2, 5), C(2, 3), D(4, 2),\nE(3, 1), F(7, 7), G(8, 5), H(9, 8),\nI(8, 7), J(6, 9)"
HIGHEST_SEED = 999_999
# The points go into the address, which servers limit to some thousands of characters.
LONGEST_POINTS, LONGEST_LINE = 3_000, 150

MODE = Setting("sheets", one_of(MODES, "kind of sheet"), "own")
ALGORITHM = Setting("exercise", one_of(TOPICS, "worksheet"), "pam")
METRIC = Setting[str | None]("distance", one_of(METRICS, "metric"), None)
POINTS = Setting("points", TEXT, EXAMPLE)
STARTS = Setting("starts", TEXT, "")
TITLE = Setting("title", TEXT, "")
CENTRES = Setting("centres", whole_number(2, MOST_CLUSTERS), TOPICS["kpp"].k)
STUDENTS = Setting("students", whole_number(1, MOST_STUDENTS), 30)
CLUSTERS = Setting[int | None]("clusters", whole_number(2, MOST_GENERATED_CLUSTERS), None)
POINT_COUNT = Setting[int | None]("n_points", whole_number(4, MOST_GENERATED_POINTS), None)
SEED = Setting("variant", whole_number(0, HIGHEST_SEED), 0)
TYPED: tuple[Setting[Any], ...] = (POINTS, STARTS, TITLE, CENTRES, STUDENTS, SEED)


def use_settings() -> None:
    use(MODE, ALGORITHM, METRIC, CLUSTERS, POINT_COUNT, *TYPED)


def metric_in_use() -> str:
    """Generated exercises have coordinates, so given distances do not apply to them."""
    if METRIC.value is None or (METRIC.value == "precomputed" and MODE.value == "class"):
        return TOPICS[ALGORITHM.value].metric
    return METRIC.value


def generated_size() -> tuple[int, int]:
    """The numbers of clusters and of points. Too few points for a new k give way to the usual number."""
    algorithm, count = ALGORITHM.value, POINT_COUNT.value
    k = CLUSTERS.value or TOPICS[algorithm].k
    if count is None or count not in point_counts(algorithm, k):
        count = usual_point_count(algorithm, k)
    return k, count


def show_controls() -> None:
    st.segmented_control(
        "Sheets",
        list(MODES),
        default=MODE.value,
        format_func=MODES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **MODE.bind(),
    )
    left, right = st.columns([3, 2])
    with left:
        _choice(
            "Algorithm", ALGORITHM, {name: topic.title for name, topic in TOPICS.items()}, ALGORITHM.value
        )
    with right:
        metrics = {
            name: title for name, title in METRICS.items() if name != "precomputed" or MODE.value == "own"
        }
        _choice("Metric", METRIC, metrics, metric_in_use())
    if MODE.value == "class":
        k, count = generated_size()
        left, right = st.columns([3, 2])
        with left:
            _choice("k", CLUSTERS, {one: str(one) for one in range(2, MOST_GENERATED_CLUSTERS + 1)}, k)
        with right:
            _choice("Points", POINT_COUNT, {one: str(one) for one in point_counts(ALGORITHM.value, k)}, count)
    # In a form, what is typed counts only after its button, so a download is always the sheet on screen.
    with st.form("worksheet.form", border=False):
        if MODE.value == "own":
            _own_fields()
        else:
            _class_fields()
        st.text_input("Title", TITLE.value, LONGEST_LINE, _key(TITLE), placeholder="Optional")
        st.form_submit_button("Update the sheet", on_click=_store_typed)


def _choice(label: str, setting: Setting[Any], titles: dict[Any, str], shown: Any) -> None:
    options, binding = list(titles), bind(f"worksheet.{setting.name}", shown, setting.set)
    st.selectbox(label, options, options.index(shown), titles.__getitem__, **binding)


def _own_fields() -> None:
    st.text_area(
        "Points",
        POINTS.value,
        height=120,
        max_chars=LONGEST_POINTS,
        key=_key(POINTS),
        help=f"Up to {MOST_POINTS} points: a list, cells from a spreadsheet, or a table of distances.",
    )
    with st.container(horizontal=True):
        st.text_input(
            "Starts",
            STARTS.value,
            LONGEST_LINE,
            _key(STARTS),
            placeholder="Names such as A, F",
            help="One for each cluster. By default the first points.",
        )
        if ALGORITHM.value == "kpp":
            st.number_input(
                "k", 2, MOST_CLUSTERS, CENTRES.value, key=_key(CENTRES), help="The centres in all."
            )


def _class_fields() -> None:
    left, right = st.columns([3, 2])
    left.number_input("Students", 1, MOST_STUDENTS, STUDENTS.value, key=_key(STUDENTS))
    advice = "Another seed gives other sheets. Choose your own, and keep it from the students."
    right.number_input("Seed", 0, HIGHEST_SEED, SEED.value, key=_key(SEED), help=advice)


def _key(setting: Setting[Any]) -> str:
    """A field in a form can have no callback of its own, so only the binding's key is used."""
    return str(setting.bind()["key"])


def _store_typed() -> None:
    for setting in TYPED:
        if (key := f"worksheet.{setting.name}") in st.session_state:
            setting.set(st.session_state[key])
