"""The row of controls that says what to compare."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.algorithms import ADVISED_STRETCHES
from inckpp.api.sources import prepared_from
from inckpp.datasets.catalogue import CATALOGUE
from inckpp.errors import InputError
from inckpp.experiments.entries import built_in
from inckpp.experiments.plan import BUDGETS, FEWEST, Plan
from inckpp.experiments.runner import Problem
from inckpp.experiments.study import Case, problems_of
from inckpp.preparation import Prepared
from inckpp.ui.compare import linked
from inckpp.ui.compare.choosing import algorithm_boxes, obstacle, why_not_opening
from inckpp.ui.controls import HIGHEST_STRETCH, LOWEST_STRETCH, MAX_K, MAX_SEED, k_control
from inckpp.ui.runtime.jobs import compute
from inckpp.ui.session import state
from inckpp.ui.sidebar.picker import current_data, current_title
from inckpp.ui.text import literal

OPENING_TO_K = 10


@dataclass(frozen=True)
class Request:
    data: dict[str, Prepared]  # the sidebar's comes first
    problems: dict[Case, Problem]
    plan: Plan


def request_controls() -> tuple[Request, DeltaGenerator]:
    """What is to be compared, and a place at the end of the row for its download."""
    current, own = state.chosen("data"), current_data()
    own_name = current if current in CATALOGUE else current_title()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        algorithms_place = st.popover("Algorithms")
        k, span = _k_controls(own)
        with st.popover(
            "More data" + (f" ({len(linked.MORE_DATA.value)})" if linked.MORE_DATA.value else "")
        ):
            more = [name for name in _more_data_control() if name != own_name]
        budget_place = st.popover("Budget")
        st.space("stretch")
        download_place = st.container(width="content")
    data = {own_name: own} | {name: _prepared(name) for name in more}
    ks = {name: span or [k if name == own_name else CATALOGUE[name].k] for name in data}
    problems = problems_of(data, ks)
    with algorithms_place:
        ticked = algorithm_boxes(problems.values())
    obstacles = {name: reason for name in ticked if (reason := obstacle(name, problems.values()))}
    names = [name for name in ticked if name not in obstacles]
    with budget_place:
        budget = _budget_controls(names)
    _say_who_is_missing(obstacles, problems)
    return Request(data, problems, Plan(tuple(names), **budget)), download_place


def _say_who_is_missing(obstacles: Mapping[str, str], problems: Mapping[Case, Problem]) -> None:
    notice = st.empty()
    if obstacles:
        notice.warning(literal(f"Left out: {' '.join(obstacles.values())}"))
    elif linked.ALGORITHMS.value is None and (reasons := why_not_opening(problems.values())):
        notice.caption(literal(" ".join(reasons.values())))


def _k_controls(data: Prepared) -> tuple[int, list[int]]:
    """One k, or else a range of them."""
    k, span, highest = 0, [], linked.TO_K.value
    with st.container(horizontal=True, width="content"):
        if highest is None:
            with st.container(width=125):
                k = k_control(data)
        else:
            lowest = linked.FROM_K.value
            st.number_input("From k", 1, MAX_K, lowest, width=125, **linked.FROM_K.bind())
            st.number_input("To k", 1, MAX_K, highest, width=125, **linked.TO_K.bind())
            span = list(range(min(lowest, highest), max(lowest, highest) + 1))
    opening = min(OPENING_TO_K, data.space.size)
    with st.container(width="content", height=40, border=False, vertical_alignment="center"):
        st.toggle(
            "Range of k",
            highest is not None,
            **state.bind("compare.range", highest is not None, partial(_switch_range, opening)),
        )
    return k, span


def _switch_range(highest: int, is_on: bool) -> None:
    linked.TO_K.set(highest if is_on else None)


def _more_data_control() -> tuple[str, ...]:
    st.multiselect(
        "Compare on these data sets too",
        list(CATALOGUE),
        linked.MORE_DATA.value,
        lambda name: CATALOGUE[name].title,
        width=320,
        **linked.MORE_DATA.bind(),
    )
    st.caption(
        "They take the sidebar's scaling and distance. Without a range of k, each has its own k.", width=320
    )
    return linked.MORE_DATA.value


def _prepared(name: str) -> Prepared:
    options = {option: state.visit().own_choices.get(option) for option in ("scaling", "metric")}
    try:
        key = ("data set to compare", name, *options.values())
        return compute(key, lambda _: prepared_from(name, **options), f"Loading {name}")
    except InputError as error:
        raise InputError(f"{name}: {error.marked} Take it out of “More data” to go on without it.") from None


def _budget_controls(names: list[str]) -> dict[str, Any]:
    """The keywords of a plan."""
    st.segmented_control(
        "Budget",
        list(BUDGETS),
        default=linked.BUDGET.value,
        required=True,
        format_func=BUDGETS.__getitem__,
        help="With equal repeats, a seed gives the same numbers every time. "
        "With equal CPU time, as in the paper, a faster algorithm gets more tries.",
        **linked.BUDGET.bind(),
    )
    chosen = _equal_time_controls(names) if linked.BUDGET.value == "time" else _equal_repeats_controls()
    help_text = "Fixes the random draws: the same seed gives the same runs."
    st.number_input("Seed", 0, MAX_SEED, linked.SEED.value, help=help_text, **linked.SEED.bind())
    entries = [built_in(name) for name in names]
    if any(entry.uses_stretch for entry in entries):
        chosen["stretch"] = _stretch_control()
    if any(entry.sample_percent > 0 for entry in entries):
        percent = chosen["sample_percent"] = linked.SAMPLE_PERCENT.value
        st.slider("Sample size, p (%)", 1, 100, percent, **linked.SAMPLE_PERCENT.bind())
    return chosen | {"budget": linked.BUDGET.value, "seed": linked.SEED.value}


def _equal_repeats_controls() -> dict[str, Any]:
    repeats = linked.REPEATS.value
    st.number_input("Runs of each", FEWEST, linked.MOST_REPEATS, repeats, 5, **linked.REPEATS.bind())
    return {"repeats": repeats}


def _equal_time_controls(names: list[str]) -> dict[str, Any]:
    pacer = linked.PACER.select(
        "The budget is set by", [None, *names], _pacer_title, placeholder="The slowest"
    )
    repeats, tests = linked.PACER_REPEATS.value, linked.TESTS.value
    st.number_input("Its runs in a budget, N", 1, linked.MOST_REPEATS, repeats, **linked.PACER_REPEATS.bind())
    st.number_input("Tests to average", FEWEST, linked.MOST_TESTS, tests, **linked.TESTS.bind())
    return {"pacer": pacer, "repeats": repeats, "tests": tests}


def _pacer_title(name: str | None) -> str:
    return built_in(name).title if name else "The slowest"


def _stretch_control() -> float | None:
    binding = linked.STRETCH.bind()
    # A box with a default cannot be emptied, so the value goes in through the state alone.
    st.session_state[binding["key"]] = linked.STRETCH.value
    st.number_input(
        "INCKM's stretch factor, λ",
        LOWEST_STRETCH,
        HIGHEST_STRETCH,
        None,
        0.1,
        placeholder=f"The best of {ADVISED_STRETCHES}",
        help="A larger λ lets INCKM start clusters farther from the middle of the data.",
        **binding,
    )
    return linked.STRETCH.value
