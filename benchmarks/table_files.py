"""The files on which the defaults are judged. INCKPP_TEST_DATA names the folder that holds them."""

import argparse
import os
from pathlib import Path

HALVES = {"all": slice(None), "odd": slice(0, None, 2), "even": slice(1, None, 2)}


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--half",
        choices=HALVES,
        default="all",
        help="every second file by name, so that a rule made on one half can be judged on the other",
    )
    parser.add_argument("--each", action="store_true", help="print a row for every table")
    return parser


def files_in(folder: str, half: str) -> list[Path]:
    if "INCKPP_TEST_DATA" not in os.environ:
        raise SystemExit("Set INCKPP_TEST_DATA, or name only the parts that need no files.")
    paths = Path(os.environ["INCKPP_TEST_DATA"], folder).glob("*.csv")
    return sorted(paths, key=lambda path: path.name.casefold())[HALVES[half]]
