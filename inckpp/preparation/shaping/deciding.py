"""Decide how a table is shaped, from what the user stated and from what it holds."""

from dataclasses import replace

import numpy as np

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.preparation.choices import Choices, check_columns
from inckpp.preparation.columns import Column, Reason, Role
from inckpp.preparation.meanings.meaning import Kind
from inckpp.preparation.rules.screening import Screening, screen, unused
from inckpp.preparation.shaping.applying import Shaper
from inckpp.preparation.shaping.conditions import parse_condition
from inckpp.preparation.shaping.formulas import parse_formula
from inckpp.preparation.shaping.keys import Log
from inckpp.preparation.shaping.logs import decide_grouping
from inckpp.preparation.shaping.long_tables import find_pivot, pivot_grouping
from inckpp.preparation.shaping.steps import Grouping, Shaped, Shaping, Statistic
from inckpp.reading import Table
from inckpp.wording import named, quoted

STRETCHES, STRETCH_ROWS = 20, 2_500


def decide_shaping(source: Table, choices: Choices) -> tuple[Shaping, Shaped, Screening]:
    """The steps, the table that they give, and what its columns are by their form."""
    _check(source, choices)
    shaper, derived = Shaper(source, {}, choices.per), []
    for name, formula in choices.derive.items():
        derived.append(parse_formula(name, formula, list(shaper.table.kinds)))
        shaper.add(derived[-1])
    conditions = tuple(parse_condition(text, shaper.table) for text in choices.where)
    shaper.keep(conditions, before_grouping=bool(choices.per))

    screening = screen(_stretches(shaper.table) if choices.per else shaper.table)
    # Whoever computes a column wants it clustered, whatever its name or its relation to the others.
    set_aside = {name: column for name, column in screening.set_aside.items() if name not in choices.derive}
    screening = replace(screening, set_aside=set_aside, settled=frozenset(choices.derive))
    if screening.class_column in choices.derive:
        screening = replace(screening, class_column=None)
    grouping = _grouping(shaper, screening, choices)
    if grouping:
        log = shaper.table
        shaper.group(grouping)
        if choices.per:
            _check_summarised(log, shaper.table, choices)
        screening = _after_grouping(shaper.table, grouping, screening)
    return Shaping(tuple(derived), conditions, grouping, shaper.day_first), shaper.shaped(), screening


def _check(source: Table, choices: Choices) -> None:
    if source.is_matrix and (choices.where or choices.derive or choices.per or choices.pivot):
        raise InputError("A matrix of distances is clustered as it is: it cannot be filtered or summarised.")
    if choices.per and choices.pivot:
        raise InputError(
            f"{option('per')} and {option('pivot')} both make one row for each key. Set only one."
        )
    if choices.summarise and not choices.per:
        raise InputError(
            f"{option('summarise')} says how the rows of one key are joined. Set {option('per')} too."
        )


def _stretches(log: Table) -> Table:
    """Runs of rows from all through a long log, which are enough to tell its dates and its IDs."""
    if len(log.frame) <= STRETCHES * STRETCH_ROWS:
        return log
    starts = np.linspace(0, len(log.frame) - STRETCH_ROWS, STRETCHES).astype(int)
    rows = (starts[:, None] + np.arange(STRETCH_ROWS)).ravel()
    frame = log.frame.iloc[rows].reset_index(drop=True)
    return replace(log, frame=frame, original=frame, row_numbers=log.row_numbers[rows], unusable={})


def _check_summarised(log: Table, table: Table, choices: Choices) -> None:
    """The options name columns of the summarised table, but one of the log can be excluded too."""
    for name in (*choices.columns, *choices.special):
        if name not in log.kinds:
            check_columns(table, name)
        elif name not in table.kinds and name not in choices.unused:
            raise InputError(
                f"With one row for each {quoted(choices.per)} there is no column {quoted(name)}, but "
                f"{named(list(table.kinds)[1:], 10)}. To make one of it, set {option('summarise')}."
            )


def _grouping(shaper: Shaper, screening: Screening, choices: Choices) -> Grouping | None:
    table = shaper.table
    if choices.per:
        log = Log(table, screening, shaper.levels)
        return decide_grouping(log, choices.per, choices.summarise, shaper.dates, choices.unused)
    # Whoever names a column of the long table wants it as it is.
    is_open = choices.pivot is None and table.kinds.keys().isdisjoint(
        [*choices.columns, choices.weight_column]
    )
    columns = find_pivot(table, screening) if is_open else choices.pivot
    return pivot_grouping(table, columns) if columns else None


def _after_grouping(table: Table, grouping: Grouping, before: Screening) -> Screening:
    key = grouping.key
    set_aside = unused(table, {key: Reason.IDENTIFIER})
    if grouping.is_pivot:
        return Screening(table.kinds, set_aside, key)
    items = tuple(summary.column for summary in grouping.summaries if summary.statistic == Statistic.PRESENCE)
    for summary in (one for one in grouping.summaries if one.describes):
        name = summary.names[0]
        if summary.statistic != Statistic.LAST:
            set_aside[name] = Column(name, Kind.NUMBER, Role.DESCRIPTOR, Reason.BESIDE_PRESENCE, items)
        elif before.reason(name) in (Reason.IDENTIFIER, Reason.DATE):
            set_aside[name] = before.set_aside[name]
        else:
            set_aside[name] = Column(
                name, Kind(table.kinds[name]), Role.DESCRIPTOR, Reason.SAME_FOR_KEY, (key,)
            )
    return Screening(table.kinds, set_aside, key, settled=frozenset(table.kinds.keys() - set_aside.keys()))
