"""PAM (Kaufman and Rousseeuw, 1990): build k medoids greedily, then make the best swap while one helps."""

from itertools import chain

import numpy as np

from inckpp.algorithms.context import Context
from inckpp.algorithms.seeding import start_as_given
from inckpp.algorithms.textbook.swap_costs import Trials
from inckpp.engine import Clustering, Space
from inckpp.errors import InputError

# Every step takes all n² distances. At this size that is 100 million, and 800 MB where they are kept.
MOST_ROWS = 10_000
# Sums that differ by less than this share are a tie, whichever way they were rounded.
TIE = 1e-12


def pam(space: Space, k: int, context: Context) -> Clustering:
    if space.size > MOST_ROWS:
        raise InputError(
            f"PAM takes at most {MOST_ROWS:,} rows, as its time grows with their square, and was given "
            f"{space.size:,}. Use inckpp_swap, which also swaps medoids, on any number of rows."
        )
    trials = Trials(space, context.workers)
    start = start_as_given(space, context) or build(trials, k, context.part(0.0, 0.4))
    return swap(start, trials, context.part(0.4, 1.0))


def build(trials: Trials, k: int, context: Context) -> Clustering:
    clustering = Clustering(trials.space, context.workers)
    while clustering.size < k:
        before, row = clustering.se, _best_addition(clustering, trials)
        clustering.add(row)
        if clustering.size == 1:
            context.record("medoid", clustering, row=row)
        else:
            context.record("build", clustering, row=row, value=clustering.se - before)
        context.advance(clustering.size / k)
    return clustering


def swap(clustering: Clustering, trials: Trials, context: Context) -> Clustering:
    swaps, k = 0, clustering.size
    while k < trials.space.size:
        row, swapped = _best_swap(clustering, trials)
        cost = swapped.se - clustering.se
        if swapped.distances.sum() >= clustering.distances.sum() * (1 - TIE):
            context.record("refused", clustering, row=row, value=max(0.0, cost))
            break
        clustering, swaps = swapped, swaps + 1
        context.record("swap", clustering, row=row, value=cost)
        context.advance(swaps / (swaps + k))  # The number of swaps is not known.
    clustering.passes = swaps
    return clustering


def _best_addition(clustering: Clustering, trials: Trials) -> int:
    """Of equally good points the last, as in R's `pam`."""
    if not clustering.size:
        se = trials.se_alone()
        return int(np.flatnonzero(se <= se.min() * (1 + TIE))[-1])
    savings = trials.savings(clustering)
    savings[clustering.medoids] = 0.0
    if not savings.any():
        # Every point is at distance 0, which unequal rows can be under Gower or in a matrix.
        rows = chain(clustering.medoids, range(len(savings)))
        return trials.space.first_distinct(rows, clustering.size + 1)[-1]
    # Two points that would serve only each other save the same. As in R, rounding decides between them.
    return int(np.flatnonzero(savings == savings.max())[-1])


def _best_swap(clustering: Clustering, trials: Trials) -> tuple[int, Clustering]:
    """The point that enters, and the outcome. Of equally good swaps that of the first rows, as in R."""
    se = trials.se_with_swapped(clustering)
    se[:, clustering.medoids] = np.inf
    labels, rows = np.nonzero(se <= se.min() * (1 + TIE))
    first = np.lexsort((clustering.medoids[labels], rows))[0]
    medoids = clustering.medoids.copy()
    medoids[labels[first]] = rows[first]
    return int(rows[first]), Clustering(trials.space, clustering.workers, medoids)
