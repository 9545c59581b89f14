"""A table file -> sheets. The content decides how it is read, since an LMS may call tab-separated text ``.xls``."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from grader.errors import GraderError
from grader.files import limits
from grader.files.decoding import Decoded, decode_characters, from_font_encodings, is_text
from grader.files.delimited import iterate_rows
from grader.files.found_files import suffix_of
from grader.spreadsheets.model import ERROR_VALUE, Cell, Row, Sheet, is_comment
from grader.spreadsheets.readers.building import Position, SheetBuilder, too_many_cells
from grader.spreadsheets.readers.ods import read_ods
from grader.spreadsheets.readers.web_page import read_web_page
from grader.spreadsheets.readers.xls import read_xls
from grader.spreadsheets.readers.xlsx import read_xlsx
from grader.spreadsheets.readers.xml_spreadsheet import NAMESPACE, read_xml_spreadsheet
from grader.vocabulary.folding import visible
from grader.wording import say

TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods"})

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"\s*<(?:[?!]|(?:html|head|body|meta|style|div|table|(?:\w+:)?workbook)\b)", re.IGNORECASE)
# Kinds of file that begin with text, and so could pass for a table of one column.
_OTHER_TEXT = re.compile(r"%PDF-|.PNG\n|GIF8|\{\\rtf|MIME-Version:")
# Two ways of keeping Excel's hands off a value: ="007" and '-3.
_PROTECTED = re.compile(r"""="([^"]*)"|'([-+=@\d][^']*)""")


def open_sheets(path: Path) -> tuple[Sheet, ...]:
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise GraderError(say("intake.too_large", file=path.name, limit=limits.FILE_BYTES // limits.MEGABYTE))
        data = path.read_bytes()
    except OSError as error:
        raise GraderError(say("intake.cannot_open", file=path, cause=error.strerror or error)) from error
    return read_sheets(path.name, data)


def read_sheets(name: str, data: bytes) -> tuple[Sheet, ...]:
    """The visible sheets that hold anything. Raises `GraderError` for a file that is broken or over the limits."""
    with _refusing_damage(name):
        if not data.startswith((_ZIP, _OLD_OFFICE)):
            return _read_text(name, decode_characters(data))
        return _read_workbook(SheetBuilder(name), data).finish()


def stored_cells(name: str, data: bytes) -> Mapping[Position, Cell]:
    """Every cell of an xlsx, xls or ods workbook, untidied and with those of hidden sheets. Other files have none."""
    if not data.startswith((_ZIP, _OLD_OFFICE)):
        return {}
    with _refusing_damage(name):
        return _read_workbook(SheetBuilder(name, as_stored=True), data).cells


def _read_workbook(builder: SheetBuilder, data: bytes) -> SheetBuilder:
    (_read_package if data.startswith(_ZIP) else read_xls)(builder, data)
    return builder


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (GraderError, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook surfaces as almost any type from the zip, XML and record readers.
        raise _not_a_table(name) from error


def is_workbook(data: bytes) -> bool:
    """Of a file that `read_sheets` takes: whether it is anything but separated text."""
    return data.startswith((_ZIP, _OLD_OFFICE)) or bool(_MARKUP.match(decode_characters(data[:1024]).text))


def is_xlsx(data: bytes) -> bool:
    """Of a file that `read_sheets` takes."""
    return data.startswith(_ZIP) and not _is_open_document(zipfile.ZipFile(io.BytesIO(data)))


def _is_open_document(package: zipfile.ZipFile) -> bool:
    return not {"content.xml", "encrypted-package"}.isdisjoint(package.namelist())


def _read_package(builder: SheetBuilder, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if "xl/workbook.bin" in package.namelist():
            raise GraderError(say("intake.save_as_xlsx", file=builder.name))
        if not _is_open_document(package):
            read_xlsx(builder, package)
        elif suffix_of(builder.name) in (".odt", ".odp"):
            raise _not_a_table(builder.name)
        else:
            read_ods(builder, package)


def _read_text(name: str, decoded: Decoded) -> tuple[Sheet, ...]:
    text, guess = decoded
    if _OTHER_TEXT.match(text) and suffix_of(name) == ".xls":
        raise GraderError(say("intake.save_as_xlsx", file=name))
    if not is_text(text) or _OTHER_TEXT.match(text) or suffix_of(name) in (".xlsx", ".xlsm", ".ods"):
        raise _not_a_table(name)
    if not _MARKUP.match(text):
        sheet = _text_sheet(name, *from_font_encodings(decoded))
        return (sheet,) if sheet.rows else ()
    builder = SheetBuilder(name, guess)
    is_xml = NAMESPACE in text and re.search(r"<(?:\w+:)?Workbook\b", text)
    (read_xml_spreadsheet if is_xml else read_web_page)(builder, text)
    # Excel saves a "web page" of several sheets as a frame, with the sheets in a folder beside it.
    if not builder.cells or "<frameset" in text:
        raise GraderError(say("intake.save_as_xlsx", file=name))
    return builder.finish()


def _not_a_table(name: str) -> GraderError:
    if suffix_of(name) in (*TABLE_SUFFIXES, ".txt"):
        return GraderError(say("intake.damaged", file=name))
    return GraderError(say("formats.not_a_table", file=name))


def _text_sheet(name: str, text: str, guess: str) -> Sheet:
    too_many = too_many_cells(name)
    if max(map(text.count, ",;\t|\n")) > 2 * limits.CELLS:
        raise too_many
    rows, used = [], 0
    for number, texts in enumerate(iterate_rows(text), 1):
        cells = {column: cell for column, raw in enumerate(texts) if raw and (cell := _text_cell(raw)).text}
        used += len(cells)
        if used > limits.CELLS or max(cells, default=0) >= limits.COLUMNS:
            raise too_many
        if cells and not is_comment(row := Row(number, cells, len(texts))):
            rows.append(row)
    return Sheet(name, "", tuple(rows), encoding=guess)


@lru_cache(maxsize=4096)
def _text_cell(raw: str) -> Cell:
    text = visible(raw).strip()
    if protected := _PROTECTED.fullmatch(text):
        return Cell((protected[1] or protected[2] or "").strip())
    return Cell(text, "error" if ERROR_VALUE.fullmatch(text) else "text")
