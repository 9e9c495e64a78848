"""What `inckpp cluster` prints: a summary for a person, or JSON for a program."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TextIO

import numpy as np

from inckpp.analysis import captions
from inckpp.analysis.doubts import MOST_SHOWN
from inckpp.api.results import ClusterResult
from inckpp.models.assigning import Assignment
from inckpp.notes import Note, sentences
from inckpp.option_names import as_flag
from inckpp.preparation.doubts import Doubt
from inckpp.wording import counted, listed, named

JSON_FORMAT = 1
CLUSTERS_LISTED = 50
MEMBERS_LISTED = 8


@dataclass(frozen=True, eq=False)
class Printout:
    clusters: ClusterResult
    bound: float | None
    assignment: Assignment | None

    def as_json(self) -> dict[str, Any]:
        findings, suggestion, stability = (
            self.clusters._findings,
            self.clusters._suggestion,
            self.clusters._stability,
        )
        data, result, positions = findings.data, findings.result, findings.data.positions
        found = {
            "format": JSON_FORMAT,
            "k": findings.k,
            "se": result.se,
            "silhouette": findings.silhouette.mean if findings.silhouette else None,
            "ari": findings.agreement.ari if findings.agreement else None,
            "clusters_found": suggestion.found if suggestion else None,
            "verdict": suggestion.verdict if suggestion else None,
            "features": list(data.features),
            "medoid_rows": [int(np.argmax(positions == row)) for row in result.medoids],
            "sizes": findings.sizes.tolist(),
            "stability": [None] * findings.k if stability is None else stability.tolist(),
            "notes": self.clusters._notes(as_flag),
            "labels": _labels(np.append(result.labels, -1)[positions]),
            "names": self.clusters._cluster_names,
            "columns": self.clusters.columns.rename_axis("name").reset_index().to_dict("records"),
            "doubts": [doubt_json(doubt) for doubt in self.clusters.doubts],
        }
        if data.weights is not None:
            found["weights"] = findings.totals.tolist()
        if self.bound is not None:
            found["lower_bound"] = self.bound
        if self.assignment:
            found["new_rows"] = assignment_json(self.assignment)
        return found

    def as_text(self) -> Iterator[str]:
        findings, suggestion = self.clusters._findings, self.clusters._suggestion
        data = findings.data
        yield from sentences((note for note in data.notes if not note.is_warning), as_flag)
        yield captions.data_caption(data)
        if (
            len(data.features) > captions.FEATURES_NAMED + 1
            and data.shape != "series"
            and findings.telling_features
        ):
            yield f"The features are {named(data.features, len(data.features))}."
        yield from doubt_lines(self.clusters.doubts)
        if verdict := captions.verdict_on(findings, suggestion):
            yield from ("", verdict.headline, verdict.reason)
        if suggestion and suggestion.alternatives:
            yield f"Also worth a look: k = {listed(suggestion.alternatives)}."
        for label in range(min(findings.k, CLUSTERS_LISTED)):
            yield from ("", *self._cluster_lines(label))
        if (more := findings.k - CLUSTERS_LISTED) > 0:
            yield from ("", f"And {counted(more, 'more cluster')}: -o or --json has them all.")
        yield from ("", captions.method_caption(findings))
        if self.bound is not None:
            from inckpp.bounding import describe_gap

            yield describe_gap(findings.result.se, self.bound)
        silhouette = findings.silhouette
        yield (
            f"Mean silhouette {silhouette.mean:.2f}." if silhouette else captions.silhouette_caption(findings)
        )
        if findings.agreement:
            yield captions.agreement_caption(findings.agreement.ari, data.recipe.class_column)
        yield from filter(None, [captions.row_silhouette_caption(findings)])
        if self.assignment:
            yield self.assignment.summary

    def _cluster_lines(self, label: int) -> Iterator[str]:
        findings, stability = self.clusters._findings, self.clusters._stability
        cluster = findings.cluster(label)
        size, medoid = len(cluster.members), findings.row_titles(cluster.members[:1])[0]
        share = captions.share_caption(findings, label)
        yield f"Cluster {label}: {counted(size, 'row')} ({share}), medoid {medoid}"
        yield f"  {self.clusters._cluster_names[label]}"
        for trait in cluster.traits:
            yield f"  {trait.feature}: {trait.kind} ({trait.detail})"
        for trait in cluster.other_traits:
            yield f"  Also, {trait.feature}: {trait.kind} ({trait.detail})"
        if average := captions.average_caption(findings, cluster):
            yield f"  {average}"
        if not findings.telling_features:
            yield f"  {listed(findings.row_titles(cluster.members[:MEMBERS_LISTED]), MEMBERS_LISTED, size)}"
        if findings.k > 1 and stability is not None:
            yield f"  {captions.stability_caption(stability[label])}"


def doubt_lines(doubts: list[Doubt]) -> Iterator[str]:
    for doubt in doubts[:MOST_SHOWN]:
        yield from ("", f"Doubt: {doubt.note.sentence(as_flag)}", f"  {doubt.action}: {_flags(doubt)}")


def doubt_json(doubt: Doubt) -> dict[str, Any]:
    return {
        "code": doubt.code,
        "columns": doubt.columns,
        "message": doubt.note.sentence(as_flag),
        "change": doubt.change,
        "flags": _flags(doubt),
    }


def _flags(doubt: Doubt) -> str:
    return " ".join(as_flag(name, value) for name, value in doubt.change.items())


def assignment_json(assignment: Assignment) -> dict[str, Any]:
    """The lists have an entry for each data row of the file."""
    shaped, movement = assignment.shaped, assignment.movement
    found: dict[str, Any] = {
        "labels": _labels(assignment.source_labels),
        "unlike": shaped.for_source(assignment.unlike, False).tolist(),
        "notes": sentences(assignment.notes, as_flag),
    }
    if movement:
        found["movement"] = movement.counts.tolist()
    return found


def show_warnings(notes: Iterable[Note], prefix: str = "") -> None:
    for warning in sentences((note for note in notes if note.is_warning), as_flag):
        show(f"Warning: {prefix}{warning}", sys.stderr)


def show(line: str, stream: TextIO) -> None:
    """Print a line that may hold a file's text: its control characters must not steer the terminal."""
    print("".join(sign if sign.isprintable() else " " for sign in line), file=stream)


def _labels(labels: np.ndarray) -> list[int | None]:
    return [label if label >= 0 else None for label in labels.tolist()]
