"""What a reproduction leaves behind: CSV files and one HTML report."""

from dataclasses import asdict
from pathlib import Path

import pandas as pd

from inckpp.experiments.paper.claims import judge_claims
from inckpp.experiments.paper.findings import LEGEND, discrepancies, global_minima, headline, paper_tables
from inckpp.experiments.paper.protocol import OUR_FIGURES, SWEEP_TITLES
from inckpp.experiments.paper.summary import Summary, write_summary
from inckpp.exports.page import render
from inckpp.figures.imbalance import imbalance_picture, pictured_set
from inckpp.figures.sweeps import SWEEP_NOTE, sweep_family
from inckpp.writing import write_whole

REPORT = "report.html"


def reproduction_report(summary: Summary) -> str:
    tables = paper_tables(summary)
    picture, caption = imbalance_picture(pictured_set())
    return render(
        "reproduction.html",
        "The INCKPP paper, reproduced",
        origin=summary.origin,
        headline=headline(tables),
        picture=picture,
        caption=caption,
        claims=judge_claims(summary),
        global_minima=global_minima(summary),
        discrepancies=discrepancies(summary, tables),
        tables=tables,
        legend=LEGEND,
        sweeps={title: sweep_family(summary.of(over)) for over, title in SWEEP_TITLES.items()},
        sweep_note=f"{OUR_FIGURES} {SWEEP_NOTE}",
    )


def write_reproduction(summary: Summary, folder: Path) -> None:
    write_summary(summary, folder)
    for table in paper_tables(summary):
        write_whole(
            folder / f"{table.name}.csv", table.entries.to_csv(index=False, float_format="%.8g").encode()
        )
    claims = [
        {name: " ".join(value) if isinstance(value, list) else value for name, value in asdict(claim).items()}
        | {"verdict": claim.verdict}
        for claim in judge_claims(summary)
    ]
    # The caveat goes last, so that the other columns keep their places.
    frame = pd.DataFrame(claims)
    frame["caveat"] = frame.pop("caveat")
    write_whole(folder / "claims.csv", frame.to_csv(index=False).encode())
    write_whole(folder / REPORT, reproduction_report(summary).encode())
