"""A short rule that picks out a cluster's members: "income > 55 and spending ≤ 40"."""

import math
from dataclasses import dataclass
from operator import eq, ge, gt, le, ne
from typing import Any

import numpy as np
import pandas as pd

from inckpp.analysis.profiles import has_order, is_measured, is_scale
from inckpp.analysis.result import Findings
from inckpp.analysis.silhouette import sample_by_cluster
from inckpp.wording import cell, percent

MOST_CONDITIONS = 3
COLUMNS_TRIED = 16
CATEGORIES_TRIED = 8
SEARCH_ROWS = 3_000
# A further condition must add this much to the F1 score, or it is not worth reading.
WORTHWHILE = 0.02
TESTS = {"≤": le, ">": gt, "is": eq, "is not": ne, "is at most": le, "is at least": ge}


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str  # a key of TESTS
    value: Any

    def holds(self, values: pd.DataFrame) -> np.ndarray:
        """A blank meets no condition."""
        column = values[self.column]
        return (TESTS[self.sign](column, self.value) & column.notna()).to_numpy(dtype=bool, na_value=False)

    @property
    def bound(self) -> str:
        if not isinstance(self.value, float):
            return cell(self.value)
        return f"{self.value:,.15g}" if abs(self.value) >= 10_000 else f"{self.value:.15g}"


@dataclass(frozen=True)
class Rule:
    """All its conditions must hold. It is searched for on a sample, and counted on every row."""

    conditions: tuple[Condition, ...]
    precision: float  # the share of members among the rows that it picks
    recall: float  # the share of the members that it picks

    def __str__(self) -> str:
        # A later bound on the same side is the tighter one, and two on opposite sides make a range.
        last = {
            (one.column, one.sign, one.bound if one.sign == "is not" else ""): one for one in self.conditions
        }
        parts = []
        for (column, sign, _), one in last.items():
            if sign == "≤" and (lower := last.get((column, ">", ""))):
                parts.append(f"{lower.bound} < {column} ≤ {one.bound}")
            elif sign != ">" or (column, "≤", "") not in last:
                parts.append(f"{column} {sign} {one.bound}")
        return " and ".join(parts)

    @property
    def record(self) -> str:
        if self.precision == self.recall == 1:
            return "Picks all its members, and no other row."
        recall, precision = percent(self.recall), percent(self.precision)
        return f"Picks {recall} of its members, and is right {precision} of the time."


def rule_for(findings: Findings, label: int) -> Rule | None:
    """Add the condition that raises the F1 score most, while that pays. None if no condition does."""
    labels = findings.result.labels
    telling = [measure.feature for measure in findings.profile.telling(label)]
    columns = list(dict.fromkeys([*telling, *findings.telling_features]))[:COLUMNS_TRIED]
    rows = sample_by_cluster(labels, SEARCH_ROWS)
    left = findings.data.values[columns].iloc[rows]
    weights = (findings.sizes / np.bincount(labels[rows]))[labels[rows]]
    hits, size = weights * (labels[rows] == label), findings.sizes[label]
    conditions: list[Condition] = []
    score = 2 * size / (size + len(labels))
    while len(conditions) < MOST_CONDITIONS:
        tried = [_best_condition(left[name], weights, hits, size) for name in columns]
        better, condition = max(tried, key=lambda pair: round(pair[0], 9), default=(0, None))
        if condition is None or better < score + (WORTHWHILE if conditions else 1e-9):
            break
        conditions.append(condition)
        kept, score = condition.holds(left), better
        left, weights, hits = left[kept], weights[kept], hits[kept]
    picked = np.logical_and.reduce([condition.holds(findings.data.values) for condition in conditions])
    if not conditions or not picked.any():
        return None
    right = int((labels[picked] == label).sum())
    return Rule(tuple(conditions), right / int(picked.sum()), right / int(size))


def _best_condition(
    column: pd.Series, weights: np.ndarray, hits: np.ndarray, size: int
) -> tuple[float, Condition | None]:
    codes, values = pd.factorize(column, sort=has_order(column))
    known = codes >= 0
    graded = is_scale(column)
    if len(values) < (2 if is_measured(column) or graded else 1):
        return 0, None
    picked, right = (np.bincount(codes[known], part[known]) for part in (weights, hits))
    total, total_right = picked.sum(), right.sum()
    if is_measured(column) or graded:
        signs, places = ("is at most", "is at least") if graded else ("≤", ">"), np.arange(len(values) - 1)
        picked, right = picked.cumsum(), right.cumsum()
    else:
        commonest = np.argsort(-picked, kind="stable")[:CATEGORIES_TRIED]
        signs, places = ("is", "is not"), np.union1d(commonest, [right.argmax()])
    picked, right = picked[places], right[places]
    scores = np.array([2 * right / (picked + size), 2 * (total_right - right) / (total - picked + size)])
    side, best = np.unravel_index(scores.round(9).argmax(), scores.shape)
    place = places[best]
    if is_measured(column):
        value = _between(float(values[place]), float(values[place + 1]))
    else:
        value = values[place + side if graded else place]
    return float(scores[side, best]), Condition(str(column.name), signs[side], value)


def _between(low: float, high: float) -> float:
    """The number with the fewest digits from `low` up to, but not including, `high`."""
    middle = low / 2 + high / 2
    shortest = (float(f"{math.nextafter(middle, low):.{digits}g}") for digits in range(1, 16))
    return next((value + 0.0 for value in shortest if low <= value < high), low)
