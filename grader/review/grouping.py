"""Which open marks one decision can fairly cover."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from grader.errors import GraderError
from grader.marking.comparing.compare import compare
from grader.marking.marks import reference_of
from grader.marking.questions import Answers
from grader.marking.results import Mark, Status, StudentResult
from grader.marking.student import mark_submission
from grader.marking.submission import Submission
from grader.review.basis import Basis, digest, reference_digest, responses_to, spelled_alike, value_text
from grader.rubric.model import Item, Step
from grader.rubric.solving import Solution

_GROUP_LENGTH = 20


@dataclass(frozen=True)
class CaseGrouper:
    """All that bears on what one student's response is worth."""

    solution: Solution
    submission: Submission
    answers: Answers
    result: StudentResult

    @cached_property
    def marks(self) -> Mapping[str, Mark]:
        """By the address of a step or an item."""
        return marks_by_address(self.result)

    def group(self, step: Step, mark: Mark, basis: Basis) -> str:
        """Equal where the same text is open for the same cause, against the same reference, after the same slips."""
        values = self.solution.values
        return digest(
            mark.step,
            basis.step,
            reference_digest(step, values),
            value_text(mark.expected),
            *(value_text(values.get(need)) for need in _needs(step, mark.step)),
            *(f"{address}={text}" for address, text in self.earlier(step, mark.step)),
            spelled_alike(mark.response),
            spelled_alike(mark.reason),
            f"{self.submission.id} {basis.attachments}" if self._needs_the_paper(step, mark) else "",
            length=_GROUP_LENGTH,
        )

    def earlier(self, step: Step, address: str) -> tuple[tuple[str, str], ...]:
        """Along each line of the graph, the nearest value that the student gave, if it is not the key's."""
        items = self.solution.rubric.items
        pending, seen, earlier = _needs(step, address), set(), []
        while pending:
            if (need := pending.pop()) in seen or need not in items:
                continue
            seen.add(need)
            mark, working = self.marks.get(need), self.submission.responses.get(need)
            if mark and mark.status is not Status.BLANK:
                if mark.status is not Status.CORRECT and (text := mark.reading or mark.response):
                    earlier.append((need, spelled_alike(text)))
            elif mark or not working or not working.text:
                pending += items[need].needs
            elif not self._is_the_keys(items[need], working.text):
                earlier.append((need, spelled_alike(working.text)))
        return tuple(sorted(earlier))

    def _is_the_keys(self, item: Item, text: str) -> bool:
        """For a value of the working, which has no mark to say so."""
        _, reference = reference_of(self.solution, item, self.solution.values[item.address])
        try:
            return compare(reference, text, decimal=self.solution.rubric.decimal).status == Status.CORRECT
        except GraderError:
            return False

    def _needs_the_paper(self, step: Step, mark: Mark) -> bool:
        """The text alone does not settle it, so what was decided of one paper says nothing of another."""
        doubted = any(response.doubt for response in responses_to(step, self.submission).values())
        if doubted or not mark.response or any(item.rule.answer_form == "manual" for item in _items(step, mark.step)):
            return True
        if not self.submission.leftovers:
            return False
        bare = self._without_leftovers.get(mark.step)
        return bare is None or (bare.status, bare.reason) != (mark.status, mark.reason)

    @cached_property
    def _without_leftovers(self) -> Mapping[str, Mark]:
        return marks_by_address(mark_submission(self.solution, replace(self.submission, leftovers=()), self.answers))


def marks_by_address(result: StudentResult) -> dict[str, Mark]:
    return {mark.step: mark for step in result.marks for mark in (step, *step.items)}


def _items(step: Step, address: str) -> list[Item]:
    return [item for item in step.items if address in (step.address, item.address)]


def _needs(step: Step, address: str) -> list[str]:
    items = _items(step, address)
    own = {item.address for item in items}
    return [need for item in items for need in item.needs if need not in own]
