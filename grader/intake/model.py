"""What came of reading the submissions. Its messages are worded later, in the reader's language."""

from dataclasses import dataclass
from typing import Literal

from grader.marking.submission import Submission
from grader.wording import Message

Fate = Literal["graded", "superseded", "ignored", "problem"]
Attempt = Literal["latest", "first"]


@dataclass(frozen=True, slots=True)
class FileProblem:
    file: str
    """From the top of the folder or zip, with forward slashes."""
    message: Message


@dataclass(frozen=True, slots=True)
class FileFate:
    file: str
    fate: Fate
    student: str = ""
    """Empty for a class table, and for a file that is nobody's."""
    detail: Message | None = None


@dataclass(frozen=True, slots=True)
class Intake:
    submissions: tuple[Submission, ...]
    """In the roster's order, then in the order of files and rows."""
    problems: tuple[FileProblem, ...] = ()
    files: tuple[FileFate, ...] = ()
    """Every file, once."""
    notices: tuple[Message, ...] = ()
    """Choices made on the instructor's behalf, for the closing summary."""
