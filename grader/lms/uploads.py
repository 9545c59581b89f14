"""What a system may declare of the files that it takes back. `grader.export` makes and fills them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.roster import Person, StudentTable
from grader.spreadsheets.model import Row
from grader.wording import Message

_KEY = re.compile(r"\w[\w .@+'/-]*")


@dataclass(frozen=True, slots=True)
class MarkColumn:
    """A column that is meant for marks."""

    index: int
    title: str
    """Its heading without what the LMS adds to it."""
    out_of: Fraction | None = None
    refusal: Message | None = None
    """Why a number cannot go here after all."""


@dataclass(frozen=True, slots=True)
class UploadLayout:
    """Where the marks go in a file that is filled in."""

    columns: Callable[[StudentTable], Sequence[MarkColumn]]
    expected: Message | None = None
    """For an LMS: which download is wanted. Its columns and their maxima are then binding, and none can be added."""
    is_expected: Callable[[StudentTable], bool] = lambda _: True
    """Whether the table is that download."""
    locked: Callable[[StudentTable, Row, int], bool] = lambda *_: False
    """Whether the LMS holds this student's cell closed."""
    one_column: bool = False
    """The file is about one assignment, so marks that are in it already are that assignment's."""
    decimal: Literal["point"] | None = None
    """None follows the file."""
    workbook: bool = False
    advice: Message | None = None
    """What to do with the file."""
    new: "NewUpload | None" = None
    """For an LMS: None where only a download that is filled in will do."""


class UploadRow(NamedTuple):
    """One student in a new file."""

    id: str
    person: Person
    key: str
    mark: str


class UploadContents(NamedTuple):
    """What a new file is to say. Numbers are text with a decimal point."""

    title: str
    """Of the assessment."""
    column: str
    """The heading that the instructor asked for, if any."""
    item: MarkColumn | None
    """What `NewUpload.read_heading` makes of it."""
    out_of: str
    key: str
    """Which of `NewUpload.keys` names the students."""
    rows: Sequence[UploadRow]


class UploadFile(NamedTuple):
    """A new file, with what to tell the instructor about it."""

    content: bytes
    advice: Message | None
    notices: tuple[Message, ...] = ()


class NewUpload(NamedTuple):
    """How to make a CSV file of marks when there is no download to fill in."""

    keys: Mapping[str, Callable[[Person], str]]
    """The ways to name a student, by heading. The one that most students have is used."""
    keys_described: Message
    write: Callable[[UploadContents], UploadFile]
    read_heading: Callable[[str], MarkColumn | None] = lambda heading: None
    """What a heading says, if the instructor copied it from the LMS."""


class FeedbackUpload(NamedTuple):
    """A zip with a file for each student."""

    account: str
    """The kind of identifier, a number, by which the LMS knows whose a file is."""
    account_described: Message
    accounts_list: UploadLayout
    """The download that lists those numbers."""
    path: Callable[[str, str, str], str]
    """In the zip, from the student's number and name, and the file's own name."""
    advice: Message


Upload = UploadLayout | FeedbackUpload


def as_key(key: str) -> str:
    """Empty for a key that could run as a formula, since an LMS needs its keys unchanged."""
    return key if _KEY.fullmatch(key) else ""


def student_id(person: Person) -> str:
    """The student ID as a key."""
    return as_key(person.number)


def username(person: Person) -> str:
    """The username as a key."""
    return as_key(person.identifier("username"))
