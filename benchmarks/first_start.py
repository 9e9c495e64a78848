"""What the first user waits for, with an empty compile cache and then with a full one.

python benchmarks/first_start.py [command] [app]

Times count from the start of the command. The app's visitor draws nothing, so they are the server's.
With an empty cache the first picture is of the data alone.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np
from serving import running_app
from visitor import Visitor

ROWS, LATER_RUNS = 50, 3


def command(folder: Path) -> None:
    rng = np.random.default_rng(0)
    points = rng.normal(size=(ROWS, 4)) + 4 * rng.normal(size=(3, 4))[rng.integers(3, size=ROWS)]
    np.savetxt(folder / "points.csv", points, "%.2f", ",", header="a,b,c,d", comments="")
    seconds, summaries = [], set()
    for _ in range(1 + LATER_RUNS):
        began = time.monotonic()
        program = Path(sys.executable).with_name("inckpp")
        summaries.add(subprocess.check_output([program, "cluster", folder / "points.csv"]))
        seconds.append(time.monotonic() - began)
    if len(summaries) > 1:
        raise SystemExit("The first run's result differs from a later one's.")
    first, later = seconds[0], np.median(seconds[1:])
    print("\n| The first run | A later one | First over later |\n| --- | --- | --- |")
    print(f"| {first:.1f} s | {later:.1f} s | {first / later:.1f} |")


def app(_: Path) -> None:
    print("\n| Compile cache | The server answers | The first picture | The player |")
    print("| --- " * 4 + "|")
    for cache in ("Empty", "Full"):
        print(f"| {cache} |", *(f"{seconds:.1f} s |" for seconds in start_and_visit()), flush=True)


def start_and_visit() -> list[float]:
    began = time.monotonic()
    with running_app() as (address, _), closing(Visitor(address)) as visitor:
        listening = time.monotonic()
        visitor.open("step_through")
        visitor.wait(until=lambda: visitor.first_picture is not None)
        pictured = time.monotonic()
        visitor.wait()
        if visitor.errors or not visitor.sees("step_through.player"):
            raise SystemExit(f"The player was not drawn. {visitor.errors}")
        return [moment - began for moment in (listening, pictured, time.monotonic())]


def main() -> None:
    parts = {"command": command, "app": app}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            os.environ["NUMBA_CACHE_DIR"] = folder
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
