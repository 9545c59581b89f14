"""Moodle's gradebook import."""

import re
from collections.abc import Callable

from grader.export.filling import fill
from grader.export.layout import MarkColumn, UploadLayout
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.export.new_csv import as_key, csv_bytes, scale_notice, with_keys
from grader.roster.student_table import StudentTable
from grader.spreadsheets.numerals import number_text
from grader.spreadsheets.writing import csv_text
from grader.wording import say

_ITEM = re.compile(r"(?:[^:]+: )?(.+) \((?:Real|Thực|Số thực)\)", re.IGNORECASE)
_OTHER_DISPLAY = re.compile(r"(?:[^:]+: )?(.+) \((?:Letter|Percentage|Chữ|Chữ cái|Phần trăm)\)", re.IGNORECASE)
_TOTAL = re.compile(r"\btotal$|^tổng\b", re.IGNORECASE)
_KEYS: dict[str, Callable[[StudentMark], str]] = {
    "ID number": lambda entry: as_key(entry.person.number),
    "Email address": lambda entry: as_key(entry.identifier("email")),
    "Username": lambda entry: as_key(entry.identifier("username")),
}


def _columns(table: StudentTable) -> list[MarkColumn]:
    columns = []
    for index, heading in table.headings.items():
        real = _ITEM.fullmatch(heading)
        if (item := real or _OTHER_DISPLAY.fullmatch(heading)) and not _TOTAL.search(item[1]):
            refusal = None if real else say("export.not_numeric", file=table.sheet.file, column=heading)
            columns.append(MarkColumn(index, item[1], refusal=refusal))
    return columns


# A point is a decimal mark in each of Moodle's languages, and a comma only in some.
_LAYOUT = UploadLayout(
    _columns, say("export.moodle_download"), decimal="point", advice=say("export.moodle_fill_advice")
)


def write(marks: MarkList, wishes: ExportOptions) -> Export:
    if wishes.into:
        return fill(marks, wishes, wishes.into, _LAYOUT)
    # Moodle matches by one column. An unknown student stops the whole import, and a blank erases a mark.
    heading = max(_KEYS, key=lambda name: sum(bool(_KEYS[name](entry)) for entry in marks.marked))
    key = _KEYS[heading]
    entries, notices = with_keys(marks, key, say("export.key_moodle"))
    rows = [[heading, csv_text(wishes.column or marks.title)]]
    rows += [[key(entry), number_text(marks.mark(entry, wishes.out_of))] for entry in entries]
    notices.append(scale_notice(marks, wishes.out_of))
    advice = say("export.moodle_advice", key=heading)
    return Export(csv_bytes(rows, bom=True), ".csv", len(entries), tuple(notices), advice)
