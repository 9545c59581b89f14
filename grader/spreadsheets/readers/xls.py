"""The binary workbook of Excel 2003 and earlier."""

import io
from typing import Any

from grader.errors import GraderError
from grader.files import limits
from grader.files.unpacking import OLD_OFFICE
from grader.spreadsheets.model import Cell
from grader.spreadsheets.readers.building import SheetBuilder, too_many_cells, value_cell
from grader.spreadsheets.readers.model import TableFile, WorkbookFormat
from grader.wording import say

_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
# The record that opens a drawn object, by its type: a picture, and a text box.
_PICTURE, _TEXT_BOX = (b"\x15\x00\x12\x00%c\x00" % kind for kind in (8, 6))


def _read(builder: SheetBuilder, file: TableFile) -> None:
    """The format keeps a formula's result as it does any value, so no cell is of the kind ``formula``."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=file.data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error) or _ENCRYPTED_PACKAGE in file.data:
            raise GraderError(say("intake.password", file=builder.name)) from error
        raise
    spanned = 0
    with book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            spanned += sum(map(sheet.row_len, range(sheet.nrows))) + sheet.nrows
            if spanned > limits.SPANNED_CELLS:
                raise too_many_cells(builder.name)
            if not sheet.visibility or builder.as_stored:
                _read_sheet(builder, book, sheet)
            elif sheet.nrows:
                builder.add_aside("hidden_sheet", sheet.name)
            book.unload_sheet(index)
        # xlrd passes over drawings, so all that is known of one is that it is there.
        if _PICTURE in book.mem or _TEXT_BOX in book.mem:
            builder.add_aside("picture", book.sheet_names()[0])


def _read_sheet(builder: SheetBuilder, book: Any, sheet: Any) -> None:
    for row in range(sheet.nrows):
        for column, value in enumerate(sheet.row_values(row)):
            if value != "":
                style = book.xf_list[sheet.cell_xf_index(row, column)]
                number_format = getattr(book.format_map.get(style.format_key), "format_str", None) or "General"
                font = book.font_list[style.font_index].name if style.font_index < len(book.font_list) else ""
                cell = _cell(sheet.cell_type(row, column), value, number_format, book.datemode)
                builder.add((sheet.name, row + 1, column), cell, font)
    for top, end, column, _ in sheet.merged_cells:
        builder.add_merged((sheet.name, top + 1, column), end - top)
    for (row, column), note in sheet.cell_note_map.items():
        builder.add_aside("comment", sheet.name, note.text, row + 1, column)


def _cell(kind: int, value: Any, number_format: str, date_mode: int) -> Cell:
    import xlrd
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    if kind == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(value, "#N/A"), "error")
    if kind == xlrd.XL_CELL_DATE:
        try:
            return value_cell(from_excel(value, MAC_EPOCH if date_mode else WINDOWS_EPOCH))
        except (OverflowError, ValueError):
            return Cell("#VALUE!", "error")
    return value_cell(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value, number_format)


FORMAT = WorkbookFormat((".xls",), lambda file: file.data.startswith(OLD_OFFICE), _read)
