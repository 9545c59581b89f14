"""One worksheet's XML, in which single cells are replaced and the rest is copied as it stands."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from xml.sax.saxutils import escape

from grader.spreadsheets.model import column_letters
from grader.spreadsheets.writing import cell_name, cell_text

Area = tuple[range, range]
"""Rows from 1, and columns from 0."""

_DATA = re.compile(r"<(\w+:)?sheetData\b[^>]*>")
_ROW = re.compile(r"(<(?:\w+:)?row\b[^>]*?)(?:/>|>(.*?)</(?:\w+:)?row>)", re.DOTALL)
_CELL = re.compile(r"(<(?:\w+:)?c\b[^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_FORMULA = re.compile(r"<(?:\w+:)?f\b[^>]*>")
_MERGED = re.compile(r"<(?:\w+:)?mergeCell\b[^>]*>")
_COLUMN = re.compile(r"<(?:\w+:)?col\b[^>]*>")
_DIMENSION = re.compile(r"<(?:\w+:)?dimension\b[^>]*>")
_FORMULA_TEXT = re.compile(r"(<(?:\w+:)?f\b[^>]*?)(?:/>|>([^<]*))")
_RESULT = re.compile(r"<((?:\w+:)?(?:v|is))\b[^>]*?(?:/>|>.*?</\1>)", re.DOTALL)
_ALL_ROWS, _ALL_COLUMNS = range(1, 1_048_577), range(16_384)


@dataclass(frozen=True, slots=True)
class CellFormula:
    area: Area
    """The cells that hold its results."""
    text: str
    copied: tuple[str, str] | None = None
    """Where `text` is another cell's, that cell and this one."""


def attribute(tag: str, name: str) -> str:
    """The value of an attribute in a start tag, or empty."""
    found = re.search(rf"""\s{name}\s*=\s*["']([^"']*)""", tag)
    return found[1] if found else ""


def with_attribute(tag: str, name: str, value: str) -> str:
    """An empty `value` takes the attribute away."""
    tag = re.sub(rf"""\s{name}\s*=\s*["'][^"']*["']""", "", tag)
    return re.sub(r"^<[\w:]+", rf'\g<0> {name}="{value}"', tag) if value else tag


def area_of(reference: str) -> Area:
    """From ``B2``, ``B2:C9``, ``B:C`` or ``2:9``."""
    rows = [int(row) for row in re.findall(r"\d+", reference)]
    columns = [
        reduce(lambda number, letter: number * 26 + ord(letter) - 64, letters, 0) - 1
        for letters in re.findall("[A-Z]+", reference.upper())
    ]
    if not rows and not columns:
        return range(0), range(0)
    return (
        range(min(rows), max(rows) + 1) if rows else _ALL_ROWS,
        range(min(columns), max(columns) + 1) if columns else _ALL_COLUMNS,
    )


def _cells(content: str) -> Iterator[tuple[int, re.Match[str]]]:
    """A cell may leave out its address, and then follows the one before."""
    column = -1
    for found in _CELL.finditer(content):
        column = area_of(address)[1].start if (address := attribute(found[1], "r")) else column + 1
        yield column, found


