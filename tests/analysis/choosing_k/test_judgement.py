import numpy as np
import pytest

from inckpp.algorithms import run
from inckpp.analysis.choosing_k.judgement import judge
from inckpp.inputs import make_space


def judged(centres, k, size=150):
    middles = np.repeat(np.array(centres, float), size, axis=0)
    space = make_space(middles + np.random.default_rng(0).normal(size=middles.shape))
    return judge(space, run(space, k).labels)


@pytest.mark.parametrize(
    ("centres", "k", "verdict", "headline"),
    [
        ([(0, 0), (12, 0), (0, 12)], 3, "distinct", "3 clusters, well separated."),
        ([(0, 0), (12, 0), (0, 12)], 4, "touching", "4 clusters, but only 3 separate groups."),
        ([(0, 0), (4, 0), (2, 3.5)], 3, "touching", "3 clusters that touch."),
        ([(0, 0)], 4, "cloud", "4 segments, with no clear gap between them."),
    ],
)
def test_a_typed_k_gets_a_verdict_of_its_own(centres, k, verdict, headline):
    found = judged(centres, k)
    assert (found.k, found.verdict, found.headline) == (k, verdict, headline)


def test_one_cluster_or_one_for_each_row_gets_none_and_tiny_clusters_are_no_groups():
    assert judged([(0, 0)], 1) is None and judged([(0, 0)], 6, size=6) is None
    assert not judged([(0, 0)], 5, size=6).found
