"""Comparisons over one or more data sets and values of k, as tables of numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from inckpp.algorithms import Settings
from inckpp.errors import InputError
from inckpp.experiments.comparison import Comparison, compare_each
from inckpp.experiments.data_facts import DataFacts
from inckpp.experiments.grid import IN_PROCESS, Backend
from inckpp.experiments.plan import Plan
from inckpp.experiments.runner import Problem
from inckpp.experiments.scores import INDICES, OF_CLASSES, SCORES, SUMS
from inckpp.experiments.significance import Friedman, Pair, compare_pairs, friedman
from inckpp.preparation import Prepared
from inckpp.progress import Progress

Case = tuple[str, int]  # a data set's name, and k

# The sums fall with every further cluster, so they have an elbow in place of a best k.
CHOOSE_K = (*INDICES, "ari")
TEST_COLUMNS = ["test", "data", "k", "score", *Pair._fields, "statistic"]


@dataclass(frozen=True)
class Study:
    plan: Plan
    data: dict[str, DataFacts]
    comparisons: dict[Case, Comparison]

    @property
    def has_range(self) -> bool:
        return len(self.comparisons) > len(self.data)

    @property
    def algorithms(self) -> list[str]:
        """Those of the plan that could run somewhere."""
        ran = {name for comparison in self.comparisons.values() for name in comparison.plan.algorithms}
        return [name for name in self.plan.algorithms if name in ran]

    @property
    def score_names(self) -> list[str]:
        return [name for name in SCORES if self.scores[name].notna().any()]

    def usual_scores(self, data: str | None = None) -> list[str]:
        """Those that a reader in the field expects, as far as they have a meaning on this or any data set."""
        rows = self.scores if data is None else self.scores[self.scores["data"] == data]
        return [
            name for name in ("total_distance", *INDICES, "sum_of_squares", "ari") if rows[name].notna().any()
        ]

    def part(self, case: Case) -> "Study":
        return Study(self.plan, {case[0]: self.data[case[0]]}, {case: self.comparisons[case]})

    def ks(self, data: str) -> list[int]:
        return [k for name, k in self.comparisons if name == data]

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row for each data set, algorithm and k."""
        means = [*INDICES, *reversed(SUMS), *OF_CLASSES]
        columns = [*means, "clusters", "scored_runs", "seconds", *(f"{name}_sd" for name in means)]
        parts = {case: each.scores.reindex(columns=columns) for case, each in self.comparisons.items()}
        table = pd.concat(parts, names=["data", "k"]).reset_index()
        return table[["data", "algorithm", "k", *columns]]

    @cached_property
    def runs(self) -> pd.DataFrame:
        parts = [each.records.assign(data=data, k=k) for (data, k), each in self.comparisons.items()]
        runs = pd.concat(parts, ignore_index=True)
        shared = [*INDICES, *SUMS, "clusters"]  # last, so that the older columns keep their places
        return runs[[*runs.columns.drop(shared), *shared]]

    def curves(self, data: str, score: str) -> pd.DataFrame:
        """A score at each k (down) for each algorithm that has it (across)."""
        table = self.scores[self.scores["data"] == data].pivot(index="k", columns="algorithm", values=score)
        return table.reindex(columns=list(self.plan.algorithms)).dropna(axis="columns", how="all")

    def clearest_k(self, data: str) -> int | None:
        """The k at which any algorithm has the highest silhouette."""
        curves = self.curves(data, "silhouette")
        return None if curves.empty else int(curves.index.to_numpy()[curves.max(axis="columns").argmax()])

    @cached_property
    def best_k(self) -> pd.DataFrame:
        """For each data set and algorithm, the k that each index prefers, and the elbow of each sum."""
        rows: dict[tuple[str, str], dict[str, Any]] = {}
        for data in self.data if self.has_range else ():
            for score in (*SUMS, *CHOOSE_K):
                for name, curve in self.curves(data, score).items():
                    chosen = elbow(curve.dropna()) if score in SUMS else _best(curve.dropna(), score)
                    rows.setdefault((data, str(name)), {})[score] = chosen
        table = pd.DataFrame(list(rows.values()), columns=[*CHOOSE_K, *SUMS]).astype("Int64")
        table.insert(0, "data", [data for data, _ in rows])
        table.insert(1, "algorithm", [name for _, name in rows])
        return table.rename(columns={name: f"{name}_elbow" for name in SUMS})

    @cached_property
    def across_data(self) -> dict[str, Friedman]:
        """Friedman's test of each score. The values of k share their data, so they are averaged first."""
        tests = {}
        for score in self.score_names:
            means = {
                data: self.curves(data, score).dropna(how="all").mean(skipna=False) for data in self.data
            }
            table = pd.DataFrame({data: row for data, row in means.items() if len(row)}).T
            complete = table.reindex(columns=list(self.plan.algorithms)).dropna(axis="columns")
            if test := friedman(complete, SCORES[score].higher_is_better):
                tests[score] = test
        return tests

    @cached_property
    def ranks(self) -> pd.DataFrame:
        """Each algorithm's (down) mean rank over the data sets, by each score (across)."""
        table = pd.DataFrame({score: test.mean_ranks for score, test in self.across_data.items()})
        return table.reindex([name for name in self.plan.algorithms if name in table.index]).rename_axis(
            "algorithm"
        )

    @cached_property
    def tests(self) -> pd.DataFrame:
        """A row for each pair of algorithms by each score, and one for each of Friedman's tests."""
        rows: list[dict[str, Any]] = [
            {"test": "welch", "data": data, "k": k, "score": score, **pair._asdict()}
            for (data, k), comparison in self.comparisons.items()
            for score in comparison.score_names
            for pair in compare_pairs(comparison.estimates(score))
        ]
        rows += [
            {"test": "friedman", "score": score, **test._asdict()} for score, test in self.across_data.items()
        ]
        return pd.DataFrame(rows, columns=TEST_COLUMNS).astype({"k": "Int64"})


def _best(curve: pd.Series, score: str) -> int | None:
    """The lowest of equally good k. None if k makes no difference, as to a clusterer that takes none."""
    if curve.nunique() < 2:
        return None
    place = curve.argmax() if SCORES[score].higher_is_better else curve.argmin()
    return int(curve.index.to_numpy()[place])


def elbow(curve: pd.Series) -> int | None:
    """The k at which a falling curve is farthest below the straight line between its ends, if anywhere."""
    ks, values = curve.index.to_numpy(), curve.to_numpy()
    below = np.interp(ks, ks[[0, -1]], values[[0, -1]]) - values
    return int(ks[below.argmax()]) if below.max() > 0 else None


def problems_of(data: Mapping[str, Prepared], ks: Mapping[str, Sequence[int]]) -> dict[Case, Problem]:
    """Each k is checked now, so that none fails after the others have run."""
    problems = {}
    for name, prepared in data.items():
        for k in ks[name]:
            try:
                Settings().check(prepared.space, k)
            except InputError as error:
                raise InputError(f"{name}: {error.marked}" if len(data) > 1 else error.marked) from None
            problems[name, int(k)] = Problem.with_classes(prepared, k)
    return problems


def run_study(
    data: Mapping[str, Prepared],
    problems: Mapping[Case, Problem],
    plan: Plan,
    workers: Backend = IN_PROCESS,
    progress: Progress | None = None,
    keep_going: bool = False,
) -> Study:
    comparisons = compare_each(list(problems.values()), plan, workers, progress, keep_going)
    facts = {name: DataFacts.of(prepared) for name, prepared in data.items()}
    return Study(plan, facts, dict(zip(problems, comparisons, strict=True)))
