"""Weka's ARFF, dense or sparse, read by Weka's own rules for quotes, comments and types."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.delimited.splitting import split_text, with_plain_lines
from inckpp.reading.grid import Body, Cells, text_series
from inckpp.reading.log import Log
from inckpp.wording import quoted

QUOTED = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
WORD = rf"{QUOTED}|[^\s,{{}}]+"
ATTRIBUTE = re.compile(rf"(?im)^[ \t]*@attribute[ \t]+({WORD})[ \t]*(.*)")
QUOTED_OR_COMMENT = re.compile(rf"""(?=['"%])(?:(?<![^\s,{{])(?:{QUOTED})|%.*)""")
ENTRY = re.compile(r"[{,]\s*(\d{1,9})\s+([^\s,{}]+)")
ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
MARK = "\x02"  # with a number, it stands in for a quoted value while the lines are split


def is_arff(text: bytes) -> bool:
    first = re.search(rb"(?m)^[ \t]*([^%#\s].{0,12})", text[: limits.MEGABYTE])
    return bool(first and re.match(rb"(?i)@(relation|attribute)\s", first[1]))


def read_arff(text: bytes, log: Log) -> Body:
    text = with_plain_lines(text)
    start = re.search(rb"(?im)^[ \t]*@data\b.*", text)
    if not start:
        raise InputError("The ARFF file has no @data line. Check that it is complete.")
    attributes = ATTRIBUTE.findall(text[: start.start()].decode())
    limits.check_shape(0, len(attributes))
    if not attributes or any(kind.lower().startswith("relational") for _, kind in attributes):
        raise InputError("The ARFF file must declare plain attributes, one for each column, with @attribute.")
    data, strings = _without_quotes(text[start.end() :].decode())
    if not data.strip():
        raise InputError("The ARFF file has no rows after @data. Check that it is complete.")
    first_line = text.count(b"\n", 0, start.end()) + 1
    kinds = [kind for _, kind in attributes]
    if re.match(r"\s*\{", data):
        columns, rows = _sparse(data, kinds, first_line)
        lengths = None
    else:
        grid = split_text(_with_commas(data, len(kinds)).encode(), ",", len(kinds), log)
        rows = np.flatnonzero(grid.fill)
        columns = grid.take(rows)
        lengths = None if grid.lengths is None else grid.lengths[rows]
    spare = [""] * (len(columns) - len(kinds))
    columns = [_declared(cells, kind, strings) for cells, kind in zip(columns, kinds + spare, strict=True)]
    headers = [_unquoted(name) for name, _ in attributes] + spare
    return Body(columns, headers, rows + first_line, separator=",", lengths=lengths, header_length=len(kinds))


def _unquoted(word: str) -> str:
    if len(word) < 2 or word[0] not in "'\"" or word[-1] != word[0]:
        return word
    return re.sub(r"\\(.)", lambda escape: ESCAPES.get(escape[1], escape[1]), word[1:-1])


def _without_quotes(data: str) -> tuple[str, dict[str, str]]:
    """The data without comments and with marks for its quoted values, and what each mark stands for."""
    marks: dict[str, str] = {}

    def mark(found: re.Match[str]) -> str:
        return "" if found[0].startswith("%") else marks.setdefault(found[0], f"{MARK}{len(marks)}")

    if any(sign in data for sign in "'\"%"):
        data = QUOTED_OR_COMMENT.sub(mark, data)
    return data, {sign: _unquoted(word) for word, sign in marks.items()}


def _with_commas(data: str, width: int) -> str:
    """To Weka a space is a comma. Other programs leave "New York" unquoted, which then only commas split."""

    def split(line: re.Match[str]) -> str:
        words = line[0].replace(",", " ").split()
        return ",".join(words) if len(words) == width or (width > 1 and "," not in line[0]) else line[0]

    data = re.sub(r"[, \t]\{[\d.]+\}", "", data) if "{" in data else data  # a row's weight
    return re.sub(r"(?m)^[^ \t\n]*+[ \t].*", split, data) if " " in data or "\t" in data else data


def _declared(cells: Cells, declaration: str, strings: dict[str, str]) -> Cells:
    """Among declared words only a bare ? is blank: NA, and '?' in quotes, are values."""
    declaration, typed = declaration.lower(), cells.text
    if strings and pc.any(pc.starts_with(typed, MARK)).as_py():
        words = typed.dictionary_encode()
        spelled = [strings.get(word, word) for word in words.dictionary.to_pylist()]
        typed = pa.array(spelled, typed.type).take(words.indices)
    if not declaration.startswith(("{", "string", "date")):
        return Cells(typed, kind="number")
    return Cells(
        pc.if_else(pc.equal(cells.text, "?"), "", typed),
        stored=text_series(typed),
        kind="date" if declaration.startswith("date") else "text",
    )


def _sparse(data: str, kinds: list[str], first_line: int) -> tuple[list[Cells], np.ndarray]:
    """What a row leaves out is 0, or the first of a nominal attribute's values."""
    lines = {number: line.strip() for number, line in enumerate(data.split("\n")) if line.strip()}
    limits.check_shape(len(lines), len(kinds))
    given: list[dict[int, str]] = [{} for _ in kinds]
    for row, (number, line) in enumerate(lines.items()):
        entries = ENTRY.findall(line)
        understood = re.fullmatch(r"\{?\s*\}(\s*,\s*\{[\d.]+\})?", ENTRY.sub("", line).strip())
        if not understood or any(int(position) >= len(kinds) for position, _ in entries):
            raise InputError(
                f"Line {number + first_line:,} is not a sparse row of the {len(kinds):,} attributes: "
                f"{quoted(line)}. It should look like {{0 1.5, 3 yes}}."
            )
        for position, value in entries:
            given[int(position)][row] = value

    columns = []
    for kind, values in zip(kinds, given, strict=True):
        nominal = re.match(rf"\{{\s*({WORD})", kind)
        words = pa.array([_unquoted(nominal[1]) if nominal else "0", *values.values()], pa.large_string())
        picks = np.zeros(len(lines), dtype=np.int64)
        picks[list(values)] = np.arange(1, len(words))
        columns.append(Cells(words.take(picks)))
    return columns, np.array(list(lines))
