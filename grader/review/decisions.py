"""What the instructor has decided: about which mark or question, what was typed, and what it rests on."""

from dataclasses import dataclass, field, replace
from typing import Literal

from grader.review.basis import Basis

Origin = Literal["items", "manual", "overrides", "questions"]
"""The sheet of review.xlsx on which a decision is made."""
EntryField = Literal["points", "reading", "comment", "answer"]
ENTRY_FIELDS: tuple[EntryField, ...] = ("points", "reading", "comment", "answer")


@dataclass(frozen=True, slots=True)
class DecisionTarget:
    """What a decision is about. A row that covers several students has a target for each."""

    origin: Origin
    student: str
    """Empty for a class-wide question."""
    address: str
    """Of a step, or of one of its items. A class-wide question may have none."""
    which: str = ""
    """The key of a class-wide question, or a number that tells apart several overrides of one mark."""

    @property
    def subject(self) -> tuple[str, str]:
        """The mark or the question, whichever sheet it is decided on."""
        return self.student, self.which if self.origin == "questions" else self.address


@dataclass(frozen=True, slots=True)
class Entry:
    """As typed. It is checked anew on every run, so that one that is refused can be shown and mended."""

    points: str = ""
    reading: str = ""
    comment: str = ""
    answer: str = ""
    """To a class-wide question."""

    def __bool__(self) -> bool:
        return self.decides or bool(self.comment)

    def __getitem__(self, name: EntryField) -> str:
        return str(getattr(self, name))

    @property
    def decides(self) -> bool:
        return bool(self.points or self.reading or self.answer)

    @property
    def filled(self) -> dict[str, str]:
        """The fields that hold something."""
        return {name: self[name] for name in ENTRY_FIELDS if self[name]}

    def over(self, under: "Entry") -> "Entry":
        """This entry, with its empty fields taken from `under`."""
        return replace(under, **self.filled)


@dataclass(frozen=True, slots=True)
class Decision:
    """The fields of one target that rest on the same basis, and so go stale together."""

    target: DecisionTarget
    entry: Entry
    basis: Basis | None = None
    """None where the student or the step was unknown when it was entered."""
    group: str = ""
    """Stands for the response and all that gives it its meaning. A late paper that has the same gets the same entry."""
    response: str = field(default="", compare=False)
    """What the student had written, or the question that was asked, to be shown if that changes."""
    other_exam: str = ""
    """The title of the exam that it was made for, if that may not be this one. It is then only offered."""
