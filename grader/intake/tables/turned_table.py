"""A class table with a column for each student and a row for each step -> the usual way round."""

from dataclasses import replace

from grader.intake.folders.file_names import is_student_number
from grader.intake.targets import HeadingTarget, HeadingTargets
from grader.lms import HEADINGS
from grader.spreadsheets.model import Cell, Row, Sheet

_HEADER_SEARCH = 10


def students_in_rows(sheet: Sheet, targets: HeadingTargets) -> Sheet:
    """Any other sheet is returned as it is."""
    for index, header in enumerate(sheet.rows[:_HEADER_SEARCH]):
        body = sheet.rows[index + 1 :]
        if _lists_ids(header, targets) and sum(bool(targets.find(row.text(0)).address) for row in body) * 2 > len(body):
            columns: dict[int, dict[int, Cell]] = {0: {header.number - 1: Cell("id")}}
            for row in (header, *body):
                for column, cell in row.cells.items():
                    columns.setdefault(column, {}).setdefault(row.number - 1, cell)
            # With more cells than the header, a line of a text file may have been cut at a decimal comma.
            if columns.keys() <= {0, *header.cells}:
                return replace(
                    sheet, rows=tuple(Row(at + 1, columns[at]) for at in sorted(columns)), turned=True, merged=()
                )
    return sheet


def _lists_ids(row: Row, targets: HeadingTargets) -> bool:
    """One student's sheet may have columns such as ``TH1`` and ``TH2``, so short IDs need a label that says so."""
    ids = [cell.text for column, cell in row.cells.items() if column]
    if len(set(ids)) < 2:
        return False
    if HEADINGS.label_role(row.text(0)) in ("id", "other_id") and len({text.rstrip("0123456789") for text in ids}) == 1:
        return ids[0].isalnum() and max(map(len, ids)) - min(map(len, ids)) < 2
    return all(map(is_student_number, ids)) and targets.find(row.text(0)) == HeadingTarget()
