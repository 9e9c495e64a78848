"""Each departure from the plain columns has a cause, is told, and can be overridden."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score
from sklearn.preprocessing import minmax_scale

import inckpp
from inckpp.api.sources import prepared_from
from inckpp.preparation.rules.noise import has_groups

CLASSES = np.repeat([0, 1, 2], [150, 90, 60])


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def clean(rng):
    centres = np.array([[10, 10, 17], [17, 10, 10], [10, 17, 10]])
    return pd.DataFrame(centres[CLASSES] + rng.normal(size=(300, 3)), columns=list("abc")).round(2)


def test_a_table_with_no_flaw_is_only_rescaled_and_gets_no_note_and_no_doubt(clean):
    data = prepared_from(clean)
    assert minmax_scale(data.points) == pytest.approx(minmax_scale(clean)) and data.notes == ()
    assert prepared_from(clean[["a", "b"]]).points == pytest.approx(minmax_scale(clean[["a", "b"]]))
    assert inckpp.cluster(clean).doubts == inckpp.cluster(clean, k=6).doubts == []


def test_a_column_counts_by_its_spread_within_groups(rng):
    """In a short table no column is dropped as noise, so the scale alone must bring out the groups."""
    thirds = np.arange(90) % 3
    frame = pd.DataFrame(np.c_[6 * np.eye(3)[thirds] + rng.normal(size=(90, 3)), rng.random((90, 6))])
    data, by_range = prepared_from(frame), prepared_from(frame, scaling="minmax")
    assert (
        len(data.features) == 9
        and by_range.points.std(axis=0)[:3].mean() < 1.1 * by_range.points[:, 3:].std()
    )
    assert data.points.std(axis=0)[:3].mean() > 1.2 * data.points.std(axis=0)[3:].mean()
    assert adjusted_rand_score(thirds, inckpp.cluster(frame, k=3).labels) > 0.95


FLAWS = {
    "log scale": lambda frame, rng: np.exp(frame / 2),
    "Clipped": lambda frame, rng: frame.assign(a=frame["a"] * np.r_[1000, 10, np.ones(298)]),
    "outweigh": lambda frame, rng: frame.assign(flag=rng.integers(2, size=300), plan=rng.integers(1, 4, 300)),
    "unrelated": lambda frame, rng: frame.assign(**{name: rng.random(300) for name in "tuvwxyz"}),
    "Filled": lambda frame, rng: frame.mask(np.eye(12, 3)[rng.integers(12, size=300)] > 0),
}


@pytest.mark.parametrize("words", FLAWS)
def test_a_flaw_is_named_and_leaves_the_groups_whole(clean, rng, words):
    spoiled = FLAWS[words](clean, rng)
    result = inckpp.cluster(spoiled, k=3)
    assert adjusted_rand_score(CLASSES, result.labels) > (0.85 if words == "Filled" else 0.97)
    assert any(words in note for note in result.notes)
    assert result.predict(spoiled).equals(result.labels)
    assert result.predict(spoiled.iloc[:7]).equals(result.labels[:7])


@pytest.mark.parametrize("size", [3, 15])
@pytest.mark.parametrize("columns", ["a", "abc"])
def test_a_small_far_group_is_neither_clipped_nor_squeezed_nor_noise(rng, size, columns):
    frame = pd.DataFrame(rng.normal(4, 1, (300, 3)), columns=list("abc"))
    frame.loc[: size - 1, list(columns)] += 60
    data = prepared_from(frame)
    assert minmax_scale(data.points[:, 0]) == pytest.approx(minmax_scale(frame["a"]))
    assert inckpp.cluster(frame, k=2).labels.value_counts().min() == size


def test_groups_in_one_column_alone_are_found(rng):
    frame = pd.DataFrame(rng.random((300, 4)), columns=list("wxyz")).assign(
        a=CLASSES * 7 + rng.normal(size=300)
    )
    assert prepared_from(frame).features == ("a",)


@pytest.mark.parametrize("size", [60, 120])
def test_noise_seldom_seems_to_have_groups_in_a_short_table(rng, size):
    assert sum(has_groups(rng.random(size)) for _ in range(500)) <= 2
    assert has_groups(np.arange(size) % 2 * 12 + rng.normal(size=size))


def test_where_no_column_shows_anything_all_stay(rng):
    assert len(prepared_from(rng.normal(size=(300, 6))).features) == 6


def test_ratings_are_no_codes_and_flags_count_where_the_table_is_theirs(clean, rng):
    rated = clean.assign(stars=(CLASSES * 2 + rng.integers(1, 3, 300)).clip(1, 5))
    assert "stars" in prepared_from(rated).features
    flags = {
        f"has {name}": (at % 3 == CLASSES) ^ (rng.random(300) < 0.05) for at, name in enumerate("uvwxyz")
    }
    assert set(prepared_from(clean[["a"]].assign(**flags)).features) >= set(flags)


@pytest.mark.parametrize("place", [0, 2, 3])
@pytest.mark.parametrize("statistic", ["sum", "mean"])
def test_a_summary_of_other_columns_is_not_counted_twice(clean, place, statistic):
    clean.insert(place, "all", clean.agg(statistic, axis=1).round(2))
    data = prepared_from(clean)
    summary = data.recipe.columns[place]
    assert data.features == summary.related == ("a", "b", "c") and summary.reason == "summary"
    assert data.notes[0].columns == ("all",)


def test_a_copy_on_another_scale_is_not_counted_twice(clean):
    clean.insert(0, "Rank", clean["b"].rank(ascending=False))
    assert prepared_from(clean.assign(log_a=np.log(clean["a"]), z=clean["c"] / 3 - 4)).features == (
        "a",
        "b",
        "c",
    )


def test_shares_that_add_up_are_all_kept(clean):
    assert len(prepared_from(clean.div(clean.sum(axis=1), axis=0)).features) == 3


def test_a_code_for_a_missing_value_is_a_blank(clean):
    clean.loc[::10, "a"] = -999
    data = prepared_from(clean)
    assert data.values["a"].isna().sum() == 30
    told = [note for note in data.notes if "-999" in note.sentence()]
    assert [(note.code, note.columns, note.is_warning) for note in told] == [("meaning", ("a",), True)]
    assert prepared_from(clean, treat={"a": "plain"}).values["a"].min() == -999


def test_each_decision_can_be_overridden(clean, rng):
    frame = np.exp(clean / 2).assign(flag=rng.integers(2, size=300))
    data = prepared_from(frame, treat={"a": "plain"}, roles={"flag": "feature", "c": "descriptor"})
    assert (data.features, list(data.descriptors)) == (("a", "b", "flag"), ["c"])
    assert minmax_scale(data.points[:, 0]) == pytest.approx(minmax_scale(frame["a"]))
    assert minmax_scale(data.points[:, 1]) == pytest.approx(minmax_scale(clean["b"]), abs=0.01)
    logged = prepared_from(clean, treat="a=log").points[:, 0]
    assert minmax_scale(logged) == pytest.approx(minmax_scale(np.log(clean["a"])), abs=0.01)


def test_what_is_stated_is_not_second_guessed(clean, rng):
    frame = np.exp(clean).assign(flag=rng.integers(2, size=300), noise=rng.random(300))
    assert prepared_from(frame, features=list(frame), scaling="minmax").points == pytest.approx(
        minmax_scale(frame)
    )
    assert prepared_from("wine").points == pytest.approx(minmax_scale(inckpp.datasets.load("wine").data))


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "gower"])
def test_a_weight_of_two_is_the_column_twice(clean, metric):
    weighted = prepared_from(clean, weights="a=2", metric=metric, scaling="minmax")
    twice = prepared_from(
        clean.assign(again=clean["a"]), features="a,b,c,again", metric=metric, scaling="minmax"
    )
    assert weighted.space.distances(range(9)) == pytest.approx(twice.space.distances(range(9)))
