"""Split, merge and rename; who moved a month later; and a refit."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import silhouette_samples

import inckpp
from inckpp import InputError
from inckpp.datasets.orders import order_log
from inckpp.models.storing import dump

SIZES = [60, 45, 30, 15]
GROUPS = np.repeat(range(4), SIZES)
OPTIONS = {"where": "status != cancelled", "derive": {"amount": "quantity * price"}, "per": "customer_id"}


def blobs(seed, centres=((0, 0), (20, 0), (0, 20), (20, 20))):
    noise = np.random.default_rng(seed).normal(size=(len(GROUPS), 2))
    return pd.DataFrame(np.array(centres)[GROUPS] + noise, columns=["x", "y"])


def members(result):
    """By name, a cluster's rows and its colour."""
    colours = result._findings.partition.colours
    return {
        name: (set(result.labels.index[result.labels == label]), colours[label])
        for label, name in enumerate(result._cluster_names)
    }


@pytest.fixture(scope="module")
def result():
    return inckpp.cluster(blobs(0), 4, scaling="none")


def test_a_split_touches_no_other_cluster(result):
    before, split = members(result), result.rename({1: "Ours"}).split(1)
    after, (rows, colour) = members(split), before.pop(result._cluster_names[1])
    assert {name: after.pop(name) for name in before} == before
    (larger, kept_colour), (smaller, new_colour) = after.pop("Ours"), *after.values()
    assert larger | smaller == rows and len(larger) >= len(smaller) > 0
    assert (kept_colour, new_colour, split.k, result.k) == (colour, 4, 5, 4)


@pytest.mark.parametrize("pair", [(0, 1), (3, 1), (2, 0)])
def test_a_merger_touches_no_other_cluster(result, pair):
    before, merged = members(result), result.merge(*pair)
    after, (first, second) = members(merged), (before.pop(result._cluster_names[label]) for label in pair)
    assert {name: after.pop(name) for name in before} == before
    assert [rows for rows, _ in after.values()] == [first[0] | second[0]]
    assert merged.labels[min(first[0])] == min(pair)


def test_the_figures_are_those_of_the_edited_clusters(result):
    edited, points = result.merge(0, 3).split(1), blobs(0)
    labels = edited.labels.to_numpy(int)
    distances = np.linalg.norm(points.to_numpy() - edited.medoids.to_numpy()[labels], axis=1)
    assert edited.rows["distance"].tolist() == pytest.approx(distances) and edited.se == pytest.approx(
        distances.sum()
    )
    assert edited.rows["silhouette"].tolist() == pytest.approx(silhouette_samples(points, labels), abs=1e-6)
    assert edited.summary["size"].tolist() == np.bincount(labels).tolist()
    assert edited.summary["stability"].isna().all()


def test_new_rows_follow_a_merger_and_still_fit(result):
    merged = result.merge(0, 1)
    rows = inckpp.load(dump(merged._model._saved)).assign(blobs(1))
    assert rows["cluster"].equals(merged.labels) and rows["unlike_any_cluster"].sum() <= 2


def test_a_name_reaches_every_table_and_an_empty_one_takes_it_back(result):
    renamed = result.rename({np.int64(2): "=Große  Läden"})
    for names in (
        renamed.summary["name"],
        renamed.rows["cluster_name"],
        renamed.assign(blobs(1))["cluster_name"],
    ):
        assert "=Große Läden" in names.tolist()
    assert renamed.rename({2: ""})._cluster_names == result._cluster_names != renamed._cluster_names


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda result: result.split(4), "no cluster 4"),
        (lambda result: result.split(None), "no cluster None"),
        (lambda result: result.merge(0, None), "no cluster None"),
        (lambda result: result.merge(0, -1), "no cluster -1"),
        (lambda result: result.merge(1, 1), "with itself"),
        (lambda result: result.rename({"0": "A"}), "no cluster '0'"),
        (lambda result: result.rename({0: 5}), "must be text"),
        (lambda result: result.rename(["A", "B"]), "by number"),
        (lambda _: inckpp.cluster(b"x\n1.5\n1.5\n9\n9\n", 2).split(0), "no two rows that differ"),
    ],
)
def test_an_edit_that_cannot_be_made_is_explained(result, edit, message):
    with pytest.raises(InputError, match=message):
        edit(result)


