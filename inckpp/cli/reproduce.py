"""Run the paper's experiments, and set the results beside the published ones."""

import argparse
import sys
from pathlib import Path

from inckpp.cli.progress import progress_bar
from inckpp.cli.worker_options import add_worker_arguments, workers_from_args
from inckpp.datasets.catalogue import PAPER_NAMES
from inckpp.experiments.paper.claims import judge_claims
from inckpp.experiments.paper.findings import headline, paper_tables
from inckpp.experiments.paper.protocol import FULL_TESTS, QUICK_TESTS
from inckpp.experiments.paper.reproduce import Scope, fill_store, missing_tests, summarise_store
from inckpp.experiments.paper.store import Store
from inckpp.exports.reproduction import REPORT, write_reproduction


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="DIR",
        help="where to write; a stopped run there is resumed",
    )
    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--tests", type=int, default=FULL_TESTS, metavar="N", help="tests a set (default: %(default)s)"
    )
    size.add_argument("--quick", action="store_true", help=f"{QUICK_TESTS} tests a set: a few minutes")
    parser.add_argument(
        "--datasets", nargs="+", default=PAPER_NAMES, metavar="NAME", help="only these of the paper's sets"
    )
    parser.add_argument("--seed", type=int, default=0, help="fixes the seed of every run (default: 0)")
    add_worker_arguments(parser, jobs=-1)


def run(args: argparse.Namespace) -> int:
    scope = Scope(tuple(dict.fromkeys(args.datasets)), QUICK_TESTS if args.quick else args.tests, args.seed)
    workers = workers_from_args(args)
    store = Store(args.output / "runs", scope.seed)
    missing = missing_tests(scope, store)
    total = len(scope.datasets) * scope.tests
    print(
        f"{len(missing):,} of {total:,} tests to run. Stop at any time; this command resumes.",
        file=sys.stderr,
    )
    with progress_bar("Testing") as report:
        fill_store(scope, store, missing, workers, report)
    summary = summarise_store(scope, store)
    write_reproduction(summary, args.output)
    print(headline(paper_tables(summary)), end="\n\n")
    for claim in judge_claims(summary):
        print(f"{claim.verdict:<14} {claim.text} {claim.evidence} {claim.caveat}".rstrip())
    print(f"\nReport: {args.output / REPORT}")
    return 0
