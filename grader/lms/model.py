"""What a system may declare: how it names downloads, writes tables and quiz exports, and takes uploads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.lms.uploads import Upload
from grader.roster import Person, TableDialect
from grader.spreadsheets.model import Sheet


class Receipt(NamedTuple):
    """What an LMS's record of an attempt says. Each part may be empty."""

    name: str
    answer: str
    comment: str


@dataclass(frozen=True, slots=True)
class Download:
    """What the name that an LMS gave to a file or a folder says of it."""

    account: tuple[str, str]
    """The identifier of whoever handed it in, with its kind."""
    name: str = ""
    own: str = ""
    """What is left of the name: the student's own name for the file."""
    time: float | None = None
    logins: tuple[str, ...] = ()
    """What else in the name may be the student's login, such as the other ways to cut it from a title."""
    glued: bool = False
    """The account's number was written straight after a name, so its first digits may be the end of that name."""
    receipt: Callable[[str], Receipt] | None = None
    """How to read the file, if it is the LMS's record of an attempt."""
    without_boilerplate: Callable[[bytes], bytes] = lambda data: data
    """The file without what the LMS put around a typed answer."""

    @property
    def id(self) -> str:
        return Person(identifiers=(self.account,)).id


class QuizCell(NamedTuple):
    """A cell without what the quiz packed around the answer."""

    text: str
    variables: tuple[tuple[str, str], ...] = ()
    """The names and values that the quiz drew for this student's question."""


class QuizExport(NamedTuple):
    """What is peculiar to the table of a system's quiz. Each function leaves alone what another system wrote.

    Numbered headings need no code: they are the lists ``answer`` and ``question`` in the system's vocabulary.
    """

    questions_across: Callable[[Sheet], Sheet] = lambda sheet: sheet
    """The sheet with a row for each attempt."""
    question_title: Callable[[str], str] = lambda heading: heading
    """A heading without what the quiz added to the question's own words."""
    is_points: Callable[[str, str], bool] = lambda before, heading: False
    """From the heading before a column and its own: whether it holds the points that the quiz gave."""
    unpack: Callable[[str, str], QuizCell | None] = lambda text, heading: None
    blanks: Callable[[str], Mapping[int, str]] = lambda text: {}
    """The answers of a cell that holds several, by their numbers."""
    listed_files: Callable[[str], tuple[str, list[str]]] = lambda text: (text, [])
    """A cell's text without the list of the files that were sent with it, and their names."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Lms(TableDialect):
    """All that we know of one system. Whatever is left out, it does in no way of its own."""

    download: Callable[[str], Download | None] = lambda name: None
    """From the name of one file or folder, if this system gave it."""
    index_page: str = ""
    """The name of a file in its downloads that only lists the others."""
    numbers_each_assignment: bool = False
    """A student's account has another number in each assignment."""
    numbers_groups: bool = False
    """A group's download is named by the group's number, which may also be some student's."""
    quiz: QuizExport = field(default_factory=QuizExport)
    uploads: Mapping[str, Upload] = field(default_factory=dict)
    """By the name that ``--to`` takes."""
