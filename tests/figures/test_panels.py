import numpy as np

from inckpp.analysis.projection import DRAW_LIMIT
from inckpp.experiments.entries import Solution
from inckpp.figures.panels import Panel, disagreement, panel_rows


def panel(labels):
    medoids = np.unique(labels, return_index=True)[1]
    return Panel("", "", Solution(labels, medoids=medoids))


def test_other_cluster_numbers_are_no_disagreement():
    reference = np.array([0, 0, 0, 1, 1, 1, 2, 2])
    assert not disagreement((reference + 1) % 3, reference).any()
    assert np.flatnonzero(disagreement(np.array([2, 2, 0, 0, 0, 0, 1, 1]), reference)).tolist() == [2]


def test_a_small_cluster_that_only_one_algorithm_finds_is_drawn():
    rows = np.arange(20 * DRAW_LIMIT)
    halves, speck = rows % 2, (rows >= len(rows) - 5).astype(int)
    drawn = panel_rows([panel(halves), panel(speck)])
    assert len(drawn) <= DRAW_LIMIT and speck[drawn].sum() == 5
