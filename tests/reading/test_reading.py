"""Formats, encodings, overrides and refusals."""

import bz2
import datetime as dt
import gzip
import io
import lzma
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from inckpp import InputError, KMedoids, read_table
from inckpp.preparation import default_choices, prepare
from inckpp.preparation.rules.screening import screen
from inckpp.reading import AmbiguousFile

RNG = np.random.default_rng(4)
SHOPS = pd.DataFrame(
    {
        "shop": [f"Café Müller {row}" for row in range(30)],
        "sales": (RNG.normal(size=30) * 900 + np.repeat([-2_000, 9_000, 20_000], 10)).round(2),
        "share": RNG.uniform(0, 100, 30).round(1),
        "staff": RNG.integers(1, 40, 30),
    }
)
CSV = SHOPS.to_csv(index=False).encode()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def archive(**files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return file.getvalue()


def stata():
    SHOPS.to_stata(file := io.BytesIO(), write_index=False)
    return file.getvalue()


def with_signs():
    return SHOPS.assign(sales=SHOPS["sales"].map("${:,.2f}".format), share=SHOPS["share"].map("{}%".format))


ROWS = [list(SHOPS), *SHOPS.to_numpy().tolist()]
ARFF = "@relation r\n@attribute shop string\n" + "".join(f"@attribute {name} real\n" for name in ROWS[0][1:])
WAYS = {
    "csv": lambda: CSV,
    "a mark": lambda: CSV.decode().encode("utf-8-sig"),
    "utf-16": lambda: SHOPS.to_csv(index=False, sep="\t").encode("utf-16"),
    "utf-16 with no mark": lambda: CSV.decode().encode("utf-16-be"),
    "windows": lambda: SHOPS.to_csv(index=False, sep=";", decimal=",", lineterminator="\r\n").encode(
        "cp1252"
    ),
    "old mac": lambda: SHOPS.to_csv(index=False, lineterminator="\r").encode("mac_roman"),
    "quoted decimal commas": lambda: SHOPS.to_csv(index=False, decimal=",").encode(),
    "spaces": lambda: SHOPS.to_csv(index=False, sep=" ").encode(),
    "printed": lambda: SHOPS.to_string().encode(),
    "with an index": lambda: SHOPS.to_csv().encode(),
    "no header": lambda: SHOPS.to_csv(index=False, header=False).encode(),
    "amounts": lambda: with_signs().to_csv(index=False).encode(),
    "gzip": lambda: gzip.compress(CSV),
    "bzip2": lambda: bz2.compress(CSV),
    "xz": lambda: lzma.compress(CSV),
    "zip": lambda: archive(**{"shops.csv": CSV, "__MACOSX/._shops.csv": b"x"}),
    "parquet": lambda: SHOPS.to_parquet(),
    "parquet with an index": lambda: SHOPS.set_index("shop").rename_axis(None).to_parquet(),
    "arff": lambda: f"{ARFF}@data\n{SHOPS.to_csv(index=False, header=False)}".encode(),
    "json": lambda: SHOPS.to_json(orient="records").encode(),
    "stata": stata,
    "excel": lambda: workbook(Data=ROWS),
    "an excel report": lambda: workbook(
        About=[["Made in spring"]],
        Data=[["Shops"], [], *([None, *row] for row in ROWS), [None, "Total", *SHOPS.iloc[:, 1:].sum()]],
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_the_same_table_saved_in_any_way_gives_the_same_clusters(way):
    table = read_table(WAYS[way](), "misnamed.csv")
    data = prepare(table, default_choices(table))
    numbers = SHOPS.iloc[:, 1:].to_numpy()
    np.testing.assert_array_equal(data.values, numbers)
    assert list(data.names) == list(SHOPS["shop"])
    clean = read_table(SHOPS.to_csv(index=False).encode())
    both = (data.points, prepare(clean, default_choices(clean)).points)
    np.testing.assert_array_equal(*both)
    found, expected = (KMedoids(3, random_state=0).fit(points) for points in both)
    np.testing.assert_array_equal(found.labels_, expected.labels_)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", ["Größe", "Besançon", "São Paulo", "Málaga"]),
        ("cp850", ["Größe", "München", "Köln", "Zürich"]),
        ("cp1250", ["Wartość", "Łódź", "Gdańsk", "Plzeň"]),
        ("cp1254", ["Ağırlık", "İzmir", "Muğla", "Eskişehir"]),
        ("cp1251", ["Население", "Москва", "Новосибирск", "Екатеринбург"]),
        ("cp1253", ["Πληθυσμός", "Αθήνα", "Θεσσαλονίκη", "Ηράκλειο"]),
        ("cp932", ["人口の合計", "東京都", "さいたま市", "北海道"]),
        ("cp932", ["売上", "年", "店舗", "損益"]),
        ("gb18030", ["人口数量", "北京市", "上海市", "广东省"]),
        ("cp950", ["名稱", "恒春", "宏碁", "台北市"]),
        ("cp950", ["公司", "宏碁", "華碩", "台積電"]),
        ("cp949", ["인구수", "서울특별시", "부산광역시", "경기도"]),
    ],
)
def test_a_code_page_is_guessed_and_said_to_be_a_guess(encoding, words):
    header, *places = words
    table = read_table(
        pd.DataFrame({"place": places, header: [1, 2, 4]}).to_csv(index=False).encode(encoding)
    )
    assert (table.features, list(table.frame["place"])) == ([header], places)
    assert "set `encoding`" in table.warnings[0]


def test_a_sheet_is_chosen_by_name_or_number():
    book = workbook(First=[["a"], [1], [2]], Second=[["b"], [3], [5]])
    assert 'The workbook also has "Second"' in read_table(book).warnings[0]
    assert read_table(book, sheet="second").features == read_table(book, sheet=2).features == ["b"]
    with pytest.raises(InputError, match=r'no sheet "Third".*"First" and "Second"'):
        read_table(book, sheet="Third")


def test_a_sheet_that_cannot_be_read_points_to_the_others():
    with pytest.raises(AmbiguousFile, match=r'"Notes" is empty.*also has "Data"') as question:
        read_table(workbook(Notes=[], Data=[["b"], [3], [5]]), sheet="Notes")
    assert list(question.value.guess.choices) == ["Notes", "Data"]


def test_an_archive_of_several_files_is_a_question():
    packed = archive(a="x\n1\n2", b="y\n1\n2")
    with pytest.raises(AmbiguousFile, match='"a" and "b"'):
        read_table(packed)
    assert read_table(packed, sheet="b").features == ["y"]


def test_a_mixed_column_of_a_workbook_names_the_cells_that_are_not_numbers():
    cells = [1.5, "pending", dt.date(2024, 1, 5), 4]
    table = read_table(workbook(Data=[["v", "w"], *zip(cells, [3, 1, 8, 5], strict=True)]))
    np.testing.assert_array_equal(table.frame["v"], [1.5, np.nan, np.nan, 4])
    assert '"pending" (row 3) and "2024-01-05" (row 4)' in table.warnings[0]
    assert (table.features, screen(table).reason("v")) == (["w"], "partly_numbers")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {"a": [1, 3, 5], "b": [2, 4, 9]}),
        ({"skip_footer": 1}, {"a": [1, 3], "b": [2, 4]}),
        ({"skip_rows": 2}, {"col1": [3, 5], "col2": [4, 9]}),
        ({"skip_rows": 1, "header": 1}, {"1": [3, 5], "2": [4, 9]}),
        ({"separator": "none", "decimal": ","}, {"a,b": [1.2, 3.4, 5.9]}),
    ],
)
def test_guesses_can_be_overridden(options, expected):
    table = read_table(b"a,b\n1,2\n3,4\n5,9\n", **options)
    assert table.frame.to_dict("list") == expected
    assert all(table.setting(option) == value for option, value in options.items())


