"""Canvas's gradebook import."""

import re

from grader.export.filling import fill
from grader.export.layout import MarkColumn, UploadLayout
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.export.new_csv import as_key, csv_bytes, scale_notice, with_keys
from grader.notation.numbers.patterns import exact_grouped_number
from grader.roster.student_table import StudentTable
from grader.spreadsheets.numerals import number_text
from grader.spreadsheets.writing import csv_text
from grader.vocabulary.folding import squashed
from grader.wording import say

_ASSIGNMENT = re.compile(r"(.*?)\s*\((\d+)\)")
_DISCARDED = re.compile(r"\b(Current|Final)\s+(Score|Points|Grade)", re.IGNORECASE)
_HEADINGS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")


def _columns(table: StudentTable) -> list[MarkColumn]:
    # The row is known by having no student, since its label is translated.
    naming = [index for role in ("canvas", "id", "username") for index in table.roles.get(role, ())]
    below = [row for row in table.sheet.rows if row.number > table.header.number][:3]
    maxima = [row for row in below if not any(map(row.text, naming)) and row.text(0)]
    maxima.sort(key=lambda row: squashed(row.text(0)) != "pointspossible")
    found = []
    for index, heading in table.headings.items():
        out_of = exact_grouped_number(maxima[0].text(index)) if maxima else None
        assignment = _ASSIGNMENT.fullmatch(heading)
        if assignment or (out_of and not _DISCARDED.search(heading)):
            refusal = say("export.unclear_maximum", file=table.sheet.file) if out_of == 0 else None
            found.append(MarkColumn(index, assignment[1] if assignment else heading, out_of, refusal))
    return found


def _is_gradebook(table: StudentTable) -> bool:
    """``ID`` follows the name, which takes one column or two."""
    first, second, third = (squashed(table.headings.get(index, "")) for index in range(3))
    return second == "id" or (first, second, third) == ("lastname", "firstname", "id")


_LAYOUT = UploadLayout(
    _columns,
    say("export.canvas_download"),
    needs=_is_gradebook,
    locked=lambda _, row, column: row.text(column).upper() == "EX",
    advice=say("export.canvas_advice"),
)


def write(marks: MarkList, wishes: ExportOptions) -> Export:
    if wishes.into:
        return fill(marks, wishes, wishes.into, _LAYOUT)
    # With no key Canvas would go by the name, and could pick a namesake.
    entries, notices = with_keys(marks, lambda entry: " ".join(_keys(entry)).strip(), say("export.key_canvas"))
    # Canvas would take the year in "Midterm (2026)" for the ID of an assignment.
    title = _ASSIGNMENT.sub(r"\1 \2", marks.title)
    rows = [
        [*_HEADINGS, csv_text(_DISCARDED.sub(r"\1-\2", wishes.column or title))],
        ["Points Possible", "", "", "", "", number_text(marks.scale_for(wishes.out_of).out_of)],
    ]
    for entry in entries:
        mark = number_text(marks.mark(entry, wishes.out_of))
        rows.append([csv_text(entry.name or entry.id), *_keys(entry), csv_text(entry.person.group), mark])
    notices.append(scale_notice(marks, wishes.out_of))
    return Export(csv_bytes(rows), ".csv", len(entries), tuple(notices), _LAYOUT.advice)


def _keys(entry: StudentMark) -> tuple[str, str, str]:
    """``ID`` is Canvas's own number: a student ID there would be someone else's."""
    own = entry.identifier("canvas")
    return own if own.isdecimal() else "", as_key(entry.person.number), as_key(entry.identifier("username"))
