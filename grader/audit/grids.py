"""Finds the tables of numbers in a key: a row of headings, and the rows of data under it."""

import re
from dataclasses import dataclass, field

from grader.audit import cues
from grader.audit.chains import mark_of_most
from grader.audit.pieces import PieceReader
from grader.documents import Line
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.units.model import Unit
from grader.notation.units.spelling import USUAL_UNITS

_NUMBER = re.compile(
    r"[$\s]*[-+−–]?\s*\d(?:[\d.,]|\{,\})*(?: ?[⁻⁺]|\s*(?:\\times|×)\s*10[\d^{}⁰-⁹¹²³⁻-]+|e[-+]?\d+)?[$\s]*"
)
_WORKING = re.compile(r"=[^=]*\d[^=]*[=≈]\s*[-−]?\d[^=]*$")
_NO_VALUE = frozenset(("", "-", "–", "—"))
_UNIT_AFTER = re.compile(r"(.*\S)\s*(?:[(\[]([^()\[\]]*(?:\([^()]*\))?)[)\]]|,\s+(\S+))\s*$", re.DOTALL)


@dataclass(frozen=True, slots=True)
class NumberRow:
    line: Line
    cells: tuple[str, ...]
    """One for each heading."""
    numbers: tuple[str | None, ...]
    """The digits of each cell that is a number."""
    lines: tuple[int, ...]
    """The line that each cell is on."""


@dataclass(frozen=True, slots=True)
class ColumnTitle:
    text: str
    """Without its unit."""
    unit: Unit | None = None


@dataclass(eq=False)
class NumberTable:
    heading: Line
    titles: tuple[ColumnTitle, ...]
    rows: list[NumberRow] = field(default_factory=list)
    total: NumberRow | None = None
    continued: list[Line] = field(default_factory=list)
    """The lines of its further columns, where it was too wide for the page."""

    @property
    def lines(self) -> list[Line]:
        return [self.heading, *(row.line for row in (*self.rows, self.total) if row), *self.continued]

    @property
    def is_numbered(self) -> bool:
        return self.column(0) == [str(number) for number in range(1, len(self.rows) + 1)]

    def column(self, index: int) -> list[str | None]:
        return [row.numbers[index] for row in self.rows]


def find_grids(lines: tuple[Line, ...], decimal: DecimalMark) -> list[NumberTable]:
    grids: list[NumberTable] = []
    index = 0
    while index < len(lines):
        heading, index = lines[index], index + 1
        start, end = _extent(heading)
        if not heading.table or end - start < 2 or not _is_heading(heading):
            continue
        body: list[tuple[Line, tuple[str, ...]]] = []
        while index < len(lines) and (cells := _under(lines[index], heading, start, end, len(body))):
            body.append((lines[index], cells))
            index += 1
        if body:
            grid = _grid(heading, heading.cells[start:end], body, decimal)
            if not (grids and grids[-1].lines[-1] is lines[index - len(body) - 2] and _widened(grids[-1], grid)):
                grids.append(grid)
    return grids


def _widened(grid: NumberTable, more: NumberTable) -> bool:
    same_rows = grid.is_numbered and more.column(0) == grid.column(0) and more.titles[0] == grid.titles[0]
    if not same_rows or grid.total or more.total or set(grid.titles[1:]) & set(more.titles[1:]):
        return False
    grid.titles += more.titles[1:]
    grid.rows = [
        NumberRow(row.line, row.cells + rest.cells[1:], row.numbers + rest.numbers[1:], row.lines + rest.lines[1:])
        for row, rest in zip(grid.rows, more.rows, strict=True)
    ]
    grid.continued += more.lines
    return True


def _extent(line: Line) -> tuple[int, int]:
    filled = [index for index, cell in enumerate(line.cells) if cell]
    return (filled[0], filled[-1] + 1) if filled else (0, 0)


def _is_heading(line: Line) -> bool:
    cells = [cell for cell in line.cells if cell]
    if any(cues.POINTS_HEADING.fullmatch(cues.plain(cell)) for cell in cells[1:]):
        return False
    return not any(_NUMBER.fullmatch(cell) or _WORKING.search(cell) or len(cell) >= 200 for cell in cells)


def _under(line: Line, heading: Line, start: int, end: int, count: int) -> tuple[str, ...] | None:
    """The cells of a row of this table. After a page break, the rows of a scan may be shifted or numbered anew."""
    first, last = _extent(line)
    if line.table == heading.table and last <= end:
        cells = (*line.cells, *[""] * end)[start:end]
    elif line.table and count and last - first == end - start:
        cells = line.cells[first:last]
    else:
        return None
    filled = [cell for cell in cells if cell not in _NO_VALUE]
    numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in filled)
    if line.table != heading.table:
        return cells if numbers == len(filled) else None
    is_total = count > 1 and len(filled) <= 3 and not cells[0] and all(len(cell) < 40 for cell in filled)
    short = all(len(cell) < 60 and "\n" not in cell and not re.search(r"\s.*\s.*=", cell) for cell in filled)
    return cells if (numbers and short and numbers * 2 >= len(filled)) or (is_total and "=" in cells[-1]) else None


def _grid(
    heading: Line, titles: tuple[str, ...], body: list[tuple[Line, tuple[str, ...]]], mark: DecimalMark
) -> NumberTable:
    numbers = [cell for _, cells in body for cell in cells if _NUMBER.fullmatch(cell)]
    # A table pasted from a spreadsheet may have another decimal mark than the text around it.
    reader = PieceReader(mark_of_most(numbers) or mark)
    rows = [
        NumberRow(line, cells, tuple(_digits(cell, reader) for cell in cells), (line.number,) * len(cells))
        for line, cells in body
    ]
    grid = NumberTable(heading, tuple(map(_title, titles)), rows)
    last = rows[-1]
    label = " ".join(cell for cell in last.cells if not _NUMBER.fullmatch(cell))
    filled = sum(digits is not None for digits in last.numbers)
    sparse = len(rows) > 2 and filled <= 2 and all(sum(map(bool, row.numbers)) > filled + 1 for row in rows[:-1])
    if len(rows) > 2 and (names_total(label) or sparse):
        grid.total = rows.pop()
    return grid


def names_total(label: str) -> bool:
    return cues.says(cues.TOTAL, label) or any(sign in label for sign in ("Σ", "∑", "\\sum", "\\Sigma"))


def _digits(cell: str, reader: PieceReader) -> str | None:
    text = cell.rpartition("=")[2].replace("$", " ").strip().rstrip("⁻⁺")
    if "=" not in cell and not _NUMBER.fullmatch(cell):
        return None
    amounts = reader.amounts(text)
    return next((amount.digits for amount in amounts if amount.digits), None)


def _title(cell: str) -> ColumnTitle:
    text = " ".join(cell.replace("$", " ").split())
    bare = re.sub(r"\\(?:text|mathrm)\s*\{\s*(\(.*\))\s*\}", r"\1", text)
    spaced = re.fullmatch(r"(.*\S)\s+([kKMd]?[NT][ /.·].*)", bare)
    for found in (_UNIT_AFTER.fullmatch(bare), spaced):
        if found and (unit := _unit(found[2] or found[found.lastindex or 0])):
            return ColumnTitle(found[1], unit)
    return ColumnTitle(text)


def _unit(text: str) -> Unit | None:
    try:
        return (
            USUAL_UNITS.parse(text)
            if len(text) < 40 and not re.search(r"[A-Za-z]{6}", text.replace("mathrm", ""))
            else None
        )
    except NotationError:
        return None
