"""The outcome of a comparison in words. Algorithms are named in the order of the table's figures."""

from collections import Counter

from inckpp.experiments.cells import levels, main_scores, shown, shown_p
from inckpp.experiments.comparison import Comparison
from inckpp.experiments.scores import SCORES
from inckpp.experiments.significance import compare_pairs
from inckpp.experiments.statistics import ALPHA
from inckpp.experiments.study import Study
from inckpp.wording import counted, listed, number

# What a summary of many comparisons speaks of: what k-medoids lowers, and the index that favours nobody.
HEADLINE_SCORES = ("total_distance", "silhouette")
NOISE = "within noise"


def verdict(comparison: Comparison) -> list[str]:
    """A line each on who finds the classes, who has the lowest total distance, and who leads otherwise."""
    classes = _on_classes(comparison) if comparison.class_count else ""
    lines = [classes, _on_total_distance(comparison), " ".join(_on_other_scores(comparison))]
    return [line for line in lines if line]


def _means(comparison: Comparison, score: str) -> dict[str, float]:
    return {name: estimate.mean for name, estimate in comparison.estimates(score).items()}


def _told_apart(comparison: Comparison, score: str) -> set[frozenset[str]]:
    pairs = compare_pairs(comparison.estimates(score))
    return {frozenset((pair.first, pair.second)) for pair in pairs if pair.p_holm < ALPHA}


def _on_classes(comparison: Comparison) -> str:
    plan, found = comparison.plan, _means(comparison, "classes_found")
    parts = [
        f"{shown('classes_found', found[names[0]])} with "
        + ("each algorithm" if 1 < len(names) == len(found) else plan.titles(names))
        for names in levels("classes_found", found)
    ]
    run = "the best run within the budget" if plan.equal_time else "an average run"
    return f"Of the {comparison.class_count:,} classes, {run} finds {'; '.join(parts)}."


def _on_total_distance(comparison: Comparison) -> str:
    plan, totals = comparison.plan, _means(comparison, "total_distance")
    leaders, *behind = levels("total_distance", totals)
    leader = min(leaders, key=totals.__getitem__)
    lowest = shown("total_distance", totals[leader])
    if not behind:
        return f"The total distance is {lowest} with {plan.titles(leaders)}."
    told_apart, parts = _told_apart(comparison, "total_distance"), []
    for names in behind:
        total = totals[names[0]]
        gap = f"+{number(100 * (total / totals[leader] - 1))}%" if totals[leader] else f"{total:.3g}"
        is_noise = not any({leader, name} in told_apart for name in names)
        parts.append(
            f"{plan.titles(names)} ({gap}, {NOISE})" if is_noise else f"{plan.titles(names)} ({gap})"
        )
    return (
        f"The total distance is lowest with {plan.titles(leaders)} ({lowest}), then {', then '.join(parts)}."
    )


def _on_other_scores(comparison: Comparison) -> list[str]:
    led: dict[tuple[str, ...], list[str]] = {}
    for score in main_scores(comparison):
        ordered = levels(score, _means(comparison, score))
        if score in ("classes_found", "total_distance") or len(ordered) < 2:
            continue
        told_apart = _told_apart(comparison, score)
        is_noise = not any({first, second} in told_apart for first in ordered[0] for second in ordered[1])
        words = SCORES[score].in_sentence
        led.setdefault(tuple(ordered[0]), []).append(f"{words} ({NOISE})" if is_noise else words)
    return [
        f"{comparison.plan.titles(names)} {'has' if len(names) == 1 else 'have'} the best {listed(scores)}."
        for names, scores in led.items()
    ]


def overall_verdict(study: Study) -> list[str]:
    """A line for each headline score: who leads how often, and whether the data sets agree."""
    lines = (f"{_on_wins(study, score)} {_on_ranks(study, score)}".strip() for score in HEADLINE_SCORES)
    return [line for line in lines if line]


def _on_wins(study: Study, score: str) -> str:
    orders = [levels(score, _means(comparison, score)) for comparison in study.comparisons.values()]
    contests = [order for order in orders if sum(map(len, order)) > 1]
    if not contests:
        return ""
    wins = Counter(name for order in contests for name in order[0])
    parts = [f"{study.plan.titles([name])} in {count}" for name, count in wins.most_common()]
    parts[0] += f" of {counted(len(contests), 'comparison')}"
    ties = " (a tie counts for each)" if wins.total() > len(contests) else ""
    best = "highest" if SCORES[score].higher_is_better else "lowest"
    return f"The {best} {SCORES[score].in_sentence} comes from {listed(parts, len(parts))}{ties}."


def _on_ranks(study: Study, score: str) -> str:
    if not (test := study.across_data.get(score)):
        return ""
    finding = "more than noise" if test.p_value < ALPHA else NOISE
    p = shown_p(test.p_value)
    relation = p if p.startswith("<") else f"= {p}"
    return f"Across the {test.data_sets} data sets, the differences in rank are {finding} (p {relation})."


def verdict_on_k(study: Study, data: str) -> list[str]:
    """Where on one data set the silhouette is highest, and where the elbow is."""
    sentences = []
    if k := study.clearest_k(data):
        means = _means(study.comparisons[data, k], "silhouette")
        names = levels("silhouette", means)[0]
        value = shown("silhouette", means[names[0]])
        sentences.append(
            f"On {data}, the silhouette is highest at k = {k}, with {study.plan.titles(names)} ({value})."
        )
    best = study.best_k[study.best_k["data"] == data]
    elbows = [
        f"at k = {k} with "
        + ("each algorithm" if 1 < len(names) == len(best) else study.plan.titles(list(names)))
        for k, names in best.groupby("total_distance_elbow")["algorithm"]
    ]
    if elbows:
        sentences.append(f"The elbow of the total distance is {'; '.join(elbows)}.")
    return sentences
