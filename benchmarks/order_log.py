"""Time and memory from a raw order log to its customers' clusters.

python benchmarks/order_log.py [--lines N] [--customers N] [-k K]

The peer is pandas' read_csv and groupby, and then our clustering of that table. Each run has a process of
its own, which has clustered a small log first. The time is the best of the runs. Memory is the peak of the
whole process, on Linux.
"""

import argparse
import multiprocessing
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import inckpp
from inckpp.datasets.orders import order_log

RUNS = 3
MOST_TIMES_THE_PEER, MOST_MEGABYTES = 2, 1_500


def ours(path: Path, k: int) -> inckpp.ClusterResult:
    return inckpp.cluster(
        path, k, where="status != cancelled", derive={"amount": "quantity * price"}, per="customer_id"
    )


def peer(path: Path, k: int) -> inckpp.ClusterResult:
    log = pd.read_csv(path, parse_dates=["date"])
    log = log[log["status"] != "cancelled"].assign(amount=lambda kept: kept["quantity"] * kept["price"])
    customers = log.groupby("customer_id", sort=False).agg(
        days=("date", "max"),
        orders=("order_id", "nunique"),
        region=("region", "last"),
        quantity=("quantity", "sum"),
        price=("price", "mean"),
        amount=("amount", "sum"),
    )
    customers["days"] = (customers["days"].max() - customers["days"]).dt.days
    return inckpp.cluster(customers, k, features=list(customers.columns.drop("region")))


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    table: np.ndarray  # the customers' features


def measure(job: Callable[[Path, int], inckpp.ClusterResult], folder: Path, k: int) -> Run:
    job(folder / "small.csv", k)
    began, processor_began = time.perf_counter(), time.process_time()
    result = job(folder / "log.csv", k)
    seconds, processor_seconds = time.perf_counter() - began, time.process_time() - processor_began
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return Run(seconds, processor_seconds, peak, result._findings.data.values.to_numpy(float))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--lines", type=int, default=1_000_000)
    parser.add_argument("--customers", type=int, default=100_000)
    parser.add_argument("-k", type=int, default=4)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        order_log(100_000, 10_000).drop(columns="class").to_csv(folder / "small.csv", index=False)
        order_log(args.lines, args.customers).drop(columns="class").to_csv(folder / "log.csv", index=False)
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            runs = [pool.apply(measure, (job, folder, args.k)) for job in [ours, peer] * RUNS]

    own, other = (min(runs[first::2], key=lambda run: run.seconds) for first in (0, 1))
    np.testing.assert_allclose(own.table, other.table, atol=1e-6)
    print(f"{args.lines:,} lines of {len(own.table):,} customers. Both give the same table.\n")
    print("| | Time | Processor time | Peak memory |")
    print("| --- " * 4 + "|")
    for name, run in (("inckpp", own), ("pandas, then inckpp", other)):
        print(f"| {name} | {run.seconds:.2f} s | {run.processor_seconds:.2f} s | {run.megabytes:,.0f} MB |")
    ratios = (f"{mine / theirs:.2f}" for mine, theirs in zip(own[:3], other[:3], strict=True))
    print(f"| Ratio | {' | '.join(ratios)} |")
    is_met = own.seconds <= MOST_TIMES_THE_PEER * other.seconds and own.megabytes < MOST_MEGABYTES
    aim = f"a ratio of at most {MOST_TIMES_THE_PEER} in time, under {MOST_MEGABYTES:,} MB"
    print(f"\nThe aim, {aim}, is {'met' if is_met else 'missed'}.")


if __name__ == "__main__":
    main()
