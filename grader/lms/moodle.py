"""Moodle: an assignment's download and grading worksheet, a quiz's responses, and the gradebook."""

import re
from collections.abc import Mapping, Sequence

from grader.lms.model import Download, Lms, QuizExport
from grader.lms.uploads import (
    FeedbackUpload,
    MarkColumn,
    NewUpload,
    UploadContents,
    UploadFile,
    UploadLayout,
    as_key,
    student_id,
    username,
)
from grader.notation.numbers.patterns import DIGIT_RUN, exact_grouped_number, exact_number
from grader.roster import ColumnRole, Roles, StudentTable
from grader.spreadsheets.csv_writing import csv_bytes, csv_text
from grader.spreadsheets.model import Row
from grader.vocabulary.folding import tidy, words
from grader.vocabulary.heading_words import fits_template, is_phrase
from grader.vocabulary.lists import any_of, listed
from grader.wording import say

_SUBMISSION = re.compile(r"([^_]+)(?:_(\d+))?_assignsubmission_[a-z]+(?:_(.*))?")
_PARTICIPANT = re.compile(rf"{any_of('moodle.participant')}\s*\d+", re.IGNORECASE)
_PARTICIPANT_IN_ANY_LANGUAGE = re.compile(r"\D{6,}\d+")
_BLANK = re.compile(rf"(?:^|; ?){any_of('moodle.blank')} (\d+): ?", re.IGNORECASE)
_FILE = rf"([^:\n,][^:\n]{{0,200}}?) \({DIGIT_RUN}\s?(?:bytes|[KMG]B)\)"
_FILES = re.compile(
    rf"(?:{any_of('moodle.attachments')}: ?|^[^\d=:\n]{{1,40}}: ?)(?P<files>{_FILE})\Z", re.I | re.MULTILINE
)
_GRADE_ITEM = re.compile(r"(?:[^:]+: )?(?P<title>.+) \((?P<display>[^()]+)\)")
_LONGEST_NAME = 60


def _download(name: str) -> Download | None:
    if not (found := _SUBMISSION.fullmatch(name)):
        return None
    student = "" if fits_template(found[1], listed("moodle.anonymous")) else found[1].strip()
    # The students who are in no group share a folder that has no number.
    return Download(("moodle", found[2] or "0"), student, found[3] or "")


def _participant_column(_: Mapping[int, str], rows: Sequence[Row], roles: Roles) -> dict[int, ColumnRole]:
    """A worksheet's ``Participant 4711``. Where the heading or the word is in an unknown language, the other tells."""

    def holds(column: int, pattern: re.Pattern[str]) -> bool:
        return bool(rows) and all(pattern.fullmatch(tidy(row.text(column))) for row in rows[:5])

    columns = [column for column in roles.get("account", ()) if holds(column, _PARTICIPANT_IN_ANY_LANGUAGE)]
    if not columns and 0 not in roles.get("name", ()) and holds(0, _PARTICIPANT):
        columns = [0]
    return dict.fromkeys(columns, "account")


def _participant_number(text: str) -> str:
    return found[0] if (found := re.search(r"\d+$", text)) else ""


def _blanks(text: str) -> dict[int, str]:
    """``part 1: 12; part 2: ; part 3: x``"""
    pieces = _BLANK.split(text)
    return {} if pieces[0] else {int(n): part.strip() for n, part in zip(pieces[1::2], pieces[2::2], strict=True)}


def _listed_files(text: str) -> tuple[str, list[str]]:
    """``Attachments: a.jpg (1.2 MB), b.pdf (80 KB)`` follows the answer with no space before it."""
    if not (found := _FILES.search(text)):
        return text, []
    return text[: found.start()], [name.strip() for name in re.findall(_FILE, found["files"])]


def _grade_items(table: StudentTable) -> list[MarkColumn]:
    """The gradebook's columns, such as ``Quiz: Midterm (Real)``."""
    columns = []
    for index, heading in table.headings.items():
        if not (item := _GRADE_ITEM.fullmatch(heading)) or fits_template(item["title"], listed("moodle.total")):
            continue
        if is_phrase(item["display"], listed("moodle.in_points")):
            columns.append(MarkColumn(index, item["title"]))
        elif is_phrase(item["display"], listed("moodle.not_in_points")):
            refusal = say("export.not_numeric", file=table.sheet.file, column=heading)
            columns.append(MarkColumn(index, item["title"], refusal=refusal))
    return columns


