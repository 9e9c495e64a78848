"""Which columns form the clusters, and the doubts about that."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import inckpp
from inckpp.api.sources import prepared_from

CASES = Path(__file__).parents[1] / "cases"
SIZE = 150
THIRDS = np.arange(SIZE) % 3


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def clean(rng):
    return pd.DataFrame(10 + 8 * np.eye(3)[THIRDS] + rng.normal(size=(SIZE, 3)), columns=list("abc")).round(2)


def are_thirds(result):
    return adjusted_rand_score(np.arange(len(result.labels)) % 3, result.labels) == 1


def doubted(result):
    return {doubt.code: doubt.columns for doubt in result.doubts}


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("either-or", {"Sweet or savoury?", "Classic or new?", "Deals or menu?"}),
        ("recency", {"Recency"}),
        ("sum-and-part", {"gain_long", "gain_mid", "gain_short"}),
    ],
)
def test_a_measure_stays_in(name, kept):
    assert kept <= set(prepared_from(CASES / f"{name}.csv").features)


@pytest.mark.parametrize(
    "name", ["lines_of_code", "zip_size", "revenue_to_date", "jobs_created", "number of rooms"]
)
def test_an_amount_is_an_amount_under_any_name(clean, name):
    assert name in prepared_from(clean.assign(**{name: (clean["a"] * clean["b"] * 150).round()})).features


@pytest.mark.parametrize(
    "draw",
    [
        pytest.param(lambda rng: rng.integers(1995, 2024, SIZE), id="years"),
        pytest.param(
            lambda rng: 20230000 + 100 * rng.integers(1, 13, SIZE) + rng.integers(1, 29, SIZE), id="days"
        ),
        pytest.param(lambda rng: 500 + rng.permutation(2 * SIZE)[:SIZE], id="serial numbers with gaps"),
        pytest.param(lambda rng: rng.permutation(SIZE) // 5, id="people, five rows each"),
        pytest.param(
            lambda rng: rng.choice([11, 29, 35, 43], SIZE) * 100_000 + rng.integers(100_000, size=SIZE),
            id="state and town",
        ),
    ],
)
def test_labels_are_known_by_their_values(clean, rng, draw):
    clean.insert(1, "ζήτα", draw(rng))
    result = inckpp.cluster(clean, k=3)
    assert result.features == list("abc") and result.columns.loc["ζήτα", "reason"] in ("date", "identifier")


def test_ranks_and_tiers_of_round_amounts_are_no_labels(clean, rng):
    assert len(prepared_from(clean.rank(method="first")).features) == 3
    salary = (np.array([35_000, 55_000, 85_000])[THIRDS] + rng.normal(0, 600, SIZE)).round()
    result = inckpp.cluster(clean.assign(salary=salary), k=3)
    assert "salary" in result.features and not result.doubts


@pytest.mark.parametrize("name", ["COD_MUNICIPIO", "TOWN_CODE"])
def test_a_towns_code_is_set_aside_under_either_name(name):
    assert are_thirds(
        inckpp.cluster(pd.read_csv(CASES / "town-code.csv").rename(columns={"COD_MUNICIPIO": name}))
    )


def test_codes_and_classes_are_set_aside_or_doubted(clean, rng):
    assert prepared_from(CASES / "district-code.csv").features == ("Dauer", "Kosten", "Strecke")
    assert doubted(inckpp.cluster(CASES / "party-code.csv", k=2)) == {"likely_code": ["partido"]}
    assert prepared_from(CASES / "ground-truth.csv").recipe.class_column == "ground_truth"
    unnamed = pd.read_csv(CASES / "ground-truth.csv").rename(columns={"ground_truth": "w"})
    assert doubted(inckpp.cluster(unnamed, k=4)) == {"likely_code": ["w"]}
    tagged = pd.DataFrame(rng.normal(size=(SIZE, 3))).assign(bib=rng.permutation(90_000)[:SIZE])
    assert doubted(inckpp.cluster(tagged, k=3))["likely_code"] == ["bib"]


def test_coordinates_beside_measures_describe_and_a_doubt_offers_them():
    result = inckpp.cluster(CASES / "coordinates.csv", k=2)
    assert result.features == ["juniors", "seniors", "graduates"]
    assert result._findings.data.recipe.place == ("Lat", "Lon") and doubted(result) == {
        "coordinates": ["Lat", "Lon"]
    }
    places = inckpp.cluster(CASES / "coordinates.csv", k=2, **result.doubts[0].change)
    assert places._findings.data.shape == "places" and not places.doubts


def test_places_beside_few_measures_offer_the_measures():
    frame = pd.read_csv(CASES / "coordinates.csv").drop(columns="graduates")
    (doubt,) = inckpp.cluster(frame, k=2).doubts
    data = prepared_from(frame, **doubt.change)
    assert (data.features, data.recipe.place) == (("juniors", "seniors"), ("Lat", "Lon"))


def test_a_doubt_about_workings_leads_to_the_groups():
    doubt = inckpp.cluster(CASES / "working-columns.xlsx").doubts[0]
    assert doubt.code == "beyond_gap"
    assert are_thirds(inckpp.cluster(CASES / "working-columns.xlsx", **doubt.change))


def test_blanks_that_do_not_apply_give_no_trait_and_can_be_zeros():
    result = inckpp.cluster(CASES / "does-not-apply.csv", k=2)
    blank = result._findings.data.values["economy"].isna().groupby(result.labels).mean()
    assert blank.max() > 0.5 and "economy" not in result.summary.loc[blank.idxmax(), ["name", "traits"]].sum()
    assert doubted(result)["many_blanks"] == ["average", "economy"]
    assert (
        prepared_from(CASES / "does-not-apply.csv", treat={"economy": "zero"}).values["economy"].notna().all()
    )


def test_amounts_that_are_often_blank_are_offered_as_zeros(clean):
    (doubt,) = inckpp.cluster(clean.mask(np.eye(3)[np.arange(SIZE) // 3 % 3] > 0), k=3).doubts
    assert doubt.change == {"treat": dict.fromkeys("abc", "zero")}


def test_tiers_on_a_log_scale_are_low_middle_and_high():
    names = inckpp.cluster(CASES / "three-tiers.csv").summary["name"]
    assert sorted(name.split()[0] for name in names) == ["High", "Low", "Mid"]


def test_one_column_that_decides_is_doubted_unless_the_user_chose_it(rng):
    frame = pd.DataFrame({"x": rng.normal(size=SIZE), "y": rng.normal(size=SIZE) + 20 * THIRDS})
    assert not inckpp.cluster(frame, k=3).doubts
    frame = frame.round({"y": 0})
    assert doubted(inckpp.cluster(frame, k=3)) == {"one_column": ["y"]}
    assert not inckpp.cluster(frame, k=3, roles={"y": "feature"}).doubts


def test_doubts_are_ranked_and_a_change_keeps_what_the_user_stated(rng):
    frame = pd.DataFrame(rng.normal(size=(SIZE, 1)) + rng.normal(size=(SIZE, 4)) / 9, columns=list("abcd"))
    frame = frame.assign(
        lat=rng.uniform(40, 50, SIZE), lon=rng.uniform(0, 10, SIZE), e=frame["a"] + frame["b"] ** 3
    )
    frame.loc[:50, "e"] = np.nan
    frame = frame.assign(**{name: rng.integers(2, size=SIZE) for name in "uvwxz"})
    doubts = inckpp.cluster(frame, k=2, roles={"d": "unused"}).doubts
    assert {doubt.code for doubt in doubts[:2]} == {"coordinates", "categories"}
    (adding,) = (doubt for doubt in doubts if doubt.code == "categories")
    assert adding.change == {"roles": {"d": "unused", **dict.fromkeys("uvwxz", "feature")}}


def test_sorting_a_table_changes_nothing(rng):
    frame = pd.DataFrame(rng.lognormal(size=(900, 4)).round(2), columns=list("abcd"))
    frame = frame.assign(
        total=frame["a"] + frame["b"], rank=frame["c"].rank(), d=frame["d"].mask(frame["a"] > 2)
    )
    first, second = (inckpp.cluster(one) for one in (frame, frame.sort_values("b").iloc[:, ::-1]))
    assert first.labels.equals(second.labels.sort_index()) and set(first.features) == set("abcd")


def test_hawks_are_two_or_three_kinds(shared_data):
    result = inckpp.cluster(shared_data / "assorted" / "Hawks.csv")
    assert result.k in (2, 3) and result._findings.agreement.ari > 0.8


def test_card_holders_get_a_few_clusters_with_short_names(shared_data):
    result = inckpp.cluster(shared_data / "real" / "credit_cards.csv")
    names = [name.lower() for name in result._cluster_names]
    assert len({frozenset(name.split(", ")) for name in names}) == result.k <= 8
    assert max(len(name.split()) for name in names) <= 8
