"""Compares one number with a reference that stands alone, with no step to say what it measures."""

import re
from functools import lru_cache

from grader.marking.judgement import Judgement, right
from grader.marking.numbers import Scalar, Yardstick, judge_number, likely_cause
from grader.marking.results import Status
from grader.notation.calls import has_calculus
from grader.notation.chain import links
from grader.notation.cursor import Context
from grader.notation.errors import NotationError
from grader.notation.literals import Convention
from grader.notation.numbers import DecimalMark
from grader.notation.prose import CURRENCIES, hedge_beside
from grader.notation.quantity import Reading, read_quantity
from grader.notation.source import clean
from grader.notation.unit_spelling import USUAL_UNITS, other_systems
from grader.notation.unit_words import resembles_unit
from grader.notation.units import NO_UNIT, Unit
from grader.rubric.policy import Policy
from grader.wording import say

_COUNTED = re.compile(rf"\s(?:(?:square|cubic)\s+units|[a-z]{{3,20}}s|{'|'.join(sorted(CURRENCIES))})\s*$")
"""What a reference counts, which is no unit: 12 piles, 5 square units."""


def compare_number(reference: str, response: str, convention: Convention, policy: Policy) -> Judgement:
    """Raises `NotationError` only for the reference."""
    try:
        usual, *others = _references(reference, convention.decimal)
    except NotationError as error:
        from grader.marking.formulas.values import compare_symbolic

        return compare_symbolic(_value_in(reference), response, convention, policy, error)
    judgement = _against(usual, response, convention, policy)
    if judgement.status is Status.WRONG and others:
        judgements = [judgement, *(_against(other, response, convention, policy) for other in others)]
        return max(judgements, key=lambda each: (each.credit, each.value is not None))
    return judgement


def _value_in(reference: str) -> str:
    """Without its label, its working and its full stop."""
    if "=" in reference or "≈" in reference or "\\approx" in reference:
        source = clean(reference)
        pieces = links(source)
        if len(pieces) > 1 and all(link.sign == "=" for link in pieces[1:]):
            reference = source.text[pieces[-1].start :]
    return reference.rstrip().removesuffix(".")


@lru_cache(maxsize=4096)
def _references(text: str, decimal: DecimalMark) -> tuple[Reading, ...]:
    """A reference in ``T`` or ``kg/cm2`` has no step to settle what it means, so the response's unit does."""
    text = _value_in(text)
    if has_calculus(text):
        from grader.marking.formulas.values import as_number

        text = as_number(text, Convention(decimal, strict=True), USUAL_UNITS)
    try:
        usual = read_quantity(text, decimal)
    except NotationError:
        counted = _COUNTED.search(clean(text).text)
        if not counted or hedge_beside(counted[0], before=False) or resembles_unit(counted[0].strip()):
            raise
        usual = read_quantity(text := clean(text).text[: counted.start()], decimal)
    if usual.unit is None:
        return (usual,)
    factors, per_area = dict(usual.unit.factors), usual.unit.dimension[:3] == (-2, 1, 0)
    doubtful = factors.keys() & ({"T", "lb", "kg", "t"} if per_area else {"T", "lb"})
    systems = [system for system in other_systems() if doubtful & system.defined.keys()] if doubtful else []
    return usual, *(read_quantity(text, decimal, system) for system in systems)


def _against(reference: Reading, response: str, convention: Convention, policy: Policy) -> Judgement:
    unit, target, yardstick = reference.unit or NO_UNIT, reference.number, Yardstick(policy)

    def attempt(number: Scalar) -> Judgement | None:
        return right(say("marking.correct")) if yardstick.accepts(number, target) else None

    def explain(number: Scalar, reading: Reading) -> Judgement:
        if yardstick.near(number, target):
            return Judgement(Status.REVIEW, say("marking.zero_within_tolerance"))
        return Judgement(Status.WRONG, likely_cause(number, reading, unit, [target], yardstick) or say("marking.wrong"))

    return judge_number(response, _context(convention, unit), yardstick, attempt, explain)


@lru_cache(maxsize=256)
def _context(convention: Convention, unit: Unit) -> Context:
    return Context(convention, expected=unit)
