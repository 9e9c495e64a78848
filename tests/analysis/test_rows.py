"""Single rows: found by name, or new and assigned to the clusters."""

import numpy as np
import pandas as pd
import pytest

from inckpp.analysis.editing import Names
from inckpp.analysis.lookup import find_rows, standing
from inckpp.errors import InputError
from inckpp.models.assigning import assign
from inckpp.models.model import model_of
from inckpp.reading import read_frame

TOWNS = b"town,x\nNorth Ely,0.5\nEly,1.5\nElysium,3.5\nAsh,10.5\nAsh,11.5\nOak,12.5\nFir,40.5\n"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("ely ", [1]),
        ("el", [1, 2, 0]),
        ("Ash", [3, 4]),
        ("Ash (row 6)", [4]),
        ("7", [5]),
        ("(.*", []),
        ("", []),
    ],
)
def test_a_row_is_found_by_its_name_a_part_of_it_or_its_number(clustered, text, rows):
    assert find_rows(clustered(TOWNS, 3, name_column="town"), text).tolist() == rows


def test_a_rows_standing(clustered):
    findings = clustered(TOWNS, 3, name_column="town", scaling="none")
    found, labels = standing(findings, 2), findings.result.labels
    assert (found.cluster, found.runner_up, found.nearest.tolist()) == (labels[0], labels[3], [1, 0, 3, 4, 5])
    assert found.medoid_distances[[found.cluster, found.runner_up]].tolist() == [2, 8]
    alone = standing(clustered(b"x,y\n1.5,2\n", 1), 0)
    assert (alone.runner_up, len(alone.nearest)) == (None, 0)


@pytest.mark.parametrize("metric", ["euclidean", "gower"])
def test_new_rows_join_their_cluster_and_strangers_are_marked(clustered, metric):
    rng = np.random.default_rng(0)

    def draw():
        return pd.DataFrame(
            np.repeat([(10, 10), (40, 40)], 200, axis=0) + rng.normal(size=(400, 2)), columns=[*"xy"]
        )

    old = draw()
    old.loc[0, "x"] = 9000  # so this column is clipped, which must not hide an outlier among the new rows
    findings = clustered(old, 2, metric=metric, treat={"x": "clip"})
    strangers = pd.DataFrame({"x": [25, 5000, np.nan], "y": [25, 40, np.nan], "note": "new"})
    model = model_of(findings, Names())
    new = assign(model, read_frame(pd.concat([draw(), strangers])[["note", "y", "x"]]))
    assert np.array_equal(new.labels[1:400], findings.result.labels[1:]) and new.labels[-1] == -1
    assert new.unlike[:400].sum() <= 2 and new.unlike[400:].tolist() == [True, True, False]
    assert "Assigned 402 new rows." in new.summary and "1 row could not be placed" in new.summary
    with pytest.raises(InputError, match='"y"'):
        assign(model, read_frame(old[["x"]]))


def test_a_row_is_found_by_its_id(clustered):
    lines = [f"{10_001 + row},Shop {chr(65 + row)},{row * 7 % 11}.5" for row in range(20)]
    findings = clustered("\n".join(["Customer ID,Name,x", *lines]).encode(), 2)
    assert find_rows(findings, "10006").tolist() == find_rows(findings, "shop f").tolist() == [5]
