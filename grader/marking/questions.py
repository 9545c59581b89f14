"""Doubts that are put to the instructor once for the whole class, and their answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.wording import Message

Answers = Mapping[str, bool]
"""The instructor's yes or no, by `ClassQuestion.key`."""


@dataclass(frozen=True, slots=True)
class ClassQuestion:
    """A yes-or-no question whose one answer settles a doubt on every paper that raises it."""

    key: str
    """Equal for every paper that raises the question. It is stored with the answer, so it must never change."""
    text: Message = field(compare=False)
    step: str = field(default="", compare=False)
    """The address of the step that it is about, if any. The answer goes stale when that step's meaning changes."""


@dataclass(slots=True)
class Inquiry:
    """The answers given so far, and the questions that marking one paper has raised, answered or not."""

    answers: Answers = field(default_factory=dict)
    raised: dict[str, ClassQuestion] = field(default_factory=dict)

    def ask(self, question: ClassQuestion) -> bool | None:
        """The instructor's answer, or None while the question is open."""
        self.raised.setdefault(question.key, question)
        return self.answers.get(question.key)
