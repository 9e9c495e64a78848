"""Decide, for each column as a whole, whether a point or a comma is the decimal mark."""

from collections.abc import Iterable

from inckpp.option_names import option
from inckpp.reading.cells import matches
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import DECIMALS, AmbiguousFile, Guess, Reading
from inckpp.reading.values.amounts import OTHER_MARK, Amounts
from inckpp.wording import quoted


def decimal_marks(
    columns: dict[str, Amounts], separator: str | None, given: str | None, like: Reading | None, log: Log
) -> dict[str, str]:
    """The mark of each column whose values depend on it.

    A column's own cells decide; failing that an earlier file, the other columns, and the file's kind.
    """
    marks = _evident_marks(columns, given, log)
    shown = set(marks.values())
    earlier = _earlier_marks(like, columns)
    # Cells that plainly have another mark than before show that this file follows another custom.
    follows_earlier = all(earlier.get(name, mark) == mark for name, mark in marks.items())

    doubtful: dict[tuple[str, bool], list[str]] = {}
    for name, amounts in columns.items():
        if name in marks and earlier.get(name, marks[name]) == marks[name]:
            continue
        if not len(cells := amounts.two_way()):
            continue
        sign = "," if "," in cells[0].as_py() else "."
        if given:
            marks[name] = given
        elif name in marks:
            doubtful.setdefault((marks[name], False), []).append(name)
        elif name in earlier and follows_earlier:
            marks[name] = earlier[name]
        elif matches(amounts.digits, r"^[-+]?[1-9]\d{4,}$").any():
            marks[name] = sign  # large numbers stand ungrouped, so nothing here is grouped
        elif len(shown) == 1:
            marks[name] = next(iter(shown))
            # A program's 1.234 turns up beside a person's 1,5 more often than the reverse.
            likely = follows_earlier and (marks[name] == sign or sign == ",")
            doubtful.setdefault((marks[name], likely), []).append(name)
        else:
            marks[name] = _by_custom(name, amounts, sign, separator)
            likely = marks[name] == "." and (_is_money(amounts) if sign == "," else not _has_whole(amounts))
            doubtful.setdefault((marks[name], likely), []).append(name)

    for (mark, likely), names in doubtful.items():
        example = columns[names[0]].two_way()[0].as_py()
        log.note(
            Topic.AMBIGUOUS_DECIMAL,
            *names,
            is_warning=not likely,
            example=example,
            meaning=_meaning(example, mark),
            other_mark=OTHER_MARK[mark],
            other_meaning=_meaning(example, OTHER_MARK[mark]),
        )
    if commas := [name for name, mark in marks.items() if mark == ","]:
        log.note(Topic.DECIMAL_COMMA, *commas)
    if marks or given:
        log.guess("decimal", given or max(DECIMALS, key=list(marks.values()).count), DECIMALS)
    return marks


def _evident_marks(columns: dict[str, Amounts], given: str | None, log: Log) -> dict[str, str]:
    """For the columns with a cell, such as 1,5, that is a number under only one of the marks."""
    marks, seen = {}, set()
    for name, amounts in columns.items():
        votes = {mark: amounts.votes(mark) for mark in DECIMALS}
        seen |= {mark for mark in votes if votes[mark]}
        if any(votes.values()):
            marks[name] = given or max(votes, key=votes.__getitem__)
        if all(votes.values()) and not given:
            log.warn(Topic.MIXED_DECIMALS, name, points=votes["."], commas=votes[","])
    if given and seen and given not in seen:
        log.contradicted.add("decimal")
    return marks


def _earlier_marks(like: Reading | None, names: Iterable[str]) -> dict[str, str]:
    if like is None or like.used.decimal is None:
        return {}
    return {name: like.decimals.get(name, like.used.decimal) for name in names}


def _has_whole(amounts: Amounts) -> bool:
    return bool(matches(amounts.digits, r"^[-+]?[1-9]\d*$").any())


def _is_money(amounts: Amounts) -> bool:
    """Whether it is in a currency that is written with a decimal point."""
    return not amounts.units.isdisjoint("$£¥₹")


def _by_custom(name: str, amounts: Amounts, sign: str, separator: str | None) -> str:
    """Settle a column like 1,234 with nothing else to go by, or ask."""
    if separator == "," or _is_money(amounts):
        return "."
    cells = amounts.two_way()
    has_whole = _has_whole(amounts)
    # A program that shortens 5.000 to 5 would shorten 1.250 to 1.25. So beside 5, 1.250 must be 1250.
    if has_whole and matches(cells, "0$").any():
        return OTHER_MARK[sign]
    if sign == "." and separator != ";" and "€" not in amounts.units:
        return "."
    if sign == "," and separator == ";" and not has_whole:
        return ","
    example = cells[0].as_py()
    raise AmbiguousFile(
        f"In the column {quoted(name)}, does {quoted(example)} mean {_meaning(example, '.')} or "
        f"{_meaning(example, ',')}? Nothing in the file shows which sign is the decimal mark. "
        f'Set {option("decimal")} to "." or ",".',
        Guess("decimal", None, {mark: f"{example} is {_meaning(example, mark)}" for mark in DECIMALS}),
    )


def _meaning(example: str, mark: str) -> str:
    if mark in example:
        return f"about {round(float(example.lower().partition('e')[0].replace(mark, '.') or 0))}"
    return example.replace(OTHER_MARK[mark], "")
