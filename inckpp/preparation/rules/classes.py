"""Which column holds the true classes, and which names the rows. Neither forms the clusters."""

import re

import numpy as np

from inckpp.preparation.meanings.headers import words_of
from inckpp.preparation.rules.labels import is_whole
from inckpp.reading import Table

# The surest come first. The endings mean classes in a longer name too, and the others only by themselves.
CLASS_WORDS = ["class", "classes", "label", "labels", "truth", "target", "species", "variety", "diagnosis"]
CLASS_WORDS += ["outcome", "cluster", "klasse", "classe", "clase", "group", "category", "type", "segment"]
CLASS_ENDINGS = ("class", "label", "truth", "cluster")
NAME_WORDS = {"name", "names", "nom", "nombre", "title", "item"}
NAME_WORDS |= {"country", "city", "state", "company", "product"}
# A last column of text is often the class, but not if it is one of these, or a survey's question.
BACKGROUND = re.compile(
    r"gender|sex|age|education|occupation|region|country|state|city|location|department|channel|month|day"
    r"|weekday|unit|currency|source|comments?|notes?|remarks?|feedback|other"
)
QUESTION = re.compile(r"(?i).*\?|q\d|(?:\S+ ){3}")
MOST_CLASSES = 100
NEARLY_ALL = 0.9  # of the rows have a class, or a name of their own


def find_class_column(table: Table, candidates: list[str], distinct: dict[str, int]) -> str | None:
    frame, kinds = table.frame, table.kinds

    def has_few_values(name: str) -> bool:
        if distinct[name] > MOST_CLASSES:
            return False
        if kinds[name] == "text":
            return distinct[name] <= max(len(frame) / 2, min(3, len(frame) - 1))
        is_code = frame[name].dtype.kind in "if" and is_whole(frame[name].dropna().to_numpy())
        return is_code and distinct[name] <= max(len(frame) / 5, min(10, len(frame) - 1))

    possible = [name for name in candidates if has_few_values(name)]
    if len(candidates) < 2 or not possible:
        return None
    words = {name: words_of(name) for name in possible}
    for word in CLASS_WORDS:
        for name in possible:
            if words[name] == [word] or (word in CLASS_ENDINGS and words[name][-1] == word):
                return name
    possible = [name for name in possible if frame[name].count() >= NEARLY_ALL * len(frame)]
    last = candidates[-1]
    if last in possible and kinds[last] == "text" and last == frame.columns[-1]:
        is_alone = sum(kinds[name] == "text" for name in possible) == 1
        is_background = any(map(BACKGROUND.fullmatch, words[last])) or QUESTION.match(last[:200])
        return last if is_alone and not is_background else None
    # With no telling name: small codes at either end, beside columns with many more values.
    for name in (last, candidates[0]):
        is_nameless = not table.has_header or (name == "y" and "x" not in candidates)
        if is_nameless and name in possible and len(candidates) > 2 and len(frame) >= 20:
            others = np.median([distinct[other] for other in candidates if other != name])
            if kinds[name] == "text" or (frame[name].abs().max() <= 2 * distinct[name] <= others * 2 / 3):
                return name
    return None


def find_name_column(
    table: Table, texts: list[str], identifiers: list[str], distinct: dict[str, int]
) -> str | None:
    if table.index_columns:
        return max(table.index_columns, key=distinct.__getitem__)
    unique = [name for name in texts if distinct[name] >= NEARLY_ALL * len(table.frame)]
    called_so = [name for name in texts if NAME_WORDS.intersection(words_of(name))]
    best = [name for name in called_so if name in unique]
    numbers = [name for name in identifiers if table.frame[name].is_unique]
    many = [name for name in called_so if distinct[name] > 20]
    return next(iter(best + unique + numbers + many), None)
