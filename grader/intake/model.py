"""What came of reading the submissions. Its messages are worded later, in the reader's language."""

from dataclasses import dataclass, replace
from typing import Literal

from grader.marking.leftovers import is_answered_about
from grader.marking.questions import Answers
from grader.marking.submission import Submission
from grader.wording import Message

Fate = Literal["graded", "superseded", "ignored", "problem"]
Attempt = Literal["latest", "first"]


@dataclass(frozen=True, slots=True)
class FileProblem:
    """Something in a file that the instructor should mend or look at."""

    file: str
    """From the top of the folder or zip, with forward slashes."""
    message: Message
    column: str = ""
    """The name of the column that it is about. An answer to a question about that column settles it."""


@dataclass(frozen=True, slots=True)
class FileFate:
    """What became of one file."""

    file: str
    fate: Fate
    student: str = ""
    """Empty for a class table, and for a file that is nobody's."""
    detail: Message | None = None


@dataclass(frozen=True, slots=True)
class Intake:
    """The submissions, and an account of the files that they came from."""

    submissions: tuple[Submission, ...]
    """In the roster's order, then in the order of files and rows."""
    problems: tuple[FileProblem, ...] = ()
    files: tuple[FileFate, ...] = ()
    """Every file, once."""
    notices: tuple[Message, ...] = ()
    """Choices made on the instructor's behalf, for the closing summary."""

    def once_answered(self, answers: Answers) -> "Intake":
        """Without the problems that these answers to the class's questions settle."""
        problems = (each for each in self.problems if not (each.column and is_answered_about(each.column, answers)))
        return replace(self, problems=tuple(problems))
