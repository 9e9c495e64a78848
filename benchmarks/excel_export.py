"""Time, memory and the longest wait for Stop, when an uploaded CSV file is written as a workbook.

python benchmarks/excel_export.py [--rows N]

The peer is XlsxWriter, on a twentieth of the rows. Memory is that of the whole process, on Linux.
"""

import argparse
import io
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
import pyarrow.csv

from inckpp import read_table
from inckpp.exports.excel_writing import write_excel

COLUMNS, PEERS_SHARE = 10, 20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, default=1_000_000)
    rows, rng, file = parser.parse_args().rows, np.random.default_rng(0), io.BytesIO()
    pyarrow.csv.write_csv(pa.table({f"x{c}": rng.normal(size=rows).round(4) for c in range(COLUMNS)}), file)
    table = read_table(file.getvalue())
    added = {"cluster": rng.integers(5, size=rows), "distance": rng.random(rows), "is_medoid": False}
    frame = pd.concat([table.original, pd.DataFrame(added)], axis=1)

    Path("/proc/self/clear_refs").write_text("5")  # The peak starts again from here.
    before, reports = psutil.Process().memory_info().rss / 1e6, [time.perf_counter()]
    workbook = write_excel(frame, table, lambda _: reports.append(time.perf_counter()))
    reports.append(time.perf_counter())
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6

    began = time.perf_counter()
    sample = table.frame.assign(**added).head(rows // PEERS_SHARE)
    sample.to_excel(io.BytesIO(), engine="xlsxwriter", index=False)
    peer, seconds = (time.perf_counter() - began) * PEERS_SHARE, reports[-1] - reports[0]
    print("| Time | × pandas with XlsxWriter | Memory before | Peak | Longest wait for Stop | File |")
    print("| --- " * 6 + "|")
    print(
        f"| {seconds:.1f} s | {peer / seconds:.1f} | {before:,.0f} MB | {peak:,.0f} MB "
        f"| {np.diff(reports).max():.2f} s | {len(workbook) / 1e6:.0f} MB |"
    )


if __name__ == "__main__":
    main()
