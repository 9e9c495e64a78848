"""A quick look at the bytes of a column of text, which spares most columns the regular expressions."""

from functools import cache, cached_property

import numpy as np
import pyarrow as pa

DIGITS = b"0123456789"


class TextBytes:
    def __init__(self, text: pa.Array) -> None:
        _, offsets, data = text.buffers()
        width = np.dtype(np.int64 if text.type == pa.large_string() else np.int32)
        edges: np.ndarray = np.zeros(1, int)
        if len(text):
            edges = np.frombuffer(offsets, width)[text.offset :][: len(text) + 1]
        self.starts, self.ends = edges[:-1], edges[1:]
        self._data = np.frombuffer(data or b"\0", np.uint8)
        self._own = self._data[edges[0] : edges[-1]]  # a slice shares its data with other cells

    @cached_property
    def lengths(self) -> np.ndarray:
        return self.ends - self.starts

    @property
    def is_empty(self) -> bool:
        """Whether no cell has anything in it."""
        return not len(self._own)

    @property
    def is_ascii(self) -> bool:
        return self.is_empty or self._own.max() < 0x80

    def consists_of(self, signs: bytes) -> bool:
        first_few = self._own[:100].tobytes()
        return not first_few.translate(None, signs) and not self._own.tobytes().translate(None, signs)

    def has_at(self, place: int, signs: bytes) -> np.ndarray:
        """Which cells have one of these bytes at this place, which is counted from the end if negative."""
        found = self._data.take((self.ends if place < 0 else self.starts) + place, mode="clip")
        matching = np.frombuffer(found.tobytes().translate(_as_table(signs)), dtype=bool)
        return matching & (self.lengths >= (-place if place < 0 else place + 1))


@cache
def _as_table(signs: bytes) -> bytes:
    return bytes(byte in signs for byte in range(256))
