"""One student's score sheet, fit to be handed back as it is."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import groupby

from grader.marking.results import Mark, Results, Status, StepHeading, StudentResult
from grader.reports import workbook as styles
from grader.reports.file_names import id_checksum
from grader.reports.points_text import points_text
from grader.reports.workbook import Book, Sheet, Style, cell_text
from grader.wording import Language, catalogue, word

STAMP = "score-sheet-"

_COLUMNS = {
    "question": 9,
    "part": 6,
    "step": 29,
    "response": 26,
    "reading": 15,
    "reference": 15,
    "status": 14,
    "points": 7.5,
    "max_points": 7.5,
    "reason": 44,
}
_WIDTHS = tuple(_COLUMNS.values())
_POINTS_AT = list(_COLUMNS).index("points")
# As much as the tallest row that Excel allows can show. results.json has the whole text.
_LONGEST_RESPONSE = 500

_POINTS = replace(styles.CENTRED, number_format=styles.POINTS_FORMAT)
_REASON = replace(styles.CELL, size=10)
_ITEM = Style(size=10, colour=styles.GREY)
_ITEM_POINTS = replace(_POINTS, size=10, colour=styles.GREY)
_SUBTOTAL = replace(styles.BAND, align="right")
_TOTAL = replace(styles.HEADER, align="right")
_STUDENT = replace(styles.PLAIN, size=12)
_SCORE = replace(styles.PLAIN, size=13, bold=True, colour=styles.NAVY)


def score_sheet(results: Results, student: StudentResult) -> bytes:
    """Of `results`, only the title, the steps and the settings are used: no other student can get in."""
    language = results.language
    book = Book(results.title, stamp=STAMP + id_checksum(student.id))
    sheet = book.sheet(word(language, "sheet.name"), _WIDTHS, landscape=True)
    row = _put_heading(sheet, results, student)
    sheet.put_row(row, [catalogue(language, "sheet")[column] for column in _COLUMNS], styles.HEADER)
    sheet.raw.repeat_rows(row)
    sheet.raw.freeze_panes(row + 1, 0)
    marked = zip(results.steps, student.marks, strict=not student.absent)
    for question, pairs in groupby(marked, key=lambda pair: pair[0].question):
        points = full = Fraction(0)
        for step, mark in pairs:
            row = _put_step(sheet, row + 1, step, mark, language)
            points, full = points + mark.points, full + mark.max_points
        row += 1
        _put_sum(sheet, row, word(language, "sheet.subtotal", question=question), points, full, _SUBTOTAL)
    if not student.absent:
        label = word(language, "sheet.provisional_total") if student.provisional else word(language, "sheet.total")
        _put_sum(sheet, row + 1, label, student.total, results.max_points, _TOTAL)
    return book.finish()


def status_word(status: Status, language: Language) -> str:
    return catalogue(language, "sheet")[f"status_{status.value}"]


def step_title(step: StepHeading) -> str:
    return f"{step.text} ({step.label})" if step.text and step.label else step.text or step.label or step.step


def _put_heading(sheet: Sheet, results: Results, student: StudentResult) -> int:
    """Returns the row for the table's headings."""
    language = results.language
    facts = {"id": student.id, "student": student.name, "group": student.group, "variant": student.variant}
    who = "     ".join(f"{catalogue(language, 'sheet')[name]}: {fact}" for name, fact in facts.items() if fact)
    lines = [(results.title or word(language, "sheet.name"), styles.TITLE), (who, _STUDENT)]
    lines.append((word(language, "sheet.absent") if student.absent else _score(results, student), _SCORE))
    if waiting := sum(mark.status is Status.REVIEW for mark in student.marks):
        lines.append((word(language, "sheet.provisional", count=waiting), styles.WARNING))
    for row, (text, style) in enumerate(lines):
        sheet.put(row, 0, text, style, span=len(_WIDTHS))
    sheet.at_least(len(lines), 6)
    return len(lines) + 1


def _score(results: Results, student: StudentResult) -> str:
    language, decimal, scale = results.language, results.decimal, results.scale
    total, full = student.total, results.max_points
    scaled = scale.scaled(total / full if full else full)
    parts = [word(language, "sheet.score", total=points_text(total, decimal), full=points_text(full, decimal))]
    if (scaled, scale.out_of) != (total, full):
        mark, out_of = points_text(scaled, decimal), points_text(scale.out_of, decimal)
        parts.append(word(language, "sheet.scaled", mark=mark, out_of=out_of))
    # A letter reads as a verdict, which is too early while marks are still open.
    if not student.provisional and (letter := scale.letter(scaled)):
        parts.append(word(language, "sheet.letter", letter=letter))
    return "     ".join(parts)


def _put_step(sheet: Sheet, row: int, step: StepHeading, mark: Mark, language: Language) -> int:
    """Returns the last row used."""
    sheet.put_row(row, (step.question, step.part), styles.CENTRED)
    # The rows of its items say what a step of several values would otherwise repeat.
    shown = mark
    if mark.items:
        response = "" if any(item.response for item in mark.items) else mark.response
        shown = replace(mark, response=response, reading="", reference="")
    _put_mark(sheet, row, step_title(step), shown, language, item=False)
    for item in mark.items:
        row += 1
        sheet.put_row(row, (None, None))
        _put_mark(sheet, row, item.label or item.step, item, language, item=True)
    return row


def _put_mark(sheet: Sheet, row: int, title: str, mark: Mark, language: Language, *, item: bool) -> None:
    reason = mark.reason
    if mark.comment:
        reason = f"{reason}\n{word(language, 'sheet.comment', comment=mark.comment)}".strip()
    contents = (
        title,
        cell_text(mark.response, _LONGEST_RESPONSE),
        cell_text(mark.reading, _LONGEST_RESPONSE // 2),
        mark.reference,
        status_word(mark.status, language),
        mark.points if mark.max_points else None,
        mark.max_points or None,
        reason,
    )
    sheet.put_row(row, contents, _row_styles(mark.status, item), start=2)


@cache
def _row_styles(status: Status, item: bool) -> tuple[Style, ...]:
    if item:
        verdict = replace(styles.STATUS[status], size=10)
        return (replace(_ITEM, indent=2), _REASON, _REASON, _REASON, verdict, _ITEM_POINTS, _ITEM_POINTS, _REASON)
    return (*[styles.CELL] * 4, styles.STATUS[status], replace(_POINTS, bold=True), _POINTS, _REASON)


def _put_sum(sheet: Sheet, row: int, label: str, points: Fraction, full: Fraction, style: Style) -> None:
    sheet.put(row, 0, label, style, span=_POINTS_AT)
    number = replace(style, align="center", number_format=styles.POINTS_FORMAT)
    sheet.put_row(row, (points, full, None), number, start=_POINTS_AT)
