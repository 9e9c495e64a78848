"""Words on the page. Streamlit reads most text as Markdown, so users' text goes through `literal`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

import streamlit as st

from inckpp.errors import InputError
from inckpp.option_names import as_control, spelled

# Signs that are common in headers and mean nothing after a backslash.
_SIGNS = re.compile(r"[$&#*\[\]]")
# A word that no Markdown, emoji code, link or typographic replacement can be made of, once those are escaped.
_HARMLESS = re.compile(
    rf"""(?: [a-zA-Z0-9.,;/'"?!%()=+] | [^\x00-\x7f] | {_SIGNS.pattern}
           | (?<=[^\W_])_(?=[^\W_]) | -(?=\w) | [<>](?=\d) )+ :?""",
    re.VERBOSE,
)
_STARTS_A_BLOCK = re.compile(r"\d+[.)]|\+|=+|>.*")


class PageEndsHere(Exception):
    """The rest of the page needs something that is not there, and the visitor has been told."""


def literal(text: object) -> str:
    """Markdown that shows the text as typed, on one line.

    Backslashes would leave addresses alive as links, so words that could mean something go in a code span.
    """
    plain = spelled(text.marked, as_control) if isinstance(text, InputError) else str(text)
    words = enumerate(plain.split())
    runs = groupby(words, key=lambda placed: _is_harmless(*placed))
    phrases = [(harmless, " ".join(word for _, word in run)) for harmless, run in runs]
    return " ".join(_SIGNS.sub(r"\\\g<0>", part) if harmless else _code(part) for harmless, part in phrases)


def _is_harmless(place: int, word: str) -> bool:
    starts_block = place == 0 and _STARTS_A_BLOCK.fullmatch(word)
    return bool(_HARMLESS.fullmatch(word)) and not starts_block and "www." not in word.lower()


def _code(phrase: str) -> str:
    # Streamlit rewrites the start of an icon's name even in code, unless the span is broken there.
    before, icon, after = phrase.partition(":material/")
    if icon:
        return f"{_code(before + ':material')}/{_code(after) if after else ''}"
    fence = "`" * (1 + max(map(len, re.findall("`+", phrase)), default=0))
    return f"{fence} {phrase} {fence}"


def heading(title: str, lead: str = "") -> None:
    """A page's title and its one line of introduction, side by side to leave the height to the picture."""
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        st.markdown(f"**{title}**", width="content")
        if lead:
            st.caption(lead, width="content")


def show_error(error: Exception | str) -> None:
    st.error(literal(error))


@contextmanager
def messages() -> Iterator[None]:
    """End the enclosed part of a page with a plain message when its input is bad."""
    try:
        yield
    except InputError as error:
        show_error(error)
    except MemoryError:
        show_error("There is not enough memory for this. Use fewer rows or columns.")
    except PageEndsHere:
        pass
