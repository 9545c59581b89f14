"""A document, whatever format it came in: numbered lines of text, with its mathematics as LaTeX."""

from dataclasses import dataclass
from typing import Literal

from grader.spreadsheets.model import Aside
from grader.wording import Message, say

LineStyle = Literal["text", "heading", "comment"]
HiddenKind = Literal["picture", "equation", "include", "flood"]

OBJECT = "\ufffc"
"""Stands in the text where something that cannot be read was."""


@dataclass(frozen=True, slots=True)
class Line:
    """A line of running text, or a row of a table."""

    number: int
    """In the file, from 1; in Word, of the paragraph or row. Several lines may come from one line of the file."""
    cells: tuple[str, ...]
    """Running text is one cell. A cell may hold line breaks; one that a merged cell covers is empty.

    Empty cells at the end of a row are left out.
    """
    table: int = 0
    """The rows of one table share a number. Running text has 0."""
    style: LineStyle = "text"

    @property
    def text(self) -> str:
        return "\t".join(self.cells)


@dataclass(frozen=True, slots=True)
class Hidden:
    """Something that may hold answers which the grader cannot see."""

    number: int
    kind: HiddenKind


@dataclass(frozen=True, slots=True)
class Document:
    name: str
    lines: tuple[Line, ...]
    """In reading order, without the empty ones. A table inside a cell interrupts the row that holds it."""
    hidden: tuple[Hidden, ...] = ()
    asides: tuple[Aside, ...] = ()
    """Comments, footnotes and the like, whose words are not among the lines."""
    encoding: str = ""
    """The name of the file's encoding, if that had to be guessed."""

    def place(self, number: int) -> str:
        return f"{self.name}:{number}"

    @property
    def notes(self) -> tuple[Message, ...]:
        """For the instructor: one message for each kind of thing that could not be read."""
        numbers: dict[HiddenKind, list[int]] = {}
        for hidden in self.hidden:
            numbers.setdefault(hidden.kind, []).append(hidden.number)
        return tuple(
            say(f"documents.{kind}", place=self.place(found[0]), count=len(found)) for kind, found in numbers.items()
        )
