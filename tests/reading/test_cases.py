"""The files in tests/cases, and others of their kinds: what the reader must make of them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from inckpp import InputError, read_table
from inckpp.preparation.rules.screening import screen
from inckpp.reading import read_frame

CASES = Path(__file__).parents[1] / "cases"
RNG = np.random.default_rng(0)
MEASURED = {"u": RNG.normal(size=30), "v": RNG.normal(size=30)}
NAMES = [f"Runner {row}" for row in range(30)]


def test_ticks_that_repeat_the_header_leave_it_a_header():
    table = read_table(CASES / "tick-boxes-header.csv")
    assert (len(table.frame), list(table.frame)[:3]) == (24, ["id", "level", "Excel"])
    assert list(read_table(b"Tea,Milk,Jam\nTea,,Jam\n,Milk,Jam\nTea,Milk,\n").frame) == ["Tea", "Milk", "Jam"]
    without_header = (CASES / "tick-boxes-header.csv").read_bytes().partition(b"\n")[2]
    assert len(read_table(without_header).frame) == 24


def test_na_is_a_region_beside_regions():
    assert set(read_table(CASES / "na-region.csv").frame["region"]) == {"NA", "EU", "APAC"}
    for others, blanks in [(["EMEA", "Asia"], 0), (["MALE", "FEMALE"], 1), (["North America", "EMEA"], 1)]:
        assert read_frame({"where": [*others, "NA"]}).frame["where"].isna().sum() == blanks


def test_order_numbers_and_bibs_are_ids():
    orders = screen(read_table(CASES / "order-number.csv"))
    assert {name: orders.reason(name) for name in orders.set_aside} == {"ORDERNUMBER": "identifier"}
    race = read_table(CASES / "durations.csv")
    assert (race.features, screen(race).reason("Bib"), race.warnings) == (["Age"], "identifier", [])
    assert race.frame.loc[1, ["Bib", "Half"]].tolist() == ["F1", "1:12:48"]


@pytest.mark.parametrize(
    ("first", "is_id"),
    [
        ({"name": NAMES, "invoiceno": np.arange(30) // 3}, True),
        ({"name": NAMES, "Startnummer": RNG.permutation(45)[:30] + 100}, True),
        ({"Plot": RNG.permutation(30)}, True),
        ({"salary": RNG.permutation(9000)[:30], "name": NAMES}, False),
        ({"name": NAMES, "Fresh": RNG.permutation(9000)[:30]}, False),
        ({"Fresh": RNG.permutation(9000)[:30]}, False),
        ({"Number of orders": np.arange(30) // 3}, False),
        ({"name": NAMES, "ticket": np.arange(30) // 3}, False),
    ],
)
def test_whole_numbers_that_only_label_rows(first, is_id):
    assert len(screen(read_frame(first | MEASURED)).measures) == (2 if is_id else 3)


def test_a_repeated_question_renames_only_itself():
    assert read_table(CASES / "survey-export.xlsx").features == ["Q1 I like to cook", "Q1 I eat out often"]


def test_total_is_a_level_unless_it_is_a_sum():
    table = read_table(CASES / "total-category.csv")
    assert (len(table.frame), table.unusable, table.warnings) == (18, {}, [])
    counts = table.frame.copy()
    counts.iloc[:6, 2:] = counts.iloc[6:12, 2:].to_numpy() + counts.iloc[12:, 2:].to_numpy()
    assert read_frame(counts).unusable["a total"].tolist() == list(range(6))


def test_a_frame_keeps_its_total_but_does_not_cluster_it():
    table = read_frame({"shop": ["A", "B", "C", "All"], "sales": [3, 4, 9, 16]})
    assert (len(table.frame), table.unusable["a total"].tolist()) == (4, [3])


def test_notes_in_the_margin_are_no_classes(shared_data):
    assert screen(read_table(CASES / "stray-note.csv")).class_column is None
    assert screen(read_table(shared_data / "real" / "wholesale.csv")).class_column is None


@pytest.mark.parametrize("last", ["kind", "Gender", "Sales region", "Would you come again", "Q7", "Smoker?"])
def test_a_last_column_of_text_is_the_class_unless_its_name_says_otherwise(last):
    table = read_frame(MEASURED | {last: ["a", "b"] * 15})
    assert screen(table).class_column == ("kind" if last == "kind" else None)


def test_lists_of_items_are_called_so():
    with pytest.raises(InputError, match="look like lists of items"):
        read_table(CASES / "basket.csv")
    items = ["tea", "jam", "milk", "eggs"]
    baskets = pd.DataFrame([dict(enumerate(RNG.permutation(items)[: 1 + row % 4])) for row in range(20)])
    assert "lists of items" in read_table(baskets.add_prefix("item").to_csv(index=False).encode()).warnings[0]
    answers = baskets.replace({"jam": "tea", "eggs": "milk"})  # a survey that some gave up on
    assert read_frame(answers).warnings == []
