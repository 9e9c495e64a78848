"""The controls for how a file is read."""

from functools import partial
from typing import Any

import streamlit as st

from inckpp.reading import Guess, Table
from inckpp.reading.formats.decoding import ENCODINGS
from inckpp.reading.options import DECIMALS, LABELS, SEPARATORS
from inckpp.ui.session import state
from inckpp.ui.session.state import Upload
from inckpp.ui.text import literal

OPEN_CHOICES: dict[str, dict[Any, str]] = {
    "encoding": ENCODINGS,
    "separator": SEPARATORS,
    "decimal": DECIMALS,
    "skip_rows": {},
    "header": {},
    "skip_footer": {},
}


def guess_control(upload: Upload, guess: Guess, place: str = "sidebar") -> None:
    """Show one of the reader's guesses, or its question, and take the visitor's answer."""
    key = f"guess.{place}.{upload.digest}.{guess.option}"
    bound = state.bind(key, guess.value, partial(_override, upload.options, guess.option))
    if guess.choices:
        options = list(guess.choices)
        index = None if guess.value is None else options.index(guess.value)
        empty = "Choose one" if place == "question" else "Guess"
        st.selectbox(guess.label, options, index, guess.choices.__getitem__, placeholder=empty, **bound)
    else:
        st.number_input(guess.label, 0, None, guess.value, 1, placeholder="Guess", **bound)


def reading_controls(upload: Upload, table: Table | None, place: str = "sidebar") -> None:
    """Every guess of the reader. Without a table, reading failed, and its message may ask for a setting."""
    with st.expander("How the file was read", expanded=table is None and place == "sidebar"):
        if table is None:
            for option, choices in OPEN_CHOICES.items():
                guess_control(upload, Guess.of(option, upload.options.get(option), choices), place)
        else:
            for guess in table.guesses:
                guess_control(upload, guess, place)
            codes = list(table.options.missing)
            st.multiselect(
                LABELS["missing"],
                list(dict.fromkeys([*codes, *table.missing_codes])),
                codes,
                accept_new_options=True,
                placeholder="A code, such as -999",
                **state.bind(
                    f"missing.{place}.{upload.digest}", codes, partial(_set_missing, upload.options)
                ),
            )
    if upload.options:
        st.button(
            "Go back to the guesses", f"guesses.{place}", type="tertiary", on_click=upload.options.clear
        )


def missing_code_button(upload: Upload, table: Table) -> None:
    if table.missing_codes:
        codes = [*table.options.missing, *table.missing_codes]
        label = literal(f"Read {', '.join(table.missing_codes)} as blank")
        st.button(label, key="missing.accept", on_click=_set_missing, args=(upload.options, codes))


def _set_missing(options: dict[str, Any], codes: list[str]) -> None:
    _override(options, "missing", tuple(codes) or None)


def _override(options: dict[str, Any], option: str, value: Any) -> None:
    if option == "sheet":  # what was said of one sheet's layout is not true of the next
        options.clear()
    options.pop(option, None)
    if value is not None:
        options[option] = value
