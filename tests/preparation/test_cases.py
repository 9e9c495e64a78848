"""Tables as people have them, clustered with the defaults."""

from pathlib import Path

import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import inckpp
from inckpp.api.sources import prepared_from

CASES = Path(__file__).parents[1] / "cases"
TOOLS = ("Excel", "SPSS", "Word", "Python", "R", "SQL")


def groups(result, rows=None):
    """The labels, renumbered in the order in which they first appear."""
    return pd.factorize(result.labels[:rows])[0].tolist()


def halves(size):
    return [0] * (size // 2) + [1] * (size // 2)


def said(result, words):
    return any(words in note for note in result.notes)


@pytest.mark.parametrize(
    ("name", "size", "features"),
    [
        (
            "likert-words",
            30,
            ["Age", "I like to cook", "I eat out often", "I plan my meals", "I buy ready meals"],
        ),
        ("likert-order", 40, ["q1", "q2", "q3"]),
        ("likert-numbers", 30, ["q1", "q2"]),
        ("tick-boxes", 24, ["level", *(f"Uses {tool}" for tool in TOOLS)]),
        ("tick-boxes-header", 24, ["level", *TOOLS]),
        ("category-spelling", 20, ["drink", "travel"]),
        ("rare-text", 30, ["drink", "travel"]),
        ("durations", 24, ["Age", "10K", "Half", "Finish"]),
    ],
)
def test_the_halves_are_found(name, size, features):
    result = inckpp.cluster(CASES / f"{name}.csv")
    assert (groups(result), result.features) == (halves(size), features)
    assert result.predict(CASES / f"{name}.csv").equals(result.labels)


def test_people_who_gave_up_are_no_medoids():
    result = inckpp.cluster(CASES / "gower-dropouts.csv")
    assert groups(result, 24) == halves(24)
    assert result.medoids.notna().all(axis=None) and result.se > 0


@pytest.mark.parametrize("words", [{0: 0, 1: 1}, {0: "no", 1: "yes"}, {0: False, 1: True}])
def test_a_flag_describes_the_clusters_and_does_not_form_them(words):
    frame = pd.read_csv(CASES / "flag-dominates.csv")
    result = inckpp.cluster(frame.assign(newsletter=frame["newsletter"].map(words)), k=2)
    assert (groups(result), result.features) == (halves(40), ["spend", "visits"])
    assert said(result, 'Set aside "newsletter"')


def test_a_code_does_not_form_the_clusters():
    labels = inckpp.cluster(CASES / "coded-region.csv", k=3).labels
    assert set(labels[:20]).isdisjoint(labels[20:39])


def test_joined_spellings_are_told():
    assert said(inckpp.cluster(CASES / "category-spelling.csv", k=2), '"Tea" and "tea"')


def test_durations_are_minutes_and_heights_inches():
    assert prepared_from(CASES / "durations.csv").values["Finish"][0] == pytest.approx(141 + 11 / 60)
    assert prepared_from(CASES / "heights.csv").values["height"][[0, 10, 11]].tolist() == [73, 84, 82]


def test_filled_blanks_make_no_cluster():
    result = inckpp.cluster(CASES / "median-fill.csv")
    assert groups(result) == [0] * 12 + [1] * 8
    assert result.medoids.notna().all(axis=None)


def test_places_are_measured_on_the_globe():
    result = inckpp.cluster(CASES / "lat-lon.csv")
    assert groups(result) == [0, 1, 2] * 8
    assert 1 < result.se < 24 * 0.5  # km: the sites lie a few hundred metres from their towns


def test_a_long_table_is_pivoted_and_each_of_its_rows_gets_its_entitys_cluster():
    result = inckpp.cluster(CASES / "long-format.csv")
    assert (groups(result), result.features) == (halves(24), ["income", "life", "jobless"])
    assert result.summary["size"].tolist() == [4, 4]
    assert result.predict(CASES / "long-format.csv").equals(result.labels)
    assert result.predict(result.medoids).tolist() == [0, 1]
    assert inckpp.cluster(CASES / "long-format.csv", k=2, pivot="").features == ["Value"]


def test_wholesale_is_clustered_by_spending_which_the_channel_describes(shared_data):
    path = shared_data / "real" / "wholesale.csv"
    result = inckpp.cluster(path, k=2)
    assert result.features == ["Fresh", "Milk", "Grocery", "Frozen", "Detergents_Paper", "Delicassen"]
    assert 0.3 < adjusted_rand_score(inckpp.read_table(path).frame["Channel"], result.labels) < 0.9


def test_airline_customers_are_clustered_by_miles_and_not_by_a_flag(shared_data):
    table = inckpp.read_table(shared_data / "real" / "airlines.xlsx")
    result = inckpp.cluster(table, k=2)
    assert {"Balance", "Bonus_miles", "Bonus_trans"} <= set(
        result.features
    ) and "Award?" not in result.features
    assert adjusted_rand_score(table.frame["Award?"], result.labels) < 0.3


def test_a_surveys_medoids_answered(shared_data):
    result = inckpp.cluster(shared_data / "real" / "comma_survey.csv", k=3)
    assert result.medoids.notna().all(axis=None) and result.se > 100
    assert {"more_grammar_correct", "care_oxford_comma"} <= set(result.features)


def test_indicators_become_columns(shared_data):
    data = prepared_from(shared_data / "real" / "oecd_long.csv")
    assert (len(data.rows), len(data.features), data.names[0]) == (37, 24, "Australia")
    assert data.values["Dwellings without basic facilities"][0] == 1.1  # the total, not men's or women's


def test_weeks_keep_one_scale_without_their_summaries(shared_data):
    data = prepared_from(shared_data / "real" / "weekly_sales.csv")
    assert (data.features, data.shape) == (tuple(f"W{week}" for week in range(52)), "series")
    assert data.points == pytest.approx(data.values.to_numpy() / data.values.max(axis=None))


def test_penguins_that_were_not_measured_are_no_medoids(shared_data):
    table = inckpp.read_table(shared_data / "mixed" / "penguins.csv")
    result = inckpp.cluster(table, k=3, features=[*table.features, "island", "sex"], metric="gower")
    assert result.medoids.notna().all(axis=None)


def test_seeds_touch_and_their_three_varieties_are_suggested_or_offered(shared_data):
    result = inckpp.cluster(shared_data / "untidy" / "seeds.txt")
    assert result._suggestion.verdict == "touching" and 3 in (result.k, *result._suggestion.alternatives)


def test_countries_fall_into_a_few_clusters_that_a_geographer_knows(shared_data):
    table = inckpp.read_table(shared_data / "untidy" / "countries.csv")
    result = inckpp.cluster(table)
    label = dict(zip(table.frame["Country"], result.labels, strict=True))
    assert 2 <= result.k <= 5
    assert label["France"] == label["Germany"] != label["Mali"] == label["Chad"]
