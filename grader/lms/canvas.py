"""Canvas: an assignment's or a quiz's download, a quiz's student analysis, and the gradebook."""

import re
from collections.abc import Mapping, Sequence

from grader.lms.model import Download, Lms, QuizCell, QuizExport
from grader.lms.uploads import MarkColumn, NewUpload, UploadContents, UploadFile, UploadLayout, student_id, username
from grader.notation.numbers.patterns import DIGITS_AND_MARKS, PROGRAM_NUMBER, exact_grouped_number
from grader.roster import ColumnRole, Person, Roles, StudentTable
from grader.spreadsheets.csv_writing import csv_bytes, csv_text
from grader.spreadsheets.model import Row
from grader.vocabulary.folding import squashed
from grader.vocabulary.heading_words import is_phrase
from grader.vocabulary.lists import listed
from grader.wording import say

_SUBMISSION = re.compile(r"([^\W_]+)_(?:(?:LATE|late)_)?([1-9]\d*)_(?:[1-9]\d{2,}_(.+)|(?:text|link)(?:-\d+)?\.html)")
_QUIZ_FILE = re.compile(r"([a-z\d_-]*?)(\d+)_question_\d+_\d+_(.+)")
_ANONYMOUS = re.compile(r"(?:LATE_)?anon_(?:LATE_)?([A-Za-z0-9]{5})_(?:\d+_(.+)|(?:text|link)\.html)")
_PAGE_HEADING = re.compile(rb"(<title>([^<]*)</title>.*?<body>\s*)<h1>\2</h1>", re.DOTALL)
_QUESTION_ID = re.compile(r"^\d{3,}: ")
_VARIABLE = re.compile(rf"([^\W\d]\w*)=>({PROGRAM_NUMBER}),")
# Before a letter, it is LaTeX's thin space.
_ESCAPED_COMMA = re.compile(r"\\,(?=[\d ])")
_ASSIGNMENT = re.compile(r"(.*?)\s*\((\d+)\)")
# Canvas imports no column with such a heading.
_DISCARDED = re.compile(r"\b(Current|Final)\s+(Score|Points|Grade)", re.IGNORECASE)


def _download(name: str) -> Download | None:
    if found := _ANONYMOUS.fullmatch(name):
        return _submission(f"anon-{found[1]}", "", found[2])
    if found := _QUIZ_FILE.fullmatch(name):
        return Download(("canvas", found[2]), found[1].replace("_", " ").strip(), found[3], glued=True)
    found = _SUBMISSION.fullmatch(name)
    if not found or found[1] != found[1].lower() or found[1].isdigit():
        return None
    return _submission(found[2], found[1], found[3])


def _submission(number: str, student: str, file: str | None) -> Download:
    if file:
        return Download(("canvas", number), student, file)
    return Download(("canvas", number), student, without_boilerplate=_without_page_heading)


def _without_page_heading(data: bytes) -> bytes:
    """A typed answer is headed with the assignment's title, such as "Problem 2", which is no part of it."""
    return _PAGE_HEADING.sub(lambda page: page[1] + b"\n" * page[2].count(b"\n"), data, count=1)


def _id_column(headings: Mapping[int, str], rows: Sequence[Row], roles: Roles) -> dict[int, ColumnRole]:
    """In Canvas's tables, ``ID`` is its own number."""
    telling = any(is_phrase(heading, listed("canvas.telling")) for heading in headings.values())
    if not telling and not any(map(_is_maxima, rows[:3])):
        return {}
    return {column: "account" for column in roles.get("other_id", ()) if squashed(headings[column]) == "id"}


def _is_maxima(row: Row) -> bool:
    return is_phrase(row.text(0), listed("canvas.maxima"))


def _is_points(before: str, heading: str) -> bool:
    """Each question's column is followed by one that is headed with what the question is worth."""
    return bool(_QUESTION_ID.match(before) and re.fullmatch(f"(?:{DIGITS_AND_MARKS})?", heading))


def _unpack(text: str, heading: str) -> QuizCell | None:
    """A formula question's cell starts with the values that were drawn: ``b=>2.5,h=>4,10``."""
    if not _QUESTION_ID.match(heading):
        return None
    variables = []
    while found := _VARIABLE.match(text):
        variables.append((found[1], found[2]))
        text = text[found.end() :]
    if _ESCAPED_COMMA.search(text) and "=" not in text:
        # Where the student's own commas are escaped, the others part the blanks of one question.
        text = re.sub(r"(?<!\\),", "; ", text)
    return QuizCell(_ESCAPED_COMMA.sub(",", text), tuple(variables))


def _is_gradebook(table: StudentTable) -> bool:
    """``ID`` follows the name, which takes one column or two."""
    first, second, third = (squashed(table.headings.get(index, "")) for index in range(3))
    return second == "id" or (first, second, third) == ("lastname", "firstname", "id")


def _assignments(table: StudentTable) -> list[MarkColumn]:
    # The row of maxima is known by having no student, since its label is translated.
    naming = [index for role in ("account", "id", "username") for index in table.roles.get(role, ())]
    below = [row for row in table.sheet.rows if row.number > table.header.number][:3]
    maxima = max((row for row in below if not any(map(row.text, naming)) and row.text(0)), key=_is_maxima, default=None)
    found = []
    for index, heading in table.headings.items():
        out_of = exact_grouped_number(maxima.text(index)) if maxima else None
        assignment = _ASSIGNMENT.fullmatch(heading)
        if assignment or (out_of and not _DISCARDED.search(heading)):
            refusal = say("export.unclear_maximum", file=table.sheet.file) if out_of == 0 else None
            found.append(MarkColumn(index, assignment[1] if assignment else heading, out_of, refusal))
    return found


def _new_gradebook(contents: UploadContents) -> UploadFile:
    # Canvas would take the year in "Midterm (2026)" for the ID of an assignment.
    heading = _DISCARDED.sub(r"\1-\2", contents.column or _ASSIGNMENT.sub(r"\1 \2", contents.title))
    rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", csv_text(heading)],
        ["Points Possible", "", "", "", "", contents.out_of],
    ]
    for row in contents.rows:
        rows.append([csv_text(row.person.name or row.id), *_keys(row.person), csv_text(row.person.group), row.mark])
    return UploadFile(csv_bytes(rows), _GRADEBOOK.advice)


def _keys(person: Person) -> tuple[str, str, str]:
    """``ID`` is Canvas's own number: a student ID there would be someone else's."""
    own = person.identifier("canvas")
    return own if own.isdecimal() else "", student_id(person), username(person)


_GRADEBOOK = UploadLayout(
    _assignments,
    say("canvas.download"),
    is_expected=_is_gradebook,
    locked=lambda _, row, column: row.text(column).upper() == "EX",
    advice=say("canvas.advice"),
    # With no key at all Canvas would go by the name, and could pick a namesake.
    new=NewUpload({"any": lambda person: " ".join(_keys(person)).strip()}, say("canvas.key"), _new_gradebook),
)

LMS = Lms(
    "canvas",
    _id_column,
    download=_download,
    quiz=QuizExport(question_title=lambda heading: _QUESTION_ID.sub("", heading), is_points=_is_points, unpack=_unpack),
    uploads={"canvas": _GRADEBOOK},
)
