"""Write the lesson and the teaching guide's runs as static files."""

import argparse
from pathlib import Path

from inckpp.cli.progress import progress_bar
from inckpp.course.site import INDEX, write_site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FOLDER",
        help="where to write; an earlier site there is replaced",
    )


def run(args: argparse.Namespace) -> int:
    with progress_bar("Recording the runs") as report:
        files = write_site(args.output, report)
    megabytes = sum(map(len, files.values())) / 1e6
    print(f"Wrote {len(files)} files, {megabytes:.1f} MB.")
    print(f"Open {args.output / INDEX} in a browser, or copy the folder to a web host.")
    return 0
