"""Random tables, saved in random ways, come back as they were. Damaged files give a table or a message."""

import csv
import gzip
import io
import random

import numpy as np
import pandas as pd
import pytest

from inckpp import InputError, cluster, read_table
from inckpp.exports.csv_writing import write_csv
from inckpp.exports.excel_writing import write_excel
from inckpp.exports.labelled import labelled_rows
from inckpp.reading import AmbiguousFile, read_like

HEADERS = ["height", "Weight (kg)", "net income", "Größe", "pH", "x1", "a, b", "% fat", "CO2", "q 2", "v;w"]
NAMES = ["Ann", "Bob Ray", "Zoë", "Lee, Kim", 'The "Boss"', "O'Neil", "Müller & Söhne", "a;b", "St. Ives"]
TITLES = [
    ["Survey of the year"],
    ["Source: our office"],
    ["Exported", "2024-01-05"],
    [],
    ["Table 3. Sizes, by kind"],
]
NOTES = [["Source: our office"], ["Note: some are estimates, and may change"], ["* provisional"]]
BLANKS = ["", "NA", "N/A", "NaN", "null", "-", "?", "#N/A", ".."]


def random_columns(rng):
    size = rng.choice([5, 8, 20, 60, 300])
    columns = {}
    if rng.random() < 0.6:
        columns["name"] = [f"{rng.choice(NAMES)} {row}" for row in range(size)]
    for header in rng.sample(HEADERS, rng.randint(2, 6)):
        scale, digits, lowest = (
            10 ** rng.randint(0, 6),
            rng.choice([0, 0, 1, 2, 3, 4]),
            rng.choice([0, 0, -1]),
        )
        columns[header] = [round(rng.uniform(lowest, 1) * scale * 5, digits) + 0.0 for _ in range(size)]
        for row in rng.sample(range(size), rng.choice([0, 0, size // 8])):
            columns[header][row] = np.nan
    return columns


def spelled(values, rng, comma, separator):
    spaced = separator == " "
    form = rng.choice(["{}", "{}", "{}", "${}", "{}%"] + ["{} €"] * (not spaced))
    # Between commas 1.234 is all but always a fraction, so there it is not made to mean 1234.
    group = rng.choice(["", "", "" if comma and separator == "," else ","])
    blank = rng.choice(BLANKS[spaced:])
    digits = max(len(f"{value:.4f}".rstrip("0").partition(".")[2]) for value in values)
    cells = [f"{value:{group}.{digits}f}" for value in values]
    if digits and rng.random() < 0.5:
        cells = [cell.rstrip("0").rstrip(".") for cell in cells]
    marks = str.maketrans(",.", ".," if comma else ",.")
    return [blank if cell == "nan" else form.format(cell.translate(marks)) for cell in cells]


def random_file(seed):
    """A table's true columns, and the bytes of one way to save it."""
    rng = random.Random(seed)
    columns = random_columns(rng)
    separator, comma = rng.choice(",,;;\t| "), rng.random() < 0.3
    cells = [
        values if name == "name" else spelled(values, rng, comma, separator)
        for name, values in columns.items()
    ]
    rows = [list(row) for row in zip(*cells, strict=True)]
    if rng.random() < 0.8:
        titles = rng.sample(TITLES, rng.choice([0, 0, 1, 3]))
        rows = [*titles, list(columns), *rows]
    rows += rng.choice([[], [], [[]], [[], rng.choice(NOTES)]])
    if separator != " " and rng.random() < 0.3:  # a spreadsheet pads every row
        width = len(columns) + rng.randint(0, 2)
        rows = [row + [""] * (width - len(row)) for row in rows]
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(
        text, delimiter=separator, quoting=quoting, lineterminator=rng.choice(["\n", "\r\n", "\r"])
    ).writerows(rows)
    content = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return pd.DataFrame(columns), content, "," if comma else "."


def check_round_trip(seed):
    truth, content, mark = random_file(seed)
    try:
        table = read_table(content)
        if any("two ways" in note for note in table.warnings):
            table = read_table(content, decimal=mark)
    except AmbiguousFile:
        table = read_table(content, decimal=mark)
    assert table.frame.shape == truth.shape
    if table.setting("header"):
        assert list(table.frame) == list(truth)
    pd.testing.assert_frame_equal(table.frame.set_axis(truth.columns, axis=1), truth, check_dtype=False)


@pytest.mark.parametrize("first", range(0, 120, 40))
def test_a_table_comes_back_as_it_was_unless_the_reader_says_that_it_is_in_doubt(first):
    for seed in range(first, first + 40):
        check_round_trip(seed)


SPLINTERS = [
    *(bytes([sign]) for sign in b"\"',;\t|\r\n \0\xff\xc3#%{}-.:="),
    *(
        b"\n\n",
        b"1e999",
        b"-inf",
        b"Total",
        b"NA",
        b"9" * 400,
        b"@data\n",
        b"\xef\xbb\xbf",
        b"sep=;\n",
        b"1,234",
    ),
]
ARFF = b"@relation r\n@attribute a numeric\n@attribute 'b c' {x,y}\n@data\n"
SMALL_FILES = [
    b",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n",
    b"id  name  height\n--  ----  ------\n1   Ann   1.62\n2   Bob\n3   Cy D  1.75\n",
    b"Title\n,Men,,Women,\nplace,2019,2020,2019,2020\nA,1,2,3,4\nB,5,6,7,9\nTotal,6,8,10,13\n",
    b"x\n1\n2\n",
    ARFF + b"1.5,x\n?,y\n3,x\n",
    ARFF + b"{0 1.5}\n{1 y}\n{0 3, 1 y}\n",
]
OVERRIDES = {
    "separator": [",", "tab", "whitespace", "aligned", "none", "1"],
    "decimal": [".", ","],
    "header": [0, 1, 2, 50],
    "skip_rows": [0, 1, 3, 10**12],
    "skip_footer": [0, 1, 10**12],
    "encoding": ["utf-8", "utf-16", "cp1252", "hex"],
    "missing": [0, "x"],
    "keep_zeros": [True, False],
    "matrix": [True, False],
}


def damaged_file(seed):
    rng = random.Random(seed)
    truth, content, _ = random_file(seed)
    if rng.random() < 0.1:
        content = rng.choice([truth.to_parquet(), gzip.compress(content, mtime=0)])
    else:
        content = rng.choice([content[:600], rng.choice(SMALL_FILES)])
    for _ in range(rng.choice([1, 2, 4, 10])):
        start = rng.randrange(len(content) + 1)
        end = start + rng.choice([0, 0, 1, 1, 8, 40])
        piece = rng.choice([b"", content[start:end] * 2, rng.choice(SPLINTERS), rng.choice(SPLINTERS)])
        content = content[:start] + piece + content[end:]
    names = rng.sample(list(OVERRIDES), rng.choice([0, 0, 1, 2]))
    return content, {name: rng.choice(OVERRIDES[name]) for name in names}


def survives(seed):
    """Whether the file could be prepared and exported. Any error but InputError is a fault."""
    content, options = damaged_file(seed)
    try:
        table = read_table(content, **options)
        assert len(table.frame) == len(table.original) == len(table.row_numbers) > 0
        assert not np.isinf(table.frame.select_dtypes("number")).any(axis=None)
        findings = cluster(table, 1)._findings
    except InputError:
        return False
    for write in (write_csv, write_excel):
        assert write(labelled_rows(findings), table)
    return True


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("first", range(0, 150, 50))
def test_a_damaged_file_gives_a_table_or_a_message(first):
    assert {survives(seed) for seed in range(first, first + 50)} == {True, False}


STATED = {
    "separator": [",", ";", "tab", "whitespace", "none"],
    "decimal": [".", ","],
    "header": [0, 1, 2],
    "skip_rows": [0, 1, 3],
    "skip_footer": [0, 1, 2],
    "encoding": ["utf-8", "utf-16", "cp1252", "mac_roman"],
    "missing": [0, "x"],
    "keep_zeros": [True, False],
    "matrix": [True, False],
}


def reads_itself(seed):
    """False if the options make the file unreadable."""
    rng = random.Random(seed)
    content = random_file(seed)[1] if rng.random() < 0.85 else rng.choice(SMALL_FILES)
    options = {name: rng.choice(STATED[name]) for name in rng.sample(list(STATED), rng.randint(0, 3))}
    try:
        first = read_table(content, **options)
    except InputError:
        return False
    again = read_like(first.reading, content)
    pd.testing.assert_frame_equal(again.frame, first.frame)
    assert (again.kinds, again.units) == (first.kinds, first.units)
    assert again.row_numbers.tolist() == first.row_numbers.tolist()
    assert again.unusable.keys() == first.unusable.keys()
    return True


def test_the_first_file_is_read_again_as_it_was_under_any_options():
    assert sum(map(reads_itself, range(80))) > 40
