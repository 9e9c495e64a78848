"""An animation as one compressed string; web/animation.js reads it."""

import base64
import json
import zlib

import numpy as np

from inckpp.player.shapes import Contents


class Layers:
    """Arrays of one byte for each drawn point, which frames refer to by number.

    Little changes from one frame to the next, so a layer is kept as its difference from the last of its kind.
    """

    def __init__(self) -> None:
        self.bases: list[int | None] = []
        self.differences: list[bytes] = []
        self._last: dict[str, tuple[int, np.ndarray]] = {}

    def copy(self) -> "Layers":
        layers = Layers()
        layers.bases, layers.differences, layers._last = [*self.bases], [*self.differences], {**self._last}
        return layers

    def add(self, kind: str, values: np.ndarray) -> int:
        layer = values.astype(np.uint8)
        base, before = self._last.get(kind, (None, np.zeros_like(layer)))
        if base is not None and np.array_equal(layer, before):
            return base
        self._last[kind] = len(self.bases), layer
        self.bases.append(base)
        self.differences.append((layer ^ before).tobytes())
        return len(self.bases) - 1


def pack(contents: Contents, layers: Layers) -> str:
    """JSON, a zero byte and the layers, deflated. Base64 leaves nothing that could end a script tag."""
    text = json.dumps({**contents, "bases": layers.bases}, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(zlib.compress(b"".join([text.encode(), b"\0", *layers.differences]))).decode()
