"""A DataFrame or an array is read as the same table in a file would be."""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from inckpp import InputError
from inckpp.preparation.rules.screening import screen
from inckpp.reading import read_frame, read_table


@pytest.fixture
def shops():
    return pd.DataFrame(
        {
            "shop_id": [17, 4, 9, 30, 2, 11],
            "name": list("ABCDEF"),
            "opened": pd.date_range("2020-01-01", periods=6),
            "sales": ["$1,200", "$950", "$3,100", None, "$20", "$7"],
            "area": [1.5, 2.5, np.nan, 4.0, 9.0, 3.0],
            "open": [True, False] * 3,
            "class": ["x", "y"] * 3,
        }
    )


@pytest.mark.parametrize(
    "convert", [pd.DataFrame, pl.from_pandas, lambda f: pl.from_pandas(f).lazy(), pa.table]
)
def test_a_frame_is_read_as_its_file(shops, convert):
    before = shops.copy()
    table, file = read_frame(convert(shops), "shops"), read_table(shops.to_csv(index=False).encode())
    pd.testing.assert_frame_equal(table.frame, file.frame)
    assert screen(table) == screen(file)
    assert table.notes == [note for note in file.notes if not note.startswith(("Separator", "The header"))]
    found = screen(table)
    assert (found.measures, found.name_column, found.class_column) == (["sales", "area"], "name", "class")
    pd.testing.assert_frame_equal(shops, before)


def test_types_that_a_file_cannot_hold():
    size = pd.Categorical(["low", "high", None, "NA"], ["low", "NA", "high"], ordered=True)
    frame = pd.DataFrame(
        {
            "size": size,
            "grade": pd.Categorical([3, 1, 2, 1]),
            "took": pd.to_timedelta(["1:17:00", "100 days", None, "-1.5s"]),
            "objects": [Decimal("1.5"), pd.NA, 3, "$1,200"],
            "nullable": pd.array([1, None, 5, 2], "Int64"),
            "month": pd.period_range("2020-01", periods=4, freq="M"),
            "day": [date(2020, 1, day) for day in (1, 2, 3, 4)],
            "wait": [timedelta(minutes=5), None, timedelta(0), timedelta(days=1)],
            "long": [2**60 + step for step in range(4)],
            "lists": [(1,), (2,), (3,), (4,)],
        }
    )
    table = read_frame(frame)
    pd.testing.assert_frame_equal(table.frame[["size", "grade"]], frame[["size", "grade"]])
    assert table.frame["took"].dropna().tolist() == ["1:17:00", "2400:00:00", "-0:00:01.5"]
    assert table.frame["wait"].dropna().tolist() == ["0:05:00", "0:00:00", "24:00:00"]
    assert table.frame["objects"].dropna().tolist() == [1.5, 3, 1200]
    assert (table.frame["month"][0], table.frame["long"][1]) == ("2020-01", str(2**60 + 1))
    assert screen(table).measures == ["objects", "nullable"]
    assert [name for name, kind in table.kinds.items() if kind == "date"] == ["took", "month", "day", "wait"]


def test_names_and_index():
    values = np.random.default_rng(0).normal(size=(4, 3))
    table = read_frame(pd.DataFrame(values, index=list("wxyz"), columns=[0, ("a", "b"), 0]))
    assert (screen(table).measures, screen(table).name_column) == (["0", "a b", "0_2"], "index")
    assert table.frame["index"].tolist() == list("wxyz")
    named = read_frame(pd.DataFrame(values, index=pd.Index([7, 3, 9, 1], name="plot")))
    assert (screen(named).measures, screen(named).name_column) == (["0", "1", "2"], "plot")
    filtered = read_frame(pd.DataFrame(values, index=[7, 3, 3, 1]))
    np.testing.assert_array_equal(filtered.frame, values)


def test_every_column_of_an_array_is_a_feature():
    array = np.column_stack([np.arange(30), np.linspace(0, 1, 30), np.ones(30), np.arange(30) % 2])
    table = read_frame(array)
    assert screen(table).measures == ["col1", "col2", "col3", "col4"]
    assert table.digest == read_frame(array.tolist()).digest != read_frame(array[::-1]).digest
    array[:] = 0
    assert table.frame["col2"].max() == 1


@pytest.mark.parametrize(
    "source", [np.zeros((2, 2, 2)), np.zeros((0, 2)), pd.DataFrame(), [[1, 2], [3]], 5, None]
)
def test_what_is_no_table_is_refused(source):
    with pytest.raises(InputError, match=r"not a table|no data"):
        read_frame(source)
