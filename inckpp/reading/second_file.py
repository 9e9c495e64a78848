"""Read further rows as a first file was read.

The file is read with the first file's options, less any that it plainly contradicts. Only if that does not
give the first file's columns are other layouts tried.
"""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from inckpp.errors import InputError
from inckpp.reading.log import Log
from inckpp.reading.options import Reading, ReadOptions
from inckpp.reading.reader import table_of_file, table_of_frame
from inckpp.reading.sources import is_file, load
from inckpp.reading.table import Table

# These say where the table is in one format of file. The other options say what its cells mean.
LAYOUT = {"sheet", "encoding", "separator", "header", "skip_rows", "skip_footer"}
POOR_FIT = 0.5  # new rows may lack a few columns, but a wrong layout loses most
MOST_SHEETS_TRIED = 10  # each takes a process of its own

Options = dict[str, Any]


def read_like(reading: Reading, source: Any, name: str | None = None, **options: Any) -> Table:
    """Read a file, a DataFrame or an array as the table that gave `reading` was read.

    What was stated for that table is inherited where it fits. The rest is guessed, and that table breaks
    ties. Its columns keep their kinds, however few the new rows are. `options` are those of `read_table`,
    and win over all that.
    """
    given = ReadOptions.of(**options).given()
    if is_file(source):
        file = load(source)
        read = partial(table_of_file, file, name or file.name)
    else:
        read = partial(table_of_frame, source, name or "table")
    attempts = _Attempts(reading, given, read)
    for attempt in attempts:
        if attempt.fit == 1:
            return attempt.result()
    return attempts.best().result()


@dataclass(frozen=True)
class _Attempt:
    options: Options
    log: Log
    outcome: Table | InputError
    fit: float  # the share of the two tables' columns that both have; −1 if there is no table
    unfitting: set[str]  # inherited options that the file contradicts

    def result(self) -> Table:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome


class _Attempts:
    """The ways to read one source, from the likeliest on."""

    def __init__(self, reading: Reading, given: Options, read: Callable[..., Table]) -> None:
        self.reading, self.given, self.read = reading, given, read
        self.made: list[_Attempt] = []

    def __iter__(self) -> Iterator[_Attempt]:
        used = self.reading.used.given()
        inherited = _only(used, {"sheet", "header"}) | self.reading.stated.given()
        first = self._attempt(inherited)
        yield first
        of_cells = _only(inherited, inherited.keys() - LAYOUT)
        guessed = self._attempt(of_cells) if first.fit <= POOR_FIT or self.reading.used.header == 0 else first
        yield guessed
        # A row or two may not show their separator, or which row is the header.
        for keywords in ({"header"}, {"header", "separator"}, {"header", "separator", "skip_rows"}):
            if not _only(used, keywords).items() <= guessed.log.used.items():
                yield self._attempt(of_cells | _only(used, keywords))
        sheets = [
            sheet for guess in guessed.log.guesses if guess.option == "sheet" for sheet in guess.choices
        ]
        for sheet in sheets[:MOST_SHEETS_TRIED]:
            if self.best().fit <= POOR_FIT:
                yield self._attempt(inherited | {"sheet": sheet})

    def best(self) -> _Attempt:
        """Of equals the earliest; but if none has a column in common, that which inherited least."""
        usable = [attempt for attempt in self.made if not attempt.unfitting]
        best = max(usable, key=lambda attempt: attempt.fit)
        return best if best.fit > 0 else max(usable, key=lambda attempt: (attempt.fit, -len(attempt.options)))

    def _attempt(self, inherited: Options) -> _Attempt:
        options = inherited | self.given
        attempt = next((made for made in self.made if made.options == options), None) or self._read(options)
        if attempt.unfitting:
            return self._attempt(_only(inherited, inherited.keys() - attempt.unfitting))
        return attempt

    def _read(self, options: Options) -> _Attempt:
        log = Log(is_second_file=True, inherited=options.keys() - self.given.keys())
        outcome: Table | InputError
        try:
            outcome = self.read(ReadOptions(**options), log, self.reading)
            before, now = self.reading.kinds.keys(), outcome.kinds.keys()
            fit = len(before & now) / len(before | now)
        except InputError as error:
            outcome, fit = error, -1
        unfitting = log.contradicted - set(self.reading.forced)
        if log.format != self.reading.format:
            unfitting |= LAYOUT
        self.made.append(_Attempt(options, log, outcome, fit, unfitting & log.inherited))
        return self.made[-1]


def _only(options: Options, keywords: Container[str]) -> Options:
    return {keyword: value for keyword, value in options.items() if keyword in keywords}
