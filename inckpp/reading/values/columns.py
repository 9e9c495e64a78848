"""Give each column a name, and read it as numbers, dates, codes or text."""

import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading.cells import DATE_LIKE, MISSING_NUMBER, MISSING_TEXT, among, matches
from inckpp.reading.grid import INVISIBLE, Body, Cells, text_series, whole_if_possible
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import Reading, ReadOptions
from inckpp.reading.text_bytes import DIGITS, TextBytes
from inckpp.reading.values.amounts import Amounts, amounts_in, plain_amounts
from inckpp.reading.values.decimals import decimal_marks
from inckpp.wording import listed, quoted

# A column of numbers may hold this share of other things and still be a feature by default.
STRAY_SHARE = 0.1
MANY_STRAYS = 20  # different ones; notes and typing errors are fewer
DATE_SHARE = 0.8  # leaves room for a few words, such as "pending", among dates
SAMPLE = 500  # cells, which spare a long column of text the search for numbers
LONGEST_NUMBER = 15  # digits; a float keeps no more
SALES_REGIONS = ["EU", "EMEA", "APAC", "LATAM"]  # beside these, NA is North America
SERIAL = r"^(?:[A-Z]{1,3}-?)?\d+$"  # numbers of which some have a prefix, as C5363 beside 5364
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
            if name:
                renamed.append(names[position])
        seen.add(name)
    if renamed and log:
        log.note(Topic.REPEATED_HEADERS, *renamed)
    return names


def spelled_as_before(names: list[str], like: Reading) -> list[str]:
    """Take an earlier file's name for one that differs only in case, spacing or how accents are stored."""

    def key(name: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", name).casefold().split())

    present = set(names)
    absent = {key(name): name for name in like.kinds if name not in present}
    return [name if name in like.kinds else absent.pop(key(name), name) for name in names]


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
            units = like.units.get(name, "").split(BETWEEN_UNITS)
            found[name] = _bare_numbers(cells, options.missing) or amounts_in(
                _without_blanks(cells.text, options.missing), units
            )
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


def _without_blanks(text: pa.Array, missing: tuple[str, ...]) -> pa.Array:
    """With null for each spelling of a missing number."""
    blank = among(text, [*MISSING_NUMBER, *missing])
    return pc.if_else(blank, None, text) if blank.any() else text


def _bare_numbers(cells: Cells, missing: tuple[str, ...]) -> Amounts | None:
    """The quick way, for the usual column: only stored numbers, or only those that a program writes."""
    text = TextBytes(cells.text)
    if text.is_empty:
        return None if cells.numbers is None else amounts_in(pa.nulls(len(cells), cells.text.type))
    if missing or not text.consists_of(DIGITS + b".-e"):
        return None
    written = text.lengths > 0
    return plain_amounts(cells.text if written.all() else pc.if_else(written, cells.text, None))


def _kind_by_sample(text: pa.Array, *, has_stored_numbers: bool) -> str | None:
    """Date or text, if a sample of these cells shows that."""
    sample = text.take(np.arange(0, len(text), len(text) // SAMPLE + 1))
    if matches(sample, DATE_LIKE).mean() > DATE_SHARE:
        return "date"
    if not has_stored_numbers and len(text) > len(sample) and _count(amounts_in(sample)) < len(sample) / 4:
        return "text"
    return None


def _amounts(cells: Cells, missing: tuple[str, ...]) -> Amounts | str:
    """The column's amounts if at least half of it is numbers, or else its kind."""
    if cells.kind in ("text", "date"):
        return cells.kind
    if cells.filled.any() and (bare := _bare_numbers(cells, missing)):
        return bare
    stored = 0 if cells.numbers is None else int((~np.isnan(cells.numbers)).sum())
    text = _without_blanks(cells.text, missing)
    written = len(text) - text.null_count
    if not written + stored:
        return "text"
    if written > stored and (kind := _kind_by_sample(text.drop_null(), has_stored_numbers=stored > 0)):
        return kind
    amounts = amounts_in(text)
    strays = written - _count(amounts)
    if not strays:
        return amounts
    others = text.filter(~amounts.fits["."] & ~amounts.fits[","]).drop_null().unique()
    share = strays / (written + stored)
    if len(others) > 1 and share <= 0.5 and matches(cells.shown().filter(cells.filled), SERIAL).all():
        return "code"
    # Many different strays with digits in them show that the numbers are codes too: 113803, A/5 21171.
    if share > 0.5 or (share > STRAY_SHARE and matches(others, r"^[^<>≤≥~].*\d").sum() > MANY_STRAYS):
        return "text"
    return amounts


def _count(amounts: Amounts) -> int:
    return int(np.count_nonzero(amounts.fits["."] | amounts.fits[","]))


def _count_long(digits: pa.Array) -> int:
    return int(matches(digits, rf"^\d{{{LONGEST_NUMBER + 1},}}$").sum())


def _codes(numeric: dict[str, Amounts], options: ReadOptions, log: Log) -> set[str]:
    """Columns of digits that a number would change: 00123, or more digits than a float holds."""
    padded, long = [], []
    for name, amounts in numeric.items():
        if amounts.units or amounts.votes(".") or amounts.votes(","):
            continue
        cells = TextBytes(amounts.digits)
        if cells.is_empty:
            continue
        may_be_padded = (cells.has_at(0, b"0") & cells.has_at(1, DIGITS)).any()
        if (
            may_be_padded
            and matches(amounts.digits, r"^0\d+$").any()
            and not matches(amounts.digits, "[-.,]").any()
        ):
            padded.append(name)
        elif cells.lengths.max() > LONGEST_NUMBER and _count_long(amounts.digits) > _count(amounts) / 2:
            long.append(name)
    keep = options.keep_zeros is not False
    if padded:
        log.guess("keep_zeros", keep, ZEROS)
    codes = [*padded, *long] if keep else long
    if codes:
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
    if cells.numbers is not None:
        values = np.where(np.isnan(cells.numbers), values, cells.numbers) if cells.has_text else cells.numbers
    strays = np.flatnonzero(np.isnan(values) & cells.filled)
    if len(strays):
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
    count = int(np.count_nonzero(~np.isnan(values)))
    mixed = len(strays) > max(STRAY_SHARE * (count + len(strays)), 1)
    kind = "mixed" if mixed else "number"
    return Column(
        kind if count else "empty",
        pd.Series(_writable(whole_if_possible(values)), copy=False),
        BETWEEN_UNITS.join(units),
    )


def _writable(values: np.ndarray) -> np.ndarray:
    """Arrow lends its numbers read-only."""
    return values if values.flags.writeable else values.copy()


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
    is_na = among(text, ["NA"]) if cells.kind == "text" or blank.any() else blank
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
    return bool(among(others, SALES_REGIONS).any() and not among(others, ["North America"]).any())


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
        cells = columns[name]
        if cells.has_text and len(rows := np.flatnonzero(pd.isna(column.values.array) & cells.filled)):
            spellings |= set(cells.text.take(rows).unique()[:50].to_pylist()) & set(MISSING_NUMBER)
    if spellings - {""}:
        log.note(Topic.BLANK_SPELLINGS, spellings=sorted(spellings - {""}))
