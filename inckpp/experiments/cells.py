"""The tables of a comparison as text, ready to show."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby

import pandas as pd

from inckpp.bounding import gap
from inckpp.experiments.comparison import Comparison
from inckpp.experiments.scores import SCORES, SUMS
from inckpp.experiments.statistics import ALPHA
from inckpp.experiments.study import Study
from inckpp.wording import percent

NONE = "–"
TIME = "ms a run"
MAIN_COLUMNS = 6
TEST_HEADINGS = ["Score", "First", "Second", "Difference", "Cohen's d", "p (Holm)"]


def shown(score: str, value: float) -> str:
    """The class scores are rounded down, so that 8 classes or 100% means every run."""
    if math.isnan(value):
        return NONE
    if score == "classes_found":
        return f"{math.floor(10 * value + 1e-6) / 10:g}"
    if score == "accuracy":
        return f"{math.floor(1000 * value + 1e-6) / 1000:.1%}"
    if score in (*SUMS, "calinski_harabasz"):
        return _five_digits(value)
    return f"{round(value, 3) + 0.0:.3f}"


def shown_p(p: float) -> str:
    if ALPHA - 0.0005 <= p < ALPHA:  # Three decimals would hide that it is under the threshold.
        return f"{min(p, ALPHA - 0.0001):.4f}"
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def levels(score: str, values: Mapping[str, float]) -> list[list[str]]:
    """The names from best to worst. Those that a table shows with the same figure share a level."""
    known = [name for name, value in values.items() if not math.isnan(value)]
    ordered = sorted(known, key=values.__getitem__, reverse=SCORES[score].higher_is_better)
    groups = groupby(ordered, lambda name: shown(score, values[name]))
    return [sorted(names, key=known.index) for _, names in groups]


def main_scores(comparison: Comparison) -> list[str]:
    """Those that are shown first, and that the verdict speaks of."""
    return comparison.score_names[:MAIN_COLUMNS]


def score_table(comparison: Comparison, in_full: bool = False) -> pd.DataFrame:
    """The shared scores. ± is a 95% confidence interval."""
    scores, plan = comparison.scores, comparison.plan
    names = comparison.score_names if in_full else main_scores(comparison)
    cells = {"Algorithm": [entry.title for entry in plan.entries.values()]}
    for name in names:
        cells[SCORES[name].title] = [shown(name, value) for value in scores[name]]
    totals = comparison.estimates("total_distance").values()
    cells["Total distance"] = [_with_margin(total.mean, total.margin()) for total in totals]
    if comparison.class_count:
        cells["Classes found"] = [
            f"{found} of {comparison.class_count:,}" for found in cells["Classes found"]
        ]
    if in_full or len(names) < MAIN_COLUMNS:
        # One precision down the column: two significant digits of the fastest.
        fastest = max(1000 * scores["seconds"].min(), 1e-3)
        decimals = max(0, 1 - math.floor(math.log10(fastest)))
        cells[TIME] = [f"{1000 * seconds:,.{decimals}f}" for seconds in scores["seconds"]]
    if in_full:
        decimals = 1 if plan.equal_time else 0
        cells["Runs"] = [f"{runs:,.{decimals}f}" for runs in comparison.criteria["repeats"]]
    return pd.DataFrame(cells)


def se_table(comparison: Comparison, bound: float | None = None) -> pd.DataFrame:
    """The paper's criteria, for the algorithms that have medoids. `bound` is a lower bound on SE."""
    plan, rows = comparison.plan, []
    for name in plan.with_medoids:
        row = comparison.criteria.loc[name].to_dict()
        cells = {
            "Algorithm": plan.entries[name].title,
            "Best SE": _with_margin(row["min_se"], row["min_se_margin"]),
            "Mean SE": _with_margin(row["aver_se"], row["aver_se_margin"]),
        }
        if bound:
            cells["Excess"] = gap(row[plan.criterion], bound)
        rows.append(
            cells | {"Reached best": percent(row["reached_best"]), "Passes": f"{row['iterations']:.2f}"}
        )
    return pd.DataFrame(rows)


def table_by_k(study: Study, data: str, suffix: str = "") -> pd.DataFrame:
    """A row for each k and algorithm on one data set. The suffix "_sd" gives the standard deviations."""
    rows = study.scores[study.scores["data"] == data]
    cells = {"k": rows["k"].astype(str).tolist(), "Algorithm": _titles(study, rows["algorithm"])}
    for name in study.usual_scores(data):
        values = rows[name + suffix]
        cells[SCORES[name].title] = [_two_digits(value) if suffix else shown(name, value) for value in values]
    return pd.DataFrame(cells)


def best_k_table(study: Study) -> pd.DataFrame:
    best = study.best_k
    cells = {"Data": best["data"].tolist()} if len(study.data) > 1 else {}
    cells["Algorithm"] = _titles(study, best["algorithm"])
    for column, ks in best.drop(columns=["data", "algorithm"]).dropna(axis="columns", how="all").items():
        score = SCORES[str(column).removesuffix("_elbow")]
        title = f"Elbow of {score.in_sentence}" if score.name in SUMS else score.title
        cells[title] = [NONE if pd.isna(k) else str(k) for k in ks]
    return pd.DataFrame(cells)


def ranks_table(study: Study) -> pd.DataFrame:
    """The mean ranks, with Friedman's test of each score below them."""
    names = list(study.ranks.index)
    cells = {"Algorithm": [*_titles(study, names), "Kendall's W", "Friedman's p"]}
    for score in (score for score in study.usual_scores() if score in study.across_data):
        test = study.across_data[score]
        ranks = [f"{test.mean_ranks[name]:.2f}" if name in test.mean_ranks else NONE for name in names]
        cells[SCORES[score].title] = [*ranks, f"{test.effect_size:.2f}", shown_p(test.p_value)]
    return pd.DataFrame(cells)


def pairs_table(study: Study, pairs: pd.DataFrame) -> pd.DataFrame:
    """Some of the rows of `study.tests` that are about pairs."""
    columns = (
        [SCORES[name].title for name in pairs["score"]],
        _titles(study, pairs["first"]),
        _titles(study, pairs["second"]),
        [f"{difference:+.3g}" if difference else "0" for difference in pairs["difference"]],
        [NONE if math.isnan(size) else f"{size:+.2f}" for size in pairs["effect_size"]],
        [shown_p(p) for p in pairs["p_holm"]],
    )
    return pd.DataFrame(dict(zip(TEST_HEADINGS, columns, strict=True)))


def _titles(study: Study, names: "Sequence[str] | pd.Series") -> list[str]:
    return [study.plan.entries[name].title for name in names]


def _five_digits(value: float) -> str:
    return f"{value:.0f}" if 99_999.5 <= value < 1e12 else f"{value:#.5g}".rstrip(".")


def _two_digits(value: float) -> str:
    if math.isnan(value):
        return NONE
    return f"{value:.0f}" if 99.5 <= value < 1e12 else f"{value:.2g}"


def _with_margin(value: float, margin: float) -> str:
    """The margin to as many decimals as the value, and left out where that makes it nothing."""
    text = _five_digits(value)
    if not margin > 0:
        return text
    spread = f"{margin:.2g}" if "e" in text else f"{margin:.{len(text.partition('.')[2])}f}"
    return f"{text} ± {spread}" if float(spread) > value * 1e-6 else text
