"""Marks one submission, item by item in the order of computing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from grader.marking.acceptance import Acceptance
from grader.marking.judgement import NONE, Judgement, blank, own_fault
from grader.marking.leftovers import doubt_about, with_answers
from grader.marking.marks import step_mark
from grader.marking.questions import Answers, Inquiry
from grader.marking.results import Status, StepHeading, StudentResult
from grader.marking.rule import judged
from grader.marking.separators import misread_numbers
from grader.marking.spreading import spread
from grader.marking.submission import Leftover, Response, Submission
from grader.marking.unmarked_slips import UnmarkedSlips
from grader.marking.working import EarlierValues, Working
from grader.notation.grammar.cursor import Context
from grader.notation.limits import MAX_LENGTH
from grader.notation.numbers.literals import Convention, habit_of
from grader.notation.numbers.rounding import with_mark
from grader.notation.printing.plain import spoken_unit
from grader.rubric.fields import typeset
from grader.rubric.model import Input, Item, Rubric, Step
from grader.rubric.solving import Solution
from grader.wording import Message, say


def headings(rubric: Rubric) -> tuple[StepHeading, ...]:
    """A heading for each step that has points."""
    return tuple(
        StepHeading(step.address, step.question, step.part, _symbol(step), step.text, step.points, step.is_manual)
        for step in rubric.marked_steps
    )


def _symbol(step: Step) -> str:
    """The name of a table, a group or a verdict is no symbol, and would only puzzle a student who has its text."""
    is_number = step.shape in ("single", "array") and step.items[0].rule.answer_form not in ("words", "manual")
    return "" if step.text and not is_number and step.label == typeset(step.name)[1] else step.label


def mark_submission(solution: Solution, submission: Submission, answers: Answers | None = None) -> StudentResult:
    """One student's marks. `answers` are the instructor's, to the class-wide questions."""
    rubric, marks, inquiry = solution.rubric, [], Inquiry(answers or {})
    if not submission.absent:
        unused = (*submission.leftovers, *misread_numbers(solution, submission.responses))
        given, leftovers = with_answers(rubric, submission.responses, unused, inquiry)
        typed = (response.text[:MAX_LENGTH] for response in given.values() if not response.exact)
        working = Working(solution, Convention(rubric.decimal, habit_of(typed)), inquiry)
        responses = spread(rubric, given, working.convention)
        paper = _SubmissionMarker(working, leftovers, UnmarkedSlips(working))
        for step in rubric.steps.values():
            answered = [(item, responses.get(item.address)) for item in step.items]
            outcomes = [(item, response, paper.settle(step, item, response)) for item, response in answered]
            if step.points:
                marks.append(step_mark(solution, step, outcomes, given.get(step.address)))
    notes = tuple(note.text(rubric.language) for note in submission.notes)
    return StudentResult(
        submission.id,
        submission.name,
        tuple(marks),
        submission.group,
        submission.variant or submission.stated_variant,
        submission.identifiers,
        submission.absent,
        notes,
        tuple(inquiry.raised.values()),
    )


@dataclass(frozen=True, slots=True)
class _SubmissionMarker:
    """One submission while it is being marked."""

    working: Working
    leftovers: Sequence[Leftover]
    unmarked_slips: UnmarkedSlips

    def settle(self, step: Step, item: Item, response: Response | None) -> Judgement:
        """The item's judgement once all doubts are counted, which is also recorded for the steps after it."""
        if item.rule.answer_form == "manual":
            return _judge(self.working, item, Response(""))
        judgement = _judge(self.working, item, response) if response else blank()
        doubt = self._doubt(step, item, response, judgement)
        if response and step.points and item.marked:
            judgement = self.unmarked_slips.charge(item, judgement, lambda other: _judge(other, item, response))
        elif response:
            self.unmarked_slips.note(item, replace(judgement, status=Status.REVIEW) if doubt else judgement)
        if doubt or judgement.status is not Status.BLANK:
            self.working.record(item, judgement, doubted=doubt is not None)
        if doubt:
            return replace(judgement, status=Status.REVIEW, reason=say("marking.doubted", doubt=doubt), credit=NONE)
        return judgement

    def _doubt(self, step: Step, item: Item, response: Response | None, judgement: Judgement) -> Message | None:
        """Why the response may not be the student's answer to this item."""
        working, by_position = self.working, response is not None and response.by_position
        if by_position and judgement.status is Status.WRONG and _fits_a_sibling(working, step, judgement):
            return say("marking.list_layout")
        if response and response.doubt:
            return response.doubt
        if not self.leftovers:
            return None
        # A leftover that is only being tried raises no questions of its own.
        trial = replace(working, inquiry=Inquiry(working.inquiry.answers))
        return doubt_about(step, item, judgement, self.leftovers, partial(_judge, trial, item), working.inquiry)


def _judge(working: Working, item: Item, response: Response) -> Judgement:
    rubric = working.solution.rubric
    convention = Convention("point", "point") if response.exact else working.convention
    try:
        context = Context(
            convention,
            units=rubric.units,
            expected=spoken_unit(item.unit, rubric.language),
            signs=item.policy.signs,
            currency=item.policy.currency,
            symbols=_names_seen_by(working.solution, item),
        )
        judgement = judged(item).judge(EarlierValues(working, item), response.text, context)
    except Exception as error:
        judgement = own_fault(error)
    if response.exact and rubric.decimal == "comma":
        judgement = replace(judgement, reading=with_mark(judgement.reading, "comma"))
    return judgement


def _names_seen_by(solution: Solution, item: Item) -> frozenset[str]:
    """The names of the exam's inputs, and of all that the item's question declares."""
    key = ("names", item.address)
    if key not in solution.memo:
        rubric = solution.rubric
        question = next(each for each in rubric.questions if item.address.startswith(f"{each.id}."))
        named: list[Input | Step] = [*rubric.inputs, *question.inputs, *question.steps]
        solution.memo[key] = frozenset(each.name for each in named)
    names: frozenset[str] = solution.memo[key]
    return names


def _fits_a_sibling(working: Working, step: Step, judgement: Judgement) -> bool:
    """Values listed without their names may just be in another order."""
    if not isinstance(judgement.value, float):
        return False
    for item in step.items:
        if item.rule.methods:
            own = EarlierValues(working, item).as_written.plainest.result(item.rule.methods[0].compute)
            results = (result for result in (working.solution.values[item.address], own) if isinstance(result, float))
            if any(
                Acceptance(item.policy, item.digits).accepts(judgement.value, item.unit.from_si(r)) for r in results
            ):
                return True
    return False
