"""From a user's file to a table: formats/, then layout/, then values/."""

from inckpp.reading.limits import MAX_FILE_BYTES
from inckpp.reading.log import Topic
from inckpp.reading.options import AmbiguousFile, Guess, Reading, ReadOptions
from inckpp.reading.pairs import is_pair_list
from inckpp.reading.reader import read_any, read_frame, read_table
from inckpp.reading.second_file import read_like
from inckpp.reading.table import Table, table_from_frame

__all__ = [
    "MAX_FILE_BYTES",
    "AmbiguousFile",
    "Guess",
    "ReadOptions",
    "Reading",
    "Table",
    "Topic",
    "is_pair_list",
    "read_any",
    "read_frame",
    "read_like",
    "read_table",
    "table_from_frame",
]
