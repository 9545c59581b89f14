"""An edited review.xlsx -> its record and the rows of its tables, wherever they have been moved or sorted to."""

import html
import io
import re
import unicodedata
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.errors import GraderError
from grader.review.basis import spelled_alike
from grader.review.format_1 import first_student
from grader.review.hidden_sheet import MARKER, read_record
from grader.review.record import PrintedRecord
from grader.spreadsheets.model import Cell
from grader.spreadsheets.reading import stored_cells
from grader.spreadsheets.writing import AUTHOR, cell_name, cell_text
from grader.wording import say

_CellTexts = dict[int, dict[int, str]]
_ROWS_ABOVE_A_TABLE = 200


@dataclass(frozen=True, slots=True)
class TypedRow:
    """One row of a returned table. Indexing it with a role gives that cell's text."""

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
class ReturnedBook:
    """A review workbook as it came back: what was printed in it, and what its tables hold now."""

    path: Path
    record: PrintedRecord
    tables: Mapping[str, Sequence[TypedRow]]
    """Without any whose sheet was deleted."""
    format: int
    edition: str
    author: str
    """Who saved it last, if their spreadsheet program says so."""


class NoRecord(GraderError):
    """The file is no review workbook, or has lost its hidden sheet."""


def read_review(path: Path, content: bytes) -> ReturnedBook:
    """From an xlsx, xls or ods file."""
    grids: dict[str, _CellTexts] = {}
    try:
        for (sheet, row, column), cell in stored_cells(path.name, content).items():
            if text := _text(cell):
                grids.setdefault(sheet, {}).setdefault(row - 1, {})[column] = text
    except GraderError as error:
        raise GraderError(say("review.unreadable", file=path)) from error
    hidden = next((name for name, grid in grids.items() if grid.get(0, {}).get(0, "").startswith(MARKER)), None)
    if hidden is None:
        raise NoRecord(say("review.no_record" if grids else "review.unreadable", file=path))
    cells = (row[0] for row in grids.pop(hidden).values() if 0 in row)
    record, format_number, edition = read_record(cells, path, _property(content, "title"))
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
    author = _property(content, "lastModifiedBy")
    return ReturnedBook(path, record, tables, format_number, edition, "" if author == AUTHOR else author)


def _find_table(grid: _CellTexts, tables: Mapping[str, Mapping[str, str]]) -> tuple[str, int, dict[str, int]] | None:
    for row, texts in list(grid.items())[:_ROWS_ABOVE_A_TABLE]:
        columns = {spelled_alike(text): column for column, text in reversed(texts.items())}
        # The most exacting first, as one table's headings may all be among another's.
        for kind, headings in sorted(tables.items(), key=lambda table: -len(table[1])):
            if all(spelled_alike(heading) in columns for heading in headings.values()):
                return kind, row, {role: columns[spelled_alike(heading)] for role, heading in headings.items()}
    return None


def _property(content: bytes, name: str) -> str:
    """Of an xlsx file; empty for the other kinds."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as package, package.open("docProps/core.xml") as part:
            found = re.search(rf"<\w+:{name}\b[^<>]*>([^<]*)<", part.read(8192).decode(errors="replace"))
    except (KeyError, zipfile.BadZipFile):
        return ""
    return html.unescape(found[1]) if found else ""


def _text(cell: Cell) -> str:
    """A formula that has no stored result stays as its text, to be refused: it is never taken for an empty cell."""
    if cell.kind == "number" and "%" in cell.number_format:
        return f"{float(cell.text) * 100:.15g}%"
    # A date is flagged, or it would pass for a subtraction.
    return as_typed(f"{cell.text} (?)" if cell.kind == "date" else cell.text)


def as_typed(text: str) -> str:
    """`text` as it comes back from a cell."""
    return unicodedata.normalize("NFC", cell_text(text.replace("_x000D_", ""))).strip()
