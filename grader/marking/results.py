"""Marks, for one step, one student and a whole class."""

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from grader.marking.questions import ClassQuestion
from grader.rubric.scale import Scale
from grader.wording import Language

if TYPE_CHECKING:
    import pandas


class Status(StrEnum):
    """What became of a step or a value. docs/marking.md says what each earns."""

    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    PARTIAL = "partial"
    WRONG = "wrong"
    BLANK = "blank"
    REVIEW = "review"


@dataclass(frozen=True, slots=True)
class Mark:
    """All of its texts are in the rubric's language and decimal mark."""

    step: str
    status: Status
    points: Fraction
    max_points: Fraction
    response: str = ""
    value: float | str | None = None
    """The response as a number in the step's unit; text for a verdict, a formula or a complex number."""
    expected: float | str | None = None
    """The reference, likewise."""
    reason: str = ""
    reading: str = ""
    """How the response was read, for people: ``0,068 m``."""
    reference: str = ""
    """The reference as the key prints it."""
    place: str = ""
    label: str = ""
    """Set on the marks in `items`: the item's symbol in plain text, such as ``φ`` or ``S[2]``."""
    items: tuple["Mark", ...] = ()
    """A mark for each value of a step that has several. `step` is then the item's address."""
    decided: bool = False
    """The instructor gave the points or corrected the reading."""
    comment: str = ""
    """The instructor's words to the student."""


@dataclass(frozen=True, slots=True)
class StudentResult:
    """One student's marks, and who they are."""

    id: str
    name: str
    marks: tuple[Mark, ...]
    """One for each of `Results.steps`, in that order; none for an absent student."""
    group: str = ""
    variant: str = ""
    identifiers: tuple[tuple[str, str], ...] = ()
    absent: bool = False
    notes: tuple[str, ...] = ()
    """For the instructor alone: never on a score sheet."""
    questions: tuple[ClassQuestion, ...] = field(default=(), compare=False)
    """The class-wide questions that this paper raised, whether or not they have been answered."""

    @property
    def total(self) -> Fraction:
        return sum((mark.points for mark in self.marks), Fraction(0))

    @property
    def provisional(self) -> bool:
        return any(mark.status is Status.REVIEW for mark in self.marks)


@dataclass(frozen=True, slots=True)
class StepHeading:
    """What a report needs to know of a marked step, so that results stand without their rubric."""

    step: str
    question: str
    part: str
    label: str
    """The step's symbol in plain text."""
    text: str
    max_points: Fraction
    manual: bool = False


@dataclass(frozen=True, slots=True)
class Problem:
    """Something about a file that the instructor should look at."""

    file: str
    message: str


@dataclass(frozen=True, slots=True)
class FileRecord:
    """What became of one submitted file."""

    file: str
    fate: Literal["graded", "superseded", "ignored", "problem"]
    student: str = ""
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Results:
    """The marks of a whole class, with all that reports need to show them."""

    title: str
    language: Language
    decimal: Literal["comma", "point"]
    steps: tuple[StepHeading, ...]
    students: tuple[StudentResult, ...]
    problems: tuple[Problem, ...] = ()
    files: tuple[FileRecord, ...] = ()
    scale: Scale = field(default_factory=Scale)

    @property
    def max_points(self) -> Fraction:
        return sum((step.max_points for step in self.steps), Fraction(0))

    def to_frame(self) -> "pandas.DataFrame":
        """One row a mark."""
        import pandas

        return pandas.DataFrame(
            [
                (
                    student.id,
                    student.name,
                    mark.step,
                    str(mark.status),
                    float(mark.points),
                    float(mark.max_points),
                    mark.response,
                    mark.value,
                    mark.expected,
                    mark.reason,
                )
                for student in self.students
                for mark in student.marks
            ],
            columns=["id", "name", "step", "status", "points", "max_points", "response", "value", "expected", "reason"],
        )
