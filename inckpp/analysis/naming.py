"""A name for each cluster, made from what sets it apart: "High income, low spending"."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from inckpp.analysis.headers import item_of
from inckpp.analysis.profiles import NOTABLE, Measure, Profile, kind_of, strength
from inckpp.analysis.projection import project
from inckpp.analysis.result import Findings
from inckpp.wording import shortened

# A second trait is added to a name up to this many words in all, or where it takes that to tell two apart.
MOST_WORDS = 7
# Of the traits with at least this share of the strongest one's strength, the shortest is named.
NEARLY_AS_STRONG = 0.8
TRAITS_TRIED = 12
LONGEST_ACRONYM = 5
LONGEST_PART = 34
HALFWAY = 0.1  # to within this share of the range of the clusters' averages
# The answers of a yes-or-no column mean nothing without it, so the column's own name is used.
YES, NO = {"yes", "y", "true", "ticked"}, {"no", "n", "false", "not ticked"}
# A series rises or falls when its last third differs from its first by this share of its usual size.
TREND = 0.25
LEVELS = {2: ("low", "high"), 3: ("low", "middle", "high"), 4: ("lowest", "low", "high", "highest")}
COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")


def suggested_names(findings: Findings) -> list[str]:
    """No two are alike. Where traits do not tell two clusters apart, their medoids do."""
    if findings.k == 1:
        return ["All rows"]
    medoids = findings.result.medoids
    likenesses = [
        f"like {shortened(name, LONGEST_PART)}"
        for name in findings.row_names(medoids) or findings.row_titles(medoids)
    ]
    describe = {"series": _by_course, "places": _by_direction}.get(findings.data.shape, _by_traits)
    parts = describe(findings)
    for twins in _twins(parts):
        for label in twins:
            parts[label].append(likenesses[label])
    for twins in _twins(parts):
        for label in twins:
            parts[label].append(f"cluster {label}")
    names = [", ".join(words or [like]) for words, like in zip(parts, likenesses, strict=True)]
    return [name[0].upper() + name[1:] for name in names]


def _twins(parts: list[list[str]]) -> Iterator[list[int]]:
    """The groups of clusters that so far have the same parts in their names, in whatever order."""
    alike = defaultdict(list)
    for label, words in enumerate(parts):
        alike[frozenset(words)].append(label)
    return (labels for labels in alike.values() if len(labels) > 1)


def _by_traits(findings: Findings) -> list[list[str]]:
    questions = findings.data.table.labels
    measures = (
        replace(one, feature=questions.get(one.feature, one.feature)) for one in findings.profile.measures
    )
    profile = Profile(tuple(measures))
    parts = [_main_traits(profile, label) for label in range(findings.k)]
    for twins in _twins(parts):
        _tell_apart(parts, twins, profile)
    return parts


def _main_traits(profile: Profile, label: int) -> list[str]:
    """The strongest trait, and the one that best parts the cluster from others that have the first too."""
    # A name speaks for most of the members.
    telling = [one for one in profile.telling(label) if one.category is None or one.means[label] > 0.5]
    # "High" and "low" say more than "mid-range".
    telling = sorted(telling, key=lambda measure: _level(measure, label) == "mid-range")[:TRAITS_TRIED]
    if not telling:
        return []
    phrases = [_phrase(measure, _level(measure, label)) for measure in telling]
    lengths = np.array([len(phrase.split()) for phrase in phrases])
    strengths = np.array([strength(measure, label) for measure in telling])
    strengths[[_level(measure, label) == "mid-range" for measure in telling]] /= 2
    first = _shortest_of_strongest(strengths, lengths)
    rivals = [other for other in range(len(telling[0].scores)) if _shares(telling[first], label, other)]
    is_too_long = lengths + lengths[first] > MOST_WORDS
    if rivals:
        gaps = [np.abs(measure.scores[rivals] - measure.scores[label]).min() for measure in telling]
        strengths = np.nan_to_num(gaps) + NOTABLE * strengths
        strengths[is_too_long] /= 2
    else:
        strengths[is_too_long] = 0
    strengths[first] = 0
    if not strengths.any():
        return [phrases[first]]
    return [phrases[place] for place in sorted([first, _shortest_of_strongest(strengths, lengths)])]


def _shortest_of_strongest(strengths: np.ndarray, lengths: np.ndarray) -> int:
    strong = np.flatnonzero(strengths >= NEARLY_AS_STRONG * strengths.max())
    return int(strong[np.lexsort((-strengths[strong].round(9), lengths[strong]))[0]])


def _shares(measure: Measure, label: int, other: int) -> bool:
    """Whether the same would be said of another cluster."""
    return (
        other != label and strength(measure, other) > 0 and _level(measure, other) == _level(measure, label)
    )


def _tell_apart(parts: list[list[str]], twins: list[int], profile: Profile) -> None:
    """Mark the highest and the lowest of some clusters, on the measure in which they differ most."""
    measures = [measure for measure in profile.measures if measure.is_known[twins].all()]
    measure = max(measures, key=lambda measure: np.ptp(measure.scores[twins]), default=None)
    if measure is None or np.ptp(measure.scores[twins]) <= NOTABLE:
        return
    lower, *_, higher = np.array(twins)[measure.scores[twins].argsort()]
    if measure.category is None:
        _sharpen(parts[higher], measure, "high", "higher")
        _sharpen(parts[lower], measure, "low", "lower")
    elif (phrase := _phrase(measure, measure.category)) not in parts[higher]:
        parts[higher].append(phrase)


def _level(measure: Measure, label: int) -> str:
    """As on the card, but a cluster halfway between the highest and the lowest is called neither."""
    low, high = np.nanmin(measure.scores), np.nanmax(measure.scores)
    is_halfway = abs(measure.scores[label] - (low + high) / 2) < HALFWAY * (high - low)
    return "mid-range" if is_halfway and measure.category is None else kind_of(measure, label)


def _sharpen(words: list[str], measure: Measure, kind: str, comparative: str) -> None:
    """Tell a cluster from its twin, without naming a column twice."""
    if (phrase := _phrase(measure, kind)) in words:
        words[words.index(phrase)] = f"very {phrase}"
    elif not any(word.endswith(_noun(measure.feature)) for word in words):
        words.append(_phrase(measure, comparative))
        if len(words) > 2 and len(" ".join(words).split()) > MOST_WORDS:
            del words[1]


def _phrase(measure: Measure, kind: str) -> str:
    noun = _noun(measure.feature)
    if measure.category is None:
        return f"{kind.removesuffix('-range')} {noun}"
    if kind.lower() in YES | NO and not item_of(measure.feature).endswith("?"):
        return noun if kind.lower() in YES else f"no {noun}"
    # "High" suits a short header, but not a question or a statement.
    if measure.side and len(measure.feature) <= LONGEST_PART and not measure.feature.endswith("?"):
        return f"{measure.side} {noun}"
    return f"{noun}{' ' if noun.endswith('?') else ': '}{shortened(kind, LONGEST_PART)}"


def _noun(column: str) -> str:
    """A header as words in a sentence: "Annual_Income (k$)" is "annual income", and "GDP" stays."""
    words = re.sub(r"\s+[(\[].*?[)\]]|_(?![0-9])", " ", item_of(column)).split() or [column]
    is_all_capitals = column.isupper() and any(
        len(word) > LONGEST_ACRONYM and word.isalpha() for word in words
    )
    words = [word.lower() if is_all_capitals or word[1:].islower() else word for word in words]
    return shortened(" ".join(words), LONGEST_PART)


def _by_course(findings: Findings) -> list[list[str]]:
    """The level of each cluster's average series, and its trend or its peak."""
    values = findings.data.values
    courses = values.groupby(findings.result.labels).mean().to_numpy(dtype=float)
    courses = np.nan_to_num(courses / (np.nanmax(np.abs(courses)) or 1))
    levels, third = courses.mean(axis=1), max(1, courses.shape[1] // 3)
    words = LEVELS.get(findings.k, ("very low", "low", "middle", "high", "very high"))
    ranks = levels.argsort().argsort() * len(words) // findings.k
    by_level = not findings.data.space.metric.is_angular and levels.std() > courses.std(axis=1).mean() / 2
    parts = []
    for course, rank in zip(courses, ranks, strict=True):
        usual = TREND * np.abs(course).mean()
        first, last = course[:third].mean(), course[-third:].mean()
        middle = course[third:-third].mean() if len(course) > 2 * third else (first + last) / 2
        if middle > max(first, last) + usual:
            shape = f"peak at {shortened(values.columns[course.argmax()], LONGEST_PART)}"
        elif middle < min(first, last) - usual:
            shape = f"dip at {shortened(values.columns[course.argmin()], LONGEST_PART)}"
        else:
            shape = "steady" if abs(last - first) <= usual else "rising" if last > first else "falling"
        parts.append([words[rank], shape] if by_level else [shape])
    return parts


def _by_direction(findings: Findings) -> list[list[str]]:
    """Places with names are best known by their medoid's; others by where they lie."""
    medoids = findings.result.medoids
    if names := findings.row_names(medoids):
        return [[f"around {shortened(name, LONGEST_PART)}"] for name in names]
    offsets = project(findings.data).coordinates[medoids]
    offsets = offsets - (offsets.min(axis=0) + offsets.max(axis=0)) / 2
    reach = np.hypot(*offsets.T)
    points = np.round(np.arctan2(offsets[:, 1], offsets[:, 0]) / (np.pi / 4)).astype(int)
    return [
        ["central" if far < reach.max() / 3 else COMPASS[point]]
        for point, far in zip(points, reach, strict=True)
    ]
