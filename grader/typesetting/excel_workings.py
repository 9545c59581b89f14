"""The sheets behind the Excel key: the lookup tables, and the cells that searching and interpolating need."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import magnitude
from grader.notation.tree import Call, Node, Text, children
from grader.notation.units.model import Unit
from grader.rubric.lookup import Lookup
from grader.rubric.model import Rubric
from grader.spreadsheets.writing import (
    BAND,
    CENTRED,
    HEADER,
    NOTE,
    PLAIN,
    Content,
    LiveFormula,
    SheetWriter,
    WorkbookWriter,
    cell_name,
)
from grader.typesetting.excel_terms import ExcelTerm, ExcelTranslator, InexpressibleError, measured
from grader.typesetting.lookup_tables import lookup_grid, lookup_tables
from grader.typesetting.model import plain
from grader.wording import word

NO_VALUE = "#N/A"
_UNWRAPPED = replace(PLAIN, wrap=False)


def in_unit(value: Any, unit: Unit) -> float:
    """An SI value as a number in `unit`, without the float noise of the conversion."""
    return float(f"{unit.from_si(value):.14g}")


def span(sheet: SheetWriter, top: int, left: int, bottom: int, right: int) -> str:
    """The reference of a range of cells, with the sheet's name."""
    return sheet.reference(f"{cell_name(top, left)}:{cell_name(bottom, right)}")


def local(sheet: SheetWriter, content: Content) -> Content:
    """The content as it is written on `sheet`, whose own name its formula leaves out."""
    if not isinstance(content, LiveFormula):
        return content
    own = r"(?<![\w'])" + re.escape(sheet.reference(""))
    return replace(content, formula=re.sub(own, "", content.formula))


def _place_tables(book: WorkbookWriter, rubric: Rubric) -> dict[str, tuple[str, str, str]]:
    """Writes the sheet of lookup tables, and returns each lookup's ranges: one for each axis, then its values."""
    tables = lookup_tables(rubric)
    grids = {name: lookup_grid(rubric, lookups) for name, lookups in tables.items()}
    widths = [14] * max(6, *(len(grid.headings) for grid in grids.values()))
    sheet = book.sheet(word(rubric.language, "key.sheet_tables"), widths)
    placed, row = {}, 0
    for name, lookups in tables.items():
        grid, (down, *across) = grids[name], lookups[0].axes
        sheet.put(row, 0, grid.caption, BAND, span=len(widths))
        headings: list[Content] = [plain(heading) for heading in grid.headings]
        if across:
            headings[1:] = [_shown(key, across[0].unit) for key in across[0].keys]
        sheet.put_row(row + 1, headings, HEADER)
        top, bottom = row + 2, row + 1 + len(down.keys)
        for index, key in enumerate(down.keys):
            cells = (_shown(value, lookup.unit) for lookup in lookups for value in lookup.values[index])
            sheet.put_row(top + index, [_shown(key, down.unit), *cells], CENTRED)
        keys = (span(sheet, top, 0, bottom, 0), span(sheet, row + 1, 1, row + 1, len(headings) - 1))
        for column, lookup in enumerate(lookups, 1):
            values = span(sheet, top, column, bottom, len(headings) - 1 if across else column)
            placed[lookup.name] = placed[name] = (*keys, values)
        row = bottom + 2
    return placed


