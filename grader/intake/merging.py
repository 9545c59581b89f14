"""Several responses to one step -> one, in doubt if they differ."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from grader.marking.submission import Response
from grader.rubric.model import Rubric, Step
from grader.wording import Message, say

# Three digits after the mark could be thousands under one convention and decimals under the other.
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?!\d{3}\b)(?=\d)")
_QUOTED = 4


def merge(found: Iterable[tuple[str, Response]]) -> dict[str, Response]:
    by_address: dict[str, list[Response]] = {}
    for address, response in found:
        by_address.setdefault(address, []).append(response)
    return {address: _one(responses) for address, responses in by_address.items()}


def differ(responses: Sequence[Response]) -> bool:
    return len(_distinct(responses)) > 1


def _distinct(responses: Sequence[Response]) -> list[Response]:
    distinct: dict[str, Response] = {}
    for response in responses:
        if response.text:
            distinct.setdefault(_DECIMAL_COMMA.sub(".", " ".join(response.text.split())), response)
    return list(distinct.values())


def _one(responses: Sequence[Response]) -> Response:
    if len(responses) == 1:
        return responses[0]
    distinct = _distinct(responses)[:_QUOTED]
    if len(distinct) > 1:
        places = ", ".join(response.place for response in distinct)
        text = " | ".join(response.text for response in distinct)
        return Response(text, distinct[0].place, doubt=say("intake.doubt_differing", places=places))
    # A bare doubt only says that an answer might be somewhere, and here it is.
    answers = [response for response in responses if response.text] or responses
    return next((response for response in answers if response.doubt), answers[0])


def doubt_unanswered(
    rubric: Rubric, responses: Mapping[str, Response], place: str, doubt: Message, steps: Iterable[Step] | None = None
) -> dict[str, Response]:
    """For when answers may lie somewhere unread: what would have been blank goes to the instructor instead."""
    result = dict(responses)
    for step in rubric.marked_steps if steps is None else steps:
        if step.address in responses or not step.points:
            continue
        listed = {cell for column in step.columns if column.address in responses for cell in column.cells}
        missing = [item for item in step.items if item.address not in responses and item.address not in listed]
        untouched = len(missing) == len(step.items)
        for address in [step.address] if untouched else [item.address for item in missing if item.marked]:
            result[address] = Response("", place, doubt=doubt)
    return result


def doubt_all(rubric: Rubric, responses: Mapping[str, Response], place: str, doubt: Message) -> dict[str, Response]:
    doubted = {address: replace(response, doubt=doubt) for address, response in responses.items()}
    return doubt_unanswered(rubric, doubted, place, doubt)
