"""What a format knows about the files that it fills in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from grader.roster.student_table import StudentTable
from grader.spreadsheets.model import Row
from grader.wording import Message


@dataclass(frozen=True, slots=True)
class MarkColumn:
    """One that is meant for marks."""

    index: int
    title: str
    """Its heading without what the LMS adds to it."""
    out_of: Fraction | None = None
    refusal: Message | None = None
    """Why a number cannot go here after all."""


@dataclass(frozen=True, slots=True)
class UploadLayout:
    columns: Callable[[StudentTable], Sequence[MarkColumn]]
    expected: Message | None = None
    """For an LMS: which download is wanted. Its columns and their maxima are then binding, and none can be added."""
    needs: Callable[[StudentTable], bool] = lambda _: True
    """Whether the table is that download."""
    locked: Callable[[StudentTable, Row, int], bool] = lambda *_: False
    """Whether the LMS holds this student's cell closed."""
    one_column: bool = False
    """The file is about one assignment, so marks that are in it already are that assignment's."""
    decimal: Literal["point"] | None = None
    """None follows the file."""
    workbook: bool = False
    advice: Message | None = None
