"""The one place that decides what the unused parts of a submission mean for its marks.

| The leftover | Holds back |
|---|---|
| Cannot be looked into | `blank`; and, until its question is answered no, a mark that lost points |
| Is `unlikely` to be an answer | A mark that it would raise |
| Is a `possible` answer | The same, and `blank` wherever it is of the kind that the step asks for |
| Is a `rival`, or has a question of its own | Any mark that it would change, `correct` too |
| Is a `remark` | A mark that lost points |
| Is a `caveat` | Every mark of its steps |

After a no to its question, a leftover is set aside. After a yes, one that may be an answer is that step's response.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from grader.marking.judgement import Judgement
from grader.marking.questions import Answers, ClassQuestion, Inquiry
from grader.marking.results import Status
from grader.marking.submission import Leftover, Response
from grader.notation.responses.response import is_blank
from grader.rubric.model import Item, Rubric, Step
from grader.wording import Message, say

_LOST_POINTS = (Status.WRONG, Status.PARTIAL)
_WORDS_ONLY = ("remark", "caveat")


def column_question(relation: str, address: str, name: str, sample: str) -> ClassQuestion:
    """Whether what stands under `name` on every paper is related so to the step. `sample` quotes some of it."""
    text = say(f"leftovers.ask_{relation}", name=name, step=address)
    text = say("leftovers.with_sample", question=text, sample=sample) if sample else text
    return ClassQuestion(f"{relation} {address} {name}", text, address)


def is_answered_about(name: str, answers: Answers) -> bool:
    """Whether the instructor has answered a `column_question` about this name."""
    return any(key.split(" ", 2)[2:] == [name] for key in answers)


def question_about(leftover: Leftover, address: str) -> ClassQuestion | None:
    """The question whose yes would make the leftover the response at `address`."""
    if leftover.question or not leftover.name:
        return leftover.question
    return column_question("name", address, leftover.name, leftover.sample)


def with_answers(
    rubric: Rubric, responses: Mapping[str, Response], leftovers: Sequence[Leftover], inquiry: Inquiry
) -> tuple[Mapping[str, Response], list[Leftover]]:
    """The responses, with each leftover that the instructor has given to a step; and the leftovers that remain."""
    placed, remaining = dict(responses), list(leftovers)
    replaced: set[str] = set()
    for leftover, address in _confirmed(rubric, leftovers, inquiry):
        own = placed.get(address)
        # A question of its own offers the leftover in place of the response. Two such cannot both be it.
        replaces = leftover.question is not None and address not in replaced
        placed[address] = _in_place_of(own, leftover, replaces=replaces)
        replaced.add(address)
        remaining = [other for other in remaining if not _is_explained(other, leftover)]
    return placed, remaining


def _confirmed(rubric: Rubric, leftovers: Sequence[Leftover], inquiry: Inquiry) -> Iterator[tuple[Leftover, str]]:
    if not any(inquiry.answers.values()):
        return
    anywhere = dict.fromkeys([*rubric.steps, *rubric.columns, *rubric.items])
    for leftover in leftovers:
        if not leftover.text or leftover.standing in _WORDS_ONLY:
            continue
        for address in leftover.steps[:1] if leftover.question else anywhere:
            question = question_about(leftover, address)
            if question and inquiry.answers.get(question.key) and address not in leftover.settled:
                inquiry.ask(question)
                yield leftover, address


def _in_place_of(own: Response | None, leftover: Leftover, *, replaces: bool) -> Response:
    response = _as_response(leftover)
    if own is None:
        return response
    if replaces or is_blank(own.text) or own.text == leftover.text:
        # The doubt may be about the whole paper, which no answer about one cell settles.
        return replace(response, doubt=own.doubt or response.doubt)
    doubt = say("marking.two_places", one=own.place, other=leftover.place)
    return Response(f"{own.text} | {leftover.text}", own.place, doubt=doubt)


def _is_explained(leftover: Leftover, confirmed: Leftover) -> bool:
    """One cell may be reported in several ways. Once it is known what it is, only its other questions stay open."""
    if leftover is confirmed:
        return True
    same_source = (leftover.place, leftover.name) == (confirmed.place, confirmed.name)
    return same_source and bool(leftover.name and leftover.text) and not (leftover.question and confirmed.question)


def _as_response(leftover: Leftover) -> Response:
    return Response(leftover.text, leftover.place, leftover.exact, leftover.doubt)


def apart_from(rubric: Rubric, leftovers: Sequence[Leftover], settled: Collection[str]) -> tuple[Leftover, ...]:
    """The leftovers as they stand once the instructor has said how the steps or items at `settled` are to be read."""
    items = (item.address for address in settled if address in rubric.steps for item in rubric.steps[address].items)
    closed = frozenset({*settled, *items})
    return tuple(
        replace(leftover, settled=leftover.settled | closed)
        for leftover in leftovers
        if not leftover.steps or not closed.issuperset(leftover.steps)
    )


def doubt_about(
    step: Step,
    item: Item,
    judgement: Judgement,
    leftovers: Sequence[Leftover],
    judge: Callable[[Response], Judgement],
    inquiry: Inquiry,
) -> Message | None:
    """Why `judgement` cannot stand while these leftovers are unexplained. `judge` tries a response in its place."""
    doubt = None
    asked: set[tuple[str, str]] = set()
    # Of the ways in which one cell is reported, the one with a question of its own says most.
    for leftover in sorted(leftovers, key=lambda leftover: leftover.question is None):
        address, source = address_in(leftover, step, item), (leftover.place, leftover.name)
        if address is None or (source in asked and leftover.name and not leftover.question):
            continue
        if not leftover.text:
            held = _may_hide_the_answer(leftover, judgement, inquiry)
        elif leftover.standing in _WORDS_ONLY:
            held = _may_be_changed_by(leftover, item, judgement)
            held = held and (leftover.question is None or inquiry.ask(leftover.question) is not False)
        elif judgement.credit == 1 and not _is_rival(leftover):
            continue
        elif held := _would_matter(leftover, step, item, judgement, judge(_as_response(leftover))):
            question = question_about(leftover, address)
            held = question is None or inquiry.ask(question) is None
            asked.add(source)
        if held:
            doubt = doubt or leftover.why
    return doubt


def address_in(leftover: Leftover, step: Step, item: Item) -> str | None:
    """The item's address, or its column's or its step's, as the leftover may belong to it. None if it cannot."""
    if item.address in leftover.settled:
        return None
    if not leftover.steps:
        return item.address if step.points and item.marked else None
    columns = (column.address for column in step.columns if item.address in column.cells)
    return next((address for address in (item.address, *columns, step.address) if address in leftover.steps), None)


