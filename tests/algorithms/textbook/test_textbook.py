from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score

from inckpp import InputError, KMedoids, datasets, trace
from inckpp.algorithms.registry import WITH_KMEANS, algorithm_named, by_group
from inckpp.algorithms.textbook.kmeans import kmeans
from inckpp.algorithms.textbook.pam import MOST_ROWS
from inckpp.algorithms.textbook.swap_costs import swap_costs
from inckpp.inputs import make_space

POINTS = np.random.default_rng(0).normal(size=(450, 9))


def se_of(distances, medoids):
    return distances[list(medoids)].min(axis=0).sum()


def test_pam_ends_at_rs_medoids(shared_data):
    folder = shared_data / "r"
    for case in pd.read_csv(folder / "pam_reference.csv").itertuples():
        given = case.set == "flower"
        X = pd.read_csv(folder / (f"flower_{case.metric}_dist.csv" if given else f"{case.set}.csv"))
        model = KMedoids(case.k, algorithm="pam", metric="precomputed" if given else case.metric).fit(X)
        assert set(model.medoid_indices_) == set(map(int, case.medoids0.split())), case
        assert model.inertia_ == pytest.approx(case.se, rel=1e-12)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine", "gower"])
def test_each_of_pams_steps_is_the_best_of_all(metric):
    X, everyone = POINTS[:40, :3], range(40)
    if metric == "gower":  # With blanks, a cost depends on which of two rows is the medoid.
        X = np.where(POINTS[40:80, :3] > [9, 1, 1], np.nan, X)
    distances, steps = make_space(X, metric).costs(everyone), trace(X, 5, "pam", metric=metric)
    swaps = len(steps) - 6
    assert [step.kind for step in steps] == ["medoid", *["build"] * 4, *["swap"] * swaps, "refused"]
    assert swaps == KMedoids(5, algorithm="pam", metric=metric).fit(X).n_iter_ > 0
    assert steps[0].se == pytest.approx(distances.sum(axis=1).min())
    for before, step in pairwise(steps):
        held = set(before.medoids)
        kept = [held] if step.kind == "build" else [held - {one} for one in held]
        best = min(se_of(distances, {*rest, row}) for rest in kept for row in set(everyone) - held)
        assert step.value == pytest.approx(best - before.se, abs=1e-12)
        assert step.se == pytest.approx(min(best, before.se))


@pytest.mark.parametrize(("width", "medoids"), [(2, [7]), (2, [7, 300, 12]), (9, [449, 0])])
def test_the_cost_of_every_swap(width, medoids):
    space = make_space(POINTS[:, :width])
    distances = space.distances(range(450))
    swapped = [
        [se_of(distances, {*medoids} - {leaving} | {row}) for row in range(450)] for leaving in medoids
    ]
    expected = np.array(swapped) - se_of(distances, medoids)
    np.testing.assert_allclose(swap_costs(space, medoids), expected, atol=1e-9)


def test_too_many_rows_for_pam_are_refused():
    X = np.arange(MOST_ROWS + 1.0).reshape(-1, 1)
    with pytest.raises(InputError, match="PAM takes at most 10,000 rows"):
        KMedoids(3, algorithm="pam").fit(X)
    with pytest.raises(InputError, match=r"CLARA runs PAM on 40 \+ 2k rows"):
        KMedoids(5000, algorithm="clara").fit(X)


def test_clara_carries_its_best_medoids_into_the_next_sample():
    steps = trace(POINTS, 4, "clara", 1)
    samples = [step.rows for step in steps if step.kind == "sample"]
    judged = [step for step in steps if step.kind == "extend"]
    assert [len(set(rows)) for rows in samples] == [48] * 5
    for number, rows in enumerate(samples):
        found = KMedoids(4, algorithm="pam").fit(POINTS[rows]).medoid_indices_
        assert judged[number].medoids == tuple(rows[found])
        assert not number or set(min(judged[:number], key=lambda step: step.se).medoids) <= set(rows)
    assert steps[-1].se == min(step.se for step in judged) == judged[int(steps[-1].value) - 1].se


