"""Rows that sum up others are not clustered, and rows that only look so are."""

import numpy as np
import pandas as pd
import pytest

from inckpp import read_table
from inckpp.preparation import default_choices, prepare
from inckpp.reading.grid import Body
from inckpp.reading.layout.totals import total_rows
from inckpp.reading.log import Log

PARTS = np.random.default_rng(0).integers(10, 900, (24, 3))


def lines(values, stem="item"):
    return [f"{stem} {number},{','.join(map(str, row))}" for number, row in enumerate(values)]


def clustered(rows, **options):
    table = read_table("\n".join(["name,a,b,c", *rows]).encode(), **options)
    return prepare(table, default_choices(table)).values.to_numpy().tolist(), table


@pytest.mark.parametrize(
    "labels",
    [
        ["Mean", "SD", "%RSD", "n"],
        ["Mean", "SD", "Kurtosis"],
        ["Average", "Skew", "Min", "Max"],
        ["Class average", "Highest", "Lowest"],
        ["Eindtotaal"],
    ],
)
@pytest.mark.parametrize("gap", [[], [""]])
def test_a_block_of_statistics_is_no_data(labels, gap):
    assert clustered([*lines(PARTS), *gap, *(f"{label},5,6,7" for label in labels)])[0] == PARTS.tolist()


def test_one_such_name_among_the_last_rows_hides_none():
    rows = [*lines(PARTS), "Mean,5,6,7", "Max,1,2,3", *lines(PARTS[:3], "more")]
    assert len(clustered(rows)[0]) == len(rows)


@pytest.mark.parametrize(("cuts", "above"), [([], True), ([5, 6, 15], True), ([5, 6, 15], False)])
def test_sums_are_found_without_a_telling_name(cuts, above):
    rows = []
    for number, group in enumerate(np.split(PARTS, cuts)):
        total, members = lines([group.sum(axis=0)], f"region {number}"), lines(group, f"town {number}")
        rows += total + members if above else members + total
    values, table = clustered(rows)
    assert values == PARTS.tolist()
    assert "totals are not clustered" in " ".join(table.warnings)
    assert len(clustered(rows, skip_footer=0)[0]) == len(rows)


@pytest.mark.parametrize("top", [2, 3, 6])
def test_small_counts_that_add_up_by_luck_are_data(top):
    tables = [np.random.default_rng(seed).integers(top, size=(12, 3)) for seed in range(40)]
    assert len(clustered(lines(tables[0]))[0]) == 12
    for counts in tables:
        frame = pd.DataFrame(counts).assign(name="item")
        assert not len(total_rows(Body([], [], np.arange(12)), frame, Log()))


def test_pairs_of_equal_rows_are_data():
    assert len(clustered(lines(PARTS.repeat(2, axis=0)))[0]) == 48


def test_a_blank_among_the_parts_does_not_hide_their_total():
    rows = lines([PARTS.sum(axis=0), *PARTS])
    assert clustered([*rows[:5], "late,,,", *rows[5:]])[0] == PARTS.tolist()
