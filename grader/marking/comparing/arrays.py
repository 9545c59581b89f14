"""Compares an ordered list or a matrix with a reference, element by element."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.marking.comparing.scalars import compare_number
from grader.marking.formulas.judging import judge_formula
from grader.marking.judgement import Judgement, blank, right
from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.notation.formulas.reading import TypedFormula, read_formula
from grader.notation.names import LETTER, canonical
from grader.notation.numbers.literals import Convention, habit_of
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.responses.quantity import read_quantity
from grader.notation.responses.response import is_blank
from grader.notation.responses.sequence import WrittenList, read_list
from grader.rubric.policy import Policy
from grader.vocabulary.lists import any_of
from grader.wording import say

ElementJudge = Callable[[str, Convention], Judgement]

_OR = re.compile(rf"\b{any_of('notation.or')}\b")
_EITHER_SIGN = re.compile(r"±|\\pm(?![A-Za-z])")
_SET = re.compile(r"\\in(?![A-Za-z])|∈")
_WORD = re.compile(rf"^[\s(]*{LETTER}{{2,}}(?:[\s.!)]|{LETTER})*$")
_MOST_UNORDERED = 12


def compare_array(reference: str, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    """Raises `NotationError` only for the reference."""
    strict = Convention(decimal, strict=True)
    # Roots joined by "or", or given by ±, come in no order.
    unordered = any(pattern.search(reference) for pattern in (_OR, _EITHER_SIGN, _SET))
    if unordered:
        reference, response = _OR.sub(", ", reference), _OR.sub(", ", response)
    wanted = read_list(reference, strict, None) or read_list(reference, strict, 1)
    if wanted is None:
        raise NotationError(say("notation.not_a_list"))
    wanted = _with_both_signs(wanted)
    judges = [_judge_of(element, decimal, policy) for element in wanted.elements]
    if is_blank(response):
        return blank()
    count = max(len(judges) - len(_EITHER_SIGN.findall(response)), 1)
    given = read_list(response, Convention(decimal), count, share_unit=_are_alike(wanted, decimal))
    if given is None:
        return Judgement(Status.REVIEW, say("formulas.no_list", count=len(judges)))
    given = _with_both_signs(given)
    if len(given.elements) != len(judges):
        # With commas between digits, or words among the values, the count itself may be a misreading.
        unclear = any("," in element or _WORD.search(element) for element in given.elements)
        status = Status.REVIEW if unclear else Status.WRONG
        return Judgement(status, say("formulas.list_length", count=len(given.elements), expected=len(judges)))
    convention = Convention(decimal, habit_of(given.elements))
    marks = [judge(text, convention) for judge, text in zip(judges, _in_order(wanted, given), strict=True)]
    doubtful = "\\{" in reference or _EITHER_SIGN.search(response)
    may_be_set = wanted.is_vector and len(marks) <= _MOST_UNORDERED and (unordered or doubtful)
    if may_be_set and not all(mark.credit for mark in marks):
        shuffled = in_any_order(_by_label(wanted, judges), given.elements, convention)
        if shuffled and not unordered:
            return Judgement(Status.REVIEW, say("formulas.list_order"))
        marks = shuffled or marks
    if not unordered and _has_label_out_of_place(wanted, given):
        return Judgement(Status.REVIEW, say("formulas.list_labels"))
    for status in (Status.WRONG, Status.BLANK, Status.REVIEW):
        for place, mark in enumerate(marks, 1):
            if mark.status is status:
                reason = say("formulas.element", place=place, reason=mark.reason)
                return Judgement(Status.REVIEW if status is Status.REVIEW else Status.WRONG, reason)
    if wanted.shape != given.shape and not (wanted.is_vector and given.is_vector):
        shapes = {name: "×".join(map(str, each.shape)) for name, each in (("shape", given), ("expected", wanted))}
        status = Status.REVIEW if 1 in (len(given.shape), len(wanted.shape)) else Status.WRONG
        return Judgement(status, say("formulas.list_shape", **shapes))
    if wanted.rows and given.rows and wanted.rows != given.rows:
        return Judgement(Status.REVIEW, say("formulas.list_groups"))
    if wanted.half_open != given.half_open:
        return Judgement(Status.REVIEW, say("formulas.interval_ends"))
    return replace(right(say("marking.correct")), reading="; ".join(mark.reading for mark in marks))


def in_any_order(
    judges: Sequence[ElementJudge], texts: Sequence[str], convention: Convention
) -> list[Judgement] | None:
    """The marks, if every judge finds a text of its own that is right."""
    left, marks = list(texts), []
    for judge in judges:
        tried = ((text, judge(text, convention)) for text in left)
        if (found := next((pair for pair in tried if pair[1].credit), None)) is None:
            return None
        left.remove(found[0])
        marks.append(found[1])
    return marks


def _by_label(wanted: WrittenList, judges: list[ElementJudge]) -> list[ElementJudge]:
    """Out of its place, a value still belongs to its own label."""

    def labelled(label: str | None, judge: ElementJudge) -> ElementJudge:
        def judge_own(text: str, convention: Convention) -> Judgement:
            return judge(text, convention) if _label(text) in (label, None) else blank()

        return judge_own

    labels = [_label(element) for element in wanted.elements]
    return list(map(labelled, labels, judges)) if len(set(labels) - {None}) > 1 else judges


def _with_both_signs(written: WrittenList) -> WrittenList:
    """``1 ± √2`` is two elements."""
    if len(written.shape) > 1 or not any(element.count("±") == 1 for element in written.elements):
        return written
    elements = tuple(
        element.replace("±", sign)
        for element in written.elements
        for sign in ("+-" if element.count("±") == 1 else "±")
    )
    return WrittenList(elements, (len(elements),))


def _are_alike(wanted: WrittenList, decimal: DecimalMark) -> bool:
    try:
        units = [read_quantity(element.rpartition("=")[2], decimal).unit for element in wanted.elements]
    except NotationError:
        return False
    return len({(unit.dimension, unit.sort) if unit else None for unit in units}) == 1


def _judge_of(element: str, decimal: DecimalMark, policy: Policy) -> ElementJudge:
    value = element.rpartition("=")[2] if _label(element) else element
    try:
        read_quantity(value, decimal)
        return lambda text, convention: compare_number(value, text, decimal, policy, convention.habit)
    except NotationError:
        tree, whole = (read_formula(text, Convention(decimal, strict=True)) for text in (value, element))

    def as_formula(text: str, convention: Convention) -> Judgement:
        reference, typed = (whole, element) if "=" in text else (tree, value)
        return judge_formula(reference, None, text, convention, policy, TypedFormula(typed, decimal))

    return as_formula


def _label(element: str) -> str | None:
    return canonical(element.partition("=")[0]) if "=" in element else None


def _has_label_out_of_place(wanted: WrittenList, given: WrittenList) -> bool:
    """``y = 1, 2`` is not ``x = 1, y = 2``."""
    labels = [_label(element) for element in wanted.elements]
    stated = map(_label, _in_order(wanted, given))
    return any(label and label != own and label in labels for label, own in zip(stated, labels, strict=True))


def _in_order(wanted: WrittenList, given: WrittenList) -> list[str]:
    """``y = 2, x = 1`` says which is which."""
    labels = [_label(element) for element in wanted.elements]
    by_label = {_label(element): element for element in given.elements}
    if None not in labels and len(by_label) == len(labels) and by_label.keys() == set(labels):
        return [by_label[label] for label in labels]
    return list(given.elements)
