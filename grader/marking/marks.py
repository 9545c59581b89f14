"""Puts points and words to judgements, and gathers the marks of a step's items into the step's own."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from grader.marking.judgement import FULL, NONE, Judgement
from grader.marking.printed_digits import printed_digits
from grader.marking.results import Mark, Status
from grader.marking.submission import Response
from grader.notation.numbers.rounding import format_number
from grader.notation.printing.plain import quantity_text, spoken_unit
from grader.rubric.model import Item, Rubric, Step, Value
from grader.rubric.selection import Picked
from grader.rubric.solving import Solution
from grader.rubric.typed_data import imaginary_letter
from grader.wording import Language, first_few, word

JudgedItem = tuple[Item, Response | None, Judgement]

_LISTED = 6
"""A step with more values than this leaves them to its items' own rows."""


def reference_of(solution: Solution, item: Item, value: Value) -> tuple[float | str | None, str]:
    """A value of an item as it is stored, and as the key prints it."""
    rubric, rule = solution.rubric, item.rule
    if (value is not None or rule.answer_form == "formula") and (text := rule.answer_text(value, rubric.decimal)):
        return text, text
    if value is None:
        return None, ""
    number = item.unit.from_si(value)
    if isinstance(value, Picked):
        return number, choice_text(item, value, rubric)
    unit, digits = spoken_unit(item.unit, rubric.language), printed_digits(item, value, solution.values)
    text = quantity_text(number, unit, digits, rubric.decimal)
    return _storable(number), text.replace("i", imaginary_letter(rubric), 1) if type(number) is complex else text


def choice_text(item: Item, picked: Picked, rubric: Rubric) -> str:
    """A selection with what it amounts to: ``2Ø20 (6,28 cm²)``."""
    return f"{picked.text} ({quantity_text(item.unit.from_si(picked), item.unit, item.digits, rubric.decimal)})"


def _storable(value: Value) -> float | str | None:
    if isinstance(value, complex) or (isinstance(value, float) and not math.isfinite(value)):
        return format_number(value)
    return value if value is None or isinstance(value, str) else float(value)


def _item_mark(solution: Solution, outcome: JudgedItem, points: Fraction, label: str) -> Mark:
    item, response, judgement = outcome
    if judgement.expected is not None:
        expected, reference = reference_of(solution, item, judgement.expected)
    else:
        key = ("reference", item.address)
        if key not in solution.memo:
            solution.memo[key] = reference_of(solution, item, solution.values[item.address])
        expected, reference = solution.memo[key]
    return Mark(
        step=item.address,
        status=judgement.status,
        points=points if judgement.credit is FULL else NONE if judgement.credit is NONE else points * judgement.credit,
        max_points=points,
        response=response.text if response else "",
        value=_storable(judgement.value),
        expected=expected,
        reason=judgement.reason.text(solution.rubric.language),
        reading=judgement.reading,
        reference=reference,
        place=response.place if response else "",
        label=label,
    )


def step_mark(solution: Solution, step: Step, outcomes: Sequence[JudgedItem], whole: Response | None) -> Mark:
    """`whole` is the response to the step as one list, if it was answered so."""
    if step.shape == "single":
        return _item_mark(solution, outcomes[0], step.points, "")
    marked = [outcome for outcome in outcomes if outcome[0].marked]
    share = step.points / len(marked)
    items = tuple(_item_mark(solution, outcome, share, outcome[0].label) for outcome in marked)
    mark = combine(step, items, solution.rubric.language)
    return replace(mark, response=whole.text, place=whole.place) if whole and whole.text else mark


def combine(step: Step, items: tuple[Mark, ...], language: Language) -> Mark:
    """The mark of a step of several values."""
    counts = Counter(mark.status for mark in items)
    settled = [mark for mark in items if mark.status is not Status.REVIEW]
    if step.credit == "all":
        points = min((mark.points for mark in settled), default=step.points) * len(items)
    else:
        points = sum((mark.points for mark in settled), NONE)
    hopeless = step.credit == "all" and not points
    if counts[Status.REVIEW] and not hopeless:
        status, points = Status.REVIEW, NONE
    elif counts[Status.BLANK] == len(items):
        status = Status.BLANK
    elif counts[Status.CORRECT] == len(items):
        status = Status.CORRECT
    elif counts[Status.CORRECT] + counts[Status.FOLLOW_THROUGH] == len(items):
        status = Status.FOLLOW_THROUGH
    else:
        status = Status.PARTIAL if points else Status.WRONG

    def listed(field: str) -> str:
        shown = [(mark.label, text) for mark in items if (text := getattr(mark, field))]
        if len({text for _, text in shown}) == 1 < len(shown) and field == "response" and len(shown[0][1]) > 12:
            return str(shown[0][1])
        pairs = [text if field == "response" and "=" in text else f"{label} = {text}" for label, text in shown]
        return first_few(pairs, _LISTED, "; ")

    return Mark(
        step=step.address,
        status=status,
        points=points,
        max_points=step.points,
        response=listed("response"),
        reason=_summary(step, items, status, language),
        reading=listed("reading"),
        reference=listed("reference"),
        place=next((mark.place for mark in items if mark.place), ""),
        items=items,
        decided=any(mark.decided for mark in items),
    )


def _summary(step: Step, items: tuple[Mark, ...], status: Status, language: Language) -> str:
    if len(items) == 1:
        return items[0].reason
    if status in (Status.BLANK, Status.CORRECT):
        return word(language, f"marking.{status}")
    if status is Status.REVIEW:
        waiting = [mark for mark in items if mark.status is Status.REVIEW]
        alike = len(waiting) == len(items) and len({mark.reason for mark in waiting}) == 1
        return waiting[0].reason if alike else f"{waiting[0].label}: {waiting[0].reason}"
    if status is Status.FOLLOW_THROUGH:
        return word(language, "marking.values_follow")
    missed = [mark.label for mark in items if mark.status not in (Status.CORRECT, Status.FOLLOW_THROUGH)]
    names = first_few(missed, _LISTED)
    reason = word(language, "marking.values_right", right=len(items) - len(missed), count=len(items), names=names)
    return (
        f"{reason} {word(language, 'marking.all_needed')}"
        if step.credit == "all" and status is Status.WRONG
        else reason
    )
