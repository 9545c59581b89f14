"""The tables of an HTML page, which web applications export under the name ``.xls``."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from grader.errors import GraderError
from grader.files import limits
from grader.spreadsheets.model import Cell
from grader.spreadsheets.readers.building import SheetBuilder, too_many_cells
from grader.spreadsheets.readers.model import TableFile, WorkbookFormat
from grader.wording import say

_UNSEEN = ("script", "style", "title", "xml", "comment")
_BREAKS = {"br": "\n", "p": "\n", "div": "\n", "sup": "^"}
# A "<" that opens no tag, as in "p < R" or "x<5".
_STRAY = re.compile(r"<(?![!?/A-Za-z])")


@dataclass
class _OpenTable:
    row: int = 0
    column: int = 0
    next_column: int = 0
    text: list[str] | None = None
    """Of the cell that is open."""
    covered: dict[int, int] = field(default_factory=dict)
    """By column, the last row that a merged cell from above reaches."""


def _read(builder: SheetBuilder, file: TableFile) -> None:
    """As Excel shows it: one sheet, with the tables one under another. Every cell is text, as in a CSV file."""
    # Excel saves a "web page" of several sheets as a frame, with the sheets in a folder beside it.
    if "<frameset" in (text := file.decoded.text):
        raise GraderError(say("intake.save_as_xlsx", file=file.name))
    parser = _TableParser(builder)
    parser.feed(_STRAY.sub("&lt;", text).replace("<![", "<!"))
    parser.close()
    while parser.tables:
        parser.handle_endtag("table")


class _TableParser(HTMLParser):
    def __init__(self, builder: SheetBuilder) -> None:
        super().__init__()
        self.tables: list[_OpenTable] = []
        """Those that are open, the innermost last."""
        self._builder = builder
        self._rows = self._spanned = 0
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen |= tag in _UNSEEN
        if tag in ("comment", "img"):
            self._builder.add_aside("comment" if tag == "comment" else "picture", "")
        elif tag == "table":
            self._end_cell()
            self.tables.append(_OpenTable())
        elif self.tables and tag in ("tr", "td", "th"):
            self._end_cell()
            table = self.tables[-1]
            if tag == "tr" or not table.row:
                self._rows += 1
                table.row, table.next_column = self._rows, 0
            if tag != "tr":
                spans = {key: int(value) for key, value in attrs if value and value.isdecimal() and len(value) < 6}
                self._start_cell(table, spans.get("colspan") or 1, spans.get("rowspan") or 1)
        elif tag in _BREAKS:
            self._write(_BREAKS[tag])

    def handle_endtag(self, tag: str) -> None:
        self._unseen &= tag not in _UNSEEN
        if tag in ("td", "th", "tr", "table"):
            self._end_cell()
        if tag == "table" and self.tables:
            self.tables.pop()

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._write(re.sub(r"\s+", " ", data))

    def _write(self, text: str) -> None:
        if self.tables and (pieces := self.tables[-1].text) is not None:
            pieces.append(text)

    def _start_cell(self, table: _OpenTable, columns: int, rows: int) -> None:
        column = table.next_column
        while table.covered.get(column, 0) >= table.row:
            column += 1
        self._spanned += column + columns - table.next_column
        if self._spanned > limits.SPANNED_CELLS:
            raise too_many_cells(self._builder.name)
        table.column, table.next_column, table.text = column, column + columns, []
        if rows > 1:
            self._builder.add_merged(("", table.row, column), rows)
            table.covered.update(dict.fromkeys(range(column, table.next_column), table.row + rows - 1))

    def _end_cell(self) -> None:
        if self.tables and (table := self.tables[-1]).text is not None:
            self._builder.add(("", table.row, table.column), Cell("".join(table.text)))
            table.text = None


FORMAT = WorkbookFormat((".xls",), lambda file: file.is_markup, _read)
