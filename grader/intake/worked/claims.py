"""A value that a paper states, with all that could say which step it is for."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum

from grader.intake.worked.index import ClaimTarget
from grader.intake.worked.values import is_literal
from grader.wording import Message, shortened
from grader.working import Flow, Passage


class ClaimRank(IntEnum):
    """Of a step's claims, only those of the highest standing count, and they must agree."""

    FORMULA = 0
    """No value yet: symbols, or a title."""
    SUM = 1
    """Numbers that are not worked out."""
    ASIDE = 2
    """Said in passing: a premise, the far side of a comparison, the second name in ``a = b = 5``."""
    RESULT = 3


@dataclass(frozen=True, slots=True)
class ExamPlace:
    """The question and the part that headings put something in. Either is empty where they do not say."""

    question: str = ""
    part: str = ""
    firm: bool = True
    """False after a label such as ``1b:``, which answers its own part and need not head what follows."""


@dataclass(slots=True, eq=False)
class Claim:
    label: str
    """Empty for a value that stands alone."""
    text: str
    """The response."""
    passage: Passage = field(repr=False)
    number: int
    standing: ClaimRank = ClaimRank.RESULT
    lead: str = ""
    """The words that introduce it."""
    context: str = ""
    """Its lead, or where that has no words, the words of the statement or the line before."""
    title: str = ""
    """The last line of words above it, under the same heading: ``Second pipe:``."""
    working: tuple[str, ...] = ()
    """The chain between its label and its value."""
    more: str = ""
    """Further values straight after it: the rest of a list, or a rival."""
    remark: str = ""
    """Words after it that may bear on its value, such as a sense. They go to the marking with it."""
    sense_before: str = ""
    """Words before its name that may give it a sense."""
    line: str = ""
    """Where a line holds this claim alone, all that follows its label."""
    in_words: bool = False
    """Prose gives it, with no equals sign."""
    loose: bool = False
    """It is a number in a sentence, without even "is" or a colon before it."""
    explicit: bool = False
    """Its label is meant as an address, so headings do not matter."""
    exact: bool = False
    """As `Response.exact`."""
    doubt: Message | None = None
    scope: ExamPlace = field(default_factory=ExamPlace)
    candidates: list[ClaimTarget] = field(default_factory=list)
    """One, once it is placed."""
    guessed_among: list[ClaimTarget] = field(default_factory=list)
    """Where only order, position or a likeness chose its step: every step that it might have been for."""
    like_input: bool = False
    """Its label is an input's, though its value is not."""
    support: int = 0
    """How much shows that it is about its step: its working, and the step's other values beside it."""
    disputed: bool = False
    """Another claim on its step has another value."""
    harmless: bool = False
    """It restates an input or an earlier result."""

    @property
    def target(self) -> ClaimTarget | None:
        return self.candidates[0] if len(self.candidates) == 1 and not self.harmless else None

    @property
    def calculated(self) -> bool:
        return not all(map(is_literal, self.working))

    @property
    def quote(self) -> str:
        text = f"{self.label} = {self.text}" if self.label and not self.in_words else self.text
        return shortened(text, 80)


@dataclass(slots=True)
class Stretch:
    """A flow, once it is read."""

    flow: Flow
    claims: list[Claim] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    """What stands between its statements, without typography."""
    compared: list[str] = field(default_factory=list)
    """The sides of its inequalities."""
    scope: ExamPlace = field(default_factory=ExamPlace)


def quoted_with_places(values: Iterable[tuple[str, str]]) -> str:
    """Texts with where each stands, for a message: ``“p = 3” (line 2); “p = 4” (line 9)``."""
    return "; ".join(f"“{shortened(text, 80)}” ({place})" for text, place in values)
