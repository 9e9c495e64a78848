"""What can be said about preparing a table."""

from inckpp.notes import Topic


class PreparationNote(Topic):
    # Shaping
    FILTERED = "Kept {kept:,} of {total:counted row}, where {conditions}."
    VALUE_NOT_FOUND = "No row has {value:quoted} in {columns}. Its commonest values are {values:named}."
    DERIVED = "Added {columns} = {formula}."
    DIVISION_BY_ZERO = "{columns} is blank in {count:counted row}, where it divides by zero."
    DATES_AMBIGUOUS = (
        "The dates in {columns} can be read in two ways, and were read with the {first} first. "
        "If that is wrong, save them as in 2024-12-31."
    )
    DATES_UNREADABLE = (
        "In {columns}, {count:counted cell} could not be read as a date, such as {example:quoted}."
    )
    GROUPED = "Summarised {total:counted row} as {count:,}, one for each {columns}: {summaries}."
    OTHER_PERIOD = (
        "The dates in {columns} cover {days:counted day}, but the clusters were formed on {before:,}. Totals "
        "and counts grow with the period, so give a log of the same length."
    )
    NEW_LEVELS = "The clusters do not know {values:named} in {columns}, which {count:counted row} had."
    NO_KEY = "Left out {count:counted row} with no {columns}."
    NOT_SUMMARISED = "Did not summarise {columns}. To use such a column, set {:option summarise}."
    PIVOTED = (
        "Pivoted a long table to {count:counted row}, one for each {columns}, with a column for each "
        "{indicator:quoted}. To keep the rows as they are, set {nothing:option pivot}."
    )
    TOTALS_USED = "Only the rows whose {columns} is {level:quoted} were used."
    AVERAGED = "Where there were several values of {columns}, their average was used."
    # Columns
    NAMES = "Set aside {columns} to name the rows."
    CLASSES = "Set aside {columns}: {explanation}."
    ROW_WEIGHTS = "Set aside {columns} to weight the rows: sizes and averages go by it."
    DESCRIBES = "Set aside {columns}, only to describe the clusters: {explanation}."
    UNUSED = "Did not use {columns}: {explanation}."
    MOSTLY_BLANK = "Set aside as mostly blank: {shares}. To use such a column, make it a feature."
    WEIGHT_IGNORED = "The weight of {columns} has no effect, since only a feature has one."
    MEANING = "Read {columns} {remark}."
    LOG_SCALE = "Put {columns} on a log scale: {cause}."
    CLIPPED = "Clipped outliers in {columns}: they lie far from all others, and would set the column's range."
    SERIES = "Kept {count:counted column} on one scale, as a series: {first:quoted} to {last:quoted}."
    ON_THE_GLOBE = "Measured distances on the globe, in km, from {columns}."
    DATES_AS_TEXT = (
        "The dates in {columns} are compared as text: two are equal or they are not. "
        "To use how far apart they are, turn them into numbers, such as days."
    )
    # Rows
    LEFT_OUT = "Left out {count:,} of {total:counted row} ({reason}): {rows:rows_named}."
    LEFT_OUT_FOR_BLANKS = (
        "Left out {count:,} of {total:counted row} (blank values): {rows:rows_named}. The blanks are in "
        "{counts}. To keep these rows, fill the blanks or do without the emptiest columns."
    )
    FILLED = "Filled {cells:counted blank} in {count:,} of {total:counted row} {how}: {counts}."
