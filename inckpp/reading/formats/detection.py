"""Tell a file's format from its contents, since extensions are often wrong, and refuse others by name."""

import re

from inckpp.errors import InputError
from inckpp.option_names import option

SAVE_AS = "Save the table as CSV or Excel."
IF_PLAIN = f"If it is plain rows and columns after all, set {option('separator')}."
ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# A table's header could begin with the same letters, so each pattern includes something that no header has.
OTHER_FILES = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a(?s:.{,6})[\0-\x08]|II\*\0|MM\0\*": "a picture",
    rb"SQLite format 3\0": "an SQLite database",
    rb"\x93NUMPY": "a NumPy array",
    rb"\x89HDF|MATLAB \d\.\d MAT-file": "an HDF5 or MATLAB file",
    rb"RD[XA][23]\n[XA]\n|X\n\0\0": "an R data file",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB": "a SAS data file",
    rb"ARROW1\0": "an Arrow file",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar *\0": "a 7z, RAR, zstd or tar archive",
    rb"version https://git-lfs": "a Git LFS pointer to the real file",
}
# Two lines of a label and index:value pairs, which are not all times of day.
LIBSVM = (
    rb"(?:#.*\n)*+(?=.*:(?![0-5]\d(?:\.\d+)?\s))"
    rb"(?:[-+.,\d]++(?: qid:\d+)?(?:[ \t]+\d+:[-+.\deE]++)++(?: #.*+)?\s*\n){2}"
)
# An indented header and its rows, then another header above the same row names.
WRAPPED = rb"( +\S.*\n)(\S+) .*\n(\S+) .*\n(?:\S.*\n)*+\r?\n?(?!\1)(?: +[^-\d\s]| {4,}\d).*\n\2 .*\n\3 "
# Tags and brackets, unless a separator follows at once, as in the cells <OPEN>,<CLOSE> or [[Paris]],12.
MARKUP = rb"(?i)\s*<(?:!doctype|\?xml|(?:html|table|head|body|meta|svg)\b(?![^<>]*>[,;\t|]))"
ARRAY = rb"\s*\[\s*\[(?![^\[\]\n]*\]\][,;\t|])"
# The start of JSON, unless the object is only a table's first cell, or a line of settings above it.
JSON = rb'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:(?!.*\}(?:\t|\r?\n[\w"]))'
# Lines of name=value, but not k=3,0.5,7, whose first cell only names its row.
RECORDS = rb"(?:\s*+(?!\w+=[^\s,;]++[,;\t][^=\n]*+\n)\w+ ?=.*\n){2,}+.*\Z"
# These could be split into cells, but the cells would not be the table that is meant.
OTHER_TEXTS = {
    MARKUP: "a web page or XML",
    ARRAY: "a printed array, or damaged JSON",
    rb"\{\\rtf": "a formatted document",
    rb'(?:[^"\n]*\n){0,20}\\begin\{(?:tabular|longtable)': "LaTeX",
    rb"(?:.*\n){0,20}EDGE_WEIGHT_SECTION": "a TSPLIB list of edge weights",
    rb"%%MatrixMarket": "a Matrix Market file",
    rb"(?:.*\n){0,3}(?:-\[ RECORD 1 \]|\*{9,} 1\. row)": "a printout with one line for each value",
    LIBSVM: "libsvm's sparse format (index:value)",
    RECORDS: "a list of name=value records",
    r"(?s).*\n(?:\.\.+(?: +\.\.\.)+|\|(?: *(?:…|·) *\|)+) *\r?\n".encode(): "a printout with rows left out",
    WRAPPED: "a printout whose columns wrap into blocks",
}
HEAD = 2**16


def format_of(content: bytes) -> str:
    """One of workbook, parquet, spss, stata and text."""
    if content.startswith((ZIP, OLD_OFFICE)):
        return "workbook"
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or b"\0" in content[:100]):
        return "parquet"
    if re.match(rb"\$FL[23]@", content):
        return "spss"
    if re.match(rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01\0", content):  # since version 13, and before it
        return "stata"
    _refuse(OTHER_FILES, content, SAVE_AS)
    return "text"


def refuse_other_text(text: bytes) -> None:
    _refuse(OTHER_TEXTS, text, f"{SAVE_AS} {IF_PLAIN}")


def _refuse(kinds: dict[bytes, str], content: bytes, way_out: str) -> None:
    for pattern, what in kinds.items():
        if re.match(pattern, content[:HEAD]):
            raise InputError(f"This is {what}, which cannot be read as a table. {way_out}")
