"""The settings of the Compare page, as its address holds them."""

from inckpp import datasets
from inckpp.experiments.comparison import PICKS
from inckpp.experiments.entries import built_in_names
from inckpp.experiments.plan import BUDGETS, DEFAULT_REPEATS, DEFAULT_TESTS, FEWEST
from inckpp.ui.controls import HIGHEST_STRETCH, LOWEST_STRETCH, MAX_K, MAX_SEED
from inckpp.ui.session.formats import TEXT, number, one_of, several_of, whole_number
from inckpp.ui.session.settings import Setting, use

# Lower than the command's limits, because the server is shared.
MOST_REPEATS = 1000
MOST_TESTS = 200
_ALGORITHM = one_of(built_in_names(), "algorithm")

# None stands for those that suit the data.
ALGORITHMS: Setting[tuple[str, ...] | None] = Setting(
    "algorithms", several_of(built_in_names(), "algorithm"), None
)
FROM_K = Setting("from_k", whole_number(1, MAX_K), 2)
TO_K: Setting[int | None] = Setting("to_k", whole_number(1, MAX_K), None)  # None: no range
MORE_DATA: Setting[tuple[str, ...]] = Setting("more_data", several_of(datasets.names(), "data set"), ())
BUDGET = Setting("budget", one_of(BUDGETS, "budget"), "repeats")
REPEATS = Setting("repeats", whole_number(FEWEST, MOST_REPEATS), DEFAULT_REPEATS["repeats"])
PACER: Setting[str | None] = Setting("pacer", _ALGORITHM, None)
PACER_REPEATS = Setting("pacer_repeats", whole_number(1, MOST_REPEATS), DEFAULT_REPEATS["time"])
TESTS = Setting("tests", whole_number(FEWEST, MOST_TESTS), DEFAULT_TESTS)
# Its own, and not the one that other pages share: then a whole class asks for the same comparison.
SEED = Setting("seed", whole_number(0, MAX_SEED), 0)
STRETCH: Setting[float | None] = Setting("stretch", number(LOWEST_STRETCH, HIGHEST_STRETCH), None)
SAMPLE_PERCENT = Setting("sample_percent", whole_number(1, 100), 10)
# What is shown of the result.
SHOWN_DATA: Setting[str | None] = Setting("shown_data", TEXT, None)
SHOWN_K: Setting[int | None] = Setting("shown_k", whole_number(1, MAX_K), None)
PICK = Setting("run", one_of(PICKS, "run"), "median")
REFERENCE: Setting[str | None] = Setting("differs_from", _ALGORITHM, None)


def use_settings() -> None:
    use(ALGORITHMS, FROM_K, TO_K, MORE_DATA, BUDGET, REPEATS, PACER, PACER_REPEATS, TESTS, SEED, STRETCH,
        SAMPLE_PERCENT, SHOWN_DATA, SHOWN_K, PICK, REFERENCE)  # fmt: skip
