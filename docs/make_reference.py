"""Write the reference tables of command.md and library.md from the commands' help and the docstrings.

python -m docs.make_reference
"""

import argparse
import inspect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import inckpp
from inckpp.api.options import DESCRIPTIONS
from inckpp.cli.main import build_parser
from inckpp.cli.table_options import add_table_arguments

PAGES = [Path(__file__).with_name(name) for name in ("command.md", "library.md")]
# The table stands between <!-- from inckpp cluster --> or <!-- from KMedoids Parameters --> and <!-- end -->.
TABLE = re.compile(r"(<!-- from (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)


def up_to_date(text: str) -> str:
    return TABLE.sub(lambda found: f"{found[1]}{_table(*found[2].split())}\n{found[3]}", text)


def _table(name: str, part: str = "") -> str:
    if name == "inckpp":
        return _markdown("Flag", _flags(part))
    return _markdown(part.removesuffix("s"), _entries(name, part))


def _flags(command: str) -> Iterator[tuple[str, str]]:
    parser, is_shared = build_parser(), command == "table"
    if is_shared:
        add_table_arguments(parser := argparse.ArgumentParser())
    elif command:
        parser = next(one for one in parser._actions if one.dest == argparse.SUPPRESS).choices[command]  # type: ignore[index]
    for action in parser._actions:
        is_table_flag = action.dest in DESCRIPTIONS and DESCRIPTIONS[action.dest].text in str(action.help)
        if action.help and action.dest != "help" and is_table_flag == is_shared:
            value = "" if action.nargs == 0 else action.metavar or action.dest.upper()
            text = action.help % (vars(action) | {"choices": ", ".join(map(str, action.choices or ()))})
            yield f"{', '.join(action.option_strings)} {value}".strip(), text[0].upper() + text[1:]


def _entries(name: str, section: str) -> Iterator[tuple[str, str]]:
    """From a docstring in NumPy's style. The table options have their own table."""
    text = inspect.getdoc(getattr(inckpp, name)) or ""
    body = text.split(f"{section}\n{'-' * len(section)}\n")[1].split("\n\n")[0]
    for entry in re.split(r"\n(?! )", body):
        head, _, description = entry.partition("\n")
        names, _, kind = head.partition(" : ")
        default = re.search(r"default=(.*)", kind)
        if description and names not in DESCRIPTIONS:
            yield f"{names}={default[1]}" if default else names, " ".join(description.split())


def _markdown(heading: str, rows: Iterable[tuple[str, str]]) -> str:
    lines = [f"| `{name}` | {text.removesuffix('.').replace('<', '&lt;')} |" for name, text in rows]
    return "\n".join([f"| {heading} | Meaning |", "| --- | --- |", *lines])


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(up_to_date(page.read_text("utf-8")), "utf-8")
