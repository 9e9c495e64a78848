import numpy as np
import pandas as pd
import pytest

from inckpp import InputError, worksheet

POINTS = [[1, 1], [2, 1], [3, 1], [8, 5], [9, 5], [9, 7]]
FRAME = pd.DataFrame(POINTS, list("PQRSTU"), ["x", "y"])
DISTANCES = pd.DataFrame(np.abs(FRAME.to_numpy()[:, None] - POINTS).sum(axis=2), FRAME.index, FRAME.index)
TRIANGLE = "P 0\nQ 1 0\nR 2 1 0\nS 11 10 9 0\nT 12 11 10 1 0\nU 14 13 12 3 2 0"


def test_every_swap_is_listed_in_the_points_own_units():
    sheet = worksheet(POINTS, init=[0, 1], algorithm="pam", metric="manhattan")
    assert list(sheet.swaps) == ["round", "out", "in", "total", "change"]
    assert sheet.swaps["round"].tolist() == [1] * 8 + [2] * 8
    assert sheet.swaps.loc[sheet.swaps["change"].idxmin()].tolist() == [1, 0, 4, 5, -30]
    assert (sheet.starts, sheet.medoids, sheet.total) == ([0, 1], [4, 1], 5)
    assert sheet.labels.tolist() == [1, 1, 1, 0, 0, 0] and sheet.distances.loc[0, 5] == 14


@pytest.mark.parametrize(
    ("source", "metric"),
    [
        (FRAME, None),
        (FRAME.reset_index(), None),
        (dict(zip("PQRSTU", POINTS, strict=True)), None),
        ("P(1, 1), Q(2, 1), R(3, 1), S(8, 5), T(9, 5) and U(9, 7).", None),
        ("P = (1,1)\nQ = (2,1)\nR = (3,1)\nS = (8,5)\nT = (9,5)\nU = (9,7)", None),
        ("P(−1,5; 1) Q(−0,5; 1) R(0,5; 1) S(5,5; 5) T(6,5; 5) U(6,5; 7)", None),
        ("P: 1, 1\nQ: 2, 1\nR: 3, 1\nS: 8, 5\nT: 9, 5\nU: 9, 7", None),
        (FRAME.to_csv(sep="\t"), None),
        (FRAME.to_csv(sep=" ", header=False), None),
        (DISTANCES, "precomputed"),
        (DISTANCES.to_csv(), None),
        (TRIANGLE, None),
        (f"P Q R S T U\n{TRIANGLE}", "precomputed"),
    ],
)
def test_named_points_in_any_form(source, metric):
    sheet = worksheet(source, "P, q", metric=metric)
    pd.testing.assert_frame_equal(sheet.distances, DISTANCES, check_dtype=False)
    assert (sheet.medoids, sheet.swaps["out"].iloc[0]) == (["T", "Q"], "P")


@pytest.mark.parametrize(
    ("source", "values"),
    [
        ("{2, 4, 10, 12}", [[2], [4], [10], [12]]),
        ([2, 4, 10, 12], [[2], [4], [10], [12]]),
        ("(1,2),(3,4),(5,9)", [[1, 2], [3, 4], [5, 9]]),
        ("[[1, 2], [3, 4], [5, 9]]", [[1, 2], [3, 4], [5, 9]]),
        ("1,2\n2,4\n3,9", [[1, 2], [2, 4], [3, 9]]),
        ("x,y,z\n1,2,0\n2,4,0\n3,9,1", [[1, 2, 0], [2, 4, 0], [3, 9, 1]]),
        ("Point,x,y\n1,2,0\n2,4,0\n3,9,1", [[2, 0], [4, 0], [9, 1]]),
    ],
)
def test_every_number_is_a_coordinate_unless_it_numbers_the_points(source, values):
    assert worksheet(source).points.to_numpy().tolist() == values


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (np.zeros((10**6, 2)), {}, "3 to 20 points, not 1,000,000"),
        ("", {}, "no points"),
        ("missing.csv", {}, "missing.csv"),
        ("A(1,2), B(3,4), C(5,x), D(6,1)", {}, "is not a point"),
        ("A(1,2), B(3,4), C(5)", {}, "differ in length"),
        ("A(1,2), B(3,4), A(5,1)", {}, 'Two points are named "A"'),
        ("A 1 2\nB 3\nC 5 1\nD 6 6", {}, "Row 2 lacks a value"),
        ("A 1 2\nB 3 4\nC 5 1\nD 6 6\nE 7 7\nF seven", {}, '"F seven" is not a point'),
        ([[1, 2], [np.nan, 1], [3, 3]], {}, "blank .* row B, column x"),
        ([[1e9], [2], [3]], {}, "another unit"),
        (np.eye(8), {}, "1 to 6 coordinates"),
        (POINTS, {"metric": "precomputed"}, "must be square"),
        (POINTS, {"metric": "cosine"}, "manhattan, euclidean"),
        (POINTS, {"algorithm": "clara"}, "no worksheet for 'clara'"),
        (POINTS, {"init": ["A", "Z"]}, 'No point is named "Z"'),
        (POINTS, {"init": [0, 6]}, "from 0 to 5"),
        (POINTS, {"init": [1, 1]}, "the same point"),
        (POINTS, {"init": [0, 1], "k": 3}, "names 2 points"),
        (POINTS, {"k": 6}, "at most 5 clusters"),
        (POINTS, {"algorithm": "kpp", "init": [0, 1], "k": 2}, "nothing to draw"),
        ([1, 1, 1, 2], {"algorithm": "kpp"}, "only 2 different points"),
        (TRIANGLE, {"algorithm": "kmeans"}, "needs coordinates"),
        (POINTS, {"student": 2}, "for generated points"),
        (None, {"init": [0, 1]}, "no points"),
        (None, {"k": 3, "n_points": 8}, "10 to 12 points"),
    ],
)
def test_what_cannot_be_an_exercise_is_named(source, options, words):
    with pytest.raises(InputError, match=words):
        worksheet(source, **options)


def test_the_question_gives_nothing_away_and_names_stay_text(tmp_path):
    frame = FRAME.rename(index={"P": "<i>&{{1}}"}, columns={"x": "</svg><i>"})
    sheet, path = worksheet(frame, title="<i>Week 3"), tmp_path / "sheet.html"
    sheet.to_html(path, "question")
    question = path.read_text(encoding="utf-8")
    sheet.to_html(path)
    both = path.read_text(encoding="utf-8")
    assert "Round 1" in both and "Round 1" not in question and "Ties." in question
    assert "<i>" not in both and "&lt;i&gt;&amp;{{1}}" in question and "&lt;i&gt;Week 3" in question
