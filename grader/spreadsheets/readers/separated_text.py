"""CSV and tab-separated text."""

import re
from functools import lru_cache

from grader.files import limits
from grader.files.decoding import from_font_encodings
from grader.files.delimited import iterate_rows
from grader.spreadsheets.model import ERROR_VALUE, Cell, Row, Sheet, is_comment
from grader.spreadsheets.readers.building import too_many_cells
from grader.spreadsheets.readers.model import TableFile
from grader.vocabulary.folding import visible

SUFFIXES = (".csv", ".tsv", ".tab")

# Two ways of keeping Excel's hands off a value: ="007" and '-3.
_PROTECTED = re.compile(r"""="([^"]*)"|'([-+=@\d][^']*)""")


def read_sheet(file: TableFile) -> Sheet:
    text, guess = from_font_encodings(file.decoded)
    if max(map(text.count, ",;\t|\n")) > 2 * limits.CELLS:
        raise too_many_cells(file.name)
    rows, used = [], 0
    for number, texts in enumerate(iterate_rows(text), 1):
        cells = {column: cell for column, raw in enumerate(texts) if raw and (cell := _cell(raw)).text}
        used += len(cells)
        if used > limits.CELLS or max(cells, default=0) >= limits.COLUMNS:
            raise too_many_cells(file.name)
        if cells and not is_comment(row := Row(number, cells, len(texts))):
            rows.append(row)
    return Sheet(file.name, "", tuple(rows), encoding=guess)


@lru_cache(maxsize=4096)
def _cell(raw: str) -> Cell:
    text = visible(raw).strip()
    if protected := _PROTECTED.fullmatch(text):
        return Cell((protected[1] or protected[2] or "").strip())
    return Cell(text, "error" if ERROR_VALUE.fullmatch(text) else "text")
