"""Sheets of cells, from any kind of table file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from grader.files.font_encodings import FontEncoding

AsideKind = Literal["comment", "text_box", "picture", "hidden_sheet", "footnote", "margin"]


@dataclass(frozen=True, slots=True)
class Aside:
    """A part of a workbook or a document that lies outside its cells or its running text."""

    kind: AsideKind
    place: str
    text: str = ""
    """Empty where the grader cannot look inside."""


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    """A number has a decimal point and all its digits; a formula that was never computed is its own text."""
    kind: Literal["text", "number", "date", "error", "formula"] = "text"
    number_format: str = ""
    moment: datetime | None = None
    stored_in: FontEncoding | None = None
    """What a workbook's text was converted from."""


EMPTY = Cell("")


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: Mapping[int, Cell]
    """Those that hold something, by column from 0, left to right."""
    width: int = 0
    """In a text file, how many cells the line has, empty ones included."""

    def cell(self, column: int) -> Cell:
        return self.cells.get(column, EMPTY)

    def text(self, column: int) -> str:
        return self.cells.get(column, EMPTY).text


@dataclass(frozen=True, slots=True)
class Sheet:
    file: str
    title: str
    """Empty for a text file."""
    rows: tuple[Row, ...]
    """Without empty rows and comment lines."""
    alone: bool = True
    """Whether it is the file's only visible sheet with anything on it."""
    turned: bool = False
    """Its rows are the file's columns."""
    encoding: str = ""
    """The name of the file's encoding, if that had to be guessed."""
    asides: tuple[Aside, ...] = ()
    merged: tuple[tuple[range, int], ...] = ()
    """The rows and the first column of each cell that is merged over several rows. Its first row holds its value."""

    def place(self, row: int, column: int) -> str:
        if self.turned:
            row, column = column + 1, row - 1
        sheet = "" if self.alone else f"{self.title}!"
        return f"{self.file}!{sheet}{column_letters(column)}{row}"


def column_letters(column: int) -> str:
    """``A`` for column 0."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


ERROR_VALUE = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)!|#{2,})|Err:\d{3}")
_GUARDED_ID = re.compile(r"#\S*\d\S*")


def is_comment(row: Row) -> bool:
    """Whether a row that starts with ``#`` is a comment. That sign also heads row numbers, and guards an LMS's IDs."""
    first = row.text(0)
    if not first.startswith("#"):
        return False
    if len(row.cells) == 1:
        return not _GUARDED_ID.fullmatch(first)
    data = first == "#" or _GUARDED_ID.fullmatch(first) or ERROR_VALUE.fullmatch(first)
    return not data and row.text(max(row.cells)) != "#"
