"""Time and memory of reading a table, as ratios to pandas' `read_csv` in the same run.

python benchmarks/reading.py
"""

import multiprocessing
import resource
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from inckpp.reading import read_frame, read_table

REPEATS = 3


def order_lines(rng: np.random.Generator, size: int = 1_000_000) -> pd.DataFrame:
    minutes = pd.to_timedelta(rng.integers(0, 500_000, size), "min")
    return pd.DataFrame(
        {
            "order": 500_000 + np.arange(size) // 3,
            "customer": [f"C{number:05d}" for number in rng.integers(0, 50_000, size)],
            "date": pd.Timestamp("2023-01-01") + minutes,
            "product": [f"Product number {number}" for number in rng.integers(0, 3_000, size)],
            "status": rng.choice(["shipped", "cancelled", "open"], size),
            "quantity": rng.integers(1, 20, size),
            "price": rng.lognormal(2, 1, size).round(2),
            "discount": np.where(rng.random(size) < 0.1, np.nan, rng.random(size).round(3)),
        }
    )


def measurements(rng: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame(rng.normal(size=(2_000, 2_000)).round(4)).add_prefix("v")


TABLES = {"1,000,000 order lines": order_lines, "2,000 × 2,000 numbers": measurements}


def write(title: str, path: Path) -> None:
    TABLES[title](np.random.default_rng(0)).to_csv(path, index=False)


def measure(reader: str, path: Path) -> tuple[float, float]:
    """Seconds of processor time, and by how much the peak of memory rose."""
    read_table(b"a,b\n1,2\n3,4\n")
    source = pd.read_csv(path) if reader == "read_frame" else path
    read: Any = {"read_csv": pd.read_csv, "read_table": read_table, "read_frame": read_frame}[reader]
    peak, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    read(source)
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - peak


def main() -> None:
    # A fresh process for each run, since the peak of memory never falls.
    pool = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    print(
        "| Table | read_csv | read_table: time | memory | read_frame: time |\n| --- | --- | --- | --- | --- |"
    )
    with pool, tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for title in TABLES:
            pool.apply(write, (title, path))
            peer, table, frame = (
                np.median([pool.apply(measure, (reader, path)) for _ in range(REPEATS)], axis=0)
                for reader in ("read_csv", "read_table", "read_frame")
            )
            slower, larger = table / peer
            print(
                f"| {title} | {peer[0]:.2f} s | {slower:.1f}× | {larger:.1f}× | {frame[0] / peer[0]:.1f}× |"
            )


if __name__ == "__main__":
    main()
