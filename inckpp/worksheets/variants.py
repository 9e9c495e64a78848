"""An exercise for each student: whole numbers, no ties, and as many rounds as everyone else's."""

from dataclasses import dataclass, replace
from string import ascii_uppercase

import numpy as np

from inckpp.algorithms.settings import check_count
from inckpp.engine.distances import Floats
from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.worksheets.exercise import Exercise, check_metric, topic_named
from inckpp.worksheets.points import Points
from inckpp.worksheets.solving import Solution, solve

# With more clusters or points, exercises with whole numbers and no ties are too rare to find quickly.
MOST_GENERATED_CLUSTERS, MOST_GENERATED_POINTS = 3, 12
# With Euclidean distances, a student who rounds each to two decimals must still make the same choices.
LEAST_MARGIN = 0.2
MOST_TRIES = 20_000
NUDGES = 4_000  # The shifts of the points that are tried at once, in search of whole means.


@dataclass(frozen=True)
class Design:
    """What the variants of one class share."""

    algorithm: str
    metric: str
    k: int
    n_points: int
    seed: int

    @property
    def rounds(self) -> int:
        return self.k - 1 if self.algorithm == "kpp" else topic_named(self.algorithm).rounds


def make_design(algorithm: str, metric: str | None, k: int | None, n_points: int | None, seed: int) -> Design:
    topic = topic_named(algorithm)
    check_metric(metric)
    if metric == "precomputed":
        raise InputError(
            "Generated exercises have coordinates. Choose manhattan or euclidean, or give distances."
        )
    k = topic.k if k is None else k
    check_count(option("k"), k, least=2)
    check_count(option("seed"), seed, least=0)
    if k > MOST_GENERATED_CLUSTERS:
        raise InputError(f"Generated exercises have at most {MOST_GENERATED_CLUSTERS} clusters, not {k}.")
    counts = point_counts(algorithm, k)
    n_points = usual_point_count(algorithm, k) if n_points is None else n_points
    check_count(option("n_points"), n_points)
    if n_points not in counts:
        raise InputError(
            f"A generated exercise with {k} clusters has {counts[0]} to {counts[-1]} points, not {n_points}. "
            f"Change {option('n_points')}."
        )
    return Design(algorithm, metric or topic.metric, k, n_points, seed)


def point_counts(algorithm: str, k: int) -> range:
    """A cluster of two has no medoid without a tie, and some point must be free to change sides."""
    return range(k + 2 if algorithm == "kpp" else 3 * k + 1, MOST_GENERATED_POINTS + 1)


def usual_point_count(algorithm: str, k: int) -> int:
    return 8 if algorithm == "kpp" else 4 * k


def variant(design: Design, student: int) -> Solution:
    """It depends only on the design and the student's number, so a class can grow."""
    check_count(option("student"), student)
    rng = np.random.default_rng([design.seed, student])
    for _ in range(MOST_TRIES):
        solution = _candidate(design, rng)
        if solution and design.algorithm == "kmeans" and _is_suitable(solution, design):
            solution = _with_whole_means(solution, rng)
        if solution and _is_suitable(solution, design):
            return solution
    raise InputError(
        f"No exercise without ties was found. Lower {option('k')}, or change {option('n_points')}."
    )


def _candidate(design: Design, rng: np.random.Generator) -> Solution | None:
    """Loose groups on a grid, in no order, with starts drawn uniformly."""
    side = 6 + 2 * design.k + design.n_points // 2
    middles = rng.uniform(0.1 * side, 0.9 * side, (design.k, 2))
    groups = rng.permutation(design.n_points) % design.k
    values = rng.normal(middles[groups], 0.13 * side).round()
    if not _are_distinct(values):
        return None
    count = 1 if design.algorithm == "kpp" else design.k
    starts = tuple(sorted(rng.choice(design.n_points, count, replace=False).tolist()))
    seed = int(rng.integers(2**32))
    return solve(Exercise(_as_points(values), design.algorithm, design.metric, starts, design.k, seed))


def _as_points(values: Floats) -> Points:
    """Moved so that each coordinate starts at 1, which keeps the numbers small."""
    return Points(
        values - values.min(axis=0) + 1, tuple(ascii_uppercase[: len(values)]), ("x", "y"), is_named=False
    )


def _are_distinct(values: Floats) -> bool:
    return len({*map(tuple, values.tolist())}) == len(values)


def _is_suitable(solution: Solution, design: Design) -> bool:
    if len(solution.rounds) != design.rounds or solution.margin < LEAST_MARGIN:
        return False
    if design.algorithm == "kpp":
        return True
    if np.array_equal(solution.rounds[0].start.labels, solution.end.labels):
        return False  # The clusters could be read from the starts.
    ends_settled = np.array_equal(solution.rounds[-2].start.labels, solution.end.labels)
    return min(map(len, solution.end.clusters)) > 1 and (ends_settled or design.algorithm != "kmeans")


def _with_whole_means(solution: Solution, rng: np.random.Generator) -> Solution | None:
    """The exercise with some points moved a step or two, if then every mean of every round is whole."""
    exercise = solution.exercise
    values = exercise.points.values.copy()
    clusters = [members for one in solution.rounds for members in one.start.clusters if len(members)]
    membership = np.array([np.isin(range(len(values)), members) for members in clusters], float).T
    for coordinate in values.T:
        nudges = rng.choice([-2, -1, 0, 1, 2], (NUDGES, len(values)), p=[0.04, 0.2, 0.52, 0.2, 0.04])
        remainders = (coordinate + nudges) @ membership % membership.sum(axis=0)
        fitting = nudges[~remainders.any(axis=1)]
        if not len(fitting):
            return None
        coordinate += fitting[np.abs(fitting).sum(axis=1).argmin()]
    if not _are_distinct(values):
        return None
    moved = solve(replace(exercise, points=_as_points(values)))
    means = np.array([one.start.means for one in moved.rounds])
    return None if (means % 1).any() else moved
