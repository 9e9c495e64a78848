"""Restarts as the cure for bad luck, and data on which INCKM needs none."""

from functools import cache

from inckpp.algorithms import PAPER_STRETCHES, Method, Settings
from inckpp.course.chapter import Chapter
from inckpp.course.chapters.farthest import STRETCH
from inckpp.course.examples import SEEDS, built_in, still
from inckpp.course.runs import Run, Series
from inckpp.datasets.catalogue import CATALOGUE
from inckpp.experiments.stretch.sets import truth_of
from inckpp.experiments.stretch.sweep import StretchSweep, sweep
from inckpp.player.narration import se_text
from inckpp.wording import percent

UNEQUAL, EQUAL = "imbalance_like", "many_small"
RUNS = 10


def _k(name: str) -> int:
    return len(built_in(name).class_names)


@cache
def _outcomes(name: str) -> StretchSweep:
    data = built_in(name)
    return sweep(data.space, _k(name), truth_of(data), PAPER_STRETCHES, SEEDS)


def _series(name: str, kind: str) -> Series:
    """Each run has its SE as its label, and the lowest of INCKPP's is bold."""
    outcomes, k = _outcomes(name), _k(name)
    lowest = se_text(min(outcome.se for outcome in outcomes.inckpp[:RUNS]))
    runs = []
    for seed, outcome in enumerate(outcomes.inckpp[:RUNS]):
        score = se_text(outcome.se)
        label = f"**{score}**" if score == lowest else score
        runs.append(Run(name, k, (Method("inckpp", seed),), label, at_end=True))
    label = f"INCKM: {se_text(outcomes.inckm[PAPER_STRETCHES.index(STRETCH)].se)}"
    runs.append(Run(name, k, (Method("inckm", settings=Settings(STRETCH)),), label, at_end=True))
    heading = f"The SE of {RUNS} INCKPP runs, and of INCKM at λ = {STRETCH:g}:"
    return Series(runs, f"{k} {kind} classes", heading=heading)


def chapter() -> Chapter:
    unequal, equal = _outcomes(UNEQUAL), _outcomes(EQUAL)
    once, restarted = unequal.success(), unequal.success(RUNS)
    guesses = [once, 2 / 3, 0.99]
    advised = len(PAPER_STRETCHES)
    return Chapter(
        title="Random restarts",
        idea="A lottery can be lost, and with more clusters there are more draws to lose. On these "
        f"{_k(UNEQUAL)} classes, one INCKPP run finds them all only **{percent(once)}** of the time.\n\n"
        "You cannot pick out a good run by its classes, since real data comes without them. But you can "
        "*restart*: run it several times, and keep the run with the lowest SE.",
        question=f"How often does the best of {RUNS} runs find every class?",
        options=[f"About {percent(guess)}" for guess in guesses],
        right=min(range(len(guesses)), key=lambda option: abs(guesses[option] - restarted)),
        answer=f"**{percent(restarted)}** of the time. One lucky run is enough, and its low SE gives it "
        f"away. INCKM has no luck to retry, only λ. We tried {advised} values across the advised range, and "
        f"{sum(one.right for one in unequal.inckm) or 'none'} of them found every class.\n\n"
        f"But **INCKM can win** where no class is small and remote. On {_k(EQUAL)} equal classes, "
        f"{sum(one.right for one in equal.inckm)} of those values find them all, while one INCKPP run does "
        f"so {percent(equal.success())} of the time.",
        still=still(built_in(UNEQUAL), CATALOGUE[UNEQUAL].description, tag=""),
        invitation="Pick each of the runs. What went wrong in those with a higher SE?",
        live=[_series(UNEQUAL, "unequal"), _series(EQUAL, "equal")],
    )
