"""gradebook.xlsx: a row a student with live totals, followed by the sheets that describe the class."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby

from grader.gradebook.file_sheets import add_files, add_notes
from grader.gradebook.score_sheet import open_marks, status_word
from grader.gradebook.statistics_sheets import add_distribution, add_steps, scaled_format
from grader.gradebook.status_styles import POINTS, SMALL, STATUS_STYLES
from grader.gradebook.step_statistics import StepStatistics
from grader.marking.results import Results, Status, StudentResult
from grader.notation.printing.points import points_text
from grader.roster import in_list_order
from grader.rubric.scale import Scale, share_of
from grader.spreadsheets import writing as styles
from grader.spreadsheets.model import column_letters
from grader.spreadsheets.text_fit import text_width
from grader.spreadsheets.writing import Content, LiveFormula, SheetWriter, Style, WorkbookWriter, cell_name, cell_text
from grader.wording import catalogue, word

GRADEBOOK_NAME = "gradebook.xlsx"

_BAND_ROW, _MAX_ROW, _HEADING_ROW, _FIRST_ROW = 2, 3, 4, 5
_PAGE_WIDTH = 190
"""In digits. Any more on one printed page would be too small to read."""
_SUM = replace(POINTS, bold=True, fill=styles.PALE_BLUE)
_HEADING = replace(styles.HEADER, size=10)
_QUESTION = replace(styles.HEADER, align="left", indent=1, wrap=False, border=False)
_BY_STATUS = {status: replace(style, number_format=styles.POINTS_FORMAT) for status, style in STATUS_STYLES.items()}
_BY_STATUS[Status.CORRECT] = POINTS


@dataclass(frozen=True, slots=True)
class _QuestionColumns:
    id: str
    steps: range
    """Indices into `Results.steps`."""
    first: int
    """The column of its first step."""

    @property
    def sum_column(self) -> int:
        return self.first + len(self.steps)

    def sum_formula(self, row: int) -> str:
        return f"=SUM({cell_name(row, self.first)}:{cell_name(row, self.sum_column - 1)})"


def gradebook(results: Results, steps: Sequence[StepStatistics]) -> bytes:
    book = WorkbookWriter(results.title)
    _MarksSheet(book, results).write()
    add_distribution(book, results)
    add_steps(book, results, steps)
    add_files(book, results)
    add_notes(book, results)
    return book.finish()


class _MarksSheet:
    def __init__(self, book: WorkbookWriter, results: Results) -> None:
        self.results, self.language, self.full = results, results.language, results.max_points
        self.students = in_list_order(results.students, results.language)
        self.facts = ["id", *(f for f in ("name", "group", "variant") if any(getattr(s, f) for s in self.students))]
        self.total_column = 1 + len(self.facts)
        self.scaled_style = replace(_SUM, number_format=scaled_format(results.scale))
        widths = [6, *map(self._fact_width, self.facts), 8, 8, 7, 24]
        self.questions: list[_QuestionColumns] = []
        for question, found in groupby(range(len(results.steps)), key=lambda index: results.steps[index].question):
            indices = list(found)
            self.questions.append(_QuestionColumns(question, range(indices[0], indices[-1] + 1), len(widths)))
            widths += [min(max(7, text_width(results.steps[index].step) + 1), 18) for index in indices] + [8]
        name = word(self.language, "gradebook.marks_sheet")
        self.sheet: SheetWriter = book.sheet(
            name, widths, landscape=True, pages_wide=math.ceil(sum(widths) / _PAGE_WIDTH)
        )

    def _fact_width(self, fact: str) -> float:
        widest = max((text_width(getattr(student, fact)) for student in self.students), default=0)
        return min(max(widest + 2, 10), 34)

    def write(self) -> None:
        self._put_title()
        self._put_headings()
        for number, student in enumerate(self.students):
            self._put_student(_FIRST_ROW + number, student)
        self._put_means()
        last_frozen = 2 if "name" in self.facts else 1
        raw = self.sheet.raw
        raw.freeze_panes(_FIRST_ROW, last_frozen + 1)
        raw.repeat_rows(_BAND_ROW, _HEADING_ROW)
        raw.repeat_columns(0, last_frozen)
        raw.autofilter(_HEADING_ROW, 0, _HEADING_ROW + len(self.students), len(self.sheet.widths) - 1)

    def _put_title(self) -> None:
        self.sheet.put(0, 0, self.results.title, replace(styles.TITLE, wrap=False))
        names = (status_word(status, self.language) for status in Status if status is not Status.CORRECT)
        legend = word(self.language, "gradebook.legend", **dict(zip("abcde", names, strict=True)))
        note = f"{legend} {word(self.language, 'gradebook.not_for_editing')}"
        self.sheet.put(1, 0, note, replace(styles.NOTE, wrap=False))
        # In print these two lines go in the margins, or the repeated columns would cut them off on later pages.
        raw, title = self.sheet.raw, cell_text(self.results.title, 110).replace("&", "&&")
        raw.print_area(_BAND_ROW, 0, _FIRST_ROW + len(self.students) + 1, len(self.sheet.widths) - 1)
        raw.set_margins(0.45, 0.45, 0.7, 0.65)
        raw.set_header(f"&L&15&B {title}")
        raw.set_footer(f"&L&9{legend}&R&9&P / &N")

    def _put_headings(self) -> None:
        sheet, results, words = self.sheet, self.results, catalogue(self.language, "gradebook")
        scaled = word(self.language, "gradebook.scaled", out_of=points_text(results.scale.out_of, results.decimal))
        headings = [words[name] for name in ("number", *self.facts, "total")]
        sheet.put_row(_HEADING_ROW, [*headings, scaled, words["letter"], words["remark"]], _HEADING)
        # Room for the filter buttons below the text.
        sheet.at_least(_HEADING_ROW, 52)
        sheet.put(_MAX_ROW, 0, words["max_points"], replace(styles.BAND, align="right"), span=self.total_column)
        maxima = (LiveFormula(self._total_formula(_MAX_ROW), self.full), results.scale.out_of, None, None)
        sheet.put_row(_MAX_ROW, maxima, (_SUM, self.scaled_style, _SUM, _SUM), start=self.total_column)
        for question in self.questions:
            steps = [results.steps[index] for index in question.steps]
            title = word(self.language, "gradebook.question", question=question.id)
            # Not merged, as a question may run over two printed pages.
            sheet.put_row(_BAND_ROW, [title, *[None] * len(steps)], _QUESTION, start=question.first)
            full = LiveFormula(question.sum_formula(_MAX_ROW), sum((step.max_points for step in steps), Fraction(0)))
            sheet.put_row(_MAX_ROW, [*(step.max_points for step in steps), full], _SUM, start=question.first)
            subtotal = word(self.language, "gradebook.subtotal", question=question.id)
            sheet.put_row(_HEADING_ROW, [*(step.step for step in steps), subtotal], _HEADING, start=question.first)

    def _put_student(self, row: int, student: StudentResult) -> None:
        sheet = self.sheet
        sheet.put(row, 0, row - _HEADING_ROW, styles.CENTRED)
        sheet.put_row(row, [getattr(student, fact) for fact in self.facts], styles.IDENTIFIER, start=1)
        if student.absent:
            rest: list[Content] = [None] * (len(sheet.widths) - self.total_column)
            rest[3] = word(self.language, "gradebook.absent")
            sheet.put_row(row, rest, replace(SMALL, fill=STATUS_STYLES[Status.BLANK].fill), start=self.total_column)
            return
        for question in self.questions:
            marks = student.marks[question.steps.start : question.steps.stop]
            for column, mark in enumerate(marks, question.first):
                sheet.put(row, column, mark.points, _BY_STATUS[mark.status])
            subtotal = sum((mark.points for mark in marks), Fraction(0))
            sheet.put(row, question.sum_column, LiveFormula(question.sum_formula(row), subtotal), _SUM)
        self._put_totals(row, student)

    def _put_totals(self, row: int, student: StudentResult) -> None:
        scale, column, total = self.results.scale, self.total_column, student.total
        scaled = scale.scaled(share_of(total, self.full))
        share = f"{cell_name(row, column)}/${column_letters(column)}${_MAX_ROW + 1}"
        waiting = open_marks(student)
        remarks = [word(self.language, "gradebook.provisional", count=waiting)] if waiting else []
        if student.notes:
            remarks.append(word(self.language, "gradebook.see_notes"))
        cells: tuple[Content, ...] = (
            LiveFormula(self._total_formula(row), total),
            LiveFormula(_scaled_formula(share, scale), scaled),
            LiveFormula(_letter_formula(cell_name(row, column + 1), scale), cell_text(scale.letter(scaled))),
            "; ".join(remarks),
        )
        row_styles: Sequence[Style] = (_SUM, self.scaled_style, _SUM, SMALL)
        if waiting:
            row_styles = [replace(style, fill=STATUS_STYLES[Status.REVIEW].fill) for style in row_styles]
        self.sheet.put_row(row, cells, row_styles, start=column)

    def _total_formula(self, row: int) -> str:
        return "=" + ("+".join(cell_name(row, question.sum_column) for question in self.questions) or "0")

    def _put_means(self) -> None:
        if not (present := [student for student in self.students if not student.absent]):
            return
        earned = [sum(float(s.marks[index].points) for s in present) for index in range(len(self.results.steps))]
        sums = {self.total_column: sum(earned)}
        for question in self.questions:
            sums |= {column: earned[index] for column, index in enumerate(question.steps, question.first)}
            sums[question.sum_column] = sum(earned[index] for index in question.steps)
        last = _HEADING_ROW + len(self.students)
        # An empty row between, so that sorting the class leaves this one where it is.
        row, style = last + 2, replace(_SUM, number_format="0.00")
        label = word(self.language, "gradebook.mean_row")
        self.sheet.put(row, 0, label, replace(styles.BAND, align="right"), span=self.total_column)
        for column in range(self.total_column, len(self.sheet.widths)):
            formula = f"=AVERAGE({cell_name(_FIRST_ROW, column)}:{cell_name(last, column)})"
            self.sheet.put(
                row, column, LiveFormula(formula, sums[column] / len(present)) if column in sums else None, style
            )


def _scaled_formula(share: str, scale: Scale) -> str:
    # The inner rounding keeps 8.45 from falling to 8.4 as a binary 8.4499…, and the outer keeps a mark on its band.
    out_of, step = f"{float(scale.out_of):.15g}", f"{float(scale.round_to):.15g}"
    return f"=ROUND(ROUND(ROUND({share}*{out_of}/{step},8),0)*{step},8)"


def _letter_formula(cell: str, scale: Scale) -> str:
    formula = '""'
    for letter, lowest in reversed(scale.letters):
        quoted = cell_text(letter, 100).replace('"', '""')
        formula = f'IF({cell}>={round(float(lowest), 8):.15g},"{quoted}",{formula})'
    return "=" + formula
