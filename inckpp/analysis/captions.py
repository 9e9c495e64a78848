"""Sentences about a clustering, each computed from it."""

from inckpp.algorithms import ALGORITHMS
from inckpp.analysis.choosing_k.judgement import Judgement
from inckpp.analysis.choosing_k.suggestion import Suggestion
from inckpp.analysis.headers import distinct_items
from inckpp.analysis.result import Cluster, Findings
from inckpp.analysis.stability import stability_in_words
from inckpp.preparation import Prepared
from inckpp.wording import counted, named, number, percent, plainly, quoted, things_of

FEATURES_NAMED = 4  # in the one line under the answer
SCALED = {
    "auto": "scaled automatically",
    "minmax": "scaled from 0 to 1",
    "standard": "standardised",
    "robust": "scaled by quartiles",
}


def things_in(data: Prepared) -> str:
    """What the rows are, in the plural."""
    return things_of(data.recipe.stated.per or data.recipe.name_column or "") or "rows"


def data_caption(data: Prepared) -> str:
    """What was clustered, and what was not."""
    table, recipe = data.table, data.recipe
    rows = counted(len(table.frame), "row")
    if len(data.rows) < len(table.frame):
        rows = f"{len(data.rows):,} of {rows}"
    if recipe.stated.per:
        rows += f", one for each {quoted(recipe.stated.per)},"
    elif recipe.shaping.conditions and not data.shaped.key:
        rows = f"{len(data.rows):,} of {counted(len(data.source.frame), 'row')}"
    if data.space.metric.is_matrix:
        return f"Clustered {rows} by the distances in the matrix."
    how = f"{data.space.metric.title} distance"
    if recipe.scaling in SCALED and not data.space.metric.takes_mixed and data.shape != "places":
        how = f"{SCALED[recipe.scaling]}, {how}"
    features = named(distinct_items(data.features), FEATURES_NAMED)
    if data.shape == "series":
        features = f"the series from {quoted(data.features[0])} to {quoted(data.features[-1])}"
    weighted = f", weighted by {quoted(recipe.weight_column)}," if recipe.weight_column else ""
    return f"Clustered {rows}{weighted} on {features} ({how})."


def verdict_on(findings: Findings, suggestion: Suggestion | None) -> Judgement | None:
    """The verdict on the suggested k is not that on another, or on clusters that were edited."""
    if suggestion and suggestion.k == findings.k and not findings.is_edited:
        return suggestion
    return findings.judgement


def answer(findings: Findings, suggestion: Suggestion | None) -> str:
    """The result in one sentence."""
    verdict = verdict_on(findings, suggestion)
    return verdict.headline if verdict else f"{counted(findings.k, 'cluster')}."


def share_caption(findings: Findings, label: int) -> str:
    """A cluster's share of the rows or, with its total, of their weights."""
    share, column = percent(findings.shares[label]), findings.data.recipe.weight_column
    return share if column is None else f"{quoted(column)} {number(findings.totals[label])}, or {share}"


def stability_caption(value: float) -> str:
    return f"{stability_in_words(value).capitalize()} when the rows are resampled ({percent(value)} overlap)."


def average_caption(findings: Findings, cluster: Cluster) -> str:
    """What to say of a cluster in place of traits, if anything."""
    plain = not cluster.traits and findings.k > 1 and findings.telling_features
    return "Near the average on every feature." if plain else ""


def method_caption(findings: Findings) -> str:
    method, result = findings.method, findings.result
    stretch = "" if result.stretch is None else f", λ = {result.stretch:g}"
    total = "sum" if findings.data.weights is None else "weighted sum"
    edits = f", then {counted(len(findings.partition.edits), 'edit')} by hand" if findings.is_edited else ""
    return (
        f"{ALGORITHMS[method.algorithm].title}{stretch}, k = {len(findings.partition.fitted)}, "
        f"seed {method.seed}{edits}. The total distance (SE), the {total} of the rows' distances to their "
        f"medoids, is {plainly(result.se, 6)}."
    )


def scan_caption(suggestion: Suggestion) -> str:
    scan = suggestion.scan
    caption = "Silhouette: higher is better. SE, the total distance to the medoids, always falls: "
    caption += "look for an elbow."
    if scan.rows < scan.total_rows:
        caption += f" Estimated on {scan.rows:,} of {scan.total_rows:,} rows."
    return caption


def splits_caption(suggestion: Suggestion) -> str:
    scan = suggestion.scan
    caption = "Each block is a cluster. The ribbons show where its rows go at the next k."
    if scan.rows < scan.total_rows:
        caption += f" Drawn from {scan.rows:,} of {scan.total_rows:,} rows."
    return caption


def silhouette_caption(findings: Findings) -> str:
    silhouette = findings.silhouette
    if silhouette is None:
        case = "a single cluster" if findings.k == 1 else "a cluster for every row"
        return f"The silhouette is not defined for {case}."
    misplaced = silhouette.weights[silhouette.values < 0].sum() / silhouette.weights.sum()
    caption = (
        f"Mean silhouette {silhouette.mean:.2f}. A row near 1 is deep in its cluster, one near 0 is on a "
        f"border, and one below 0 ({percent(misplaced) if misplaced else 'none'} here) is nearer to another."
    )
    if silhouette.sampled:
        caption += f" Estimated on {len(silhouette.rows):,} rows, drawn from every cluster."
    return caption


def row_silhouette_caption(findings: Findings) -> str:
    if findings.silhouette and findings.silhouette.sampled:
        return "Each row's silhouette is an estimate, from its distances to a sample of every cluster."
    return ""


def profile_caption(findings: Findings, shown: int) -> str:
    if findings.data.space.metric.is_matrix:
        return "The distance between each two medoids."
    measures = findings.profile.compared
    caption = "Each cluster's average: red is above that of all rows, blue below."
    if len(measures) > shown:
        what = "numbers and categories" if any(one.category for one in measures) else "features"
        return f"{caption} These {shown} of {len(measures):,} {what} separate the clusters best."
    return f"{caption} The features that separate the clusters best come first."


def agreement_caption(ari: float, column: str | None) -> str:
    return (
        f'Agreement with "{column}": ARI {number(round(ari, 2))}. '
        "The adjusted Rand index is 1 for a perfect match and about 0 for a random one."
    )
