"""Several responses to one step -> one, in doubt if they differ."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from grader.intake.worked.values import ValueReader
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover, Response
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.lookalikes import MAY_BE_THOUSANDS, SURE_DECIMAL_COMMA
from grader.notation.responses.response import is_blank
from grader.rubric.model import Rubric
from grader.wording import Message, say

_QUOTED = 4


def merge(found: Iterable[tuple[str, Response]]) -> dict[str, Response]:
    """From responses with their addresses, one for each address."""
    by_address: dict[str, list[Response]] = {}
    for address, response in found:
        by_address.setdefault(address, []).append(response)
    return {address: _one(responses) for address, responses in by_address.items()}


def distinct_responses(responses: Sequence[Response]) -> list[Response]:
    """Those that say different things, apart from spaces and the decimal mark."""
    distinct: dict[str, Response] = {}
    for response in responses:
        if not is_blank(response.text):
            distinct.setdefault(SURE_DECIMAL_COMMA.sub(".", " ".join(response.text.split())), response)
    return list(distinct.values())


def _one(responses: Sequence[Response]) -> Response:
    if len(responses) == 1:
        return responses[0]
    distinct = distinct_responses(responses)[:_QUOTED]
    if len(distinct) > 1:
        places = ", ".join(response.place for response in distinct)
        text = " | ".join(response.text for response in distinct)
        return Response(text, distinct[0].place, doubt=say("intake.doubt_differing", places=places))
    # A bare doubt only says that an answer might be somewhere, and here it is.
    answers = [response for response in responses if not is_blank(response.text)] or responses
    return next((response for response in answers if response.doubt), answers[0])


def common_value(rubric: Rubric, address: str, responses: Sequence[Response]) -> Response | None:
    """The most exact, if all are one number in whatever unit or rounding: a sheet often repeats a worked solution."""
    item = rubric.items.get(address)
    if not item or item.rule.answer_form != "number" or any(response.doubt for response in responses):
        return None
    # A stored 1.234 would be read here as the text is under a decimal comma.
    if any(response.exact and MAY_BE_THOUSANDS.match(response.text) for response in responses):
        return None
    values = ValueReader(rubric, Convention(rubric.decimal))
    best = min(responses, key=lambda response: values.coarseness(response.text, item.unit))
    return best if all(values.agree(best.text, other.text, item.unit) for other in responses) else None


def offered_instead(responses: Mapping[str, Response], why: str, question: ClassQuestion) -> Iterator[Leftover]:
    """Another paper's responses, which a yes to the question makes this one's. `why` is a message's key."""
    for address, found in responses.items():
        if found.text:
            reason = say(why, text=found.text[:80], place=found.place)
            yield Leftover(
                reason, found.place, found.text, found.exact, (address,), question=question, doubt=found.doubt
            )


def doubt_all(rubric: Rubric, responses: Mapping[str, Response], place: str, doubt: Message) -> dict[str, Response]:
    """For a paper on which no mark can stand: every step goes to the instructor, answered or not."""
    doubted = {address: replace(response, doubt=doubt) for address, response in responses.items()}
    for step in rubric.marked_steps:
        if step.address in responses:
            continue
        listed = {cell for column in step.columns if column.address in responses for cell in column.cells}
        missing = [item for item in step.items if item.address not in responses and item.address not in listed]
        untouched = len(missing) == len(step.items)
        for address in [step.address] if untouched else [item.address for item in missing if item.marked]:
            doubted[address] = Response("", place, doubt=doubt)
    return doubted
