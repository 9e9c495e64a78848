"""The options of a run, and their checks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np

from inckpp.engine import Space
from inckpp.errors import InputError
from inckpp.option_names import option

# Where a run starts: at these rows, at k rows drawn uniformly, or as its algorithm chooses.
Init = Sequence[int] | Literal["random"] | None


def check_count(name: str, value: Any, least: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, int | Integral) or value < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def _is_positive(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < math.inf


@dataclass(frozen=True)
class Settings:
    """Each algorithm reads the options that concern it."""

    stretch: float | None = None  # INCKM's λ; None tries the paper's values and keeps the best.
    sample_percent: float = 10
    init: Init = None
    max_iter: int = 300
    thorough: bool = True  # False ends the swap search after its survey, for those who need many fits.

    def check(self, space: Space, k: int) -> None:
        check_count("The number of clusters (k, n_clusters)", k)
        check_count("max_iter", self.max_iter)
        if self.stretch is not None and not _is_positive(self.stretch):
            raise InputError(
                f"The stretch factor λ must be a number above 0, such as 2, not {self.stretch!r}."
            )
        if not _is_positive(self.sample_percent) or self.sample_percent > 100:
            raise InputError(f"sample_percent must be above 0 and at most 100, not {self.sample_percent!r}.")
        if k > space.size:
            raise InputError(
                f"{k} clusters were asked for, but there are only {space.size} rows "
                f"(n_samples={space.size}). Ask for fewer clusters."
            )
        distinct = space.distinct_count(k)
        if distinct < k:
            there_are = "is only 1 distinct row" if distinct == 1 else f"are only {distinct} distinct rows"
            raise InputError(
                f"{k} clusters were asked for, but there {there_are}. Ask for at most {distinct}."
            )
        if self.init is not None:
            self._check_init(space, k)

    def _check_init(self, space: Space, k: int) -> None:
        if isinstance(self.init, str):
            if self.init != "random":
                raise InputError(
                    f'{option("init")} takes row numbers or "random", not {self.init!r}. Leave it out for '
                    f"the algorithm's own start, or set {option('algorithm', 'kpp')} for k-medoids++."
                )
            return
        rows = np.asarray(self.init, dtype=object)
        is_rows = rows.shape == (k,) and all(
            isinstance(row, Integral) and 0 <= int(row) < space.size for row in rows
        )
        if not is_rows:
            raise InputError(f"{option('init')} must list {k} row numbers, each from 0 to {space.size - 1}.")
        if len(space.first_distinct(rows, k)) < k:
            raise InputError(f"Two of the rows in {option('init')} are equal. Start from distinct rows.")
