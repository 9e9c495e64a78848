"""Other people's files, as they published them. INDEX.tsv beside them holds the right answers."""

import io

import pandas as pd
import pytest

from inckpp import cluster, read_table
from inckpp.exports.csv_writing import write_csv
from inckpp.exports.labelled import labelled_rows
from inckpp.preparation import default_choices, prepare
from inckpp.preparation.rules.screening import screen

# file: (name column, class column, what is set aside)
ROLES = {
    "air_quality.csv": (None, None, ["Date", "Time"]),
    "countries.csv": ("Country", None, ["Country", "Region"]),
    "cpu.arff": (None, None, []),
    "eurodist.csv": ("city", None, ["city"]),
    "mall_customers.csv": ("CustomerID", None, ["CustomerID", "Gender"]),
    "seeds.txt": (None, "col8", ["col8"]),
    "starbucks_food.csv": ("col1", None, ["col1"]),
    "usarrests.csv": ("col1", None, ["col1"]),
    "world_dev.xlsx": ("Country", None, ["Country", "Number of Records"]),
    "worldbank_fertility.csv": (
        "Country Name",
        None,
        ["Country Name", "Country Code", "Indicator Name", "Indicator Code", "2016", "2017"],
    ),
}


@pytest.mark.parametrize("file", ROLES)
def test_a_file_matches_its_index_and_comes_back_from_an_export(shared_data, file):
    facts = pd.read_csv(shared_data / "untidy" / "INDEX.tsv", sep="\t", index_col="file").loc[file]
    table = read_table(shared_data / "untidy" / file)
    assert (len(table.frame), len(table.features)) == (facts.rows, facts.numeric_columns)
    assert table.frame[facts.check_column].sum() == pytest.approx(facts.check_sum, rel=1e-9)
    found = screen(table)
    set_aside = [name for name in table.kinds if name in found.set_aside]
    assert (found.name_column, found.class_column, set_aside) == ROLES[file]
    assert table.is_matrix == (file == "eurodist.csv")

    findings = cluster(table, 1)._findings
    assert len(findings.data.rows) > 0.85 * facts.rows
    again = read_table(write_csv(labelled_rows(findings), table))
    pd.testing.assert_frame_equal(again.frame[table.frame.columns], table.frame)


def test_the_code_for_a_missing_value_is_pointed_out_and_can_be_taken_up(shared_data):
    path = shared_data / "untidy" / "air_quality.csv"
    assert "-200 looks like a code for a missing value" in read_table(path).warnings[0]
    column = read_table(path, missing=-200).frame["CO(GT)"]
    assert (column.isna().sum(), column.sum()) == (1683, pytest.approx(16520.2))


def test_penguins_cluster_on_text_and_blanks_with_gower(shared_data):
    table = read_table(shared_data / "mixed" / "penguins.csv")
    assert (screen(table).class_column, screen(table).reason("year")) == ("species", "date")
    data = prepare(table, default_choices(table, features=[*table.features, "island", "sex"]))
    assert (data.recipe.metric, len(data.rows)) == ("gower", 344)
    assert data.values["sex"].isna().sum() == 11


def test_tidy_files_are_read_as_pandas_reads_them(shared_data):
    paths = sorted((shared_data / "paper").glob("*.csv"))
    assert paths
    for path in paths:
        table, expected = read_table(path), pd.read_csv(io.BytesIO(path.read_bytes()))
        pd.testing.assert_frame_equal(table.frame, expected, check_dtype=False)
        assert table.features == [name for name in expected if name != "class"]
        assert table.warnings == []
