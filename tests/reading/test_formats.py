"""What is particular to JSON, SPSS, Stata, ARFF, Parquet and workbooks."""

import datetime as dt
import io
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest
import xlsxwriter

from inckpp import read_table
from inckpp.preparation.rules.screening import screen

CASES = Path(__file__).parents[1] / "cases"
SHOPS = pd.DataFrame({"shop": list("ABC"), "sales": [1, 9, 2], "staff": [2, 8, 2]})
RECORDS = SHOPS.to_dict("records")
NAMED = SHOPS.set_index("shop")
JSONS = {
    "records": (CASES / "records.json").read_text(),
    "lines": SHOPS.to_json(orient="records", lines=True),
    "lists": json.dumps(SHOPS.to_dict("list")),
    "lists under a title": json.dumps({"title": "Shops"} | SHOPS.to_dict("list")),
    "pasted": f"```json\n// the shops\n{json.dumps(RECORDS, indent=1)}\n```\n",
    "rows under a header": json.dumps([list(SHOPS), *SHOPS.to_numpy().tolist()], indent=1),
    "wrapped": json.dumps({"about": {"page": 1}, "links": [{"to": 2}], "result": {"rows": RECORDS}}),
    "after a page's number": json.dumps([{"page": 1}, RECORDS]),
    **{orient: SHOPS.to_json(orient=orient) for orient in ("columns", "index", "split", "values")},
    **{f"named {orient}": NAMED.to_json(orient=orient) for orient in ("columns", "index", "split", "table")},
}


def values(column):
    return column.astype(object).where(column.notna(), None).tolist()


@pytest.mark.parametrize("form", JSONS)
def test_json_in_any_form(form):
    table = read_table(JSONS[form].encode())
    assert table.frame.to_numpy().tolist() == SHOPS.to_numpy().tolist()
    assert table.features == (["col2", "col3"] if form == "values" else ["sales", "staff"])


def test_nested_records_are_flattened():
    records = [
        {"id": 2**60, "size": {"w": 1.5, "h": "2"}, "at": [5, 50], "tags": ["a"]},
        {"id": 2**60 + 1, "size": {"w": 4}, "at": [6, 51], "tags": [], "new": True},
    ]
    table = read_table(json.dumps(records).encode())
    assert {name: values(column) for name, column in table.frame.items()} == {
        "id": [str(2**60), str(2**60 + 1)],
        "size.w": [1.5, 4],
        "size.h": [2, None],
        "at.1": [5, 6],
        "at.2": [50, 51],
        "tags": ["['a']", "[]"],
        "new": [None, "True"],
    }


@pytest.mark.parametrize("program", ["sav", "dta"])
def test_value_labels_replace_codes_in_their_order(tmp_path, program):
    codes = {"like": [3, 1, 9, 1], "area": [2, 1, 1, 2], "score": [1, 4, 7, 5], "name": ["é", "", "c", "d"]}
    labels = {
        "like": {3: "Good", 1: "Poor", 2: "Fair", 9: "Refused"},
        "area": {1: "West", 2: "East"},
        "score": {1: "Never", 7: "Always"},
    }
    spss = {"variable_measure": {"like": "ordinal", "area": "nominal"}, "missing_ranges": {"like": [9]}}
    write = getattr(pyreadstat, f"write_{program}")
    write(
        pd.DataFrame(codes), tmp_path / "f", variable_value_labels=labels, **spss if program == "sav" else {}
    )
    frame = read_table(tmp_path / "f").frame
    refused = ["Refused"] if program == "dta" else []
    assert frame["like"].dtype == pd.CategoricalDtype(["Poor", "Fair", "Good", *refused], program == "sav")
    assert values(frame["like"]) == ["Good", "Poor", *(refused or [None]), "Poor"]
    assert (list(frame["area"].cat.categories), frame["area"].cat.ordered) == (["West", "East"], False)
    assert (values(frame["score"]), values(frame["name"])) == (codes["score"], ["é", None, "c", "d"])


