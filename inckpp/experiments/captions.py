"""What a reader of a comparison's tables must know: the budget, and the limits of the scores."""

from collections.abc import Iterable
from decimal import ROUND_FLOOR, Context

from inckpp.algorithms import ADVISED_STRETCHES, PAPER_STRETCHES
from inckpp.analysis.silhouette import SAMPLE_SIZE
from inckpp.experiments.comparison import Comparison
from inckpp.experiments.plan import Plan
from inckpp.experiments.study import Study
from inckpp.wording import counted, listed, number

CRITERIA = {"min_se": "best SE", "aver_se": "mean SE"}
OF_MEANS = "Davies-Bouldin, Calinski-Harabasz and the sum of squares"


def describe_budget(study: Study) -> str:
    """What each algorithm was given: its runs or its time, and its λ."""
    plan, names = study.plan, study.algorithms
    budget = _equal_time(study) if plan.equal_time else _equal_repeats(plan, names)
    return " ".join([budget, *_stretch(plan, names)])


def _equal_repeats(plan: Plan, names: list[str]) -> str:
    random = [name for name in names if plan.entries[name].is_random]
    once = [name for name in names if name not in random]
    sentences = []
    if random:
        sentences.append(f"The figures are means over {plan.repeats:,} runs of {plan.titles(random)}.")
    if once:
        verb = "is" if len(once) == 1 else "are"
        sentences.append(f"{plan.titles(once)} {verb} deterministic, and ran once.")
    return " ".join(sentences)


def _equal_time(study: Study) -> str:
    plan, comparisons = study.plan, list(study.comparisons.values())
    pacers = {str(comparison.plan.pacer) for comparison in comparisons}
    pacer = plan.titles(pacers) if len(pacers) == 1 else "the slowest"
    if len(comparisons) == 1:
        seconds = comparisons[0].criteria["seconds"][str(comparisons[0].plan.pacer)]
        pacer += f", about {number(1000 * plan.repeats * seconds)} ms"
    text = (
        f"Each had the time of {counted(plan.repeats, 'run')} of {pacer}, and its best run in that time was "
        f"scored. The figures are means over {plan.tests} such tests."
    )
    late = _unique(
        str(name)
        for each in comparisons
        for name, share in each.criteria["over_budget"].items()
        if share > 0.5
    )
    if late:
        text += f" One run of {plan.titles(late)} took longer than the budget, and was counted all the same."
    return text


def _stretch(plan: Plan, names: list[str]) -> list[str]:
    titles = plan.titles([name for name in names if plan.entries[name].uses_stretch])
    if not titles:
        return []
    if plan.stretch is not None:
        return [f"{titles} has λ = {plan.stretch:g}."]
    return [
        f"A run of {titles} tries {len(PAPER_STRETCHES)} values of λ, {ADVISED_STRETCHES}, "
        "and keeps the best."
    ]


def describe_scores(study: Study) -> list[str]:
    """Whom the scores favour, and where they are missing or measured otherwise."""
    notes = []
    if "sum_of_squares" in study.score_names:
        has_ward = any(entry.kind == "ward" for entry in study.plan.entries.values())
        favoured = "k-means and Ward" if has_ward else "k-means"
        notes.append(
            f"{OF_MEANS} measure from means, and so favour {favoured}; the total distance favours k-medoids."
        )
    for name, facts in study.data.items():
        where = f" on {name}" if len(study.data) > 1 else ""
        if not facts.is_euclidean:
            notes.append(
                f"{OF_MEANS} rest on means and straight lines, and have no meaning with {facts.metric} "
                f"distance{where}."
            )
        indices = "three indices are" if facts.is_euclidean else "silhouette is"
        if facts.rows > SAMPLE_SIZE:
            notes.append(
                f"The {indices} measured{where} on one random sample of {SAMPLE_SIZE:,} of the "
                f"{facts.rows:,} rows, the same for every run. The other scores use all rows."
            )
        if facts.has_weights:
            notes.append(f"The rows' weights{where} count only in the sums.")
    if any(k in (1, study.data[name].rows) for name, k in study.comparisons):
        notes.append("The indices are not defined for one cluster, or for one row in each.")
    scores = study.scores
    if other_k := _unique(scores["algorithm"][scores["clusters"] != scores["k"]]):
        notes.append(
            f"{study.plan.titles(other_k)} did not always make k clusters, and more give lower sums. "
            "Rows labelled as noise count as one cluster."
        )
    return notes


def describe_failures(study: Study) -> list[str]:
    """Who is left out, where and why. The sentences may hold options that are still to be spelled."""
    cases: dict[tuple[str, str], dict[str, list[int]]] = {}
    for (data, k), comparison in study.comparisons.items():
        for name, reason in comparison.failures.items():
            cases.setdefault((name, reason), {}).setdefault(data, []).append(k)
    sentences = []
    for (_, reason), ks_by_data in cases.items():
        places = [
            data if ks == study.ks(data) else f"{data} at k = {listed(ks, len(ks))}"
            for data, ks in ks_by_data.items()
        ]
        is_everywhere = sum(map(len, ks_by_data.values())) == len(study.comparisons)
        sentences.append(
            f"Left out: {reason}" if is_everywhere else f"Left out on {'; '.join(places)}: {reason}"
        )
    return sentences


def describe_bound(comparison: Comparison, bound: float) -> str:
    """What a lower bound says of the table."""
    shown = Context(prec=6, rounding=ROUND_FLOOR).create_decimal(bound)
    return (
        f"Lower bound: no medoids have an SE below {float(shown):.6g}. "
        f"Excess is the most by which the {CRITERIA[comparison.plan.criterion]} is above the best possible."
    )


def _unique(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))
