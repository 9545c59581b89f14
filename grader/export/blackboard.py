"""Blackboard's Grade Center upload."""

import re
from collections.abc import Sequence

from grader.export.filling import fill
from grader.export.layout import MarkColumn, UploadLayout
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.export.new_csv import as_key, csv_bytes, scale_notice, with_keys
from grader.export.word_columns import is_listed
from grader.notation.numbers.patterns import GROUPED_NUMBER, exact_grouped_number, exact_number
from grader.roster.student_table import StudentTable
from grader.spreadsheets.model import Cell
from grader.spreadsheets.numerals import number_text
from grader.spreadsheets.writing import csv_text
from grader.wording import say

_COLUMN = re.compile(r"(?P<title>.*?)\s*(?:\[(?P<worth>[^\[\]]*)\])?\s*\|\s*\d+")
_WORTH = re.compile(rf"[^:]*:\s*(?P<calculated>[^\d:]*)(?P<points>{GROUPED_NUMBER})\s*(?P<display>.*)")
_NOT_POINTS = ("percentage", "letter", "text", "complete/incomplete")


def _column(index: int, heading: str, file: str, cells: Sequence[Cell] = ()) -> MarkColumn | None:
    if not (found := _COLUMN.fullmatch(heading)):
        return None
    title, worth = found["title"], _WORTH.fullmatch(found["worth"] or "")
    if not worth:
        return MarkColumn(index, title)
    out_of = exact_grouped_number(worth["points"])
    if worth["calculated"] or not out_of:
        return MarkColumn(index, title, out_of, say("export.not_numeric", file=file, column=title))
    if _takes_points(worth["display"], cells):
        return MarkColumn(index, title, out_of)
    return MarkColumn(
        index, title, out_of, say("export.other_display", file=file, column=title, display=worth["display"])
    )


def _takes_points(display: str, cells: Sequence[Cell]) -> bool:
    """A display is translated, and a school can add its own, so one that is not known must show plain numbers."""
    if not display or is_listed("points", display):
        return True
    return display.casefold() not in _NOT_POINTS and any(exact_number(cell.text) is not None for cell in cells)


def _columns(table: StudentTable) -> list[MarkColumn]:
    columns = (
        _column(index, text, table.sheet.file, [row.cell(index) for row in table.rows])
        for index, text in table.headings.items()
    )
    return [column for column in columns if column]


_LAYOUT = UploadLayout(
    _columns,
    say("export.blackboard_download"),
    needs=lambda table: "username" in table.roles,
    advice=say("export.blackboard_advice"),
)


def write(marks: MarkList, wishes: ExportOptions) -> Export:
    if wishes.into:
        return fill(marks, wishes, wishes.into, _LAYOUT)
    entries, notices = with_keys(marks, _username, say("export.key_username"))
    if borrowed := sum(not entry.identifier("username") for entry in entries):
        notices.append(say("export.id_as_username", count=borrowed))
    known = _column(0, wishes.column, "")
    out_of = wishes.out_of or (known.out_of if known else None) or None
    if not known:
        notices.append(say("export.blackboard_text_column"))
    rows = [["Username", csv_text(wishes.column or marks.title)]]
    rows += [[_username(entry), number_text(marks.mark(entry, out_of))] for entry in entries]
    notices.append(scale_notice(marks, out_of))
    return Export(csv_bytes(rows, quote_all=True), ".csv", len(entries), tuple(notices), _LAYOUT.advice)


def _username(entry: StudentMark) -> str:
    return as_key(entry.identifier("username") or entry.person.number)
