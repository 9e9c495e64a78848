import pandas as pd
import pytest

from inckpp import InputError, KMedoids, play
from inckpp.api.sources import prepared_from
from inckpp.player.starts import methods_from, starting_rows

POINTS = pd.DataFrame({"x": [2, 3, 3, 4, 6, 6, 7, 7, 8, 7], "y": [6, 4, 8, 7, 2, 4, 3, 4, 5, 6]})
NAMED = POINTS.assign(name=list("ABCDEFGHJK"))


def test_a_point_is_found_by_its_name_or_its_position():
    data = prepared_from(NAMED, name_column="name")
    assert starting_rows(data, ["B", 7, "9"]) == (1, 7, 9)
    numbered = prepared_from(POINTS.assign(name=[str(n) for n in range(1, 11)]), name_column="name")
    assert starting_rows(numbered, ["2", 2]) == (1, 2)


def test_a_position_is_one_in_the_table_though_rows_are_left_out():
    data = prepared_from(
        pd.DataFrame({"x": [1, None, 5, 9.5], "y": [2, None, 7, 1.5]}).assign(name=list("ABCD"))
    )
    assert data.points[list(starting_rows(data, [3]))].tolist() == [[1, 0]]
    with pytest.raises(InputError, match="Row 1 is left out"):
        starting_rows(data, [1])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"init": ["A", "Z"]}, 'no point "Z"'),
        ({"init": [0, 10]}, "from 0 to 9"),
        ({"init": [0, -1]}, "from 0 to 9"),
        ({"init": [0, 1.5]}, "no point"),
        ({"init": [0, True]}, "no point"),
        ({"init": "AB"}, "a list of points"),
        ({"init": 3}, "a list of points"),
        ({"init": ["A"]}, "must list 2"),
        ({"init": ["A", 0]}, "distinct"),
        ({"init": [0, 1], "algorithm": "inckpp"}, "inckpp chooses its own"),
    ],
)
def test_a_bad_start_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        play(NAMED, 2, **{"algorithm": "pam"} | options, name_column="name")


def test_a_partner_that_takes_no_start_makes_its_own():
    assert [method.settings.init for method in methods_from(["inckpp", "pam"], 0, None, (1, 7))] == [
        None,
        (1, 7),
    ]


def test_the_textbook_exercise_plays_from_its_starts_on_ruled_paper(animated):
    animation = animated(NAMED, 2, "pam", init=(1, 7), scaling="none", metric="manhattan", name_column="name")
    assert animation.summaries[0]["text"] == "The run starts from B and H. SE is 20.00."
    model = KMedoids(2, algorithm="pam", metric="manhattan", init=[1, 7]).fit(POINTS)
    assert animation.medoids(animation.summaries[-1]) == model.medoid_indices_.tolist()
    ruler = animation.contents["ruler"]
    for axis, origin, unit in zip("xy", ruler["origin"], ruler["unit"], strict=True):
        values = [origin + unit * place for place in animation.contents[axis]]
        assert values == pytest.approx(POINTS[axis].tolist(), abs=1e-4)
    assert animated("iris", 3, "fkm").contents["ruler"] is None


def test_k_means_and_pam_share_a_random_start_and_only_pam_resists_the_outliers(animated):
    animation = animated("far_outliers", 3, "kmeans", "pam", init="random")
    means, pam = animation.results
    assert means.starts.tolist() == list(pam.steps[0].medoids)
    assert animation.summaries[0]["title"] == "A uniform draw of 3 centres"
    assert [panel["phases"][-1]["summary"]["right"] for panel in animation.panels] == [False, True]
