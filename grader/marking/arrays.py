"""Compares an ordered list or a matrix with a reference, element by element."""

from collections.abc import Callable
from dataclasses import replace

from grader.marking.formulas import judge_formula
from grader.marking.judgement import Judgement, blank, right
from grader.marking.results import Status
from grader.marking.scalars import compare_number
from grader.notation.errors import NotationError
from grader.notation.formula import read_formula
from grader.notation.literals import Convention, habit_of
from grader.notation.names import canonical
from grader.notation.numbers import DecimalMark
from grader.notation.quantity import read_quantity
from grader.notation.response import is_blank
from grader.notation.sequence import WrittenList, read_list
from grader.rubric.policy import Policy
from grader.wording import say

Judge = Callable[[str, Convention], Judgement]


def compare_array(reference: str, response: str, decimal: DecimalMark, policy: Policy) -> Judgement:
    """Raises `NotationError` only for the reference."""
    strict = Convention(decimal, strict=True)
    wanted = read_list(reference, strict, None) or read_list(reference, strict, 1)
    if wanted is None:
        raise NotationError(say("notation.not_a_list"))
    judges = [_judge_of(element, decimal, policy) for element in wanted.elements]
    if is_blank(response):
        return blank()
    given = read_list(response, Convention(decimal), len(judges), share_unit=_are_alike(wanted, decimal))
    if given is None:
        return Judgement(Status.REVIEW, say("formulas.no_list", count=len(judges)))
    if len(given.elements) != len(judges):
        # With commas between digits, the count itself may be a misreading.
        status = Status.REVIEW if any("," in element for element in given.elements) else Status.WRONG
        return Judgement(status, say("formulas.list_length", count=len(given.elements), expected=len(judges)))
    convention = Convention(decimal, habit_of(given.elements))
    marks = [judge(text, convention) for judge, text in zip(judges, _in_order(wanted, given), strict=True)]
    for status in (Status.WRONG, Status.BLANK, Status.REVIEW):
        for place, mark in enumerate(marks, 1):
            if mark.status is status:
                reason = say("formulas.element", place=place, reason=mark.reason)
                return Judgement(Status.REVIEW if status is Status.REVIEW else Status.WRONG, reason)
    if wanted.shape != given.shape and not (wanted.is_vector and given.is_vector):
        shapes = {name: "×".join(map(str, each.shape)) for name, each in (("shape", given), ("expected", wanted))}
        status = Status.REVIEW if 1 in (len(given.shape), len(wanted.shape)) else Status.WRONG
        return Judgement(status, say("formulas.list_shape", **shapes))
    return replace(right(say("marking.correct")), reading="; ".join(mark.reading for mark in marks))


def _are_alike(wanted: WrittenList, decimal: DecimalMark) -> bool:
    try:
        units = [read_quantity(element.rpartition("=")[2], decimal).unit for element in wanted.elements]
    except NotationError:
        return False
    return len({(unit.dimension, unit.sort) if unit else None for unit in units}) == 1


def _judge_of(element: str, decimal: DecimalMark, policy: Policy) -> Judge:
    value = element.rpartition("=")[2] if _label(element) else element
    try:
        read_quantity(value, decimal)
        return lambda text, convention: compare_number(value, text, convention, policy)
    except NotationError:
        tree = read_formula(value, Convention(decimal, strict=True))
        return lambda text, convention: judge_formula(tree, None, text, convention, policy)


def _label(element: str) -> str | None:
    return canonical(element.partition("=")[0]) if "=" in element else None


def _in_order(wanted: WrittenList, given: WrittenList) -> list[str]:
    """``y = 2, x = 1`` says which is which."""
    labels = [_label(element) for element in wanted.elements]
    by_label = {_label(element): element for element in given.elements}
    if None not in labels and len(by_label) == len(labels) and by_label.keys() == set(labels):
        return [by_label[label] for label in labels]
    return list(given.elements)