def test_a_file_that_spss_wrote(shared_data):
    table = read_table(shared_data / "real" / "car_sales.sav")
    assert table.frame.shape == (157, 26)
    assert table.frame.loc[:1, "type"].tolist() == ["Automobile", "Truck"]
    assert (table.frame.loc[0, "sales"], screen(table).name_column) == (14.114, "model")


@pytest.mark.parametrize(
    ("declared", "data", "expected"),
    [
        ("{x,y}", "1,x % note\n2,y%,z\n3 x", ["x", "y", "x"]),
        ("string", r"1,'50\% off'" + '\n2,"a\\tb" % it\'s\n3, New York', ["50% off", "a\tb", "New York"]),
        ("string", "1,'C:\\\\'\n2,'O\\'B'\n3,O'B", ["C:\\", "O'B", "O'B"]),
        ("string", "1,a\n" * 20_000 + "2,'b, c'", ["a"] * 20_000 + ["b, c"]),
        ('date "yyyyMMdd"', "1,20200105\n2,?\n3,20210203", ["20200105", None, "20210203"]),
        ("{NA,none,'?'}", "1,NA\n2,?\n3,'?',{2}\n4,none", ["NA", None, "?", "none"]),
        ("{NA,'a b'}", "{0 1} % note\n{0 2, 1 'a b'}\n{1 ?}", ["NA", "a b", None]),
        ("numeric", "1,007\n2,'12'\n3,?", [7, 12, None]),
    ],
    ids=lambda value: str(value)[:12],
)
def test_arff_is_read_as_weka_reads_it(declared, data, expected):
    table = read_table(f"@relation r\n@attribute x real\n@attribute v {declared}\n@data\n{data}\n".encode())
    assert (values(table.frame["v"]), table.warnings) == (expected, [])
    assert ("v" in table.features) == (declared == "numeric")


def test_parquet_keeps_periods_and_ordered_categories(tmp_path):
    size = pd.Categorical(["low", "high", "low"], ["low", "high"], ordered=True)
    frame = SHOPS.assign(month=pd.period_range("2020-01", periods=3, freq="M"), size=size)
    frame.to_parquet(tmp_path / "f")
    # In a new process, since writing has taught this one what a period is.
    script = "import sys, inckpp.reading as r; print(r.read_table(sys.argv[1]).frame['month'][0])"
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path / "f"]).strip() == b"2020-01"
    assert read_table(tmp_path / "f").frame["size"].dtype == size.dtype


def test_rows_keep_their_numbers_across_margins_and_gaps():
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, cells in {3: ["x", "y"], 4: [0, 0], 5: [2, 7], 900: [3, 1]}.items():
            sheet.write_row(row, 2, cells)
        sheet.set_column("D:D", options={"hidden": True})
    table = read_table(file.getvalue())
    assert (table.row_numbers.tolist(), values(table.frame["y"])) == ([5, 6, 901], [0, 7, 1])
    assert "hides column D." in table.warnings[0]


def test_hidden_rows_and_columns_are_named():
    table = read_table(CASES / "hidden-rows.xlsx")
    assert (len(table.frame), len(table.warnings)) == (12, 1)
    assert "hides rows 10 to 13 and column E." in table.warnings[0]


def test_times_in_a_workbook_and_what_is_hidden_but_blank():
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": "[h]:mm:ss"})
        sheet.write_column(0, 0, ["x", 1, 5])
        sheet.write_column(0, 1, ["took", dt.timedelta(minutes=77), dt.timedelta(hours=26)], style)
        sheet.set_column("C:XFD", options={"hidden": True})
        sheet.write_blank(1_048_575, 90, None, style)
    table = read_table(file.getvalue())
    assert (values(table.frame["took"]), table.warnings) == (["1:17:00", "26:00:00"], [])
