"""Further rows are read as the first file was."""

import io
import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from inckpp import InputError, read_table
from inckpp.reading import Topic, read_any, read_frame, read_like

CASES = Path(__file__).parents[1] / "cases"
TITLED = b"Sizes;;\nExported;2024-01-05;\ncost;share;mass\n"


def second(first, new, now=None, **stated):
    return read_like(read_any(first, **stated).reading, new, **(now or {}))


def topics(table, *, warnings=False):
    return {note.topic for note in table.records if note.is_warning or not warnings}


def test_a_reading_is_plain_json():
    reading = read_table(CASES / "years.xlsx", sheet=np.int64(2024), header=np.int64(1)).reading
    assert json.loads(json.dumps(asdict(reading)))["used"]["sheet"] == "2024"


@pytest.mark.parametrize("separator", [b"\t", b";"])
def test_a_stated_decimal_mark_is_inherited_and_has_a_control(separator):
    new = (CASES / "thousands-new.txt").read_bytes().replace(b"\t", separator)
    table = second(CASES / "thousands.txt", new, decimal=",")
    assert table.frame["Masse"][:2].tolist() == [2605, 5097]
    assert (table.setting("decimal"), table.decimals["Masse"]) == (",", ",")
    assert second(CASES / "thousands.txt", new, {"decimal": "."}, decimal=",").frame["Masse"][0] == 2.605
    assert second(CASES / "thousands.txt", new).setting("decimal") == "."


def test_the_first_file_breaks_a_tie_of_decimal_marks_but_does_not_overrule_the_cells():
    first = b"a;b;c\n1.234,5;2,5;1\n7,25;3,5;2\n"
    assert second(first, b"a;b;c\n1.250;3;1.500\n").frame.iloc[0].tolist() == [1250, 3, 1500]
    for stated in ({}, {"decimal": ","}):
        table = second(first, b"a,b,c\n1.255,3.5,1\n", **stated)
        assert table.frame.iloc[0].tolist() == [1.255, 3.5, 1]
        assert topics(table, warnings=True) == {Topic.AMBIGUOUS_DECIMAL}


def workbook(**sheets):
    file = io.BytesIO()
    with pd.ExcelWriter(file) as writer:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False)
    return file


def test_a_sheet_is_inherited_where_there_is_one_of_that_name():
    first = read_table(CASES / "years.xlsx", sheet="2024")
    again = read_like(first.reading, CASES / "years.xlsx")
    assert again.frame.equals(first.frame)
    assert again.setting("sheet") == "2024" and Topic.SHEET in topics(again, warnings=True)
    assert read_like(first.reading, CASES / "years.xlsx", sheet="2023").setting("sheet") == "2023"
    rows = first.frame[:3]
    for new in (rows, rows.to_csv(index=False).encode(), workbook(Prices={"p": range(9)}, New=rows)):
        pd.testing.assert_frame_equal(read_like(first.reading, new).frame, rows, check_dtype=False)


@pytest.mark.parametrize(
    "new",
    [
        "Report\nof May\ntown;x;y\nŁódź;1;2\nB;3;5\nC;9;4\nchecked by us\n".encode("cp1250"),
        "town;x;y\nŁódź;1;2\nB;3;5\nC;9;4\n".encode("cp1250"),
        "town,x,y\nŁódź,1,2\nB,3,5\nC,9,4\n".encode(),
        "town\tx\ty\nŁódź\t1\t2\nB\t3\t5\nC\t9\t4\n".encode("utf-16"),
        '[{"town": "Łódź", "x": 1, "y": 2}, {"town": "B", "x": 3}, {"town": "C", "x": 9}]'.encode(),
    ],
)
def test_a_stated_layout_applies_only_where_it_fits(new):
    first = "Report\nof April\ntown;x;y\nKraków;1;2\nE;3;4\nF;8;9\nchecked by us\n".encode("cp1250")
    table = second(first, new, encoding="cp1250", separator=";", skip_rows=2, header=1, skip_footer=1)
    assert table.frame["town"].tolist() == ["Łódź", "B", "C"]


