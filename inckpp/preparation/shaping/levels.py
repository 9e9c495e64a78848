"""A table's columns as their different values, and each row's place among those."""

import numpy as np
import pandas as pd


class Levels:
    """Each column is gone through once, since in a long log that is most of the work."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        self._found: dict[str, tuple[np.ndarray, pd.Index]] = {}

    def of(self, name: str) -> tuple[np.ndarray, pd.Index]:
        """Each row's code, with −1 for a blank, and the values in the order of their first appearance."""
        if name not in self._found:
            self._found[name] = pd.factorize(self.frame[name])
        return self._found[name]
