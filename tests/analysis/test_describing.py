"""Names, rules and distributions: what tells one cluster from the others."""

import numpy as np
import pandas as pd
import pytest

from inckpp.analysis.distributions import distribution
from inckpp.analysis.naming import suggested_names
from inckpp.analysis.profiles import Trait, precise, profile
from inckpp.analysis.rules import rule_for


def groups(centres, columns, size=30, spread=1.0):
    rng = np.random.default_rng(0)
    points = np.repeat(centres, size, axis=0)
    return pd.DataFrame(points + rng.normal(0, spread, points.shape), columns=columns).round(4)


def in_order(findings, things):
    """The clusters' things, in the order in which the clusters first appear in the table."""
    return [things[label] for label in pd.unique(findings.result.labels)]


def test_names_come_from_traits_in_plain_words(clustered):
    frame = groups([(20, 80), (80, 20), (20, 20), (80, 80)], ["Annual_Income (k$)", "GDP"])
    findings = clustered(frame, 4)
    names = [set(name.lower().split(", ")) for name in in_order(findings, suggested_names(findings))]
    assert names[:2] == [{"low annual income", "high gdp"}, {"high annual income", "low gdp"}]
    assert all("GDP" in name and name[0].isupper() for name in suggested_names(findings))


@pytest.mark.parametrize("k", [1, 4, 9, 30])
def test_no_two_clusters_get_one_name(clustered, k):
    frame = groups([(0,), (10,), (20,), (100,)], ["x"]).assign(shop="Same")
    assert len(set(suggested_names(clustered(frame, k, name_column="shop")))) == k


def test_answers_series_and_places_are_named_in_their_own_terms(clustered):
    answers = pd.DataFrame({"Drink": ["tea", "coffee"] * 10, "Terrace": ["yes", "no"] * 10})
    findings = clustered(answers, 2)
    assert in_order(findings, suggested_names(findings)) == [
        "Drink: tea, terrace",
        "Drink: coffee, no terrace",
    ]
    weeks = np.arange(12)
    courses = [10 + 3 * weeks, 43 - 3 * weeks, 45 - 6 * np.abs(weeks - 6)]
    findings = clustered(groups(courses, [f"W{week}" for week in weeks]), 3)
    assert in_order(findings, suggested_names(findings)) == ["Rising", "Falling", "Peak at W6"]
    findings = clustered(groups([(51.5, 0), (51.5, 1), (51.5, 2)], ["lat", "lon"], spread=0.002), 3)
    assert in_order(findings, suggested_names(findings)) == ["West", "Central", "East"]


def test_a_rule_is_short_and_its_record_is_counted_on_every_row(clustered):
    frame = groups([(20, 80), (80, 20), (20, 20), (50, 50)], ["a", "b"], size=1000, spread=9)
    findings = clustered(frame, 4)
    for label in range(4):
        rule = rule_for(findings, label)
        picked = frame.eval(str(rule).replace("≤", "<="))
        members = findings.result.labels == label
        assert (rule.precision, rule.recall) == pytest.approx(
            (members[picked].mean(), picked[members].mean())
        )
        assert min(rule.precision, rule.recall) > 0.75 and len(rule.conditions) <= 3


def test_a_rule_has_round_numbers_and_needs_something_to_go_by(clustered):
    findings = clustered(pd.DataFrame({"x": [1.25, 2.5, 3.75, 96.5, 97.25, 98.5]}), 2)
    rule = rule_for(findings, findings.result.labels[0])
    assert (str(rule), rule.record) == ("x ≤ 50", "Picks all its members, and no other row.")
    findings = clustered(groups([(0,), (10,), (20,)], ["x"]), 3)
    assert str(rule_for(findings, findings.result.labels[30])) == "5 < x ≤ 15"
    assert rule_for(clustered(pd.DataFrame({"x": [1.5, 2.5]}), 1), 0) is None


def test_rules_traits_and_names_follow_the_order_of_a_scale(clustered):
    levels = ["Strongly disagree", "Disagree", "Agree", "Strongly agree"] * 10
    findings = clustered(pd.DataFrame({"Q1": levels, "Q2": levels[::-1]}), 2)
    rules = [rule_for(findings, label) for label in in_order(findings, [0, 1])]
    assert {str(rule)[3:] for rule in rules} == {"is at most Disagree", "is at least Agree"}
    assert all(rule.precision == rule.recall == 1 for rule in rules)
    first = findings.result.labels[0]
    assert findings.cluster(first).traits[0] == Trait("Q1", "Disagree or below", "100% of rows; others 0%")
    assert suggested_names(findings)[first] == "Low Q1, high Q2"


