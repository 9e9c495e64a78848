"""Thirty visitors at once, on a server that this script starts on loopback and stops again.

python benchmarks/classroom.py [--visitors N] [--lessons N]

In each lesson one visitor runs a large job throughout, a third of the others cluster files of their own that
all have one name, shape and header, and the rest follow the teacher. It fails on any error, on a row of one
visitor's file in what another is sent, and on memory past a limit.
"""

import argparse
import io
import random
import re
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import numpy as np
import psutil
from serving import running_app
from visitor import Visitor

MEMORY_LIMIT_MB = 3000
LESSON_SECONDS = 900  # at the most
PAUSE_SECONDS = (2, 8)  # before each action
OWN_ROWS = 2000
LARGE_SHAPE, LARGE_K = (500_000, 10), 300
K, FILE = "Clusters, k", "Your file"
CHAPTERS = range(1, 8)


class Record:
    def __init__(self) -> None:
        self.picture: dict[str, list[float]] = defaultdict(list)
        self.whole: dict[str, list[float]] = defaultdict(list)
        self.clustered: list[float] = []
        self.faults: list[str] = []

    def answer(self, visitor: Visitor, action: str, owner: int | None = None) -> None:
        """Wait for the answer to an action. It must show the rows of `owner`'s file, and of no other."""
        self.whole[action].append(visitor.wait() or 0.0)
        if visitor.first_picture is None:
            self.faults.append(f"{action}: no picture")
        else:
            self.picture[action].append(visitor.first_picture)
        owners = {int(number) for number in re.findall(rb"owner(\d+)row", visitor.received)}
        if owners != ({owner} if owner is not None else set()):
            self.faults.append(f"{action}: visitor {owner} was sent the rows of {owners or 'nobody'}")
        self.faults += [f"{action}: {error}" for error in visitor.errors]
        visitor.errors.clear()


def answer(visitor: Visitor) -> None:
    """The browser shows the answer itself, and asks the server only for the chapter's first run."""
    run = re.search(rb'"runs": ?\[\{"name": ?"([^"]+)"', visitor.received)
    visitor.post("lesson", run=run[1].decode() if run else "")


def follow_the_teacher(visitor: Visitor, number: int, record: Record, pauses: random.Random) -> None:
    chapter, stretch = pauses.choice(CHAPTERS), pauses.randrange(45, 120) / 20
    steps = {
        "Open a chapter of the lesson": lambda: visitor.open("lesson", chapter=chapter),
        "Answer its question": lambda: answer(visitor),
        "Open the first page": lambda: visitor.open("step_through"),
        "Change the seed": lambda: visitor.set_number("Seed", 100 + number),
        "Open INCKM vs INCKPP": lambda: visitor.open("inckm_vs_inckpp"),
        "Move λ": lambda: visitor.post("versus", stretch=stretch),
        "Open Compare": lambda: visitor.open("compare"),
    }
    for action, step in steps.items():
        time.sleep(pauses.uniform(*PAUSE_SECONDS))
        step()
        record.answer(visitor, action)
        if action == "Move λ" and f"stretch={stretch}" not in visitor.query:
            record.faults.append(f"{action}: the address is {visitor.query}, not at {stretch}")


def cluster_own_file(visitor: Visitor, number: int, record: Record, pauses: random.Random) -> None:
    rng = np.random.default_rng(number)
    points = rng.uniform(0, 50, (4, 3))[rng.integers(4, size=OWN_ROWS)] + rng.normal(size=(OWN_ROWS, 3))
    rows = [f"owner{number}row{row},{a:.3f},{b:.3f},{c:.3f}" for row, (a, b, c) in enumerate(points)]
    visitor.open("cluster", data="upload")
    visitor.wait()
    steps = {
        "Upload a file": lambda: visitor.upload(FILE, "data.csv", "\n".join(["name,a,b,c", *rows]).encode()),
        "Change k": lambda: visitor.set_number(K, 6),
        "Change k back": lambda: visitor.set_number(K, 4),
    }
    for action, step in steps.items():
        time.sleep(pauses.uniform(*PAUSE_SECONDS))
        step()
        if action == "Upload a file":  # whose first picture may be of the rows alone
            visitor.wait(until=lambda: b"owner" in visitor.received)
            record.clustered.append(visitor.waited())
        record.answer(visitor, action.removesuffix(" back"), number)