def _new_gradebook(contents: UploadContents) -> UploadFile:
    """Moodle matches by one column. An unknown student stops the whole import, and a blank erases a mark."""
    rows = [[contents.key, csv_text(contents.column or contents.title)]]
    rows += [[row.key, row.mark] for row in contents.rows]
    return UploadFile(csv_bytes(rows, bom=True), say("moodle.advice", key=contents.key))


def _worksheet_columns(table: StudentTable) -> list[MarkColumn]:
    """After the grade, Moodle puts either its maximum or the words of its scale, one to a line, in every row."""
    grade = _headed(table, "grade")
    if grade is None:
        scales = [index for index in table.headings if "\n" in _common_text(table, index)]
        return [_scale_column(table, index - 1) for index in scales[:1]]
    maximum = _headed(table, "maximum")
    if maximum is None and _headed(table, "scale") is not None:
        return [_scale_column(table, grade)]
    if maximum is None and grade + 1 in table.headings and not any(grade + 1 in at for at in table.roles.values()):
        beside = _common_text(table, grade + 1)
        if exact_grouped_number(beside) is not None:
            maximum = grade + 1
        elif beside:
            return [_scale_column(table, grade)]
    title, file = table.headings[grade], table.sheet.file
    texts = set() if maximum is None else {row.text(maximum) for row in table.rows} - {""}
    # Moodle shows up to five decimals and groups no thousands, so 1,000 is one point.
    stated = {exact_number(text) or exact_grouped_number(text) for text in texts}
    if len(stated) > 1 or None in stated or 0 in stated:
        return [MarkColumn(grade, title, refusal=say("export.unclear_maximum", file=file))]
    return [MarkColumn(grade, title, next(iter(stated), None))]


def _headed(table: StudentTable, name: str) -> int | None:
    return next((at for at, heading in table.headings.items() if is_phrase(heading, listed(f"moodle.{name}"))), None)


def _common_text(table: StudentTable, column: int) -> str:
    """What every row that has anything there holds. Empty if they differ."""
    texts = {row.text(column) for row in table.rows} - {""}
    return texts.pop() if len(texts) == 1 else ""


def _scale_column(table: StudentTable, grade: int) -> MarkColumn:
    title = table.headings.get(grade, "")
    return MarkColumn(grade, title, refusal=say("export.not_numeric", file=table.sheet.file, column=title))


def _is_locked(table: StudentTable, row: Row, _: int) -> bool:
    changeable = _headed(table, "changeable")
    return changeable is not None and is_phrase(row.text(changeable), listed("moodle.no"))


def _feedback_path(number: str, student: str, file: str) -> str:
    # Moodle reads only the number, which it takes to follow the first underscore.
    name = " ".join(part for part in words(student) if part.isascii()).title()[:_LONGEST_NAME].strip()
    return f"{name or 'Participant'}_{number}_assignsubmission_file_{file}"


_KEYS = {
    "ID number": student_id,
    "Email address": lambda person: as_key(person.identifier("email")),
    "Username": username,
}
_NEW = NewUpload(_KEYS, say("moodle.key"), _new_gradebook)
# A point is a decimal mark in each of Moodle's languages, and a comma only in some: under English, 8,5 is 8.
_GRADEBOOK = UploadLayout(
    _grade_items, say("moodle.download"), decimal="point", advice=say("moodle.fill_advice"), new=_NEW
)
_WORKSHEET = UploadLayout(
    _worksheet_columns,
    say("moodle.worksheet_download"),
    is_expected=lambda table: table.accounts_of is LMS,
    locked=_is_locked,
    one_column=True,
    decimal="point",
    advice=say("moodle.worksheet_advice"),
)

LMS: Lms = Lms(
    "moodle",
    _participant_column,
    _participant_number,
    download=_download,
    numbers_each_assignment=True,
    numbers_groups=True,
    quiz=QuizExport(blanks=_blanks, listed_files=_listed_files),
    uploads={
        "moodle": _GRADEBOOK,
        # Its headings, identifiers and dates must be in the uploader's own language, so one is never made anew.
        "moodle-worksheet": _WORKSHEET,
        "moodle-feedback": FeedbackUpload(
            "moodle", say("moodle.participant"), _WORKSHEET, _feedback_path, say("moodle.feedback_advice")
        ),
    },
)
