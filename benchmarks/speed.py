"""The quality and speed of inckpp_swap beside FasterPAM, OneBatchPAM and KMeans, as Markdown tables.

python benchmarks/speed.py [--seeds N] [PART ...]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path

import numpy as np
from contestants import Problem, fasterpam, onebatchpam, ours, score
from problems import embeddings, large, many_clusters, named, small_tables, wide_and_other_metrics
from scipy.stats import gmean
from sklearn.cluster import KMeans

from inckpp.engine import warm_up
from inckpp.experiments.machine import describe_machine
from inckpp.experiments.paper.published import published


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def percent(se: float, reference: float) -> str:
    return f"{round(100 * (se / reference - 1), 3) + 0.0:.3f}%"


def paper(seeds: int) -> None:
    heading("Set", "Excess", "FasterPAM's", "OneBatchPAM's", "Time", "× FasterPAM", "× OneBatchPAM")

    def show(name: str, ses: np.ndarray, seconds: np.ndarray) -> None:
        ratios = (f"{ratio:.1f}" for ratio in seconds[1:] / seconds[0])
        row(name, *(percent(se, 1) for se in ses), f"{1000 * seconds[0]:.1f} ms", *ratios)

    ses, seconds = [], []
    for name, lowest in published("best_known")["best_known_se"].items():
        problem = named(str(name))
        scores = np.array([score(one, problem, seeds) for one in (ours, fasterpam, onebatchpam)])
        ses.append(scores[:, 0] / lowest)
        seconds.append(scores[:, 1])
        show(problem.name, ses[-1], seconds[-1])
    show("**Mean**", np.mean(ses, axis=0), gmean(seconds))


def birch(seeds: int) -> None:
    heading("SE", "OneBatchPAM's", "Time", "× OneBatchPAM")
    problem = named("birch1")
    we, peer = (score(one, problem, seeds) for one in (ours, onebatchpam))
    row(f"{we.se:.1f}", f"{peer.se:.1f}", f"{we.seconds:.2f} s", f"{peer.seconds / we.seconds:.1f}")


def small(seeds: int) -> None:
    heading(
        "Rows",
        "k",
        "Numbers: time",
        "× FasterPAM",
        "Gower: time",
        "× FasterPAM",
        "Matrix: time",
        "× FasterPAM",
    )
    for problems in small_tables():
        cells = []
        for problem in problems:  # Such short times need more runs to settle.
            we, peer = (score(one, problem, 5 * seeds) for one in (ours, fasterpam))
            cells += [f"{1000 * we.seconds:.1f} ms", f"{peer.seconds / we.seconds:.1f}"]
        row(len(problems[0].X), problems[0].k, *cells)


def wide(seeds: int) -> None:
    beside_fasterpam(wide_and_other_metrics(), seeds)


def many(seeds: int) -> None:
    beside_fasterpam(many_clusters(), min(seeds, 3))


def largest(seeds: int) -> None:
    """FasterPAM's matrix takes 3.2 GB here."""
    problem = Problem("embeddings", embeddings(20_000, 768), 1000, "cosine")
    beside_fasterpam([problem], 1)
    print(f"\nOur peak memory: {peak_megabytes(problem):.0f} MB")


def beside_fasterpam(problems: Iterable[Problem], seeds: int) -> None:
    heading("Data", "Shape", "k", "Metric", "SE over FasterPAM's", "Time", "× FasterPAM")
    for problem in problems:
        name, X, k, metric = problem
        we, peer = (score(one, problem, seeds) for one in (ours, fasterpam))
        times = f"{1000 * we.seconds:.1f} ms", f"{peer.seconds / we.seconds:.1f}"
        row(name, "{:,} × {:,}".format(*X.shape), k, metric, percent(we.se, peer.se), *times)


def million(seeds: int) -> None:
    heading("Data", "Columns", "Time", "Over KMeans's time", "Over our time at 100,000", "Peak memory")
    for kind, width in product(("blobs", "uniform"), (2, 10)):
        problem = large(kind, 1_000_000, width)
        seconds, tenth = (score(ours, one, seeds).seconds for one in (problem, large(kind, 100_000, width)))
        kmeans = []
        for seed in range(seeds):
            start = time.perf_counter()
            KMeans(problem.k, random_state=seed).fit(problem.X)
            kmeans.append(time.perf_counter() - start)
        ratios = f"{seconds / np.median(kmeans):.1f}", f"{seconds / tenth:.1f}"
        row(kind, width, f"{seconds:.2f} s", *ratios, f"{peak_megabytes(problem):.0f} MB")


def peak_megabytes(problem: Problem) -> float:
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "points.npy"), problem.X)
        # Linux keeps a process's peak resident size here. Unlike ru_maxrss, it is not inherited.
        status = in_new_process(
            f"inckpp.KMedoids({problem.k}, metric={problem.metric!r}, random_state=0)"
            f".fit(numpy.load({str(path)!r})); print(open('/proc/self/status').read())"
        )
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def compiling(seeds: int) -> None:
    heading("Compiling, once", "Loading, at each later start")
    script = "import inckpp.engine as e; t = time.perf_counter(); e.warm_up(); print(time.perf_counter() - t)"
    with tempfile.TemporaryDirectory() as folder:
        row(*(f"{float(in_new_process(script, NUMBA_CACHE_DIR=folder)):.1f} s" for _ in range(2)))


def in_new_process(script: str, **variables: str) -> str:
    command = [sys.executable, "-c", f"import time, numpy, inckpp; {script}"]
    return subprocess.check_output(command, env=os.environ | variables, text=True)


PARTS: dict[str, Callable[[int], None]] = {
    part.__name__: part for part in (paper, small, birch, wide, many, largest, million, compiling)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part named {min(unknown)}")
    warm_up()
    print(describe_machine().partition(", timed")[0])
    for name in arguments.parts or PARTS:
        PARTS[name](arguments.seeds)


if __name__ == "__main__":
    main()
