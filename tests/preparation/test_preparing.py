import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.preprocessing import minmax_scale, robust_scale, scale

from inckpp import InputError, KMedoids, read_table
from inckpp.preparation import SCALINGS, default_choices, prepare
from inckpp.preparation.scaling import fit_scales, scaled

POINTS = np.random.default_rng(0).normal(size=(12, 3)) * [1, 50, 1e4]
TEXT = "p,q,r\n" + "".join(",".join(map(repr, row)) + "\n" for row in POINTS.tolist())
GAPPY = "x,y\n1,10\n2,\n,\n4,30\n9,80\n"


def rescaled(points, scaling):
    return scaled(points, fit_scales(points, scaling))


def note(data, code):
    (found,) = (one for one in data.notes if one.code == code)
    return found


def warnings(data):
    return [(one.code, one.columns) for one in data.notes if one.is_warning]


def prepared(text, **chosen):
    table = read_table(text.encode())
    return prepare(table, default_choices(table, **chosen))


@pytest.mark.parametrize(
    ("scaling", "reference"),
    [("minmax", minmax_scale), ("standard", scale), ("robust", robust_scale), ("none", np.asarray)],
)
def test_scalings_agree_with_scikit_learn(scaling, reference):
    np.testing.assert_allclose(prepared(TEXT, scaling=scaling).points, reference(POINTS), atol=1e-12)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scaling", [name for name in SCALINGS if name != "none"])
def test_scaling_does_not_depend_on_the_unit_even_near_the_ends_of_the_floats(scaling):
    column = np.array([[-1.5], [0.2], [0.3], [1.5]])
    np.testing.assert_allclose(
        rescaled(column * [1e308, 1e-300], scaling), rescaled(column * [1, 1], scaling)
    )


@pytest.mark.parametrize(
    ("metric", "name"), [("euclidean", "euclidean"), ("manhattan", "cityblock"), ("cosine", "cosine")]
)
def test_distances_agree_with_scipy(metric, name):
    data = prepared(TEXT, metric=metric, scaling="standard")
    expected = cdist(scale(POINTS), scale(POINTS), name)
    np.testing.assert_allclose(data.space.distances(range(12)), expected, atol=1e-7)


def test_gower_does_not_count_a_blank_as_a_mismatch():
    data = prepared("v,colour,kind\n0,red,\n10,red,x\n5,blue,y\n", features=["v", "colour", "kind"])
    assert (data.recipe.metric, data.recipe.blanks) == ("gower", "keep")
    distances = data.space.distances(range(3))
    assert distances[np.triu_indices(3, 1)] == pytest.approx([0.5, 0.75, 2.5 / 3])


@pytest.mark.parametrize(
    ("rows", "scaling"), [("A,0,0\nB,1,0\nC,0,1", "none"), ("A,3,5\nB,4,5\nC,3,6", "minmax")]
)
def test_a_row_with_no_direction_is_named(rows, scaling):
    with pytest.raises(InputError, match=r"row 2 \(A\) are zero"):
        prepared(f"name,x,y\n{rows}", metric="cosine", scaling=scaling)


def test_a_constant_column_is_set_aside_even_if_chosen():
    text = "x,c\n0,7\n5,7\n10,7\n"
    assert read_table(text.encode()).features == ["x"]
    data = prepared(text, features=["x", "c"])
    assert (data.points.tolist(), data.recipe.columns[1].reason) == ([[0], [0.5], [1]], "constant")
    assert note(data, "unused").columns == ("c",)


def test_rows_with_blanks_are_left_out_and_counted():
    data = prepared(GAPPY.replace("\n,\n", "\nNA,NA\n"), blanks="drop")
    assert {why: list(rows) for why, rows in data.left_out.items()} == {"no values": [2], "blank values": [1]}
    told = note(data, "left_out_for_blanks").sentence()
    assert 'Left out 1 of 5 rows (blank values): row 3. The blanks are in "y" (1).' in told
    medoid = KMedoids(1).fit(data.points).medoid_indices_[0]
    assert data.table.frame.iloc[data.rows[medoid]].tolist() == [4, 30]


def test_blanks_are_filled_with_the_median_where_leaving_out_would_cost_many_rows():
    data = prepared(GAPPY, features=["x", "y"], scaling="none")
    assert data.points.tolist() == [[1, 10], [2, 30], [4, 30], [9, 80]]
    filled = note(data, "filled")
    assert filled.is_warning and [filled.details[name] for name in ("cells", "count", "total")] == [1, 1, 4]
    assert prepared(TEXT + "1,,3\n", features=list("pqr"), scaling="minmax").recipe.blanks == "drop"


def test_names_and_classes_follow_the_rows_that_are_kept():
    data = prepared("name,x,class\nA,1,2\nB,,1\n,3,\nD,7,1\n", name_column="name")
    assert list(data.names) == ["A", "row 4", "D"]
    assert [data.class_names[code] for code in data.classes] == ["2", "(blank)", "1"]


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        ({"features": ["hight"]}, 'Did you mean "height"'),
        ({"features": []}, "at least one feature"),
        ({"features": ["name"], "metric": "euclidean"}, 'text in "name". Set metric="gower"'),
        ({"blanks": "keep"}, "Only the Gower metric"),
        ({"blanks": "drop"}, "No row is left"),
        ({"metric": "precomputed"}, "square matrix"),
        ({"scaling": "log"}, "no scaling called"),
    ],
)
def test_a_choice_that_cannot_work_is_explained(chosen, message):
    with pytest.raises(InputError, match=message):
        prepared("name,height,weight\nA,1,\nB,2,\nC,,5\nD,,7\n", **chosen)


SPARSE = "x,y,rare\n1,5,\n2,3,7\n4,8,\n9,1,\n6,2,4\n"


def test_a_mostly_blank_column_is_set_aside_visibly_and_can_be_taken_back():
    data = prepared(SPARSE)
    assert (data.features, len(data.rows)) == (("x", "y"), 5)
    assert warnings(data) == [("mostly_blank", ("rare",))] and "60%" in data.warnings[0]
    assert note(prepared(SPARSE, features=["x", "y", "rare"]), "filled").details["cells"] == 3
    assert warnings(prepared(SPARSE, features=["x"])) == []


def test_a_table_that_is_sparse_throughout_keeps_its_columns():
    text = "x,a,b\n1,5,\n2,,7\n4,8,\n9,,\n6,,4\n"
    assert prepared(text).features == ("x", "a", "b")


def test_dates_as_features_come_with_a_warning():
    table = read_table(b"time,age\n2024-01-17,22\n2024-02-25,41\n2024-03-28,61\n")
    data = prepare(table, default_choices(table, features=["time", "age"]))
    assert warnings(data) == [("dates_as_text", ("time",))]
