"""Numbers as people type them: 1.234,5 and (1,200) and $5 and 12 %."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading.cells import CURRENCY, INFINITY, MINUSES, SPACES, as_mask, matches
from inckpp.reading.text_bytes import DIGITS, TextBytes

_EXPONENT = "(?:[eE][-+]?[0-9]+)?"
PLAIN = f"^[-+]?[0-9.,]*[0-9]\\.?{_EXPONENT}$"
SPACED = f"^[0-9]{{1,3}}(?:['’{SPACES}][0-9]{{3}})+(?:[.,][0-9]+)?$"
PARTS = r"(?s)^(?P<before>\D*[A-Za-z]\.\s*|[^\d.,]*)(?P<digits>[.,]?\d(?:.*\d)?)(?P<after>\D*)$"
MULTIPLES = {"k": 1e3, "K": 1e3, "M": 1e6, "m": 1e6, "B": 1e9, "bn": 1e9}
MINUS_WORDS = {"DR": "CR", "Dr": "Cr", "°S": "°N", "°W": "°E"}  # and their opposites
FOOTNOTE = r"\s*(?:\[[\w ]{1,12}\]|[*†‡])+$"
FLAG = r" (?:[bcdefprsuz]{1,3}|n)$"  # statistics offices put p for provisional, e for estimated and so on
UNIT = r"[%‰]|°?[^\W\d_]{0,7}(?:/[^\W\d_]{1,4})?[²³]?"


def _written_with(decimal: str, group: str) -> str:
    # Indian numbers group by twos above the thousands.
    grouped = (
        f"[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+|[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}}"
    )
    return f"^[-+]?(?:(?:[0-9]+|{grouped})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+){_EXPONENT}$"


OTHER_MARK = {".": ",", ",": "."}
VALID = {mark: _written_with(mark, other) for mark, other in OTHER_MARK.items()}


@dataclass
class Amounts:
    """A column's cells without their signs and units, before the decimal mark is known."""

    digits: pa.Array  # null where the cell is no number
    factors: np.ndarray | float = 1.0  # for a minus in any spelling, and multiples such as k
    units: set[str] = field(default_factory=set)
    percent: np.ndarray | None = None
    has_marks: bool = False  # footnotes or flags
    multipliers: dict[str, float] = field(default_factory=dict)  # endings such as k and DR, among `units`
    is_unmarked: bool = False  # it is known that no cell has a point or a comma
    parsed: np.ndarray | None = None  # the values, if all cells are numbers as a program writes them
    fits: dict[str, np.ndarray] = field(default_factory=dict)  # the cells that each mark makes valid

    def votes(self, mark: str) -> int:
        """How many cells are numbers only if `mark` is the decimal mark."""
        return int(np.count_nonzero(self.fits[mark] & ~self.fits[OTHER_MARK[mark]]))

    @property
    def true_units(self) -> list[str]:
        """The units and currencies, without the endings that stand for a multiple or a sign."""
        signs = {word for pair in MINUS_WORDS.items() for word in pair}
        return sorted(self.units - self.multipliers.keys() - signs)

    def two_way(self) -> pa.Array:
        """The cells, such as 1,234, whose value depends on the mark."""
        if self.is_unmarked:
            return self.digits[:0]
        both = self.digits.filter(self.fits["."] & self.fits[","])
        return both.filter(pc.or_(pc.match_substring(both, "."), pc.match_substring(both, ",")))

    def values(self, mark: str, *, strict: bool = False) -> np.ndarray:
        """Unless `strict`, a cell that only the other mark makes valid is read with that."""
        if self.parsed is not None and (mark == "." or self.is_unmarked):
            return self.parsed
        values = self._values(mark, self.fits[mark])
        other = OTHER_MARK[mark]
        if not strict and self.votes(other):
            values = np.where(self.fits[mark], values, self._values(other, self.fits[other]))
        with np.errstate(over="ignore"):
            return values * self.factors

    def _values(self, mark: str, fits: np.ndarray) -> np.ndarray:
        digits = pc.replace_substring(pc.if_else(fits, self.digits, None), OTHER_MARK[mark], "")
        return _floats(pc.replace_substring(digits, ",", ".") if mark == "," else digits)


