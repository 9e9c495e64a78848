import pytest

from inckpp import InputError, KMedoids, read_table
from inckpp.preparation import default_choices, prepare
from inckpp.preparation.rules.screening import screen

MATRIX = ",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n"


def prepared(text, **options):
    table = read_table(text.encode(), **options)
    return prepare(table, default_choices(table))


def test_a_labelled_matrix_is_clustered_as_distances_under_its_names():
    data = prepared(MATRIX)
    model = KMedoids(2, metric=data.recipe.metric, random_state=0).fit(data.points)
    assert {"".join(data.names[model.labels_ == label]) for label in (0, 1)} == {"ab", "c"}
    assert model.inertia_ == 1


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,,\nb,1,0,\nc,9,8,0\n",
        ",a,b,c\na,-,1,9\nb,,-,8\nc,,,-\n",
        ",c,a,b\na,9,0,1\nb,8,1,0\nc,0,9,8\n",
        "a,b,c\n0,1,9\n1,0,8\n9,8,0\n",
        "0 1 9\n1 0 8\n9 8 0\n",
        '"New.York" "b" "X3"\n"New York" 0 1 9\n"b" 1 0 8\n"3" 9 8 0\n',
        ",0,1,2\n0,0,1,9\n1,1,0,8\n2,9,8,0\n",
        "c,b,a,town\n9,1,0,a\n8,0,1,b\n0,8,9,c\n",
    ],
)
def test_other_ways_to_write_it(text):
    data = prepared(text)
    assert (data.recipe.metric, data.points.tolist()) == ("precomputed", [[0, 1, 9], [1, 0, 8], [9, 8, 0]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MATRIX.replace("b,1", "b,2"), "not symmetric: row a, column b holds 1"),
        (MATRIX.replace("8", "-8"), "row b, column c holds -8"),
        (MATRIX.replace("8", ""), "blank .* in row b, column c"),
        (MATRIX.replace("a,0,1", "a,0,x").replace("b,1", "b,x"), "blank .* in row a, column b"),
    ],
)
def test_a_faulty_cell_is_named(text, message):
    with pytest.raises(InputError, match=message):
        prepared(text)


def test_what_is_only_square_is_not_taken_for_distances():
    assert not prepared("x,y,z\n0,1,2\n3,4,5\n6,7,9\n").table.is_matrix
    assert not prepared(MATRIX, matrix=False).table.is_matrix
    assert "diagonal is not zero" in prepared(",a,b\na,1,0.2\nb,0.2,1\n").table.warnings[0]


@pytest.mark.parametrize("text", [",A,B,C\nB,1,,\nC,2,3,\nD,4,5,6\n", "  A B C\nB 1    \nC 2 3  \nD 4 5 6\n"])
def test_half_a_matrix_as_r_prints_it_gains_its_first_row(text):
    data = prepared(text)
    assert list(data.names) == list("ABCD")
    assert data.points.tolist() == [[0, 1, 2, 4], [1, 0, 3, 5], [2, 3, 0, 6], [4, 5, 6, 0]]


def test_columns_beside_a_matrix_are_kept_and_set_aside():
    text = "no,town,a,b,c,Total,zone\n1,a,0,1,9,10,N\n2,b,1,0,8,9,N\n3,c,9,8,0,17,S\n"
    data = prepared(text)
    assert (list(data.names), data.points.tolist()) == (list("abc"), [[0, 1, 9], [1, 0, 8], [9, 8, 0]])
    assert list(screen(data.table).set_aside) == ["town", "no", "Total", "zone"]
    assert data.table.frame["zone"].tolist() == ["N", "N", "S"]

    flows = read_table(text.replace("b,1", "b,2").encode())
    assert not flows.is_matrix
    assert "set matrix=True" in flows.warnings[0]


def test_a_triangle_of_words_gains_no_row():
    assert read_table(b"to,A,B,C\nB,bus,,\nC,rail,bus,\nD,air,air,bus\n").frame["to"].tolist() == list("BCD")
