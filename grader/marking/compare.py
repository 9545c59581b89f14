"""One response against one reference, with no rubric around them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from grader.errors import GraderError
from grader.marking.judgement import Judgement, own_fault, right
from grader.marking.numbers import Scalar, Yardstick, judge_number, likely_cause
from grader.marking.results import Status
from grader.notation.cursor import Context
from grader.notation.errors import NotationError
from grader.notation.literals import Convention
from grader.notation.numbers import DecimalMark
from grader.notation.quantity import Reading, read_quantity
from grader.notation.tolerance import Tolerance
from grader.notation.unit_spelling import other_systems
from grader.notation.units import NO_UNIT
from grader.rubric.policy import Policy
from grader.wording import say


@dataclass(frozen=True, slots=True)
class Verdict:
    status: Status
    """A string: ``correct``, ``wrong``, ``blank`` or ``review``."""
    reason: str


def compare(
    reference: str,
    response: str,
    *,
    kind: Literal["number", "formula", "array"] = "number",
    rel_tol: float | None = None,
    abs_tol: float | None = None,
    sig_figs: int | None = None,
    decimal: DecimalMark = "point",
    require_unit: bool = False,
) -> Verdict:
    """Judge `response` as a step of a rubric would.

    No response makes it raise. A reference that cannot be read, or a bad option, raises `GraderError`.
    """
    if kind not in _KINDS:
        raise GraderError(say("marking.bad_option", option="kind", value=kind, allowed=", ".join(_KINDS)))
    policy = _policy(rel_tol, abs_tol, sig_figs, decimal, require_unit)
    try:
        judgement = _KINDS[kind](str(reference), "" if response is None else str(response), decimal, policy)
    except NotationError as error:
        raise GraderError(say("marking.bad_reference", text=reference, cause=error.message)) from None
    except Exception as error:
        judgement = own_fault(error)
    return Verdict(judgement.status, judgement.reason.text())


@lru_cache(maxsize=64)
def _policy(rel_tol: float | None, abs_tol: float | None, sig_figs: int | None, decimal: str, unit: bool) -> Policy:
    if decimal not in ("comma", "point"):
        raise GraderError(say("marking.bad_option", option="decimal", value=decimal, allowed="comma, point"))
    for option, value, lowest in (("rel_tol", rel_tol, 0), ("abs_tol", abs_tol, 0), ("sig_figs", sig_figs, 1)):
        if value is not None and not lowest <= value < math.inf:
            raise GraderError(say("marking.bad_option", option=option, value=value, allowed=f"≥ {lowest}"))
    stated = (rel_tol, abs_tol, sig_figs) != (None, None, None)
    return Policy(Tolerance(rel_tol, abs_tol, sig_figs) if stated else None, unit_penalty=Fraction(bool(unit)))


@lru_cache(maxsize=4096)
def _references(text: str, decimal: DecimalMark) -> tuple[Reading, ...]:
    """A reference in ``T`` or ``kg/cm2`` has no step to settle what it means, so the response's unit does."""
    usual = read_quantity(text, decimal)
    factors = dict(usual.unit.factors) if usual.unit else {}
    per_area = "kg" in factors and usual.unit is not None and usual.unit.dimension[:3] == (-2, 1, 0)
    if "T" not in factors and not per_area:
        return (usual,)
    return usual, *(read_quantity(text, decimal, system) for system in other_systems()[:2])


def compare_number(reference: Reading, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    unit, target, yardstick = reference.unit or NO_UNIT, reference.number, Yardstick(policy)

    def attempt(number: Scalar) -> Judgement | None:
        return right(say("marking.correct")) if yardstick.accepts(number, target) else None

    def explain(number: Scalar, reading: Reading) -> Judgement:
        if yardstick.near(number, target):
            return Judgement(Status.REVIEW, say("marking.zero_within_tolerance"))
        return Judgement(Status.WRONG, likely_cause(number, reading, unit, [target], yardstick) or say("marking.wrong"))

    return judge_number(response, Context(Convention(decimal), expected=unit), yardstick, attempt, explain)


def _number(reference: str, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    usual, *others = _references(reference, decimal)
    judgement = compare_number(usual, response, decimal, policy)
    if judgement.status is Status.WRONG and judgement.value is None:
        fitting = (compare_number(other, response, decimal, policy) for other in others)
        return next((other for other in fitting if other.value is not None), judgement)
    return judgement


def _formula(reference: str, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    from grader.marking.formulas import compare_formula

    return compare_formula(reference, response, decimal, policy)


def _array(reference: str, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    from grader.marking.arrays import compare_array

    return compare_array(reference, response, decimal, policy)


_KINDS = {"number": _number, "formula": _formula, "array": _array}
