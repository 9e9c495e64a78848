import csv
import datetime as dt
import io
from dataclasses import replace
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest
from sklearn.metrics import silhouette_samples

from inckpp import cluster, read_table
from inckpp.algorithms import Method
from inckpp.analysis.partition import Partition
from inckpp.analysis.result import Findings, describe_partition
from inckpp.exports.csv_writing import write_csv
from inckpp.exports.excel_writing import write_excel
from inckpp.exports.labelled import labelled_rows
from inckpp.preparation import default_choices, prepare

ATTACKS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "\t=1", "<r><t>x</t></r>", "http://example.invalid", "{=1}"]


def exported(export, content, names=None, **chosen):
    """Two clusters of alternate rows, around the first two. The silhouette has a test of its own."""
    table = read_table(content)
    data = prepare(table, default_choices(table, **chosen))
    rows = np.arange(len(data.rows))
    findings = Findings.of(data, describe_partition(data, Partition.of(np.array([0])), Method()))
    result = replace(findings.result, labels=rows % 2, distances=rows // 2 * 0.5, medoids=np.array([0, 1]))
    return export(labelled_rows(replace(findings, result=result), names).iloc[:, :-1], table)


def sheet_rows(content):
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert not any(cell.data_type == "f" or cell.hyperlink for row in sheet for cell in row)
    return [list(row) for row in sheet.values]


TYPED = b'Title\n\ncode, x ,price\n007,1.50,"$1,200"\n008,n/a,$3\n009,-2,$4\n010,1e3,$5\n'


def test_csv_keeps_every_row_as_typed_and_marks_those_left_out():
    assert exported(write_csv, TYPED, blanks="drop").decode().splitlines() == [
        "code, x ,price,cluster,distance,is_medoid,left_out",
        '007,1.50,"$1,200",0,0,True,',
        "008,n/a,$3,,,,blank values",
        "009,-2,$4,1,0,True,",
        "010,1e3,$5,0,0.5,False,",
    ]


def test_excel_stores_bare_numbers_as_numbers_and_all_else_as_typed():
    assert sheet_rows(exported(write_excel, TYPED, ["Low", "High"], blanks="drop")) == [
        ["code", " x ", "price", "cluster", "cluster_name", "distance", "is_medoid", "left_out"],
        ["007", 1.5, "$1,200", 0, "Low", 0, True, None],
        ["008", "n/a", "$3", None, None, None, None, "blank values"],
        ["009", -2, "$4", 1, "High", 0, True, None],
        ["010", 1000, "$5", 0, "Low", 0.5, False, None],
    ]


def test_a_file_with_semicolons_and_decimal_commas_goes_back_so():
    text = exported(write_csv, "Größe;y\n1,5;2\n2,5;7\n3;4\n".encode()).decode()
    assert text.splitlines()[::3] == ["\ufeffGröße;y;cluster;distance;is_medoid", "3;4;0;0,5;False"]


def test_existing_columns_are_never_overwritten_nor_clustered_on_again():
    once = exported(write_csv, b"x,y\n1.5,2\n2.5,7\n3,4\n")
    assert read_table(once).features == ["x", "y"]
    twice = exported(write_csv, once).splitlines()
    assert twice[0] == b"x,y,cluster,distance,is_medoid,cluster_2,distance_2,is_medoid_2"
    assert all(new.startswith(old) for old, new in zip(once.splitlines(), twice, strict=True))


def test_text_that_starts_like_a_formula_stays_text():
    content = pd.DataFrame({"=name": ATTACKS, "x": -(np.arange(8) ** 2)}).to_csv(index=False).encode()
    rows = list(csv.reader(io.StringIO(exported(write_csv, content, ["=A1", "b"]).decode())))
    assert [row[0] for row in rows] == ["'=name", *(f"'{text}" for text in ATTACKS[:5]), *ATTACKS[5:]]
    assert (rows[1][3], rows[2][1]) == ("'=A1", "-1")
    assert [row[0] for row in sheet_rows(exported(write_excel, content))] == ["=name", *ATTACKS]


def test_the_last_column_is_each_rows_silhouette():
    frame = pd.DataFrame(np.random.default_rng(0).random((30, 2)), columns=["x", "y"])
    result = cluster(frame, 3, scaling="none")
    rows = labelled_rows(result._findings)
    assert rows.columns[-1] == "silhouette"
    assert rows["silhouette"].tolist() == pytest.approx(silhouette_samples(frame, result.labels), abs=1e-6)


def test_stored_values_keep_their_types():
    stored = {
        "day": [dt.date(2024, 1, 5), dt.date(1850, 1, 1)],
        "moment": pd.to_datetime(["2024-01-05 10:30", None], utc=True),
        "ok": [True, False],
        "price": [Decimal("1.25"), Decimal("2.50")],
        "ratio": [np.inf, 0.5],
        "key": [2**62, 2**62 + 1],
        "tags": [["a"], []],
    }
    once = exported(write_excel, pd.DataFrame(stored).to_parquet())
    for content in (once, exported(write_excel, once)):
        assert [row[:7] for row in sheet_rows(content)[1:]] == [
            [
                dt.datetime(2024, 1, 5),
                dt.datetime(2024, 1, 5, 10, 30),
                True,
                1.25,
                "inf",
                str(2**62),
                "['a']",
            ],
            ["1850-01-01", None, False, 2.5, 0.5, str(2**62 + 1), "[]"],
        ]


def test_a_workbook_does_not_depend_on_the_clock():
    book = openpyxl.load_workbook(io.BytesIO(exported(write_excel, TYPED)))
    assert book.properties.created == book.properties.modified == dt.datetime(2000, 1, 1)


def test_whole_numbers_beside_words_in_a_sheet_stay_whole():
    book, file = openpyxl.Workbook(), io.BytesIO()
    rows = [
        ["x", "staff"],
        [1.5, 4],
        [2.5, "n/a"],
        [3.5, 21],
        [4.5, 2.5],
        [5.5, 7],
        ["Total", 34.5],
        [],
        ["By us"],
    ]
    for row in rows:
        book.active.append(row)
    book.save(file)
    lines = exported(write_csv, file.getvalue()).decode().splitlines()
    assert [line.split(",")[1] for line in lines] == ["staff", "4", "n/a", "21", "2.5", "7"]
    assert not any("blank row" in note for note in read_table(file.getvalue()).notes)


@pytest.mark.parametrize("text", ["abcde" * 8_000, "🙂" * 17_000], ids=["letters", "emoji"])
def test_a_cell_too_long_for_excel_is_kept_whole_on_another_sheet(text):
    content = f"note,x\n{text},1\nb,2\n".encode()
    assert text.encode() in exported(write_csv, content)
    book = openpyxl.load_workbook(io.BytesIO(exported(write_excel, content)))
    assert book.active["A2"].value.startswith('[Too long for one cell: see A2 on the sheet "Long cells".]')
    addresses, pieces = zip(*book["Long cells"].values, strict=True)
    assert (set(addresses), "".join(pieces)) == ({"A2"}, text)


def test_values_that_excel_would_change_go_in_as_text():
    stored = {
        "moment": pd.to_datetime(["2024-01-05 10:30+02:00"] * 2),
        "wait": pd.to_timedelta([-1, 1], "h"),
        "exact": [Decimal("0.12345678901234567891"), Decimal("2.5")],
        "key": [10**15 + 1, 3],
    }
    assert [row[:4] for row in sheet_rows(exported(write_excel, pd.DataFrame(stored).to_parquet()))[1:]] == [
        ["2024-01-05 10:30:00+02:00", "-1 days +23:00:00", "0.12345678901234567891", "1000000000000001"],
        ["2024-01-05 10:30:00+02:00", dt.timedelta(hours=1), 2.5, 3],
    ]
    typed = sheet_rows(exported(write_excel, b"x\n1.5\n12345678901234567\n4\n"))
    assert [row[0] for row in typed] == ["x", 1.5, "12345678901234567", 4]
