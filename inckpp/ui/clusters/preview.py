"""Rows of the table as they were read, so that a misreading can be seen."""

import numpy as np
import pandas as pd
import streamlit as st

from inckpp.reading import Table
from inckpp.ui.clusters.view import View
from inckpp.wording import cell, counted, number

ROWS_LISTED = 1_000
CELLS_LISTED = 100_000
ROW_HEIGHT, HEADER_HEIGHT = 35, 38


def show_table(table: Table) -> None:
    st.subheader("The table as read", anchor=False)
    show_rows(table, np.arange(len(table.frame)))


def show_rows_tab(view: View) -> None:
    """The rows that were selected on the map, else those of the chosen cluster, else all."""
    findings, marks = view.findings, view.marks
    if marks.selection:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{counted(len(marks.selection), 'row')} selected**, of those on the map.")
            st.button("Show all rows", type="tertiary", on_click=setattr, args=(marks, "selection", ()))
        list_rows(view, np.array(marks.selection))
    elif marks.cluster is not None:
        st.caption(f"The members of cluster {marks.cluster}, from the medoid to the least typical.")
        list_rows(view, findings.members(marks.cluster))
    else:
        st.caption("To list a part of the map, draw round it with the map's box or lasso.")
        table, data = findings.data.table, findings.data
        clusters = pd.Series(findings.result.labels, data.rows, "Int64").reindex(range(len(table.frame)))
        show_rows(table, np.arange(len(table.frame)), key=data.recipe.stated.per, Cluster=clusters.array)


def list_rows(view: View, rows: np.ndarray, height: int = 420) -> None:
    data, result = view.findings.data, view.findings.result
    show_rows(
        data.table,
        data.rows[rows],
        height,
        data.recipe.stated.per,
        Cluster=result.labels[rows],
        Distance=result.distances[rows],
    )


def show_rows(
    table: Table, rows: np.ndarray, height: int = 420, key: str | None = None, **more: object
) -> None:
    """The first of some rows, after their `key` or numbers in the file, and any `more` columns."""
    count = min(len(rows), ROWS_LISTED, CELLS_LISTED // table.frame.shape[1])
    frame = table.frame.iloc[rows[:count]].reset_index(drop=True)
    for place, name in enumerate(frame.columns):
        if table.kinds[name] == "mixed":  # as numbers, its other cells would show as blanks
            frame[name] = [cell(value) for value in table.original.iloc[rows[:count], place]]
    added = pd.DataFrame({"Row": table.row_numbers[rows], **more}).iloc[:count]
    if key in frame:  # each stands for many rows of the file
        del added["Row"]
    if "Distance" in added:  # with the digits that it has elsewhere on the page
        added["Distance"] = [
            float(number(distance).replace(",", "") or "nan") for distance in added["Distance"]
        ]
    # The file's own headers are stripped, so a name with a space after it is free.
    added = added.rename(columns=lambda name: f"{name} " if name in frame else name)
    first = [frame.pop(key)] if key and key in frame else []
    st.dataframe(
        pd.concat([*first, added, frame], axis=1),
        hide_index=True,
        height=min(height, HEADER_HEIGHT + ROW_HEIGHT * count),
        placeholder="",
    )
    if count < len(rows):
        st.caption(f"The first {count:,} of {len(rows):,} rows. The download has them all.")
