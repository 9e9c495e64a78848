"""`inckpp.compare` against the plain scikit-learn loop that makes and scores the same fits.

python -m benchmarks.comparing [--repeats 10] [--datasets iris wine digits]

Both run k-means, PAM and INCKPP for k from 2 to 10 on one thread. The loop is given the seeds that the
comparison drew, and leaves out the total distance, which scikit-learn lacks. It fails if their scores differ.
"""

import argparse
import time

import numpy as np
import pandas as pd
from sklearn import metrics
from sklearn.cluster import KMeans
from sklearn.preprocessing import minmax_scale
from threadpoolctl import threadpool_limits

import inckpp

ALGORITHMS = ["kmeans", "pam", "inckpp"]
KS = range(2, 11)


def plain_loop(name: str, runs: pd.DataFrame) -> pd.DataFrame:
    dataset = inckpp.datasets.load(name)
    X, rows = minmax_scale(dataset.data), []
    for algorithm, k, seed in zip(runs["algorithm"], runs["k"], runs["seed"], strict=True):
        if algorithm == "kmeans":
            model = KMeans(k, n_init=1, tol=0, random_state=np.random.RandomState(np.random.MT19937(seed)))
        else:
            model = inckpp.KMedoids(k, algorithm=algorithm, random_state=seed, n_jobs=1)
        labels = model.fit_predict(X)
        rows.append(
            {
                "silhouette": metrics.silhouette_score(X, labels),
                "davies_bouldin": metrics.davies_bouldin_score(X, labels),
                "calinski_harabasz": metrics.calinski_harabasz_score(X, labels),
                "ari": metrics.adjusted_rand_score(dataset.classes, labels),
            }
        )
    return pd.DataFrame(rows)


def measure(name: str, ks: range, repeats: int) -> dict[str, float]:
    start = time.process_time()
    runs = inckpp.compare(name, ks, ALGORITHMS, repeats=repeats).runs
    middle = time.process_time()
    scores = plain_loop(name, runs)
    end = time.process_time()
    agree = np.isclose(scores, runs[scores.columns], rtol=1e-6).all(axis=1)
    return {
        "fits": len(runs),
        "same scores": agree.sum(),
        "compare, s": middle - start,
        "loop, s": end - middle,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--repeats", type=int, default=10)
    parser.add_argument("--datasets", nargs="+", default=["iris", "wine", "digits"])
    args = parser.parse_args()
    with threadpool_limits(1):
        measure("iris", range(2, 4), 5)  # Both load their libraries.
        table = pd.DataFrame({name: measure(name, KS, args.repeats) for name in args.datasets}).T
    table.loc["all"] = table.sum()
    table["loop over compare"] = table["loop, s"] / table["compare, s"]
    print(table.astype({"fits": int, "same scores": int}).round(2).to_string())
    if (table["same scores"] < table["fits"]).any():
        raise SystemExit("Some scores differ.")


if __name__ == "__main__":
    main()
