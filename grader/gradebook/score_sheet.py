"""One student's score sheet, fit to be handed back as it is."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain, groupby

from grader.gradebook.status_styles import POINTS, STATUS_STYLES
from grader.marking.results import Mark, Results, Status, StepHeading, StudentResult
from grader.notation.printing.points import points_text
from grader.roster import id_checksum
from grader.rubric.scale import share_of
from grader.spreadsheets import writing as styles
from grader.spreadsheets.stencil import STAMP_HOLDER, Stencil, StencilCopy, StencilValue
from grader.spreadsheets.writing import RichText, Style, WorkbookWriter, cell_text, with_scripts
from grader.wording import Language, catalogue, word

STAMP = "score-sheet-"

_COLUMNS = {
    "question": 8,
    "part": 6,
    "address": 13,
    "step": 34,
    "response": 24,
    "reading": 16,
    "reference": 16,
    "status": 15,
    "points": 7.5,
    "max_points": 7.5,
    "reason": 42,
}
_POINTS_AT = list(_COLUMNS).index("points")
_HEADINGS_ROW = 4
# As much as the tallest row that Excel allows can show. results.json has the whole text.
_LONGEST_RESPONSE = 400

_TEXT = replace(styles.CELL, indent=1)
_SMALL = replace(_TEXT, size=10)
_ADDRESS = replace(styles.CELL, size=9, colour=styles.GREY)
_ITEM_LABEL = replace(_SMALL, colour=styles.GREY, indent=3)
_ITEM_POINTS = replace(POINTS, size=10, colour=styles.GREY)
_STEP_ROW = {
    status: (*[styles.CENTRED] * 2, _ADDRESS, *[_TEXT] * 4, verdict, replace(POINTS, bold=True), POINTS, _SMALL)
    for status, verdict in STATUS_STYLES.items()
}
_ITEM_ROW = {
    status: (
        *[styles.CENTRED] * 2,
        _ADDRESS,
        _ITEM_LABEL,
        *[_SMALL] * 3,
        replace(verdict, size=10),
        *[_ITEM_POINTS] * 2,
        _SMALL,
    )
    for status, verdict in STATUS_STYLES.items()
}
_SUBTOTAL_ROW, _TOTAL_ROW = (
    (replace(band, align="right", indent=1), *[replace(band, align="center", number_format=styles.POINTS_FORMAT)] * 3)
    for band in (styles.BAND, styles.HEADER)
)
_TOP_LINES = (
    styles.TITLE,
    replace(styles.PLAIN, size=12),
    replace(styles.PLAIN, size=13, bold=True, colour=styles.NAVY),
    styles.WARNING,
)


def score_sheet(results: Results, student: StudentResult) -> bytes:
    """One student's workbook. Of `results` it uses only the title, the steps and the settings."""
    language = results.language
    sheet = StencilCopy(_stencil(results.title, language))
    for text, style in zip(_top_lines(results, student), _TOP_LINES, strict=True):
        sheet.add_row([text], [style], span=len(_COLUMNS), height=6)
    sheet.add_row([catalogue(language, "sheet")[column] for column in _COLUMNS], [styles.HEADER] * len(_COLUMNS))
    marked = zip(results.steps, student.marks, strict=not student.absent)
    for question, pairs in groupby(marked, key=lambda pair: pair[0].question):
        points = full = Fraction(0)
        for step, mark in pairs:
            _add_step(sheet, step, mark, language)
            points, full = points + mark.points, full + mark.max_points
        label = word(language, "sheet.subtotal", question=question)
        sheet.add_row((label, points, full, None), _SUBTOTAL_ROW, span=_POINTS_AT)
    if not student.absent:
        label = word(language, "sheet.provisional_total") if student.provisional else word(language, "sheet.total")
        sheet.add_row((label, student.total, results.max_points, None), _TOTAL_ROW, span=_POINTS_AT)
    return sheet.finish(STAMP + id_checksum(student.id))


