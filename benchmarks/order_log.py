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


def measure(
    job: Callable[[Path, int], inckpp.ClusterResult], folder: Path, k: int
) -> tuple[float, float, list[int]]:
    job(folder / "small.csv", k)
    began = time.perf_counter()
    result = job(folder / "log.csv", k)
    seconds = time.perf_counter() - began
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return seconds, peak, sorted(result.rows["cluster"].value_counts())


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

    (seconds, peak, sizes), (peer_seconds, peer_peak, peer_sizes) = min(runs[::2]), min(runs[1::2])
    print("| Time | pandas, then cluster | Ratio | Peak | pandas' peak | Customers | Same sizes |")
    print("| --- " * 7 + "|")
    print(
        f"| {seconds:.2f} s | {peer_seconds:.2f} s | {seconds / peer_seconds:.2f} | {peak:,.0f} MB "
        f"| {peer_peak:,.0f} MB | {sum(sizes):,} | {'yes' if sizes == peer_sizes else 'no'} |"
    )
    is_met = seconds <= MOST_TIMES_THE_PEER * peer_seconds and peak < MOST_MEGABYTES
    aim = f"a ratio of at most {MOST_TIMES_THE_PEER}, under {MOST_MEGABYTES:,} MB"
    print(f"The aim, {aim}, is {'met' if is_met else 'missed'}.")


if __name__ == "__main__":
    main()
