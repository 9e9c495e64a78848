import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.metrics import adjusted_rand_score

from inckpp.analysis.all_distances import all_distances
from inckpp.analysis.choosing_k.scan import stratified_rows
from inckpp.analysis.choosing_k.suggestion import suggest_k
from inckpp.api.sources import prepared_from
from inckpp.engine import METRICS
from inckpp.inputs import make_space

CORNERS = [(10, 0), (0, 10), (-10, -10)]


def blobs(centres, sizes=60):
    middles = np.repeat(np.array(centres, float), sizes, axis=0)
    return middles + np.random.default_rng(0).normal(size=middles.shape)


@pytest.mark.parametrize("metric", METRICS)
def test_three_groups_are_found_in_every_metric(metric):
    points = blobs(CORNERS if metric == "haversine" else 12 * np.eye(3, 4), 30)
    if METRICS[metric].takes_counts:
        points = np.random.default_rng(0).poisson(
            np.kron(np.eye(3), np.full(8, 3.0)).repeat(30, axis=0) + 0.05
        )
    advice = suggest_k(make_space(cdist(points, points) if metric == "precomputed" else points, metric))
    assert (advice.k, advice.verdict, advice.headline) == (3, "distinct", "3 clusters, well separated.")
    assert advice.headline_beside(5) == "Suggested instead: 3 clusters, well separated."


def test_groups_that_touch_are_found_and_called_so():
    advice = suggest_k(make_space(blobs([(0, 0), (4, 0), (2, 3.5)], 150)))
    assert (advice.k, advice.verdict, advice.headline) == (3, "touching", "3 clusters that touch.")


def test_k_passes_forty_and_the_root_of_n():
    advice = suggest_k(make_space(blobs(15 * np.argwhere(np.ones((7, 7))), 10)))
    assert (advice.k, advice.verdict) == (49, "distinct")
    assert list(advice.scan.labels) == sorted(advice.scan.labels)


def test_halves_of_eight_rows_are_found():
    advice = suggest_k(make_space(blobs([(0, 0), (20, 20)], 4)))
    assert (advice.k, advice.verdict) == (2, "distinct")


@pytest.mark.parametrize("metric", ["euclidean", "gower", "precomputed"])
def test_ratings_are_not_split_into_their_distinct_rows(metric):
    points = np.repeat([(4, 1), (1, 4)], 40, axis=0) + np.random.default_rng(0).integers(2, size=(80, 2))
    advice = suggest_k(make_space(cdist(points, points) if metric == "precomputed" else points, metric))
    assert (advice.k, advice.found, advice.alternatives) == (2, True, ())


def test_a_matrix_that_is_not_euclidean_has_no_groups_for_that():
    points = np.random.default_rng(0).random((200, 2))
    assert not suggest_k(make_space(cdist(points, points, "cityblock"), "precomputed")).found


def test_groups_are_found_through_blanks_and_in_many_columns():
    points = blobs(np.repeat(2 * np.eye(3), 30, axis=1), 25)
    points[np.random.default_rng(0).random(points.shape) < 0.15] = np.nan
    advice = suggest_k(make_space(points, "gower"))
    assert (advice.k, advice.found) == (3, True)


@pytest.mark.parametrize("unit", [1e300, 1e-300])
def test_the_unit_does_not_matter(unit):
    advice = suggest_k(make_space(blobs(CORNERS) * unit))
    assert (advice.k, advice.found) == (3, True)


def test_groups_of_answers_are_found_in_text():
    rng = np.random.default_rng(0)
    answers = np.repeat([list("aaaaaaaa"), list("bbbbaabb"), list("ccccbbcc"), list("abcdcccd")], 40, axis=0)
    answers = np.where(rng.random(answers.shape) < 0.1, "e", answers)
    advice = suggest_k(make_space(pd.DataFrame(answers), "gower"))
    assert (advice.k, advice.found) == (4, True)


def test_two_patterns_of_answers_are_distinct_groups():
    advice = suggest_k(make_space(pd.DataFrame([("tea", "bus")] * 10 + [("milk", "car")] * 10), "gower"))
    assert (advice.k, advice.verdict) == (2, "distinct")


def test_near_groups_beside_a_far_one_are_not_joined():
    advice = suggest_k(make_space(blobs([(0, 0), (9, 0), (0, 9), (100, 100)])))
    assert advice.scan.silhouettes[2] > advice.scan.silhouettes[4]
    assert (advice.k, advice.alternatives) == (4, (2,))


@pytest.mark.parametrize("draw", ["lognormal", "normal"])
def test_an_outlier_is_not_called_a_cluster(draw):
    points = np.vstack([getattr(np.random.default_rng(0), draw)(size=(300, 2)), [(999, 0)]])
    advice = suggest_k(make_space(points))
    assert advice.verdict == "cloud" and "only a few outlying rows" in advice.reason


def test_an_outlier_does_not_hide_the_groups():
    advice = suggest_k(make_space(np.vstack([blobs(CORNERS), [(9999, 0)]])))
    assert (advice.k, advice.found) == (4, True)
    assert "1 of the 4 holds only a few outlying rows" in advice.reason


@pytest.mark.parametrize(("name", "k"), [("imbalance_like", 8), ("imbalance4_like", 4)])
def test_small_classes_beside_large_ones_are_counted(name, k):
    assert suggest_k(prepared_from(name).space).k == k


