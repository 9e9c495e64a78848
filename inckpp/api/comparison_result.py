"""What `compare` returns."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from inckpp.analysis.doubts import find_doubts
from inckpp.errors import InputError
from inckpp.experiments import cells
from inckpp.experiments.captions import describe_bound, describe_budget, describe_failures, describe_scores
from inckpp.experiments.comparison import Comparison
from inckpp.experiments.runner import Problem
from inckpp.experiments.study import Case, Study
from inckpp.experiments.sweeps import EqualTimeSweep
from inckpp.experiments.verdict import overall_verdict, verdict, verdict_on_k
from inckpp.option_names import as_keyword, option, spelled
from inckpp.preparation import Prepared
from inckpp.preparation.doubts import Doubt

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# The columns of `.table`, by the names that the criteria have in a stored reproduction.
COLUMNS = {
    "classes_found": "classes_found",
    "accuracy": "accuracy",
    "min_se": "best_se",
    "aver_se": "mean_se",
    "aver_se_margin": "mean_se_margin",
    "excess": "excess",
    "reached_best": "reached_best",
    "repeats": "runs",
    "iterations": "passes",
    "seconds": "seconds",
    "ari": "ari",
}
NOTEBOOK_HEIGHT = 720  # pixels

Block = str | pd.DataFrame  # a paragraph, or a table as text


class ComparisonResult:
    """The outcome of `inckpp.compare`. Printed, it is the command's output.

    Attributes
    ----------
    table : DataFrame
        The paper's criteria on SE, by algorithm; over several k or data sets, by data, k and algorithm.
        For a sweep, each algorithm's best SE at each setting.
    runs : DataFrame
        A row for each run.
    lower_bound : float or None
        No medoids have a lower SE. None over several k or data sets, and where it would take long.
    warnings : list of str
        The algorithms that could not run, and what reading and preparing found doubtful.

    Examples
    --------
    >>> import inckpp
    >>> comparison = inckpp.compare("iris", range(2, 6), ["kmeans", "pam"], repeats=5)
    >>> comparison.best_k["silhouette"].tolist()
    [2, 2]
    """

    def __init__(
        self,
        data: Mapping[str, Prepared],
        problems: Mapping[Case, Problem],
        outcome: Study | EqualTimeSweep,
        bound: float | None,
        note: str,
    ) -> None:
        self._data, self._problems, self._outcome, self._note = data, problems, outcome, note
        self.lower_bound = bound
        failures = describe_failures(outcome) if isinstance(outcome, Study) else []
        self._failures = [spelled(failure, as_keyword) for failure in failures]
        self.warnings = [
            f"{name}: {warning}" if len(data) > 1 else warning
            for name, prepared in data.items()
            for warning in prepared.warnings
        ]
        if isinstance(outcome, EqualTimeSweep):
            ((name, k),) = problems
            self.table, self.runs = outcome.table(), outcome.records.assign(data=name, k=k)
            return
        self.warnings += self._failures
        self.runs = outcome.runs
        tables = {case: _criteria(each, bound) for case, each in outcome.comparisons.items()}
        if len(tables) > 1:
            self.table = pd.concat(tables, names=["data", "k"]).sort_index()
        else:
            (self.table,) = tables.values()

    @property
    def scores(self) -> pd.DataFrame:
        """A row for each `data`, `algorithm` and `k`, with the mean of each score and its `_sd`."""
        return self._study.scores

    @property
    def best_k(self) -> pd.DataFrame:
        """For each `data` and `algorithm`, the k that each index prefers, and the elbow of each sum."""
        return self._study.best_k

    @property
    def tests(self) -> pd.DataFrame:
        """Welch's test of each pair of algorithms by each score, and Friedman's across the data sets."""
        return self._study.tests

    @property
    def ranks(self) -> pd.DataFrame:
        """Each algorithm's mean rank over the data sets by each score, where 1 is the best."""
        return self._study.ranks

    @property
    def doubts(self) -> list[Doubt]:
        """The guesses about the tables that might be wrong, each with the `change` of options for it."""
        return [doubt for doubts in self._doubts_by_data().values() for doubt in doubts]

    def _doubts_by_data(self) -> dict[str, list[Doubt]]:
        return {name: find_doubts(prepared) for name, prepared in self._data.items()}

    @property
    def methods(self) -> str:
        """A paragraph on the data, the preparation, the algorithms, the seeds and the versions."""
        from inckpp.exports.comparison.methods import methods_text

        return methods_text(self._study)

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the tables as CSV and LaTeX, the figures as SVG and PDF, the methods and their BibTeX.

        Parameters
        ----------
        folder : path
            It is made if need be. An earlier comparison there is replaced, but no other file is.

        Returns
        -------
        list of Path
            The files. `report.tex` sets them all in one document.
        """
        from inckpp.exports.comparison.files import save_comparison

        return save_comparison(self._study, Path(folder))

    def plot(self) -> "Figure":
        """A Plotly figure: the SE of every run, the scores against k, or the curves of a sweep."""
        from inckpp.figures.comparison import distribution_figure
        from inckpp.figures.curves import curves_figure
        from inckpp.figures.sweeps import sweep_figure

        if isinstance(self._outcome, EqualTimeSweep):
            return sweep_figure(self._outcome.scores, self.lower_bound)
        if self._single and self._single.plan.with_medoids:
            return distribution_figure(self._single, self.lower_bound)
        study = self._study
        return curves_figure(
            study, [(data, score) for data in study.data for score in study.usual_scores(data)]
        )

    @property
    def _study(self) -> Study:
        if isinstance(self._outcome, EqualTimeSweep):
            raise InputError(f"A sweep has only its table, runs and plot. Leave {option('sweep')} out.")
        return self._outcome

    @property
    def _single(self) -> Comparison | None:
        """The comparison, if there is just one."""
        if isinstance(self._outcome, EqualTimeSweep) or len(self._problems) > 1:
            return None
        return next(iter(self._outcome.comparisons.values()))

    def _blocks(self) -> list[Block]:
        if isinstance(self._outcome, EqualTimeSweep):
            shown = self.table.rename(index="{:g}".format).map("{:.6g}".format)
            return [self._outcome.describe(), shown.reset_index()]
        study = self._study
        caption = " ".join([describe_budget(study), *describe_scores(study), self._note]).strip()
        if single := self._single:
            blocks: list[Block] = [
                "\n".join(verdict(single)),
                cells.score_table(single, in_full=True),
                caption,
            ]
            if single.plan.with_medoids:
                blocks.append(cells.se_table(single, self.lower_bound))
                blocks.append(describe_bound(single, self.lower_bound) if self.lower_bound else "")
            return blocks
        blocks = []
        for data in study.data:
            blocks += [f"{data}:", cells.table_by_k(study, data)]
        blocks.append(caption)
        if study.has_range:
            blocks += ["The k that each score prefers:", cells.best_k_table(study)]
            blocks += [" ".join(verdict_on_k(study, data)) for data in study.data]
        if study.across_data:
            blocks += ["Mean ranks over the data sets:", cells.ranks_table(study)]
        return [*blocks, "\n".join(overall_verdict(study))]

    def _repr_html_(self) -> str:
        from inckpp.analysis.projection import project
        from inckpp.exports.notebook import iframe
        from inckpp.exports.page import render
        from inckpp.figures.panels import compared_panels, panel_figure

        panels = None
        if single := self._single:
            (data,), (problem,) = self._data.values(), self._problems.values()
            runs = {
                one.title: single.replay(problem, name, "median") for name, one in single.plan.entries.items()
            }
            panels = panel_figure(project(data), compared_panels(problem, runs), data.classes)
        blocks = [*self.warnings, *(block for block in self._blocks() if len(block))]
        page = render("comparison.html", "Comparison", blocks=blocks, panels=panels, plot=self.plot())
        return iframe(page, "Comparison", NOTEBOOK_HEIGHT)

    def __repr__(self) -> str:
        blocks = (block for block in (*self._blocks(), *self._failures) if len(block))
        return "\n\n".join(
            block if isinstance(block, str) else block.to_string(index=False) for block in blocks
        )


def _criteria(comparison: Comparison, bound: float | None) -> pd.DataFrame:
    criteria = comparison.criteria
    if bound:
        criteria = criteria.assign(excess=criteria[comparison.plan.criterion] / bound - 1)
    return criteria.filter(list(COLUMNS)).rename(columns=COLUMNS)
