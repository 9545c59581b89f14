"""Judges a numeric response: how it is read, its unit, its form, and why it may be wrong.

Which numbers are acceptable is the caller's business, so `compare` and the steps of a rubric share all of this.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from grader.marking.acceptance import Acceptance, Scalar, in_unit
from grader.marking.judgement import Judgement, blank, unreadable
from grader.marking.other_meanings import other_meanings
from grader.marking.remarks import RemarkJudge, Subject
from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.notation.grammar.calls import has_calculus
from grader.notation.grammar.cursor import Context
from grader.notation.numbers.rounding import (
    DecimalMark,
    Digits,
    last_place,
    magnitude,
    round_half_away,
    significant_figures,
)
from grader.notation.printing.plain import quantity_text, unit_text
from grader.notation.responses.quantity import Reading
from grader.notation.responses.remarks import NOTHING_AROUND
from grader.notation.responses.response import Readings, has_bare_e, read_response
from grader.notation.tree import Number, walk
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, Unit
from grader.rubric.policy import Policy
from grader.wording import Message, say

_SHOWN = Digits(figures=8)


def judge_number(
    text: str,
    context: Context,
    acceptance: Acceptance,
    attempt: Callable[[Scalar], Judgement | None],
    explain: Callable[[Scalar, Reading], Judgement],
    subject: Subject,
) -> Judgement:
    """`attempt` judges a number that earns something, and `explain` one that does not."""
    try:
        readings = read_response(text, context)
    except NotationError as error:
        if not has_calculus(text):
            return unreadable(error)
        again = partial(judge_number, acceptance=acceptance, attempt=attempt, explain=explain, subject=subject)
        return _judge_calculus(text, context, lambda value: again(value, context))
    if readings is None:
        return blank()
    if readings.around is NOTHING_AROUND:
        return _judge_value(readings, context, acceptance, attempt, explain)

    def earns(factor: float) -> bool:
        scaled = replace(readings.likeliest, number=readings.likeliest.number * factor)
        return any(attempt(number) for number in in_unit(scaled, context.expected or NO_UNIT))

    judge_value = partial(_judge_value, context=context, acceptance=acceptance, attempt=attempt, explain=explain)
    return RemarkJudge(judge_value, earns, context, subject, acceptance.policy.ignore_sign).judge(readings)


def _judge_value(
    readings: Readings,
    context: Context,
    acceptance: Acceptance,
    attempt: Callable[[Scalar], Judgement | None],
    explain: Callable[[Scalar, Reading], Judgement],
) -> Judgement:
    unit, reading = context.expected or NO_UNIT, readings.likeliest
    numbers = in_unit(reading, unit)
    for number in numbers:
        if judgement := attempt(number):
            return _charge_for_form(_describe(judgement, reading, (number,), context), reading, unit, acceptance.policy)
    # A value with the wrong label is most often carried on as the bare number.
    carried = (*numbers, reading.number) if reading.unit and reading.number not in numbers else numbers
    if doubt := _doubt(readings, context, attempt):
        judgement = Judgement(Status.REVIEW, doubt[0])
        if not doubt[1]:
            return judgement
        carried += doubt[1]
    elif numbers:
        judgement = explain(numbers[0], reading)
    else:
        written = unit_text(reading.unit or NO_UNIT)
        misfit = say("marking.wrong_dimension", written=written, unit=unit_text(unit))
        judgement = Judgement(Status.WRONG, misfit if unit.factors else say("marking.has_no_unit", written=written))
    if judgement.status is Status.WRONG:
        carried += tuple(number for other in readings.others() for number in in_unit(other, unit))[:1]
    return _describe(judgement, reading, carried, context, comparable=bool(numbers))


def _judge_calculus(text: str, context: Context, judge: Callable[[str], Judgement]) -> Judgement:
    """A definite integral, a limit or a Σ is a calculation like any other, but a mismatch is never `wrong`."""
    from grader.marking.formulas.quantities import as_number

    try:
        judgement = judge(as_number(text, context.convention, context.units))
    except NotationError as error:
        return unreadable(error)
    if judgement.status is Status.WRONG:
        judgement.status, judgement.reason = Status.REVIEW, say("formulas.calculus_differs")
    return judgement


def _doubt(
    readings: Readings, context: Context, attempt: Callable[[Scalar], Judgement | None]
) -> tuple[Message, tuple[Scalar, ...]] | None:
    """A reason not to call the likeliest reading wrong, with what else the student may have meant."""
    unit, reading, decimal = context.expected or NO_UNIT, readings.likeliest, context.convention.decimal
    for other in (*readings.others(), *readings.guesses(), *other_meanings(reading, unit, context.units)):
        for number in in_unit(other, unit):
            if (judgement := attempt(number)) and judgement.credit:
                first, second = (_shown(each, unit, decimal) for each in (reading, other))
                return say("marking.ambiguous", first=first, second=second), (number,)
    if readings.maybe_two:
        return say("marking.maybe_range"), ()
    if not reading.digits and has_bare_e(reading.tree):
        return say("marking.unreadable", cause=say("notation.e_as_symbol")), ()
    if reading.units_inside and not in_unit(reading, unit):
        return say("marking.some_units", written=unit_text(reading.unit or NO_UNIT), unit=unit_text(unit)), ()
    return None


def _shown(reading: Reading, unit: Unit, decimal: DecimalMark) -> str:
    numbers = in_unit(reading, unit)
    number, shown = (numbers[0], unit) if numbers else (reading.number, reading.unit or NO_UNIT)
    return quantity_text(number, shown, _SHOWN, decimal)


def _describe(
    judgement: Judgement, reading: Reading, carried: tuple[Scalar, ...], context: Context, *, comparable: bool = True
) -> Judgement:
    unit = context.expected or NO_UNIT
    judgement.carried = tuple(unit.to_si(number) for number in dict.fromkeys(carried))
    if comparable:
        judgement.value = carried[0]
    number, shown = (carried[0], unit) if comparable else (reading.number, reading.unit or NO_UNIT)
    judgement.reading = quantity_text(number, shown, _SHOWN, context.convention.decimal)
    if reading.digits and comparable:
        shift = 0 if number == reading.number or not reading.number else magnitude(abs(number / reading.number))
        judgement.last_place = last_place(reading.digits) - shift
    return judgement


def _charge_for_form(judgement: Judgement, reading: Reading, unit: Unit, policy: Policy) -> Judgement:
    if not judgement.credit:
        return judgement
    faults = []
    if policy.unit_penalty and reading.unit is None and (unit.dimension != NO_DIMENSION or unit.sort == "angle"):
        faults.append((policy.unit_penalty, say("marking.unit_missing", unit=unit_text(unit))))
    if policy.figures and not _shows_figures(reading, policy.figures):
        faults.append((policy.figures_penalty, say("marking.figures", figures=policy.figures)))
    for penalty, fault in faults:
        if penalty:
            judgement.credit = max(judgement.credit - penalty, judgement.credit * 0)
            judgement.status = Status.PARTIAL if judgement.credit else Status.WRONG
            judgement.reason = say("marking.but", reason=judgement.reason, fault=fault)
    return judgement


def _shows_figures(reading: Reading, figures: int) -> bool:
    """Zero has no significant figures to show, and a complex number shows them in one of its parts."""
    if isinstance(reading.number, complex):
        return any(
            isinstance(node, Number) and figures in significant_figures(node.digits) for node in walk(reading.tree)
        )
    return bool(reading.digits and (not reading.number or figures in significant_figures(reading.digits)))


def likely_cause(
    number: Scalar, reading: Reading, unit: Unit, targets: Iterable[Scalar], acceptance: Acceptance
) -> Message | None:
    for target in targets:
        if not number or not target or not math.isfinite(abs(target) + abs(number)):
            continue
        if acceptance.accepts(-number, target):
            return say("marking.sign")
        if reading.unit and reading.unit != unit and acceptance.accepts(reading.number, target):
            return say("marking.wrong_unit", written=unit_text(reading.unit), unit=unit_text(unit))
        if unit.sort == "angle" and any(acceptance.accepts(number * k, target) for k in (180 / math.pi, math.pi / 180)):
            return say("marking.radians")
        power = round(math.log10(abs(number)) - math.log10(abs(target)))
        if 0 < abs(power) <= 12 and acceptance.accepts(number / 10.0**power, target):
            return say("marking.too_large" if power > 0 else "marking.too_small", factor=10 ** abs(power))
        if reading.digits and isinstance(target, float) and reading.unit in (None, unit):
            fewest = significant_figures(reading.digits)[0]
            if number in (
                round_half_away(target, last_place(reading.digits)),
                Digits(figures=max(fewest, 2)).round(target),
            ):
                return say("marking.rounded_too_far")
    return None
