"""One response against one reference, with no rubric around them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Real
from typing import Literal

from grader.errors import GraderError
from grader.marking.comparing.scalars import compare_number
from grader.marking.judgement import Judgement, own_fault
from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import DecimalMark, with_mark
from grader.notation.numbers.tolerance import Tolerance
from grader.rubric.policy import Policy
from grader.wording import say

_KINDS = ("number", "formula", "array")


@dataclass(frozen=True, slots=True)
class Verdict:
    """What `compare` finds, with its reason in English."""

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
        judgement = _comparer(kind)(str(reference), _as_text(response, decimal), decimal, policy)
    except NotationError as error:
        raise GraderError(say("marking.bad_reference", text=reference, cause=error.message)) from None
    except Exception as error:
        judgement = own_fault(error)
    return Verdict(judgement.status, judgement.reason.text())


def _as_text(response: object, decimal: DecimalMark) -> str:
    """A caller with a data frame hands over numbers, and NaN for an empty cell."""
    if isinstance(response, float):
        return "" if math.isnan(response) else with_mark(repr(float(response)), decimal)
    return "" if response is None else str(response)


@lru_cache(maxsize=64)
def _policy(rel_tol: float | None, abs_tol: float | None, sig_figs: int | None, decimal: str, unit: bool) -> Policy:
    if decimal not in ("comma", "point"):
        raise GraderError(say("marking.bad_option", option="decimal", value=decimal, allowed="comma, point"))
    for option, value, lowest in (("rel_tol", rel_tol, 0), ("abs_tol", abs_tol, 0), ("sig_figs", sig_figs, 1)):
        wanted = Integral if option == "sig_figs" else Real
        if value is not None and not (isinstance(value, wanted) and lowest <= float(value) < math.inf):
            raise GraderError(say("marking.bad_option", option=option, value=value, allowed=f"≥ {lowest}"))
    stated = (rel_tol, abs_tol, sig_figs) != (None, None, None)
    return Policy(Tolerance(rel_tol, abs_tol, sig_figs) if stated else None, unit_penalty=Fraction(bool(unit)))


def _comparer(kind: str) -> Callable[[str, str, DecimalMark, Policy], Judgement]:
    if kind == "number":
        return compare_number
    # The algebra of formulas is loaded only when it is needed.
    from grader.marking.comparing.arrays import compare_array
    from grader.marking.comparing.statements import compare_statements

    return compare_statements if kind == "formula" else compare_array
