"""A new list of marks as a workbook."""

from dataclasses import replace

from grader.export.model import Export, ExportOptions, MarkList
from grader.export.new_list import ListColumn, list_columns
from grader.gradebook import scaled_format
from grader.spreadsheets import writing as styles
from grader.spreadsheets.text_fit import text_width
from grader.spreadsheets.writing import Style, WorkbookWriter
from grader.wording import word

STAMP = "export"

_HEADING_ROW = 2
_PORTRAIT_WIDTH = 125


def new_workbook(marks: MarkList, options: ExportOptions) -> Export:
    columns = list_columns(marks, options)
    widths = [6, *(_width(column, marks) for column in columns)]
    book = WorkbookWriter(marks.title, stamp=STAMP)
    sheet = book.sheet(word(marks.language, "gradebook.marks_sheet"), widths, landscape=sum(widths) > _PORTRAIT_WIDTH)
    sheet.put(0, 0, marks.title, styles.TITLE, span=len(widths))
    headings = [word(marks.language, "gradebook.number"), *(column.heading for column in columns)]
    sheet.put_row(_HEADING_ROW, headings, styles.HEADER)
    looks = [styles.CENTRED, *map(_style, columns)]
    for number, entry in enumerate(marks.entries, 1):
        sheet.put_row(_HEADING_ROW + number, [number, *(column.content(entry) for column in columns)], looks)
    sheet.raw.freeze_panes(_HEADING_ROW + 1, 0)
    sheet.raw.repeat_rows(_HEADING_ROW)
    return Export(book.finish(), ".xlsx", len(marks.marked))


def _width(column: ListColumn, marks: MarkList) -> float:
    if column.kind != "text":
        return min(max(text_width(column.heading) / 2 + 4, 10), 20)
    widest = max(text_width(str(column.content(entry))) for entry in marks.entries)
    return min(max(widest + 2, 12), 36)


def _style(column: ListColumn) -> Style:
    if column.kind == "text":
        return styles.IDENTIFIER
    if column.kind == "letter":
        return styles.CENTRED
    style = replace(styles.CENTRED, number_format=scaled_format(column.scale) if column.scale else styles.POINTS_FORMAT)
    return replace(style, bold=True, fill=styles.PALE_BLUE) if column.kind == "mark" else style
