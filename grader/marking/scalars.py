"""Compares one number with a reference that stands alone, with no step to say what it measures."""

from functools import lru_cache

from grader.marking.judgement import Judgement, right
from grader.marking.numbers import Scalar, Yardstick, judge_number, likely_cause
from grader.marking.results import Status
from grader.notation.cursor import Context
from grader.notation.literals import Convention
from grader.notation.names import canonical
from grader.notation.numbers import DecimalMark
from grader.notation.quantity import Reading, read_quantity
from grader.notation.unit_spelling import other_systems
from grader.notation.units import NO_UNIT, Unit
from grader.rubric.policy import Policy
from grader.wording import say


def compare_number(reference: str, response: str, convention: Convention, policy: Policy) -> Judgement:
    """Raises `NotationError` only for the reference."""
    usual, *others = _references(reference, convention.decimal)
    judgement = _against(usual, response, convention, policy)
    if judgement.status is Status.WRONG and others:
        judgements = [judgement, *(_against(other, response, convention, policy) for other in others)]
        return max(judgements, key=lambda each: (each.credit, each.value is not None))
    return judgement


@lru_cache(maxsize=4096)
def _references(text: str, decimal: DecimalMark) -> tuple[Reading, ...]:
    """A reference in ``T`` or ``kg/cm2`` has no step to settle what it means, so the response's unit does."""
    label, _, value = text.rpartition("=")
    text = value if label and canonical(label) else text
    usual = read_quantity(text, decimal)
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
