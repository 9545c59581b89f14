"""The tables of figures in a document: a heading for each column, and rows under them. It needs no rubric."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from grader.documents import Line
from grader.intake.worked.values import is_literal
from grader.working import Passage

_STARTS_AS_NUMBER = re.compile(r"[$\s]*[-+−–]?\s*\d")
_DASH = re.compile(r"[-–—]")
_SIDE_OF_POINT = re.compile(r"[⁺⁻]$|\^\{?[-+]\}?$")


def is_value(cell: str) -> bool:
    return _STARTS_AS_NUMBER.match(cell) is not None and (is_literal(value_of(cell)) or cell.count("=") == 1)


def value_of(cell: str) -> str:
    """``0⁺`` is 0."""
    return _SIDE_OF_POINT.sub("", cell.replace("$", "").strip())


@dataclass(slots=True)
class FigureTable:
    headings: list[str]
    passage: Passage = field(repr=False)
    """The first of its heading row."""
    rows: list[tuple[Line, list[str]]] = field(default_factory=list)
    """Each with as many cells as there are headings."""
    totals: list[Line] = field(default_factory=list)

    def column(self, index: int) -> list[str]:
        return [cells[index] for _, cells in self.rows]

    def turned(self) -> "FigureTable":
        """For a table whose headings run down its first column."""
        table = [self.headings, *(cells for _, cells in self.rows)]
        columns = [list(column) for column in zip(*table, strict=True)]
        return FigureTable(columns[0], self.passage, [(self.passage.line, column) for column in columns[1:]])


def grids(passages: Sequence[Passage]) -> list[FigureTable]:
    firsts = {id(passage.line): passage for passage in reversed(passages) if passage.line.table}
    found: list[FigureTable] = []
    grid: FigureTable | None = None
    last: Line | None = None
    for passage in passages:
        line = passage.line
        if firsts.get(id(line)) is not passage:
            grid = grid if line.table else None
            continue
        filled = [cell for cell in line.cells if cell]
        figures = sum(is_value(cell) or _DASH.fullmatch(cell) is not None for cell in filled)
        if grid and last and figures and (cells := _row(grid, line, figures, same_table=line.table == last.table)):
            if _is_total(grid, filled, figures):
                grid.totals.append(line)
            else:
                grid.rows.append((line, cells))
        elif grid and last and not grid.rows and line.table == last.table and _is_lower_heading(grid, line):
            grid.headings = _stacked(grid.headings, line.cells)
        elif len(filled) > 1 and not is_value(filled[0]) and all(map(_could_head, filled)):
            grid = FigureTable(list(line.cells), passage)
            found.append(grid)
        elif not (
            grid
            and grid.rows
            and len(filled) <= 2
            and not figures
            and not passage.opens
            and last
            and line.table == last.table
        ):
            grid = None
        last = line
    return [grid for grid in found if grid.rows]


def _could_head(cell: str) -> bool:
    """A heading may give its column's formula, but not a result."""
    return len(cell) < 120 and not ("=" in cell and is_literal(cell.rpartition("=")[2]))


def _row(grid: FigureTable, line: Line, figures: int, *, same_table: bool) -> list[str] | None:
    cells, width = list(line.cells), len(grid.headings)
    filled = [cell for cell in cells if cell]
    if len(filled) - figures > max(figures, 1) or not all(
        is_value(cell) or ("=" not in cell and len(cell) <= 60) for cell in filled
    ):
        return None
    if same_table and len(cells) <= width:
        return cells + [""] * (width - len(cells))
    # After a page break a table goes on without its headings, and perhaps further to the right.
    return filled if len(filled) == width and figures >= width - 1 else None


def _is_total(grid: FigureTable, filled: list[str], figures: int) -> bool:
    if not grid.rows or is_value(filled[0]):
        return False
    named = re.match(r"[$\s]*(?:tổng|tong|cộng|total|sum\b|[Σ∑]|\\sum|\\Sigma)", filled[0], re.IGNORECASE)
    return bool(named) or (figures == 1 and sum(map(is_value, grid.rows[0][1])) > 2)


def _is_lower_heading(grid: FigureTable, line: Line) -> bool:
    merged = "" in grid.headings[1:] or len(line.cells) > len(grid.headings)
    return merged and not any(map(is_value, (*grid.headings, *line.cells))) and len(line.cells) >= len(grid.headings)


def _stacked(upper: list[str], lower: Sequence[str]) -> list[str]:
    """Under a merged heading, the lower row names the columns."""
    width = max(len(upper), len(lower))
    pairs = zip([*upper, *[""] * width][:width], [*lower, *[""] * width][:width], strict=True)
    return [below or above for above, below in pairs]
