"""A table file -> sheets. The content decides how it is read, since an LMS may call tab-separated text ``.xls``."""

import re
from functools import lru_cache
from pathlib import Path

from grader.errors import GraderError
from grader.files.decoding import decode, is_text
from grader.files.delimited import iterate_rows
from grader.intake import limits
from grader.intake.folding import visible
from grader.intake.grid import ERROR_VALUE, Cell, Row, Sheet, is_comment
from grader.intake.workbook import read_workbook
from grader.wording import say

TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods"})

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.IGNORECASE)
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
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(name, data)
    if data.startswith(_OLD_OFFICE):
        raise GraderError(say("intake.save_as_xlsx", file=name))
    text = decode(data)
    if not is_text(text) or name.lower().endswith((".xlsx", ".xlsm", ".ods")):
        raise GraderError(say("intake.damaged", file=name))
    if _MARKUP.match(text):
        raise GraderError(say("intake.save_as_xlsx", file=name))
    sheet = _text_sheet(name, text)
    return (sheet,) if sheet.rows else ()


def _text_sheet(name: str, text: str) -> Sheet:
    too_many = GraderError(say("intake.too_many_cells", file=name, cells=limits.CELLS, columns=limits.COLUMNS))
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
    return Sheet(name, "", tuple(rows))


@lru_cache(maxsize=4096)
def _text_cell(raw: str) -> Cell:
    text = visible(raw).strip()
    if protected := _PROTECTED.fullmatch(text):
        return Cell((protected[1] or protected[2] or "").strip())
    return Cell(text, "error" if ERROR_VALUE.fullmatch(text) else "text")
