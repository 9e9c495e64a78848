"""All that the reader can say about a file, and the log that collects it."""

from dataclasses import dataclass, field
from typing import Any

from inckpp import notes
from inckpp.notes import Note
from inckpp.option_names import option
from inckpp.reading.options import Guess

_KEEP_TOTALS = f"To keep them, set {option('skip_footer', 0)}."


class Topic(notes.Topic):
    """`{names:named}` is the note's columns, cut short if they are many."""

    # The format
    UNPACKED = "Unpacked {member:quoted} from the zip archive."
    ENCODING_GUESSED = (
        "The file does not say how its text is encoded. Read it as {encoding}, which gives {example:quoted}. "
        "If that looks wrong, set {:option encoding}."
    )
    INVALID_TEXT = "Line {line:,} is not valid {encoding} text. What could not be read shows as �."
    SHEET = "Read the sheet {sheet:quoted}. The workbook also has {others:named}."
    HIDDEN_CELLS = (
        "The sheet hides {hidden}. What is hidden was read like the rest. "
        "To leave it out, copy the visible cells to a new sheet."
    )
    JSON_PATH = "Read the rows from {path:quoted} in the JSON."
    JSON_KEYS = "Took keys such as {example:quoted} to name the rows."
    VECTOR_TOO_LONG = (
        "{columns} was read as text: a column for each of its {length:,} numbers would pass the limit of "
        "{limit:,} columns."
    )
    VALUE_LABELS = "Read the value labels in place of the codes in {names:named}."
    CODES_KEPT = "Kept the codes in {names:named}, where only some values have a label."
    TSPLIB = "Read the coordinates of a TSPLIB file."
    BRACKETS = "Took away the brackets around each row."
    UNCLOSED_QUOTE = "A quote opens on line {line:,} and is not closed, so quotes were read as ordinary text."
    SWALLOWED_ROWS = (
        "A quoted cell in {rows:rows_named} runs over several lines and seems to hold other rows. "
        "Look there for a stray quote."
    )
    SHORTENED_ROWS = "Read {what} in {rows:rows_named}, which would be too long otherwise."
    WRAPPED_ROWS = "Took away the quotes around the whole of {rows:rows_named}."
    SPLIT_AGAIN = "Each row was a single cell; split it at each {separator}."

    # The layout
    ROWS_ABOVE = "Skipped {count:counted row} above the table, starting with {example:quoted}."
    NO_HEADER = "There is no header, so the columns are called col1, col2 and so on."
    HEADER_ROWS = "Took rows {first} to {last} as the header, so {example:quoted} is not data."
    NUMBERS_IN_HEADER = (
        "Took row {row} as the header, although it holds numbers. "
        f"If it is data, set {option('header', 0)}."
    )
    ROW_NAMES = (
        "The header has {length:counted name}, but the rows have {cells} cells, "
        "so the first column was taken to hold row names."
    )
    SHORT_HEADER = (
        "The header has {length:counted name}, but the rows have {cells} cells. "
        "The names were given to the first columns; check that they belong there."
    )
    REPEATED_HEADERS = "Some headers are repeated; the later ones are now {names:named}."
    BLANK_ROWS = "Skipped {count:counted blank row} among the data."
    BLANK_COLUMNS = "Skipped {count:counted blank column}."
    INTERRUPTIONS = "Skipped comments, lines or repeats of the header in {rows:rows_named}."
    COMMENTED_DATA = (
        "Skipped {rows:rows_named} as comments, although they hold values: {example:quoted}. "
        "If they are data, take away the sign in front."
    )
    SECOND_TABLE = (
        "Another table seems to start in row {row}, and was not read. "
        "To read that one, set {above:option skip_rows}."
    )
    IDLE_FORMULAS = (
        f"Skipped {{rows:rows_named}} at the end, with no name and only zeros or errors. {_KEEP_TOTALS}"
    )
    FOOTER = "Skipped totals or notes below the table, in {rows:rows_named}: {example:quoted}."
    LABELLED_TOTALS = (
        "Took {label:quoted} in {rows:rows_named} to mark totals, which are not clustered. " + _KEEP_TOTALS
    )
    SUMS = f"The other rows add up to {{rows:rows_named}}. Such totals are not clustered. {_KEEP_TOTALS}"
    POSSIBLE_TOTAL = (
        "{label:quoted} in {rows:rows_named} was read as data. If it is a total, delete that row."
    )
    MISALIGNED_ROWS = (
        "{problem}, so its values cannot be matched to the columns. Read {rows:rows_named} as blank. "
        "Look there for a lost cell, or for a separator inside a cell."
    )
    SHORT_ROWS = (
        "There are fewer than {length} cells in {rows:rows_named}. "
        "The last columns were taken to be blank there."
    )
    LISTS_OF_ITEMS = (
        "The rows look like lists of items, such as shopping baskets, and not like a table. "
        "Give each item a column of its own, with 1 where a row has it and 0 where not."
    )

    # The values
    CODES = "Kept as typed, since they look like codes and not amounts: {names:named}."
    DECIMAL_COMMA = "Read a comma as the decimal mark in {names:named}."
    MIXED_DECIMALS = (
        "{columns} mixes decimal points ({points:,}) and decimal commas ({commas:,}). "
        "Each cell was read with the mark that makes it a number."
    )
    AMBIGUOUS_DECIMAL = (
        "The numbers in {names:named} could be read in two ways. Took {example} to be {meaning}; "
        "if it is {other_meaning}, set {other_mark:option decimal}."
    )
    NOT_A_NUMBER = "In {columns}, 1 cell is not a number and was read as blank: {examples}."
    NOT_NUMBERS = "In {columns}, {count:,} cells are not numbers and were read as blank: {examples}."
    INFINITE = "{columns} has {count:counted infinite value}, read as blank; the first is in row {row}."
    MIXED_PERCENT = (
        "{columns} has numbers with and without %. Took 12% to be {meaning}, which is nearer to the others."
    )
    FOOTNOTE_MARKS = "Read the numbers without the footnote marks or flags after them in {names:named}."
    MULTIPLES = "Read {multiples:listed} in {names:named}."
    MINUS_WORDS = "Read {words:listed} as a minus in {names:named}."
    MIXED_UNITS = "There is a mix of {units:listed} in {names:named}. Nothing was converted."
    UNIT = "Read the numbers without their {unit} in {names:named}."
    BLANK_SPELLINGS = "Read {spellings:named} as blank."
    MISSING_CODE = (
        "{code} looks like a code for a missing value: it is far from the other numbers, in "
        "{count:counted cell} of {names:named}. "
        "To have it read as blank throughout, set {code:option missing}."
    )

    # A matrix of distances
    MATRIX = "Read as a matrix of distances between {size:,} items."
    PAIR_LIST = "Took {distance:quoted} to be the distance between {start:quoted} and {end:quoted}."
    MATRIX_COMPLETED = "Completed the matrix from the distances given: each is the same in both directions."
    MATRIX_ROW_ADDED = "Added a row for {item:quoted}, which half a matrix names only in its header."
    BESIDE_MATRIX = "Set aside {names:named}: not part of the matrix."
    INCOMPLETE_MATRIX = (
        "Some columns have the names of the rows, but are no complete, symmetric matrix. "
        f"Each row was taken as a list of features. If they are distances, set {option('matrix', True)}."
    )
    NONZERO_DIAGONAL = (
        "Rows and columns have the same names, but the diagonal is not zero, so these are not distances. "
        "Each row was taken as a list of features. For correlations or similarities, save 1 minus each."
    )

    # A second file
    SKIPPED_AS_BEFORE = (
        "Skipped {rows:rows_named} as in the first file, although there is data there. "
        "To read it, set {change}."
    )


@dataclass
class Log:
    """What was found and decided while one file was read."""

    format: str = ""
    guesses: list[Guess] = field(default_factory=list)
    records: list[Note] = field(default_factory=list)
    is_second_file: bool = False
    inherited: set[str] = field(default_factory=set)  # options that came from an earlier file
    used: dict[str, Any] = field(default_factory=dict)  # each option's value, whether guessed or stated
    contradicted: set[str] = field(default_factory=set)  # stated options that the file plainly does not fit

    def guess(self, option: str, value: Any, choices: dict[Any, str] | None = None) -> None:
        self.guesses.append(Guess.of(option, value, choices or {}))
        self.used[option] = value

    def note(self, topic: Topic, *columns: str, is_warning: bool = False, **details: Any) -> None:
        if columns:
            details["names"] = columns
        self.records.append(Note(topic, columns, details, is_warning))

    def warn(self, topic: Topic, *columns: str, **details: Any) -> None:
        self.note(topic, *columns, is_warning=True, **details)

    def include(self, other: "Log") -> None:
        self.guesses += [guess for guess in other.guesses if guess.option not in self.used]
        self.records += other.records
        self.used |= other.used
        self.contradicted |= other.contradicted
