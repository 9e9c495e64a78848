import numpy as np
import pandas as pd
import pytest

import inckpp
from inckpp import InputError
from inckpp.api.sources import prepared_from
from inckpp.preparation.meanings.quantities import inches, minutes
from inckpp.preparation.meanings.scales import scale_positions

RNG = np.random.default_rng(0)


def kinds(frame, **flags):
    columns = prepared_from(pd.DataFrame(frame), **flags).recipe.columns
    return {column.name: (column.kind, column.role) for column in columns}


@pytest.mark.parametrize(
    "levels",
    [
        "strongly disagree | disagree | neither agree nor disagree | agree | strongly agree",
        "disagree strongly | disagree somewhat | agree somewhat | agree strongly",
        "very dissatisfied | somewhat dissatisfied | neutral | satisfied | extremely satisfied",
        "very unimportant | somewhat unimportant | somewhat important | very important",
        "not at all likely | not very likely | slightly likely | very likely",
        "not interested | somewhat interested | very interested",
        "very difficult | difficult | easy | very easy",
        "never | rarely | sometimes | often | always",
        "never | monthly | a few times a week | daily",
        "less than once a month | 1-3 times a month | once a week | 2-3 times a week | every day",
        "every few months | every 2 weeks | almost every day | daily | several times a day",
        "not at all | not much | some | a lot",
        "poor | fair | good | very good | excellent",
        "low | medium | high",
        "s | m | l | xl",
        "under 18 | 18–29 | 30-44 | 45 to 60 | > 60",
        "less than $25k | $25,000 - $49,999 | $50k-$149k | $150,000+",
        "none | 1-2 | 3-5 | 6 or more",
        "1 - not at all | 2 | 3 | 4 | 5 - very much",
        "1. poor | 2. fair | 3. good",
    ],
)
def test_worded_scales_get_their_order(levels):
    ordered = levels.split(" | ")
    positions = scale_positions([*sorted(ordered), "don't know"])
    assert [positions[level] for level in ordered] == sorted(set(positions.values()))


@pytest.mark.parametrize(
    "levels",
    ["red | green | blue", "active | inactive", "1 north | 2 south | 3 east", "m | s", "very good | tea"],
)
def test_other_words_get_none(levels):
    assert scale_positions(levels.split(" | ")) is None


def test_agree_is_nearer_to_strongly_agree_than_to_disagree():
    at = scale_positions(["strongly agree", "agree", "disagree"])
    assert at["strongly agree"] - at["agree"] < at["agree"] - at["disagree"]


def test_quantities():
    typed = pd.Series(["1:17:30", "32:30", "1h 17m", "PT1H17M", "2 days 01:00:00", "90 min", "DNF", ""])
    assert minutes(typed).tolist()[:6] == [77.5, 32.5, 77, 77, 2940, 90] and minutes(typed)[6:].isna().all()
    assert inches(pd.Series(["6-1", "5'11\"", "6 ft 2 in", "6'", "5’ 4”"])).tolist() == [73, 71, 74, 72, 64]


def test_a_time_of_day_and_a_score_are_no_measurements():
    found = kinds(
        {
            "time": [f"{hour}:15:00" for hour in range(4, 24)],
            "score": ["3-1", "4-2"] * 10,
            "x": RNG.random(20),
        }
    )
    assert found["time"] == ("time of day", "descriptor") and found["score"][1] == "descriptor"


def test_an_order_can_be_stated_or_come_with_the_column():
    metals = ["gold", "bronze", "silver"] * 3
    order = ["bronze", "silver", "gold"]
    for data in (
        prepared_from(pd.DataFrame({"m": metals}), treat={"m": order}),
        prepared_from(pd.DataFrame({"m": metals}), treat="m=bronze<silver<gold"),
        prepared_from(pd.DataFrame({"m": pd.Categorical(metals, order, ordered=True)})),
    ):
        assert data.points[:3, 0].tolist() == [1, 0, 0.5]
    with pytest.raises(InputError, match='lacks "gold"'):
        prepared_from(pd.DataFrame({"m": metals}), treat={"m": order[:2]})


def test_spellings_are_joined_but_different_things_are_not():
    typed = [
        "Café au lait",
        "cafe-au-lait",
        "CAFE  AU LAIT.",
        "Café au lait",
        "C",
        "C++",
        "C#",
        "Y",
        "yes",
        "yes",
    ]
    values = prepared_from(pd.DataFrame({"a": typed * 2})).values["a"]
    assert values[:10].tolist() == ["Café au lait"] * 4 + ["C", "C++", "C#"] + ["yes"] * 3


@pytest.mark.parametrize(
    ("names", "shape"),
    [
        ("W1 W2 W3 W4", "series"),
        ("2019 2020 2021 2022", "series"),
        ("sales_jan sales_feb sales_mar sales_apr", "series"),
        ("sample1 sample2 sample3 sample4", "series"),
        ("x1 x2 x3 x4", "table"),
    ],
)
def test_columns_in_one_unit_keep_one_scale(names, shape):
    values = RNG.random((30, 4)) * [1, 2, 3, 10]
    data = prepared_from(pd.DataFrame(values, columns=names.split()))
    assert data.shape == shape
    assert (np.ptp(data.points[:, 0]) < 0.11) == (shape == "series")


def test_correlation_compares_unscaled_shapes():
    values = RNG.random((20, 5)) * [1, 2, 3, 10, 5]
    data = prepared_from(values, metric="correlation")
    assert data.space.distances(range(20)) == pytest.approx(1 - np.corrcoef(values), abs=1e-9)


def test_longitude_may_come_first_and_cross_the_date_line():
    frame = pd.DataFrame(
        {"Longitude": [179.9, -179.9, 0.0], "Latitude": [0.0, 0.1, 50.0], "staff": [3, 9, 5]}
    )
    data = prepared_from(frame)
    assert (data.shape, data.features, list(data.descriptors)) == (
        "places",
        ("Latitude", "Longitude"),
        ["staff"],
    )
    assert data.space.distances([0], [1])[0, 0] == pytest.approx(24.86, abs=0.01)


def test_ticks_saved_in_one_cell_are_split_but_an_address_is_not():
    tools = ["Excel;Word", "Excel", "Word, Stats (SPSS, PSPP), Excel", "Stats (SPSS, PSPP);Word"] * 5 + [
        "R;SQL",
        "Python",
        "Python;R",
        "SQL;Python;R",
    ] * 5
    frame = pd.DataFrame(
        {
            "Tools": tools,
            "Office": ["Austin, Texas", "Reno, Nevada", "Waco, Texas", "Reno, Nevada"] * 10,
            "id": range(40),
        }
    )
    result = inckpp.cluster(frame, 2)
    assert {"Tools: Python", "Tools: Stats (SPSS, PSPP)"} <= set(
        result.features
    ) and "Office: Texas" not in result._findings.data.table.kinds
    assert pd.factorize(result.labels)[0].tolist() == [0] * 20 + [1] * 20
    new = pd.DataFrame({"Tools": ["SQL;R;Julia"], "Office": "Waco, Texas"})
    assert result.predict(new)[0] == result.labels[39]
