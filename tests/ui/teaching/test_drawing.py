import pytest

from inckpp.errors import InputError
from inckpp.ui.teaching import drawing


def test_the_sliders_set_sizes_spread_and_outliers():
    strokes = drawing.from_sliders(large=2, large_size=900, small=3, small_size=20, spread=2.0, outliers=7)
    classes = drawing.as_table(strokes).groupby("class")
    assert classes.size().to_dict() == {"A": 900, "B": 900, "C": 20, "D": 20, "E": 20, "outlier": 7}
    assert classes.std().loc[["A", "B"]].to_numpy() == pytest.approx(2, rel=0.1)


def test_the_widest_generated_classes_stay_on_the_sheet():
    strokes = drawing.from_sliders(large=3, large_size=5000, small=5, small_size=500, spread=10, outliers=100)
    points = drawing.as_table(strokes)[["x", "y"]]
    assert len(points) == 17_600 and points.min().min() > 0 and (points.max() < list(drawing.SHEET)).all()


def test_strokes_from_the_browser_become_rows():
    strokes = [{"name": "B", "points": [[1, 2], [3, 4.5]]}, {"name": "A", "points": []}]
    table = drawing.as_table(drawing.from_browser({"strokes": strokes}))
    assert table.to_numpy().tolist() == [[1, 2, "B"], [3, 4.5, "B"]]


@pytest.mark.parametrize(
    "strokes",
    [
        None,
        ["A"],
        [{"name": "A"}],
        [{"name": "<b>", "points": [[1, 2]]}],
        [{"name": "A", "points": [[1, None]]}],
        [{"name": "A", "points": [[1, 2, 3]]}],
        [{"name": "A", "points": [[-1, 2]]}],
        [{"name": "A", "points": [[1, 10**400]]}],
        [{"name": "A", "points": [[1, 2]] * (drawing.MOST_POINTS + 1)}],
    ],
)
def test_a_damaged_drawing_is_refused(strokes):
    with pytest.raises(InputError, match="could not be read"):
        drawing.from_browser({"strokes": strokes})
