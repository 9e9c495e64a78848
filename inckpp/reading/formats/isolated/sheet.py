"""Read one sheet of a workbook."""

import io
import pickle
import re
import zipfile
from functools import lru_cache, partial
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

# The library lays a sheet out in full, at 32 bytes a cell, however few cells are filled.
MOST_BLANK_CELLS = 10_000_000
FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*+(?<!/)>\s*<(?!/)')
HIDDEN = re.compile(rb"<(?:\w+:)?(row|col) (?=[^<>]*?\bhidden=\"(?:1|true)\")([^<>]*)")
# Cover pages and notes are small beside the table that they introduce.
SMALLEST_SHARE = 0.1


class StrayCell(Exception):
    """Holds the name of a sheet, and the corner to which it reaches."""


def sheet_xml(content: bytes, name: str) -> bytes:
    """A sheet of an xlsx file, for what the library does not tell. Empty for other workbooks."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        sheet = next(sheet for sheet in sheets if sheet.get("name") == name)
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = next(other.attrib["Target"] for other in links if other.get("Id") == link)
        return archive.read("xl/" + target.lstrip("/").removeprefix("xl/"))
    except (zipfile.BadZipFile, KeyError, StopIteration, ElementTree.ParseError):
        return b""


def check_extent(xml: bytes, name: str) -> None:
    letters, height = {b"A"}, 0
    for cell in FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        height = max(height, int(cell[2]))
    last = max(letters, key=lambda column: (len(column), column))
    width = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(last)))
    if height * width > MOST_BLANK_CELLS + len(xml):  # a filled cell takes some twenty bytes
        raise StrayCell(name, f"{last.decode()}{height}")


def hidden_in(xml: bytes) -> dict[str, list[tuple[int, int]]]:
    """The first and last number of each hidden row or run of columns, whether by hand or by a filter."""
    hidden: dict[str, list[tuple[int, int]]] = {"row": [], "col": []}
    for what, attributes in HIDDEN.findall(xml) if b"hidden=" in xml else []:
        if numbers := list(map(int, re.findall(rb'\b(?:r|min|max)="(\d{1,9})"', attributes))):
            hidden[what.decode()].append((min(numbers), max(numbers)))
    return hidden


def open_sheet(book: CalamineWorkbook, content: bytes, name: str) -> tuple[CalamineSheet, dict[str, Any]]:
    xml = sheet_xml(content, name)
    check_extent(xml, name)
    return book.get_sheet_by_name(name), hidden_in(xml)


def first_table(book: CalamineWorkbook, names: list[str], opened: Any) -> str:
    """The first visible sheet with a fair share of numbers, or failing that, of cells."""
    visible = {sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible}
    numbers, cells = {}, {}
    for name in [name for name in names if name in visible] or names:
        sheet, _ = opened(name)
        top = (
            [cell for row in sheet.to_python(nrows=100) for cell in row if cell != ""] if sheet.height else []
        )
        cells[name] = len(top)
        numbers[name] = sum(not isinstance(cell, str) or cell[-1:].isdigit() for cell in top)
        if numbers[name] >= 100:
            break
    sizes = numbers if max(numbers.values()) > SMALLEST_SHARE * max(cells.values()) else cells
    return next(name for name, size in sizes.items() if size >= SMALLEST_SHARE * max(sizes.values()))


def answer(content: bytes, wanted: str | int | None, most: tuple[int, int, int]) -> dict[str, Any]:
    try:
        return read_sheet(content, wanted, most)
    except PasswordError:
        return {"locked": True}
    except StrayCell as stray:
        return {"stray": stray.args}


def _filled_rows(sheet: CalamineSheet, width: int) -> tuple[list[list[Any]], list[int]]:
    """The filled rows, with one blank row after them to stand for the others; and their places."""
    rows, places = [], []
    for place, row in enumerate(sheet.iter_rows() if sheet.height else []):
        if row.count("") < len(row):
            rows.append([""] * (width - len(row)) + row)  # the library leaves out a blank left margin
            places.append(place)
    return [*rows, [""] * width] if rows else [], places


def read_sheet(content: bytes, wanted: str | int | None, most: tuple[int, int, int]) -> dict[str, Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    opened = lru_cache(maxsize=1)(partial(open_sheet, book, content))
    if wanted is None:
        name = names[0] if len(names) == 1 else first_table(book, names, opened)
    else:
        by_number = {str(number): name for number, name in enumerate(names, start=1)}
        by_name = {name.strip().casefold(): name for name in names}
        known = by_number | by_name if isinstance(wanted, str) else by_name | by_number
        name = known.get(str(wanted).strip().casefold(), "")
        if not name:
            return {"sheets": names}
    sheet, hidden = opened(name)
    top, left = sheet.start or (0, 0)
    shape = (top + sheet.height, left + sheet.width)
    found = {"sheets": names, "sheet": name, "shape": shape, "hidden": hidden}
    if all(size <= limit for size, limit in zip((*shape, shape[0] * shape[1]), most, strict=True)):
        rows, found["filled"] = _filled_rows(sheet, shape[1])
        # Pickled one by one, so that the app never holds every cell as an object.
        found["merged"] = sheet.merged_cell_ranges or []
        found["columns"] = [pickle.dumps(column) for column in zip(*rows, strict=True)]
    return found
