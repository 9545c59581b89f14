"""An edited review.xlsx -> its record and the rows of its tables, wherever they have been moved or sorted to."""

import io
import unicodedata
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.review.basis import spelled_alike
from grader.review.format_1 import first_student
from grader.review.hidden_sheet import MARKER, read_record
from grader.review.record import PrintedRecord
from grader.spreadsheets.writing import AUTHOR, cell_name, cell_text
from grader.wording import say

_CellTexts = dict[int, dict[int, str]]
_ROWS_ABOVE_A_TABLE = 200


@dataclass(frozen=True, slots=True)
class TypedRow:
    sheet: str
    row: int
    columns: Mapping[str, int]
    """By role."""
    texts: Mapping[int, str]

    def __getitem__(self, role: str) -> str:
        return self.texts.get(self.columns.get(role, -1), "")

    def cell(self, role: str) -> str:
        return f"{self.sheet}!{cell_name(self.row, self.columns[role])}"


@dataclass(frozen=True, slots=True)
class Returned:
    path: Path
    record: PrintedRecord
    tables: Mapping[str, Sequence[TypedRow]]
    """Without any whose sheet was deleted."""
    format: int
    edition: str
    author: str
    """Who saved it last, if their spreadsheet program says so."""


def has_record(path: Path) -> bool:
    """Whether the file is a review workbook, whatever its name. Only the first cell of each sheet is read."""
    try:
        with warnings.catch_warnings(action="ignore"), _opened(path.read_bytes()) as book:
            return any(str(sheet.cell(1, 1).value).startswith(MARKER) for sheet in book.worksheets)
    except Exception:  # As in `read_review`.
        return False


def read_review(path: Path, content: bytes) -> Returned:
    try:
        # openpyxl warns of the extensions that it drops, and none of them holds an entry.
        with warnings.catch_warnings(action="ignore"), _opened(content) as book:
            grids, properties = _grids(book, content), book.properties
    except MemoryError:
        raise
    except Exception as error:  # A damaged package surfaces as almost any type from the zip, XML and style readers.
        raise GraderError(say("review.unreadable", file=path)) from error
    hidden = next((name for name, grid in grids.items() if grid.get(0, {}).get(0, "").startswith(MARKER)), None)
    if hidden is None:
        raise GraderError(say("review.no_record", file=path))
    cells = (row[0] for row in grids.pop(hidden).values() if 0 in row)
    record, format_number, edition = read_record(cells, path, properties.title or "")
    tables: dict[str, list[TypedRow]] = {}
    strange = []
    for name, grid in grids.items():
        if found := _find_table(grid, record.headings):
            kind, top, columns = found
            rows = [TypedRow(name, row, columns, texts) for row, texts in grid.items() if row > top]
            if format_number == 1 and kind == "items":
                rows = [replace(r, texts={**r.texts, columns["students"]: first_student(r["students"])}) for r in rows]
            tables.setdefault(kind, []).extend(rows)
        elif grid:
            strange.append(name)
    # A table that is gone beside a sheet that is unknown: its headings were changed, and its entries would be missed.
    if strange and (missing := [kind for kind in record.headings if kind not in (*tables, "changes")]):
        headings = ", ".join(f"“{heading}”" for heading in record.headings[missing[0]].values())
        raise GraderError(say("review.headings_changed", file=path, sheet=strange[0], headings=headings))
    author = "" if properties.lastModifiedBy == AUTHOR else properties.lastModifiedBy
    return Returned(path, record, tables, format_number, edition, author or "")


def _find_table(grid: _CellTexts, tables: Mapping[str, Mapping[str, str]]) -> tuple[str, int, dict[str, int]] | None:
    for row, texts in list(grid.items())[:_ROWS_ABOVE_A_TABLE]:
        columns = {spelled_alike(text): column for column, text in reversed(texts.items())}
        # The most exacting first, as one table's headings may all be among another's.
        for kind, headings in sorted(tables.items(), key=lambda table: -len(table[1])):
            if all(spelled_alike(heading) in columns for heading in headings.values()):
                return kind, row, {role: columns[spelled_alike(heading)] for role, heading in headings.items()}
    return None


def _grids(book: Any, content: bytes) -> dict[str, _CellTexts]:
    grids: dict[str, _CellTexts] = {}
    formulas = set()
    for sheet, row, column, cell in _cells(book):
        if text := _text(cell):
            grids.setdefault(sheet, {}).setdefault(row, {})[column] = text
            if cell.data_type == "f":
                formulas.add((sheet, row, column))
    if formulas:
        # A formula that has no stored result stays as its text, to be refused: it is never taken for an empty cell.
        with _opened(content, results=True) as calculated:
            for sheet, row, column, cell in _cells(calculated):
                if (sheet, row, column) in formulas:
                    grids[sheet][row][column] = _text(cell)
    return grids


def _opened(content: bytes, *, results: bool = False) -> closing[Any]:
    from openpyxl import load_workbook

    return closing(load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False))


def _cells(book: Any) -> Iterator[tuple[str, int, int, Any]]:
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            # A formula whose result is empty text has the type "str" and no value.
            if cell.value is not None or cell.data_type == "str":
                yield sheet.title, cell.row - 1, cell.column - 1, cell


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value * 100:.15g}%" if "%" in (cell.number_format or "") else f"{value:.15g}"
    text = "" if value is None else str(getattr(value, "text", value))
    if cell.is_date:
        # Flagged, or it would pass for a subtraction.
        text = f"{text.removesuffix(' 00:00:00')} (?)"
    return as_typed(text)


def as_typed(text: str) -> str:
    """`text` as it comes back from a cell."""
    return unicodedata.normalize("NFC", cell_text(text.replace("_x000D_", ""))).strip()
