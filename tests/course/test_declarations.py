"""The scripts' types are those of Python. After a change of shape, run this file to write them afresh."""

import dataclasses
import json
from collections.abc import Sequence
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

from inckpp.course.shapes import ChapterEntry, PackedRun
from inckpp.player.bundle import WEB
from inckpp.player.shapes import Contents, PlayerOptions
from inckpp.ui.teaching.drawing import PadData

TARGET = WEB / "shapes.d.ts"
SENT = (Contents, PlayerOptions, ChapterEntry, PackedRun, PadData)
PLAIN = {int: "number", float: "number", str: "string", bool: "boolean", NoneType: "null"}


def declarations():
    interfaces = {}

    def spelled(kind):
        origin, parts = get_origin(kind), get_args(kind)
        if origin in (Union, UnionType):
            return " | ".join(map(spelled, parts))
        if origin is Literal:
            return " | ".join(map(json.dumps, parts))
        if origin is tuple:
            return f"[{', '.join(map(spelled, parts))}]"
        if origin in (list, Sequence):
            item = spelled(parts[0])
            return f"({item})[]" if "|" in item else f"{item}[]"
        if origin is dict:
            return f"Record<{', '.join(map(spelled, parts))}>"
        if kind in PLAIN:
            return PLAIN[kind]
        assert is_typeddict(kind) or dataclasses.is_dataclass(kind), kind
        if kind not in interfaces:
            interfaces[kind] = ""  # a frame can hold a frame
            lines = [f"interface {kind.__name__} {{"]
            for name, part in get_type_hints(kind).items():
                mark = "?" if name in getattr(kind, "__optional_keys__", ()) else ""
                lines.append(f"  {name}{mark}: {spelled(part)};")
            interfaces[kind] = "\n".join([*lines, "}\n"])
        return kind.__name__

    for kind in SENT:
        spelled(kind)
    heading = "// Written from Python's types by tests/course/test_declarations.py. Do not edit.\n"
    return "\n".join([heading, *interfaces.values()])


def test_the_scripts_are_checked_against_the_shapes_that_python_sends():
    assert TARGET.read_text(encoding="utf-8") == declarations(), f"Run: python {__file__}"


if __name__ == "__main__":
    TARGET.write_text(declarations(), encoding="utf-8")
