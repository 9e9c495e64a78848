"""The scores of a reproduction, with a note of how they were made."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from functools import cache
from pathlib import Path

import pandas as pd

from inckpp.errors import InputError
from inckpp.experiments.paper.protocol import Test, score_tests
from inckpp.wording import listed
from inckpp.writing import write_whole

FORMAT = 1
STORED = Path(__file__).parent / "stored"


@dataclass(frozen=True)
class Origin:
    """`version` and `hardware` name all that made any of the runs. `date` is the day of the scoring."""

    command: str
    version: str
    hardware: str
    date: str
    tests: int
    runs: int
    seconds: float

    def describe(self) -> str:
        return (
            f"{self.tests} tests a set: {self.runs:,} runs by inckpp {self.version} on {self.hardware}. "
            f"Scored on {self.date}."
        )


@dataclass(frozen=True)
class Summary:
    scores: pd.DataFrame
    origin: Origin

    @property
    def datasets(self) -> list[str]:
        return list(self.scores["dataset"].unique())

    def of(self, experiment: str) -> pd.DataFrame:
        return self.scores[self.scores["experiment"] == experiment]


def summarise(tests_by_dataset: Iterable[Sequence[Test]], command: str) -> Summary:
    """Takes one data set's tests at a time, so that they need not all be in memory."""
    scores, versions, machines, count, runs, seconds = [], set(), set(), 0, 0, 0.0
    for tests in tests_by_dataset:
        scores.append(score_tests(tests))
        versions |= {test.version for test in tests}
        machines |= {test.machine for test in tests}
        count = len(tests)
        runs += sum(len(test.records) for test in tests)
        seconds += sum(test.records["seconds"].sum() for test in tests)
    version, hardware = listed(sorted(versions), len(versions)), "; ".join(sorted(machines))
    origin = Origin(command, version, hardware, date.today().isoformat(), count, runs, round(seconds, 1))
    return Summary(pd.concat(scores, ignore_index=True), origin)


def write_summary(summary: Summary, folder: Path) -> None:
    write_whole(folder / "summary.csv", summary.scores.to_csv(index=False, float_format="%.8g").encode())
    label = json.dumps({"format": FORMAT, **asdict(summary.origin)}, indent=2)
    write_whole(folder / "summary.json", f"{label}\n".encode())


def read_summary(folder: Path) -> Summary:
    label = json.loads((folder / "summary.json").read_bytes())
    if label.pop("format") != FORMAT:
        raise InputError(f"The summary in {folder} has another format than {FORMAT}. Upgrade inckpp.")
    return Summary(pd.read_csv(folder / "summary.csv"), Origin(**label))


@cache
def stored_summary() -> Summary:
    """The reproduction that ships with the package."""
    return read_summary(STORED)
