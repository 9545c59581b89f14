"""What a student handed in, whatever file it came from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from grader.marking.questions import ClassQuestion
from grader.wording import Message


@dataclass(frozen=True, slots=True)
class SheetCell:
    """What a cell still shows of how its number was typed."""

    file: str
    grouped: bool = False
    """It has the format that a spreadsheet gives to a number typed with separators of thousands."""
    beside_text: bool = False
    """Decimal numbers elsewhere in its table stayed text, so the spreadsheet expected the other mark."""


@dataclass(frozen=True, slots=True)
class Response:
    text: str
    place: str = ""
    """Where it was found, such as ``bai1.docx:12`` or ``class.xlsx!C7``."""
    exact: bool = False
    """A spreadsheet stored it as a number: its point is a decimal mark, and says nothing of the student's habit."""
    doubt: Message | None = None
    """Why it may not be the student's answer to this step. It sends the step to review."""
    by_position: bool = False
    """It is one of several values that were listed without their names."""
    cell: SheetCell | None = None
    """Set where it comes from a table, whose spreadsheet may have misread its decimal mark."""


@dataclass(frozen=True, slots=True)
class Leftover:
    """A part of a submission that its reader could not give to a step: a cell, a line, an attachment.

    A reader only reports it. What it means for the marks is decided in `marking.leftovers`.
    """

    why: Message
    """Why it was not used, for the instructor. It follows “For the instructor to check:” on the marks held back."""
    place: str
    text: str = ""
    """What it says. Empty where the grader cannot look inside, as with a scan."""
    exact: bool = False
    """As for a `Response`."""
    steps: tuple[str, ...] = ()
    """The addresses of the steps that it can belong to. Empty if that may be any."""
    name: str = ""
    """The heading or label that it has on every paper. The class is then asked “Is `name` step …?”."""
    question: ClassQuestion | None = None
    """Asked instead. A yes makes `text` the response to the first of `steps`, and a no sets it aside.

    With no `text`, it asks whether the leftover may overrule a response that lost points.
    """
    standing: Literal["unlikely", "possible", "rival", "remark", "caveat"] = "possible"
    """How much suggests that it answers `steps`. A `rival` may be meant in place of the response that was found.

    A `remark` is no answer but words that were not understood, and a `caveat` is a remark that speaks of `steps`.
    """
    sample: str = ""
    """A few of the cells that stand under `name`, for the question to quote."""
    doubt: Message | None = None
    """As for a `Response`: what would still be in doubt if it were given to a step."""
    settled: frozenset[str] = frozenset()
    """The addresses that the instructor has read for the student, on which it no longer bears."""


@dataclass(frozen=True, slots=True)
class Submission:
    id: str
    responses: Mapping[str, Response]
    """By address: of a step (``1.p_max``), of one of its items (``4.phi``, ``3.s[2]``), or of a whole column (``3.s``).

    A response to a step of several items, or to a column, is a list that marking spreads over the items.
    """
    name: str = ""
    group: str = ""
    """The class or section, from the roster."""
    variant: str = ""
    """The number of the data set that the roster gives this student."""
    stated_variant: str = ""
    """The number of the data set that the student says they used."""
    identifiers: tuple[tuple[str, str], ...] = ()
    """What an LMS knows the student by: ``email``, ``username``, or its own number under the LMS's name."""
    absent: bool = False
    """On the roster, with nothing handed in."""
    notes: tuple[Message, ...] = ()
    """For the instructor alone."""
    leftovers: tuple[Leftover, ...] = ()
    attachments: frozenset[str] = frozenset()
    """Checksums of what only a person can mark: scans, files that may hold drawings, prose. File names play no part."""
    off_roster: bool = False
    """A roster was given, and this student is not on it."""
    variant_doubt: Message | None = None
    """Set where the student's own files name different data sets; in grading, wherever the variant is a guess."""
