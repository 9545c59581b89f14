"""The one place that decides what the unused parts of a submission mean for its marks.

- A leftover whose question was answered yes is the response to that step. One answered no is set aside.
- Any other holds back a `blank` mark if it could be an answer to the step, and a mark that lost points if it would
  earn more.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

from grader.marking.judgement import Judgement
from grader.marking.questions import ClassQuestion, Inquiry
from grader.marking.results import Status
from grader.marking.submission import Leftover, Response
from grader.notation.response import is_blank
from grader.rubric.model import Item, Rubric, Step
from grader.wording import Message, say


def question_about(leftover: Leftover, address: str) -> ClassQuestion | None:
    """The question whose yes would make the leftover the response at `address`."""
    if leftover.question or not leftover.name:
        return leftover.question
    text = say("marking.ask_name", name=leftover.name, step=address)
    return ClassQuestion(f"name {address} {leftover.name}", text, address)


def with_answers(
    rubric: Rubric, responses: Mapping[str, Response], leftovers: Sequence[Leftover], inquiry: Inquiry
) -> tuple[Mapping[str, Response], list[Leftover]]:
    """The responses, with each leftover that the instructor has given to a step; and the leftovers that remain."""
    placed, remaining = dict(responses), []
    for leftover in leftovers:
        confirmed = list(_confirmed(rubric, leftover, inquiry))
        for address in confirmed:
            own, response = placed.get(address), _as_response(leftover)
            if own and not leftover.question and not is_blank(own.text) and own.text != leftover.text:
                doubt = say("marking.two_places", one=own.place, other=leftover.place)
                response = Response(f"{own.text} | {leftover.text}", own.place, doubt=doubt)
            placed[address] = response
        if not confirmed:
            remaining.append(leftover)
    return placed, remaining


def _confirmed(rubric: Rubric, leftover: Leftover, inquiry: Inquiry) -> Iterator[str]:
    if not inquiry.answers or not leftover.text:
        return
    addresses = leftover.steps[:1] if leftover.question else dict.fromkeys([*rubric.steps, *rubric.items])
    for address in addresses:
        question = question_about(leftover, address)
        if question and inquiry.answers.get(question.key) and inquiry.ask(question):
            yield address


def _as_response(leftover: Leftover) -> Response:
    return Response(leftover.text, leftover.place, leftover.exact)


def doubt_about(
    step: Step,
    item: Item,
    judgement: Judgement,
    leftovers: Sequence[Leftover],
    judge: Callable[[Response], Judgement],
    inquiry: Inquiry,
) -> Message | None:
    """Why `judgement` cannot stand while these leftovers are unexplained. `judge` tries a response in its place."""
    doubts = []
    for leftover in leftovers:
        if leftover.steps and step.address not in leftover.steps and item.address not in leftover.steps:
            continue
        if not _could_be_the_answer(leftover, judgement, judge):
            continue
        question = question_about(leftover, item.address) if leftover.text else None
        if question is None or inquiry.ask(question) is None:
            doubts.append(leftover.why)
    return doubts[0] if doubts else None


def _could_be_the_answer(leftover: Leftover, judgement: Judgement, judge: Callable[[Response], Judgement]) -> bool:
    if not leftover.text:
        return judgement.status is Status.BLANK
    instead = judge(_as_response(leftover))
    if leftover.question:
        return (instead.status, instead.credit) != (judgement.status, judgement.credit)
    if judgement.status is Status.BLANK:
        return instead.value is not None
    return judgement.status is not Status.REVIEW and instead.credit > judgement.credit
