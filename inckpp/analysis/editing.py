"""Split, merge and name clusters. The other clusters keep their rows, names and colours."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral

import numpy as np

from inckpp.algorithms import Method
from inckpp.analysis.fitting import central_rows
from inckpp.analysis.naming import suggested_names
from inckpp.analysis.partition import Edit, Partition, Reassignment
from inckpp.analysis.result import Findings, describe_partition
from inckpp.errors import InputError

LONGEST_NAME = 100


@dataclass(frozen=True)
class Names:
    """By cluster. One that is in neither gets a suggestion."""

    typed: Mapping[int, str] = field(default_factory=dict)
    kept: Mapping[int, str] = field(default_factory=dict)  # earlier suggestions, which must not change

    def complete(self, suggested: list[str]) -> list[str]:
        given = {**self.kept, **self.typed}
        taken = set(given.values())
        return [
            given.get(label) or (f"{name} ({label})" if name in taken else name)
            for label, name in enumerate(suggested)
        ]

    def renamed(self, names: Mapping[int, str], k: int) -> "Names":
        """An empty name brings back the suggestion."""
        if not hasattr(names, "items"):
            raise InputError('Give the names by number, as in {0: "Regulars"}.')
        typed = dict(self.typed)
        for label, name in names.items():
            check_cluster(label, k)
            if not isinstance(name, str) or len(name) > LONGEST_NAME:
                raise InputError(
                    f"The name of cluster {label} must be text of at most {LONGEST_NAME} letters."
                )
            typed[int(label)] = " ".join(name.split())
        return replace(self, typed={label: name for label, name in typed.items() if name})

    def after(self, edit: Edit, before: list[str]) -> "Names":
        """A typed name stays with the larger part of a split, or with a merger."""
        kept, typed, last = dict(enumerate(before)), dict(self.typed), len(before) - 1
        del kept[edit.cluster]
        if edit.other is not None:
            first, second = sorted((edit.cluster, edit.other))
            del kept[edit.other]
            name = typed.pop(edit.other, None)
            if name := typed.pop(edit.cluster, name):
                typed[first] = name
            for names in (kept, typed):
                if last in names:
                    names[second] = names.pop(last)
        return Names(typed, kept)


def names_of(findings: Findings, names: Names) -> list[str]:
    return names.complete(suggested_names(findings))


def edited(findings: Findings, edit: Edit) -> Findings:
    check_cluster(edit.cluster, findings.k)
    if edit.other is None:
        edit = Edit(int(edit.cluster))
        partition = _split(findings, edit.cluster)
    else:
        check_cluster(edit.other, findings.k)
        edit = Edit(int(edit.cluster), other := int(edit.other))
        partition = _merged(findings, *sorted((edit.cluster, other)))
    partition = replace(partition, edits=(*partition.edits, edit))
    return Findings.of(findings.data, describe_partition(findings.data, partition, findings.method))


def check_cluster(label: object, k: int) -> None:
    if isinstance(label, bool) or not isinstance(label, Integral) or not 0 <= int(label) < k:
        raise InputError(f"There is no cluster {label!r}. The clusters are numbered from 0 to {k - 1}.")


def can_split(findings: Findings, label: int) -> bool:
    return len(findings.data.space.first_distinct(findings.members(label)[::-1], 2)) == 2


def _split(findings: Findings, label: int) -> Partition:
    """The larger part keeps the number and the colour, and the other becomes the last cluster."""
    if not can_split(findings, label):
        raise InputError(f"Cluster {label} cannot be split, since it has no two rows that differ.")
    partition, members = findings.partition, np.sort(findings.members(label))
    pair = central_rows(findings.data, members, 2, Method(seed=findings.method.seed))
    if findings.data.space.costs(pair, members).argmin(axis=0).mean() > 0.5:
        pair = pair[::-1]
    larger, smaller = pair.tolist()
    medoids = [*partition.medoids, smaller]
    medoids[label] = larger
    free_colour = min(set(range(findings.k + 1)) - set(partition.colours))
    step = Reassignment(label, (larger, smaller), (label, findings.k))
    return replace(
        partition,
        medoids=tuple(medoids),
        colours=(*partition.colours, free_colour),
        reassignments=(*partition.reassignments, step),
    )


def _merged(findings: Findings, first: int, second: int) -> Partition:
    """The merger has the lower number. The last cluster takes the other, so that only one is renumbered."""
    if first == second:
        raise InputError(f"Cluster {first} cannot be merged with itself. Name two clusters.")
    partition, last = findings.partition, findings.k - 1
    members = np.flatnonzero(np.isin(findings.result.labels, (first, second)))
    medoids, colours = list(partition.medoids), list(partition.colours)
    medoids[first] = int(central_rows(findings.data, members, 1, Method())[0])
    steps = [Reassignment(second, (medoids[first],), (first,))]
    if second != last:
        steps.append(Reassignment(last, (medoids[last],), (second,)))
        medoids[second], colours[second] = medoids[last], colours[last]
    return replace(
        partition,
        medoids=tuple(medoids[:last]),
        colours=tuple(colours[:last]),
        reassignments=(*partition.reassignments, *steps),
    )
