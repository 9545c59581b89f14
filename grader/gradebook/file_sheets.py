"""The gradebook's sheets that account for every file, and hold the notes for the instructor."""

from collections.abc import Mapping
from dataclasses import replace

from grader.gradebook.status_styles import STATUS_STYLES
from grader.marking.results import Results, Status
from grader.roster import in_list_order
from grader.spreadsheets import writing as styles
from grader.spreadsheets.writing import SheetWriter, WorkbookWriter
from grader.wording import catalogue

# What needs the instructor comes first.
_FATES = {"problem": Status.WRONG, "superseded": Status.PARTIAL, "ignored": Status.BLANK, "graded": Status.CORRECT}


def add_files(book: WorkbookWriter, results: Results) -> None:
    words = catalogue(results.language, "gradebook")
    sheet = _table(book, words, "files", {"file": 55, "fate": 14, "id": 16, "detail": 70}, len(results.files))
    order = list(_FATES)
    for row, record in enumerate(sorted(results.files, key=lambda record: order.index(record.fate)), 2):
        sheet.put_row(
            row,
            (record.file, words[f"fate_{record.fate}"], record.student, record.detail),
            (styles.CELL, STATUS_STYLES[_FATES[record.fate]], styles.IDENTIFIER, styles.CELL),
        )


def add_notes(book: WorkbookWriter, results: Results) -> None:
    # A problem with a student's file is often their note as well, and takes one row.
    files = {problem.message: problem.file for problem in results.problems}
    noted = in_list_order((student for student in results.students if student.notes), results.language)
    own = [(student.id, student.name, files.get(note, ""), note) for student in noted for note in student.notes]
    said = {(file, note) for _, _, file, note in own}
    notes = [("", "", p.file, p.message) for p in results.problems if (p.file, p.message) not in said] + own
    if notes:
        words = catalogue(results.language, "gradebook")
        sheet = _table(book, words, "notes", {"id": 16, "name": 24, "file": 35, "note": 85}, len(notes))
        for row, note in enumerate(notes, 2):
            sheet.put_row(row, note, (styles.IDENTIFIER, styles.CELL, styles.CELL, styles.CELL))


def _table(
    book: WorkbookWriter, words: Mapping[str, str], name: str, columns: Mapping[str, float], rows: int
) -> SheetWriter:
    sheet = book.sheet(words[f"{name}_sheet"], list(columns.values()), landscape=True)
    sheet.put(0, 0, words[f"{name}_title"], styles.TITLE, span=len(columns))
    sheet.put_row(1, [words[column] for column in columns], replace(styles.HEADER, align="left"))
    sheet.raw.freeze_panes(2, 0)
    sheet.raw.repeat_rows(1)
    sheet.raw.autofilter(1, 0, 1 + rows, len(columns) - 1)
    return sheet
