"""The server's memory while one visitor uploads one file after another.

python benchmarks/many_uploads.py [--files N] [--rows N]

It should level off once the shared cache is full. k is given, so that no time goes to choosing it.
"""

import argparse
from contextlib import closing

from classroom import FILE, K
from serving import running_app
from upload import GROUPS, table
from visitor import Visitor

READINGS = 6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--files", type=int, default=30)
    parser.add_argument("--rows", type=int, default=160_000, help="default: files of 14 MB")
    arguments = parser.parse_args()
    print("| Files uploaded | The server's memory |\n| --- | --- |")
    with running_app() as (address, server), closing(Visitor(address)) as visitor:
        visitor.open("cluster", data="upload")
        visitor.wait()
        for number in range(1, arguments.files + 1):
            visitor.upload(FILE, "data.csv", table(arguments.rows, number))
            visitor.wait(until=lambda: visitor.sees(K))
            visitor.set_number(K, GROUPS)
            visitor.wait()
            if visitor.errors or b"item " not in visitor.received:
                raise SystemExit(f"The page showed no clusters. {visitor.errors}")
            if number == 1 or number % max(arguments.files // READINGS, 1) == 0:
                print(f"| {number} | {server.memory_info().rss / 2**20:,.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
