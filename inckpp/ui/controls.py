"""The controls that pages share. Their values hold across pages and go into the URL."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import streamlit as st

from inckpp.algorithms import ADVISED_STRETCHES, ALGORITHMS, PAPER_STRETCHES
from inckpp.algorithms.registry import GROUPS, WITH_KMEANS, by_group
from inckpp.analysis.recovery import real_classes
from inckpp.datasets.catalogue import CATALOGUE
from inckpp.experiments.stretch.sets import STAND_INS
from inckpp.experiments.stretch.sweep import STRETCH_STEP, STRETCHES
from inckpp.preparation import Prepared
from inckpp.ui.runtime.cache import cached
from inckpp.ui.session import state
from inckpp.wording import counted

MAX_K = 500
MAX_SEED = 2**32 - 1
K_WITHOUT_A_CLUE = 3
LOWEST_STRETCH, HIGHEST_STRETCH = STRETCHES[0], STRETCHES[-1]
TASKS = {"draw": "Draw data", "choose": "Choose centres", "place": "Place all starts"}
ALONE = "Nothing"


def _shared(name: str, value: Any) -> dict[str, Any]:
    state.visit().in_use[name] = value
    return state.bind(f"control.{name}", value, lambda new: state.choose(**{name: new}))


def _chosen_or(name: str, default: Any) -> Any:
    value = state.chosen(name)
    return default if value is None else value


def _natural_k(data: Prepared) -> int:
    if entry := CATALOGUE.get(state.chosen("data")):
        return entry.k
    return len(real_classes(data.class_names)) or K_WITHOUT_A_CLUE


def _most_k(data: Prepared) -> int:
    return cached(("distinct", data.key), lambda: data.space.distinct_count(MAX_K))


def usual_k(data: Prepared, default: int | None = None) -> int:
    """The visitor's k, else `default`, else the number of classes."""
    return int(min(_chosen_or("k", default or _natural_k(data)), _most_k(data)))


def k_control(data: Prepared, default: int | None = None) -> int:
    k, most = usual_k(data, default), _most_k(data)
    if _chosen_or("k", k) > k:
        st.toast(f"This data has only {counted(most, 'distinct row')}, so k is {most:,}.")
        state.choose(k=k)
    help_text = "How many clusters. Each is stood for by its *medoid*: its most central real point."
    st.number_input("Clusters, k", 1, most, k, help=help_text, **_shared("k", k))
    return k


def _seed() -> int:
    # Seed 0 is an unlucky one on the stand-ins, and a first example should show the idea at work.
    return _chosen_or("seed", 1 if state.chosen("data") in STAND_INS else 0)


def seed_control() -> int:
    seed = _seed()
    help_text = "Fixes the random draws: the same seed gives the same run."
    st.number_input("Seed", 0, MAX_SEED, seed, help=help_text, **_shared("seed", seed))
    return seed


def draw_again_button() -> None:
    def next_seed() -> None:
        state.choose(seed=(_seed() + 1) % (MAX_SEED + 1))

    st.button("Draw again", on_click=next_seed, help="Run again with the next seed")


def algorithm_control(default: str, names: Sequence[str] | None = None) -> str:
    names = list(names or ALGORITHMS)
    name = state.chosen("algorithm") if state.chosen("algorithm") in names else default
    algorithm = WITH_KMEANS[name]
    _algorithm_list(
        "Algorithm", "algorithm", name, _grouped(names), f"{algorithm.full_title}: {algorithm.summary}"
    )
    return name


def beside_control(first: str) -> list[str]:
    """A second algorithm, if one is chosen."""
    names = [name for name in WITH_KMEANS if name != first]
    name = state.chosen("beside") if state.chosen("beside") in names else ALONE
    help_text = "A second algorithm, played in lockstep on the same points."
    _algorithm_list("Beside", "beside", name, [ALONE, *_grouped(names)], help_text)
    if name == ALONE:
        del state.visit().in_use["beside"]
    return [] if name == ALONE else [name]


def _grouped(names: Sequence[str]) -> list[str]:
    """The names, each group's after its heading."""
    groups = groupby(by_group(names), lambda name: WITH_KMEANS[name].group)
    return [option for group, members in groups for option in (group, *members)]


def _algorithm_list(label: str, name: str, value: str, options: list[str], help_text: str) -> None:
    """Streamlit's lists have no headings, so here they are options, which stand for the first below them."""

    def title(option: str) -> str:
        if option in GROUPS:
            return f"── {option} ──"
        return WITH_KMEANS[option].title if option in WITH_KMEANS else option

    def store(option: str) -> None:
        state.choose(**{name: options[options.index(option) + 1] if option in GROUPS else option})

    state.visit().in_use[name] = value
    binding = state.bind(f"control.{name}", value, store)
    st.selectbox(label, options, options.index(value), title, help=help_text, **binding)


def task_control() -> str:
    task = _chosen_or("task", "draw")
    st.segmented_control(
        "Draw and play",
        list(TASKS),
        default=task,
        required=True,
        format_func=TASKS.__getitem__,
        **_shared("task", task),
    )
    return task


def linked_stretch(default: float = 2.0) -> float:
    """The visitor's λ, for a page whose slider is the player's own."""
    stretch = state.visit().in_use["stretch"] = round(float(_chosen_or("stretch", default)), 6)
    return stretch


def stretch_control(default: float = 2.0) -> float:
    stretch = linked_stretch(default)
    first, last = PAPER_STRETCHES[0], PAPER_STRETCHES[-1]
    span = HIGHEST_STRETCH - LOWEST_STRETCH
    with st.container(gap=None):
        st.slider(
            "INCKM's stretch factor, λ",
            LOWEST_STRETCH,
            HIGHEST_STRETCH,
            stretch,
            STRETCH_STEP,
            help="INCKM starts clusters only at *candidates*: points near the middle of the data. "
            f"A larger λ admits points farther out. Its authors advise {ADVISED_STRETCHES}.",
            **_shared("stretch", stretch),
        )
        st.html(
            f'<div style="position:relative;height:0;pointer-events:none"><div style="position:absolute;'
            f"top:-14px;left:{(first - LOWEST_STRETCH) / span:.1%};width:{(last - first) / span:.1%};"
            'border-top:2px solid;opacity:.8;font-size:11px;line-height:14px;text-align:center">'
            "advised</div></div>"
        )
    return stretch
