"""What marking concludes about one value, before points and wording are put to it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.wording import Message, say

FULL, NONE = Fraction(1), Fraction(0)


@dataclass(slots=True)
class Judgement:
    """The status of one value, the share that it earns and why, and what later steps may build on."""

    status: Status
    reason: Message
    credit: Fraction = NONE
    """The share of the value's points that it earns."""
    value: Any = None
    """As read: a number in the step's unit, or text."""
    reading: str = ""
    """As read, for people."""
    carried: tuple[Any, ...] = ()
    """What the student may have gone on with, likeliest first (numbers in SI). Empty where there is no telling."""
    last_place: int | None = None
    """The decimal place, in the step's unit, to which a number was written."""
    sound: bool = False
    """The value itself follows from what came before it, whatever its form has cost."""
    inherited: bool = False
    """It is sound, but carries an earlier slip."""
    unsure: bool = False
    """The student may have gone on with another value than `carried`."""
    expected: Any = None
    """In SI, where this student's reference is not the key's, because of a choice of their own."""


def right(reason: Message) -> Judgement:
    """A judgement of full credit."""
    return Judgement(Status.CORRECT, reason, FULL, sound=True)


def blank() -> Judgement:
    return Judgement(Status.BLANK, say("marking.blank"))


def unreadable(error: NotationError) -> Judgement:
    """Unreadable is never wrong: it goes to review, with the cause."""
    return Judgement(Status.REVIEW, say("marking.unreadable", cause=error.message))


def own_fault(error: Exception) -> Judgement:
    """A defect of ours is never the student's mistake, and never stops the class."""
    return Judgement(Status.REVIEW, say("marking.own_fault", cause=type(error).__name__))
