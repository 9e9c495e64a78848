"""A reproduction as people read it: the four tables, and where they depart from the paper."""

from dataclasses import dataclass

import pandas as pd

from inckpp.algorithms import ALGORITHMS
from inckpp.bounding.proof import SMALLEST_GAP
from inckpp.experiments.paper.published import published
from inckpp.experiments.paper.summary import Summary
from inckpp.experiments.paper.tables import KINDS, ROUNDING, best_stretches, fast_entries, inckm_entries
from inckpp.wording import counted, listed

AGREES, DIFFERS = "✓", "✗"
LEGEND = (
    f"{AGREES} within sampling error of the published value, {DIFFERS} outside it. "
    "#repe depends on the speed of the implementation, and is not judged."
)
# What we make of the departures that an independent implementation also shows.
LIKELY_CAUSES = {
    ("inckm", "#iter"): "INCKM is deterministic, so the likely cause is a tie broken another way.",
    ("kpp_sample", "#iter"): "The published counts are close to those of KPP without a sample.",
    ("kpp", "aver-SE", "pendigits8"): "the paper's figure is probably a misprint.",
}
NAMED_IN_FULL = 3
EXPERIMENTS = {"inckm_vs_inckpp": "INCKM against INCKPP", "fast_algorithms": "The five fast algorithms"}


def _table_name(experiment: str, kind: str) -> str:
    return f"{experiment}_{kind.replace('-', '_')}"


TABLE_NAMES = [_table_name(experiment, kind) for experiment in EXPERIMENTS for kind in KINDS]


@dataclass(frozen=True)
class PaperTable:
    """`entries` has a row for each number that the paper prints."""

    name: str
    title: str
    entries: pd.DataFrame

    def cells(self) -> pd.DataFrame:
        """As text: a row for each set and algorithm, with ours, theirs and the difference side by side."""
        rows: dict[tuple[str, str], dict[tuple[str, str], str]] = {}
        for entry in self.entries.to_dict("records"):
            row = rows.setdefault((entry["dataset"], ALGORITHMS[entry["algorithm"]].title), {})
            criterion, digits = entry["criterion"], 1 if entry["criterion"] == "best λ" else 2
            row[criterion, "ours"] = f"{entry['ours']:.{digits}f}"
            row[criterion, "paper"] = f"{entry['published']:.{digits}f}"
            if not pd.isna(entry["agrees"]):
                gap = round(entry["difference"], digits)
                difference = f"{gap:+.{digits}f}".replace("-", "−") if gap else "0"
                row[criterion, "difference"] = f"{difference} {AGREES if entry['agrees'] else DIFFERS}"
        cells = pd.DataFrame(
            list(rows.values()), index=pd.MultiIndex.from_tuples(rows, names=["Set", "Algorithm"])
        )
        return cells.set_axis(pd.MultiIndex.from_tuples(map(tuple, cells.columns)), axis="columns").fillna("")


def paper_tables(summary: Summary) -> list[PaperTable]:
    """Each of the first two experiments, on synthetic and on real-world sets."""
    tables = []
    for experiment, entries in zip(EXPERIMENTS, (inckm_entries(summary), fast_entries(summary)), strict=True):
        for kind in KINDS:
            part = entries[entries["kind"] == kind].drop(columns="kind")
            if len(part):
                title = f"{EXPERIMENTS[experiment]}, {kind} sets"
                tables.append(PaperTable(_table_name(experiment, kind), title, part))
    return tables


def headline(tables: list[PaperTable]) -> str:
    judged = _judged(tables)
    se, passes = judged[judged["criterion"].str.endswith("SE")], judged[judged["criterion"] == "#iter"]
    return (
        f"{se['agrees'].sum()} of the {len(se)} published SE values and {passes['agrees'].sum()} of the "
        f"{len(passes)} iteration counts are reproduced within sampling error."
    )


def discrepancies(summary: Summary, tables: list[PaperTable]) -> list[str]:
    judged = _judged(tables)
    groups = judged[~judged["agrees"]].groupby(["algorithm", "criterion"], sort=False)
    notes = [_departure(entries) for _, entries in groups]
    paper = published("inckm_vs_inckpp").loc[summary.datasets]
    if len(ahead := paper.index[paper["inckm_min_se"] < paper["inckpp_min_se"]]):
        notes.append(f"The paper's own table has INCKM ahead of INCKPP on {listed(list(ahead), len(ahead))}.")
    for name, scores in summary.of("inckm").groupby("dataset", sort=False):
        best, theirs = best_stretches(scores), paper["inckm_best_lambda"][str(name)]
        if theirs in best[1:]:
            notes.append(
                f"On {name}, {len(best)} values of λ tie for the best. "
                f"The paper names {theirs:g}, where elsewhere it names the lowest, here {best[0]:g}."
            )
    return notes


def global_minima(summary: Summary) -> str:
    """Where the paper's min-SE is the global minimum, by the stored bounds. The paper gives no proof."""
    paper, known = (published(name).loc[summary.datasets] for name in ("inckm_vs_inckpp", "best_known"))
    se = paper[["inckpp_min_se", "inckm_min_se"]]
    proven = se.le(known["lower_bound"] * (1 + SMALLEST_GAP) + ROUNDING, axis=0)
    beaten = se.gt(known["best_known_se"] * (1 + SMALLEST_GAP) + ROUNDING, axis=0).all(axis=1)
    impossible = se.lt(known["lower_bound"] - ROUNDING, axis=0).any(axis=1)
    sentences = [
        f"By our lower bounds, the published min-SE is the global minimum, to within {SMALLEST_GAP:.2%} and "
        f"its rounding, for INCKPP on {proven['inckpp_min_se'].sum()} of {counted(len(se), 'set')} "
        f"and for INCKM on {proven['inckm_min_se'].sum()}."
    ]
    for sets, words in (
        (beaten, "We know a lower SE than both on"),
        (impossible, "It is below the bound on"),
    ):
        if sets.any():
            sentences.append(f"{words} {listed(list(sets.index[sets]), len(sets))}.")
    return " ".join(sentences)


def _judged(tables: list[PaperTable]) -> pd.DataFrame:
    return pd.concat([table.entries for table in tables]).dropna(subset="agrees")


def _departure(entries: pd.DataFrame) -> str:
    algorithm, criterion = entries["algorithm"].iloc[0], entries["criterion"].iloc[0]
    # Those farthest outside their margin come first.
    rows = sorted(entries.to_dict("records"), key=lambda row: -abs(row["difference"]) / row["margin"])
    places = [f"{row['dataset']} (ours {row['ours']:.2f}, paper {row['published']:.2f})" for row in rows]
    causes = [LIKELY_CAUSES.get((algorithm, criterion))] + [
        f"On {row['dataset']} {cause}"
        for row in rows
        if (cause := LIKELY_CAUSES.get((algorithm, criterion, row["dataset"])))
    ]
    statement = f"{criterion} of {ALGORITHMS[algorithm].title} differs on {listed(places, NAMED_IN_FULL)}."
    return " ".join(filter(None, [statement, *causes]))
