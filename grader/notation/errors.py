"""Text that cannot be read, or arithmetic that has no result."""

from grader.errors import GraderError
from grader.notation.tree import NOWHERE, Span
from grader.wording import Message


class NotationError(GraderError):
    """Whose fault it is depends on whose text it was: an author's is an error, a student's goes to review."""

    def __init__(self, message: Message, span: Span = NOWHERE) -> None:
        super().__init__(message)
        self.message = message
        self.span = span


class TooLargeError(NotationError):
    """A number that no float can hold, though it may still be compared as a formula."""
