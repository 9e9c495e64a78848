"""Compare algorithms on files or data sets, under an equal budget."""

import argparse
import sys
from pathlib import Path

from inckpp.algorithms import ADVISED_STRETCHES
from inckpp.api.comparing import compare
from inckpp.cli.outputs import check_outputs
from inckpp.cli.progress import progress_bar
from inckpp.cli.summary import doubt_lines
from inckpp.cli.table_options import add_table_arguments, flags_from_args
from inckpp.cli.worker_options import add_worker_arguments
from inckpp.errors import InputError
from inckpp.experiments.entries import built_in_names
from inckpp.experiments.plan import BUDGETS, DEFAULT_REPEATS, DEFAULT_TESTS, FEW_ALGORITHMS
from inckpp.experiments.sweeps import SWEEPS
from inckpp.exports.comparison.files import check_folder
from inckpp.exports.comparison.tables import runs_csv
from inckpp.writing import write_whole

KEYWORDS = "k algorithms seed budget sweep repeats tests pacer stretch sample_percent jobs scheduler"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", nargs="+", metavar="FILE_OR_DATASET", help="tables, or names of data sets such as iris")
    add("-k", help="the number of clusters, or a range such as 2-10 (default for a data set: its own)")
    add(
        "--algorithms",
        nargs="+",
        metavar="NAME",
        help=f"from {', '.join(built_in_names())} (default: all k-medoids algorithms that suit the data; "
        f"over several k or data sets, {', '.join(FEW_ALGORITHMS)}; in a sweep, the paper's five fast ones)",
    )
    add("-o", "--output", type=Path, metavar="RUNS.csv", help="write the record of every run")
    add("--save", type=Path, metavar="FOLDER", help="write the tables, figures, methods and references")
    add("--seed", type=int, default=0, help="fixes the seed of every run (default: 0)")
    add(
        "--stretch",
        type=float,
        metavar="LAMBDA",
        help=f"INCKM's stretch (default: the best of {ADVISED_STRETCHES})",
    )
    add("--sample-percent", type=float, metavar="P", help="for sampled algorithms (default: 10)")

    group = parser.add_argument_group("budget")
    add = group.add_mutually_exclusive_group().add_argument
    add("--budget", choices=BUDGETS, help="equal repeats (the default) or equal CPU time")
    add(
        "--sweep", choices=SWEEPS, help="the best SE at equal time against the sample size p, or the budget N"
    )
    add = group.add_argument
    add(
        "--repeats",
        type=int,
        metavar="N",
        help="runs of each (default: {repeats}); at equal time, the runs that set the budget "
        "(default: {time})".format(**DEFAULT_REPEATS),
    )
    add("--tests", type=int, metavar="N", help=f"at equal time, races to average (default: {DEFAULT_TESTS})")
    add("--pacer", metavar="NAME", help="at equal time, who sets the budget (default: the slowest)")
    add_worker_arguments(parser, jobs=1)
    add_table_arguments(parser)


def run(args: argparse.Namespace) -> int:
    for source in args.source:
        check_outputs(Path(source), [args.output] if args.output else [])
    if args.save and args.sweep:
        raise InputError("A sweep has no scores to save. Use -o for its runs.")
    if args.save:
        check_folder(args.save)
    options = {name: getattr(args, name) for name in KEYWORDS.split()}
    with progress_bar("Comparing") as report:
        result = compare(args.source, progress=report, **options, **flags_from_args(args))
    shown = str(result)
    for warning in result.warnings:
        if warning not in shown:
            print(warning, file=sys.stderr)
    try:
        if args.output:
            write_whole(args.output, runs_csv(result.runs))
        if args.save:
            files = result.save(args.save)
            print(f"Saved {len(files)} files in {args.save}. report.tex sets them all.", file=sys.stderr)
    finally:  # A full disk must not cost the result too.
        print(shown)
    for name, doubts in result._doubts_by_data().items():
        if doubts and len(args.source) > 1:
            print(f"\nOn {name}:", end="")
        for line in doubt_lines(doubts):
            print(line)
    return 0
