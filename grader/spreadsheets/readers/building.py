"""What a workbook's reader finds -> sheets, in Unicode and within the limits."""

import unicodedata
from dataclasses import replace
from datetime import datetime

from grader.errors import GraderError
from grader.files import limits
from grader.files.font_conversion import FontText, convert_pieces, encoding_names
from grader.spreadsheets.model import ERROR_VALUE, Aside, AsideKind, Cell, Row, Sheet, column_letters, is_comment
from grader.vocabulary.folding import visible
from grader.wording import say

Position = tuple[str, int, int]
"""A sheet's title, a row from 1 and a column from 0."""


class SheetBuilder:
    """Collects the cells and asides that a reader finds, and makes sheets of them."""

    def __init__(self, name: str, guess: str = "", *, as_stored: bool = False) -> None:
        """`guess` names the code page of a workbook that is stored as text, if that had to be guessed.

        `as_stored` asks the reader for hidden sheets too, and to believe a formula whose stored result is 0.
        """
        self.name, self._guess, self.as_stored = name, guess, as_stored
        self.cells: dict[Position, Cell] = {}
        self._fonts: dict[Position, str] = {}
        self._asides: list[tuple[Position, AsideKind, str]] = []
        self._merged: dict[str, list[tuple[range, int]]] = {}

    def add(self, position: Position, cell: Cell, font: str = "") -> None:
        if not cell.text:
            return
        self.cells[position] = cell
        if font:
            self._fonts[position] = font
        if len(self.cells) > limits.CELLS or position[2] >= limits.COLUMNS:
            raise too_many_cells(self.name)

    def add_aside(self, kind: AsideKind, title: str, text: str = "", row: int = 0, column: int = 0) -> None:
        self._asides.append(((title, row, column), kind, text))

    def add_merged(self, position: Position, rows: int) -> None:
        """The cell at `position` spans so many rows."""
        title, row, column = position
        if rows > 1:
            self._merged.setdefault(title, []).append((range(row, row + rows), column))

    def finish(self) -> tuple[Sheet, ...]:
        """The sheets that hold anything. The first also gets the asides of those that have no cells."""
        encoding = self._convert() or self._guess
        sheets: dict[str, dict[int, dict[int, Cell]]] = {}
        for (title, row, column), stored in self.cells.items():
            if (cell := _tidied(stored)).text:
                sheets.setdefault(title, {}).setdefault(row, {})[column] = cell
        asides: dict[str, list[Aside]] = {title: [] for title in sheets}
        for (title, row, column), kind, text in self._asides if sheets else ():
            cell_name = f"{column_letters(column)}{row}" if row else ""
            place = "!".join(filter(None, (self.name, title if list(sheets) != [title] else "", cell_name)))
            aside = Aside(kind, place, visible(text).strip())
            asides.get(title, asides[next(iter(sheets))]).append(aside)
        return tuple(
            Sheet(
                self.name,
                title,
                _rows(rows),
                len(sheets) == 1,
                encoding=encoding,
                asides=tuple(asides[title]),
                merged=tuple(self._merged.get(title, ())),
            )
            for title, rows in sheets.items()
        )

    def _convert(self) -> str:
        """Turns TCVN3 and VNI into Unicode. It must come before tidying, since TCVN3's ư is an invisible hyphen."""
        accented = [(at, cell) for at, cell in self.cells.items() if cell.kind == "text" and not cell.text.isascii()]
        pieces = [FontText(unicodedata.normalize("NFC", c.text), at[1], self._fonts.get(at, "")) for at, c in accented]
        converted = convert_pieces(pieces)
        for (position, cell), (text, encoding) in zip(accented, converted, strict=True):
            if encoding:
                self.cells[position] = replace(cell, text=text, stored_in=encoding)
        return encoding_names(converted)


def value_cell(value: object, number_format: str = "") -> Cell:
    """For text, a number, a truth value, or a date or time."""
    if isinstance(value, str):
        return Cell(value)
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float):
        # Excel shows 15 figures; any beyond them are binary noise.
        return Cell(str(value) if isinstance(value, int) else f"{value:.15g}", "number", number_format)
    return Cell(str(value).removesuffix(" 00:00:00"), "date", moment=value if isinstance(value, datetime) else None)


def too_many_cells(name: str) -> GraderError:
    return GraderError(say("intake.too_many_cells", file=name, cells=limits.CELLS, columns=limits.COLUMNS))


def _tidied(cell: Cell) -> Cell:
    if cell.kind != "text":
        return cell
    text = visible(cell.text).strip()
    if ERROR_VALUE.fullmatch(text):
        return Cell(text, "error")
    return cell if text == cell.text else replace(cell, text=text)


def _rows(rows: dict[int, dict[int, Cell]]) -> tuple[Row, ...]:
    return tuple(row for row in map(Row, rows, rows.values()) if not is_comment(row))
