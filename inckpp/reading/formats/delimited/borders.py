"""Take away what some programs draw or write around a table. Every line keeps its number."""

import re

from inckpp.reading.formats.detection import HEAD
from inckpp.reading.log import Log, Topic

VERTICAL_LINE = re.compile("[|│┃║┆┊]")
# The line under a header, as drawn with box signs, in Markdown or psql, and by MySQL.
HEADER_RULE = re.compile(r" *[┌┏╔╭├╞┼─━═][─-╿]{3}|[ |]*+:?-++:? *[|+][-+:| ]*\r?$| *\+[-=]{3}[-=+]*\+\r?$")
RULE = re.compile(r"(?m)^(?=.*[-=─━═])[-=+:| ─-╿]+$")
# DuckDB and Polars print each column's type under its name.
TYPE = (
    r"(?:u?(?:tiny|small|big|huge)?int(?:eger|\d+)?|[iuf]\d+|double|float|decimal|varchar|str|cat|enum|null"
    r"|bool(?:ean)?|date(?:time)?|time(?:stamp\w*)?|duration|interval|uuid|json|blob|binary|list|struct|map)\b"
)
TYPES = re.compile(rf"(?<=\|\n)\|(?: *{TYPE}[^|\n]*\|)+(?=\n[├╞])")
TSPLIB = re.compile(rb"(?s)NAME *:.*?\nNODE_COORD_SECTION[ \t\r]*(?=\n *\d+(?P<axes>(?:[ \t]+\S+){2,3}))")
BRACKETED = re.compile(rb"(?m)^ *[(\[]([^()\[\]\n,]*,[^()\[\]\n]*)[)\]],? *\r?$")


def without_borders(text: bytes, log: Log) -> bytes:
    if section := TSPLIB.match(text[:HEAD]):
        log.note(Topic.TSPLIB)
        header = b" ".join([b"id", b"x", b"y", b"z"][: len(section["axes"].split()) + 1])
        nodes = re.split(rb"\n[ \t]*[A-Z]", text[section.end() :], maxsplit=1)[0]
        return b"\n" * section[0].count(b"\n") + header + nodes.replace(b"\t", b" ")
    if all(map(BRACKETED.match, text[:HEAD].split(b"\n", 3)[:3])):
        log.note(Topic.BRACKETS)
        return BRACKETED.sub(rb"\1", text)
    top = [line.decode(errors="ignore") for line in text[:HEAD].split(b"\n", 12)[:12]]
    if any(map(HEADER_RULE.match, top)) and sum(bool(VERTICAL_LINE.search(line)) for line in top) > 1:
        return _without_box(text.decode(errors="replace")).encode()
    return text


def _without_box(text: str) -> str:
    """Leave a table with plain bars between its cells, or with spaces if the bars were only its border."""
    text = VERTICAL_LINE.sub("|", text.replace("\r\n", "\n"))
    names, end_of_names, rows = text.partition("\n├" if "\n├" in text else "\n╞")
    text = RULE.sub("", TYPES.sub("", names + end_of_names) + rows)
    text = re.sub(r"(?<![^ |\n])\*\*([^*|\n]+)\*\*(?![^ |\n])", r"\1", text)  # Markdown's bold
    if re.search(r"(?m)^ *1\. \|[^|\n]*\|$", text[:HEAD]):  # Stata numbers its rows outside the border
        return re.sub(r"(?m)^( *\d+)\. \|", r"\1   ", text).replace("|", " ")
    return text
