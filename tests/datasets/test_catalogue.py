import numpy as np
import pandas as pd
import pytest

from inckpp import datasets
from inckpp.datasets.catalogue import BUILT_IN, DOWNLOADS, PAPER_NAMES
from inckpp.datasets.download import sources
from inckpp.datasets.orders import order_log
from inckpp.errors import InputError
from inckpp.preparation.rules.screening import screen

# Rows, columns and k, as in the paper.
SHAPES = {
    "imbalance2": (2100, 2, 2),
    "imbalance4": (4200, 2, 4),
    "imbalance6": (6300, 2, 6),
    "imbalance": (6500, 2, 8),
    "dim2": (1351, 2, 9),
    "dim6": (4051, 6, 9),
    "dim10": (6751, 10, 9),
    "dim15": (10126, 15, 9),
    **dict.fromkeys(["s1", "s2", "s3", "s4"], (5000, 2, 15)),
    "r15": (600, 2, 15),
    "d31": (3100, 2, 31),
    "pendigits3": (2218, 16, 3),
    "pendigits5": (3838, 16, 5),
    "pendigits8": (6056, 16, 8),
    "pendigits": (7494, 16, 10),
    "newthyroid": (215, 5, 3),
    "banknote": (1372, 4, 2),
    "yeast": (1484, 8, 10),
}


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_sets_need_no_files_and_never_change(name, tmp_path, monkeypatch):
    monkeypatch.setenv("INCKPP_DATA_DIR", str(tmp_path))
    first = datasets.load(name)
    expected = first.data.copy()
    first.data[:] = 0
    again = datasets.load(name)
    assert np.array_equal(again.data, expected)
    assert len(set(again.classes) - {"outlier"}) == again.k
    table = again.table()
    assert (table.features, screen(table).class_column) == (list(again.feature_names), "class")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["imbalance2", "imbalance4", "imbalance6", "imbalance"])
def test_a_stand_in_has_its_originals_shape_and_says_what_it_is(name):
    stand_in = datasets.load(f"{name}_like")
    assert (*stand_in.data.shape, stand_in.k) == SHAPES[name]
    assert "not the paper's data" in stand_in.credit


def test_the_catalogue_is_whole():
    assert list(PAPER_NAMES) == list(SHAPES)
    assert datasets.names() == [*BUILT_IN, *SHAPES, "birch1"]
    assert {file for entry in DOWNLOADS.values() for file in entry.files} == set(sources())
    assert all(entry.stand_in in BUILT_IN and entry.credit for entry in DOWNLOADS.values())


@pytest.mark.parametrize("name", SHAPES)
def test_the_papers_sets_equal_independent_copies(name, originals, shared_data):
    dataset = datasets.load(name)
    assert (*dataset.data.shape, dataset.k) == SHAPES[name]
    stem = name.rstrip("0123456789") if name.startswith(("imbalance", "pendigits")) else name
    copy = pd.read_csv(shared_data / "paper" / f"{stem}.csv")
    if dataset.classes is not None:
        copy = copy[copy["class"].isin(dataset.classes)].reset_index(drop=True)
    pd.testing.assert_frame_equal(dataset.table().frame, copy, check_dtype=False)


def test_birch1(originals):
    birch = datasets.load("birch1")
    assert (birch.data.shape, len(set(birch.classes))) == ((100_000, 2), birch.k)


@pytest.mark.parametrize(("name", "advice"), [("Iris", "Did you mean iris"), ("?", "wine"), (["s1"], "s1")])
def test_an_unknown_name_gets_advice(name, advice):
    with pytest.raises(InputError, match=advice):
        datasets.load(name)


def test_the_example_is_untidy_as_typed_and_reads_as_its_numbers():
    cafes = datasets.load("cafes")
    table = cafes.table()
    assert np.array_equal(table.frame[table.features], cafes.data)
    assert screen(table).name_column == "Café" and table.frame["Café"].is_unique
    assert table.original["Spend"].str.startswith("€").all()
    assert table.frame["Wi-Fi"].isna().any() and {"Suburb", "suburb"} <= set(table.frame["Area"])
    assert "Generated" in cafes.credit and not table.warnings


def test_the_order_log_is_consistent_and_goes_on_next_month():
    log, later = order_log(1001, 80, seed=3), order_log(1001, 80, seed=3, last_month="2025-12")
    assert len(log) == len(later) == 1001 and log["date"].is_monotonic_increasing
    assert (log.groupby("customer_id")[["region", "class"]].nunique() == 1).all(axis=None)
    assert (log.groupby("order_id")[["date", "customer_id", "status"]].nunique() == 1).all(axis=None)
    assert (log["quantity"] < 0).any() and (log["status"] == "cancelled").any()
    shared = log[log["date"] >= "2025-01-01"].reset_index(drop=True)
    pd.testing.assert_frame_equal(later[later["date"] < "2025-12-01"], shared)
