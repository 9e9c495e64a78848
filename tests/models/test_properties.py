"""Under any options, a file assigned to its own clusters gets its own labels, also after save and load."""

import io
import random
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import inckpp
from inckpp import InputError
from inckpp.algorithms import ALGORITHMS
from inckpp.engine import METRICS
from inckpp.models.storing import dump
from inckpp.preparation import BLANK_RULES, SCALINGS

SIZE = 90
ANSWERS = ["Disagree", "Neutral", "Agree", "Strongly agree"]
NUMBERS = ["Größe", "net income", "visits", "2024"]


def draw_table(rng, has_blanks):
    groups = np.arange(SIZE) % 3
    frame = pd.DataFrame(
        {
            "name": [f"Shop {row}" for row in range(SIZE)],
            "owner": [f"{row % 30:03}" for row in range(SIZE)],
            "day": (np.datetime64("2024-01-01") + rng.integers(300, size=SIZE)).astype("datetime64[s]"),
            "Größe": rng.normal(20 + 9 * groups, 4).round(2),
            "net income": rng.lognormal(6 + groups, 1).round(),
            "visits": rng.poisson(1 + 3 * groups).astype(float),
            "2024": rng.integers(1, 4, SIZE) * 1.0,
            "lat": rng.normal(50 + groups, 0.4).round(3),
            "lon": rng.normal(8 - groups, 0.4).round(3),
            "happy": rng.choice(ANSWERS, SIZE),
            "metal": rng.choice(["gold", "Gold", "tin", "iron"], SIZE),
            "tools": rng.choice(["R", "R|SQL", "SQL|Excel|R", "Excel", "Excel|SQL"], SIZE),
            "took": [f"{minutes // 60}h {minutes % 60}m" for minutes in rng.integers(61, 300, SIZE)],
            "count": rng.integers(0, 9, SIZE),
        }
    )
    frame.loc[3, "Größe"] = 4000
    if has_blanks:
        for name in [*NUMBERS, "lat", "happy", "metal", "owner"]:
            frame[name] = frame[name].mask(rng.random(SIZE) < 0.06)
    return frame


def draw_file(pick):
    """How a table is written, and the options that then read it."""
    form = pick(["frame", "parquet", "plain", "european", "coded", "titled"])
    if form == "frame":
        return lambda frame: frame, {}
    if form == "parquet":
        return lambda frame: frame.to_parquet(index=False), {}
    writing, reading, encoding = {"index": False}, {}, "utf-8"
    if form == "european":
        writing |= {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y"}
        encoding, reading = "cp1252", {"decimal": ",", "encoding": "cp1252", "separator": ";"}
    elif form == "coded":
        writing |= {"sep": "\t", "na_rep": "-7", "date_format": "%m/%d/%Y"}
        reading = {"missing": "-7", "keep_zeros": pick([True, False])}
    elif form == "titled":
        reading = {"skip_rows": 1, "header": 1, "skip_footer": 1}
    above, below = ("Our shops\n", "checked\n") if form == "titled" else ("", "")
    return lambda frame: (above + frame.to_csv(**writing) + below).encode(encoding), reading


def draw_options(pick):
    metric = pick([None, None, "gower", *(name for name in METRICS if not METRICS[name].is_matrix)])
    options = {
        "metric": metric,
        "scaling": pick([None, None, *SCALINGS]),
        "blanks": pick([None, None, None, *BLANK_RULES]),
        "where": pick([None, None, ["metal != tin"], ["visits > 0", "day >= 2024-02-01"]]),
        "derive": pick([None, None, {"each": "`net income` / visits"}]),
        "algorithm": pick(["inckpp_swap"] * 10 + list(ALGORITHMS)),
    }
    if metric == "haversine":
        return options | {"features": ["lat", "lon"]}
    shaping = pick(["none", "none", "none", "per", "per", "pivot"])
    if shaping == "pivot":
        return options | {"pivot": ["owner", "happy", "Größe"]}
    options |= {
        "treat": pick([None, {"net income": "log"}, {"Größe": "clip"}, {"visits": "zero"}]),
        "weights": pick([None, None, {"Größe": 3, "visits": 0.5}]),
        "weight_column": pick([None, None, None, "count"]),
    }
    if shaping == "per":
        summarise = pick(
            [None, {"metal": "shares", "visits": "median"}, {"happy": "last", "tools": "distinct"}]
        )
        return options | {"per": "owner", "summarise": summarise}
    features = pick([None, None, NUMBERS, ["visits", "2024"], [*NUMBERS, "happy", "metal", "took"]])
    return options | {"features": features, "exclude": pick([None, ["lon"]])}


def holds_for(seed):
    """False if the options contradict each other."""
    pick = random.Random(seed).choice
    frame = draw_table(np.random.default_rng(seed), pick([True, True, False]))
    write, reading = draw_file(pick)
    source, options = write(frame), draw_options(pick)
    try:
        result = inckpp.cluster(source, pick([2, 3, 5]), seed, **reading, **options)
        for edit in pick([[], [], ["split"], ["merge"], ["split", "merge", "split"]]):
            result = result.split(pick(range(result.k))) if edit == "split" else result.merge(0, 1)
    except InputError:
        return False
    result = result.rename({0: "Ours"})
    model = inckpp.load(io.BytesIO(dump(result._model._saved)))
    # A new row needs no weight, so one that was left out for lack of it is placed.
    asked = result.labels.notna() if options.get("weight_column") else slice(None)
    for labels in (result.predict(source), model.predict(source)):
        assert labels[asked].equals(result.labels[asked]), options

    restored = model.restore(source)
    assert restored.labels.equals(result.labels) and restored.se == pytest.approx(result.se)
    pd.testing.assert_frame_equal(restored.rows, result.rows)
    pd.testing.assert_frame_equal(restored.columns, result.columns)
    saved_again = replace(restored._model._saved, total_distance=result.se)
    assert dump(saved_again) == dump(model._saved)

    order = np.random.default_rng(seed).permutation(SIZE)
    if not (options.get("summarise") or {}).get("happy"):  # of one day's rows, the lowest is the last
        again = model.restore(write(frame.iloc[order]))
        assert again.labels.tolist() == result.labels.iloc[order].tolist(), options
        assert again._cluster_names == result._cluster_names
    return True


@pytest.mark.parametrize("first", range(0, 30, 10))
def test_a_file_gets_its_own_labels(first):
    assert sum(holds_for(seed) for seed in range(first, first + 10)) >= 5


def test_a_matrix_is_restored_but_places_no_new_rows():
    matrix = b",a,b,c,d\na,0,1,9,8\nb,1,0,8,9\nc,9,8,0,2\nd,8,9,2,0\n"
    result = inckpp.cluster(matrix, 2).split(0)
    model = inckpp.load(dump(result._model._saved))
    assert model.restore(matrix).labels.equals(result.labels)
    with pytest.raises(InputError, match="no columns by which to place"):
        model.predict(matrix)
