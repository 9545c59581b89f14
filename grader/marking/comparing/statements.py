"""Compares with a formula reference of any build: one statement, several, a double inequality, or a plain value."""

import contextlib
import re
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from grader.marking.comparing.arrays import compare_array
from grader.marking.comparing.scalars import compare_number
from grader.marking.formulas.judging import judge_formula
from grader.marking.judgement import Judgement, blank, unreadable
from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.notation.formulas.intervals import inequality_for
from grader.notation.formulas.reading import TypedFormula, read_formula
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.numbers.tolerance import EXACT
from grader.notation.responses.chain import links
from grader.notation.responses.response import is_blank
from grader.notation.responses.sequence import read_list
from grader.notation.tree import Node, names_in
from grader.notation.typography.source import clean
from grader.rubric.policy import Policy
from grader.wording import say

_LETTER = re.compile(r"(?<![\\A-Za-z])[^\W\dπ]")


def compare_statements(reference: str, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    """Raises `NotationError` only for the reference."""
    try:
        judgement = _compare_formula(reference, response, decimal, policy)
    except NotationError:
        if bounds := _bounds(reference):
            return _compare_bounds(bounds, response, decimal, policy)
        if not _is_list(reference, decimal):
            raise
        return compare_array(reference, response, decimal, _exact(policy))
    if judgement.status in (Status.REVIEW, Status.WRONG) and _has_words_for_units(reference, response):
        with contextlib.suppress(NotationError):
            as_number = compare_number(reference, response, decimal, _exact(policy))
            return as_number if as_number.credit else judgement
    return judgement


def _compare_formula(reference: str, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    tree, authored = _reference(reference, decimal), TypedFormula(reference, decimal)
    judgement = judge_formula(tree, None, response, Convention(decimal), policy, authored)
    # A rubric's author is warned of this beforehand.
    if judgement.status is Status.WRONG and (functions := authored.possible_functions()):
        return Judgement(Status.REVIEW, say("formulas.read_as_product", name=functions[0]))
    return judgement


@lru_cache(maxsize=1024)
def _reference(text: str, decimal: DecimalMark) -> Node:
    return read_formula(text, Convention(decimal, strict=True))


def _exact(policy: Policy) -> Policy:
    return replace(policy, tolerance=policy.tolerance or EXACT)


def _is_list(reference: str, decimal: DecimalMark) -> bool:
    """``x = 1, y = 2``, ``x = 1 or x = 2`` and ``(0, 1]``; but the comma of ``1,5x`` stays an error."""
    cleaned = clean(reference).text.strip()
    parted = cleaned.count("=") > 1 or (cleaned[:1] in "([" and cleaned[-1:] in ")]")
    return parted and read_list(cleaned.replace(" or ", ", "), Convention(decimal, strict=True), None) is not None


def _has_words_for_units(reference: str, response: str) -> bool:
    """Whether letters after a number are a unit or a word, as against symbols."""
    if "\\" not in reference + response:
        return False
    source = clean(reference)
    symbols = "".join(sign for place, sign in enumerate(source.text) if not source.is_upright(place))
    return bool(source.upright or "\\text" in response) and not _LETTER.search(symbols)


def _bounds(text: str) -> list[str]:
    """``1 < x ≤ 3`` as ``1 < x`` and ``x ≤ 3``, the lower bound first."""
    source = clean(text)
    pieces = links(source)
    signs = {link.sign for link in pieces[1:]}
    if len(pieces) != 3 or pieces[0].sign or not (signs <= {"<", "≤"} or signs <= {">", "≥"}):
        return []
    bounds = [source.text[left.start : right.end] for left, right in pairwise(pieces)]
    return bounds if signs <= {"<", "≤"} else bounds[::-1]


def _compare_bounds(wanted: list[str], response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    lower, upper = (names_in(read_formula(bound, Convention(decimal, strict=True))) for bound in wanted)
    unknowns = [name for name in lower if name in upper]
    if is_blank(response):
        return blank()
    try:
        interval = len(unknowns) == 1 and inequality_for(response, unknowns[0], Convention(decimal))
        given = _bounds(interval or response)
    except NotationError as error:
        return unreadable(error)
    if not given:
        return Judgement(Status.REVIEW, say("formulas.other_bounds"))
    marks = [_compare_formula(*pair, decimal, policy) for pair in zip(wanted, given, strict=True)]
    return min(marks, key=lambda mark: (mark.credit, mark.status is not Status.WRONG))
