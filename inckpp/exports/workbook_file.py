"""The .xlsx container (ECMA-376): a zip of XML parts, into which the rows of each sheet are streamed.

XlsxWriter and openpyxl stream only through temporary files, and the app promises that no upload touches
the disk. Without streaming they need about 250 bytes for each cell.
"""

import datetime as dt
import io
import zipfile
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

# A cell's attribute `s` is its format's position here, counted from 1. A datetime is a date too, so it leads.
TIME_FORMATS = {
    dt.datetime: "yyyy-mm-dd hh:mm:ss",
    dt.date: "yyyy-mm-dd",
    dt.time: "hh:mm:ss",
    dt.timedelta: "[h]:mm:ss",
}
FIRST_CUSTOM_FORMAT = 164  # Lower numbers are Excel's own formats.
CREATED = dt.datetime(2000, 1, 1)  # A fixed date makes two downloads equal.

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_PACKAGE_TYPE = "application/vnd.openxmlformats-package"
_FROZEN_HEADER = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    "</sheetView></sheetViews>"
)


class Sheet(NamedTuple):
    name: str  # It goes into the XML as it is.
    widths: Sequence[int]  # Of each column, in characters.
    row_count: int
    rows: Iterable[bytes]  # The <row> elements, in any number of pieces.
    has_header: bool = False


class _NeedsZip64(Exception):
    """A sheet has passed 2 GB."""


def column_letters(position: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    before, letter = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def workbook_file(sheets: Callable[[], Iterable[Sheet]]) -> bytes:
    """Each sheet is written in full before the next is asked for. `sheets` may be called twice."""
    try:
        return _zipped(sheets(), zip64=False)  # Some spreadsheets cannot open the larger format.
    except _NeedsZip64:
        return _zipped(sheets(), zip64=True)


def _zipped(sheets: Iterable[Sheet], *, zip64: bool) -> bytes:
    file, names = io.BytesIO(), []
    # At the usual level, compressing would take most of the time.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for sheet in sheets:
            names.append(sheet.name)
            with archive.open(f"xl/worksheets/sheet{len(names)}.xml", "w", force_zip64=zip64) as part:
                size = 0
                for piece in _sheet_pieces(sheet):
                    size += len(piece)
                    if size > zipfile.ZIP64_LIMIT and not zip64:
                        raise _NeedsZip64
                    part.write(piece)
        for path, xml in _other_parts(names).items():
            with archive.open(path, "w") as part:
                part.write((_DECLARATION + xml).encode())
    return file.getvalue()


def _sheet_pieces(sheet: Sheet) -> Iterable[bytes]:
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, width in enumerate(sheet.widths, 1)
    )
    last_cell = f"{column_letters(len(sheet.widths) - 1)}{sheet.row_count}"
    view = _FROZEN_HEADER if sheet.has_header else ""
    yield (
        f'{_DECLARATION}<worksheet xmlns="{_MAIN}"><dimension ref="A1:{last_cell}"/>{view}'
        f"<cols>{columns}</cols><sheetData>"
    ).encode()
    yield from sheet.rows
    yield b"</sheetData></worksheet>"


def _other_parts(names: list[str]) -> dict[str, str]:
    paths = [f"worksheets/sheet{number}.xml" for number in range(1, len(names) + 1)]
    types = {f"xl/{path}": f"{_TYPE}.worksheet" for path in paths} | {
        "xl/workbook.xml": f"{_TYPE}.sheet.main",
        "xl/styles.xml": f"{_TYPE}.styles",
        "docProps/core.xml": f"{_PACKAGE_TYPE}.core-properties",
    }
    overrides = "".join(
        f'<Override PartName="/{path}" ContentType="{kind}+xml"/>' for path, kind in types.items()
    )
    listed = "".join(
        f'<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>'
        for number, name in enumerate(names, 1)
    )
    dates = "".join(
        f'<dcterms:{event} xsi:type="dcterms:W3CDTF">{CREATED.isoformat()}Z</dcterms:{event}>'
        for event in ("created", "modified")
    )
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_PACKAGE_TYPE}.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
        ),
        "_rels/.rels": _relationships(
            {
                "xl/workbook.xml": f"{_RELATIONS}/officeDocument",
                "docProps/core.xml": f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties",
            }
        ),
        "docProps/core.xml": (
            f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
            'xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">'
            f"{dates}</cp:coreProperties>"
        ),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{listed}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": _relationships(
            dict.fromkeys(paths, f"{_RELATIONS}/worksheet") | {"styles.xml": f"{_RELATIONS}/styles"}
        ),
        "xl/styles.xml": _styles(),
    }


def _relationships(kinds: dict[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _styles() -> str:
    codes = dict(enumerate(TIME_FORMATS.values(), FIRST_CUSTOM_FORMAT))
    formats = "".join(f'<numFmt numFmtId="{number}" formatCode="{code}"/>' for number, code in codes.items())
    plain = 'fontId="0" fillId="0" borderId="0"'
    styles = "".join(f'<xf numFmtId="{number}" {plain} xfId="0" applyNumberFormat="1"/>' for number in codes)
    return (
        f'<styleSheet xmlns="{_MAIN}"><numFmts count="{len(codes)}">{formats}</numFmts>'
        '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>'
        '<fills count="2"><fill><patternFill patternType="none"/></fill>'
        '<fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
        f'<cellStyleXfs count="1"><xf numFmtId="0" {plain}/></cellStyleXfs>'
        f'<cellXfs count="{len(codes) + 1}"><xf numFmtId="0" {plain} xfId="0"/>{styles}</cellXfs>'
        '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
    )
