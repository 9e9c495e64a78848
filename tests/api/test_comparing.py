import html

import numpy as np
import pytest
from sklearn.cluster import KMeans

from inckpp import InputError, compare
from inckpp.algorithms import ALGORITHMS
from inckpp.algorithms.textbook.pam import MOST_ROWS
from inckpp.cli.main import main

NAMES = ["pam", "fkm", "kmeans"]


def test_it_gives_what_the_command_does(tmp_path, capsys):
    result = compare("iris", 3, NAMES, repeats=5, seed=2, scaling="standard")
    flags = f"iris --algorithms {' '.join(NAMES)} --repeats 5 --seed 2 --scaling standard"
    assert main(["compare", *flags.split()]) == 0
    lines = [
        [line.split()[:11] for line in text.splitlines()] for text in (str(result), capsys.readouterr().out)
    ]
    assert lines[0] == lines[1] and "Lower bound" in str(result)

    table, fkm = result.table, result.runs.query("algorithm == 'fkm'")
    assert list(table.index) == NAMES and list(table["runs"]) == [1, 5, 5]
    assert list(table.loc["fkm", ["best_se", "mean_se", "accuracy"]]) == pytest.approx(
        [fkm["se"].min(), fkm["se"].mean(), fkm["accuracy"].mean()]
    )
    assert result.lower_bound <= result.runs["se"].min()
    assert table["excess"]["fkm"] == pytest.approx(fkm["se"].mean() / result.lower_bound - 1)

    figure = result.plot()
    assert [trace.name for trace in figure.data] == ["PAM", "FKM"] and list(figure.data[1].x) == list(
        fkm["se"]
    )
    assert figure.layout.shapes[0].x0 == result.lower_bound
    page = html.unescape(result._repr_html_())
    assert "<td>k-means</td>" in page and page.count('id="figure-') == 2


def test_past_pams_limit_the_others_still_run_with_their_seeds():
    X = np.random.default_rng(0).normal(size=(MOST_ROWS + 1, 1))
    result = compare(X, 1, repeats=5, stretch=2)
    assert set(result.table.index) == set(ALGORITHMS) - {"pam", "clara"} and "pam and clara" in str(result)
    assert result.lower_bound is None and "excess" not in result.table
    # As release 1.0.0 drew them.
    assert result.runs.query("algorithm == 'fkm'")["seed"].tolist()[:2] == [290513948, 1122321326]
    with pytest.raises(InputError, match="PAM takes at most 10,000 rows"):
        compare(X, 1, ["fkm", "pam"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"budget": "money"}, "'repeats' or 'time'"),
        ({"sweep": "k"}, "'p' or 'N'"),
        ({"repeats": 7.5}, "from 5 to 10,000"),
        ({"k": "auto"}, "whole number"),
        ({"k": [2, 2.5]}, "whole number"),
        ({"k": range(5, 2)}, "from 1 to 500 values"),
        ({"k": range(1, 10**12)}, "from 1 to 500 values"),
        ({"k": [2, 3], "sweep": "p"}, "one data set and one k"),
        ({"algorithms": {"mine": KMeans}}, "Give an instance"),
        ({"algorithms": {"mine": 3}}, "a scikit-learn clusterer or a seeding function"),
        ({"algorithms": {"mine": KMeans()}, "sweep": "p"}, "Leave mine out"),
        ({"algorithms": []}, "at least one"),
        ({"scalling": "none"}, "Did you mean scaling"),
    ],
)
def test_a_bad_keyword_gets_a_message(options, message):
    with pytest.raises(InputError, match=message):
        compare("iris", **options)
