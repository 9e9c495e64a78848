"""All that was decided about one column. roles.py decides it."""

from dataclasses import dataclass
from enum import StrEnum

from inckpp.preparation.meanings.meaning import Kind, Meaning
from inckpp.preparation.rules.tails import Tail
from inckpp.preparation.scaling import Scale
from inckpp.wording import named


class Role(StrEnum):
    FEATURE = "feature"
    DESCRIPTOR = "descriptor"
    UNUSED = "unused"
    NAME = "name"
    CLASS = "class"
    WEIGHT = "weight"


class Decider(StrEnum):
    VALUES = "values"
    NAME = "name"
    USER = "user"


class Reason(StrEnum):
    """Why a column is not a feature. Saved models hold these values, so a released one never changes."""

    CHOSEN = "chosen"
    EMPTY = "empty"
    CONSTANT = "constant"
    ONE_VALUE = "one_value"
    SURVEY_RECORD = "survey_record"
    DATE = "date"
    IDENTIFIER = "identifier"
    TRUE_CLASS = "true_class"
    EARLIER_CLUSTERING = "earlier_clustering"
    TEXT = "text"
    PARTLY_NUMBERS = "partly_numbers"
    NOT_IN_MATRIX = "not_in_matrix"
    SPLIT_LIST = "split_list"
    SAME_FOR_KEY = "same_for_key"
    BESIDE_PRESENCE = "beside_presence"
    MOSTLY_BLANK = "mostly_blank"
    SUMMARY = "summary"
    COPY = "copy"
    BESIDE_PLACE = "beside_place"
    COORDINATES = "coordinates"
    WOULD_OUTWEIGH = "would_outweigh"
    NOISE = "noise"


# `{related}` stands for the column's `related`.
EXPLANATIONS = {
    Reason.CHOSEN: "by your choice",
    Reason.EMPTY: "empty",
    Reason.CONSTANT: "constant",
    Reason.ONE_VALUE: "one value, or blank",
    Reason.SURVEY_RECORD: "the survey tool's own records",
    Reason.DATE: "a date or time",
    Reason.IDENTIFIER: "an ID or code",
    Reason.TRUE_CLASS: "likely the true classes",
    Reason.EARLIER_CLUSTERING: "from an earlier clustering",
    Reason.TEXT: "text",
    Reason.PARTLY_NUMBERS: "only partly numbers",
    Reason.NOT_IN_MATRIX: "not part of the matrix",
    Reason.SPLIT_LIST: "split into tick boxes",
    Reason.SAME_FOR_KEY: "the same in all rows of one {related}",
    Reason.BESIDE_PRESENCE: "the clusters are formed by which {related} each has",
    Reason.MOSTLY_BLANK: "mostly blank",
    Reason.SUMMARY: "a total, an average or an extreme of {related}",
    Reason.COPY: "a copy of {related} on another scale",
    Reason.BESIDE_PLACE: "the clusters are places",
    Reason.COORDINATES: "coordinates, which say where a row is and not what it is like",
    Reason.WOULD_OUTWEIGH: "flags, codes and categories would outweigh the other columns",
    Reason.NOISE: "unrelated to the other columns, whose groups it would blur",
}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    role: Role
    reason: Reason | None = None
    related: tuple[str, ...] = ()  # the other columns that the reason is about
    decided_by: Decider = Decider.VALUES
    weight: float = 1.0
    # The treatment, in the order in which it is applied. A column that is not used has no meaning.
    meaning: Meaning | None = None
    tail: Tail | None = None
    fill: float | str | None = None  # what a blank becomes, if the rule for blanks is "fill"
    scale: Scale | None = None

    @property
    def explanation(self) -> str:
        return EXPLANATIONS[self.reason].format(related=named(self.related, 3)) if self.reason else ""

    @property
    def treatment(self) -> str:
        """What is done to the cells before they are scaled, in words."""
        steps = [f"read {self.meaning.remark}"] if self.meaning and self.meaning.remark else []
        if self.tail:
            steps.append(self.tail.remark)
        return "; ".join(steps)
