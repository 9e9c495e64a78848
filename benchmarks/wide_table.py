"""The CPU time of `cluster` on 2,000 x 2,000, over that of z-scores, KMeans and the silhouette up to k = 10.

python benchmarks/wide_table.py
"""

import time
from collections.abc import Callable
from typing import Any

import pandas as pd
from sklearn.cluster import KMeans
from sklearn.datasets import make_blobs
from sklearn.metrics import silhouette_score
from sklearn.preprocessing import scale

from inckpp.algorithms import Method
from inckpp.analysis.choosing_k.suggestion import suggest_k
from inckpp.analysis.result import describe
from inckpp.api.sources import prepared_from, table_from


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def textbook(frame: pd.DataFrame) -> list[float]:
    points = scale(frame)
    return [silhouette_score(points, KMeans(k, random_state=0).fit_predict(points)) for k in range(2, 11)]


def stages(frame: pd.DataFrame) -> dict[str, float]:
    table, reading = timed(table_from, frame)
    data, preparing = timed(prepared_from, table)
    suggestion, choosing = timed(suggest_k, data.space)
    describing = timed(describe, data, suggestion.k, Method())[1]
    return {"Read": reading, "Prepare": preparing, "Choose k": choosing, "Fit and describe": describing}


def main() -> None:
    frame = pd.DataFrame(make_blobs(2_000, 2_000, centers=5, cluster_std=12, random_state=0)[0]).add_prefix(
        "g"
    )
    stages(frame)  # so that nothing is left to compile
    seconds, peer = stages(frame), timed(textbook, frame)[1]
    seconds["All"] = sum(seconds.values())
    print(
        "| CPU time over scikit-learn's |", " | ".join(seconds), "|\n" + "| --- " * (len(seconds) + 1) + "|"
    )
    print("| 2,000 × 2,000 |", " | ".join(f"{value / peer:.2f}" for value in seconds.values()), "|")


if __name__ == "__main__":
    main()
