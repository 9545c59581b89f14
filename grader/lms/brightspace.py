"""Brightspace: an assignment's download, and the export and import of grades."""

import re

from grader.errors import GraderError
from grader.lms.model import Download, Lms
from grader.lms.moments import moment
from grader.lms.uploads import MarkColumn, NewUpload, UploadContents, UploadFile, UploadLayout, student_id, username
from grader.notation.numbers.patterns import GROUPED_NUMBER, exact_grouped_number
from grader.roster import StudentTable
from grader.spreadsheets.csv_writing import csv_bytes, csv_text
from grader.wording import say

_SUBMISSION = re.compile(r"(\d+)-\d+ ?- ?(.+?) ?- ([^-]*\d{4},? \d{1,2}[_:h]?\d\d(?: ?[AP]M| SA| CH)?)(?: ?- ?(.+))?")
_ITEM = re.compile(r"(.*?)\s*(Points Grade|Grade Symbol|Text Grade)\s*(<.*>)?", re.IGNORECASE)
_MAXIMUM = re.compile(rf"Max\s*Points:\s*({GROUPED_NUMBER})", re.IGNORECASE)
_IN_WORDS = re.compile(r"<\s*(?:Pass\W?Fail|Select\s?Box|Text)\b", re.IGNORECASE)


def _download(name: str) -> Download | None:
    if not (found := _SUBMISSION.fullmatch(name)):
        return None
    # Some sites put the username before the name.
    login, student = re.split(" - | |$", found[2], maxsplit=1)
    logins = (login,) if login.islower() and student[:1].isupper() and not login[-6:].isdigit() else ()
    time = moment(found[3].replace("_", ":"))
    return Download(("brightspace", found[1]), student if logins else found[2], found[4] or "", time, logins)


def _columns(table: StudentTable) -> list[MarkColumn]:
    return [found for index, text in table.headings.items() if (found := _column(index, text, table.sheet.file))]


def _column(index: int, heading: str, file: str = "") -> MarkColumn | None:
    """From a heading such as ``Midterm Points Grade <Numeric MaxPoints:20>``."""
    if not (item := _ITEM.fullmatch(heading)):
        return None
    title, kind, details = item.groups("")
    if kind.casefold() != "points grade" or _IN_WORDS.match(details):
        return MarkColumn(index, title, refusal=say("export.not_numeric", file=file, column=heading))
    maximum = _MAXIMUM.search(details)
    return MarkColumn(index, title, exact_grouped_number(maximum[1]) if maximum else None)


def _new_grades(contents: UploadContents) -> UploadFile:
    item = contents.item or MarkColumn(0, contents.column or contents.title)
    if item.refusal:
        raise GraderError(say("export.heading_for_words", column=contents.column))
    rows = [[contents.key, csv_text(f"{item.title} Points Grade"), "End-of-Line Indicator"]]
    # The # before an ID is Brightspace's own way of keeping its zeros.
    rows += [[f"#{row.key}", row.mark, "#"] for row in contents.rows]
    return UploadFile(csv_bytes(rows), _GRADES.advice)


_GRADES = UploadLayout(
    _columns,
    say("brightspace.download"),
    is_expected=lambda table: bool(table.roles.keys() & {"id", "username"}),
    advice=say("brightspace.advice"),
    new=NewUpload(
        {"OrgDefinedId": student_id, "Username": username},
        say("brightspace.key"),
        _new_grades,
        lambda heading: _column(0, heading),
    ),
)

LMS = Lms("brightspace", download=_download, index_page="index.html", uploads={"brightspace": _GRADES})