def test_kmeans_shows_the_passes_of_scikit_learns():
    X = POINTS[:, :2]
    result = kmeans(make_space(X), 5, seed=2, record=True)
    theirs = KMeans(5, init=X[result.starts], n_init=1, tol=0).fit(X)
    np.testing.assert_array_equal(result.labels, theirs.labels_)
    np.testing.assert_array_equal(result.labels, kmeans(make_space(X), 5, seed=2).labels)
    assert result.states[-1].squares == pytest.approx(theirs.inertia_)
    assert len(result.states) == result.n_iter + 1 > 3
    for before, state in pairwise(result.states):
        np.testing.assert_allclose(state.centres, pd.DataFrame(X).groupby(before.labels).mean())
        assert state.squares < before.squares


def test_kmeans_is_only_a_reference():
    with pytest.raises(InputError, match="k-means has no medoids"):
        algorithm_named("kmeans")
    with pytest.raises(InputError, match="needs Euclidean distance"):
        kmeans(make_space(POINTS, "manhattan"), 3)
    names = by_group(WITH_KMEANS)
    assert names[:4] == ["pam", "clara", "kmeans", "inckpp"] and names[-1] == "inckpp_swap"


def test_pam_swaps_from_given_medoids_without_building():
    X = POINTS[:40, :2]
    distances, steps = make_space(X).distances(range(40)), trace(X, 3, "pam", init=[5, 0, 9])
    assert (steps[0].kind, steps[0].medoids) == ("given", (5, 0, 9))
    assert {step.kind for step in steps[1:]} == {"swap", "refused"}
    best = min(se_of(distances, {5, 0, 9} - {out} | {row}) for out in (5, 0, 9) for row in range(40))
    assert steps[1].se == pytest.approx(best)
    assert KMedoids(3, algorithm="pam", init=[5, 0, 9]).fit(X).inertia_ == steps[-1].se


def test_a_random_start_is_the_same_for_every_algorithm():
    X = POINTS[:, :2]
    starts = tuple(kmeans(make_space(X), 4, seed=7, init="random").starts)
    for name in ("pam", "fkm", "inckpp_swap"):
        first = trace(X, 4, name, 7, init="random")[0]
        assert (first.kind, first.medoids) == ("uniform", starts)
    assert starts != tuple(kmeans(make_space(X), 4, seed=8, init="random").starts)


def test_pseudocode_follows_the_start():
    pam = WITH_KMEANS["pam"]
    given, drawn = pam.started_by([0, 1]), pam.started_by("random")
    assert [line.text for line in given.pseudocode[:2]] == ["start with the given medoids", "SWAP: repeat"]
    assert drawn.random and not given.random and not WITH_KMEANS["kmeans"].started_by([0, 1]).random


def test_kmeans_from_given_starts_takes_scikit_learns_passes_and_settles_ties():
    X = POINTS[:, :2]
    result = kmeans(make_space(X), 3, init=[4, 0, 9], record=True)
    theirs = KMeans(3, init=X[[4, 0, 9]], n_init=1, tol=0).fit(X)
    np.testing.assert_array_equal(result.labels, theirs.labels_)
    assert (result.n_iter, result.states[-1].squares) == (theirs.n_iter_ - 1, pytest.approx(theirs.inertia_))
    line = make_space([[0.1], [0.2], [0.3]])
    assert [kmeans(line, 2, init=starts).labels[1] for starts in ([0, 2], [2, 0])] == [0, 0]


def test_far_outliers_break_kmeans_and_not_pam():
    data = datasets.load("far_outliers")
    X, kept = (data.data - data.data.min(axis=0)) / np.ptp(data.data, axis=0), data.classes != "outlier"

    def agreement(labels):
        return adjusted_rand_score(data.classes[kept], labels[kept])

    for points in (X, data.data):
        assert agreement(KMedoids(3, algorithm="pam").fit(points).labels_) == 1
        for seed in range(5):
            for init in (None, "random"):
                assert agreement(kmeans(make_space(points), 3, seed=seed, init=init).labels) < 0.6
