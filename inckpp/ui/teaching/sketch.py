"""Making a data set: a sheet to draw on, and a generator that fills it.

The browser holds the drawing, with all that Undo can bring back. The server has a copy of the sheet.
"""

import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from inckpp.datasets.generated import OUTLIER_NAME
from inckpp.errors import InputError
from inckpp.figures.style import NEUTRAL, cluster_colour
from inckpp.ui.component import Component
from inckpp.ui.session import state
from inckpp.ui.sidebar.picker import current_title, use_drawn_data
from inckpp.ui.teaching import drawing
from inckpp.ui.text import literal


class Slider(NamedTuple):
    label: str
    least: float
    most: float
    default: float
    step: float


WEB = Path(__file__).with_name("web")
# One for each argument of `drawing.from_sliders`.
SLIDERS = {
    "large": Slider("Large classes", 1, len(drawing.LARGE_CENTRES), 2, 1),
    "large_size": Slider("Points in each large class", 100, 5000, 1000, 100),
    "small": Slider("Small classes", 0, len(drawing.SMALL_CENTRES), 1, 1),
    "small_size": Slider("Points in each small class", 5, 500, 60, 5),
    "spread": Slider("Spread", 0.5, 10.0, 3.5, 0.5),
    "outliers": Slider("Outliers", 0, 100, 0, 1),
}
# The picker is drawn before any page, and would describe other data beside the sheet.
ONLY_THE_NOTE = (
    "<style>div:has(> div > .st-key-sheet_note) > :not(:has(> .st-key-sheet_note)) { display: none }</style>"
)

_PAD = Component("sketch", WEB / "sketch.js", WEB / "sketch.css")
_RECOVERY = Component("recovery", WEB / "recover.js")


@dataclass
class Sheet:
    strokes: list[drawing.Stroke]
    generated: bool = True  # no stroke is by hand
    edition: str = ""  # changes when the generator replaces what the browser holds

    @property
    def has_handwork(self) -> bool:
        return bool(self.strokes) and not self.generated


def show_sketch_pad() -> None:
    sheet = _sheet()
    pad, side = st.columns([3, 1], gap="medium")
    with pad:
        data: drawing.PadData = {
            "strokes": sheet.strokes,
            "generated": sheet.generated,
            "edition": sheet.edition,
            "size": list(drawing.SHEET),
            "margin": drawing.MARGIN,
            "mostPoints": drawing.MOST_POINTS,
            "outlier": OUTLIER_NAME,
            "colours": {name: cluster_colour(number) for number, name in enumerate(drawing.CLASSES)},
            "neutral": NEUTRAL,
        }
        _PAD.show("sketch.pad", data, _take_strokes)
    with side:
        if st.button("Step through it", type="primary", disabled=not sheet.strokes, width="stretch"):
            _use_sheet()
            state.switch_page("step_through", data=state.DRAWN)
        with st.expander("Generate classes"), st.container(gap="xxsmall"):
            _generator(sheet)
    if state.chosen("data") != state.DRAWN:
        with st.sidebar.container(key="sheet_note"):
            st.markdown("**Your drawing**")
            st.markdown(
                f"The other pages still show {literal(current_title())}, until you draw on this sheet."
            )
            st.button("Use the sheet as it is", on_click=_use_sheet, disabled=not sheet.strokes)
            st.html(ONLY_THE_NOTE)


def recover_drawing() -> None:
    """If the address asks for a drawing that this visit lacks, get it from the browser, as after a reload."""
    if state.chosen("data") == state.DRAWN and state.visit().drawn is None:
        _RECOVERY.show("sketch.recovery", {}, _take_strokes)


def _generator(sheet: Sheet) -> None:
    """The sliders act at once on a generated sheet. A drawing is replaced only on request."""
    for name, slider in SLIDERS.items():
        st.slider(*slider, key=f"sketch.{name}", persist_state="session", on_change=_follow_sliders)
    if sheet.has_handwork:
        st.button("Replace my drawing", on_click=_generate, help="Undo brings it back.")


def _sheet() -> Sheet:
    if "sketch.sheet" not in st.session_state:
        st.session_state["sketch.sheet"] = Sheet(_from_sliders())
    return st.session_state["sketch.sheet"]


def _from_sliders() -> list[drawing.Stroke]:
    values = {
        name: st.session_state.get(f"sketch.{name}", slider.default) for name, slider in SLIDERS.items()
    }
    return drawing.from_sliders(**values)


def _follow_sliders() -> None:
    if not _sheet().has_handwork:
        _generate()


def _generate() -> None:
    st.session_state["sketch.sheet"] = Sheet(_from_sliders(), edition=uuid.uuid4().hex)
    _use_sheet()


def _take_strokes(message: dict[str, Any]) -> None:
    sheet = _sheet()
    try:
        sheet.strokes = drawing.from_browser(message)
    except InputError as error:
        st.toast(str(error))
        return
    sheet.generated = message.get("generated") is True
    if not message.get("restored"):
        _use_sheet()
    elif state.chosen("data") == state.DRAWN:  # the visitor has changed nothing, so the link's k holds
        k = state.chosen("k")
        _use_sheet()
        state.choose(k=k)


def _use_sheet() -> None:
    if strokes := _sheet().strokes:
        use_drawn_data(drawing.as_table(strokes))
        state.visit().own_choices.setdefault("scaling", "none")  # or round classes would be stretched
    elif state.chosen("data") == state.DRAWN:
        state.visit().drawn = None
        state.choose(data=state.DEFAULT_DATA)