def status_word(status: Status, language: Language) -> str:
    return catalogue(language, "sheet")[f"status_{status}"]


def open_marks(student: StudentResult) -> int:
    """How many of the student's marks are under review."""
    return sum(mark.status is Status.REVIEW for mark in student.marks)


def step_title(step: StepHeading) -> RichText | str:
    if step.text and step.label and step.label.casefold() != step.text.casefold():
        return with_scripts(step.label, f"{step.text} (", ")")
    return step.text or with_scripts(step.label) or step.step


@lru_cache(maxsize=4)
def _stencil(title: str, language: Language) -> Stencil:
    sheet = WorkbookWriter(title, stamp=STAMP_HOLDER).sheet(
        word(language, "sheet.name"), list(_COLUMNS.values()), landscape=True
    )
    # The file's name, which is the student's ID, tells whose a loose second page is.
    sheet.raw.set_footer("&L&9&F&R&9&P / &N")
    sheet.raw.repeat_rows(_HEADINGS_ROW)
    sheet.raw.freeze_panes(_HEADINGS_ROW + 1, 0)
    rows: tuple[tuple[Style, ...], ...] = (
        _TOP_LINES,
        _SUBTOTAL_ROW,
        _TOTAL_ROW,
        *_STEP_ROW.values(),
        *_ITEM_ROW.values(),
    )
    return Stencil(sheet, [styles.HEADER, *chain(*rows)])


def _top_lines(results: Results, student: StudentResult) -> tuple[str, ...]:
    language = results.language
    facts = {"id": student.id, "student": student.name, "group": student.group, "variant": student.variant}
    waiting = open_marks(student)
    return (
        results.title or word(language, "sheet.name"),
        "     ".join(f"{catalogue(language, 'sheet')[name]}: {fact}" for name, fact in facts.items() if fact),
        word(language, "sheet.absent") if student.absent else _score(results, student),
        word(language, "sheet.provisional", count=waiting) if waiting else "",
    )


def _score(results: Results, student: StudentResult) -> str:
    language, decimal, scale = results.language, results.decimal, results.scale
    total, full = student.total, results.max_points
    scaled = scale.scaled(share_of(total, full))
    parts = [word(language, "sheet.score", total=points_text(total, decimal), full=points_text(full, decimal))]
    if (scaled, scale.out_of) != (total, full):
        mark, out_of = points_text(scaled, decimal), points_text(scale.out_of, decimal)
        parts.append(word(language, "sheet.scaled", mark=mark, out_of=out_of))
    # A letter reads as a verdict, which is too early while marks are still open.
    if not student.provisional and (letter := scale.letter(scaled)):
        parts.append(word(language, "sheet.letter", letter=letter))
    return "     ".join(parts)


def _add_step(sheet: StencilCopy, step: StepHeading, mark: Mark, language: Language) -> None:
    shown = mark
    if len(mark.items) == 1:
        only = mark.items[0]
        mark = shown = replace(only, points=mark.points, comment=f"{mark.comment} {only.comment}".strip())
    elif mark.items:
        # The rows of its items say what this one would only repeat.
        repeated = any(item.response for item in mark.items)
        shown = replace(mark, response="" if repeated else mark.response, reading="", reference="")
    sheet.add_row(
        (step.question, step.part, step.step, step_title(step), *_cells(shown, language)), _STEP_ROW[mark.status]
    )
    for item in mark.items:
        sheet.add_row(("", "", item.step, with_scripts(item.label), *_cells(item, language)), _ITEM_ROW[item.status])


def _cells(mark: Mark, language: Language) -> tuple[StencilValue, ...]:
    reason = mark.reason
    if mark.comment:
        reason = f"{reason}\n{word(language, 'sheet.comment', comment=mark.comment)}".strip()
    response, reading = cell_text(mark.response, _LONGEST_RESPONSE), cell_text(mark.reading, _LONGEST_RESPONSE // 2)
    return response, reading, mark.reference, status_word(mark.status, language), mark.points, mark.max_points, reason