def test_giving_every_guess_back_changes_nothing():
    content = WAYS["windows"]()
    guessed = read_table(b"Shops\r\n\r\n" + content + b"\r\nSource: tills\r\n")
    options = {guess.option: guess.value for guess in guessed.guesses}
    assert options == {
        "encoding": "cp1252",
        "separator": ";",
        "decimal": ",",
        "skip_rows": 2,
        "header": 1,
        "skip_footer": 2,
    }
    given = read_table(b"Shops\r\n\r\n" + content + b"\r\nSource: tills\r\n", **options)
    pd.testing.assert_frame_equal(given.frame, guessed.frame)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", {}, "empty"),
        (b",,\n,,\n", {}, "Every cell is blank"),
        (b"a,b\n", {}, "no data below the header"),
        (b"%PDF-1.7 ...", {}, "a PDF document"),
        (b"$FL2@(#) IBM SPSS", {}, "SPSS file is damaged"),
        (b"<html><table>", {}, "a web page"),
        (b'[{"a": 1},\n{"a": }]', {}, "JSON is damaged.*line 2"),
        (b"[]", {}, "holds no rows"),
        (b"[" * 100_000, {}, "nested too deeply"),
        (bytes(range(256)) * 4, {}, "not text"),
        (gzip.compress(CSV)[:-20], {}, "cut short"),
        (WAYS["parquet"]()[:-20], {}, "Parquet file is damaged"),
        (archive(**{"xl/workbook.xml": "<"}), {}, "not a workbook"),
        (b'"a","b"\n"x",1\n"y,2\n', {}, "A quote opens on line 3"),
        (b"a,b\n1,5,2,5\n3,5,4,5\n", {}, "If commas are also the decimal mark"),
        (ARFF.encode(), {}, "no @data line"),
        (CSV, {"skip_rows": 99}, "all were skipped"),
        (CSV, {"header": -1}, "0 or more"),
        (CSV, {"separator": "ab"}, "cannot be a separator"),
        (CSV, {"decimal": "x"}, "not a decimal mark"),
        (CSV, {"encoding": "klingon"}, "no encoding called"),
        (CSV, {"encoding": "ascii"}, "Line 2 is not valid"),
        (CSV, {"matrix": True}, "30 rows and 4 columns"),
        ("no/such/file.csv", {}, "Cannot open"),
        (SHOPS, {}, "not a DataFrame"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_cause(content, options, message):
    with pytest.raises(InputError, match=message):
        read_table(content, **options)


def test_the_digest_stands_for_every_byte_and_option():
    tables = [read_table(CSV), read_table(CSV.replace(b"staff", b"stuff")), read_table(CSV, skip_footer=1)]
    assert len({table.digest for table in tables}) == 3
    assert read_table(CSV).digest == tables[0].digest


def test_a_cell_merged_down_stands_in_each_of_its_rows():
    frame = SHOPS.assign(floor=np.repeat([3, 1, 2], 10)).set_index(["floor", "shop"])
    frame.to_excel(file := io.BytesIO())
    pd.testing.assert_frame_equal(read_table(file.getvalue()).frame, frame.reset_index())


def test_a_workbook_with_two_levels_of_names_and_a_named_index():
    SHOPS.groupby("shop")[["sales", "staff"]].agg(["min", "max"]).to_excel(file := io.BytesIO())
    frame = read_table(file.getvalue()).frame
    assert (list(frame), len(frame)) == (["shop", "sales min", "sales max", "staff min", "staff max"], 30)
