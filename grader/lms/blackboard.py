"""Blackboard: an assignment's download with its receipts, a test's results, and the Grade Center."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.lms.model import Download, Lms, QuizExport, Receipt
from grader.lms.moments import moment
from grader.lms.uploads import MarkColumn, NewUpload, UploadContents, UploadFile, UploadLayout, as_key
from grader.notation.numbers.patterns import GROUPED_NUMBER, exact_grouped_number, exact_number
from grader.roster import StudentTable
from grader.spreadsheets.csv_writing import csv_bytes, csv_text
from grader.spreadsheets.model import Cell, Row, Sheet
from grader.vocabulary.folding import squashed
from grader.vocabulary.heading_words import is_phrase
from grader.vocabulary.lists import listed
from grader.wording import say

_ATTEMPT = re.compile(r"(.*)_([^_]+)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|\.txt)")
_NAME = re.compile(r"Name: (.*) \(\S+\)")
_TYPED = re.compile(r"^Submission Field:\n(.*?)^Comments:", re.MULTILINE | re.DOTALL)
_COMMENTS = re.compile(r"^Comments:\n(.*?)^Files:", re.MULTILINE | re.DOTALL)
_COLUMN = re.compile(r"(?P<title>.*?)\s*(?:\[(?P<worth>[^\[\]]*)\])?\s*\|\s*\d+")
_WORTH = re.compile(rf"[^:]*:\s*(?P<calculated>[^\d:]*)(?P<points>{GROUPED_NUMBER})\s*(?P<display>.*)")


def _download(name: str) -> Download | None:
    if not (found := _ATTEMPT.fullmatch(name)):
        return None
    title = found[1].split("_")
    longer = tuple("_".join([*title[start:], found[2]]) for start in range(1, len(title)))
    receipt = None if found[4] else _receipt
    return Download(("username", found[2]), "", found[4] or "", moment(found[3]), longer, receipt=receipt)


def _receipt(text: str) -> Receipt:
    name = _NAME.match(text)
    typed, comment = (found[1].strip() if (found := part.search(text)) else "" for part in (_TYPED, _COMMENTS))
    return Receipt(
        name[1] if name else "",
        "" if typed.startswith("There is no student submission text") else typed,
        "" if comment.startswith("There are no student comments") else comment,
    )


def _questions_across(sheet: Sheet) -> Sheet:
    """A test's results "by question and user", with a row for each answer, as its results "by user"."""
    if not sheet.rows:
        return sheet
    header, *body = sheet.rows
    columns = {squashed(cell.text): column for column, cell in header.cells.items()}
    if not columns.keys() >= {"username", "questionid", "question", "answer"}:
        return sheet
    start = columns["questionid"]
    headings = {column: cell for column, cell in header.cells.items() if column < start}
    slots: dict[str, int] = {}
    # Each attempt of a student's is a row, which ends when one of its questions comes again.
    attempts: dict[str, list[tuple[int, dict[int, Cell]]]] = {}
    for row in body:
        slot = slots.setdefault(row.text(start), start + 2 * len(slots))
        own = attempts.setdefault(row.text(columns["username"]), [])
        if not own or slot in own[-1][1]:
            own.append((row.number, {column: cell for column, cell in row.cells.items() if column < start}))
        pair = {slot: row.cell(columns["question"]), slot + 1: row.cell(columns["answer"])}
        own[-1][1].update({column: cell for column, cell in pair.items() if cell.text})
    for number, slot in enumerate(slots.values(), 1):
        headings |= {slot: Cell(f"Question {number}"), slot + 1: Cell(f"Answer {number}")}
    rows = (Row(number, dict(sorted(cells.items()))) for own in attempts.values() for number, cells in own)
    return replace(sheet, rows=(Row(header.number, headings), *rows))


def _columns(table: StudentTable) -> list[MarkColumn]:
    columns = (
        _column(index, text, table.sheet.file, [row.cell(index) for row in table.rows])
        for index, text in table.headings.items()
    )
    return [column for column in columns if column]


def _column(index: int, heading: str, file: str = "", cells: Sequence[Cell] = ()) -> MarkColumn | None:
    """From a heading such as ``Midterm [Total Pts: 20 Score] |4711``."""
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
    refusal = say("blackboard.other_display", file=file, column=title, display=worth["display"])
    return MarkColumn(index, title, out_of, refusal)


def _takes_points(display: str, cells: Sequence[Cell]) -> bool:
    """A display is translated, and a school can add its own, so one that is not known must show plain numbers."""
    if not display or is_phrase(display, listed("blackboard.in_points")):
        return True
    shows_numbers = any(exact_number(cell.text) is not None for cell in cells)
    return shows_numbers and not is_phrase(display, listed("blackboard.not_in_points"))


def _new_grade_center(contents: UploadContents) -> UploadFile:
    notices = []
    if borrowed := sum(not row.person.identifier("username") for row in contents.rows):
        notices.append(say("blackboard.id_as_username", count=borrowed))
    if not contents.item:
        notices.append(say("blackboard.text_column"))
    rows = [[contents.key, csv_text(contents.column or contents.title)]]
    rows += [[row.key, row.mark] for row in contents.rows]
    return UploadFile(csv_bytes(rows, quote_all=True), _GRADE_CENTER.advice, tuple(notices))


_GRADE_CENTER = UploadLayout(
    _columns,
    say("blackboard.download"),
    is_expected=lambda table: "username" in table.roles,
    advice=say("blackboard.advice"),
    new=NewUpload(
        {"Username": lambda person: as_key(person.identifier("username") or person.number)},
        say("blackboard.key"),
        _new_grade_center,
        lambda heading: _column(0, heading),
    ),
)

LMS = Lms(
    "blackboard",
    download=_download,
    quiz=QuizExport(questions_across=_questions_across),
    uploads={"blackboard": _GRADE_CENTER},
)
