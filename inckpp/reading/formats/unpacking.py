"""Undo a file's compression."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading import limits
from inckpp.reading.formats.detection import SAVE_AS, ZIP
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import AmbiguousFile, Guess
from inckpp.wording import named

COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\0": lzma.open,
}
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


def unpack(content: bytes, member: str | int | None, log: Log) -> bytes:
    """Undo one layer of compression, if there is one. `member` picks a file of a zip archive."""
    try:
        for magic, opener in COMPRESSIONS.items():
            if re.match(magic, content):
                return _read_within_limit(partial(_open_bytes, opener, content))
        if content.startswith(ZIP):
            archive = zipfile.ZipFile(io.BytesIO(content))
            if WORKBOOK_PARTS.isdisjoint(archive.namelist()):
                name = _member(archive, member, log)
                limits.check_unpacked_size(archive.getinfo(name).file_size)  # no more than that is ever read
                return _read_within_limit(lambda: archive.open(name))
    except InputError:
        raise
    except DAMAGE:
        raise InputError(
            "The compressed file is damaged, cut short or locked with a password. Copy or unpack it again."
        ) from None
    return content


def _open_bytes(opener: Callable[..., Any], content: bytes) -> Any:
    return opener(io.BytesIO(content))


def _read_within_limit(open_stream: Callable[[], Any]) -> bytes:
    """Unpack once only to measure, so that a small file which unpacks to gigabytes costs no memory."""
    with open_stream() as stream:
        while stream.read(limits.MEGABYTE):
            limits.check_unpacked_size(stream.tell())
    with open_stream() as stream:
        return stream.read()


def _member(archive: zipfile.ZipFile, member: str | int | None, log: Log) -> str:
    if "[Content_Types].xml" in archive.namelist():
        raise InputError(f"This is a document or a presentation, not a workbook. {SAVE_AS}")
    files = [
        entry.filename
        for entry in archive.infolist()
        if entry.file_size and not PurePosixPath(entry.filename).name.startswith(".")
    ]
    if not files:
        raise InputError("The zip archive holds no file with anything in it. Choose another file.")
    if len(files) == 1:
        log.note(Topic.UNPACKED, member=files[0])
        return files[0]
    choices = {name: name for name in files[:100]}
    if member not in files:
        raise AmbiguousFile(
            f"The zip archive holds {named(files)}. Which is the table? Set {option('sheet')} to its name.",
            Guess("sheet", None, choices),
        )
    log.guess("sheet", member, choices)
    return str(member)
