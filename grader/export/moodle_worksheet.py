"""The offline grading worksheet of a Moodle assignment.

Moodle wants its headings, identifiers and dates in the uploader's own language, so one is never made anew.
"""

from grader.errors import GraderError
from grader.export.filling import fill
from grader.export.layout import MarkColumn, UploadLayout
from grader.export.model import Export, ExportOptions, MarkList
from grader.notation.numbers.patterns import exact_grouped_number, exact_number
from grader.roster.headings import role_of
from grader.roster.student_table import StudentTable
from grader.spreadsheets.model import Row
from grader.vocabulary.folding import squashed
from grader.wording import say


def _headed(table: StudentTable, *spellings: str) -> int | None:
    return next((index for index, heading in table.headings.items() if squashed(heading) in spellings), None)


def _columns(table: StudentTable) -> list[MarkColumn]:
    """After the grade, Moodle puts either its maximum or the words of its scale, one to a line, in every row."""
    grade = _headed(table, "grade", "diem")
    if grade is None:
        scales = [index for index in table.headings if "\n" in _common_text(table, index)]
        return [_scale_column(table, index - 1) for index in scales[:1]]
    maximum = _headed(table, "maximumgrade", "diemtoida")
    if maximum is None and _headed(table, "scale", "thang", "thangdo", "thangdiem") is not None:
        return [_scale_column(table, grade)]
    if maximum is None and grade + 1 in table.headings and not role_of(table.headings[grade + 1]):
        beside = _common_text(table, grade + 1)
        if exact_grouped_number(beside) is not None:
            maximum = grade + 1
        elif beside:
            return [_scale_column(table, grade)]
    title, file = table.headings[grade], table.sheet.file
    texts = set() if maximum is None else {row.text(maximum) for row in table.rows} - {""}
    # Moodle shows up to five decimals and groups no thousands, so 1,000 is one point.
    stated = {exact_number(text) or exact_grouped_number(text) for text in texts}
    if len(stated) > 1 or None in stated or 0 in stated:
        return [MarkColumn(grade, title, refusal=say("export.unclear_maximum", file=file))]
    return [MarkColumn(grade, title, next(iter(stated), None))]


def _common_text(table: StudentTable, column: int) -> str:
    """What every row that has anything there holds. Empty if they differ."""
    texts = {row.text(column) for row in table.rows} - {""}
    return texts.pop() if len(texts) == 1 else ""


def _scale_column(table: StudentTable, grade: int) -> MarkColumn:
    title = table.headings.get(grade, "")
    return MarkColumn(grade, title, refusal=say("export.not_numeric", file=table.sheet.file, column=title))


def _locked(table: StudentTable, row: Row, _: int) -> bool:
    changeable = _headed(table, "gradecanbechanged", "diemcothesua")
    return changeable is not None and squashed(row.text(changeable)) in ("no", "khong")


WORKSHEET = UploadLayout(
    _columns,
    say("export.worksheet_download"),
    needs=lambda table: "moodle" in table.roles,
    locked=_locked,
    one_column=True,
    # Under English, Moodle reads 8,5 as 8.
    decimal="point",
    advice=say("export.worksheet_advice"),
)


def write(marks: MarkList, wishes: ExportOptions) -> Export:
    if not wishes.into:
        raise GraderError(say("export.needs_download", expected=WORKSHEET.expected))
    return fill(marks, wishes, wishes.into, WORKSHEET)
