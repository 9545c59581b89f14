"""What every format is given, and what it gives back."""

from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from grader.marking.results import Results, StudentResult
from grader.roster import Person
from grader.rubric.scale import Scale, share_of
from grader.wording import Language, Message

_HUNDREDTH = Fraction(1, 100)


@dataclass(frozen=True, slots=True)
class Assessment:
    """The results of one exam or assignment, as a part of the mark."""

    title: str
    results: Results
    weight: Fraction
    """Its share of the mark. The shares add up to 1."""

    def share(self, student: StudentResult) -> Fraction:
        return share_of(student.total, self.results.max_points)

    def mark(self, student: StudentResult) -> Fraction:
        """As the gradebook shows it."""
        return self.results.scale.scaled(self.share(student))


@dataclass(frozen=True, slots=True)
class StudentMark:
    """One student across all the assessments."""

    id: str
    person: Person
    """`number` is empty where `id` is only a stand-in, such as an LMS's own number."""
    papers: tuple[StudentResult | None, ...]
    """One for each assessment; None where its results do not list the student."""
    share: Fraction | None
    """Of full marks. None is no mark, which is not 0."""

    @property
    def name(self) -> str:
        return self.person.name

    @property
    def provisional(self) -> bool:
        return any(paper.provisional for paper in self.papers if paper)


@dataclass(frozen=True, slots=True)
class MarkList:
    """Every student's mark. The first assessment sets the language and the scale."""

    title: str
    assessments: tuple[Assessment, ...]
    entries: tuple[StudentMark, ...]

    @property
    def language(self) -> Language:
        return self.assessments[0].results.language

    @property
    def decimal(self) -> str:
        return self.assessments[0].results.decimal

    @property
    def scale(self) -> Scale:
        return self.assessments[0].results.scale

    @property
    def marked(self) -> list[StudentMark]:
        return [entry for entry in self.entries if entry.share is not None]

    def scale_for(self, out_of: Fraction | None) -> Scale:
        """The rubric's rounding suits its own scale only: halves are fine out of 10, and crude out of 2."""
        if out_of is None or out_of == self.scale.out_of:
            return self.scale
        return replace(self.scale, out_of=out_of, round_to=_HUNDREDTH)

    def mark(self, entry: StudentMark, out_of: Fraction | None) -> Fraction | None:
        scale = self.scale_for(out_of)
        # Rounding can pass the maximum, and an LMS skips such a mark.
        return None if entry.share is None else min(scale.scaled(entry.share), scale.out_of)


@dataclass(frozen=True, slots=True)
class ExportOptions:
    """What the instructor asked for with ``--into``, ``--column`` and ``--out-of``."""

    into: Path | None = None
    column: str = ""
    out_of: Fraction | None = None


@dataclass(frozen=True, slots=True)
class Export:
    """A file that is ready to be written."""

    content: bytes
    suffix: str
    count: int
    """How many students have a mark, or a score sheet, in it."""
    notices: tuple[Message, ...] = ()
    advice: Message | None = None
    """What to do with the file."""
