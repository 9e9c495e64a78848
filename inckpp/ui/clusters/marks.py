"""What a visitor has done to a clustering: names, splits and merges.

Marks belong to the clusters and not to the settings that gave them. So they are there whenever the same
clusters are, and a name follows its cluster into any result that has much the same one.
"""

import hashlib
import json
from dataclasses import dataclass, field, replace

import numpy as np
import streamlit as st

from inckpp.analysis.editing import LONGEST_NAME, Names
from inckpp.analysis.partition import Edit
from inckpp.analysis.result import Findings
from inckpp.ui.session.formats import Format
from inckpp.ui.session.settings import Setting

# A name follows to a cluster that shares this much of the rows of both: Jaccard's index.
SAME_CLUSTER = 0.8
MOST_EDITS = 200
LONGEST_LINK = 2_000  # characters


@dataclass
class Marks:
    clusters: str  # a digest of the clusters before any edit
    names: Names = field(default_factory=Names)
    edits: list[Edit] = field(default_factory=list)
    earlier_names: list[Names] = field(default_factory=list)  # before each edit
    fitted_k: int = 0  # the number of clusters before any edit
    was_shown: bool = False
    cluster: int | None = None
    selection: tuple[int, ...] = ()  # the rows that were dragged over on the map

    def rename(self, label: int, name: str) -> None:
        typed = {other: text for other, text in self.names.typed.items() if other != label}
        self.names = replace(
            self.names, typed=typed | ({label: " ".join(name.split())} if name.strip() else {})
        )

    def edit(self, edit: Edit, names: list[str], count: int) -> None:
        """`count` is the number of edits that the page showed, so that a double click makes only one."""
        if count == len(self.edits):
            self.earlier_names.append(self.names)
            self.edits.append(edit)
            self.names, self.cluster, self.selection = self.names.after(edit, names), None, ()

    def undo(self) -> None:
        """The clusters of the last edit get their earlier names. The others keep what was typed since."""
        if not self.edits:
            return
        edit, typed = self.edits.pop(), dict(self.names.typed)
        last = self.fitted_k - 1 + sum(1 if one.other is None else -1 for one in self.edits)
        if edit.other is None:
            typed.pop(last + 1, None)
        elif (freed := max(edit.cluster, edit.other)) in typed:
            typed[last] = typed.pop(freed)
        earlier = self.earlier_names.pop() if self.earlier_names else Names(typed)  # a link has none
        touched = (edit.cluster, edit.other)
        typed = {label: name for label, name in typed.items() if label not in touched}
        typed |= {label: name for label, name in earlier.typed.items() if label in touched}
        self.names, self.cluster, self.selection = replace(earlier, typed=typed), None, ()


def _parse(text: str) -> Marks:
    try:
        clusters, edits, typed = json.loads(text)
        names = Names({int(label): str(name)[:LONGEST_NAME] for label, name in typed.items()})
        return Marks(str(clusters), names, [Edit(*map(int, edit)) for edit in edits[:MOST_EDITS]])
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        raise ValueError("it is damaged") from None


def _spell(marks: Marks) -> str:
    edits = [[edit.cluster] if edit.other is None else [edit.cluster, edit.other] for edit in marks.edits]
    return json.dumps([marks.clusters, edits, marks.names.typed], ensure_ascii=False, separators=(",", ":"))


LINKED: Setting[Marks | None] = Setting("marks", Format(_parse, _spell), None)


def marks_for(findings: Findings, names: Names | None = None) -> Marks:
    """`findings` is without the visitor's edits, and `names` are those that it was saved with."""
    labels = _by_source_row(findings)
    digest = hashlib.sha256(labels.tobytes() + repr(names).encode()).hexdigest()[:10]
    known = st.session_state.setdefault("clusters.marks", {})
    if (key := (findings.data.source.digest, digest)) not in known:
        linked = LINKED.value
        is_linked = linked is not None and linked.clusters == digest and not known
        known[key] = linked if is_linked else Marks(digest, names or Names())
        known[key].fitted_k = findings.k
    return known[key]


def carry_names(findings: Findings, marks: Marks) -> None:
    """Give the clusters on screen the names of those that were on screen last, and update the link."""
    labels, source = _by_source_row(findings), findings.data.source.digest
    last = st.session_state.get("clusters.named")
    if last and last[0] == source and last[1] is not marks:
        _, earlier, earlier_labels = last
        for label, name in earlier.names.typed.items():
            successor = _successor(earlier_labels == label, labels)
            # The latest name wins, but not over one that has just come with a saved model.
            if successor is not None and (marks.was_shown or successor not in marks.names.typed):
                marks.rename(successor, name)
    marks.was_shown = True
    if marks.names.typed or not last or last[0] != source or not last[1].names.typed:
        st.session_state["clusters.named"] = (source, marks, labels)
    has_marks = marks.edits or marks.names.typed
    LINKED.set(marks if has_marks and len(_spell(marks)) <= LONGEST_LINK else None)


def has_left_edits(findings: Findings, marks: Marks) -> bool:
    """Whether a change of settings led here from clusters that were split or merged."""
    source = findings.data.source.digest
    if findings.is_edited:
        st.session_state["clusters.edited"] = (source, marks)
        return False
    last = st.session_state.get("clusters.edited")
    if last and last[1] is marks:  # the edits were undone
        del st.session_state["clusters.edited"]
        return False
    return bool(last and last[0] == source)


def _by_source_row(findings: Findings) -> np.ndarray:
    return np.append(findings.result.labels, -1).astype(np.int16)[findings.data.positions]


def _successor(members: np.ndarray, labels: np.ndarray) -> int | None:
    """Only rows that both results have count, so that a filter does not cost the names."""
    members = members & (labels >= 0)
    if not members.any():
        return None
    label = int(np.bincount(labels[members]).argmax())
    shared = np.sum(members & (labels == label)) / np.sum(members | (labels == label))
    return label if shared >= SAME_CLUSTER else None
