"""How good the suggested k and its clusters are, beside the textbook's z-scores, k-means and silhouette.

python benchmarks/choosing_k.py [--seed S] [--half H] [--each] [PART ...]

Each table goes the way of a user's file, with the defaults. The parts labelled, clear and measured are
folders in INCKPP_TEST_DATA, of CSV files that each have a column "class".
"""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd
from known_groups import with_groups, without_groups
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import adjusted_rand_score, silhouette_score
from sklearn.preprocessing import scale
from spoiled import spoiled_tables
from table_files import files_in, parser_for

import inckpp
from inckpp.api.sources import prepared_from

# The row of the results that it counts in, a table, and the classes of its rows.
Case = tuple[str, pd.DataFrame, np.ndarray]
FOLDERS = ("labelled", "clear", "measured")
PARTS = (*FOLDERS, "spoiled", "generated", "no-groups", "paper")
PAPER = ("imbalance", "s1", "s2", "s3", "s4", "r15", "d31", "banknote", "yeast")
FAR_BEHIND = 0.25  # in ARI


def cases_of(part: str, seed: int, half: str) -> Iterator[Case]:
    if part in FOLDERS:
        for path in files_in(part, half):
            frame = pd.read_csv(path)
            yield path.stem, frame.drop(columns="class"), pd.factorize(frame["class"])[0]
    elif part == "spoiled":
        yield from spoiled_tables(seed, 5)
    elif part == "generated":
        yield from with_groups(seed)
    elif part == "no-groups":
        yield from ((kind, frame, np.zeros(len(frame))) for kind, frame in without_groups(seed))
    else:
        for name in PAPER:
            data = prepared_from(name)
            yield name, data.table.frame[list(data.features)], np.asarray(data.classes)


def textbook(frame: pd.DataFrame, true_k: int) -> tuple[np.ndarray, np.ndarray]:
    """The labels at the true k and at the highest silhouette. Text counts only where there are no numbers."""
    numbers = frame.select_dtypes("number")
    numbers = pd.get_dummies(frame, dtype=float) if numbers.empty else numbers
    points = scale(numbers.fillna(numbers.median()))
    ks = range(2, min(max(10, true_k + 5), len(points) - 1) + 1)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        fits = {k: KMeans(k, n_init=10, random_state=0).fit_predict(points) for k in ks}
    best = max(ks, key=lambda k: silhouette_score(points, fits[k], sample_size=1_000, random_state=0))
    return fits[true_k], fits[best]


def outcome(frame: pd.DataFrame, classes: np.ndarray) -> dict[str, float]:
    true_k, result = len(np.unique(classes)), inckpp.cluster(frame)
    assert result._suggestion is not None
    found: dict[str, float] = {"Sets": 1, "Called one cloud": int(not result._suggestion.found)}
    if true_k == 1:
        return found
    at_true_k = result if result.k == true_k else inckpp.cluster(frame, true_k)
    ours, ours_at_true_k = (
        adjusted_rand_score(classes, one.labels.fillna(-1)) for one in (result, at_true_k)
    )
    theirs_at_true_k, theirs = (adjusted_rand_score(classes, one) for one in textbook(frame, true_k))
    return found | {
        "k right": int(result.k == true_k),
        "ARI": ours,
        "Textbook": theirs,
        "Far behind": int(ours < theirs - FAR_BEHIND),
        "ARI at the true k": ours_at_true_k,
        "Textbook at the true k": theirs_at_true_k,
        "Suggested k": float(result.k),
    }


def print_row(name: str, outcomes: pd.DataFrame) -> None:
    cells = (
        str(cells.sum()) if cells.dtype == int else f"{cells.mean():.3g}" for _, cells in outcomes.items()
    )
    print("|", " | ".join((name, *cells)), "|", flush=True)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"there is no part called {min(unknown)}")
    for part in args.parts or PARTS:
        cases = list(cases_of(part, args.seed, args.half))
        if not cases:
            print(f"\nThere are no files for the part {part}.")
            continue
        names = [f"{name} {frame.shape}" if args.each else name for name, frame, _ in cases]
        outcomes = pd.DataFrame([outcome(frame, classes) for _, frame, classes in cases], names)
        print("\n|", " | ".join((part, *outcomes)), "|\n" + "| --- " * (outcomes.shape[1] + 1) + "|")
        if args.each or part not in FOLDERS:
            for name, group in outcomes.groupby(level=0, sort=False):
                print_row(str(name), group)
        print_row("All", outcomes)


if __name__ == "__main__":
    main()