def test_data_that_was_skipped_on_purpose_is_skipped_again_with_a_warning():
    table = second(b"x,y\n1,2\n3,4\n5,7\n", b"x,y\n2,2\n4,4\n6,7\n", skip_footer=1)
    assert (len(table.frame), topics(table, warnings=True)) == (2, {Topic.SKIPPED_AS_BEFORE})


def test_one_row_keeps_the_kinds_of_the_columns():
    first = (
        b"code,size,land,mass,age,debt\n007,S,NA,5 kg,31,1.2M\n012,4,DE,7 kg,45,300k\n130,XL,FR,6 kg,28,9\n"
    )
    table = second(first, b"code,size,land,mass,age,debt\n130,4,NA,8 kg,unknown,2M\n")
    assert table.kinds == read_table(first).kinds
    assert table.frame.iloc[0].fillna(-1).tolist() == ["130", "4", "NA", 8, -1, 2e6]
    table = second(first, b"code,size,land,mass,age,debt\n1,S,DE,8,old,1\n2,S,DE,9 kg,young,1\n")
    assert table.frame["mass"].tolist() == [8, 9] and table.frame["age"].isna().all()
    assert [note.columns for note in table.records if note.topic is Topic.NOT_NUMBERS] == [("age",)]


@pytest.mark.parametrize(
    ("first", "new", "row"),
    [
        (b"1,2,3\n4,5,7\n7,8,2\n", b"5,,6\n", [5, -1, 6]),
        (b"red,big\nred,small\nblue,big\n", b"blue,small\n", ["blue", "small"]),
        (b"1,5\n2,25\n3\n4,5\n", b"7,5\n", [7.5]),
        (b"name,2019,2020\nA,1,5\nB,4,2\nC,3,3\n", b"name,2019,2020\nD,2018,2021\n", ["D", 2018, 2021]),
        (TITLED + b"$4.5;3%;2 kg\n$7.5;1%;9 kg\n$1.5;8%;4 kg\n", TITLED + b"$4.5;3%;2 kg\n", [4.5, 3, 2]),
        (b"a,b,c\n1,5,3\n2,4,9\n", b"a,b,c\n0,,\n1,0,\n2,3,0\n", [0, -1, -1]),
    ],
)
def test_a_few_rows_take_their_layout_from_the_first_file(first, new, row):
    assert second(first, new).frame.iloc[0].fillna(-1).tolist() == row


def test_headers_that_differ_only_in_case_or_spacing_are_the_same():
    first = "code,Café sales,x,X\n007,1,2,3\n".encode()
    table = second(first, "CODE,cafe\u0301\xa0 Sales,X,new\n130,4,5,6\n".encode())
    assert table.frame.iloc[0].to_dict() == {"code": "130", "Café sales": 4, "X": 5, "new": 6}


def test_new_rows_that_are_all_blank_are_called_so():
    with pytest.raises(InputError, match="no row can be placed"):
        second(b"x,y\n1,2\n3,5\n", b"x,y\n,\n,\n,\n")


def test_units_are_told():
    first = read_table(CASES / "kilograms.csv")
    assert (first.units, read_like(first.reading, CASES / "kilograms-new.csv").units) == (
        {"mass": "kg"},
        {"mass": "g"},
    )
    columns = {"a": ["12%", "5%"], "b": ["$1k", "$20"], "c": ["12%", "0.5"], "d": [0.12, 0.5]}
    assert read_frame(columns | {"e": ["5 DR", "7 CR"]}).units == {"a": "%", "b": "$"}


def test_a_file_can_be_open_or_in_the_home_folder(tmp_path, monkeypatch):
    text = "town,x\nŁódź,1\nBonn,2\n"
    (tmp_path / "x.csv").write_text(text, encoding="utf-8")
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    written = io.BytesIO()
    written.write(text.encode())
    with (tmp_path / "x.csv").open("rb") as binary, (tmp_path / "x.csv").open(encoding="utf-8") as decoded:
        for source in ("~/x.csv", binary, binary, decoded, written, io.StringIO(text)):
            assert read_any(source).frame["town"].tolist() == ["Łódź", "Bonn"]
        assert read_table(binary).name == "x.csv"
    with pytest.raises(InputError, match="closed file"):
        read_table(binary)
