"""Give each column a name, and read it as numbers, dates, codes or text."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading.cells import DATE_LIKE, MISSING_NUMBER, MISSING_TEXT, among, as_mask, matches
from inckpp.reading.grid import INVISIBLE, Body, Cells, text_series, whole_if_possible
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import Reading, ReadOptions
from inckpp.reading.values.amounts import Amounts, amounts_in
from inckpp.reading.values.decimals import decimal_marks
from inckpp.wording import listed, quoted

# A column of numbers may hold this share of other things and still be a feature by default.
STRAY_SHARE = 0.1
WORLD_REGIONS = [
    "EU",
    "EMEA",
    "APAC",
    "APJ",
    "ASPAC",
    "LATAM",
    "LatAm",
    "LAC",
    "MEA",
    "MENA",
    "ANZ",
    "ROW",
    "RoW",
]
NORTH_AMERICA = ["North America", "NAM", "NORAM", "AMER", "Americas"]
SERIAL = r"^(?:[A-Z]{1,3}-?)?\d+$"  # bib F1 beside 4641, or invoice C5363 beside 5364
BETWEEN_UNITS = ", "
ZEROS = {True: "Codes, kept as typed", False: "Numbers"}


@dataclass(frozen=True)
class Column:
    kind: str  # number, text, date, code, mixed or empty
    values: pd.Series
    unit: str = ""  # as the numbers were written; several are joined by BETWEEN_UNITS
    decimal: str = ""  # the mark with which its text was read as numbers
    needs_decimal: bool = False  # the other mark would give other values
    na_as_text: bool = False


def unique_names(headers: list[str], log: Log | None = None) -> list[str]:
    names = [re.sub(r"(?<!\s)\s*[\r\n]\s*", " ", header.strip(INVISIBLE)) for header in headers]
    taken, seen, renamed = set(names), set(), []
    for position, name in enumerate(names):
        if not name or name in seen:
            stem = name or f"col{position + 1}"
            numbered = (f"{stem}_{number}" for number in range(2, len(names) + 3))
            names[position] = stem if stem not in taken else next(n for n in numbered if n not in taken)
            taken.add(names[position])
            renamed += [names[position]] if name else []
        seen.add(name)
    if renamed and log:
        log.note(Topic.REPEATED_HEADERS, *renamed)
    return names


def read_columns(
    body: Body, names: list[str], options: ReadOptions, log: Log, like: Reading | None = None
) -> dict[str, Column]:
    """A column that `like` knows keeps its kind, whatever these cells look like."""
    columns = dict(zip(names, body.columns, strict=True))
    known = _known_kinds(like, options)
    found: dict[str, Amounts | str] = {}
    for name, cells in columns.items():
        if like is None or name not in known:
            found[name] = _amounts(cells, options.missing)
        elif known[name] in ("number", "mixed"):
            text, _ = _without_blanks(cells, options.missing)
            found[name] = amounts_in(text, like.units.get(name, "").split(BETWEEN_UNITS))
        else:
            found[name] = known[name]
    numeric = {name: amounts for name, amounts in found.items() if isinstance(amounts, Amounts)}
    undecided = [name for name in numeric if name not in known and columns[name].kind != "number"]
    codes = _codes({name: numeric[name] for name in undecided}, options, log)
    numeric = {name: amounts for name, amounts in numeric.items() if name not in codes}
    marks = decimal_marks(numeric, body.separator, options.decimal, like, log)
    _note_units(numeric, log)

    result = {}
    for name, cells in columns.items():
        if name in numeric:
            amounts = numeric[name]
            mark = marks.get(name, log.used.get("decimal", "."))
            values = amounts.values(mark, strict=options.decimal is not None)
            column = _numbers(name, cells, amounts, values, body.row_numbers, options, log)
            result[name] = replace(
                column,
                kind=known.get(name, column.kind),
                decimal=mark if _count(amounts) else "",
                needs_decimal=name in marks,
            )
        else:
            kind = "code" if name in codes else str(found[name])
            na_as_text = like is not None and name in like.na_as_text
            result[name] = _text(cells, kind, options.missing, is_known=name in known, na_as_text=na_as_text)
    _note_blanks(result, columns, log)
    return result


def _known_kinds(like: Reading | None, options: ReadOptions) -> dict[str, str]:
    if like is None:
        return {}
    open_kinds = {"empty"}
    if options.keep_zeros not in (None, like.stated.keep_zeros):  # stated afresh, so it wins
        open_kinds.add("number" if options.keep_zeros else "code")
    return {name: kind for name, kind in like.kinds.items() if kind not in open_kinds}


def _without_blanks(cells: Cells, missing: tuple[str, ...]) -> tuple[pa.Array, np.ndarray]:
    """The text with null for each spelling of a missing number, and where those are."""
    blank = among(cells.text, [*MISSING_NUMBER, *missing])
    return pc.if_else(blank, None, cells.text) if blank.any() else cells.text, blank


def _amounts(cells: Cells, missing: tuple[str, ...]) -> Amounts | str:
    """The column's amounts if at least half of it is numbers, or else its kind."""
    text, blank = _without_blanks(cells, missing)
    written = np.flatnonzero(~blank)
    stored = 0 if cells.numbers is None else int((~np.isnan(cells.numbers)).sum())
    if cells.kind in ("text", "date"):
        return cells.kind
    if not len(written) + stored:
        return "text"
    # A sample spares long columns of plain text the work.
    sample = text.take(written[:: len(written) // 500 + 1])
    if len(written) > stored:
        if matches(sample, DATE_LIKE).mean() > 0.8:
            return "date"
        if not stored and len(written) > len(sample) and _count(amounts_in(sample)) < len(sample) / 4:
            return "text"
    amounts = amounts_in(text)
    strays = len(written) - _count(amounts)
    if not strays:
        return amounts
    others = text.filter(~blank & ~amounts.fits["."] & ~amounts.fits[","]).unique()
    share = strays / (len(written) + stored)
    if len(others) > 1 and share <= 0.5 and matches(cells.shown().filter(cells.filled), SERIAL).all():
        return "code"
    # Many different ones with digits in them are codes like the rest: 113803, A/5 21171, PC 17599.
    if share > 0.5 or (share > STRAY_SHARE and matches(others, r"^[^<>≤≥~].*\d").sum() > 20):
        return "text"
    return amounts


def _count(amounts: Amounts) -> int:
    return int((amounts.fits["."] | amounts.fits[","]).sum())


def _codes(numeric: dict[str, Amounts], options: ReadOptions, log: Log) -> set[str]:
    """Columns of digits that a number would change: 00123, or more digits than a float holds."""
    padded, long = [], []
    for name, amounts in numeric.items():
        if amounts.units or amounts.votes(".") or amounts.votes(","):
            continue
        if matches(amounts.digits, r"^0\d+$").any() and not matches(amounts.digits, "[-.,]").any():
            padded.append(name)
        elif matches(amounts.digits, r"^\d{16,}$").sum() > _count(amounts) / 2:
            long.append(name)
    keep = options.keep_zeros is not False
    if padded:
        log.guess("keep_zeros", keep, ZEROS)
    if codes := (padded if keep else []) + long:
        log.note(Topic.CODES, *codes)
    return set(codes)


def _numbers(
    name: str,
    cells: Cells,
    amounts: Amounts,
    values: np.ndarray,
    row_numbers: np.ndarray,
    options: ReadOptions,
    log: Log,
) -> Column:
    strays = np.flatnonzero(np.isnan(values) & cells.filled)
    if cells.numbers is not None:
        strays = strays[np.isnan(cells.numbers[strays])]
        values = np.where(np.isnan(cells.numbers), values, cells.numbers)
    strays = strays[~among(cells.text.take(strays), [*MISSING_NUMBER, *options.missing])]
    units = amounts.true_units
    if amounts.percent is not None and _stands_beside_fractions(name, values, amounts.percent, log):
        values = np.where(amounts.percent, values / 100, values)
        units.remove("%")
    if codes := [
        float(code) for code in options.missing if re.fullmatch(r"[-+]?\d+\.?\d*([eE][-+]?\d+)?", code)
    ]:
        values = np.where(np.isin(values, codes), np.nan, values)
    if (infinite := np.isinf(values)).any():
        log.warn(Topic.INFINITE, name, count=int(infinite.sum()), row=int(row_numbers[infinite.argmax()]))
        values = np.where(infinite, np.nan, values)
    if len(strays):
        examples = [f"{quoted(cells.text[row].as_py())} (row {row_numbers[row]})" for row in strays[:5]]
        log.warn(
            Topic.NOT_A_NUMBER if len(strays) == 1 else Topic.NOT_NUMBERS,
            name,
            count=len(strays),
            examples=listed(examples, total=len(strays)),
            rows=row_numbers[strays].tolist(),
        )
    count = int((~np.isnan(values)).sum())
    mixed = len(strays) > max(STRAY_SHARE * (count + len(strays)), 1)
    kind = "mixed" if mixed else "number"
    return Column(kind if count else "empty", pd.Series(whole_if_possible(values)), BETWEEN_UNITS.join(units))


def _stands_beside_fractions(name: str, values: np.ndarray, percent: np.ndarray, log: Log) -> bool:
    """12% is read as 12, unless the column also holds fractions: a spreadsheet stores 12% as 0.12."""
    plain = np.abs(values[~percent & ~np.isnan(values)])
    percentages = np.abs(values[percent & ~np.isnan(values)])
    if not len(percentages) or not plain.any():
        return False
    fractions = bool(np.median(plain[plain > 0]) < 1 < np.median(percentages))
    log.warn(Topic.MIXED_PERCENT, name, meaning=0.12 if fractions else 12)
    return fractions


def _text(cells: Cells, kind: str, missing: tuple[str, ...], *, is_known: bool, na_as_text: bool) -> Column:
    """`is_known` and `na_as_text` tell what an earlier file showed about the column."""
    if cells.stored is not None and isinstance(cells.stored.dtype, pd.CategoricalDtype):
        values = cells.stored.mask(among(cells.text, list(missing)))
        has_na = "NA" in cells.stored.dtype.categories
        return Column("text" if values.count() or is_known else "empty", values, na_as_text=has_na)
    text = cells.shown()
    if cells.kind == "text":
        spellings = [""]
    elif kind == "text":
        spellings = MISSING_TEXT
    else:
        spellings = MISSING_NUMBER
    blank = among(text, [*spellings, *missing])
    is_na = as_mask(pc.equal(text, "NA"))
    if "NA" not in missing and is_na.any() and (na_as_text or _are_places(text.filter(~blank))):
        blank = blank & ~is_na
    only_blank_words = blank.all() or (
        cells.kind != "text" and blank.any() and among(text, MISSING_NUMBER).all() and len(text.unique()) <= 2
    )
    if only_blank_words and not is_known:
        return Column("empty", pd.Series(np.full(len(text), np.nan)))
    values = text_series(pc.if_else(pa.array(blank), None, text) if blank.any() else text)
    return Column(kind, values, na_as_text=bool((is_na & ~blank).any()))


def _are_places(others: pa.Array) -> bool:
    """Whether NA beside these is Namibia or North America."""
    if len(others) and matches(others, "^[A-Z]{2}$").mean() > 0.5:
        return True
    return bool(among(others, WORLD_REGIONS).any() and not among(others, NORTH_AMERICA).any())


def _note_units(numeric: dict[str, Amounts], log: Log) -> None:
    if marked := [name for name, amounts in numeric.items() if amounts.has_marks]:
        log.note(Topic.FOOTNOTE_MARKS, *marked)
    by_units: dict[frozenset[str], list[str]] = {}
    for name, amounts in numeric.items():
        if amounts.units:
            by_units.setdefault(frozenset(amounts.units), []).append(name)
    for names in by_units.values():
        multipliers, units = sorted(numeric[names[0]].multipliers.items()), numeric[names[0]].true_units
        if multiples := [f"{word} as {size:,.0f}" for word, size in multipliers if size > 1]:
            log.warn(Topic.MULTIPLES, *names, multiples=multiples)
        if minuses := [word for word, size in multipliers if size < 0]:
            log.note(Topic.MINUS_WORDS, *names, words=minuses)
        if len(units) > 1:
            log.warn(Topic.MIXED_UNITS, *names, units=units)
        elif units:
            log.note(Topic.UNIT, *names, unit=units[0])


def _note_blanks(result: dict[str, Column], columns: dict[str, Cells], log: Log) -> None:
    spellings: set[str] = set()
    for name, column in result.items():
        if len(rows := np.flatnonzero(column.values.isna().to_numpy() & columns[name].filled)):
            spellings |= set(columns[name].text.take(rows).unique()[:50].to_pylist()) & set(MISSING_NUMBER)
    if spellings - {""}:
        log.note(Topic.BLANK_SPELLINGS, spellings=sorted(spellings - {""}))
