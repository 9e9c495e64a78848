"""What a column's cells mean, and which columns are clustered by default."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from inckpp import read_table
from inckpp.api.sources import prepared_from
from inckpp.preparation.rules.screening import screen
from inckpp.reading import AmbiguousFile, read_frame
from inckpp.reading.values.amounts import VALID, plain_amounts

nan = np.nan


def read_column(cells, separator="\t", **options):
    lines = [f'{name}{separator}"{cell}"' for name, cell in zip("abcdefghijklmnop", cells, strict=False)]
    return read_table("\n".join([f"name{separator}v", *lines]).encode(), **options)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["0,232", "1,234"], [0.232, 1.234]),
        (["1,234", "1,234,567"], [1234, 1234567]),
        (["1.234", "5.678,9"], [1234, 5678.9]),
        (["1,234", "56789"], [1.234, 56789]),
        (["1,250", "987"], [1250, 987]),
        (["12,34,567.5", "3"], [1234567.5, 3]),
        (["1'234.50", "12'000"], [1234.5, 12000]),
        (["1\u202f234,50 €", "12\xa0000,00 €"], [1234.5, 12000]),
        (["$1,200", "($300.50)", " $-   ", "-$4"], [1200, -300.5, 0, -4]),
        (["12%", "3.5 %"], [12, 3.5]),
        (["%12,5", "-%3"], [12.5, -3]),
        (["1 200,50 руб.", "7,00 руб."], [1200.5, 7]),
        (["\\1,200", "\\30"], [1200, 30]),
        (["12%", "0.5", "0.25"], [0.12, 0.5, 0.25]),
        (["−1.5", "2-", "+3", "(4)"], [-1.5, -2, 3, -4]),
        (["1,5E+03", "2,00E-02"], [1500, 0.02]),
        (["1.0D+03", "2.5d-01"], [1000, 0.25]),
        (["1.2M", "850.5K", "7"], [1.2e6, 850500, 7]),
        (["5 kg", "7.5 kg"], [5, 7.5]),
        (["1,200.00 DR", "12.99 CR"], [-1200, 12.99]),
        (["52.5°N", "33.9°S"], [52.5, -33.9]),
        (["１６０", "１．５", "٧"], [160, 1.5, 7]),
        (['=""1.5""', "'2"], [1.5, 2]),
        (["1e300", "-1e-300"], [1e300, -1e-300]),
        (["1", "NA", "n/a", "-", "#DIV/0!", "..", "None", "1.#QNAN", ".a", "2"], [1, *[nan] * 8, 2]),
    ],
)
def test_numbers_as_people_type_them(cells, values):
    table = read_column(cells)
    np.testing.assert_allclose(table.frame["v"], values, rtol=1e-15)
    assert table.features == ["v"]


@pytest.mark.parametrize(
    "cells",
    [
        ["00123", "10001"],
        ["12345678901234567890", "12345678901234567891"],
        ["2024-01-05", "2024-02-06"],
        ["01.02.2024", "03.04.2024"],
        ["12:30", "13:45"],
        ["18-25", "26-35"],
        ["5 kg", "500 g"],
        ["1st", "2nd"],
        ["12B", "14C"],
        ["1.2.3", "1.10.2"],
    ],
)
def test_what_is_no_amount_stays_as_typed(cells):
    assert list(read_column(cells).frame["v"]) == cells


def test_codes_can_be_read_as_numbers():
    assert list(read_column(["007", "010"], keep_zeros=False).frame["v"]) == [7, 10]


@pytest.mark.parametrize(("separator", "mark"), [(";", "."), ("\t", ",")])
def test_a_column_that_reads_two_ways_is_a_question(separator, mark):
    cells = [f"1{mark}234", "987"]
    with pytest.raises(AmbiguousFile, match=f'"v", does "1{mark}234" mean') as question:
        read_column(cells, separator)
    assert question.value.guess.option == "decimal"
    answers = {choice: read_column(cells, separator, decimal=choice).frame["v"][0] for choice in ".,"}
    assert answers.pop(mark) == 1.234
    assert answers.popitem()[1] == 1234


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        (["1.234", "987"], "could be read in two ways"),
        (["1.5", "2,5"], "mixes decimal points (1) and decimal commas (1)"),
        (["$1", "€2"], "a mix of $ and €"),
        (["1", "inf", "2"], "1 infinite value, read as blank; the first is in row 3"),
        (["1", "<0.5", "2"], '1 cell is not a number and was read as blank: "<0.5" (row 3)'),
        (["1", "2", "3", "-999"], "-999 looks like a code for a missing value"),
        (["1", "2", "3", "1e30", "1e30"], "1e+30 looks like a code for a missing value"),
    ],
)
def test_a_doubt_about_a_column_is_a_warning(cells, warning):
    assert warning in " ".join(read_column(cells).warnings)


def test_only_a_number_far_from_the_rest_is_taken_for_a_code():
    assert read_column(["97", "60", "75", "99", "99"]).warnings == []


@pytest.mark.parametrize(("cell", "code"), [("-999,0", -999), ("1E+30", "1e+30"), ("refused", "refused")])
def test_more_spellings_of_a_blank_can_be_given(cell, code):
    table = read_column(["1", cell, "2"], missing=[code])
    np.testing.assert_array_equal(table.frame["v"], [1, nan, 2])
    assert table.warnings == []


def test_the_default_roles():
    rng, size = np.random.default_rng(0), 40
    frame = pd.DataFrame(
        {
            "Unnamed: 0": range(size),
            "CustomerID": rng.permutation(size),
            "name": [f"person {row}" for row in range(size)],
            "Year": rng.integers(1990, 2020, size),
            "joined": rng.integers(43_000, 45_000, size),
            "zip": rng.integers(10_000, 99_999, size),
            "country": "NZ",
            "remark": "",
            "colour": rng.choice(["red", "blue"], size),
            "Time": rng.integers(10_000, 50_000, size),
            "years of service": rng.integers(0, 30, size),
            "body mass index": rng.integers(18, 35, size),
            "lipid": rng.integers(100, 200, size),
            "class": rng.integers(0, 3, size),
        }
    )
    table = read_table(frame.to_csv(index=False).encode())
    assert table.features == ["Time", "years of service", "body mass index", "lipid"]
    found = screen(table)
    assert (found.name_column, found.class_column) == ("name", "class")
    assert [found.reason(name) for name in ("zip", "Year", "country", "remark")] == [
        "identifier",
        "date",
        "constant",
        "empty",
    ]
    assert {name for note in prepared_from(table).notes for name in note.columns} >= found.set_aside.keys()


def test_a_name_alone_does_not_make_a_column_part_of_a_date():
    assert read_table(b"Year,HR,mm\n2020,12,40\n2021,19,9\n2022,7,36\n").features == ["HR", "mm"]
    content = b"Year,Day,Hour,HR,paid_at\n2020,1,9,61,45296.4\n2021,5,3,75,45300.1\n2022,2,7,90,45311.9\n"
    assert read_table(content).features == ["HR"]


def test_a_table_of_text_alone_is_clustered_on_its_categories():
    assert read_table(b"colour,size\nred,big\nblue,big\nred,small\n").features == ["colour", "size"]


@pytest.mark.parametrize(
    "extra",
    [
        {"Unnamed: 0.1": [4, 2, 0, 5, 1, 3], "Unnamed: 0": [3, 1, 5, 0, 2, 4]},
        {"OrderNo": [501, 501, 502, 503, 503, 507], "Store Number": [3, 1, 2] * 2},
        {"opened": [44269, 44286, 44303, 44120, 44337, 45001]},
        {"": [0, 1, 2, 3, 4, 0]},
        {"Year": [2020, 2021] * 3, "Month": [1, 5, 2, 7, 3, 9], "Day": [9, 30, 4, 1, 17, 2]},
        {"ResponseId": list("abcdef"), "Progress": [100, 40] * 3, "Duration (in seconds)": [9, 70, 33] * 2},
    ],
)
def test_what_a_program_adds_to_the_data_is_no_feature(extra):
    frame = pd.DataFrame(extra | {"x": [1.5, 2, 7, 3, 9, 4], "y": [8, 1.5, 3, 6, 2, 5]})
    assert read_table(frame.to_csv(index=False).encode()).features == ["x", "y"]


def test_european_codes_are_not_features():
    rng = np.random.default_rng(0)
    rows = [f"{a};{b};{c};{a % 97}" for a, b, c in rng.integers(10_000, 99_999, (30, 3))]
    table = read_table("\n".join(["Umsatz;Kundennr.;Code postal;SNR", *rows]).encode())
    assert table.features == ["Umsatz", "SNR"]


def test_a_tick_box_is_not_called_constant():
    table = read_table(b"x,app,land\n1.5,App,UK\n2.5,,UK\n4.5,App,UK\n")
    assert [screen(table).reason(name) for name in table.kinds] == [None, "one_value", "constant"]


def test_thousands_of_pounds_need_no_warning():
    table = read_table('rooms,price\n2,"£219,566"\n4,"£391,674"\n'.encode())
    assert table.frame["price"].tolist() == [219_566, 391_674] and not table.warnings


def test_the_quick_way_to_plain_numbers_agrees_with_the_patterns():
    wholes, fractions = ["", "0", "7", "07", "123", "1234"], ["", ".", ".5", ".25", ".250", ".1234"]
    cells = [sign + whole + fraction for sign in ("", "-", "+") for whole in wholes for fraction in fractions]
    cells = [cell for cell in cells if re.search(r"\d", cell)]
    amounts = plain_amounts(pa.array(["skipped", *cells], pa.large_string())[1:])
    for mark, pattern in VALID.items():
        assert amounts.fits[mark].tolist() == [bool(re.match(pattern, cell)) for cell in cells]


def test_a_frame_that_was_read_can_be_changed_without_changing_its_source():
    source = pd.DataFrame({"x": [1.5, 2.5], "y": ["3.5", "4.5"]})
    table = read_frame(source)
    table.frame.iloc[0] = 0.0
    assert source.iloc[0].tolist() == table.original.iloc[0].tolist() == [1.5, "3.5"]
