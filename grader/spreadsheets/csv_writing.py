"""A CSV file of the grader's own making."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from grader.spreadsheets.writing import FORMULA_STARTS, cell_text
from grader.vocabulary.folding import tidy


def csv_bytes(rows: Iterable[Sequence[str]], *, bom: bool = False, quote_all: bool = False) -> bytes:
    """In UTF-8. Without the byte-order mark that `bom` asks for, Excel garbles the accents."""
    stream = io.StringIO()
    csv.writer(stream, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL).writerows(rows)
    return stream.getvalue().encode("utf-8-sig" if bom else "utf-8")


def csv_text(text: str) -> str:
    """`text` for a CSV file: no spreadsheet takes it for a formula, even one that splits the line at semicolons."""
    text = re.sub(r';(?=[ "]*[-=+@])', ";'", tidy(cell_text(text)))
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text
