"""A column's name within a condition or a formula."""

import re
from collections.abc import Iterable

# Backticks, as in pandas, or quotes. The mark stands doubled within the name.
QUOTED = re.compile(r"""`((?:[^`]|``)*)`|"((?:[^"]|"")*)"|'((?:[^']|'')*)'""")


def leading_name(text: str, columns: Iterable[str]) -> tuple[str, str] | None:
    """The longest name that the text starts with, quoted or bare, and the rest of the text."""
    bare = [
        name
        for name in columns
        if name and text.startswith(name) and not re.fullmatch(r"\w\w", text[len(name) - 1 : len(name) + 1])
    ]
    if bare:
        name = max(bare, key=len)
        return name, text[len(name) :]
    found = QUOTED.match(text)
    return (unquoted(found[0]), text[found.end() :]) if found else None


def unquoted(text: str) -> str:
    return text[1:-1].replace(text[0] * 2, text[0]) if QUOTED.fullmatch(text) else text


def written_name(name: str) -> str:
    """The name as a condition or a formula can hold it."""
    return name if re.fullmatch(r"[^\W\d]\w*", name) else "`" + name.replace("`", "``") + "`"
