"""Excel and OpenDocument workbooks."""

import io
import pickle
import zipfile
from typing import Any

import numpy as np

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading import limits
from inckpp.reading.formats.detection import ZIP
from inckpp.reading.formats.isolated.process import LONGEST_WAIT, ask
from inckpp.reading.formats.typed import cells_of_objects
from inckpp.reading.formats.unpacking import DAMAGE
from inckpp.reading.grid import Grid
from inckpp.reading.log import Log, Topic
from inckpp.wording import listed, named, quoted

DAMAGED = "The file is damaged, cut short or not a workbook. Open it in a spreadsheet and save it again."
STRAY = "Delete stray cells far from the table, or copy the table to a new workbook."
MEMORY_PER_BYTE = 16  # far more than an ordinary workbook needs


def read_workbook(content: bytes, sheet: str | int | None, log: Log) -> Grid:
    answer = _ask_process(content, sheet)
    if answer.get("locked"):
        raise InputError("The workbook is locked with a password. Save a copy without one.")
    if "stray" in answer:
        name, corner = answer["stray"]
        raise InputError(f"The sheet {quoted(name)} reaches to {corner}, but is almost all blank. {STRAY}")
    sheets = answer["sheets"]
    if "sheet" not in answer:
        log.contradicted.add("sheet")
        raise InputError(
            f"The workbook has no sheet {quoted(sheet)}. "
            f"Set {option('sheet')} to a number from 1, or to a name: it has {named(sheets, 20)}."
        )
    log.used["sheet"] = answer["sheet"]
    if others := [name for name in sheets if name != answer["sheet"]]:
        log.guess("sheet", answer["sheet"], {name: name for name in sheets})
        was_chosen = sheet is not None and "sheet" not in log.inherited
        log.note(Topic.SHEET, is_warning=not was_chosen, sheet=answer["sheet"], others=others)
    limits.check_shape(*answer["shape"], spare_rows=limits.SPARE_ROWS)
    if not answer["columns"]:
        raise InputError(f"The sheet {quoted(answer['sheet'])} is empty. Choose another sheet or file.")
    # A merged block has its value at the top left. Only that column gets it, or it would count twice.
    merged = [(left, top, bottom) for (top, left), (bottom, _) in answer["merged"] if top < bottom]
    columns = (np.array(pickle.loads(column), dtype=object) for column in answer["columns"])
    rows = np.full(answer["shape"][0], len(answer["filled"]))
    rows[answer["filled"]] = np.arange(len(answer["filled"]))
    grid = Grid([cells_of_objects(column).take(rows) for column in columns], merged=merged)
    _warn_of_hidden(grid, answer["hidden"], log)
    return grid


def _warn_of_hidden(grid: Grid, hidden: dict[str, list[tuple[int, int]]], log: Log) -> None:
    """Someone who has filtered a sheet may well expect only the rows that they see."""
    found = []
    for what, spans, filled, spell in (
        ("row", hidden["row"], grid.fill > 0, str),
        ("column", hidden["col"], np.array([cells.filled.any() for cells in grid.columns]), _letters),
    ):
        is_hidden = np.zeros(len(filled), dtype=bool)
        for first, last in spans:
            is_hidden[first - 1 : last] = True
        if len(numbers := np.flatnonzero(is_hidden & filled) + 1):
            runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
            words = [" to ".join(map(spell, sorted({run[0], run[-1]}))) for run in runs[:5]]
            noun = what if len(numbers) == 1 else f"{what}s"
            found.append(f"{noun} {listed(words, total=len(runs))}")
    if found:
        log.warn(Topic.HIDDEN_CELLS, hidden=" and ".join(found))


def _letters(column: int) -> str:
    """A column's name in a spreadsheet: A for 1, and AA for 27."""
    if not column:
        return ""
    before, last = divmod(column - 1, 26)
    return _letters(before) + chr(ord("A") + last)


def _ask_process(content: bytes, sheet: str | int | None) -> dict[str, Any]:
    size = len(content)
    if content.startswith(ZIP):
        try:
            size = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
        except DAMAGE:
            raise InputError(DAMAGED) from None
        limits.check_unpacked_size(size)
    try:
        answer = ask("sheet.py", MEMORY_PER_BYTE * size, content, sheet, limits.MAX_SHAPE)
    except TimeoutError:
        raise InputError(f"The workbook took over {LONGEST_WAIT} seconds to read. Save it as CSV.") from None
    except MemoryError:
        raise InputError(
            f"The sheet unpacks to more than the limit for a workbook of this size. {STRAY}"
        ) from None
    except ValueError:
        raise InputError(DAMAGED) from None
    limits.check_unpacked_size(sum(map(len, answer.get("columns", []))))
    return answer