def _floats(digits: pa.Array) -> np.ndarray:
    return digits.cast(pa.float64()).to_numpy(zero_copy_only=False)


def amounts_in(text: pa.Array, known_units: Collection[str] | None = None) -> Amounts:
    """`text` is trimmed, and null where blank. `known_units` are the column's in an earlier file."""
    if text.null_count == len(text):
        nowhere = np.zeros(len(text), dtype=bool)
        return Amounts(
            text,
            is_unmarked=True,
            parsed=np.broadcast_to(np.nan, len(text)),
            fits=dict.fromkeys(VALID, nowhere),
        )
    if plain := plain_amounts(text):
        return plain
    affixed = ~matches(text, PLAIN) & as_mask(text.is_valid())
    amounts = _without_affixes(text, affixed, known_units) if affixed.any() else Amounts(text)
    present = as_mask(amounts.digits.is_valid())
    marked = as_mask(pc.or_(pc.match_substring(amounts.digits, "."), pc.match_substring(amounts.digits, ",")))
    for mark, valid in VALID.items():
        amounts.fits[mark] = present.copy()
        if marked.any():
            amounts.fits[mark][marked] = matches(amounts.digits.filter(marked), valid)
    return amounts


def plain_amounts(text: pa.Array) -> Amounts | None:
    """None unless every cell is null or a number as a program writes it."""
    try:
        text[:100].cast(pa.float64())  # a cast goes on to the end even after it has failed
        parsed = _floats(text)
    except pa.ArrowInvalid:
        return None
    present = as_mask(text.is_valid()) if text.null_count else np.ones(len(text), dtype=bool)
    cells = TextBytes(text)
    if cells.consists_of(DIGITS + b"-"):
        return Amounts(text, is_unmarked=True, parsed=parsed, fits=dict.fromkeys(VALID, present))
    has_point = as_mask(pc.match_substring(text, "."))
    fits = {".": present, ",": present & (~has_point | _may_be_grouped(cells))}
    return Amounts(text, parsed=parsed, fits=fits)


def _may_be_grouped(cells: TextBytes) -> np.ndarray:
    """Which plain numbers are like 12.345: up to three digits that begin with no 0, a point, three digits."""
    grouped = cells.has_at(-4, b".")
    if grouped.any():
        signed = cells.has_at(0, b"+-")
        grouped &= np.where(signed, cells.has_at(1, DIGITS[1:]), cells.has_at(0, DIGITS[1:]))
        grouped &= cells.lengths - signed <= len("123.456")
        grouped &= cells.has_at(-3, DIGITS) & cells.has_at(-2, DIGITS)
    return grouped


