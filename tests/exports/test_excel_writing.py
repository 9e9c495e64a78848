"""The workbook as two independent readers see it. tests/exports/test_labelled.py has the kinds of cell."""

import datetime as dt
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from inckpp.errors import InputError
from inckpp.exports import excel_writing
from inckpp.exports.excel_writing import check_fits_excel, write_excel


def by_calamine(content):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()


def by_openpyxl(content):
    return [list(row) for row in openpyxl.load_workbook(io.BytesIO(content), read_only=True).active.values]


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(excel_writing, "CELLS_IN_A_BATCH", 1)
    monkeypatch.setattr(excel_writing, "FEWEST_ROWS_IN_A_BATCH", 7)


def test_every_cell_keeps_its_place_and_its_bits_across_batches(small_batches):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(30, 55)) * 10.0 ** rng.integers(-300, 300, size=(30, 55))
    frame = pd.DataFrame(np.where(rng.random(values.shape) < 0.2, np.nan, values), index=range(60, 0, -2))
    frame["text"] = [None] * 8 + [f"a & b {row}" if row % 2 else f"row {row}" for row in range(22)]
    frame["flag"] = pd.array([True, None, False] * 10, "boolean")
    frame["kind"] = pd.Categorical(["x", None, "y"] * 10)
    expected = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    assert by_openpyxl(write_excel(frame)) == [list(map(str, frame.columns)), *expected]


def test_any_text_comes_back_as_it_was():
    texts = [" padded ", "a\r\nb\tc", "<&>\"'", "bell\x07", "_x0041_", "_x", "é🙂", "\ufffe"]
    frame = pd.DataFrame({"<b>\x01": texts})
    assert by_calamine(write_excel(frame)) == [["<b>\x01"], *([text] for text in texts)]


def test_dates_and_times_come_back_as_they_were():
    moments = [dt.datetime(1900, 1, 1, 6), dt.datetime(1900, 2, 28), dt.datetime(1900, 3, 1, 0, 0, 1)]
    cells = [*moments, dt.datetime(9999, 12, 31, 23, 59, 59), dt.time(13, 5, 9), dt.timedelta(hours=50)]
    assert by_openpyxl(write_excel(pd.DataFrame({"when": cells}, dtype=object)))[1:] == [[c] for c in cells]


def test_progress_rises_to_the_end_and_can_stop_the_work(small_batches):
    frame, fractions = pd.DataFrame(np.ones((70, 2))), []
    write_excel(frame, progress=fractions.append)
    assert fractions == pytest.approx(np.linspace(0, 1, 21))

    def stop_halfway(fraction):
        fractions.append(fraction)
        if fraction >= 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_excel(frame, progress=stop_halfway)
    assert fractions[-1] == 0.5


def test_a_sheet_past_the_size_limit_of_a_plain_zip_is_written(monkeypatch, small_batches):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 3000)
    assert by_calamine(write_excel(pd.DataFrame({"x": range(200)})))[1:] == [[row] for row in range(200)]


def test_a_table_that_no_sheet_holds_is_refused():
    check_fits_excel(1_048_575, 16_384)
    with pytest.raises(InputError, match="1,048,575 rows"):
        write_excel(pd.DataFrame({"x": np.zeros(1_048_576)}))
    with pytest.raises(InputError, match="16,384 columns"):
        write_excel(pd.DataFrame(np.zeros((1, 16_385))))