class SheetXml:
    """A worksheet with the changes that are to be made in it. Rows count from 1 and columns from 0."""

    def __init__(self, xml: str, general_styles: frozenset[str]) -> None:
        """`general_styles` are the cell styles that show a number as it is."""
        self._general_styles = general_styles
        if not (data := _DATA.search(xml)):
            raise ValueError("sheetData")
        self._xml, self._prefix, self._head = xml, data[1] or "", xml[: data.start()]
        self._rows: dict[int, re.Match[str]] = {}
        number = 0
        for found in _ROW.finditer(xml, data.end(), xml.index(f"</{self._prefix}sheetData>")):
            number = int(attribute(found[1], "r") or number + 1)
            self._rows[number] = found
        self._merged = [area_of(attribute(tag, "ref")) for tag in _MERGED.findall(xml)]
        self._arrays = [
            area_of(attribute(tag, "ref")) for tag in _FORMULA.findall(xml) if attribute(tag, "t") == "array"
        ]
        self._changes: dict[int, dict[int, tuple[str, str]]] = {}
        """By row and column, the new cell's type and content."""
        self._added: set[int] = set()
        self.touched: dict[int, set[int]] = {}
        """By column, the rows of the cells that were written or whose stored results are out of date."""

    def is_closed(self, row: int, column: int) -> bool:
        """It is worked out by a formula, or is part of a merged cell that is not this row's alone."""
        cell = dict(_cells(self._rows[row][2] or "")).get(column)
        return (
            bool(cell and _FORMULA.search(cell[0]))
            or any(row in rows and column in columns for rows, columns in self._arrays)
            or any(
                row in rows and column in columns and (row, column) != (rows.start, columns.start)
                for rows, columns in self._merged
            )
        )

    def put_number(self, row: int, column: int, number: str) -> None:
        self._changes.setdefault(row, {})[column] = ("", f"<{self._prefix}v>{number}</{self._prefix}v>")
        self.touched.setdefault(column, set()).add(row)

    def add_column(self, header: int, column: int, heading: str) -> None:
        prefix = self._prefix
        content = f"<{prefix}is><{prefix}t>{escape(cell_text(heading))}</{prefix}t></{prefix}is>"
        self._changes.setdefault(header, {})[column] = ("inlineStr", content)
        self.touched.setdefault(column, set()).add(header)
        self._added.add(column)

    def formulas(self) -> Iterator[CellFormula]:
        shared: dict[str, tuple[str, str]] = {}
        for row, found in self._rows.items():
            for column, cell in _cells(found[2] or ""):
                if not (formula := _FORMULA_TEXT.search(cell[0])):
                    continue
                tag, text, name = formula[1], html.unescape(formula[2] or ""), _name(row, column)
                if attribute(tag, "t") != "shared":
                    yield CellFormula(area_of(attribute(tag, "ref") or name), text)
                else:
                    text, origin = shared.setdefault(attribute(tag, "si"), (text, name))
                    yield CellFormula(area_of(name), text, (origin, name))

    def forget_results(self, area: Area) -> None:
        for row in filter(self._rows.__contains__, area[0]):
            for column in area[1]:
                self.touched.setdefault(column, set()).add(row)

    def text(self) -> str:
        pieces, done = [self._widened_head()], len(self._head)
        touched = set().union(*self.touched.values())
        for number, found in self._rows.items():
            if number in touched:
                pieces += [self._xml[done : found.start()], self._row(number, found)]
                done = found.end()
        return "".join(pieces) + self._xml[done:]

    def _widened_head(self) -> str:
        """Some readers stop at the size that the sheet declares."""
        last = max((column for cells in self._changes.values() for column in cells), default=0)
        found = _DIMENSION.search(self._head)
        rows, columns = area_of(attribute(found[0], "ref") if found else "")
        if not found or not columns or last in columns:
            return self._head
        reference = f"{column_letters(columns.start)}{rows.start}:{column_letters(last)}{rows[-1]}"
        return self._head.replace(found[0], with_attribute(found[0], "ref", reference), 1)

    def _row(self, number: int, found: re.Match[str]) -> str:
        old, prefix = dict(_cells(found[2] or "")), self._prefix
        cells = {
            column: cell[0] if attribute(cell[1], "r") else with_attribute(cell[0], "r", _name(number, column))
            for column, cell in old.items()
        }
        for column in (at for at in old if number in self.touched.get(at, ())):
            tag, close, content = _RESULT.sub("", cells[column]).partition(">")
            cells[column] = with_attribute(tag, "t", "") + close + content
        start = found[1]
        for column, (kind, content) in self._changes.get(number, {}).items():
            if column in old:
                style = attribute(old[column][1], "s")
            else:
                style = self._inherited_style(found[1], column, old, heading=bool(kind))
                start = with_attribute(start, "spans", "")
            tag = with_attribute(with_attribute(f"<{prefix}c", "t", kind), "s", style)
            cells[column] = f"{with_attribute(tag, 'r', _name(number, column))}>{content}</{prefix}c>"
        rest = _CELL.sub("", found[2] or "")
        return f"{start}>{''.join(cell for _, cell in sorted(cells.items()))}{rest}</{prefix}row>"

    def _inherited_style(self, row_tag: str, column: int, old: dict[int, re.Match[str]], *, heading: bool) -> str:
        """A new column looks like the nearest one to its left that would not show a mark as a date or the like."""
        if column in self._added:
            styles = (attribute(cell[1], "s") for at, cell in sorted(old.items(), reverse=True) if at < column)
            return next((style for style in styles if heading or not style or style in self._general_styles), "")
        if attribute(row_tag, "customFormat") in ("1", "true"):
            return attribute(row_tag, "s")
        for tag in _COLUMN.findall(self._head):
            if int(attribute(tag, "min") or 0) <= column + 1 <= int(attribute(tag, "max") or 0):
                return attribute(tag, "style")
        return ""


def _name(row: int, column: int) -> str:
    return cell_name(row - 1, column)
