"""xlsx -> sheets, within the limits."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from typing import Any

from grader.errors import GraderError
from grader.intake import limits, sheet_layout
from grader.intake.folding import visible
from grader.intake.grid import ERROR_VALUE, Cell, Row, Sheet, is_comment
from grader.intake.unpacking import unpack
from grader.wording import say

_Position = tuple[str, int, int]
_ROOT = re.compile(rb"<(?:\w+:)?(\w+)")
_STAMP = re.compile(rb"keywords>%b-(\d{1,9})<" % sheet_layout.STAMP.encode())
_PIECE_END = re.compile(rb"</(?:\w+:)?(?:row|si)>|<(?:\w+:)?row [^<>]*/>")


def read_workbook(name: str, data: bytes) -> tuple[Sheet, ...]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, and none of them holds an answer.
            warnings.simplefilter("ignore")
            cells = _cells(name, _checked(name, data))
    except (GraderError, MemoryError):
        raise
    except Exception as error:
        # A damaged package surfaces as almost any type from the zip, XML and style readers.
        raise GraderError(say("intake.damaged", file=name)) from error
    sheets: dict[str, dict[int, dict[int, Cell]]] = {}
    for (title, row, column), cell in cells.items():
        if cell.text:
            sheets.setdefault(title, {}).setdefault(row, {})[column] = cell
    return tuple(
        Sheet(name, title, tuple(row for row in map(Row, rows, rows.values()) if not is_comment(row)), len(sheets) == 1)
        for title, rows in sheets.items()
    )


def _checked(name: str, data: bytes) -> bytes:
    """The package's XML alone, measured and stored unpacked, so that openpyxl meets no surprise."""
    copy, cells, elements = io.BytesIO(), 0, 0
    with zipfile.ZipFile(io.BytesIO(data)) as package, zipfile.ZipFile(copy, "w") as checked:
        if "content.xml" in package.namelist() or "xl/workbook.bin" in package.namelist():
            raise GraderError(say("intake.save_as_xlsx", file=name))
        parts = [part for part in package.infolist() if part.filename.lower().endswith((".xml", ".rels"))]
        if len(parts) > limits.WORKBOOK_PARTS or sum(part.file_size for part in parts) > limits.WORKBOOK_BYTES:
            limit = limits.WORKBOOK_BYTES // limits.MEGABYTE
            raise GraderError(say("intake.unpacks_too_large", file=name, limit=limit))
        for part in parts:
            xml = unpack(package, part, name)
            # No spreadsheet declares entities; they serve only to swell a file or to reach for another.
            if b"<!DOCTYPE" in xml.replace(b"\x00", b""):
                raise GraderError(say("intake.damaged", file=name))
            root = found[1] if (found := _ROOT.search(xml)) else b""
            if root == b"coreProperties" and (stamp := _STAMP.search(xml)) and int(stamp[1]) > sheet_layout.FORMAT:
                raise GraderError(say("stored.newer", file=name, found=int(stamp[1]), known=sheet_layout.FORMAT))
            if root in (b"worksheet", b"sst"):
                cells, elements = cells + xml.count(b"</c>"), elements + _elements(xml)
                if (
                    cells > limits.CELLS
                    or elements > limits.SHEET_ELEMENTS
                    or any(map(_is_vast, _PIECE_END.split(xml)))
                ):
                    raise _too_many(name)
            elif _is_vast(xml):
                if root == b"styleSheet":
                    raise GraderError(say("intake.too_many_styles", file=name))
                # A pivot table's cache, a drawing or the like, none of which holds an answer.
                continue
            checked.writestr(part.filename, xml)
    return copy.getvalue()


def _elements(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


def _is_vast(xml: bytes) -> bool:
    return len(xml) > limits.HELD_ELEMENTS and _elements(xml) > limits.HELD_ELEMENTS


def _too_many(name: str) -> GraderError:
    return GraderError(say("intake.too_many_cells", file=name, cells=limits.CELLS, columns=limits.COLUMNS))


def _cells(name: str, package: bytes) -> dict[_Position, Cell]:
    cells = {position: _cell(cell) for position, cell in _stored(name, package, results=False)}
    if any(cell.kind == "formula" for cell in cells.values()):
        for position, result in _stored(name, package, results=True):
            # Libraries that cannot compute store nothing, or 0, as a formula's result.
            if position in cells and cells[position].kind == "formula" and not _is_zero(result):
                cells[position] = _cell(result)
    return cells


def _is_zero(cell: Any) -> bool:
    return bool(cell.data_type == "n" and not cell.value)


def _stored(name: str, package: bytes, *, results: bool) -> Iterator[tuple[_Position, Any]]:
    from openpyxl import load_workbook
    from openpyxl.cell.read_only import EMPTY_CELL

    spanned = used = 0
    with closing(load_workbook(io.BytesIO(package), read_only=True, data_only=results, keep_links=False)) as book:
        sheet: Any
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            # The size that a file declares is often wrong, in either direction.
            sheet.reset_dimensions()
            for row in sheet.iter_rows():
                spanned += len(row) + 1
                if spanned > limits.SPANNED_CELLS:
                    raise _too_many(name)
                for cell in row:
                    # A formula whose result is empty text has the type "str" and no value.
                    if cell is not EMPTY_CELL and (cell.value is not None or cell.data_type == "str"):
                        used += 1
                        if used > limits.CELLS or cell.column > limits.COLUMNS:
                            raise _too_many(name)
                        yield (sheet.title, cell.row, cell.column - 1), cell


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return Cell("")
    if cell.data_type == "f":
        return Cell(str(getattr(value, "text", value) or "="), "formula", cell.number_format or "")
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float):
        # Excel shows 15 figures; any beyond them are binary noise.
        text = str(value) if isinstance(value, int) else f"{value:.15g}"
        return Cell(text, "number", cell.number_format or "")
    if isinstance(value, str):
        text = visible(value.replace("_x000D_", "")).strip()
        return Cell(text, "error" if cell.data_type == "e" or ERROR_VALUE.fullmatch(text) else "text")
    return Cell(str(value).removesuffix(" 00:00:00"), "date", moment=value if isinstance(value, datetime) else None)
