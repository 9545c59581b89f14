"""Checks a table of numbers against its column formulas and its totals."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from grader.audit.conversions import silent_factors
from grader.audit.findings import Finding
from grader.audit.formulas import angle_names
from grader.audit.grids import NumberRow, NumberTable, names_total
from grader.audit.memory import Memory, key_of
from grader.audit.notebook import Notebook
from grader.audit.pieces import PieceReader, label_text, name_of
from grader.audit.ranges import PrintedRange, as_given, figures, printed, rounded, spread, step_of
from grader.audit.table_patterns import PatternBreak, pattern_breaks
from grader.notation.names import split_id
from grader.notation.printing.plain import to_text
from grader.notation.tree import Binary, Name, Node, names_in, without_units
from grader.wording import say

_ALIKE = 0.8


@dataclass(frozen=True, slots=True)
class ColumnFormula:
    column: int
    tree: Node
    columns: Mapping[str, int]
    """The symbols of the formula that are columns. The others are in `constants`."""
    constants: Mapping[str, PrintedRange]
    scale: float = 1.0
    datum: int | None = None
    """The column that the formula is written over, where that was given and a later one worked out from it."""
    is_broken: bool = False
    """By some row."""


class TableChecker:
    """Of one question."""

    def __init__(self, memory: Memory, notebook: Notebook, reader: PieceReader) -> None:
        self._memory, self._notebook, self._reader = memory, notebook, reader
        self._confirmed: list[tuple[NumberTable, Node]] = []

    def check(self, grid: NumberTable) -> list[ColumnFormula]:
        """Gives the formulas that the table was found to follow."""
        names = column_names(grid)
        reader = PieceReader(self._reader.decimal, [*self._reader.names, *filter(None, names)])
        found, wrong, covered = [], set(), set()
        for column in range(len(names)):
            for formula in self._formulas(grid, names, column, reader):
                if formula.column not in covered and (rows := self._apply(grid, formula)) is not None:
                    found.append(rows[0])
                    wrong |= rows[1]
                    covered |= {column, formula.column}
                    break
        breaks, has_pattern = pattern_breaks(grid, covered)
        for each in breaks:
            if each.row not in wrong:
                self._report_break(grid, each)
        totalled = self._check_total(grid)
        if found or has_pattern:
            self._notebook.checked += len(grid.rows)
        elif not totalled and len(grid.rows) > 1:
            titles = " | ".join(title.text for title in grid.titles)
            self._notebook.skip(grid.heading.number, titles, say("audit.no_column_formula"))
        return found

    def _formulas(
        self, grid: NumberTable, names: list[str | None], column: int, reader: PieceReader
    ) -> list[ColumnFormula]:
        title, name = grid.titles[column].text, names[column]
        trees = list(reader.read(title.rpartition("=")[2], last=False).formulas) if "=" in title or not name else []
        if name and (piece := self._memory.formulas.get(key_of(name))):
            trees += [*reader.read(piece.text, last=False).formulas]
        found = []
        for tree in trees:
            columns = {each: index for each in names_in(tree) if (index := _column_of(each, names)) is not None}
            if "i" in names_in(tree) and grid.is_numbered:
                columns.setdefault("i", 0)
            constants = {each: self._constant(each) for each in names_in(tree) if each not in columns}
            ranges = {each: value for each, value in constants.items() if value}
            ranges |= self._cancelling([each for each, value in constants.items() if not value])
            if columns and column not in columns.values() and len(ranges) == len(constants):
                found.append(_for_last_column(ColumnFormula(column, tree, columns, ranges), name))
        return found

    def _constant(self, name: str) -> PrintedRange | None:
        known = next(iter(self._memory.history(name)), None)
        if known is None:
            return None
        return known.span.times(known.unit.scale) if known.unit and known.unit.sort else known.span

    def _cancelling(self, names: list[str]) -> dict[str, PrintedRange]:
        """Two symbols that the key says are equal, and never gives a value: their ratio is 1."""
        if len(names) == 2 and {key_of(name) for name in names} in self._memory.equal:
            return dict.fromkeys(names, PrintedRange.exactly(1.0))
        return {}

    def _apply(self, grid: NumberTable, formula: ColumnFormula) -> tuple[ColumnFormula, set[int]] | None:
        """Reports the rows that break a formula which is known to be the column's, and gives their positions."""
        computed = {index: value for index, row in enumerate(grid.rows) if (value := _cell(grid, row, formula))}
        shown = {index: digits for index in computed if (digits := grid.rows[index].numbers[formula.column])}
        if not shown:
            return None

        def misses(scale: float) -> set[int]:
            return {index for index, digits in shown.items() if not computed[index].times(scale).meets(printed(digits))}

        scale = min(
            silent_factors(grid.titles[formula.column].unit, frozenset(("cm",))), key=lambda each: len(misses(each))
        )
        wrong, telling = misses(scale), sum(bool(float(digits)) for digits in shown.values())
        text = to_text(formula.tree, self._notebook.decimal, label_text)
        if len(wrong) * 2 <= telling and telling:
            self._confirmed.append((grid, formula.tree))
            for index in wrong:
                self._report(
                    grid, PatternBreak(index, formula.column, computed[index].value * scale, text), "audit.cell"
                )
            return replace(formula, scale=scale, is_broken=bool(wrong)), wrong
        ratios = [float(digits) / computed[index].value for index, digits in shown.items() if computed[index].value]
        steady = len(ratios) > 2 and all(math.isclose(ratio, ratios[0], rel_tol=0.02) for ratio in ratios)
        twin = next((other for other, tree in self._confirmed if tree == formula.tree and _alike(grid, other)), None)
        if steady and twin:
            first, ratio = min(shown), self._notebook.number(sum(ratios) / len(ratios), like="1.00")
            row, title = grid.rows[first], _shown(grid, formula.column)
            message = say("audit.column", column=title, formula=text, ratio=ratio, line=twin.heading.number)
            finding = Finding(row.line.number, "arithmetic", float(shown[first]), computed[first].value, message)
            self._notebook.find(replace(finding, quote=" | ".join(row.cells)))
            return replace(formula, is_broken=True), set(shown)
        return None

    def _report_break(self, grid: NumberTable, found: PatternBreak) -> None:
        self._report(grid, found, "audit.cell_pattern" if found.rule else "audit.cell_step")

    def _report(self, grid: NumberTable, found: PatternBreak, key: str) -> None:
        row = grid.rows[found.row]
        digits = row.numbers[found.column] or "0"
        message = say(
            key,
            column=_shown(grid, found.column),
            printed=self._notebook.written(digits),
            computed=self._notebook.number(found.expected, like=digits),
            formula=found.rule,
        )
        quote = " | ".join(row.cells)
        self._notebook.find(
            Finding(row.lines[found.column], "arithmetic", float(digits), found.expected, message, quote)
        )

    def _check_total(self, grid: NumberTable) -> bool:
        total, checked = grid.total, False
        for column, digits in enumerate(total.numbers) if total else ():
            cells = [cell for cell in grid.column(column) if cell]
            if total is None or digits is None or len(cells) < 2:
                continue
            value = math.fsum(map(float, cells))
            slack = sum(step_of(cell) / 2 for cell in cells if "." in cell or figures(cell.rstrip("0") or "0") > 2)
            holds = PrintedRange(value, value - slack, value + slack).meets(printed(digits, zeros_count=True))
            # Without its word, the last row may be a mean, a maximum or a result of some other kind.
            near = bool(value) and 0.75 < float(digits) / value < 1.34
            named = names_total(" ".join(total.cells)) and (near or sum(map(bool, total.numbers)) == 1)
            if holds or near or named:
                checked = True
                self._notebook.checked += 1
            if not holds and (near or named):
                shown = {
                    "printed": self._notebook.written(digits),
                    "computed": self._notebook.number(value, like=digits),
                }
                message = say("audit.column_total", column=_shown(grid, column), **shown)
                quote = " | ".join(filter(None, total.cells))
                self._notebook.find(Finding(total.line.number, "arithmetic", float(digits), value, message, quote))
        return checked


