"""Measure the tables of docs/performance.md again, and write them into that page.

python benchmarks/record.py [WORD ...]

Each table there follows a line that begins "From `python benchmarks/…`". That command is run, and the first
table that it prints takes the old one's place. With words, only the commands that hold one of them are run.
"""

import os
import re
import shlex
import subprocess
import sys
import time
from pathlib import Path

import psutil

from inckpp import __version__

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "performance.md"
TABLE = r"(?:^\|.*\n)+"
SOURCE_AND_TABLE = re.compile(rf"^From `python (benchmarks/[^`]+)`.*\n\n{TABLE}", re.MULTILINE)
BUSY_PERCENT = 15  # Other work on the machine, above which the times are marked.


def measured(command: str) -> str:
    was_busy = psutil.cpu_percent(1) > BUSY_PERCENT
    printed = subprocess.check_output([sys.executable, *shlex.split(command)], cwd=ROOT, text=True)
    table = re.search(TABLE, printed, re.MULTILINE)
    if table is None:
        raise SystemExit(f"{command} printed no table.")
    conditions = f"version {__version__}, {os.cpu_count()} cores"
    if was_busy:
        conditions += ", beside other work"
    return f"From `python {command}` ({conditions}):\n\n{table[0]}"


def main() -> None:
    words = sys.argv[1:]
    for old in SOURCE_AND_TABLE.finditer(PAGE.read_text("utf-8")):
        if words and not any(word in old[1] for word in words):
            continue
        began = time.monotonic()
        new = measured(old[1])
        PAGE.write_text(PAGE.read_text("utf-8").replace(old[0], new), "utf-8")
        print(f"{new}({time.monotonic() - began:.0f} s)\n", flush=True)


if __name__ == "__main__":
    main()
