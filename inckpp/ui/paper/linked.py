"""The settings of the paper's page, as its address holds them."""

from inckpp.algorithms import ALGORITHMS
from inckpp.datasets.catalogue import PAPER_NAMES
from inckpp.experiments.paper.findings import TABLE_NAMES
from inckpp.experiments.paper.protocol import FAST_ALGORITHMS, FULL_TESTS
from inckpp.experiments.plan import DEFAULT_REPEATS, FEWEST
from inckpp.ui.controls import MAX_SEED
from inckpp.ui.session.formats import one_of, several_of, whole_number
from inckpp.ui.session.settings import Setting, use

TABS = {
    "claims": "Claims",
    "tables": "Tables",
    "figures": "Our figures",
    "rerun": "Rerun a set",
    "sweeps": "Sweep your data",
}
ALL_SETS = "all"
MOST_REPEATS = 100

TAB = Setting("tab", one_of(TABS, "tab"), "claims")
TABLE = Setting("table", one_of(TABLE_NAMES, "table"), TABLE_NAMES[0])
SHOWN_SET = Setting("figures_of", one_of([*PAPER_NAMES, ALL_SETS], "data set"), PAPER_NAMES[0])
RERUN_SET = Setting("rerun", one_of(PAPER_NAMES, "data set"), PAPER_NAMES[0])
TESTS = Setting("tests", whole_number(FEWEST, FULL_TESTS), 10)
SEED = Setting("seed", whole_number(0, MAX_SEED), 0)
SWEPT: Setting[tuple[str, ...]] = Setting(
    "algorithms", several_of(ALGORITHMS, "algorithm"), FAST_ALGORITHMS[1:]
)
REPEATS = Setting("repeats", whole_number(1, MOST_REPEATS), DEFAULT_REPEATS["time"])
SAMPLE_PERCENT = Setting("sample_percent", whole_number(1, 100), 10)


def use_settings() -> None:
    use(TAB, TABLE, SHOWN_SET, RERUN_SET, TESTS, SEED, SWEPT, REPEATS, SAMPLE_PERCENT)
