"""What a comparison is to run."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral

from inckpp.algorithms import ALGORITHMS, DEFAULT_ALGORITHM
from inckpp.algorithms.settings import check_count
from inckpp.errors import InputError
from inckpp.experiments.entries import Entry, built_in, entry_for
from inckpp.experiments.runner import Problem
from inckpp.wording import listed

BUDGETS = {"repeats": "Equal repeats", "time": "Equal CPU time"}
DEFAULT_REPEATS = {"repeats": 30, "time": 3}
DEFAULT_TESTS = 10
# Fewer observations than this say next to nothing about their own spread.
FEWEST = 5
MOST_REPEATS = 10_000
MOST_TESTS = 1000
# Past either, PAM or CLARA would take longer than all the others together, so they must be asked for.
TEXTBOOK_ROWS, TEXTBOOK_CLUSTERS = 5000, 50
# Over several k or data sets, the curves of all algorithms could not be told apart.
FEW_ALGORITHMS = ("kmeans", "pam", "inckpp", DEFAULT_ALGORITHM)


@dataclass(frozen=True)
class Plan:
    """Under equal repeats every algorithm runs `repeats` times.

    Under equal time the budget is the time of `repeats` runs of the `pacer` (None: the slowest
    algorithm), and that race is held `tests` times. `given` says what the user's own names stand for.
    """

    algorithms: tuple[str, ...]
    budget: str = "repeats"
    repeats: int = DEFAULT_REPEATS["repeats"]
    tests: int = DEFAULT_TESTS
    pacer: str | None = None
    seed: int = 0
    stretch: float | None = None
    sample_percent: float = 10
    given: Mapping[str, object] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if not self.algorithms:
            raise InputError("Choose at least one algorithm.")
        titles = [self.entries[name].title for name in self.algorithms]
        for title in titles:
            if titles.count(title) > 1:
                raise InputError(f"{title} is listed twice. Name each algorithm once.")
        if self.pacer is not None and self.pacer not in self.algorithms:
            raise InputError(f"The budget is set by {self.pacer}, which is not among the algorithms. Add it.")
        check_range("repeats", self.repeats, 1 if self.equal_time else FEWEST, MOST_REPEATS)
        check_range("tests", self.tests, FEWEST, MOST_TESTS)
        check_count("The seed", self.seed, least=0)

    @cached_property
    def entries(self) -> dict[str, Entry]:
        return {
            name: entry_for(name, self.given.get(name, name), self.stretch, self.sample_percent)
            for name in self.algorithms
        }

    @property
    def equal_time(self) -> bool:
        return self.budget == "time"

    @property
    def with_medoids(self) -> list[str]:
        """The algorithms that have an SE."""
        return [name for name, entry in self.entries.items() if entry.has_medoids]

    @property
    def criterion(self) -> str:
        """Under equal repeats the average run decides. Under equal time, the best run within the budget."""
        return "min_se" if self.equal_time else "aver_se"

    def titles(self, names: Collection[str]) -> str:
        return listed([self.entries[name].title for name in names], len(names))

    def without(self, reasons: Mapping[str, str]) -> "Plan":
        """The plan for the others. `reasons` says of some algorithms why they cannot run."""
        names = tuple(name for name in self.algorithms if name not in reasons)
        if not names:
            raise InputError(" ".join(reasons.values()))
        return replace(self, algorithms=names, pacer=self.pacer if self.pacer in names else None)


def default_algorithms(problems: Collection[Problem], plan: Plan) -> tuple[str, ...]:
    """Those of the plan that can run, but PAM and CLARA only where they are quick and set no budget."""
    is_quick = not plan.equal_time and all(
        problem.space.size <= TEXTBOOK_ROWS and problem.k <= TEXTBOOK_CLUSTERS for problem in problems
    )

    def suits(name: str) -> bool:
        is_slow = name in ALGORITHMS and ALGORITHMS[name].in_textbook and not is_quick
        return not is_slow and not all(built_in(name).obstacle(problem.space) for problem in problems)

    return tuple(name for name in plan.algorithms if suits(name) or name == plan.pacer)


def check_range(name: str, count: int, fewest: int, most: int) -> None:
    if not isinstance(count, Integral) or not fewest <= count <= most:
        raise InputError(f"The number of {name} must be from {fewest} to {most:,}, not {count!r}.")
