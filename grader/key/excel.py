"""The key as a workbook in which changing an input changes every step that follows from it."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from grader.notation.numbers.rounding import Digits, last_place, magnitude
from grader.notation.printing.plain import unit_text
from grader.rubric.model import Input, Item, Question, Step
from grader.rubric.selection import Picked
from grader.rubric.solving import Solution
from grader.rubric.typed_data import typed_digits, typed_form
from grader.spreadsheets.writing import (
    BAND,
    CELL,
    CENTRED,
    ENTRY,
    HEADER,
    NOTE,
    POINTS_FORMAT,
    TITLE,
    WARNING,
    Content,
    LiveFormula,
    SheetWriter,
    Style,
    WorkbookWriter,
    cell_name,
)
from grader.typesetting.excel_rules import live_formula
from grader.typesetting.excel_terms import ExcelTerm, ExcelTranslator, InexpressibleError, measured, number
from grader.typesetting.excel_workings import WorkingSheets, in_unit, local
from grader.typesetting.model import heading, plain
from grader.typesetting.prose import plain_prose
from grader.typesetting.rule import printed
from grader.typesetting.signs import sign_convention
from grader.typesetting.symbols import in_symbols
from grader.typesetting.values import KeyValues, answer_words
from grader.wording import word

_COLUMNS = {
    "question": 10,
    "part": 7,
    "content": 40,
    "name": 14,
    "formula": 54,
    "value": 18,
    "unit": 10,
    "points": 9,
    "remark": 30,
}
_VALUE, _POINTS, _REMARK = (list(_COLUMNS).index(name) for name in ("value", "points", "remark"))
_INPUT = replace(ENTRY, number_format="", align="center", colour="#0000C0")
_FIXED = replace(CENTRED, fill="#EDEDED", italic=True)
_POINTS_STYLE = replace(CENTRED, number_format=POINTS_FORMAT)


def render(solution: Solution, remarks: Sequence[str] = ()) -> bytes:
    return _KeyWorkbook(solution).written(remarks)


class _KeyWorkbook:
    """Every value is given its cell first, since a formula may use a cell further down."""

    def __init__(self, solution: Solution) -> None:
        self.rubric, self.values, self.in_si = solution.rubric, KeyValues(solution), solution.values
        self.book = WorkbookWriter(self.rubric.title)
        self.sheet = self.book.sheet(self.word("sheet_key"), list(_COLUMNS.values()), landscape=True)
        self.row = 0
        self.places: dict[str, tuple[SheetWriter, int, int]] = {}

    def word(self, entry: str, **fields: object) -> str:
        return word(self.rubric.language, f"key.{entry}", **fields)

    def written(self, remarks: Sequence[str]) -> bytes:
        for text, style in (
            (self.rubric.title, TITLE),
            *((note, NOTE) for note in (*remarks, self.word("sheet_note"))),
        ):
            self.sheet.put(self.row, 0, text, style, span=len(_COLUMNS))
            self.row += 1
        self.sheet.put_row(self.row, [self.word(name) for name in _COLUMNS], HEADER)
        self.sheet.raw.freeze_panes(self.row + 1, 0)
        self.sheet.raw.repeat_rows(self.row)
        if self.rubric.inputs:
            self._band("", self.word("common_data"))
        for given in self.rubric.inputs:
            self._given(given)
        totals = [self._question(question) for question in self.rubric.questions]
        if self.rubric.max_points:
            self._total(self.word("exam_total"), "+".join(filter(None, totals)), self.rubric.max_points)
        self._fill(WorkingSheets(self.book, self.rubric))
        return self.book.finish()

    def _band(self, question: str, text: str) -> None:
        self.row += 1
        self.sheet.put(self.row, 0, question, replace(BAND, align="center"))
        self.sheet.put(self.row, 1, plain_prose(self.rubric, text), BAND, span=len(_COLUMNS) - 1)

    def _total(self, text: str, formula: str, points: Fraction) -> str:
        self.row += 1
        self.sheet.put(self.row, 0, text, replace(CELL, bold=True, align="right"), span=_POINTS)
        self.sheet.put_row(
            self.row, [LiveFormula(f"={formula}", points), None], replace(_POINTS_STYLE, bold=True), start=_POINTS
        )
        return cell_name(self.row, _POINTS)

    def _add_row(self, text: str, name: str = "", formula: str = "", unit: str = "", style: Style = CELL) -> None:
        self.row += 1
        contents = [None, None, plain_prose(self.rubric, text), name, formula, None, unit, None, None]
        self.sheet.put_row(self.row, contents, [CELL, CELL, style, *[CELL] * 6])

    def _line(self, owner: Input | Item, formula: str, text: str | None = None) -> None:
        self._add_row(
            owner.text if text is None else text, owner.address, formula, unit_text(self.values[owner.address].unit)
        )
        self.places[owner.address] = self.sheet, self.row, _VALUE

    def _given(self, given: Input) -> None:
        """Its cell holds a number, so a form such as 120∠30° stands beside it."""
        form = typed_form(self.rubric, given, self.in_si[given.address])
        self._line(given, f"{given.label} = {form}" if form else given.label)
        if isinstance(given.value, complex):
            self.sheet.at_least(self.row, 34)

    def _question(self, question: Question) -> str:
        self._band(question.id, question.text or self.word("question_title", question=question.id))
        first = self.row + 1
        for given in question.inputs:
            self._given(given)
        for part in question.parts:
            top = self.row + 1
            if part.text:
                self._add_row(part.text, style=replace(CELL, bold=True))
            for step in part.steps:
                self._step(step)
                if step.points:
                    self.sheet.put(self.row, _POINTS, step.points, _POINTS_STYLE)
            if self.row >= top:
                self.sheet.put(top, 1, part.id, CENTRED)
        if not question.points:
            return ""
        points = f"SUM({cell_name(first, _POINTS)}:{cell_name(self.row, _POINTS)})"
        return self._total(self.word("question_total", question=question.id), points, question.points)

    def _step(self, step: Step) -> None:
        if step.shape == "table":
            self._table(step)
            return
        if step.shape == "group" and step.text:
            self._add_row(step.text)
        for index, item in enumerate(step.items):
            self._line(
                item, printed(item).in_symbols(self.values, item), "" if step.shape == "array" and index else None
            )

    def _table(self, step: Step) -> None:
        sheet = self.book.sheet(step.address, [7, *[14] * max(len(step.columns), 5)], landscape=len(step.columns) > 6)
        self._add_row(step.text, step.address, self.word("see_sheet", sheet=sheet.name))
        sheet.put(
            0, 0, plain_prose(self.rubric, step.text) or step.label, replace(TITLE, size=12), span=len(sheet.widths)
        )
        headings = (
            plain(heading(self.values[each.address].symbol, self.values[each.cells[0]].unit)) for each in step.columns
        )
        sheet.put_row(1, [self.word("row"), *headings], HEADER)
        sheet.raw.freeze_panes(2, 1)
        for index, column in enumerate(step.columns, 1):
            if column.written is not None:
                is_formula = self.rubric.items[column.cells[0]].rule.methods
                shown = f"{column.label}{' = ' if is_formula else ': '}{in_symbols(self.values, column.written)}"
                self._add_row(column.text, column.address, shown, unit_text(self.values[column.cells[0]].unit))
            for row, address in enumerate(column.cells, 1):
                sheet.put(row + 1, 0, row, CENTRED)
                self.places[address] = sheet, row + 1, index

    def _fill(self, workings: WorkingSheets) -> None:
        cells = {address: self._term(address, workings) for address, value in self.in_si.items() if value is not None}
        translator = ExcelTranslator(cells, workings.special, self.in_si)
        for address, given in self.rubric.all_inputs.items():
            value = self._content(address)
            shown = (
                "@"
                if isinstance(value, str)
                else _format_keeping(typed_digits(self.rubric, given, self.in_si[address]))
            )
            self._put(address, value, replace(_INPUT, number_format=shown))
        for address, item in self.rubric.items.items():
            if self.in_si[address] is None:
                continue
            try:
                self._live(item, translator, workings)
            except InexpressibleError:
                self._fixed(item)

    def _term(self, address: str, workings: WorkingSheets) -> ExcelTerm:
        sheet, row, column = self.places[address]
        quantity, reference = self.values[address], sheet.reference(cell_name(row, column))
        if isinstance(quantity.value, bool):
            return ExcelTerm(f"EXACT({reference},{workings.word_cell(answer_words(self.rubric.items[address], True))})")
        return measured(ExcelTerm(reference, complex=isinstance(quantity.value, complex)), quantity.unit)

    def _content(self, address: str) -> LiveFormula | float | str:
        quantity = self.values[address]
        if isinstance(quantity.value, complex):
            real, imaginary = number(quantity.number.real), number(quantity.number.imag)
            return LiveFormula(f"=COMPLEX({real},{imaginary})", f"{real}+{imaginary}i".replace("+-", "-"))
        if quantity.is_number:
            return in_unit(quantity.value, quantity.unit)
        return self.values.in_words(address)

    def _put(self, address: str, content: Content, style: Style) -> None:
        sheet, row, column = self.places[address]
        sheet.put(row, column, local(sheet, content), style)

    def _style(self, item: Item, style: Style) -> Style:
        quantity, (sheet, row, _) = self.values[item.address], self.places[item.address]
        if isinstance(quantity.value, float):
            return replace(style, number_format=_number_format(quantity.number, quantity.digits))
        sheet.at_least(row, 34)
        return replace(style, bold=not quantity.is_number)

    def _remark(self, item: Item, content: Content, style: Style = CELL) -> None:
        sheet, row, _ = self.places[item.address]
        if sheet is self.sheet:
            sheet.put(row, _REMARK, local(sheet, content), style)

    def _live(self, item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> None:
        formula, content = live_formula(item, translator, workings), self._content(item.address)
        now = content.value if isinstance(content, LiveFormula) else content or 0.0
        if formula.name:
            self._remark(item, formula.name, replace(CELL, bold=True))
        elif formula.warning:
            self._remark(item, formula.warning, replace(WARNING, border=True))
        elif signs := sign_convention(item, self.rubric.language):
            self._remark(item, self.word("signs", signs=signs))
        self._put(item.address, LiveFormula(f"={formula.value}", now), self._style(item, CENTRED))

    def _fixed(self, item: Item) -> None:
        value, (sheet, row, column) = self.in_si[item.address], self.places[item.address]
        self._put(item.address, self._content(item.address), self._style(item, _FIXED))
        remark = f"{value.text}. {self.word('fixed_value')}" if isinstance(value, Picked) else self.word("fixed_value")
        if sheet is self.sheet:
            self._remark(item, remark, replace(WARNING, border=True))
        else:
            sheet.raw.write_comment(row, column, remark)


def _format_keeping(digits: str | None) -> str:
    """Shows the zeros that end a typed decimal, and all digits of whatever replaces it."""
    if not digits or "e" in digits or "." not in digits or not digits.endswith("0"):
        return ""
    return "0." + "0" * last_place(digits) + "#" * 8


def _number_format(value: float, digits: Digits) -> str:
    if digits.decimals is None and value and not -5 < magnitude(value) < (digits.figures if digits.padded else 12):
        return ("0." + "0" * (digits.figures - 1)).rstrip(".") + "E+00"
    places = digits.places(value)
    return "0." + "0" * places if places > 0 else "0"