def test_columns_that_did_not_form_the_clusters_describe_them_if_they_really_differ(clustered):
    frame = groups([(0, 0), (9, 9)], ["x", "y"]).assign(
        region=np.repeat(["North", "South"], 30), coin=np.random.default_rng(0).choice(["head", "tail"], 60)
    )
    findings = clustered(frame, 2)
    cluster = findings.cluster(findings.result.labels[0])
    assert cluster.other_traits == [Trait("region", "North", "100% of rows; others 0%")]
    assert {trait.feature for trait in cluster.traits} == {"x", "y"}


def test_a_share_is_of_all_a_clusters_rows_and_a_rare_answer_is_no_trait():
    frame = pd.DataFrame(
        {"email": ["a@example.org"] * 2 + [None] * 27 + ["b@example.org"], "pet": ["cat"] * 9 + [None] * 21}
    )
    labels = np.repeat([0, 1], 15)
    assert profile(frame, labels).traits(0, frame, np.arange(15)) == [
        Trait("pet", "cat", "60% of rows; others 0%")
    ]


def test_figures_have_the_digits_to_show_a_difference():
    frame = pd.DataFrame({"lat": [51.4998, 51.5, 51.5028, 51.503]})
    trait = profile(frame, np.array([0, 0, 1, 1])).traits(0, frame, np.arange(2))[0]
    assert trait.detail == "average 51.4999; others 51.5029"
    shown = [precise(*pair) for pair in [(1998.26, 0.3), (123456.7, 5), (4.567, 1), (1.23456e-12, 1e-16)]]
    assert shown == ["1998.3", "123,457", "4.57", "1.2346e-12"]


def test_distributions_are_in_own_units_and_count_every_row():
    amounts = pd.Series(np.r_[np.geomspace(1, 100, 101), np.geomspace(100, 10_000, 101), np.nan])
    spread = distribution(amounts, np.repeat([0, 1], [101, 102]), 2)
    assert (spread.medians, spread.logarithmic) == (["10", "1000"], True)
    assert spread.counts.sum(axis=1).tolist() == [101, 101] and not spread.counts[0, 13:].any()
    ages = distribution(pd.Series(np.arange(20, 50)), np.zeros(30, int), 1)
    assert set(ages.counts[0]) == {2} and not ages.logarithmic
    sizes = pd.Series(pd.Categorical(["L", "S", "L", None, "S"], ["S", "L"], ordered=True))
    spread = distribution(sizes, np.array([0, 0, 1, 1, -1]), 2)
    assert (spread.categories, spread.shares.tolist()) == (
        ["S", "L", "(blank)"],
        [[0.5, 0.5, 0], [0, 0.5, 0.5]],
    )


@pytest.mark.parametrize("size", [1.7e308, 1e-300])
def test_distributions_of_extreme_values(size):
    spread = distribution(pd.Series(np.linspace(-1, 1, 9) * size), np.zeros(9, int), 1)
    assert spread.counts.sum() == 9 and spread.counts.max() == 1 and spread.medians == ["0"]


def test_a_surveys_names_tell_the_item_and_not_the_question(clustered):
    question = "How much do you agree with the following statements?"
    answers = ["Disagree", "Agree"] * 10
    frame = pd.DataFrame(
        {f"{question} [Queues are long]": answers, f"{question} - Good value": answers[::-1]}
    )
    findings = clustered(frame, 2)
    assert (
        suggested_names(findings)[findings.result.labels[0]] == "Queues are long: Disagree, good value: Agree"
    )


def test_names_are_short_and_differ_in_more_than_their_order(clustered):
    headers = ["ONE_OFF_PURCHASES_PER_MONTH", "CASH_ADVANCES_PER_MONTH", "BALANCE", "PAYMENTS"]
    amounts = np.random.default_rng(0).normal(size=(600, 2)).repeat(2, axis=0).reshape(600, 4)
    findings = clustered(pd.DataFrame(amounts, columns=headers), 8, features=headers, scaling="minmax")
    names = [name.lower() for name in suggested_names(findings)]
    assert len({frozenset(name.split(", ")) for name in names}) == 8
    assert max(len(name.split()) for name in names) <= 7 and "PAYMENTS" not in str(suggested_names(findings))


def test_a_column_that_most_of_a_cluster_lacks_is_not_its_trait():
    frame = pd.DataFrame({"games": [1, 2] * 5 + [8, 9] * 5, "economy": [9, 8] + [np.nan] * 8 + [3, 4] * 5})
    labels = np.repeat([0, 1], 10)
    assert [measure.feature for measure in profile(frame, labels).telling(0)] == ["games"]
    assert {measure.feature for measure in profile(frame, labels).telling(1)} == {"games", "economy"}
