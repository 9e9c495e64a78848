"""What a single cell looks like. The patterns suit both Python and Arrow."""

from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

BLANK, MISSING, NUMBER, DATE, TEXT = range(5)

# These mean "no value" in any column.
MISSING_TEXT = ["", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "<NA>", "#N/A", "\\N", "?", "NaT"]
# These do so only among numbers: "None" and "unknown" are good categories.
_AMONG_NUMBERS = (
    "na|n/a|n.a.|n.a|nan|-nan|null|(null)|none|nil|missing|unknown|undefined|blank|(blank)|empty|no data"
    "|not available|not applicable|nd|n.d.|n/d|nr|k.a.|n.v.|s/d|-|--|---|–|—|−|.|..|...|…|:|*|**|??|_|(x)"
    "|#na|#n/a n/a|#div/0!|#value!|#ref!|#name?|#num!|#null!|#nv|#wert!|#n/d|#n/b|#spill!|#calc!"
    "|<null>|[null]|1.#qnan|-1.#ind|-nan(ind)|***|****|*****|[x]|[c]|[z]|: c|: z|: u|.a|.b|.c|.d|.m|.n|.r"
)
MISSING_NUMBER = sorted(
    {case(word) for word in _AMONG_NUMBERS.split("|") for case in (str, str.upper, str.title, str.capitalize)}
    | set(MISSING_TEXT)
)

SPACES = " \xa0\u2009\u202f"
MINUSES = "−–‒－"
CURRENCY_SIGNS = "$€£¥₹₩₽₺₪₫₱₦฿¢"
CURRENCY = (
    f"(?:[A-Z]{{0,2}}[{CURRENCY_SIGNS}]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL"
    r"|MXN|ZAR|RUB|TRY|Rs\.?|Rp\.?|kr\.?|Fr\.|zł|Kč|руб\.?|р\.|грн\.?|лв\.?)"
)
INFINITY = r"(?i)^[+\-−]?(?:inf|infinity|∞)$"
_LEAD = f"[-+({MINUSES}{SPACES}]*"
# It may match too much: it only has to tell rows of data from headers and notes.
NUMBER_LIKE = (
    f"^'?{_LEAD}{CURRENCY}?{_LEAD}[.,]?[0-9]+(?:[.,][0-9]+|['’{SPACES}][0-9]{{3}})*\\.?(?:[eEdD][-+]?[0-9]+)?"
    f"[{SPACES}]?(?:%|‰|{CURRENCY})?[-)]?$"
)
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
_TIME = r"\d{1,3}:\d\d(?::\d\d(?:[.,]\d+)?)?"
_CLOCK = rf"{_TIME}(?: ?[ap]\.?m\.?)?(?: ?(?:z|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?|utc|gmt))?"
_DURATION = r"-?\d+:\d\d:\d\d(?:\.\d+)?"
_DAY = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?(?:\d{4}|\d\d)|\d{4}[-/](?:\d\d|q[1-4])|\d\d?/\d{4}"
    rf"|(?:[a-z]{{3,9}},? )?(?:\d\d?\.?[- ]?{_MONTH}(?:[- ,]*\d{{2,4}})?"
    rf"|{_MONTH}[- ]\d{{1,4}}(?:,? \d{{4}})?)"
)
DATE_LIKE = rf"(?i)^(?:(?:{_DAY})(?:,?[t ]+{_CLOCK})?|{_CLOCK}|{_DURATION})$"
TIMESTAMP = (  # those with a space inside
    rf"(?:\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}|(?i:{_MONTH})  ?\d\d?) {_TIME}"
    rf"(?: [AaPp][Mm]\b|Z|[+-]\d\d:?\d\d)?(?: (?:UTC|GMT|[A-Z]{{1,2}}[SD]T)\b)?|{_TIME} [AaPp][Mm]\b"
)
_PLAIN_SIGNS = {chr(ord(zero) + digit): str(digit) for zero in "０٠۰" for digit in range(10)}
_PLAIN_SIGNS |= dict(zip("．，－＋％٫٬", ".,-+%.,", strict=True))
_RESPELLED = rf'^(?:="[^"]*"|\p{{Sc}}\pZ*-|-\pZ*\p{{Sc}}|[-+.,%0-9{"".join(_PLAIN_SIGNS)}]+)$'


def matches(text: pa.Array, pattern: str) -> np.ndarray:
    return as_mask(pc.match_substring_regex(text, pattern))


def respelled(text: pa.Array) -> pa.Array:
    """Spell numbers plainly: other scripts' digits, Excel's ="007", an accountant's $ - for 0."""
    suspect = ~as_mask(pc.string_is_ascii(text)) | as_mask(
        pc.or_(pc.starts_with(text, "="), pc.ends_with(text, "-"))
    )
    if suspect.any():
        suspect[suspect] = matches(text.filter(suspect), _RESPELLED)
    if not suspect.any():
        return text
    cells = pc.replace_substring_regex(text.filter(suspect), '^="(.*)"$', r"\1")
    cells = pc.replace_substring_regex(cells, r"^(?:(\p{Sc})\pZ*-|-\pZ*(\p{Sc}))$", r"\1\20")
    for other, plain in _PLAIN_SIGNS.items() if pc.string_is_ascii(cells).false_count else ():
        cells = pc.replace_substring(cells, other, plain)
    return pc.replace_with_mask(text, pa.array(suspect), cells)


def among(text: pa.Array, words: list[str]) -> np.ndarray:
    return as_mask(pc.is_in(text, _as_array(tuple(words), text.type)))


@lru_cache(maxsize=8)
def _as_array(words: tuple[str, ...], kind: pa.DataType) -> pa.Array:
    return pa.array(words, kind)


def as_mask(flags: pa.Array) -> np.ndarray:
    return (flags.fill_null(False) if flags.null_count else flags).to_numpy(zero_copy_only=False)


def kinds_of(text: pa.Array) -> np.ndarray:
    """BLANK, MISSING, NUMBER, DATE or TEXT for each trimmed cell."""
    kinds = np.full(len(text), NUMBER)
    unusual = ~matches(text, r"^-?[0-9]+(?:\.[0-9]+)?$")
    if unusual.any():
        text = text.filter(unusual)
        tests = {
            BLANK: among(text, [""]),
            MISSING: among(text, MISSING_NUMBER) | matches(text, INFINITY),
            DATE: matches(text, DATE_LIKE),
            NUMBER: matches(text, NUMBER_LIKE),
        }
        kinds[unusual] = np.select(list(tests.values()), list(tests), TEXT)
    return kinds
