"""Text whose cells are parted by spaces, which also stand inside names and timestamps."""

import re
from itertools import groupby

import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading import limits
from inckpp.reading.cells import TIMESTAMP
from inckpp.reading.formats.delimited.fixed_width import cut
from inckpp.reading.formats.delimited.separators import (
    SIGNS,
    SPACED_CELL,
    fixed_gaps,
    is_value_or_blank,
    sample_lines,
    split,
    usual_width,
)
from inckpp.reading.formats.detection import HEAD

BARE_TIMESTAMP = rf"(?m)(^|[ \t])({TIMESTAMP})"


def splits_timestamps(text: bytes, lines: list[str]) -> bool:
    """Whether the sampled `lines` hold a date and a time for which no header has two names."""
    stamped = [line for line in lines if re.search(BARE_TIMESTAMP, line)]
    if len(stamped) <= len(lines) / 4:
        return False
    top = text[:HEAD].decode(errors="replace").partition(stamped[0])[0]
    above = [line.lstrip("# ") for line in top.splitlines()[-3:]]
    return usual_width(split(stamped, "whitespace")) not in map(len, split(above, "whitespace"))


def with_timestamps_quoted(text: bytes) -> bytes:
    return pc.replace_substring_regex(pa.scalar(text, pa.large_binary()), BARE_TIMESTAMP, r'\1"\2"').as_py()


def mark_gaps(text: bytes, separator: str, width: int) -> bytes:
    """Put one separating sign in the place of each gap, leaving comments whole."""
    text = _with_header_uncommented(text, separator, width)
    typed = pc.split_pattern(pa.scalar(text, pa.large_string()), "\n").values
    lines = pc.ascii_trim_whitespace(typed)
    limits.check_shape(0, pc.max(pc.binary_length(lines)).as_py() // 2**12)
    sign, nothing = (pa.scalar(piece, lines.type) for piece in (SIGNS[separator], ""))
    if separator == "whitespace" and b'"' not in text:
        marked = pc.binary_join(pc.ascii_split_whitespace(lines), sign)
    else:
        ended = pc.binary_join_element_wise(lines, pa.scalar("\t", lines.type), nothing)
        marked = pc.replace_substring_regex(ended, f"({SPACED_CELL[separator]})[ \t]+", f"\\1{sign}")
        marked = pc.utf8_slice_codeunits(marked, 0, -1)
    if gaps := fixed_gaps(sample_lines(text), separator):
        marked = pc.coalesce(cut(typed, gaps, SIGNS[separator]), marked)
    marked = pc.if_else(pc.match_substring_regex(lines, "^#[^0-9A-F]"), lines, marked)
    whole = pa.LargeListArray.from_arrays([0, len(marked)], marked)
    return pc.binary_join(whole, pa.scalar("\n", lines.type))[0].as_buffer().to_pybytes()


def _with_header_uncommented(text: bytes, separator: str, width: int) -> bytes:
    """NumPy puts # before its header, and weather services before their row of units too."""
    comments = re.match(rb"(?:#.*\n)+(?= *[-+.\d\"])", text[:HEAD])
    if not comments:
        return text
    lines = comments[0].split(b"\n")
    for position in reversed(range(len(lines) - 1)[-2:]):
        names = lines[position].lstrip(b"# ")
        if len(split([names.decode(errors="replace").strip()], separator)[0]) != width:
            break
        lines[position] = names.rjust(len(lines[position]))
    return b"\n".join(lines) + text[comments.end() :]


def _without_doubled_tabs(cells: list[str]) -> list[str]:
    return list(filter(None, cells)) if "\t\t" in "\t".join(cells).strip("\t") else cells


def _with_name_joined(cells: list[str]) -> list[str]:
    """Join the words of a name, as in "31 New Mexico 11.4", if the row has only one run of words."""
    if not any(map(is_value_or_blank, cells)):  # a header, as in: Time (s) Load
        return re.sub(r"\t(?=[(\[])", " ", "\t".join(cells)).split("\t")
    runs = [(is_value, list(run)) for is_value, run in groupby(cells, is_value_or_blank)]
    names = [run for is_value, run in runs if not is_value]
    is_name = len(names) == 1 and len(names[0]) <= 5 and all(word[:1].isalpha() for word in names[0])
    if not is_name:
        return cells
    return [cell for is_value, run in runs for cell in (run if is_value else [" ".join(run)])]


SHORTENINGS = {
    "\t": (_without_doubled_tabs, "doubled tabs as one"),
    SIGNS["whitespace"]: (_with_name_joined, "several words as one name"),
}
