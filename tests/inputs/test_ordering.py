import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from inckpp.algorithms import DEFAULT_ALGORITHM, Method, run
from inckpp.algorithms.value_order import run_in_value_order
from inckpp.analysis.choosing_k.suggestion import suggest_k
from inckpp.analysis.stability import stability
from inckpp.inputs import make_space
from inckpp.inputs.ordering import in_value_order, rows_by_value

SIZE = 600
SHUFFLED = np.random.default_rng(1).permutation(SIZE)


def spaces(metric):
    """A cloud, where the luck of a draw decides; and the same with its rows shuffled and columns reversed."""
    rng = np.random.default_rng(0)
    frame, weights = pd.DataFrame(rng.random((SIZE, 6))).add_prefix("x"), rng.integers(1, 4, SIZE)
    if metric == "precomputed":
        matrix = cdist(frame, frame)
        return make_space(matrix, metric), make_space(matrix[SHUFFLED][:, SHUFFLED], metric)
    if metric == "gower":
        frame = frame.assign(x0=rng.choice(list("abc"), SIZE), x1=frame["x1"].mask(frame["x2"] < 0.2))
    options = {"metric": metric, "column_weights": {"x3": 2}}
    return (
        make_space(frame, sample_weight=weights, **options),
        make_space(frame.iloc[SHUFFLED, ::-1], sample_weight=weights[SHUFFLED], **options),
    )


@pytest.mark.parametrize("metric", ["euclidean", "gower", "precomputed"])
def test_sorting_changes_neither_the_clusters_nor_the_evidence(metric):
    space, changed = spaces(metric)
    ordered, rows = in_value_order(space)
    assert np.allclose(ordered.costs(range(50)), space.costs(rows[:50], rows))
    first, second = (run_in_value_order(one, 9, Method(DEFAULT_ALGORITHM)) for one in (space, changed))
    assert np.array_equal(first.labels[SHUFFLED], second.labels)
    assert np.array_equal(first.medoids, SHUFFLED[second.medoids])
    assert stability(space, first.labels) == pytest.approx(stability(changed, second.labels))
    assert suggest_k(space).scan.se == pytest.approx(suggest_k(changed).scan.se)


def test_the_papers_algorithms_keep_their_results():
    space = spaces("euclidean")[0]
    assert np.array_equal(
        run_in_value_order(space, 9, Method("kpp", 3)).medoids, run(space, 9, "kpp", seed=3).medoids
    )


def test_the_order_of_a_table_follows_its_values_whatever_their_unit():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"a": rng.normal(size=SIZE), "b": rng.choice(["x", "y", None], SIZE), "c": np.nan})
    changed = frame.assign(a=frame["a"] * 1e300).iloc[SHUFFLED, ::-1]
    first, second = (rows_by_value(column for _, column in one.items()) for one in (frame, changed))
    assert np.array_equal(first, SHUFFLED[second])
    assert abs(np.corrcoef(frame["a"].iloc[first], range(SIZE))[0, 1]) < 0.15
