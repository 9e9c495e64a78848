"""A comparison in words and as a table."""

import math
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Context
from itertools import combinations

import pandas as pd

from inckpp.algorithms import ADVISED_STRETCHES, PAPER_STRETCHES
from inckpp.algorithms.registry import WITH_KMEANS
from inckpp.bounding import gap
from inckpp.experiments.comparison import Comparison
from inckpp.experiments.criteria import estimate
from inckpp.experiments.plan import Plan
from inckpp.experiments.statistics import ALPHA, Estimate, holm, p_value
from inckpp.wording import counted, listed, number, percent

CRITERIA = {"min_se": "best SE", "aver_se": "mean SE"}


@dataclass(frozen=True)
class Ranking:
    """`tied` are the leader and all that cannot be told from it, `behind` the rest; each best first."""

    criterion: str
    tied: list[str]
    behind: list[str]


def rank(comparison: Comparison) -> Ranking:
    criterion = comparison.plan.criterion
    rows = (
        comparison.scores.loc[comparison.plan.rivals].sort_values(criterion, kind="stable").to_dict("index")
    )
    estimates = {
        str(name): estimate(row, criterion) if WITH_KMEANS[str(name)].random else Estimate(row[criterion])
        for name, row in rows.items()
    }
    # The leader is picked after the fact, so the correction must cover every pair.
    pairs = list(combinations(estimates, 2))
    adjusted = dict(zip(pairs, holm([p_value(estimates[a], estimates[b]) for a, b in pairs]), strict=True))
    leader, *others = estimates
    behind = [name for name in others if adjusted[leader, name] < ALPHA]
    return Ranking(criterion, [name for name in estimates if name not in behind], behind)


def verdict(comparison: Comparison) -> str:
    """Who finds the classes, where they are known, and who has the lowest SE."""
    return f"{_classes_verdict(comparison)} {_se_verdict(comparison)}".strip()


def _classes_verdict(comparison: Comparison) -> str:
    if not comparison.class_count:
        return ""
    scores, total = comparison.scores["classes_found"], comparison.class_count
    found = {
        str(name): _count(mean) for name, mean in scores.sort_values(ascending=False, kind="stable").items()
    }
    if len(levels := list(dict.fromkeys(found.values()))) == 1:
        whose = " with each algorithm" if len(found) > 1 else ""
        return f"Of the {total:,} classes, an average run finds {levels[0]}{whose}."
    parts = [f"{level} with {_titles([name for name in found if found[name] == level])}" for level in levels]
    return f"Of the {total:,} classes, an average run finds {'; '.join(parts)}."


def _se_verdict(comparison: Comparison) -> str:
    ranking = rank(comparison)
    values = comparison.scores[ranking.criterion]
    label = CRITERIA[ranking.criterion]
    lowest = values[ranking.tied[0]]
    if len(ranking.tied) > 1:
        sentences = [f"{_titles(ranking.tied)} tie on {label}: the difference is within noise."]
    elif ranking.behind:
        sentences = [f"{_titles(ranking.tied)} has the lowest {label}, by more than noise."]
    else:
        sentences = [
            f"{_titles(ranking.tied)} has {label} {lowest:.6g}. Add an algorithm to compare it with."
        ]
    if ranking.behind:
        gaps = [f"{WITH_KMEANS[name].title} ({_excess(values[name], lowest)})" for name in ranking.behind]
        sentences.append(f"Behind: {listed(gaps, len(gaps))}.")
    if late := [str(name) for name, share in comparison.scores["over_budget"].items() if share > 0.5]:
        sentences.append(
            f"One run of {_titles(late)} takes longer than the budget, and was counted all the same."
        )
    return " ".join(sentences)


def describe_budget(comparison: Comparison) -> str:
    """What each algorithm was given: its runs or its time, and its λ."""
    plan = comparison.plan
    reference = " k-means has no SE: its centres are not rows, and it lowers the sum of squared distances."
    return (
        _describe_runs(comparison)
        + _describe_stretch(plan)
        + reference * (len(plan.rivals) < len(plan.algorithms))
    )


