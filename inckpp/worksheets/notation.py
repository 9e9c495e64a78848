"""How a sheet writes its numbers."""

import math

import numpy as np

from inckpp.worksheets.exercise import Exercise

MOST_EXACT_DECIMALS = 4


def plain(value: float, decimals: int = 6) -> str:
    """With no exponent, no trailing zeros and a true minus sign."""
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")


class Notation:
    """Exact where a few decimals allow it, and otherwise rounded to three digits of a typical distance."""

    def __init__(self, exercise: Exercise) -> None:
        distances = exercise.distances
        values = np.square(distances) if exercise.shows_squares else distances
        typical = float(np.median(values[values > 0])) if values.any() else 1.0
        self.decimals = max(2, 2 - math.floor(math.log10(typical)))
        for decimals in range(self.decimals, max(self.decimals, MOST_EXACT_DECIMALS) + 1):
            if self._is_exact(values, decimals):
                self.decimals = decimals
                break

    def __call__(self, value: float) -> str:
        """A rounded figure keeps its trailing zeros, so that it does not pass for an exact one."""
        if abs(value - round(value, self.decimals)) <= 10.0 ** -(self.decimals + 3):
            return plain(value, self.decimals)
        return f"{value:.{self.decimals}f}".replace("-", "−")

    def signed(self, value: float) -> str:
        return f"+{self(value)}" if value > 0 else self(value)

    def sum_of(self, values: np.ndarray) -> str:
        return " + ".join(map(self, values))

    def place(self, coordinates: np.ndarray, decimals: int | None = None) -> str:
        texts = [plain(value, self.decimals if decimals is None else decimals) for value in coordinates]
        return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"

    def are_exact(self, values: np.ndarray) -> bool:
        return self._is_exact(values, self.decimals)

    @staticmethod
    def _is_exact(values: np.ndarray, decimals: int) -> bool:
        return bool(np.allclose(values, values.round(decimals), rtol=0, atol=10.0 ** -(decimals + 3)))
