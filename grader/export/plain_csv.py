"""A list of marks as CSV: a new one, or the instructor's own filled in."""

from grader.export.class_list import CLASS_LIST
from grader.export.filling import fill
from grader.export.model import Export, ExportOptions, MarkList
from grader.export.new_csv import csv_bytes
from grader.export.plain_table import fields
from grader.spreadsheets.numerals import number_text
from grader.spreadsheets.writing import csv_text


def write(marks: MarkList, wishes: ExportOptions) -> Export:
    if wishes.into:
        return fill(marks, wishes, wishes.into, CLASS_LIST)
    columns = fields(marks, wishes)
    rows = [[csv_text(field.heading) for field in columns]]
    for entry in marks.entries:
        cells = (field.content(entry) for field in columns)
        rows.append([csv_text(cell) if isinstance(cell, str) else number_text(cell) for cell in cells])
    # Without the byte-order mark, Excel garbles the accents.
    return Export(csv_bytes(rows, bom=True), ".csv", len(marks.marked))
