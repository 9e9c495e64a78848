"""The tables of a comparison as CSV and as LaTeX."""

import pandas as pd

from inckpp.experiments import cells
from inckpp.experiments.scores import SCORES
from inckpp.experiments.study import Study
from inckpp.experiments.verdict import HEADLINE_SCORES
from inckpp.exports.comparison import latex

# What a spreadsheet would run, unless an apostrophe goes before it.
FORMULA = r"^(\s*[=+\-@])"
# Programs read the record of runs, so the columns that it first had keep their places.
FIRST_COLUMNS = "algorithm test repeat stretch sample_percent seed se iterations seconds ari counted"


def as_csv(frame: pd.DataFrame) -> bytes:
    names = frame.filter(["data", "algorithm", "first", "second"])
    safe = {str(name): column.replace(FORMULA, r"'\1", regex=True) for name, column in names.items()}
    text = frame.assign(**safe).to_csv(index=False, lineterminator="\n")
    # Without the mark Excel takes UTF-8 for a code page; ASCII needs none.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def runs_csv(runs: pd.DataFrame) -> bytes:
    first = [name for name in (*FIRST_COLUMNS.split(), "data", "k") if name in runs]
    is_sweep = "repeat" not in runs  # whose record began with the test
    columns = [*(["test"] if is_sweep else []), *first, *runs.columns]
    return as_csv(runs[list(dict.fromkeys(columns))])


def csv_tables(study: Study) -> dict[str, bytes]:
    frames = {
        "scores": study.scores,
        "best_k": study.best_k,
        "ranks": study.ranks.reset_index(),
        "tests": study.tests,
    }
    files = {f"{name}.csv": as_csv(frame) for name, frame in frames.items() if len(frame)}
    return files | {"runs.csv": runs_csv(study.runs)}


def latex_tables(study: Study) -> dict[str, str]:
    """In the order for a reader."""
    numbered = list(enumerate(study.data, start=1))
    tables = {
        "scores.tex": "\n".join(_scores(study, data, number) for number, data in numbered),
        "best_k.tex": _best_k(study) if study.has_range else "",
        "ranks.tex": _ranks(study) if study.across_data else "",
        "deviations.tex": "\n".join(_deviations(study, data, number) for number, data in numbered),
        "tests.tex": "\n".join(_pairs(study, data, number) for number, data in numbered),
    }
    return {name: text for name, text in tables.items() if text.strip()}


def _scores(study: Study, data: str, number: int) -> str:
    names = study.usual_scores(data)
    rows = study.scores[study.scores["data"] == data].reset_index(drop=True)
    bold = set()
    for _, at_k in rows.groupby("k"):
        places = dict(zip(at_k["algorithm"], at_k.index, strict=True))
        for score in names if len(at_k) > 1 else ():
            for best in cells.levels(score, dict(zip(places, at_k[score], strict=True)))[:1]:
                bold |= {(places[name], SCORES[score].title) for name in best}
    caption = f"Mean scores on {data}. The best at each k is in bold."
    return latex.table(cells.table_by_k(study, data), caption, f"scores-{number}", 2, bold, "k")


def _deviations(study: Study, data: str, number: int) -> str:
    shown = cells.table_by_k(study, data, "_sd")
    caption = f"Standard deviations of the scores on {data}, over the scored runs."
    return latex.table(shown, caption, f"deviations-{number}", 2, group_by="k")


def _best_k(study: Study) -> str:
    caption = "The k that each index prefers, and the elbow of each sum."
    return latex.table(cells.best_k_table(study), caption, "best-k", min(2, len(study.data)), group_by="Data")


def _ranks(study: Study) -> str:
    caption = "Mean ranks over the data sets, where 1 is the best, and Friedman's test of them."
    return latex.table(cells.ranks_table(study), caption, "ranks")


def _pairs(study: Study, data: str, number: int) -> str:
    tests = study.tests
    pairs = tests[(tests["data"] == data) & tests["score"].isin(HEADLINE_SCORES)]
    if pairs.empty:
        return ""
    shown = cells.pairs_table(study, pairs)
    shown.insert(0, "k", pairs["k"].astype(str).tolist())
    caption = (
        f"Pairs of algorithms on {data}. The difference is the first's mean less the second's. "
        "There is no effect size where neither varied."
    )
    return latex.table(shown, caption, f"tests-{number}", 4, group_by="k")