def test_who_moved_equals_a_plain_count():
    november = order_log(1_500, 200)
    december = order_log(1_500, 200, last_month="2025-12").query("customer_id != 'C10001'")
    result = inckpp.cluster(november.query("customer_id != 'C10002'"), 4, **OPTIONS).split(0)
    model = inckpp.load(dump(result._model._saved))
    rows, movement = model.assign(december).set_index("customer_id"), model._assignment(december).movement
    before = result.rows.set_index("customer_id")["cluster"]
    both = pd.concat([before, rows["cluster"].astype(int)], axis=1, keys=["from", "to"])
    assert rows["previous_cluster"].dropna().to_dict() == both.dropna()["from"].to_dict()
    assert movement.counts.tolist() == pd.crosstab(*both.fillna(5).T.to_numpy()).to_numpy().tolist()
    assert set(movement.gone.index) == set(before.index) - set(rows.index) >= {"C10001"}
    assert movement.new > 0 and movement.moved > 0
    last = december.query("status != 'cancelled'").groupby("customer_id")["date"].max()
    assert rows["days since date"].to_dict() == (last.max() - last).dt.days.to_dict()


def test_numbered_keys_match_whether_or_not_a_blank_makes_them_decimals():
    log = order_log(600, 40).assign(customer_id=lambda log: log["customer_id"].str[1:].astype(int))
    result = inckpp.cluster(log, 3, per="customer_id")
    guest = log[-1:].assign(customer_id=np.nan)
    for new in (pd.concat([log, guest]), pd.concat([log, guest]).to_csv(index=False).encode()):
        rows = result.assign(new)
        assert (
            rows["previous_cluster"].tolist() == rows["cluster"].tolist() == result.rows["cluster"].tolist()
        )


def test_a_refit_keeps_the_names_and_numbers_of_the_survivors(result):
    model = result.rename(dict(enumerate("ABCD")))._model
    new = blobs(1, ((0, 0), (20, 0), (0, 20), (0, -40)))
    assert model._assignment(new).no_longer_fits and not model._assignment(blobs(1)).no_longer_fits
    refitted, survivors = model.refit(new), GROUPS < 3
    assert refitted.labels[survivors].equals(result.labels[survivors])
    names = refitted.rows["cluster_name"]
    assert set(names[survivors]) < set("ABCD") and set(names[~survivors]).isdisjoint("ABCD")


def test_a_refit_repeats_the_splits_and_merges():
    centres = ((0, 0), (0, 12), (40, 0), (90, 90))
    result = inckpp.cluster(blobs(0, centres), 3, scaling="none")
    result = result.split(int(result.labels[0]))
    result = result.merge(*result.labels.iloc[[-1, -20]]).rename(dict(enumerate("ABC")))
    # The smaller part of the split has become the larger.
    rows = np.flatnonzero((GROUPS > 0) | (np.arange(len(GROUPS)) < 25))
    new = blobs(1, centres).iloc[rows]
    refitted = result._model.refit(new)
    assert refitted.labels.equals(result.labels.iloc[rows]) and refitted._cluster_names == list("ABC")
    assert inckpp.load(dump(refitted._model._saved)).predict(new).equals(refitted.labels)


def test_the_snippet_repeats_shaping_edits_and_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    order_log(600, 40).to_csv("it's.csv", index=False)
    options = OPTIONS | {"summarise": "category=shares", "exclude": "order_id", "weights": "amount=2"}
    result = inckpp.cluster("it's.csv", 3, 5, **options).rename({2: 'The "best"'}).split(0).merge(0, 1)
    result.save("model.json")
    model = inckpp.load("model.json")
    built_in = inckpp.cluster("orders", 3, **OPTIONS)
    for shown in (result, built_in, model.restore("it's.csv").split(1), model.refit("it's.csv").merge(0, 1)):
        exec(shown._code.replace("print(result.summary)", ""), names := {})
        pd.testing.assert_frame_equal(names["result"].rows, shown.rows)
