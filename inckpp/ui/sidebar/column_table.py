"""One table of all columns: what each holds, its role, what was done to it and why. It can be edited."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from inckpp.analysis.distributions import OTHER, Histograms, Shares, distribution
from inckpp.analysis.headers import distinct_items
from inckpp.analysis.mds import some_rows
from inckpp.exports.columns import origins_of_columns, treatment_of
from inckpp.preparation import ROLES, SPECIAL_ROLES, TREATMENTS, Column, Kind, Prepared, Role
from inckpp.preparation.rules.screening import screen
from inckpp.reading import Table
from inckpp.ui.runtime.cache import cached
from inckpp.ui.session import state
from inckpp.ui.sidebar.columns import BY_COLUMN, current_choices, try_change
from inckpp.ui.text import literal
from inckpp.wording import counted, quoted

ALL_ROLES = ROLES | SPECIAL_ROLES
ROLES_FOR_ALL = {**ROLES, "only": "Only these form the clusters"}
AUTOMATIC = "Automatic"
HISTOGRAM_ROWS = 2_000
FILTER_FROM = 13  # columns; fewer are all in view
LAYOUT: dict[str, Any] = {
    "Column": st.column_config.TextColumn(width=160, pinned=True),
    "Kind": st.column_config.TextColumn(width=75),
    "Values": st.column_config.BarChartColumn(width=80, y_min=0, y_max=1),
    "Blanks": st.column_config.NumberColumn(width=55),
    "Role": st.column_config.SelectboxColumn(width=130, options=list(ALL_ROLES.values()), required=True),
    "Weight": st.column_config.NumberColumn(
        width=75, min_value=0, max_value=1000, required=True, help="At 2, a column counts as two would"
    ),
    "Treatment": st.column_config.SelectboxColumn(
        width=100, options=[AUTOMATIC, *TREATMENTS.values()], required=True
    ),
    "What was done, and why": st.column_config.TextColumn(width=370),
}
EDITABLE = ("Role", "Weight", "Treatment")


def column_table(source: Table, data: Prepared | None) -> None:
    """`data` is None if the table could not be prepared, which a change here may mend."""
    if source.is_matrix:
        st.caption("A matrix of distances: it is clustered as it is.")
        return
    table, uses = (data.table, data.recipe.columns) if data else (source, _unprepared(source))
    treat, sought = state.visit().own_choices.get("treat", {}), ""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Double-click a role, a weight or a treatment to change it.", width="stretch")
        if len(uses) >= FILTER_FROM:
            look = {"placeholder": "Filter by name", "label_visibility": "collapsed", "width": 200}
            sought = st.text_input("Filter the columns", key=f"columns.filter.{table.digest}", **look) or ""  # type: ignore[call-overload]
        shown = [use for use in uses if sought.casefold() in use.name.casefold()]
        if len(uses) >= FILTER_FROM:
            st.menu_button(
                f"Set {counted(len(shown), 'column')}",
                list(ROLES_FOR_ALL),
                format_func=ROLES_FOR_ALL.__getitem__,
                key="columns.all",
                on_click=lambda: _set_all(uses, shown, st.session_state["columns.all"]),
            )
    bars = cached(("column bars", data.key if data else table.digest), lambda: _bars(table, data))
    names = [use.name for use in uses]
    titles = dict(zip(names, distinct_items(names), strict=True))
    titles |= {name: f"{name}: {label}" for name, label in source.labels.items() if name in titles}
    made = origins_of_columns(data) if data else {}
    frame = pd.DataFrame(
        [
            (
                titles[use.name],
                str(use.kind),
                bars[use.name],
                int(table.frame[use.name].isna().sum()),
                ALL_ROLES[use.role],
                use.weight,
                TREATMENTS.get(treat.get(use.name), AUTOMATIC),
                "; ".join(
                    filter(
                        None, [made.get(use.name), treatment_of(use, data) if data else "", use.explanation]
                    )
                ),
            )
            for use in shown
        ],
        columns=list(LAYOUT),
    )
    resets = st.session_state.get("columns.resets", 0)
    key = f"columns.table.{table.digest}.{hash(tuple(names))}.{sought}.{resets}"

    def take_edits() -> None:
        edits = st.session_state[key]["edited_rows"]
        changes = {
            shown[row].name: {field: value for field, value in cells.items() if value != frame[field][row]}
            for row, cells in edits.items()
        }
        try_change(**edited_choices(state.visit().own_choices, uses, changes))

    st.data_editor(
        frame,
        hide_index=True,
        height="content" if len(shown) < FILTER_FROM else 460,
        column_config=LAYOUT,
        disabled=[name for name in LAYOUT if name not in EDITABLE],
        key=key,
        on_change=state.callback(key, take_edits),
    )
    if data and (grouping := data.recipe.shaping.grouping):
        used = {grouping.key, *(name for one in grouping.summaries for name in (one.column, one.by))}
        if rest := [quoted(name) for name in source.kinds if name not in used]:
            st.caption(literal(f"Left out of the summary: {', '.join(rest)}. Shape the table to use them."))


def edited_choices(
    chosen: Mapping[str, Any],
    uses: Sequence[Column],
    changes: Mapping[str, Mapping[str, Any]],
) -> dict[str, Any]:
    """The fields of `Choices` after some cells, by column and heading, were changed."""
    fields: dict[str, Any] = {field: dict(chosen.get(field, {})) for field in BY_COLUMN}
    roles: dict[str, str] = {use.name: use.role for use in uses}
    for name, cells in changes.items():
        role = _named(ALL_ROLES, cells.get("Role"))
        if cells.get("Weight") is not None:
            fields["weights"][name] = float(cells["Weight"])
        if "Treatment" in cells:
            fields["treat"][name] = _named(TREATMENTS, cells["Treatment"])
        # Only a feature has a weight or a treatment, so giving it one makes a column a feature.
        if role is None and (cells.get("Weight") or _named(TREATMENTS, cells.get("Treatment"))):
            role = Role.FEATURE
        if role is None:
            continue
        if role != Role.FEATURE or not fields["weights"].get(name, 1):
            fields["weights"].pop(name, None)
        if role in SPECIAL_ROLES:  # only one column can have it
            displaced = {other: Role.UNUSED.value for other, held in roles.items() if held == role}
            roles, fields["roles"] = roles | displaced, fields["roles"] | displaced
            fields["treat"].pop(name, None)
        if roles[name] in SPECIAL_ROLES:
            fields[f"{roles[name]}_column"] = ""
        if role in SPECIAL_ROLES:
            fields[f"{role}_column"] = name
        roles[name] = fields["roles"][name] = str(role)
    fields["treat"] = {name: how for name, how in fields["treat"].items() if how}
    fields["roles"] = {name: role for name, role in fields["roles"].items() if role in ROLES}
    if "features" in chosen:  # from a link
        fields["features"] = tuple(name for name, role in roles.items() if role == Role.FEATURE)
    return fields


def _set_all(uses: Sequence[Column], shown: Sequence[Column], role: str) -> None:
    changes = {
        use.name: {"Role": ROLES["descriptor"]}
        for use in uses
        if role == "only" and use.role in ("feature", "descriptor")
    }
    changes |= {use.name: {"Role": ROLES.get(role, ROLES["feature"])} for use in shown if use.role in ROLES}
    try_change(**edited_choices(state.visit().own_choices, uses, changes))


def _named(titles: Mapping[str, str], title: str | None) -> str | None:
    return next((name for name, known in titles.items() if known == title), None)


def _unprepared(table: Table) -> list[Column]:
    choices, screening = current_choices(table), screen(table)
    roles = dict.fromkeys(screening.measures if choices.features is None else choices.features, "feature")
    roles |= {**choices.roles, **choices.special}
    return [
        Column(name, Kind(kind), Role(roles.get(name, Role.UNUSED)), screening.reason(name))
        for name, kind in table.kinds.items()
    ]


def _bars(table: Table, data: Prepared | None) -> dict[str, list[float]]:
    """A small histogram of each column, or the shares of its commonest values."""
    bars = {}
    for frame in (data.values, data.descriptors, table.frame) if data else (table.frame,):
        rows = some_rows(len(frame), HISTOGRAM_ROWS)
        for name, column in frame.iloc[rows].items():
            if name not in bars:
                spread = distribution(column, np.zeros(len(rows), dtype=int), 1)
                heights = (spread.counts if isinstance(spread, Histograms) else spread.shares)[0]
                is_free_text = isinstance(spread, Shares) and spread.categories[heights.argmax()] == OTHER
                bars[str(name)] = [] if is_free_text else (heights / heights.max()).round(2).tolist()
    return bars