def _may_hide_the_answer(leftover: Leftover, judgement: Judgement, inquiry: Inquiry) -> bool:
    if judgement.status is Status.BLANK:
        return True
    if leftover.question is None or judgement.status not in _LOST_POINTS:
        return False
    return inquiry.ask(leftover.question) is not False


def _may_be_changed_by(words: Leftover, item: Item, judgement: Judgement) -> bool:
    if judgement.status is Status.BLANK:
        # What the whole class was told or asked is not this student's missing answer.
        return words.question is None or (bool(words.name) and _is_of_its_kind(words.text, item))
    return judgement.status in _LOST_POINTS or (words.standing == "caveat" and judgement.status is not Status.REVIEW)


def _is_rival(leftover: Leftover) -> bool:
    return leftover.question is not None or leftover.standing == "rival"


def _would_matter(leftover: Leftover, step: Step, item: Item, judgement: Judgement, instead: Judgement) -> bool:
    if not step.points and instead.sound and (judgement.sound or judgement.status is Status.BLANK):
        # Working that is right changes nothing in the steps after it.
        return False
    if _is_rival(leftover):
        # Of two wrong values, the later steps may follow from either.
        other_slip = not judgement.sound and instead.value != judgement.value
        return other_slip or (instead.status, instead.credit) != (judgement.status, judgement.credit)
    if judgement.status is Status.REVIEW:
        return False
    if judgement.status is Status.BLANK and leftover.standing == "possible":
        return instead.value is not None or _is_of_its_kind(leftover.text, item)
    may_be_right = instead.status is Status.REVIEW and instead.value is not None and judgement.status in _LOST_POINTS
    return may_be_right or instead.credit > judgement.credit


def _is_of_its_kind(text: str, item: Item) -> bool:
    """Unreadable is never blank: a number is looked for among digits, and anything else among words."""
    return any(map(str.isdigit if item.rule.answer_form == "number" else str.isalpha, text))
