"""Get a file's bytes, from a path or from an open file."""

import hashlib
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from inckpp.errors import InputError
from inckpp.reading import limits


@dataclass(frozen=True)
class File:
    content: bytes
    name: str = "table"
    is_decoded: bool = False  # it came as text, and `content` is that text in UTF-8

    @cached_property
    def digest(self) -> bytes:
        return hashlib.sha256(self.content).digest()


def is_file(source: object) -> bool:
    """Whether it is a path, bytes or an open file. A DataFrame can have a column called read."""
    is_path_or_bytes = isinstance(source, str | os.PathLike | bytes | bytearray | memoryview)
    return is_path_or_bytes or callable(getattr(source, "read", None))


def load(source: Any) -> File:
    if isinstance(source, bytes | bytearray | memoryview):
        file = File(bytes(source))
    elif isinstance(source, str | os.PathLike):
        file = _from_path(Path(os.path.expanduser(source)))  # noqa: PTH111 (Path's fails on ~$x.xlsx)
    elif is_file(source):
        file = _from_open_file(source)
    else:
        raise InputError(
            f"Give the path of a file, its bytes or the open file, not a {type(source).__name__}."
        )
    limits.check_file_size(len(file.content))
    return file


def _from_path(path: Path) -> File:
    try:
        limits.check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe or a device has no size to ask for.
            return File(file.read() if path.is_file() else _read_up_to_limit(file), path.name)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror or error}. Check the path.") from None


def _from_open_file(stream: IO[Any]) -> File:
    """Read on from where the file stands. One that was just written or read stands at its end: rewind it."""
    try:
        content = _read_up_to_limit(stream)
        if not content and hasattr(stream, "seekable") and stream.seekable():
            stream.seek(0)
            content = _read_up_to_limit(stream)
    except UnicodeDecodeError as error:
        raise InputError(
            f'The open file is not {error.encoding} text. Open it with the mode "rb", or give its path.'
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot read the open file ({error}). Open it for reading, or give its path."
        ) from None
    path = getattr(stream, "name", None)
    name = Path(path).name if isinstance(path, str) and path else "table"
    if isinstance(content, str):
        return File(content.encode(errors="replace"), name, is_decoded=True)
    return File(content, name)


def _read_up_to_limit(stream: IO[Any]) -> Any:
    """In pieces, since a raw stream may give less than it is asked for."""
    pieces, size = [], 0
    while piece := stream.read(limits.MEGABYTE):
        pieces.append(piece)
        size += len(piece)
        limits.check_file_size(size)
    return ("" if pieces and isinstance(pieces[0], str) else b"").join(pieces)
