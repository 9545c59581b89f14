"""Brightspace's grade import."""

import re
from collections.abc import Callable

from grader.errors import GraderError
from grader.export.filling import fill
from grader.export.layout import MarkColumn, UploadLayout
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.export.new_csv import as_key, csv_bytes, scale_notice, with_keys
from grader.notation.numbers.patterns import GROUPED_NUMBER, exact_grouped_number
from grader.roster.student_table import StudentTable
from grader.spreadsheets.numerals import number_text
from grader.spreadsheets.writing import csv_text
from grader.wording import say

_ITEM = re.compile(r"(.*?)\s*(Points Grade|Grade Symbol|Text Grade)\s*(<.*>)?", re.IGNORECASE)
_MAXIMUM = re.compile(rf"Max\s*Points:\s*({GROUPED_NUMBER})", re.IGNORECASE)
_IN_WORDS = re.compile(r"<\s*(?:Pass\W?Fail|Select\s?Box|Text)\b", re.IGNORECASE)
_KEYS: dict[str, Callable[[StudentMark], str]] = {
    "OrgDefinedId": lambda entry: as_key(entry.person.number),
    "Username": lambda entry: as_key(entry.identifier("username")),
}


def _column(index: int, heading: str, file: str = "") -> MarkColumn | None:
    if not (item := _ITEM.fullmatch(heading)):
        return None
    title, kind, details = item.groups("")
    if kind.casefold() != "points grade" or _IN_WORDS.match(details):
        return MarkColumn(index, title, refusal=say("export.not_numeric", file=file, column=heading))
    maximum = _MAXIMUM.search(details)
    return MarkColumn(index, title, exact_grouped_number(maximum[1]) if maximum else None)


def _columns(table: StudentTable) -> list[MarkColumn]:
    return [found for index, text in table.headings.items() if (found := _column(index, text, table.sheet.file))]


_LAYOUT = UploadLayout(
    _columns,
    say("export.brightspace_download"),
    needs=lambda table: bool(table.roles.keys() & {"id", "username"}),
    advice=say("export.brightspace_advice"),
)


def write(marks: MarkList, wishes: ExportOptions) -> Export:
    if wishes.into:
        return fill(marks, wishes, wishes.into, _LAYOUT)
    heading = max(_KEYS, key=lambda name: sum(bool(_KEYS[name](entry)) for entry in marks.marked))
    key = _KEYS[heading]
    entries, notices = with_keys(marks, key, say("export.key_brightspace"))
    item = _column(0, wishes.column) or MarkColumn(0, wishes.column or marks.title)
    if item.refusal:
        raise GraderError(say("export.heading_for_words", column=wishes.column))
    out_of = wishes.out_of or item.out_of or None
    rows = [[heading, csv_text(f"{item.title} Points Grade"), "End-of-Line Indicator"]]
    # The # before an ID is Brightspace's own way of keeping its zeros.
    rows += [[f"#{key(entry)}", number_text(marks.mark(entry, out_of)), "#"] for entry in entries]
    notices.append(scale_notice(marks, out_of))
    return Export(csv_bytes(rows), ".csv", len(entries), tuple(notices), _LAYOUT.advice)
