"""The workbook that a student fills in. It is made from inputs alone, so that no reference can get into it."""

from dataclasses import replace

from grader.dealt import DealtData
from grader.handout.asked import asked_items, instructions, shown_unit
from grader.notation.printing.plain import priced, unit_text, with_unit
from grader.rubric.fields import currency_sign
from grader.rubric.model import Input, Item, Question, Rubric, Step, Values
from grader.rubric.typed_data import given_text, typed_form
from grader.spreadsheets import answer_sheet_layout
from grader.spreadsheets import writing as styles
from grader.spreadsheets.writing import SheetWriter, Style, WorkbookWriter
from grader.typesetting.prose import plain_prose
from grader.wording import word

_WIDTHS = (16, 46, 16, 28, 11)
_LABEL = replace(styles.PLAIN, bold=True)
_FACT = replace(styles.PLAIN, number_format="@", align="left", size=12)
_ADDRESS = Style(size=9, colour=styles.GREY, number_format="@")
_GIVEN = Style(colour=styles.GREY, fill="#F3F3F3", number_format="@")
_GIVEN_ROW = (replace(_GIVEN, size=9), _GIVEN, *[replace(_GIVEN, align="center")] * 3)
_ASKED_ROW = (_ADDRESS, styles.CELL, styles.CENTRED, replace(styles.ENTRY, align="center"), styles.CENTRED)
_PART = Style(italic=True)


def answer_sheet(rubric: Rubric, data: DealtData, inputs: Values) -> bytes:
    """The workbook's content. `inputs` are the student's own, which replace the rubric's."""
    language = rubric.language
    book = WorkbookWriter(rubric.title, stamp=answer_sheet_layout.STAMP)
    sheet = book.sheet(word(language, "handout.sheet_name"), _WIDTHS)
    writer = _AnswerSheetWriter(sheet, rubric, inputs)
    writer.line(word(language, "handout.sheet_title", title=rubric.title), styles.TITLE)
    facts = {"id": data.id, "name": data.name, "variant": data.variant}
    for what in answer_sheet_layout.IDENTITY:
        if what != "variant" or data.variant:
            # What the roster left empty, the student fills in.
            style = _FACT if facts[what] else replace(styles.ENTRY, align="left")
            writer.cells((answer_sheet_layout.label(language, what), facts[what]), (_LABEL, style))
    writer.line(word(language, "handout.sheet_help"), styles.NOTE)
    sheet.raw.repeat_rows(writer.row)
    writer.cells(
        tuple(answer_sheet_layout.label(language, what) for what in answer_sheet_layout.COLUMNS), (styles.HEADER,) * 5
    )
    if rubric.inputs:
        writer.line(word(language, "handout.common_data"), styles.BAND)
        writer.given(rubric.inputs)
    for question in rubric.questions:
        writer.question(question)
    # With no password: it only stops a slip of the hand, and makes Tab go from one answer cell to the next.
    sheet.raw.protect("", {"format_columns": True, "format_rows": True})
    return book.finish()


class _AnswerSheetWriter:
    def __init__(self, sheet: SheetWriter, rubric: Rubric, inputs: Values) -> None:
        self.sheet, self.rubric, self.inputs = sheet, rubric, inputs
        self.row = 0

    def line(self, text: str, style: Style) -> None:
        self.sheet.put(self.row, 0, text, style, span=len(_WIDTHS))
        self.row += 1

    def cells(self, texts: tuple[str, ...], row_styles: tuple[Style, ...]) -> None:
        self.sheet.put_row(self.row, texts, row_styles)
        self.row += 1

    def given(self, inputs: tuple[Input, ...]) -> None:
        for given in inputs:
            value = self.inputs.get(given.address, given.value)
            text, unit = given_text(self.rubric, given, value), priced(given.unit, currency_sign(given.typed))
            # A value that is printed as it was typed has its unit in it.
            beside = "" if typed_form(self.rubric, given, value) else unit_text(unit)
            self.cells((given.address, plain_prose(self.rubric, given.text), given.label, text, beside), _GIVEN_ROW)

    def question(self, question: Question) -> None:
        title = word(self.rubric.language, "handout.question", id=question.id)
        self.line(f"{title}. {plain_prose(self.rubric, question.text)}" if question.text else title, styles.BAND)
        self.given(question.inputs)
        for part in question.parts:
            if part.id and any(step.points for step in part.steps):
                self.line(f"{part.id}) {plain_prose(self.rubric, part.text)}".strip(), _PART)
            for step in part.steps:
                for item in asked_items(step):
                    unit = unit_text(shown_unit(item))
                    self.cells((item.address, self._description(step, item), item.label, "", unit), _ASKED_ROW)

    def _description(self, step: Step, item: Item) -> str:
        language, text = self.rubric.language, plain_prose(self.rubric, item.text or step.text)
        text = f"{text}{instructions(item, language)}".strip()
        if not step.columns:
            return text
        row = int(item.address.rpartition("[")[2].removesuffix("]"))
        place, first = word(language, "handout.row", row=row), step.columns[0]
        if given := self.rubric.all_inputs.get(first.cells[row - 1]):
            value = with_unit(given_text(self.rubric, given, self.inputs.get(given.address, given.value)), given.unit)
            place += f" ({first.label} = {value})"
        return f"{text}, {place}" if text else place