def describe_bound(comparison: Comparison, bound: float) -> str:
    """What a lower bound says of the table."""
    shown = Context(prec=6, rounding=ROUND_FLOOR).create_decimal(bound)
    return (
        f"Lower bound: no medoids have an SE below {float(shown):.6g}. "
        f"Excess is the most by which the {CRITERIA[comparison.plan.criterion]} is above the best possible."
    )


def _describe_stretch(plan: Plan) -> str:
    names = [name for name in plan.algorithms if WITH_KMEANS[name].uses_stretch]
    if not names:
        return ""
    if plan.stretch is not None:
        return f" {_titles(names)} has λ = {plan.stretch:g}."
    return (
        f" A run of {_titles(names)} tries {len(PAPER_STRETCHES)} values of λ, "
        f"{ADVISED_STRETCHES}, and keeps the best."
    )


def _describe_runs(comparison: Comparison) -> str:
    plan = comparison.plan
    if not plan.equal_time:
        once = [name for name in plan.algorithms if not WITH_KMEANS[name].random]
        verbs = "is deterministic, and runs" if len(once) == 1 else "are deterministic, and run"
        return f"{plan.repeats:,} runs each." + (f" {_titles(once)} {verbs} once." if once else "")
    pacer = str(plan.pacer)
    budget = 1000 * plan.repeats * comparison.scores["seconds"][pacer]
    return (
        f"Each had the time of {counted(plan.repeats, 'run')} of {WITH_KMEANS[pacer].title}, "
        f"about {number(budget)} ms. Figures are means over {plan.tests} such tests."
    )


def score_table(comparison: Comparison, bound: float | None = None) -> pd.DataFrame:
    """The scores as text, ready to show. ± is a 95% confidence interval. `bound` is a lower bound on SE."""
    plan = comparison.plan
    # One precision down a column: two significant digits of the fastest.
    time_decimals = max(0, 1 - math.floor(math.log10(1000 * comparison.scores["seconds"].min())))
    rows = []
    for name, row in comparison.scores.iterrows():
        cells = {"Algorithm": WITH_KMEANS[str(name)].title}
        if comparison.class_count:
            cells["Classes found"] = f"{_count(row['classes_found'])} of {comparison.class_count:,}"
            cells["Class accuracy"] = f"{math.floor(1000 * row['accuracy'] + 1e-6) / 1000:.1%}"
        on_se = {
            "Best SE": _with_margin(row["min_se"], row["min_se_margin"]),
            "Mean SE": _with_margin(row["aver_se"], row["aver_se_margin"]),
            **({"Excess": gap(row[plan.criterion], bound)} if bound else {}),
            "Reached best": percent(row["reached_best"]),
        }
        cells |= on_se if name in plan.rivals else dict.fromkeys(on_se, "–")
        cells["Runs"] = f"{row['repeats']:,.{1 if plan.equal_time else 0}f}"
        cells["Passes"] = f"{row['iterations']:.2f}"
        cells["ms a run"] = f"{1000 * row['seconds']:,.{time_decimals}f}"
        rows.append(cells | ({"ARI": f"{row['ari']:.3f}"} if "ari" in row else {}))
    return pd.DataFrame(rows)


def _count(mean: float) -> str:
    """Rounded down, so that "8 of 8" means that every run found all."""
    return f"{math.floor(10 * mean + 1e-6) / 10:g}"


def _with_margin(value: float, margin: float) -> str:
    """The margin to as many decimals as the value, and left out where that makes it nothing."""
    text = f"{value:#.5g}".rstrip(".") if not 1e5 <= value < 1e12 else f"{value:.0f}"
    if not margin > 0:
        return text
    spread = f"{margin:.2g}" if "e" in text else f"{margin:.{len(text.partition('.')[2])}f}"
    return f"{text} ± {spread}" if float(spread) > value * 1e-6 else text


def _excess(value: float, lowest: float) -> str:
    return f"+{number(100 * (value / lowest - 1))}%" if lowest else f"SE {value:.3g} against 0"


def _titles(names: list[str]) -> str:
    return listed([WITH_KMEANS[name].title for name in names], len(names))
