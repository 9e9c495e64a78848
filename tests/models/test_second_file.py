"""New rows are read and prepared as the fitted ones were."""

import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import inckpp
from inckpp import InputError
from inckpp.exports.assigned import assigned_rows

CASES = Path(__file__).parents[1] / "cases"
SHOPS = pd.DataFrame({"sales": [10.5, 12, 11, 90, 95, 99], "staff": [2, 3, 2, 9, 8, 9]})


@pytest.fixture
def fitted(tmp_path):
    """The result, and its model after saving and loading."""

    def fit(source, k, **options):
        result = inckpp.cluster(source, k, **options)
        result.save(tmp_path / "model.json")
        return result, inckpp.load(tmp_path / "model.json")

    return fit


@pytest.mark.parametrize("separator", [b"\t", b";"])
def test_a_stated_decimal_mark_holds(fitted, separator):
    first, new = (
        (CASES / name).read_bytes().replace(b"\t", separator)
        for name in ("thousands.txt", "thousands-new.txt")
    )
    result, model = fitted(first, 3, decimal=",")
    assert model.predict(first).equals(result.labels)
    labels = model.predict(new)
    assert labels.tolist() == [result.labels[row % 3] for row in range(len(labels))]
    assert labels.nunique() == 3


def test_the_sheet_holds_and_can_be_changed(fitted):
    path = CASES / "years.xlsx"
    result, model = fitted(path, 2, sheet="2024")
    assert model.predict(path).equals(result.labels)
    assert "sheet" in [note.code for note in model._assignment(path).notes]
    for sheet, options in [("2024", {}), ("2023", {"sheet": "2023"})]:
        expected = inckpp.read_table(path, sheet=sheet).frame
        assert model.assign(path, **options)[expected.columns].values.tolist() == expected.values.tolist()


def test_an_answer_that_is_not_understood_has_a_note(fitted):
    _, model = fitted(CASES / "agreement.csv", 3)
    assignment = model._assignment(CASES / "agreement-new.csv")
    assert assignment.has_unread_cell.tolist() == [True, True, False, False, False, False]
    assert "Every one fits" not in assignment.summary
    for rows in (model.assign(CASES / "agreement-new.csv"), assigned_rows(assignment)):
        assert "Somewhat agree" in rows["note"][0] and "Agre" in rows["note"][1]
        assert not rows["note"][2:].any()


def test_another_unit_is_refused(fitted):
    result, model = fitted(CASES / "kilograms.csv", 2)
    with pytest.raises(InputError, match=r'unit of "mass" differs.* in g,.* in kg'):
        model.predict(CASES / "kilograms-new.csv")
    assert model.predict(b"parcel,mass\nn1,10.1\n")[0] == result.labels[0]


def test_percentages_are_not_taken_for_fractions(fitted):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["shop", "margin"], *zip("ABCDEF", [0.12, 0.11, 0.13, 0.52, 0.55, 0.5], strict=True)]:
        book.active.append(row)
    for cell in book.active["B"][1:]:
        cell.number_format = "0%"
    book.save(file)
    typed = b"shop,margin\nG,12%\nH,51%\nI,14%\n"
    for first, new in [(file.getvalue(), typed), (typed, file.getvalue())]:
        with pytest.raises(InputError, match='unit of "margin" differs'):
            fitted(first, 2)[1].predict(new)


def test_rows_that_are_all_blank_are_not_placed(fitted):
    assignment = fitted(SHOPS, 2)[1]._assignment(b"shop,sales,staff\nA,,\nB,,\nC,,\n")
    assert assignment.labels.tolist() == [-1] * 3 and assignment.summary.startswith("None of the 3")
    assert assigned_rows(assignment)["cluster"].isna().all()


def test_a_word_in_the_only_row_is_a_blank(fitted):
    result, model = fitted(SHOPS, 2)
    rows = model.assign(b"sales,staff\nunknown,9\n")
    assert rows["cluster"].tolist() == [result.labels[5]] and "blank" in rows["note"][0]


def test_a_series_keeps_its_index():
    frame = SHOPS.set_axis([50, 40, 30, 20, 10, 0])
    result = inckpp.cluster(frame["sales"], 2)
    for found in (result.labels, result.rows, result.split(0).labels, result.predict(frame["sales"])):
        assert found.index.equals(frame.index)
    assert result.assign(frame["sales"])["cluster"].equals(result.labels)


def test_a_file_can_be_open_or_in_the_home_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    SHOPS.to_csv(tmp_path / "x.csv", index=False)
    result = inckpp.cluster("~/x.csv", 2)
    result.save("~/model.json")
    with (tmp_path / "x.csv").open() as text, (tmp_path / "model.json").open() as saved:
        model = inckpp.load(saved)
        for source in ("~/x.csv", text, io.BytesIO((tmp_path / "x.csv").read_bytes())):
            assert inckpp.cluster(source, 2).labels.equals(result.labels)
            assert model.predict(source).equals(result.labels)


@pytest.mark.parametrize(
    ("metric", "odd"), [("cosine", [0, 0]), ("correlation", [4, 4]), ("haversine", [120, 5])]
)
def test_a_row_that_the_metric_cannot_measure_costs_only_itself(fitted, metric, odd):
    frame = pd.DataFrame({"lat": [1, 2, 1.5, 60, 70, 65], "lon": [50, 60, 55, 2, 1, 3]})
    result, model = fitted(frame, 2, metric=metric, scaling="none")
    rows = model.assign(pd.DataFrame([[1, 50], odd], columns=frame.columns))
    assert rows["cluster"].tolist() == [result.labels[0], pd.NA] and rows["note"][1].startswith("Not placed")


def test_a_new_category_is_placed_with_a_note(fitted):
    frame = SHOPS.assign(kind=list("aaabbb"))
    result, model = fitted(frame, 2, features=list(frame))
    rows = model.assign(frame.assign(kind=list("aaabbc")))
    assert rows["cluster"].equals(result.labels) and np.flatnonzero(rows["note"]).tolist() == [5]


def test_the_promised_columns_keep_their_names_beside_the_users_own(fitted):
    result, model = fitted(SHOPS, 2)
    rows = model.assign(SHOPS.assign(note="mine", distance=5))
    assert rows["cluster"].equals(result.labels) and not rows["note"].any()
    assert rows[["note_original", "distance_original"]].iloc[0].tolist() == ["mine", 5]
    assert model.assign(rows).columns.is_unique and inckpp.cluster(rows, 2).rows.columns.is_unique
