"""The snippet is run, and must give the very points and labels that the page has."""

import numpy as np
import pandas as pd
import pytest

from inckpp import datasets, read_table
from inckpp.algorithms import ALGORITHMS, DEFAULT_ALGORITHM, Method, Settings
from inckpp.analysis.result import Findings, describe
from inckpp.exports.snippet import Origin, snippet
from inckpp.preparation import SCALINGS, default_choices, prepare

AWKWARD = 'it\'s "b" \\ {c}\nprint(1)'


def check(table, k=3, algorithm=DEFAULT_ALGORITHM, stretch=None, source=None, **choices):
    data, method = prepare(table, default_choices(table, **choices)), Method(algorithm, 7, Settings(stretch))
    description = describe(data, k, method)
    result, code, names = description.result, snippet(Findings.of(data, description), Origin(source)), {}
    exec(code, names)
    labels = names["result"].labels
    assert len(labels) == len(data.source.frame), code
    assert labels.dropna().to_dict() == dict(zip(data.rows, result.labels, strict=True)), code
    assert names["result"].se == result.se, code  # to the last digit, which can settle a tie


def check_file(path, options=None, **settings):
    check(read_table(path, **options or {}), source=str(path), **settings)


@pytest.fixture
def untidy(tmp_path):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(200, 3)).round(3) * [1, 50, 1e4], columns=["a", AWKWARD, "größe"])
    frame = frame.assign(
        rare=(rng.random(200) < 0.1) * 2.5, flat=1.5, colour=rng.choice(["red", "blue"], 200)
    )
    frame = frame.mask(rng.random(frame.shape) < 0.03).assign(empty=np.nan)
    frame.iloc[50, :-2] = np.nan
    path = tmp_path / 'o\'brien "data".csv'
    frame.to_csv(path, index=False)
    return path


@pytest.mark.parametrize("blanks", ["drop", "fill"])
@pytest.mark.parametrize("scaling", SCALINGS)
@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine"])
def test_every_scaling_metric_and_rule_for_blanks(untidy, metric, scaling, blanks):
    features = [name for name in read_table(untidy).frame if name != "colour"]
    check_file(untidy, features=features, metric=metric, scaling=scaling, blanks=blanks)


@pytest.mark.parametrize("blanks", ["drop", "fill", "keep"])
def test_gower_with_text(untidy, blanks):
    check_file(untidy, features=list(read_table(untidy).frame), blanks=blanks)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm(untidy, algorithm):
    check_file(untidy, k=6, algorithm=algorithm, stretch=3.0)


@pytest.mark.parametrize(
    ("text", "k", "options"),
    [
        pytest.param(",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n", 2, {}, id="matrix"),
        pytest.param("x,y\n1.5,2\n1.5,2\n1.5,2\n", 1, {}, id="identical rows"),
        pytest.param("x,y\n1.5,2\n", 1, {}, id="one row"),
        pytest.param("x,y\n" + "red,big\nblue,big\nred,small\n" * 4, 3, {}, id="all text"),
        pytest.param("x,y\n1e308,1e-300\n-1e308,3e-300\n5e307,2e-300\n1e299,9e-300\n", 2, {}, id="extreme"),
        pytest.param("x;y\n1.5;2\n2.5;3\n1;2;3\n9.5;8\n8.5;7\n7.5;9\n", 2, {}, id="misaligned row"),
        pytest.param(
            "x;y\n1,5;-9\n2,5;3\n9,5;8\n8,5;7\n", 2, {"missing": ("-9",), "header": 1}, id="options"
        ),
    ],
)
@pytest.mark.parametrize("scaling", ["minmax", "standard"])
def test_odd_tables(tmp_path, text, k, options, scaling):
    (tmp_path / "odd.csv").write_text(text)
    check_file(tmp_path / "odd.csv", options, k=k, scaling=scaling)


@pytest.mark.parametrize("choices", [{}, {"features": ["class", "alcohol"]}])
def test_a_built_in_set(choices):
    check(datasets.load("wine").table(), source="wine", **choices)


def test_real_files(shared_data):
    files = [path for path in (shared_data / "untidy").iterdir() if path.name != "INDEX.tsv"]
    assert files
    for path in files:
        check_file(path)
