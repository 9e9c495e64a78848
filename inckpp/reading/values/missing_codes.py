"""Spot numbers such as -999 that stand for a missing value."""

import re

import numpy as np
import pandas as pd

from inckpp.reading.log import Log, Topic

CODE = re.compile(
    r"-?9{2,}(?:\.9+)?|-9|-1|-[1-9]0{2,}|-?8{3,}|-?7{3,}|-9{2,}[78]|-32768|-999\.25|-?1e\+[23]\d"
)


def suspected_codes(frame: pd.DataFrame, features: list[str], log: Log) -> dict[str, list[str]]:
    """Warn of them, but leave them be: only the user can know."""
    found: dict[str, dict[str, int]] = {}
    wanted = set(features)
    for name, column in frame.items():
        if name not in wanted or column.dtype.kind not in "if":
            continue
        values = np.asarray(column.array, dtype=float)
        if (blank := np.isnan(values)).any():
            values = values[~blank]
        for extreme in (values.min(), values.max()) if len(values) else ():
            code = f"{extreme:.10g}"
            if CODE.fullmatch(code) and _stands_apart(extreme, values):
                found.setdefault(code, {})[str(name)] = int((values == extreme).sum())
    for code, counts in found.items():
        log.warn(Topic.MISSING_CODE, *counts, code=code, count=sum(counts.values()))
    return {code: list(counts) for code, counts in found.items()}


def _stands_apart(code: float, values: np.ndarray) -> bool:
    rest = values[values != code]
    if len(np.unique(rest[:10_000])) < 3:
        return False
    repeats = len(values) - len(rest)
    lowest, highest = float(rest.min()), float(rest.max())
    far = min(abs(code - lowest), abs(code - highest)) > highest - lowest
    if code == -1:
        return repeats > 1 and lowest >= 0 and highest > 5
    unmistakable = f"{abs(code):.0f}".startswith("99")
    return (far or code < 0 <= lowest) and (repeats > 1 or unmistakable)
