"""Sheets of cells, from CSV, TSV or xlsx alike."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Literal


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    """A number has a decimal point and all its digits; a formula that was never computed is its own text."""
    kind: Literal["text", "number", "date", "error", "formula"] = "text"
    number_format: str = ""
    moment: datetime | None = None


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

    def place(self, row: int, column: int) -> str:
        if self.turned:
            row, column = column + 1, row - 1
        sheet = "" if self.alone else f"{self.title}!"
        return f"{self.file}!{sheet}{column_letters(column)}{row}"


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


ERROR_VALUE = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)!|#{2,})|Err:\d{3}")
_GUARDED_ID = re.compile(r"#\S*\d\S*")


def is_comment(row: Row) -> bool:
    """``#`` also heads a column of row numbers, and Brightspace puts it before IDs and at the end of each line."""
    first = row.text(0)
    if not first.startswith("#"):
        return False
    if len(row.cells) == 1:
        return not _GUARDED_ID.fullmatch(first)
    data = first == "#" or _GUARDED_ID.fullmatch(first) or ERROR_VALUE.fullmatch(first)
    return not data and row.text(max(row.cells)) != "#"
