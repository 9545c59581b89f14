"""Hands the response to a step of several values, or to a whole column, out to the items that it answers."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.marking.rule import judged
from grader.marking.submission import Response
from grader.notation.numbers.literals import Convention
from grader.notation.responses.response import is_blank
from grader.notation.responses.sequence import read_list
from grader.rubric.labels import labels_of
from grader.rubric.model import Item, Rubric, Step
from grader.wording import say

_NEXT_LABEL = re.compile(r"(?<=[^\s=+\-*/(])\s+([^\s=]+)\s*=(?!>)")
_LABELLED = re.compile(r"([^=≈:]+)[=≈:]")


def spread(rubric: Rubric, responses: Mapping[str, Response], convention: Convention) -> dict[str, Response]:
    """By item. An item's own response beats its place in a column's list, and that beats the whole step's."""
    by_item: dict[str, Response] = {}
    for address, response in responses.items():
        if (step := rubric.steps.get(address)) and step.shape != "single":
            marked = [item for item in step.items if item.marked]
            by_item |= _hand_out(rubric, step, _in_reading_order(step, marked), response, convention)
    for address, response in responses.items():
        if (column := rubric.columns.get(address)) and column.cells[0] in rubric.items:
            step = next(step for step in rubric.steps.values() if column in step.columns)
            by_item |= _hand_out(rubric, step, [rubric.items[cell] for cell in column.cells], response, convention)
    own = {address: response for address, response in responses.items() if address in rubric.items}
    return own | by_item | {address: response for address, response in own.items() if response.text or response.doubt}


def _in_reading_order(step: Step, items: list[Item]) -> list[Item]:
    if step.shape != "table":
        return items
    by_address = {item.address: item for item in items}
    rows = zip(*(column.cells for column in step.columns), strict=True)
    return [by_address[cell] for row in rows for cell in row if cell in by_address]


def _hand_out(
    rubric: Rubric, step: Step, items: Sequence[Item], response: Response, convention: Convention
) -> dict[str, Response]:
    # One sentence can hold several conclusions: "sét pha, nửa cứng".
    in_words = step.shape == "group" and all(item.rule.answer_form == "words" for item in items)
    if response.doubt or in_words:
        return {item.address: response for item in items}
    if len(response.text) < 100 and is_blank(response.text):
        return {}
    written = read_list(response.text, convention, len(items), share_unit=step.shape != "group", units=rubric.units)
    elements = list(written.elements) if written else [response.text]
    pieces = [piece for element in elements for piece in _at_labels(rubric, step, element)]
    conclusions = [item for item in items if judged(item).answer_in(response.text) is not None]
    if named := _by_label(rubric, step, [piece for piece in pieces if not conclusions or "=" in piece]):
        in_sentence = {item.address: response for item in conclusions}
        return in_sentence | {address: replace(response, text=text) for address, text in named.items()}
    if len(items) == 1:
        return {items[0].address: response}
    misshapen = written and len(step.size) == 2 and len(written.shape) == 2 and written.shape != step.size
    labelled = step.shape == "group" and any(_LABELLED.match(element) for element in elements[1:])
    if len(elements) != len(items) or misshapen or labelled:
        doubt = say("marking.list_length", count=len(items), found=len(elements))
        doubt = doubt if len(elements) != len(items) else say("marking.list_layout")
        return {item.address: replace(response, doubt=doubt) for item in items}
    by_position = len({item.line for item in items}) > 1 or step.shape == "group"
    return {
        item.address: replace(response, text=text, by_position=by_position)
        for item, text in zip(items, elements, strict=True)
    }


def _at_labels(rubric: Rubric, step: Step, text: str) -> list[str]:
    """``I_p = 16,1 I_L = 0,168`` is two statements, with only a space between them."""
    inside = {item.address for item in step.items}
    labels = (found for found in _NEXT_LABEL.finditer(text) if "=" in text[: found.start()])
    cuts = [found.start() for found in labels if inside.intersection(labels_of(rubric).find(found[1], step.question))]
    return [text[start:end].strip() for start, end in itertools.pairwise([0, *cuts, len(text)])]


def _by_label(rubric: Rubric, step: Step, elements: list[str]) -> dict[str, str] | None:
    inside = {item.address for item in step.items}
    named: dict[str, str] = {}
    for element in elements:
        label = _LABELLED.match(element)
        found = inside.intersection(labels_of(rubric).find(label[1], step.question, step.part)) if label else set()
        if len(found) != 1 or found <= named.keys():
            return None
        named[found.pop()] = element
    return named
