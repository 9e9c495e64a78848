"""The teaching guide's runs, and INCKM against INCKPP. docs/teaching.md links to each run in the app."""

from dataclasses import dataclass

from inckpp.algorithms import Method, Settings
from inckpp.course.examples import example, title_of
from inckpp.course.runs import Run, Series
from inckpp.datasets.catalogue import CATALOGUE
from inckpp.experiments.stretch.sets import truth_of
from inckpp.experiments.stretch.sweep import sweep
from inckpp.experiments.stretch.verdict import verdict

VERSUS_SEEDS = 5
# Each set with the seed that it opens at.
VERSUS_SETS = {"imbalance_like": 1, "imbalance2_like": 1, "many_small": 0}


@dataclass(frozen=True)
class GuidedRun:
    slug: str  # the name of its page on the site
    title: str
    point_out: str
    data: str
    algorithms: tuple[str, ...]
    seed: int | None = None
    stretch: float | None = None
    init: str | None = None

    @property
    def k(self) -> int:
        return CATALOGUE[self.data].k

    @property
    def is_versus(self) -> bool:
        return self.algorithms == ("inckm", "inckpp")

    @property
    def run(self) -> Run:
        settings = Settings(self.stretch, init="random" if self.init else None)
        methods = tuple(Method(name, self.seed or 0, settings) for name in self.algorithms)
        return Run(self.data, self.k, methods, at_end=self.is_versus)

    @property
    def page(self) -> str:
        """The app's page that plays it, given `query`."""
        return "inckm_vs_inckpp" if self.is_versus else "step_through"

    @property
    def query(self) -> dict[str, str]:
        names = {} if self.is_versus else dict(zip(("algorithm", "beside"), self.algorithms, strict=False))
        settings = {"k": self.k, "stretch": self.stretch, "seed": self.seed, "init": self.init}
        given = {name: str(value) for name, value in settings.items() if value is not None}
        return {"data": self.data, **names, **given}


WHY_MEDOIDS = GuidedRun(
    "outliers-break-k-means",
    "k-means beside PAM, with far outliers",
    "k-means gives a centre to six outliers, and two classes must share one. PAM finds all three.",
    "far_outliers",
    ("kmeans", "pam"),
    seed=0,
)
PAM = GuidedRun(
    "pam",
    "PAM with outliers",
    "BUILD comes first, then SWAP. The last step is the best swap left, which PAM refuses.",
    "outliers",
    ("pam",),
)
RUNS_TO_SHOW = (
    WHY_MEDOIDS,
    GuidedRun(
        "random-starts",
        "Both from the same random start",
        "The start is the same, so the difference comes from the mean against the medoid.",
        "far_outliers",
        ("kmeans", "pam"),
        seed=0,
        init="random",
    ),
    GuidedRun(
        "fkm-on-two-classes",
        "FKM on two classes",
        "With 2,000 points against 100, a uniform start rarely touches the small class.",
        "imbalance2_like",
        ("fkm",),
        seed=1,
    ),
    GuidedRun(
        "inckm-on-two-classes",
        "INCKM on two classes",
        "Its careful start ends no better than the random one.",
        "imbalance2_like",
        ("inckm",),
        stretch=2,
    ),
    GuidedRun(
        "inckpp-on-two-classes",
        "INCKPP on two classes",
        "At the first step, compare each class's share of the points with its chance.",
        "imbalance2_like",
        ("inckpp",),
        seed=1,
    ),
    GuidedRun(
        "eight-classes",
        "INCKM and INCKPP on eight classes",
        "INCKM points at its next centre, while INCKPP only has odds. Look for a λ that works. "
        "Only 2.65 to 2.9 does.",
        "imbalance_like",
        ("inckm", "inckpp"),
        seed=1,
        stretch=2,
    ),
    GuidedRun(
        "eight-classes-unlucky",
        "An unlucky seed on eight classes",
        "INCKPP merges two small classes, and SE hardly shows it.",
        "imbalance_like",
        ("inckm", "inckpp"),
        seed=0,
        stretch=2,
    ),
    GuidedRun(
        "equal-classes",
        "INCKM and INCKPP on 25 equal classes",
        "INCKM finds every class, and INCKPP does not.",
        "many_small",
        ("inckm", "inckpp"),
        seed=0,
        stretch=2,
    ),
    GuidedRun(
        "swaps",
        "INCKPP + swaps on 25 equal classes",
        "The swaps follow the seeding. Go to where SE drops for the last few times.",
        "many_small",
        ("inckpp_swap",),
        seed=0,
    ),
    PAM,
)
FOR_EXERCISES = (
    GuidedRun(
        "lowest-stretch",
        "The lowest λ that works",
        "One class is 20 times smaller than the other. Find the lowest λ at which INCKM is right.",
        "imbalance2_like",
        ("inckm", "inckpp"),
        seed=1,
        stretch=2,
    ),
    GuidedRun(
        "every-point-a-candidate",
        "Every point a candidate",
        "At λ = 6 no point is shut out. Why does INCKM still fail?",
        "imbalance_like",
        ("inckm",),
        stretch=6,
    ),
    GuidedRun("rings", "Two rings", "Could any seed separate them?", "rings", ("inckpp",), seed=0),
)


def versus_series(name: str) -> Series:
    """Both algorithms on one set at a few seeds, and what every λ and many seeds make of it."""
    data, k, first = example(name), CATALOGUE[name].k, VERSUS_SETS[name]
    inckm = Method("inckm", settings=Settings(2.0))
    seeds = range(first, first + VERSUS_SEEDS)
    runs = [Run(name, k, (inckm, Method("inckpp", seed)), at_end=True) for seed in seeds]
    truth = truth_of(data)
    remarks = verdict(sweep(data.space, k, truth), truth, k)
    return Series(runs, title_of(name), again="Draw again", remarks=remarks)
