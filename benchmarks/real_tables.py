"""Whether real tables keep their clusters through changes that should not matter, and get a usable k.

python benchmarks/real_tables.py [--half H] [--each] [FOLDER ...]

The folders are in INCKPP_TEST_DATA and hold CSV files. The default is assorted.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score
from table_files import files_in, parser_for

import inckpp
from inckpp.api.clustering import ClusterResult

SAME = 0.95  # the ARI from which two results count as the same
USABLE_K = 8
CONSONANTS = list("bcdfgjklmpqvwxz")


def meaningless(frame: pd.DataFrame) -> pd.DataFrame:
    """Not x1, x2 and so on, which would suggest a series."""
    letters = np.random.default_rng(0).choice(CONSONANTS, (frame.shape[1], 7))
    return frame.set_axis(["".join(word) for word in letters], axis=1)


CHANGES: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "Same after shuffling rows": lambda frame: frame.sample(frac=1, random_state=0),
    "Same after reversing columns": lambda frame: frame.iloc[:, ::-1],
    "Same with meaningless headers": meaningless,
}


def clustered(frame: pd.DataFrame) -> ClusterResult:
    return inckpp.cluster(frame.to_csv(index=False).encode(), header=1)


def outcome(frame: pd.DataFrame) -> dict[str, bool]:
    result, found = clustered(frame), {}
    for title, change in CHANGES.items():
        changed = change(frame)
        labels = clustered(changed).labels.fillna(-1).set_axis(changed.index).sort_index()
        found[title] = adjusted_rand_score(result.labels.fillna(-1), labels) >= SAME
    assert result._suggestion is not None
    is_unusable = result.k > USABLE_K and result._suggestion.verdict != "distinct"
    return found | {f"Over {USABLE_K} clusters, not distinct": is_unusable}


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("folders", nargs="*", metavar="FOLDER", default=["assorted"])
    args = parser.parse_args()
    for folder in args.folders:
        frames = {
            path.stem: pd.read_csv(path, dtype=str, keep_default_na=False)
            for path in files_in(folder, args.half)
        }
        outcomes = pd.DataFrame([outcome(frame) for frame in frames.values()], list(frames))
        print("\n|", " | ".join((folder, *outcomes)), "|\n" + "| --- " * (outcomes.shape[1] + 1) + "|")
        for name, row in outcomes.iterrows() if args.each else ():
            print("|", " | ".join((str(name), *("yes" if cell else "no" for cell in row))), "|")
        print(
            "| All |", " | ".join(f"{count} of {len(outcomes)}" for count in outcomes.sum()), "|", flush=True
        )


if __name__ == "__main__":
    main()
