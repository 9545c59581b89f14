"""Compares with a reference for a number that no float can hold: it has a free symbol, or is too large."""

import re
from dataclasses import replace

from grader.marking.formulas.judging import judge_formula
from grader.marking.formulas.quantities import split_unit
from grader.marking.judgement import Judgement, blank, unreadable
from grader.marking.results import Status
from grader.notation.arithmetic.functions import function_named
from grader.notation.errors import NotationError, TooLargeError
from grader.notation.formulas.reading import LETTER_CONSTANTS, read_formula
from grader.notation.names import LETTER
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.tolerance import ONE_PERCENT
from grader.notation.printing.plain import unit_text
from grader.notation.responses.response import is_blank
from grader.notation.tree import Binary, Name, Number, names_in
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_UNIT
from grader.notation.units.spelling import USUAL_UNITS
from grader.rubric.policy import Policy
from grader.wording import say

_LONG_WORD = re.compile(rf"(?<![\\_{{])(?<!{LETTER}){LETTER}{{2,}}")


def compare_symbolic(
    reference: str, response: str, convention: Convention, policy: Policy, error: NotationError
) -> Judgement:
    """For a reference such as ``0.5 x^2 kN`` or ``3 × 2^2005``. Raises `error` where it is neither kind."""
    strict = Convention(convention.decimal, strict=True)
    if isinstance(error, TooLargeError):
        return judge_formula(read_formula(reference, strict), None, response, convention, policy)
    formula, _, meanings = split_unit(reference, (), USUAL_UNITS)
    try:
        tree = read_formula(formula, strict)
    except NotationError:
        raise error from None
    # A longer word is a mistyped unit sooner than a product of symbols.
    has_word = not all(map(function_named, _LONG_WORD.findall(clean(formula).text)))
    if has_word or isinstance(tree, Name) or not set(names_in(tree)) - set(LETTER_CONSTANTS):
        raise error
    if is_blank(response):
        return blank()
    try:
        written, _, given = (
            split_unit(response, names_in(tree), USUAL_UNITS, meanings) if meanings else (response, "", [])
        )
    except NotationError as fault:
        return unreadable(fault)
    wanted = meanings[0] if meanings else NO_UNIT
    ratios = [unit.scale / own.scale for own in meanings for unit in given if unit.dimension == own.dimension]
    if given and not ratios:
        misfit = say("marking.wrong_dimension", written=unit_text(given[0]), unit=unit_text(wanted))
        return Judgement(Status.WRONG, misfit)
    ratio, tolerance = ratios[0] if ratios else 1.0, policy.tolerance or ONE_PERCENT
    policy = replace(policy, tolerance=replace(tolerance, absolute=tolerance.absolute and tolerance.absolute / ratio))
    judgement = judge_formula(Binary("/", tree, Number(f"{ratio:.15g}")), None, written, convention, policy)
    if judgement.credit and meanings and not given and policy.unit_penalty:
        fault_text = say("marking.unit_missing", unit=unit_text(wanted))
        return Judgement(Status.WRONG, say("marking.but", reason=judgement.reason, fault=fault_text))
    return judgement
