"""Bring text in any usual encoding to UTF-8."""

import codecs
import re

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading.formats.detection import SAVE_AS
from inckpp.reading.log import Log, Topic
from inckpp.wording import quoted

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "cp1252": "Western (Windows, Latin-1)",
    "cp1250": "Central European (Windows)",
    "cp1254": "Turkish (Windows)",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "iso8859_2": "Central European (Latin-2)",
    "cp1257": "Baltic (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "koi8_r": "Cyrillic (KOI8-R)",
    "cp1253": "Greek (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp874": "Thai (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB)",
    "cp950": "Chinese (Big5)",
    "cp949": "Korean",
}
CODE_PAGES = [name for name in ENCODINGS if not name.startswith("utf")]
LATIN_PAGES = CODE_PAGES[: CODE_PAGES.index("cp1251")]
MARKS = {  # UTF-32's begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
WESTERN = "àáâãäåæçèéêëíîïñóôõöøùúûüßœ"
ALPHABETS = {
    "cp1250": "áäąăâćčďéęěíîĺľłńňóôöőřśšşťţúůüűýźżž",
    "cp1254": "âçğıİîöşûü",
    "cp1257": "āąčēėęģīįķļņšūųž",
}
ALPHABETS["iso8859_2"] = ALPHABETS["cp1250"]
SIGNS = "€£¥°µ²³±×§©®™–—‘’“”«»…·½¼¾ºª‰\xa0"
BIG5_COMMON = rb"(?:[\xa1-\xc6][@-~\xa1-\xfe]|\xf9[\xd6-\xdc])+"  # with the seven that Windows adds
SAMPLE = 2**20


def to_utf8(content: bytes, encoding: str | None, log: Log, likely: str | None = None) -> bytes:
    """`likely` is the encoding of an earlier file, which is taken if this one does not show its own."""
    given = encoding is not None
    if not given and _unicode_encoding(content) in (None, "utf-8"):
        _refuse_binary(content)
    encoding = encoding_of(content, encoding, log, likely)
    if encoding != "utf-8" or not content.isascii():
        content = _decode(content, encoding, given, log).encode(errors="replace")
        content = content.replace(codecs.BOM_UTF8, b"")  # joined files have marks in the middle too
    content = content.rstrip(b"\0\x1a")  # DOS ended files with Ctrl-Z
    _refuse_binary(content)
    return content.replace(b"\0", b"") if b"\0" in content else content


def encoding_of(content: bytes, given: str | None, log: Log, likely: str | None = None) -> str:
    evident = _unicode_encoding(content)
    if given and evident and not content.isascii() and not re.match("(?i)utf", given):
        log.contradicted.add("encoding")
    encoding = given or evident or _fitting_code_page(content, likely) or _code_page(content, log)
    log.guess("encoding", encoding, ENCODINGS)
    return encoding


def _fitting_code_page(content: bytes, encoding: str | None) -> str | None:
    if encoding is None or re.match("(?i)utf", encoding):
        return None
    try:
        content.decode(encoding)
    except (LookupError, ValueError):
        return None
    return encoding


def _decode(content: bytes, encoding: str, given: bool, log: Log) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    except (LookupError, ValueError):
        raise unknown_encoding(encoding) from None
    title = ENCODINGS.get(encoding, encoding)
    if given:
        log.contradicted.add("encoding")
        raise InputError(
            f"Line {line:,} is not valid {title} text. "
            f"Set {option('encoding')} to another, or leave it to be guessed."
        )
    log.warn(Topic.INVALID_TEXT, line=line, encoding=title)
    return content.decode(encoding, errors="replace")


def unknown_encoding(name: str) -> InputError:
    return InputError(
        f"There is no encoding called {quoted(name)}. "
        f"Set {option('encoding')} to a name like utf-8 or cp1252."
    )


def _refuse_binary(content: bytes) -> None:
    head = content[:8192].rstrip(b"\0\x1a")
    if len(re.findall(rb"[\0\x02-\x08\x0e-\x19]", head)) > 0.02 * len(head):
        raise InputError(f"The file is not text, nor a table in any format known here. {SAVE_AS}")


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    # In UTF-16 every digit and separator has a zero byte, always on the same side.
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    if content.isascii():
        return "utf-8"
    text = b"\n".join(_foreign_words(content)).decode(errors="replace")
    # A few bad bytes among good UTF-8 are damage; a code page is almost never valid by chance.
    return "utf-8" if text.count("�") <= len(re.findall("[^\0-\x7f�]", text)) / 2 else None


def _foreign_words(content: bytes) -> list[bytes]:
    """Words with bytes beyond ASCII. Only they tell encodings apart, and most of a table is digits."""
    words: list[bytes] = []
    for start in range(0, len(content), SAMPLE):
        if not (block := content[start : start + SAMPLE]).isascii():
            words += [word for word in re.findall(rb"[@-\xff]+", block) if not word.isascii()]
        if len(words) > 1000:
            break
    return [word[:240] for word in words[:1000]]


def _code_page(content: bytes, log: Log) -> str:
    words = list(dict.fromkeys(_foreign_words(content)))
    sample = b" ".join(words)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    # In Shift JIS and Big5 a character's second byte may be ASCII, which breaks the run.
    pairs = [word for word in words if re.fullmatch(rb"(?:[\x81-\xfe][@-\xfe]){2,}", word)]
    paired = sum(min(word) < 0x80 for word in pairs) > len(words) / 4
    encoding = max(LATIN_PAGES, key=lambda page: _latin_fit(sample, page))
    # Latin alphabets have an accent here and there; other scripts have whole words beyond ASCII.
    if _is_big5(words):
        encoding = "cp950"
    elif paired or in_runs > len(re.findall(rb"[\x80-\xff]", sample)) / 3:
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        others = ["cp932", "cp950"] if paired else [page for page in CODE_PAGES if page not in LATIN_PAGES]
        best = from_bytes(sample, cp_isolation=others).best()
        encoding = best.encoding if best else encoding
    example = max(words[:20], key=len).decode(encoding, errors="replace")
    log.warn(Topic.ENCODING_GUESSED, encoding=ENCODINGS.get(encoding, encoding), example=example)
    return encoding


def _is_big5(words: list[bytes]) -> bool:
    """Whether nearly all words are in Big5's common characters, some of which are rare in GB and Korean."""
    common = [word for word in words if re.fullmatch(BIG5_COMMON, word)]
    longer = [word for word in common if len(word) > 2]  # µg and °C would each pass for a character
    telling = any(not re.fullmatch(rb"(?:[\xa1-\xa3\xb0-\xc6][\xa1-\xfe])+", word) for word in longer)
    return telling and len(common) >= 0.8 * len(words) and len(longer) >= len(common) / 2


def _latin_fit(sample: bytes, page: str) -> int:
    """Count plausible characters. General detectors go astray on the few accents of a table."""
    text = sample.decode(page, errors="replace")
    letters = ALPHABETS.get(page, WESTERN)
    fitting = sum(text.count(sign) for sign in {*letters, *letters.upper(), *SIGNS} if not sign.isascii())
    # Capitals and signs do not stand inside lower-case words, nor capitals at their end.
    inside = re.findall(r"(?<=[^\W\d_])[^\0-\x7f’–\xa0](?=[a-z])", text)
    last = re.findall(r"(?<=[a-z])[^\0-\x7f](?![a-z])", text)
    return fitting - sum(not sign.islower() for sign in inside) - sum(sign.isupper() for sign in last)
