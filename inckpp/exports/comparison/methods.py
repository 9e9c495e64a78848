"""The methods of a comparison as a paragraph, made from what was run."""

import platform
import re
from collections.abc import Callable, Iterator
from importlib import metadata, resources
from typing import NamedTuple

from inckpp import __version__
from inckpp.experiments.captions import describe_budget, describe_failures, describe_scores
from inckpp.experiments.data_facts import DataFacts
from inckpp.experiments.entries import Entry
from inckpp.experiments.scores import SCORES
from inckpp.experiments.study import Study
from inckpp.exports.comparison.latex import escaped
from inckpp.option_names import as_keyword, spelled
from inckpp.wording import counted, listed

LIBRARIES = ("scikit-learn", "SciPy", "NumPy")
SCALINGS = {
    "minmax": "each scaled from 0 to 1",
    "auto": "scaled from 0 to 1",
    "standard": "each standardised to mean 0 and variance 1",
    "robust": "each centred on its median and divided by its interquartile range",
}
# The keys in references.bib.
SOURCES = {
    "kmeans": ("lloyd1982", "arthur2007"),
    "ward": ("ward1963",),
    "pam": ("kaufman1990",),
    "clara": ("kaufman1990",),
    "inckpp": ("cheng2022",),
    "inckpp_swap": ("cheng2022",),
    "inckm": ("yu2018",),
    "kpp": ("arthur2007", "park2009"),
    "fkm": ("park2009",),
    "silhouette": ("rousseeuw1987",),
    "davies_bouldin": ("davies1979",),
    "calinski_harabasz": ("calinski1974",),
    "ari": ("hubert1985",),
}
DEFINED = {
    "total_distance": "the total distance from each row to the medoid of its cluster",
    "sum_of_squares": "the within-cluster sum of squares",
    "ari": "the adjusted Rand index (ARI) against the known classes",
}


class Cite(NamedTuple):
    keys: tuple[str, ...]


Piece = str | Cite


def methods_text(study: Study) -> str:
    """With citations as (Author, year). The notes on preparing each data set follow it."""
    return _joined(study, str, lambda keys: f" ({'; '.join(map(_author_and_year, keys))})")


def methods_latex(study: Study) -> str:
    return _joined(study, escaped, lambda keys: "~\\cite{" + ",".join(keys) + "}")


def bibliography(study: Study) -> str:
    """The BibTeX entries that the paragraph cites."""
    cited = {key for piece in _pieces(study) if isinstance(piece, Cite) for key in piece.keys}
    return "\n".join(entry for key, entry in _references().items() if key in cited)


def _joined(study: Study, text: Callable[[str], str], cite: Callable[[tuple[str, ...]], str]) -> str:
    pieces = (piece for piece in _pieces(study) if piece != Cite(()))
    paragraph = "".join(cite(piece.keys) if isinstance(piece, Cite) else text(piece) for piece in pieces)
    notes = [
        f"Notes on preparing {name}: {' '.join(facts.notes)}"
        for name, facts in study.data.items()
        if facts.notes
    ]
    return "\n\n".join([paragraph, *map(text, notes)])


def _pieces(study: Study) -> Iterator[Piece]:
    plan = study.plan
    yield "We compared "
    yield from _series([_algorithm(plan.entries[name]) for name in study.algorithms])
    for name, facts in study.data.items():
        yield f". {_data(name, facts, study.ks(name))}"
    yield f". {describe_budget(study)} The seed of every run was drawn from the seed {plan.seed}. "
    yield "Runs were scored by "
    yield from _series([_score(name) for name in study.usual_scores()])
    failures = [spelled(failure, as_keyword) for failure in describe_failures(study)]
    yield " ".join([".", *describe_scores(study), *failures])
    if study.has_range:
        yield " The elbow of a sum is the k at which it lies farthest below the line between its ends."
    if len(study.algorithms) > 1:
        yield (
            " Each pair of algorithms was compared by Welch's t-test, or by a permutation test where neither "
            "varied, with Cohen's d as the effect size. For each data set, k and score, the p-values were "
            "adjusted by Holm's method"
        )
        yield from (Cite(("holm1979",)), ".")
    if study.across_data:
        averaged = ", each score averaged over k," if study.has_range else ""
        test = "Friedman's test" if len(study.ranks) > 2 else "the sign test, Friedman's test for two,"
        yield f" Across the data sets the algorithms were ranked{averaged} and the ranks compared by {test}"
        yield from (Cite(("friedman1937",)), " with Kendall's W as the effect size.")
    versions = [f"{name} {metadata.version(name)}" for name in LIBRARIES]
    yield f" We used inckpp {__version__} with {listed([*versions, f'Python {platform.python_version()}'])}."


def _series(items: list[list[Piece]]) -> Iterator[Piece]:
    for place, item in enumerate(items):
        if place:
            yield "; and " if place == len(items) - 1 else "; "
        yield from item


def _algorithm(entry: Entry) -> list[Piece]:
    if entry.is_own:
        keys = SOURCES["fkm"] if entry.has_medoids else ()
    else:
        keys = SOURCES.get(entry.kind.removesuffix("_sample"), ())
    return [f"{entry.title}, that is, {entry.description}", Cite(keys)]


def _score(name: str) -> list[Piece]:
    return [DEFINED.get(name, f"the {SCORES[name].in_sentence}"), Cite(SOURCES.get(name, ()))]


def _data(name: str, facts: DataFacts, ks: list[int]) -> str:
    if not facts.features:
        table = f"is a matrix of the distances between {counted(facts.rows, 'item')}, and was clustered"
    else:
        scaling = f", {SCALINGS[facts.scaling]}" if facts.scaling in SCALINGS else ""
        shape = f"{counted(facts.rows, 'row')} and {counted(facts.features, 'feature')}"
        table = f"has {shape}{scaling}, and was clustered by {facts.metric} distance"
    is_span = len(ks) > 2 and ks == list(range(ks[0], ks[-1] + 1))
    of_k = f"from {ks[0]} to {ks[-1]}" if is_span else f"= {listed(ks, len(ks))}"
    return f"The data set {name} {table} for k {of_k}"


def _references() -> dict[str, str]:
    text = resources.files(__package__).joinpath("references.bib").read_text(encoding="utf-8")
    return {
        found[1]: found[0] for found in re.finditer(r"^@\w+\{(\w+),.*?^\}\n", text, re.MULTILINE | re.DOTALL)
    }


def _author_and_year(key: str) -> str:
    fields = dict(re.findall(r"^  (\w+) = \{(.*)\}", _references()[key], re.MULTILINE))
    names = [author.partition(",")[0] for author in fields["author"].replace("{\\'n}", "ń").split(" and ")]
    authors = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
    return f"{authors}, {fields['year']}"
