"""The offline grading worksheet of a Moodle assignment.

Moodle wants its headings, identifiers and dates in the uploader's own language, so one is never made anew.
"""

from grader.errors import GraderError
from grader.intake.folding import squashed
from grader.intake.grid import Row
from grader.intake.tables import Table
from grader.reports.export.filling import fill
from grader.reports.export.layout import Column, Layout
from grader.reports.export.model import Export, MarkList, Wishes
from grader.reports.export.numerals import read_number
from grader.wording import say


def _headed(table: Table, *spellings: str) -> int | None:
    return next((index for index, heading in table.headings.items() if squashed(heading) in spellings), None)


def _columns(table: Table) -> list[Column]:
    grade = _headed(table, "grade", "diem")
    if grade is None:
        return []
    title, file = table.headings[grade], table.sheet.file
    if _headed(table, "scale", "thangdo", "thangdiem") is not None:
        return [Column(grade, title, refusal=say("export.not_numeric", file=file, column=title))]
    maximum = _headed(table, "maximumgrade", "diemtoida")
    stated = set() if maximum is None else {read_number(row.text(maximum)) for row in table.rows if row.text(maximum)}
    if len(stated) > 1 or None in stated or 0 in stated:
        return [Column(grade, title, refusal=say("export.unclear_maximum", file=file))]
    return [Column(grade, title, next(iter(stated), None))]


def _locked(table: Table, row: Row, _: int) -> bool:
    changeable = _headed(table, "gradecanbechanged", "diemcothesua")
    return changeable is not None and squashed(row.text(changeable)) in ("no", "khong")


WORKSHEET = Layout(
    _columns,
    say("export.worksheet_download"),
    needs=lambda table: "moodle" in table.roles,
    locked=_locked,
    one_column=True,
    # Under English, Moodle reads 8,5 as 8.
    decimal="point",
    advice=say("export.worksheet_advice"),
)


def write(marks: MarkList, wishes: Wishes) -> Export:
    if not wishes.into:
        raise GraderError(say("export.needs_download", expected=WORKSHEET.expected))
    return fill(marks, wishes, wishes.into, WORKSHEET)
