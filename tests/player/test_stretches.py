"""The runs that are worked out ahead for the slider."""

import numpy as np
import pandas as pd
import pytest

from inckpp import InputError, KMedoids, trace
from inckpp.algorithms import candidates
from inckpp.experiments.stretch.sweep import STRETCHES
from inckpp.player.scene import MOST_POINTS


@pytest.mark.parametrize(
    ("name", "k", "metric"), [("imbalance2_like", 2, "euclidean"), ("wine", 6, "manhattan")]
)
def test_every_stretch_has_the_candidates_the_steps_and_the_result_of_fit(animated, name, k, metric):
    animation = animated(name, k, "inckm", stretch=2.03, ahead=True, metric=metric)
    points, space = animation.data.points, animation.data.space
    for stretch in (2.03, *STRETCHES):
        animation.slide(stretch)
        assert np.array_equal(animation.layers[animation.stop["focus"]], candidates(space, stretch).mask)
        try:
            model = KMedoids(k, algorithm="inckm", stretch=stretch, metric=metric).fit(points)
        except InputError:
            assert "too few candidates" in animation.stop["verdict"]
            continue
        last = animation.summaries[-1]
        assert animation.medoids(last) == model.medoid_indices_.tolist()
        assert np.array_equal(animation.layers[last["labels"]], model.labels_)
        steps = trace(points, k, "inckm", stretch=stretch, metric=metric)
        added = [animation.rows[frame["chosen"]["point"]] for frame in animation.summaries[1:]]
        assert added == [step.row for step in steps if step.kind == "farthest"]
    assert 2 < len(animation.panel["runs"]) < len(STRETCHES) / 2


@pytest.mark.parametrize(("class_column", "words"), [("class", "every class"), ("", "lowest SE")])
def test_the_track_marks_where_inckm_is_right(animated, class_column, words):
    slider = animated("imbalance2_like", 2, "inckm", ahead=True, class_column=class_column).panel["slider"]
    good = [stop["stretch"] for stop in slider["stops"] if stop["good"]]
    assert good == [stretch for stretch in STRETCHES if stretch >= 3.75] and words in slider["good"]


def test_without_working_ahead_the_other_stops_have_their_candidates_but_no_run(animated):
    stops = animated("iris", 3, "inckm").panel["slider"]["stops"]
    assert [stop["stretch"] for stop in stops if stop["run"] is not None] == [2.0]
    assert stops[-1]["count"].startswith("150 of 150 points")


def test_runs_worked_out_ahead_serve_any_number_of_animations(animated):
    """The sample leaves out rows that the other run makes medoids, so each animation adds its own."""
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(MOST_POINTS + 4000, 2)), columns=["x", "y"])
    first, again = (
        animated(frame, 2, "inckm", "kpp", seed=3, ahead=True, before=seeds) for seeds in ([], [1, 2])
    )
    assert len(first.rows) > MOST_POINTS and again.contents == first.contents
    ending = again.contents["panels"][1]["runs"][0]["phases"][-1]["summary"]
    assert again.medoids(ending) == again.results[1].medoids.tolist()
