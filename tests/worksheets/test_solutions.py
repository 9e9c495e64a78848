"""Every printed figure against a direct count, in plain Python and exact fractions."""

import re
from fractions import Fraction
from html import unescape
from itertools import accumulate

import numpy as np
import pytest

from inckpp import KMedoids, worksheet
from inckpp.worksheets.exercise import make_exercise
from inckpp.worksheets.printing import Sheet
from inckpp.worksheets.solving import solve
from inckpp.worksheets.sources import points_from
from inckpp.worksheets.variants import make_design, variant

LETTERS = "ABCDEFGHIJKLMNOPQRST"


def manhattan(one, other):
    return sum(abs(a - b) for a, b in zip(one, other, strict=True))


def squared(one, other):
    return sum((a - b) ** 2 for a, b in zip(one, other, strict=True))


class Count:
    """The tables that a careful student would write, by the rules on the sheet."""

    def __init__(self, points, distance):
        self.points, self.distance, self.rows = points, distance, range(len(points))
        self.tables, self.ties = {"assignment": [], "swaps": [], "sums": [], "draw": []}, 0

    def first_lowest(self, values):
        self.ties += values.count(min(values)) > 1
        return values.index(min(values))

    def assign(self, centres):
        table = [[self.distance(point, centre) for centre in centres] for point in self.points]
        self.tables["assignment"].append(table)
        self.labels, self.total = [self.first_lowest(row) for row in table], sum(map(min, table))
        return [[row for row in self.rows if self.labels[row] == label] for label in range(len(centres))]

    def costs(self, medoids):
        return [min(self.distance(point, self.points[medoid]) for medoid in medoids) for point in self.points]

    def pam(self, medoids):
        self.assign([self.points[medoid] for medoid in medoids])
        tried = {
            (entering, leaving): [entering if medoid == leaving else medoid for medoid in medoids]
            for leaving in medoids
            for entering in self.rows
            if entering not in medoids
        }
        costs = {swap: self.costs(swapped) for swap, swapped in tried.items()}
        self.tables["swaps"].append([[*each, sum(each), sum(each) - self.total] for each in costs.values()])
        best = self.first_lowest([self.total, *(sum(costs[swap]) for swap in sorted(tried))])
        return self.pam(tried[sorted(tried)[best - 1]]) if best else medoids

    def fkm(self, medoids):
        moved, table = [], []
        for medoid, members in zip(medoids, self.assign([self.points[one] for one in medoids]), strict=True):
            sums = {
                one: sum(self.distance(self.points[one], self.points[to]) for to in members)
                for one in members
            }
            table += [[total] for total in sums.values()]
            order = sorted(members, key=lambda member: member != medoid)
            moved.append(order[self.first_lowest([sums[member] for member in order])])
        self.tables["sums"].append(table)
        return medoids if moved == medoids else self.fkm(moved)

    def kmeans(self, starts):
        centres, seen = [self.points[start] for start in starts], []
        while (clusters := self.assign(centres)) not in seen:
            seen.append(clusters)
            for label, members in enumerate(clusters):
                columns = zip(*(self.points[member] for member in members), strict=True)
                centres[label] = [sum(column) / len(members) for column in columns] or centres[label]
        return []

    def kpp(self, medoids, numbers):
        for number in numbers:
            squares = self.costs(medoids)
            shares = [square / sum(squares) for square in squares]
            running = list(accumulate(shares))
            nearest = [[self.distance(point, self.points[one]) for one in medoids] for point in self.points]
            shown = [row if len(medoids) > 1 else [] for row in nearest]
            self.tables["draw"].append(
                [[*row, *rest] for row, *rest in zip(shown, squares, shares, running, strict=True)]
            )
            medoids = [*medoids, next(row for row in self.rows if running[row] > number)]
        self.total = sum(self.costs(medoids))
        self.labels = [
            row.index(min(row))
            for row in ([self.distance(p, self.points[m]) for m in medoids] for p in self.points)
        ]
        return medoids


def printed_tables(page, kind):
    """The cells that hold one number, in each table of that class."""
    tables = []
    for table in re.findall(rf'<table class="{kind}.*?</thead>(.*?)</table>', page, re.S):
        rows = [re.findall(r"<td[^>]*>([+−]?[\d.]+)</td>", row) for row in table.strip().splitlines()]
        tables.append([[float(cell.replace("−", "-")) for cell in row] for row in rows])
    return tables


