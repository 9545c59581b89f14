"""One file, or one row of a class table: what it answers, and what it says of its owner."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from grader.intake.leftovers.loose_text import LooseText
from grader.intake.model import FileProblem
from grader.marking.submission import Leftover, Response
from grader.notation.responses.response import is_blank
from grader.roster import Person
from grader.wording import Message


@dataclass(frozen=True, slots=True)
class OwnerClaim:
    """Whose a paper is, going by its file's name or its row."""

    id: str
    """What it is graded under if nothing better is found."""
    name: str = ""
    group: str = ""
    account: tuple[str, str] | None = None
    """The LMS account that handed it in. Unlike the rest, no student can have mistyped it."""
    identifiers: tuple[tuple[str, str], ...] = ()
    firm: bool = False
    """`id` is meant as a student ID: if the roster lacks it, that is not put right from a name."""
    vague: bool = False
    """`id` names nobody: ``scan``, ``bai lam``, a row's number."""
    hints: tuple[str, ...] = ()
    """Parts of the path, any of which may be an ID, a login or a name."""
    own_number: str = ""
    """In an LMS's download, a student ID in the name that the student gave the file."""
    glued: bool = False
    """The account's number was written straight after a name, so its first digits may be the end of that name."""


@dataclass(frozen=True, slots=True)
class Sitting:
    """Papers of one student and one series are attempts, of which one counts."""

    series: str
    order: tuple[float, ...] = ()
    """Later is greater. Two figures where a date can be read both day first and month first; none where unknown."""
    finished: bool = True


@dataclass(frozen=True, slots=True)
class Paper:
    """One file or row as it was read. A student's papers together make their submission."""

    file: str
    responses: Mapping[str, Response] = field(default_factory=dict)
    stated: Person = field(default_factory=Person)
    """What the student wrote on it."""
    problems: tuple[Message, ...] = ()
    unread: Message | None = None
    """Why any answers that it holds have to be marked by hand."""
    row: str = ""
    """In a class table, the place of its row."""
    absent: bool = False
    claim: OwnerClaim = OwnerClaim("")
    sitting: Sitting | None = None
    leftovers: tuple[Leftover, ...] = ()
    """What it holds that was given to no step."""
    reading_notes: tuple[Message, ...] = ()
    """On how its file was read, as in `grader.spreadsheets.notices`."""
    members: tuple[str, ...] = ()
    """The members of the group: the student IDs at a document's head, or the IDs or names that a row lists."""
    supplement: bool = False
    """It has only leftovers, and does not by itself show that its owner handed anything in."""
    checksum: str = ""
    """Of what its file holds besides responses. A row of a class table has none."""

    @property
    def place(self) -> str:
        return self.row or self.file

    @property
    def answers_something(self) -> bool:
        return not all(is_blank(response.text) for response in self.responses.values())

    def with_leftovers(self, more: Iterable[Leftover]) -> "Paper":
        added = tuple(more)
        return replace(self, leftovers=self.leftovers + added) if added else self


@dataclass(frozen=True, slots=True)
class PaperBatch:
    """The papers of a table, a file or a whole class, with what is to be said of them together."""

    papers: tuple[Paper, ...] = ()
    problems: tuple[FileProblem, ...] = ()
    """Those that are no one student's."""
    notices: tuple[Message, ...] = ()
    ignored: Message | None = None
    """Why the file is nobody's work."""
    reading_notes: tuple[Message, ...] = ()
    """On how the file was read, besides those of its papers."""
    around: tuple[LooseText, ...] = ()
    """The text that stands outside the rows of a class table: titles, footnotes, signatures."""


def unread_paper(path: str, why: Message) -> PaperBatch:
    """A file that has to be marked by hand."""
    return PaperBatch((Paper(path, unread=why),))
