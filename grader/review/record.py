"""What a review.xlsx showed when it was written. It travels inside the workbook, on a hidden sheet.

An entry is tied to the exam, the responses and the rubric that the instructor was looking at, not to those of the run
that reads it; and only by comparing with what was printed can an edit be told from an entry that was already there.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from grader.review.basis import Basis, PaperDigests
from grader.review.decisions import Decision, DecisionTarget
from grader.review.exams import ExamProfile
from grader.review.history import Event
from grader.vocabulary.folding import loose_id

REVIEW_NAME = "review.xlsx"


@dataclass(frozen=True, slots=True)
class PrintedRow:
    """One row of a table, as the grader wrote it."""

    shown: Mapping[str, str] = field(default_factory=dict)
    """By role, the cells that say what the row is about."""
    decisions: tuple[Decision, ...] = ()
    """What its yellow cells held, for each target that they speak for."""
    successor: DecisionTarget | None = None
    """Of a stale decision whose step was renamed: what it seems to be about now."""
    conflicts: tuple[Event, ...] = ()
    """The proposed values that it asks about, one for each student."""


@dataclass(frozen=True)
class PrintedRecord:
    exam: str
    profile: ExamProfile
    history: tuple[Event, ...]
    """The exam's whole history, so that the workbook alone can restore it."""
    steps: Mapping[str, str]
    """Fingerprints by address, in the order of `PaperDigests`."""
    items: Mapping[str, str]
    """For each item of a step that has several, its step."""
    papers: Mapping[str, PaperDigests]
    rows: Mapping[str, Mapping[str, PrintedRow]]
    """For each table, by what the row has in its last column."""
    headings: Mapping[str, Mapping[str, str]]
    """For each table, the headings of the columns that are read back, by their role."""
    tasks: Mapping[str, str] = field(default_factory=dict)
    """The `Basis.task` of each manual step."""

    def basis(self, target: DecisionTarget) -> Basis | None:
        """None if the workbook knew no such paper or step."""
        step = self.items.get(target.address, target.address)
        if target.origin == "questions":
            return Basis(self.steps.get(step, ""), "", "") if step in self.steps or not step else None
        if target.student not in self.papers or step not in self.steps:
            return None
        items = [item for item, holder in self.items.items() if holder == step] if step != target.address else []
        position = items.index(target.address) + 1 if items else 0
        index = list(self.steps).index(step)
        return self.papers[target.student].basis(index, self.steps[step], position, self.tasks.get(step, ""))

    def student(self, typed: str) -> str:
        """The one student that `typed` can mean, though it lost a leading zero; else `typed` itself."""
        fitting = () if typed in self.papers else self._by_loose_id.get(loose_id(typed), ())
        return fitting[0] if len(fitting) == 1 else typed

    @cached_property
    def _by_loose_id(self) -> Mapping[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        for student in self.papers:
            found[loose_id(student)] = (*found.get(loose_id(student), ()), student)
        return found