def check_against_a_count(solution, tolerance):
    sheet, exercise = Sheet(solution), solution.exercise
    question, page = sheet.section("question"), sheet.section("solution")
    algorithm = exercise.algorithm
    points = [[Fraction(str(value)) for value in row] for row in exercise.points.values.tolist()]
    count, starts = Count(points, squared if exercise.shows_squares else manhattan), list(exercise.starts)
    if algorithm == "kpp":
        medoids = count.kpp(starts, map(Fraction, re.findall(r"<b>(0\.\d\d)</b>", question)))
    else:
        medoids = getattr(count, algorithm)(starts)
    if algorithm in ("pam", "fkm"):
        count.tables["distances"] = [[[manhattan(one, other) for other in points] for one in points]]
    for kind, expected in count.tables.items():
        printed = printed_tables(page, kind)
        assert len(printed) == len(expected)
        for table, counted in zip(printed, expected, strict=True):
            if kind == "sums":  # A cluster of one has a lone 0 for its distances.
                table = [row[-1:] for row in table]
            within = max(tolerance, 0.000501 if kind == "draw" else 0)
            np.testing.assert_allclose(table, np.array(counted, float), rtol=0, atol=within)
    assert (list(solution.end.medoids), solution.end.labels.tolist()) == (medoids, count.labels)
    answer = unescape(re.search(r'class="answer">(.*?)</div>', page, re.S)[1])
    centres, total = re.findall("<b>(.*?)</b>", answer)
    assert float(total) == pytest.approx(float(count.total), abs=tolerance + 1e-9)
    assert algorithm == "kmeans" or centres == ", ".join(LETTERS[medoid] for medoid in medoids)
    return count


@pytest.mark.parametrize("algorithm", ["pam", "fkm", "kmeans", "kpp"])
@pytest.mark.parametrize(("k", "students"), [(2, 20), (3, 3)])
def test_variants_equal_a_direct_count_and_have_whole_numbers_and_no_ties(algorithm, k, students):
    design = make_design(algorithm, None, k + (algorithm == "kpp" and k == 2), None, seed=k)
    solutions = [variant(design, student) for student in range(1, students + 1)]
    for solution in solutions:
        count = check_against_a_count(solution, tolerance=0)
        assert count.ties == 0 and len(solution.rounds) in (2, 3)
        assert not (solution.exercise.points.values % 1).any()
        assert not any((one.start.table % 1).any() for one in solution.rounds)
    assert len({solution.exercise.points.values.tobytes() for solution in solutions}) == students


@pytest.mark.parametrize(
    ("algorithm", "metric"),
    [("pam", None), ("fkm", None), ("kmeans", None), ("kmeans", "manhattan"), ("kpp", None)],
)
def test_ties_are_broken_as_the_sheet_says(algorithm, metric):
    """On a small grid of tenths, ties abound, and floating point would break most of them by rounding."""
    rng, ties = np.random.default_rng(0), 0
    for seed in range(40):
        cells = rng.choice(25, rng.integers(5, 11), replace=False)
        points, k = points_from(np.column_stack(np.divmod(cells, 5)) / 10), int(rng.integers(2, 5))
        starts = rng.choice(len(cells), 1 if algorithm == "kpp" else k, replace=False)
        solution = solve(make_exercise(points, starts, algorithm, metric, k, seed))
        ties += check_against_a_count(solution, tolerance=0.00051).ties
    assert ties >= 10 or algorithm == "kpp"


@pytest.mark.parametrize("algorithm", ["pam", "fkm"])
def test_a_sheet_ends_where_the_estimator_does(algorithm):
    X = np.random.default_rng(1).normal(size=(20, 3)) * [1, 10, 100]
    sheet = worksheet(X, [4, 2, 9], algorithm, "euclidean")
    model = KMedoids(3, algorithm=algorithm, init=[4, 2, 9]).fit(X)
    assert (sheet.medoids, sheet.total) == (list(model.medoid_indices_), pytest.approx(model.inertia_))
    np.testing.assert_array_equal(sheet.labels, model.labels_)