def _without_affixes(text: pa.Array, affixed: np.ndarray, known_units: Collection[str] | None) -> Amounts:
    """Take off what stands before and after the digits. Each distinct pair is parsed only once."""
    cells = text.filter(affixed)
    cells = (
        pc.replace_substring_regex(cells, f"[{MINUSES}]", "-")
        if matches(cells, f"[{MINUSES}]").any()
        else cells
    )
    plain = len(text) - text.null_count - len(cells)
    # Where all cells end alike, that is their unit.
    flagged = plain > 0 or len(pc.replace_substring_regex(cells[:500], r"^[^ ]*", "").unique()) > 1
    marks = f"{FOOTNOTE}|{FLAG}" if flagged else FOOTNOTE
    if has_marks := bool(matches(cells, rf"\d.?(?:{marks})").any()):
        cells = pc.replace_substring_regex(cells, marks, "")
    before, digits, after = pc.extract_regex(cells, PARTS).flatten()
    valid = matches(digits, PLAIN)
    if not valid.all():
        spaced = matches(digits, SPACED)
        fortran = matches(digits, r"^\d*\.\d+[dD][-+]\d+$")
        for grouping in "'’" + SPACES:
            digits = pc.replace_substring(digits, grouping, "")
        digits = pc.replace_substring(pc.ascii_lower(digits), "d", "e") if fortran.any() else digits
        valid = valid | spaced | fortran

    joined = pc.binary_join_element_wise(before, after, pa.scalar("0", cells.type))
    affixes = pc.if_else(valid, joined, None).fill_null("").dictionary_encode()
    which = affixes.indices.to_numpy()
    counts = np.bincount(which)
    factors, percent = np.full(len(counts), np.nan), np.zeros(len(counts), dtype=bool)
    common = np.argsort(-counts, kind="stable")[:50]
    parsed = {
        index: parts for index in common if (parts := _parse_affixes(affixes.dictionary[index].as_py()))
    }
    sizes = _unit_sizes(parsed, counts, plain, known_units)
    units = set()
    for index, (sign, currency, unit) in parsed.items():
        if unit in sizes:
            factors[index], percent[index] = sign * sizes[unit], unit == "%"
            units |= {currency, unit} - {""}

    infinite = matches(cells, INFINITY)
    digits = pc.if_else(
        infinite, pa.scalar("inf", cells.type), pc.if_else(np.isnan(factors[which]), None, digits)
    )
    all_factors, all_percent = np.ones(len(text)), np.zeros(len(text), dtype=bool)
    all_factors[affixed], all_percent[affixed] = np.where(infinite, 1, factors[which]), percent[which]
    digits = pc.replace_with_mask(text, pa.array(affixed), digits)
    multipliers = {unit: sizes[unit] for unit in units if sizes.get(unit, 1) != 1}
    return Amounts(digits, all_factors, units, all_percent, has_marks, multipliers)


def _parse_affixes(shape: str) -> tuple[int, str, str] | None:
    """The sign, currency and unit of a cell whose digits are replaced by 0, or None if it is no amount."""
    shape = re.sub(f"[{SPACES}]|^'", "", shape[:40])
    shape = re.sub(r"^(-?)%(-?)0$", r"\1\g<2>0%", shape)  # Turkish puts the sign first
    shape = re.sub(r"^(-?)\\", r"\1¥", shape)  # Japanese Windows has its yen sign at the backslash's code
    bare = re.sub(r"^([^()]*)\((.*0.*)\)([^()]*)$", r"-\1\2\3", shape)  # accountants' brackets
    parts = re.fullmatch(
        rf"([-+]?)({CURRENCY})?([-+]?)0(?:[.,]-|\.)?({CURRENCY})?({UNIT})({CURRENCY})?(-?)", bare
    )
    if not parts:
        return None
    first_sign, leading_currency, second_sign, currency, unit, last_currency, last_sign = parts.groups("")
    signs = first_sign + second_sign + last_sign
    if len(signs) > 1:
        return None
    return -1 if signs == "-" else 1, leading_currency or currency or last_currency, unit


def _unit_sizes(
    parsed: dict[int, tuple[int, str, str]],
    counts: np.ndarray,
    plain: int,
    known_units: Collection[str] | None,
) -> dict[str, float]:
    """The endings to accept. Letters are a unit only if most cells share them: 12 kg, but not seat 12B."""
    uses = {"": plain}
    for index, (_, _, unit) in parsed.items():
        uses[unit] = uses.get(unit, 0) + counts[index]
    sizes = {"": 1.0, "%": 1.0, "‰": 1.0}
    words = uses.keys() - sizes.keys()
    if known_units is not None:  # a few rows cannot show what most cells share
        if known := words.intersection(known_units):
            return sizes | dict.fromkeys(known, 1.0)
        if words <= MULTIPLES.keys() - {"K", "m"}:  # these two are also kelvins and metres
            return sizes | MULTIPLES
    money = any(currency for _, currency, _ in parsed.values())
    thousands = not words.isdisjoint("kK") and "m" not in words and (len(words) > 1 or uses[""] > 0)
    if words <= MULTIPLES.keys() and (money or thousands):
        return sizes | MULTIPLES
    for minus, plus in MINUS_WORDS.items():
        if words <= {minus, plus}:
            return sizes | {minus: -1.0, plus: 1.0}
    if len(words) == 1 and uses[word := words.pop()] > uses[""] and word not in ("st", "nd", "rd", "th"):
        return sizes | {word: 1.0}
    return sizes
