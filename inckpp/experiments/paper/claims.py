"""The paper's main claims, each put to our numbers set by set."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from inckpp.algorithms import ALGORITHMS
from inckpp.experiments.criteria import estimate
from inckpp.experiments.paper.protocol import is_imbalanced
from inckpp.experiments.paper.published import published
from inckpp.experiments.paper.summary import Summary
from inckpp.experiments.races import SWEEP_PACER
from inckpp.experiments.statistics import ALPHA, Estimate, holm, p_value
from inckpp.wording import counted

# A result this close to the lowest SE known has found the same clusters.
SOLVED_WITHIN = 0.01
SPEED_CAVEAT = (
    "This depends on what a run of each algorithm costs in our implementation, which is not the authors'. "
    "The last claim takes that cost out."
)

Pair = tuple[str, Estimate, Estimate]


@dataclass(frozen=True)
class Claim:
    """The sets that support a claim, that cannot tell, and that contradict it.

    `by_rival` takes apart a claim about several rivals, since one of them can decide it.
    """

    text: str
    test: str
    supporting: list[str]
    undecided: list[str]
    contradicting: list[str]
    by_rival: str = ""
    caveat: str = ""

    @property
    def verdict(self) -> str:
        """Support must come from most sets: that few are against a claim does not show it."""
        supporting, contradicting = len(self.supporting), len(self.contradicting)
        if not contradicting:
            return "Holds" if supporting > len(self.undecided) else "Undecided"
        return "Holds in part" if supporting > contradicting else "Does not hold"

    @property
    def evidence(self) -> str:
        total = len(self.supporting) + len(self.undecided) + len(self.contradicting)
        parts = [f"True on {len(self.supporting)} of {counted(total, 'set')}"]
        if self.undecided:
            parts.append(f"too close to call on {len(self.undecided)}")
        if self.contradicting:
            parts.append(f"false on {', '.join(self.contradicting)}")
        return f"{'; '.join(parts)}. {self.by_rival}".strip()


def judge_claims(summary: Summary) -> list[Claim]:
    """Claims about sets that were not run are left out."""
    first, sweep = summary.of("inckm"), summary.of("N")
    # The largest budget holds the most runs, and so says most about an average run.
    fast = sweep[sweep["setting"] == sweep["setting"].max()]
    inckm = first[first["algorithm"] == "inckm"].groupby("dataset", sort=False)["min_se"].min()
    inckpp, sampled = _rows(first, "inckpp"), _rows(fast, SWEEP_PACER)
    imbalanced = [name for name in summary.datasets if is_imbalanced(name)]

    def sample_against_whole(criterion: str) -> list[Pair]:
        return [
            (name, estimate(sampled[name], criterion), estimate(inckpp[name], criterion)) for name in inckpp
        ]

    claims = [
        _fact(
            "INCKM fails on imbalanced data.",
            f"At its best advised λ it ends over {SOLVED_WITHIN:.0%} above the lowest SE known.",
            {name: not _solved(name, inckm[name]) for name in imbalanced},
        ),
        _fact(
            "INCKPP, restarted within the same time, solves imbalanced data with no parameter.",
            f"In the time of INCKM's 11 λ, its min-SE is within {SOLVED_WITHIN:.0%} of the lowest SE known.",
            {name: _solved(name, inckpp[name]["min_se"]) for name in imbalanced},
        ),
        _lower(
            "INCKPP clusters better than INCKM.",
            "In the time of INCKM's 11 λ, it reaches a lower min-SE.",
            [(name, estimate(row, "min_se"), Estimate(inckm[name])) for name, row in inckpp.items()],
        ),
        _lower(
            "Sampling makes INCKPP faster.",
            "A run at p = 10 takes less time.",
            sample_against_whole("seconds"),
        ),
        _no_higher(
            "Sampling keeps INCKPP's quality.",
            f"aver-SE at p = 10 is at most {SOLVED_WITHIN:.0%} above that without sampling.",
            sample_against_whole("aver_se"),
        ),
        _beats_rivals(
            "Sampled INCKPP has the best average of the five fast algorithms.",
            "Its aver-SE is below each of the other four.",
            fast,
            "aver_se",
        ),
        _beats_rivals(
            "At equal time sampled INCKPP beats the other four, for p from 5 to 15.",
            "Its min-SE, averaged over p, is below each of theirs.",
            summary.of("mean_over_p"),
            "min_se",
            SPEED_CAVEAT,
        ),
        _beats_rivals(
            "At equal time sampled INCKPP beats the other four, for N up to 80.",
            "Its min-SE, averaged over N, is below each of theirs.",
            summary.of("mean_over_N"),
            "min_se",
            SPEED_CAVEAT,
        ),
        _beats_rivals(
            "Sampled INCKPP beats the other four, given the paper's numbers of runs.",
            "With the published #repe in place of our clock, its min-SE is below each of theirs.",
            summary.of("published_repeats"),
            "min_se",
        ),
    ]
    return [claim for claim in claims if claim.supporting or claim.undecided or claim.contradicting]


def _rows(scores: pd.DataFrame, algorithm: str) -> dict[str, dict[Any, Any]]:
    return {row["dataset"]: row for row in scores[scores["algorithm"] == algorithm].to_dict("records")}


def _solved(dataset: str, se: float) -> bool:
    return bool(se <= published("best_known")["best_known_se"][dataset] * (1 + SOLVED_WITHIN))


def _signs(pairs: Sequence[Pair]) -> list[tuple[str, int]]:
    """Each pair's set, and 1 if its first is lower by more than noise, −1 if it is higher, or else 0."""
    adjusted = holm([p_value(first, second) for _, first, second in pairs])
    return [
        (name, 0 if p >= ALPHA else 1 if first.mean < second.mean else -1)
        for (name, first, second), p in zip(pairs, adjusted, strict=True)
    ]


