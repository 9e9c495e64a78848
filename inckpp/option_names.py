"""An option has three names: a keyword in Python, a flag in the command and a control in the app.

A message marks an option with `option`, and whoever shows the message spells it with `spelled`.
"""

import json
import re
import shlex
from collections.abc import Callable, Mapping
from typing import Any

Spelling = Callable[[str, Any], str]  # from an option's keyword, and its value or None

# Unicode keeps these two code points for a program's own use, so no file's text has them.
_MARK = re.compile("\ufdd0(.*?)\ufdd1", re.DOTALL)
# Where a control is not called after its keyword.
CONTROLS = {
    "decimal": "Decimal mark",
    "header": "Header rows",
    "where": "Keep rows",
    "derive": "New columns",
    "per": "One row for each",
    "roles": "Role",
    "treat": "Treatment",
    "stretch": "λ",
    "k": "k",
    "init": "Starts",
    "n_points": "Points",
}


def option(keyword: str, value: Any = None) -> str:
    """Stands for an option in a message, as in f"Set {option('decimal', ',')}."."""
    return f"\ufdd0{json.dumps([keyword, value], default=str)}\ufdd1"


def spelled(message: str, spelling: Spelling) -> str:
    def spell(mark: re.Match[str]) -> str:
        try:
            keyword, value = json.loads(mark[1])
            return spelling(keyword, value)
        except (ValueError, TypeError, AttributeError):  # not made by `option`
            return mark[1]

    return _MARK.sub(spell, message)


def as_keyword(keyword: str, value: Any = None) -> str:
    return f"`{keyword}`" if value is None else f"{keyword}={json_like(value)}"


def as_flag(keyword: str, value: Any = None) -> str:
    """As it can be pasted into a shell."""
    name = keyword.replace("_", "-")
    if value is False:
        return f"--no-{name}"
    flag = f"-{name}" if len(name) == 1 else f"--{name}"
    if value is None or value is True:
        return flag
    return " ".join(
        f"{flag}={shlex.quote(text)}" if text.startswith("-") else f"{flag} {shlex.quote(text)}"
        for text in _texts(value) or [""]
    )


def as_control(keyword: str, value: Any = None) -> str:
    label = f"“{CONTROLS.get(keyword, keyword.replace('_', ' ').capitalize())}”"
    if value is None:
        return label
    shown = ("yes" if value else "no") if isinstance(value, bool) else ", ".join(_texts(value))
    return f"{label} to {shown or 'none'}"


def json_like(value: Any) -> str:
    """A Python literal, with the double quotes that the docs use."""
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json_like(key)}: {json_like(one)}" for key, one in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(json_like, value)) + "]"
    return repr(value)


def _texts(value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{name}={setting}" for name, setting in value.items()]
    return [str(one) for one in value] if isinstance(value, list | tuple) else [str(value)]