def test_a_small_group_beside_one_cloud_is_not_called_a_slice_of_it():
    points = blobs([(0, 0, 0), (10, 0, 0)], [960, 40]) * [1, 2, 2]
    advice = suggest_k(make_space(points))
    assert advice.verdict == "touching" and advice.headline.endswith("but only 2 separate groups.")
    as_given = advice.scan.positions.argsort()
    before, labels = (advice.scan.labels[k][as_given] for k in (advice.k - 1, advice.k))
    assert np.flatnonzero(labels == labels[-1]).tolist() == list(range(960, 1000))
    assert (before == before[-1]).sum() > 100


def test_a_long_group_is_not_cut_up():
    points = blobs([(0, 0), (0, 100)], 150) * [8, 1]
    assert suggest_k(make_space(points)).k == 2


@pytest.mark.parametrize(
    "draw",
    [
        pytest.param(lambda rng: rng.random((300, 2)), id="uniform"),
        pytest.param(lambda rng: rng.normal(size=(300, 1)), id="one column"),
        pytest.param(lambda rng: rng.normal(size=(60, 200)), id="wide"),
        pytest.param(lambda rng: rng.normal(size=(300, 1)) + rng.normal(size=(300, 3)) / 5, id="correlated"),
        pytest.param(lambda rng: rng.lognormal(size=(300, 2)), id="skewed"),
        pytest.param(lambda rng: np.c_[rng.random((300, 2)), rng.integers(2, size=300)], id="a flag"),
        pytest.param(lambda rng: rng.random((3000, 3)), id="many rows"),
        pytest.param(lambda rng: np.log(rng.geometric(0.2, (4000, 1))), id="logarithms of counts"),
        pytest.param(lambda rng: rng.integers(1, 6, (300, 3)), id="ratings"),
        pytest.param(lambda rng: rng.choice(list("abc"), (300, 5)), id="text"),
    ],
)
def test_data_with_no_clusters_is_told_so(draw):
    values = draw(np.random.default_rng(0))
    advice = suggest_k(make_space(pd.DataFrame(values), "gower" if values.dtype.kind == "U" else "euclidean"))
    assert (advice.found, advice.verdict) == (False, "cloud") and 3 <= advice.k <= 5
    assert advice.headline == f"No clear clusters: one cloud, cut into {advice.k} segments."
    assert advice.headline_beside(9) == "No clear clusters: one cloud, cut into 9 segments."


@pytest.mark.parametrize(
    ("values", "k", "words"),
    [
        ([5], 1, "only 1 row"),
        ([5, 6], 1, "only 2 rows"),
        ([5] * 50, 1, "All rows are the same"),
        ([0, 1, 9], 2, "No clear gap"),
        ([1, 2, 3, 4, 5] * 20, 5, "only 5 distinct rows"),
        ([4, 7] * 50, 2, "only 2 distinct rows"),
    ],
)
def test_too_little_data_gets_a_plain_reason(values, k, words):
    advice = suggest_k(make_space(np.c_[values]))
    assert (advice.k, advice.found) == (k, False)
    assert words in advice.text


def test_se_is_scaled_up_to_all_rows_and_progress_only_rises(monkeypatch):
    monkeypatch.setattr("inckpp.analysis.choosing_k.scan.ROWS", (200, 200))
    points, fractions = blobs(CORNERS, 200), []
    advice = suggest_k(make_space(points), fractions.append)
    assert (advice.scan.rows, advice.scan.total_rows) == (200, 600)
    assert advice.scan.se[1] == pytest.approx(cdist(points, points).sum(axis=1).min(), rel=0.05)
    assert (np.diff(fractions) > -1e-12).all() and 0.9 < fractions[-1] <= 1
    assert adjusted_rand_score(advice.scan.positions // 200, advice.scan.labels[3]) == 1


@pytest.mark.parametrize("seed", range(3))
def test_a_small_far_group_has_its_share_of_the_scanned_rows(seed):
    points = np.random.default_rng(seed).permutation(blobs([(0, 0), (80, 0)], [99_700, 300]))
    assert (points[stratified_rows(make_space(points), 1000), 0] > 40).sum() == 3


def test_many_small_lumps_within_a_few_groups_are_only_an_alternative():
    lumps = [(40 * group, 4.5 * lump) for group in range(3) for lump in range(4)]
    advice = suggest_k(make_space(blobs(lumps, 80)))
    assert (advice.k, advice.verdict) == (3, "distinct")
    advice = suggest_k(make_space(blobs(5 * np.argwhere(np.ones((4, 3))), 80)))
    assert (advice.k, advice.verdict) == (12, "touching")


def test_amounts_that_are_often_zero_get_a_k_that_can_be_used():
    rng = np.random.default_rng(0)
    amounts = (rng.random((900, 5)) < 0.5) * rng.normal(5, 2, (900, 5)).clip(0)
    advice = suggest_k(make_space(amounts))
    assert advice.k <= 8 < max(advice.alternatives)


@pytest.mark.parametrize("copies", [1, 2])
def test_the_quick_distances_of_a_wide_table_are_the_same(copies):
    space = make_space(np.tile(np.random.default_rng(0).normal(1e6, 1, (20, 150)), (copies, 1)))
    assert all_distances(space) == pytest.approx(space.distances(range(space.size)), rel=1e-7, abs=0)