def start_large_job(visitor: Visitor, seed: int) -> None:
    text = io.BytesIO()
    np.savetxt(text, np.random.default_rng(seed).random(LARGE_SHAPE), "%.4f", ",")
    visitor.open("cluster", data="upload", k=LARGE_K)
    visitor.wait()
    visitor.upload(FILE, "data.csv", text.getvalue())
    visitor.wait(until=lambda: visitor.sees(K) and b"Clustering" in visitor.received)


def lesson(address: str, numbers: range, record: Record) -> None:
    def attend(number: int) -> None:
        with closing(Visitor(address)) as visitor:
            part = cluster_own_file if number % 3 == 0 else follow_the_teacher
            part(visitor, number, record, random.Random(number))

    with closing(Visitor(address)) as heavy, ThreadPoolExecutor(len(numbers)) as pool:
        start_large_job(heavy, numbers[0])
        visits = [pool.submit(attend, number) for number in numbers[1:]]
        while heavy.wait(until=lambda: all(visit.done() for visit in visits), patience=LESSON_SECONDS):
            heavy.set_number("Seed", random.randrange(2**31))  # it ended early, so it starts over
        record.faults += [repr(visit.exception()) for visit in visits if visit.exception()]
        record.faults += heavy.errors


@contextmanager
def memory_readings(server: psutil.Process) -> Iterator[list[float]]:
    """A list that grows by the server's resident megabytes, five times a second."""
    readings, ended = [server.memory_info().rss / 2**20], threading.Event()

    def read() -> None:
        while not ended.wait(0.2):
            readings.append(server.memory_info().rss / 2**20)

    threading.Thread(target=read, daemon=True).start()
    yield readings
    ended.set()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--visitors", type=int, default=30, choices=range(2, 101), metavar="N")
    parser.add_argument("--lessons", type=int, default=2, choices=range(1, 11), metavar="N")
    args = parser.parse_args()

    record = Record()
    with running_app() as (address, server), memory_readings(server) as memory:
        # The teacher has been through the pages once, as before any class.
        with closing(Visitor(address)) as teacher:
            for page in ("step_through", "inckm_vs_inckpp", "compare"):
                teacher.open(page)
                teacher.wait()
            for chapter in CHAPTERS:
                teacher.open("lesson", chapter=chapter)
                teacher.wait()
                answer(teacher)
                teacher.wait()
        print(f"Memory before the class: {memory[-1]:,.0f} MB")
        for number in range(args.lessons):
            lesson(address, range(number * args.visitors, (number + 1) * args.visitors), record)
            print(f"After lesson {number + 1}: {memory[-1]:,.0f} MB, peak {max(memory):,.0f} MB", flush=True)
    if max(memory) > MEMORY_LIMIT_MB:
        record.faults.append(f"Memory passed {MEMORY_LIMIT_MB:,} MB.")

    print("\n| Action | First picture: median | Whole page: median | 95% |")
    print("| --- " * 4 + "|")
    for action, picture in record.picture.items():
        seconds = [np.median(picture), *np.percentile(record.whole[action], [50, 95])]
        print(f"| {action} |", *(f"{value:.1f} s |" for value in seconds))
    median, late = np.percentile(record.clustered, [50, 95])
    print(f"\nFrom an upload to its clusters: median {median:.1f} s, 95% {late:.1f} s")
    if record.faults:
        raise SystemExit("\n".join(["\nFaults:", *record.faults]))
    print("\nNo errors, and nobody was sent another's data.")


if __name__ == "__main__":
    main()
