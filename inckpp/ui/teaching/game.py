"""The visitor chooses the centres, against INCKPP: one at a time, or all before any refining."""

from dataclasses import replace
from typing import cast

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.algorithms import ALGORITHMS, Line, Method, Result, Settings, Step
from inckpp.figures.style import cluster_colour
from inckpp.player.narration import se_text
from inckpp.player.recording import RecordedRun
from inckpp.preparation import Prepared
from inckpp.ui import player
from inckpp.ui.controls import draw_again_button, k_control, seed_control
from inckpp.ui.results import fit

RIVAL = ALGORITHMS["inckpp"]
BY_HAND = replace(
    RIVAL,
    pseudocode=tuple(
        Line("click the next medoid", line.indent, ("weigh", "given")) if "draw" in line.marks else line
        for line in RIVAL.pseudocode
        if "weigh" not in line.marks
    ),
)
ALL_BY_HAND = replace(
    ALGORITHMS["fkm"],
    pseudocode=(Line("click k starting medoids", 0, ("weigh", "given")), *ALGORITHMS["fkm"].pseudocode[1:]),
)
TIE = 0.001  # a smaller difference in SE is a medoid or two one point apart


def show_game(data: Prepared, controls: DeltaGenerator, all_first: bool) -> None:
    picks, given = _picks(data, all_first), 0 if all_first else 1
    with controls:
        with st.container(width=110):
            k = k_control(data)
        del picks[k - given :]
        with st.container(width=110):
            seed = seed_control()
        draw_again_button()
        st.button("Undo", on_click=_take_back, args=(picks, 1), disabled=not picks, icon=":material/undo:")
        st.button("Start over", on_click=_take_back, args=(picks, len(picks)), disabled=not picks)

    yours = place(data, picks, k) if all_first else play(data, picks)
    count = len(yours.medoids)
    runs = [RecordedRun(ALL_BY_HAND if all_first else BY_HAND, yours, "You", "", cluster_colour(2), True)]
    if all_first and count < k:
        st.markdown(
            f"**Click where start {count + 1} of {k} should go.** Refining begins once all are placed."
        )
    else:
        theirs = player.recorded_run(data, count, Method(RIVAL.name, seed))
        runs.append(replace(theirs, unfinished=True))
        st.markdown(verdict(count, k, yours.se, cast(Result, theirs.result).se))

    def pick(row: int) -> None:
        if not 0 <= row < data.space.size or len(picks) + given != count:
            return  # a second click, on a picture that is about to be replaced
        if count == k:
            st.toast(f"All {k} centres are placed. Raise k, undo, or start over.")
        elif yours.distances[row] == 0:
            st.toast("That point is a medoid already. Choose another.")
        else:
            picks.append(row)

    made_from = ("game", all_first, tuple(picks), seed)
    player.play_picking(data, k, runs, made_from, "game.player", pick)


def play(data: Prepared, picks: list[int]) -> Result:
    """INCKPP with the given rows in place of its draws."""
    result = fit(data, 1, RIVAL.name, record=True)
    steps = list(result.steps)
    for row in picks:
        start = (*result.medoids.tolist(), row)
        result = fit(data, len(start), "fkm", settings=Settings(init=start), record=True)
        steps += [replace(result.steps[0], row=row), *result.steps[1:]]
    return replace(result, steps=tuple(steps))


def place(data: Prepared, picks: list[int], k: int) -> Result:
    """FKM from the given rows. Until there are k of them, nothing is refined."""
    steps = [] if picks else [Step("given", (), np.nan)]
    labels, distances = np.zeros(data.space.size, np.int64), np.full(data.space.size, np.inf)
    for count, row in enumerate(picks, 1):
        labels, distances = data.space.assign(picks[:count])
        steps.append(Step("given", tuple(picks[:count]), float(distances.sum()), row=row))
    if len(picks) < k:
        return Result(np.array(picks, np.int64), labels, distances, steps[-1].se, 0, None, tuple(steps))
    result = fit(data, k, "fkm", settings=Settings(init=tuple(picks)), record=True)
    return replace(result, steps=(*steps, *result.steps[1:]))


def verdict(count: int, k: int, yours: float, theirs: float) -> str:
    if k == 1:
        return "With one cluster there is nothing to choose. Raise k."
    prompt = (
        f"**Click where centre {count + 1} of {k} should go.**"
        if count < k
        else "**All centres are placed.**"
    )
    if count == 1:
        return f"{prompt} You and {RIVAL.title} both start from the medoid of all points. The lower SE wins."
    scores = f"your SE is {se_text(yours)} and {RIVAL.title}'s is {se_text(theirs)}"
    if abs(yours - theirs) <= TIE * max(yours, theirs):
        return f"{prompt} A tie: {scores}."
    verb = "lead" if count < k else "win"
    leader = f"You {verb}" if yours < theirs else f"{RIVAL.title} {verb}s"
    return f"{prompt} {leader} by {1 - min(yours, theirs) / max(yours, theirs):.1%}: {scores}."


def _picks(data: Prepared, all_first: bool) -> list[int]:
    if st.session_state.get("game.picks", [None])[0] != (data.key, all_first):
        st.session_state["game.picks"] = ((data.key, all_first), [])
    return st.session_state["game.picks"][1]


def _take_back(picks: list[int], count: int) -> None:
    del picks[len(picks) - count :]
