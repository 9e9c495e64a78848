"""The lesson's figures are computed, but its explanations are written: the runs must bear them out."""

import re

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from inckpp import KMedoids
from inckpp.algorithms import Settings, run
from inckpp.course.chapters import CHAPTERS, farthest, start
from inckpp.course.examples import classes_of, small_class_and_outlier, three_classes


def chapter(number):
    return CHAPTERS[number - 1].make()


def figures(text):
    return [float(figure) for figure in re.findall(r"-?\d+(?:\.\d+)?", text.replace("−", "-"))]


def nearest(state):
    return cdist(state.points, np.array(state.points)[state.medoids]).min(axis=1)


def test_the_right_options_are_those_that_the_answers_explain():
    right = [chapter(number).options[chapter(number).right] for number in range(1, 8)]
    assert right == [
        "The mean",
        "Rise",
        "No, it gets stuck",
        "Large class",
        "Small class",
        "About 99%",
        "A → L",
    ]


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("medoid", "least total distance"),
        ("SE", "sum of errors"),
        ("class", "never see the classes"),
        ("FKM", "fast k-medoids"),
        ("INCKM", "incremental k-medoids"),
        ("λ", "stretch factor"),
        ("swallowed", "another class's cluster"),
        ("σ", "spread"),
        ("INCKPP", "incremental k-means++"),
        ("PAM", "partitioning around medoids"),
    ],
)
def test_a_name_is_explained_where_it_first_appears(name, meaning):
    texts = (text for one in map(chapter, range(1, 8)) for text in (one.idea, one.question, one.answer))
    assert meaning in next(text for text in texts if name in text)


def test_wherever_the_outlier_is_dragged_the_centres_are_true():
    states = chapter(1).live.states
    for state in states:
        sums = cdist(state.points, state.points).sum(axis=1)
        assert sums[state.medoids[0]] == pytest.approx(sums.min())
        assert state.mean == pytest.approx(np.mean(state.points, axis=0))
    assert all(state.points[state.medoids[0]][0] < 8 for state in states)  # it never leaves the group


def test_se_can_be_checked_by_hand_and_squares_disagree_with_it():
    one = chapter(2)
    for state in one.live.states:
        *terms, total = figures(state.caption)
        assert terms == pytest.approx(nearest(state)[nearest(state) > 0], abs=0.005)
        assert total == pytest.approx(nearest(state).sum(), abs=0.005)
    before, after = nearest(one.still.states[0]), nearest(one.live.states[one.live.first])
    assert (before == before.round()).all() and "lowest" not in one.still.states[0].caption
    assert after.sum() > before.sum() and after @ after < before @ before
    old, new, saved, _, grown, *_ = figures(one.answer)
    assert old - saved + grown == pytest.approx(new, abs=0.011)


def test_two_medoids_start_and_end_in_one_class():
    data = three_classes()
    steps = run(data.space, start.K, "fkm", seed=start.SEED, record=True).steps
    assert list(steps[0].medoids) == chapter(3).still.states[0].medoids
    assert [len(set(classes_of(data)[list(step.medoids)])) for step in (steps[0], steps[-1])] == [2, 2]


def test_the_stretch_admits_the_small_class_and_then_the_outlier():
    data, scene = small_class_and_outlier(), chapter(4).still
    ((low, high),) = re.findall(r"([\d.]+) to ([\d.]+)", chapter(4).answer)

    def second(stretch):
        steps = run(data.space, farthest.K, "inckm", settings=Settings(stretch), record=True).steps
        return classes_of(data)[next(step.row for step in steps if step.kind == "farthest")]

    edges = (float(low) - 0.05, float(low), float(high), float(high) + 0.05)
    assert list(map(second, edges)) == ["large class", "small class", "small class", "outlier"]
    inside = cdist(scene.states[0].points, [scene.ball[:2]])[:, 0] <= scene.ball[2]
    assert set(classes_of(data)[inside]) == {"large class"}


def test_the_shares_of_tickets_are_how_often_inckpp_draws_each_class():
    data = small_class_and_outlier()
    draws = [run(data.space, 2, "inckpp", seed=seed, record=True).steps[1].row for seed in range(1000)]
    drawn = [
        100 * np.mean(classes_of(data)[draws] == name) for name in ("small class", "outlier", "large class")
    ]
    assert figures(" ".join(re.findall(r"\*\*(.+?)\*\*", chapter(5).answer))) == pytest.approx(drawn, abs=4)


def test_inckm_loses_on_the_unequal_classes_and_wins_on_the_equal_ones():
    _, advised, _, on_equal, inckpp_percent = figures(chapter(6).answer)
    assert "none of them found" in chapter(6).answer and on_equal / advised > 2 * inckpp_percent / 100


def test_every_swap_costs_what_its_caption_says():
    one = chapter(7)
    stuck, *swaps = one.live.states
    costs = [nearest(state).sum() - nearest(stuck).sum() for state in swaps]
    for state, cost in zip(swaps, costs, strict=True):
        saved, added, said = figures(state.caption)
        assert said == pytest.approx(cost, abs=0.005) and added - saved == pytest.approx(cost, abs=0.011)
        assert ("takes it" in state.caption, "refuses" in state.caption) == (cost == min(costs), cost >= 0)
    assert len(swaps) == 3 * 9 and figures(one.answer)[5] > 1  # the refused swap is clearly worse
    assert f"SE **{KMedoids(3, algorithm='pam').fit(np.array(stuck.points)).inertia_:.2f}**" in one.answer
