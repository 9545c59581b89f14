"""Excel's xlsx and xlsm."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from grader.errors import GraderError
from grader.files import limits
from grader.files.unpacking import ZIP, unpack
from grader.spreadsheets import answer_sheet_layout
from grader.spreadsheets.model import Cell
from grader.spreadsheets.readers.building import Position, SheetBuilder, too_many_cells, value_cell
from grader.spreadsheets.readers.model import TableFile, WorkbookFormat
from grader.spreadsheets.readers.xlsx_parts import Parts, add_asides, add_merged
from grader.spreadsheets.readers.xml_rows import refuse_entities
from grader.wording import say

_ROOT = re.compile(rb"<(?:\w+:)?(\w+)")
_STAMP = re.compile(rb"keywords>%b-(\d{1,9})<" % answer_sheet_layout.STAMP.encode())
_PIECE_END = re.compile(rb"</(?:\w+:)?(?:row|si)>|<(?:\w+:)?row [^<>]*/>")


def _read(builder: SheetBuilder, file: TableFile) -> None:
    if file.has_part("xl/workbook.bin"):
        raise GraderError(say("intake.save_as_xlsx", file=file.name))
    parts = _checked(file.name, file.package)
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as unpacked:
        for path, xml in parts.items():
            unpacked.writestr(path, xml)
    with warnings.catch_warnings():
        # openpyxl warns of styles and extensions that it drops, and none of them holds an answer.
        warnings.simplefilter("ignore")
        with _opened(copy, results=False) as book:
            shown = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
            for sheet in book.worksheets:
                if sheet.title not in shown:
                    builder.add_aside("hidden_sheet", sheet.title)
            for position, stored in _stored(builder, book):
                builder.add(position, _cell(stored), _font(stored))
        if any(cell.kind == "formula" for cell in builder.cells.values()):
            with _opened(copy, results=True) as book:
                _put_results(builder, book)
    add_asides(builder, parts, shown)
    add_merged(builder, parts)


def _checked(name: str, package: zipfile.ZipFile) -> Parts:
    """The package's XML alone, measured, so that openpyxl meets no surprise."""
    checked, cells, elements = {}, 0, 0
    parts = [part for part in package.infolist() if part.filename.lower().endswith((".xml", ".rels"))]
    limits.check_unpacked_size(name, parts, limits.WORKBOOK_BYTES)
    if len(parts) > limits.WORKBOOK_PARTS:
        raise GraderError(say("intake.unpacks_too_large", file=name, limit=limits.WORKBOOK_BYTES // limits.MEGABYTE))
    for part in parts:
        xml = unpack(package, part, name)
        refuse_entities(name, xml)
        root = found[1] if (found := _ROOT.search(xml)) else b""
        if root == b"coreProperties" and (stamp := _STAMP.search(xml)) and int(stamp[1]) > answer_sheet_layout.FORMAT:
            raise GraderError(say("stored.newer", file=name, found=int(stamp[1]), known=answer_sheet_layout.FORMAT))
        if root in (b"worksheet", b"sst"):
            cells, elements = cells + xml.count(b"</c>"), elements + _elements(xml)
            if cells > limits.CELLS or elements > limits.SHEET_ELEMENTS or any(map(_is_vast, _PIECE_END.split(xml))):
                raise too_many_cells(name)
        elif _is_vast(xml):
            if root == b"styleSheet":
                raise GraderError(say("intake.too_many_styles", file=name))
            # A pivot table's cache, or a drawing, which then counts as a picture.
            continue
        checked[part.filename] = xml
    return checked


def _elements(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


def _is_vast(xml: bytes) -> bool:
    return len(xml) > limits.HELD_ELEMENTS and _elements(xml) > limits.HELD_ELEMENTS


def _opened(package: io.BytesIO, *, results: bool) -> closing[Any]:
    from openpyxl import load_workbook

    return closing(load_workbook(package, read_only=True, data_only=results, keep_links=False))


def _put_results(builder: SheetBuilder, book: Any) -> None:
    for position, result in _stored(builder, book):
        # Libraries that cannot compute store nothing, or 0, as a formula's result.
        computed = result.data_type != "n" or result.value or builder.as_stored
        if computed and position in builder.cells and builder.cells[position].kind == "formula":
            builder.cells[position] = _cell(result)


def _stored(builder: SheetBuilder, book: Any) -> Iterator[tuple[Position, Any]]:
    from openpyxl.cell.read_only import EMPTY_CELL

    spanned = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible" and not builder.as_stored:
            continue
        # The size that a file declares is often wrong, in either direction.
        sheet.reset_dimensions()
        for row in sheet.iter_rows():
            spanned += len(row) + 1
            if spanned > limits.SPANNED_CELLS:
                raise too_many_cells(builder.name)
            for cell in row:
                # A formula whose result is empty text has the type "str" and no value.
                if cell is not EMPTY_CELL and (cell.value is not None or cell.data_type == "str"):
                    yield (sheet.title, cell.row, cell.column - 1), cell


def _font(cell: Any) -> str:
    """It matters only for text with accents. Some exporters name fonts that they do not list."""
    try:
        return str(cell.font.name or "") if isinstance(cell.value, str) and not cell.value.isascii() else ""
    except IndexError:
        return ""


def _cell(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "f":
        return Cell(str(getattr(value, "text", value) or "="), "formula", cell.number_format or "")
    if value is None or isinstance(value, str):
        return Cell((value or "").replace("_x000D_", ""), "error" if cell.data_type == "e" else "text")
    return value_cell(value, cell.number_format or "")


FORMAT = WorkbookFormat((".xlsx", ".xlsm"), lambda file: file.data.startswith(ZIP), _read)
