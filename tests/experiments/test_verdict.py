"""A sentence never implies an order that the table denies."""

import re

import numpy as np
import pandas as pd
from hypothesis import example, given, settings
from hypothesis import strategies as st

from inckpp.experiments.cells import score_table
from inckpp.experiments.comparison import Comparison
from inckpp.experiments.plan import Plan
from inckpp.experiments.scores import SCORES
from inckpp.experiments.verdict import verdict

NAME = r"\bA\d\b"
# An algorithm: whether it is random, and for each of three scores a mean and a standard deviation.
MEANS = st.one_of(st.sampled_from([1.0, 1.00001, 1.0004, 1.0006, 2.0]), st.floats(0.5, 3))
SCORE = st.tuples(MEANS, st.sampled_from([0, 0.001, 0.1, 3]))
ALGORITHM = st.tuples(st.booleans(), SCORE, SCORE, SCORE)
TESTED = ("total_distance", "silhouette", "davies_bouldin")
SAME = (1.0, 0)


def comparison_of(algorithms):
    kinds = {f"A{place}": "kpp" if random else "pam" for place, (random, *_) in enumerate(algorithms)}
    rows = []
    for random, *figures in algorithms:
        row = {"scored_runs": 30 if random else 1, "seconds": 0.1}
        for score, (mean, spread) in zip((*TESTED, "classes_found"), (*figures, figures[-1]), strict=True):
            row |= {score: mean, f"{score}_sd": spread * random}
        rows.append(row)
    scores = pd.DataFrame(rows, list(kinds))
    return Comparison(Plan(tuple(kinds), given=kinds), pd.DataFrame(), scores, pd.DataFrame(), 3, {})


@settings(max_examples=100, deadline=None)
@given(st.lists(ALGORITHM, min_size=1, max_size=5))
# On iris a noisy INCKPP cannot be told from INCKM, though PAM lies between them and can.
@example(
    [(True, (30.596, 3), SAME, SAME), (False, (29.698, 0), SAME, SAME), (False, (29.714, 0), SAME, SAME)]
)
def test_every_sentence_agrees_with_the_table(algorithms):
    comparison = comparison_of(algorithms)
    table = score_table(comparison).set_index("Algorithm").map(lambda cell: float(cell.split()[0]))
    classes, total, *others = verdict(comparison)

    for part in classes.partition(" finds ")[2].split("; "):
        named = re.findall(NAME, part) or table.index
        assert (table["Classes found"][named] == float(part.split()[0])).all()

    groups = [table["Total distance"][re.findall(NAME, part)] for part in total.split("then")]
    assert sum(map(len, groups)) == len(table) and all(group.nunique() == 1 for group in groups)
    assert (np.diff([group.iloc[0] for group in groups]) > 0).all()

    for score in (SCORES[name] for name in TESTED[1:]):
        column = table[score.title]
        best = column.index[column == (column.max() if score.higher_is_better else column.min())]
        sentences = [each for each in " ".join(others).split(". ") if score.in_sentence in each]
        assert [re.findall(NAME, each) for each in sentences] == (
            [list(best)] if column.nunique() > 1 else []
        )
