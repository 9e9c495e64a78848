"""Figures to check ours against."""

from functools import cache
from pathlib import Path

import pandas as pd

# Ours, not the paper's: `python benchmarks/lower_bound.py --store` writes it.
BEST_KNOWN = Path(__file__).with_name("best_known.csv")


@cache
def published(name: str) -> pd.DataFrame:
    """`inckm_vs_inckpp` and `sampled` are the paper's tables; `best_known` has our best SE and its bound."""
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"), index_col="dataset")


def published_fast(dataset: str, algorithm: str) -> pd.Series:
    """A fast algorithm's `repeats`, `iter` and `aver_se` at p = 10 and N = 10."""
    table = published("sampled")
    return table[(table.index == dataset) & (table["algorithm"] == algorithm)].iloc[0]


def bound_of_set(dataset: str) -> float:
    """The stored lower bound: no medoids have a lower SE."""
    return float(published("best_known")["lower_bound"][dataset])
