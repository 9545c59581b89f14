"""Collects text, breaks and table cells, in the order that a reader meets them, into a document's lines."""

import re
import unicodedata
from dataclasses import dataclass, field

from grader.documents.model import OBJECT, Document, Hidden, HiddenKind, Line, LineStyle
from grader.errors import GraderError
from grader.spreadsheets.model import Aside
from grader.wording import say

MAX_LINES = 20_000
MAX_CELLS = 200_000
MAX_CHARACTERS = 500_000
_MAX_SPAN = 100
_MAX_DEPTH = 20
_SPACES = re.compile(r"[^\S\n]+")
_BREAKS = re.compile(r" ?\n[ \n]*")


@dataclass
class _OpenRow:
    """The row being filled, of one table. Running text is a table too, numbered 0."""

    table: int
    number: int = 0
    cells: list[list[str]] = field(default_factory=list)
    index: int = 0
    next_column: int = 0
    covered: dict[int, int] = field(default_factory=dict)
    """By column, the last row that a merged cell from above reaches."""


class DocumentBuilder:
    """Makes a document from what a reader meets. Raises `GraderError` once it is over the limits."""

    def __init__(self, name: str, *, count_lines: bool = False) -> None:
        self.name = name
        self.number = 1
        """The line of the file that the reader is at. With `count_lines`, the lines made so far set it."""
        self.style: LineStyle = "text"
        self.count_lines = count_lines
        self._lines: list[Line] = []
        self._hidden: list[Hidden] = []
        self._asides: list[Aside] = []
        self._rows = [_OpenRow(0)]
        self._tables = self._cells = self._characters = self._too_deep = 0

    @property
    def in_table(self) -> bool:
        return len(self._rows) > 1

    def write(self, text: str) -> None:
        row = self._rows[-1]
        if not row.number:
            if not text or text.isspace():
                return
            row.number = self.number
        if not row.cells:
            row.cells.append([])
        row.cells[-1].append(text)

    def hide(self, kind: HiddenKind) -> None:
        self._hidden.append(Hidden(self.number, kind))
        self.write(f" {OBJECT} ")

    def footnote(self, text: str) -> None:
        self._asides.append(Aside("footnote", f"{self.name}:{self.number}", _tidy(text)))

    def end_paragraph(self) -> None:
        if self.in_table or len(self._rows[0].cells) > 1:
            self.write("\n")
        else:
            self.end_row()

    def start_cell(self, columns: int = 1, rows: int = 1) -> None:
        row = self._rows[-1]
        column = max(row.next_column, len(row.cells))
        while row.covered.get(column, -1) >= row.index:
            column += 1
        self._count_cells(column + 1 - len(row.cells))
        row.cells.extend([] for _ in range(column + 1 - len(row.cells)))
        row.next_column = column + min(max(columns, 1), _MAX_SPAN)
        if rows > 1:
            row.covered.update(dict.fromkeys(range(column, row.next_column), row.index + rows - 1))

    def widen_cell(self, columns: int) -> None:
        row = self._rows[-1]
        row.next_column = len(row.cells) - 1 + min(columns, _MAX_SPAN)

    def end_row(self, table: int = 0) -> None:
        """`table` is from `new_table`, for a row that is typed as a line of text."""
        row = self._rows[-1]
        self._flush(row, table)
        row.index += bool(row.cells)
        row.cells, row.next_column = [], 0

    def new_table(self) -> int:
        self._tables += 1
        return self._tables

    def start_table(self) -> None:
        if len(self._rows) > _MAX_DEPTH:
            self._too_deep += 1
            return
        self._flush(self._rows[-1], 0)
        self._rows.append(_OpenRow(self.new_table()))

    def end_table(self) -> None:
        if self._too_deep:
            self._too_deep -= 1
        elif self.in_table:
            self.end_row()
            self._rows.pop()

    def add(self, line: Line) -> None:
        self._characters += sum(map(len, line.cells))
        if len(self._lines) >= MAX_LINES or self._characters > MAX_CHARACTERS:
            raise too_long(self.name)
        self._lines.append(line)
        self.number += self.count_lines

    def finish(self) -> Document:
        while self.in_table:
            self.end_table()
        self.end_row()
        return Document(self.name, tuple(self._lines), tuple(self._hidden), tuple(self._asides))

    def _flush(self, row: _OpenRow, table: int) -> None:
        if not row.number:
            return
        self._count_cells(len(row.cells))
        cells = [_tidy("".join(pieces)) for pieces in row.cells]
        if any(cells):
            table = row.table or (table or self.new_table() if len(cells) > 1 else 0)
            while not cells[-1]:
                cells.pop()
            self.add(Line(row.number, tuple(cells), table, "text" if table else self.style))
        row.number, row.cells = 0, [[] for _ in row.cells]

    def _count_cells(self, count: int) -> None:
        self._cells += count
        if self._cells > 2 * MAX_CELLS:
            raise too_long(self.name)


def too_long(name: str) -> GraderError:
    return GraderError(
        say("documents.too_long", file=name, lines=MAX_LINES, characters=MAX_CHARACTERS, cells=MAX_CELLS)
    )


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", _BREAKS.sub("\n", _SPACES.sub(" ", text)).strip())