class WorkingSheets:
    """Puts what one Excel formula cannot hold into cells of its own, on a sheet that is added when first needed."""

    def __init__(self, book: WorkbookWriter, rubric: Rubric) -> None:
        self.book, self.rubric = book, rubric
        self.label = ""
        """The address of the item that new cells serve."""
        self.parts: dict[tuple[str, str], ExcelTerm] = {}
        """For a part of a selection (``bars.n``) and the cell of a choice: the range that holds that part."""
        self._row = 0
        self._references: dict[LiveFormula | str, str] = {}
        self._tables = _place_tables(book, rubric) if rubric.lookups else {}

    @cached_property
    def sheet(self) -> SheetWriter:
        sheet = self.book.sheet(word(self.rubric.language, "key.sheet_workings"), [16] * 12)
        sheet.put(0, 0, word(self.rubric.language, "key.sheet_workings_note"), replace(NOTE, wrap=False))
        return sheet

    def next_row(self) -> int:
        """Starts a row, under the current `label`."""
        self._row += 1
        self.sheet.put(self._row, 0, self.label, _UNWRAPPED)
        return self._row

    def put(self, row: int, column: int, content: Content) -> str:
        """Writes a cell, and returns its reference."""
        self.sheet.put(row, column, local(self.sheet, content), _UNWRAPPED)
        return self.sheet.reference(cell_name(row, column))

    def cell(self, formula: str, value: float | str) -> str:
        """The reference of a cell that holds this formula, and shows `value` until Excel recalculates."""
        return self._placed(LiveFormula(f"={formula}", value))

    def word_cell(self, text: str) -> str:
        """The reference of a cell that holds this text: a rubric's words never become part of a formula."""
        return self._placed(text)

    def _placed(self, content: LiveFormula | str) -> str:
        if content not in self._references:
            self._references[content] = self.put(self.next_row(), 1, content)
        return self._references[content]

    def value(self, tree: Node, values: Mapping[str, object]) -> Any:
        """The tree's value in SI; None where it has none, as in a branch that is not taken."""
        try:
            return compile_tree(tree, self.rubric.lookups)(values)
        except (NotationError, KeyError):
            return None

    def special(self, translator: ExcelTranslator, node: Call | Text) -> ExcelTerm:
        """The term for a word, an interpolation, a lookup or a part of a selection."""
        if isinstance(node, Text):
            return ExcelTerm(self.word_cell(node.text))
        if node.function == "interp":
            return self._interpolated(translator, node)
        if node.function in self.rubric.lookups:
            return self._looked_up(translator, self.rubric.lookups[node.function], node.arguments)
        if part := self.parts.get((node.function, translator.term(node.arguments[0]).text)):
            return part
        raise InexpressibleError

    def _looked_up(self, translator: ExcelTranslator, lookup: Lookup, keys: Sequence[Node]) -> ExcelTerm:
        """A position such as 2.4 stands for six tenths of the second row and four tenths of the third."""
        corners = [("", "")]
        for axis, key in enumerate(keys):
            at = self._position(translator, lookup, axis, key)
            exact = not lookup.linear or isinstance(lookup.axes[axis].keys[0], str)
            sides = (
                [(at, "")] if exact else [(f"INT({at})", f"*(1-MOD({at},1))"), (f"ROUNDUP({at},0)", f"*MOD({at},1)")]
            )
            corners = [(f"{place},{index}", weight + share) for place, weight in corners for index, share in sides]
        *_, values = self._tables[lookup.name]
        total = "+".join(f"INDEX({values}{place}){weight or '*1'}" for place, weight in corners)
        value = self.value(Call(lookup.name, tuple(keys)), translator.values)
        return measured(ExcelTerm(self.cell(total, _shown(value, lookup.unit, NO_VALUE))), lookup.unit)

    def _position(self, translator: ExcelTranslator, lookup: Lookup, along: int, key: Node) -> str:
        axis, listed = lookup.axes[along], self._tables[lookup.name][along]
        value, text = self.value(key, translator.values), translator.term(key).in_unit(axis.unit)
        try:
            weights = [] if value is None else lookup.weights(along, value)
        except NotationError:
            weights = []
        position = sum((index + 1) * share for index, share in weights) or NO_VALUE
        if numbers := [abs(axis.unit.from_si(each)) for each in axis.keys if not isinstance(each, str)]:
            # Or float noise would take a key at the edge of the table for one outside it.
            text = f"ROUND({text},{12 - magnitude(max(numbers))})"
        x = self.cell(text, _shown(value, axis.unit, NO_VALUE))
        hit, below = f"MATCH({x},{listed},0)", f"MATCH({x},{listed},1)"
        if not lookup.linear or not numbers:
            return self.cell(hit, position)
        share = f"({x}-INDEX({listed},{below}))/(INDEX({listed},{below}+1)-INDEX({listed},{below}))"
        return self.cell(f"IF(ISNUMBER({hit}),{hit},IF({x}>MAX({listed}),NA(),{below}+{share}))", position)

    def _interpolated(self, translator: ExcelTranslator, call: Call) -> ExcelTerm:
        """The points may come in any order."""

        def shown(node: Node, scale: float) -> float | str:
            value = self.value(node, translator.values)
            return NO_VALUE if value is None else value / scale

        def laid_out(points: Sequence[Node], scale: float) -> str:
            row = self.next_row()
            for column, point in enumerate(points, 1):
                self.put(row, column, LiveFormula(f"={translator.term(point).at(scale).text}", shown(point, scale)))
            return span(self.sheet, row, 1, row, len(points))

        key, (keys, values) = translator.term(call.arguments[0]), map(children, call.arguments[1:])
        scale = translator.term(values[0]).scale
        x = self.cell(key.text, shown(call.arguments[0], key.scale))
        xs, ys = laid_out(keys, key.scale), laid_out(values, scale)
        rank = f"MAX(1,MIN(SUMPRODUCT(--({xs}<={x})),{len(keys) - 1}))"
        x0, x1 = f"SMALL({xs},{rank})", f"SMALL({xs},{rank}+1)"
        y0, y1 = (f"INDEX({ys},MATCH({end},{xs},0))" for end in (x0, x1))
        outside = f"MAX(MIN({xs})-{x},{x}-MAX({xs}))>1E-12*ABS({x})"
        return ExcelTerm(
            self.cell(f"IF({outside},NA(),{y0}+({y1}-{y0})*({x}-{x0})/({x1}-{x0}))", shown(call, scale)), scale
        )


def _shown(value: object, unit: Unit, gap: str = "–") -> float | str:
    return gap if value is None else value if isinstance(value, str) else in_unit(value, unit)