def _fact(text: str, test: str, true_on: Mapping[str, bool]) -> Claim:
    return _claim(text, test, [(name, 1 if true else -1) for name, true in true_on.items()])


def _lower(text: str, test: str, pairs: Sequence[Pair]) -> Claim:
    return _claim(text, test, _signs(pairs))


def _no_higher(text: str, test: str, pairs: Sequence[Pair]) -> Claim:
    """Failing to find a loss would prove nothing, so the loss must be shown to be below a bound."""
    slack = 1 + SOLVED_WITHIN
    raised = [
        (name, first, Estimate(bound.mean * slack, bound.error * slack, bound.count))
        for name, first, bound in pairs
    ]
    return _lower(text, test, raised)


def _beats_rivals(text: str, test: str, scores: pd.DataFrame, criterion: str, caveat: str = "") -> Claim:
    ours = {name: estimate(row, criterion) for name, row in _rows(scores, SWEEP_PACER).items()}
    rivals = scores[scores["algorithm"] != SWEEP_PACER].to_dict("records")
    signs = _signs([(row["dataset"], ours[row["dataset"]], estimate(row, criterion)) for row in rivals])
    tally: dict[str, list[int]] = {}
    for row, (_, sign) in zip(rivals, signs, strict=True):
        tally.setdefault(ALGORITHMS[row["algorithm"]].title, []).append(sign)
    results = ", ".join(f"{title} {each.count(1)}–{each.count(-1)}" for title, each in tally.items())
    return replace(_claim(text, test, signs), by_rival=f"Sets won–lost against {results}.", caveat=caveat)


def _claim(text: str, test: str, signs: Iterable[tuple[str, int]]) -> Claim:
    """A set supports a claim only if all its signs do."""
    worst: dict[str, int] = {}
    for name, sign in signs:
        worst[name] = min(sign, worst.get(name, 1))
    supporting, undecided, contradicting = (
        [name for name in worst if worst[name] == sign] for sign in (1, 0, -1)
    )
    return Claim(text, test, supporting, undecided, contradicting)
