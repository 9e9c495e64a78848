"""Run the paper's protocol, saving as it goes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from inckpp.algorithms.settings import check_count
from inckpp.datasets.catalogue import PAPER_NAMES
from inckpp.errors import InputError
from inckpp.experiments.grid import IN_PROCESS, Backend, run_grid
from inckpp.experiments.paper.protocol import FULL_TESTS, Test, paper_problem, run_test
from inckpp.experiments.paper.store import Store
from inckpp.experiments.paper.summary import Summary, summarise
from inckpp.experiments.plan import MOST_TESTS, check_range


@dataclass(frozen=True)
class Scope:
    datasets: Sequence[str] = PAPER_NAMES
    tests: int = FULL_TESTS
    seed: int = 0

    def __post_init__(self) -> None:
        for name in self.datasets:
            if name not in PAPER_NAMES:
                raise InputError(
                    f"The paper has no data set {name!r}. Choose from: {', '.join(PAPER_NAMES)}."
                )
        check_range("tests", self.tests, 2, MOST_TESTS)
        check_count("The seed", self.seed, least=0)

    def command(self) -> str:
        chosen = "" if list(self.datasets) == list(PAPER_NAMES) else f" --datasets {' '.join(self.datasets)}"
        return f"inckpp reproduce{chosen} --tests {self.tests} --seed {self.seed} -o DIR"


def missing_tests(scope: Scope, store: Store) -> list[tuple[str, int]]:
    """Test by test and not set by set: what a stopped run leaves is a smaller run of the whole."""
    wanted = ((name, number) for number in range(scope.tests) for name in scope.datasets)
    return [(name, number) for name, number in wanted if store.load(name, number) is None]


def fill_store(
    scope: Scope,
    store: Store,
    missing: Sequence[tuple[str, int]],
    workers: Backend = IN_PROCESS,
    progress: Callable[[float], object] = lambda fraction: None,
) -> None:
    # Loaded here, so that a set that cannot be had stops us at once, and workers need no downloads.
    problems = {name: paper_problem(name) for name in dict.fromkeys(name for name, _ in missing)}
    tasks = ((name, problems[name], number, scope.seed) for name, number in missing)
    for done, test in enumerate(run_grid(run_test, tasks, workers), start=1):
        store.save(test)
        progress(done / len(missing))


def summarise_store(scope: Scope, store: Store) -> Summary:
    def tests_of(name: str) -> list[Test]:
        return [test for number in range(scope.tests) if (test := store.load(name, number))]

    return summarise(map(tests_of, scope.datasets), scope.command())


def rerun(scope: Scope, progress: Callable[[float], object]) -> Summary:
    """The same protocol in this process and in memory, for the app. `progress` may raise to stop."""
    finished: dict[str, list[Test]] = {name: [] for name in scope.datasets}

    def report() -> None:
        progress(sum(map(len, finished.values())) / (len(finished) * scope.tests))

    for name, tests in finished.items():
        problem = paper_problem(name)
        for number in range(scope.tests):
            tests.append(run_test(name, problem, number, scope.seed, report))
    return summarise(finished.values(), scope.command())
