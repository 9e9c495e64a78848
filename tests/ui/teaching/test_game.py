import pytest

from inckpp import datasets
from inckpp.algorithms import Settings, run
from inckpp.preparation import default_choices, prepare
from inckpp.ui.teaching.game import place, play, verdict


def test_choosing_the_points_that_inckpp_drew_repeats_its_run():
    table = datasets.load("overlapping").table()
    data = prepare(table, default_choices(table))
    theirs = run(data.space, 5, "inckpp", seed=3, record=True)
    yours = play(data, [step.row for step in theirs.steps if step.kind == "draw"])
    assert [step.medoids for step in yours.steps] == [step.medoids for step in theirs.steps]
    assert yours.se == pytest.approx(theirs.se)


def test_starts_placed_by_hand_stay_put_until_all_are_there_and_are_then_refined_as_by_fkm():
    table = datasets.load("iris").table()
    data = prepare(table, default_choices(table))
    assert [step.medoids for step in place(data, [0, 1], 3).steps] == [(0,), (0, 1)]
    expected = run(data.space, 3, "fkm", settings=Settings(init=(0, 1, 2)), record=True)
    assert [step.medoids for step in place(data, [0, 1, 2], 3).steps[2:]] == [
        step.medoids for step in expected.steps
    ]


@pytest.mark.parametrize(
    ("count", "k", "yours", "theirs", "words"),
    [
        (1, 3, 9, 9, "**Click where centre 2 of 3 should go.** You and INCKPP both start"),
        (2, 3, 75, 100, "You lead by 25.0%: your SE is 75.00 and INCKPP's is 100.00."),
        (2, 3, 100, 90, "INCKPP leads by 10.0%"),
        (3, 3, 75, 100, "**All centres are placed.** You win by 25.0%"),
        (3, 3, 100.01, 100, "A tie"),
        (3, 3, 0, 0, "A tie"),
        (1, 1, 9, 9, "Raise k"),
    ],
)
def test_the_verdict_compares_the_two_se(count, k, yours, theirs, words):
    assert words in verdict(count, k, yours, theirs)