def _for_last_column(formula: ColumnFormula, name: str | None) -> ColumnFormula:
    """Under ``σ_3 | Δq = σ_1 − σ_3 | σ_1`` it is σ_1 that was worked out, since tables are filled from the left."""
    match formula.tree:
        case Binary("+" | "-" | "*" | "/" as op, Name() as left, Name() as right) if name and not formula.constants:
            early, late = sorted((left, right), key=lambda each: formula.columns[each.id])
            if formula.columns[early.id] < formula.column < formula.columns[late.id]:
                own, undone = Name(name), {"+": "-", "-": "+", "*": "/", "/": "*"}[op]
                tree = Binary(op, early, own) if late is right and op in "-/" else Binary(undone, own, early)
                columns = {early.id: formula.columns[early.id], name: formula.column}
                return ColumnFormula(formula.columns[late.id], tree, columns, {}, datum=formula.column)
    return formula


def column_names(grid: NumberTable) -> list[str | None]:
    """The symbol of each column, which may come after a few words."""
    heads = [title.text.partition("=")[0].strip() for title in grid.titles]
    return [name_of(head) or (name_of(head.split()[-1]) if _ends_in_symbol(head) else None) for head in heads]


def _ends_in_symbol(head: str) -> bool:
    words = head.split()
    return len(words) > 1 and words[-2].rstrip(",:").isalpha() and (len(words[-1]) == 1 or not words[-1].isalpha())


def _shown(grid: NumberTable, column: int) -> str:
    name = column_names(grid)[column]
    return label_text(name) if name else grid.titles[column].text


def _column_of(symbol: str, names: list[str | None]) -> int | None:
    """A formula says ``σ_zi`` for row i of the column ``σ_z``."""
    parts = split_id(symbol)
    for spelling in (symbol, replace(parts, subscript=parts.subscript.removesuffix("i").rstrip(",")).id):
        matches = [index for index, name in enumerate(names) if name and key_of(name) == key_of(spelling)]
        if len(matches) == 1:
            return matches[0]
    return None


def _cell(grid: NumberTable, row: NumberRow, formula: ColumnFormula) -> PrintedRange | None:
    ranges = dict(formula.constants)
    angles = angle_names(formula.tree)
    for name, index in formula.columns.items():
        digits, unit = row.numbers[index], grid.titles[index].unit
        if digits is None:
            return None
        value = rounded(digits) if "." in digits and len(set(grid.column(index))) > 1 else as_given(digits)
        in_degrees = name in angles and unit is None and any(abs(float(each or 0)) > 6.3 for each in grid.column(index))
        ranges[name] = value.times(unit.scale if unit and unit.sort else math.radians(1) if in_degrees else 1.0)
    return spread(without_units(formula.tree), names=ranges)


def _alike(one: NumberTable, other: NumberTable) -> bool:
    names = [set(filter(None, column_names(grid))) for grid in (one, other)]
    return len(names[0] & names[1]) >= _ALIKE * max(map(len, names))
