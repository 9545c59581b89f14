"""A table file -> sheets. The content decides how it is read, since an LMS may call tab-separated text ``.xls``.

To add a format, write a module in `readers` with its `WorkbookFormat`, and name it in `_FORMATS`.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from grader.errors import GraderError
from grader.files import limits
from grader.files.decoding import is_text
from grader.files.found_files import suffix_of
from grader.spreadsheets.model import Cell, Sheet
from grader.spreadsheets.readers import ods, separated_text, web_page, xls, xlsx, xml_spreadsheet
from grader.spreadsheets.readers.building import Position, SheetBuilder
from grader.spreadsheets.readers.model import TableFile, WorkbookFormat
from grader.wording import say

# The first to recognise a file reads it. What none does is separated text.
_FORMATS = (ods.FORMAT, xlsx.FORMAT, xls.FORMAT, xml_spreadsheet.FORMAT, web_page.FORMAT)

TABLE_SUFFIXES = frozenset(separated_text.SUFFIXES).union(*(each.suffixes for each in _FORMATS))

# Kinds of file that begin with text, and so could pass for a table of one column.
_OTHER_TEXT = re.compile(r"%PDF-|.PNG\n|GIF8|\{\\rtf|MIME-Version:")
_NEVER_TEXT = (".xlsx", ".xlsm", ".ods")


def open_sheets(path: Path) -> tuple[Sheet, ...]:
    """As `read_sheets`, from a file on disk."""
    try:
        limits.check_size(path.name, path.stat().st_size)
        data = path.read_bytes()
    except OSError as error:
        raise GraderError(say("intake.cannot_open", file=path, cause=error.strerror or error)) from error
    return read_sheets(path.name, data)


def read_sheets(name: str, data: bytes) -> tuple[Sheet, ...]:
    """The visible sheets that hold anything. Raises `GraderError` for a file that is broken or over the limits."""
    file = TableFile(name, data)
    with _refusing_damage(name):
        if not file.is_binary:
            _check_text(file)
        if not (found := _format_of(file)):
            sheet = separated_text.read_sheet(file)
            return (sheet,) if sheet.rows else ()
        builder = SheetBuilder(name, file.decoded.guess)
        found.read(builder, file)
        if file.is_markup and not builder.cells:
            raise GraderError(say("intake.save_as_xlsx", file=name))
        return builder.finish()


def stored_cells(name: str, data: bytes) -> Mapping[Position, Cell]:
    """Every cell of an xlsx, xls or ods workbook, untidied and with those of hidden sheets. Other files have none."""
    file, builder = TableFile(name, data), SheetBuilder(name, as_stored=True)
    with _refusing_damage(name):
        if file.is_binary and (found := _format_of(file)):
            found.read(builder, file)
    return builder.cells


def workbook_format(data: bytes) -> WorkbookFormat | None:
    """Of a file that `read_sheets` takes. None for separated text."""
    return _format_of(TableFile("", data))


def _format_of(file: TableFile) -> WorkbookFormat | None:
    return next((each for each in _FORMATS if each.recognises(file)), None)


def _check_text(file: TableFile) -> None:
    text, suffix = file.decoded.text, suffix_of(file.name)
    if _OTHER_TEXT.match(text) and suffix == ".xls":
        raise GraderError(say("intake.save_as_xlsx", file=file.name))
    if not is_text(text) or _OTHER_TEXT.match(text) or suffix in _NEVER_TEXT:
        raise _not_a_table(file.name)


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (GraderError, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook surfaces as almost any type from the zip, XML and record readers.
        raise _not_a_table(name) from error


def _not_a_table(name: str) -> GraderError:
    if suffix_of(name) in (*TABLE_SUFFIXES, ".txt"):
        return GraderError(say("intake.damaged", file=name))
    return GraderError(say("formats.not_a_table", file=name))
