"""From a response's text to a judgement of it as a formula."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import islice

from grader.marking.formulas.equivalence import Equivalence
from grader.marking.formulas.integration import added_constant, variables_of
from grader.marking.formulas.matching import Matcher, is_label
from grader.marking.formulas.remarks import judge_with_words
from grader.marking.formulas.sampling import Domains
from grader.marking.formulas.second_look import second_look
from grader.marking.judgement import Judgement, blank, right, unreadable
from grader.marking.remarks import Subject
from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.notation.formulas.intervals import inequality_for
from grader.notation.formulas.reading import (
    LETTER_CONSTANTS,
    FormulaReadings,
    Statement,
    TypedFormula,
    read_formula_response,
)
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.printing.plain import name_text, to_text
from grader.notation.responses.chain import INEQUALITIES
from grader.notation.responses.response import is_blank
from grader.notation.tree import (
    Binary,
    Call,
    Name,
    Node,
    children,
    is_operation,
    map_children,
    names_in,
    substitute,
    walk,
)
from grader.rubric.policy import Policy
from grader.wording import say

_MOST_OTHER_READINGS = 6


def judge_formula(
    tree: Node,
    domains: Domains | None,
    response: str,
    convention: Convention,
    policy: Policy,
    authored: TypedFormula | None = None,
) -> Judgement:
    """Judges a response, words and all, against the reference `tree`.

    A symbol with no entry in `domains` is positive. With None, the formulas themselves suggest the domains.
    """

    def judge(formula: str, policy: Policy) -> Judgement:
        return judge_bare_formula(tree, domains, formula, convention, policy, authored)

    return judge_with_words(response, (*names_in(tree), *(domains or ())), policy, judge, Subject())


def judge_bare_formula(
    tree: Node,
    domains: Domains | None,
    response: str,
    convention: Convention,
    policy: Policy,
    authored: TypedFormula | None,
    declared: Collection[str] = (),
    values: Mapping[str, float | complex] | None = None,
) -> Judgement:
    """For a response whose words have been taken off. `declared` and `values` are those of a `Matcher`."""
    if is_blank(response):
        return blank()
    names = tuple(dict.fromkeys((*names_in(tree), *(domains or ()))))
    matcher = Matcher(tree, domains, policy.tolerance, names, declared, values or {})
    try:
        response = _interval_as_inequality(matcher, response, convention)
        readings = read_formula_response(response, matcher.names, convention)
        judgement = _judge(matcher, readings, policy, convention.decimal)
    except NotationError as error:
        return unreadable(error)
    if authored and judgement.status is not Status.REVIEW:
        accepted = judgement.status is Status.CORRECT
        if doubt := second_look(authored, matcher, response, convention, policy, accepted=accepted):
            judgement = Judgement(Status.REVIEW, say(f"formulas.{doubt.value}"))
    judgement.value = judgement.reading = _shown(readings.likeliest, convention.decimal)
    return judgement


def _interval_as_inequality(matcher: Matcher, response: str, convention: Convention) -> str:
    reference, unknowns = matcher.reference, [name for name in matcher.names if name not in matcher.values]
    if not isinstance(reference, Binary) or reference.op not in INEQUALITIES:
        return response
    if len(unknowns) > 1 and isinstance(reference.left, Name):
        unknowns = [reference.left.id]
    return (len(unknowns) == 1 and inequality_for(response, unknowns[0], convention)) or response


def _judge(matcher: Matcher, readings: FormulaReadings, policy: Policy, decimal: DecimalMark) -> Judgement:
    statement = readings.likeliest
    outcome = matcher.match(statement)
    if outcome.is_right(policy.ignore_sign):
        return right(say("marking.correct"))
    calculus = any(is_operation(node) for tree in (matcher.reference, *statement.sides) if tree for node in walk(tree))
    if calculus:
        return Judgement(Status.REVIEW, say("formulas.calculus_differs"))
    for other in islice(readings.others(), _MOST_OTHER_READINGS):
        if matcher.match(other) in (Equivalence.SAME, Equivalence.ROUNDED) and outcome is not Equivalence.ROUNDED:
            first, second = _shown(statement, decimal), _shown(other, decimal)
            return Judgement(Status.REVIEW, say("marking.ambiguous", first=first, second=second))
    natural = _with_natural_logarithms(matcher.reference)
    if natural != matcher.reference and replace(matcher, reference=natural).match(statement) is Equivalence.SAME:
        return Judgement(Status.REVIEW, say("formulas.natural_logarithm"))
    if by_constant := _up_to_a_constant(matcher, statement):
        return by_constant
    if strangers := _unexpected_symbols(matcher, statement):
        return Judgement(Status.REVIEW, say("formulas.other_symbols", names=", ".join(map(name_text, strangers))))
    return Judgement(Status.WRONG if outcome.is_wrong else Status.REVIEW, say(f"formulas.{outcome.value}"))


def _up_to_a_constant(matcher: Matcher, statement: Statement) -> Judgement | None:
    """Nothing says that a key ending in ``+ C`` is an antiderivative, so another constant is for the instructor."""
    reference, last = matcher.reference, statement.sides[-1]
    constant = added_constant(reference, matcher.values)
    if constant is None or last is None:
        return None
    theirs = added_constant(last, set(matcher.names) - {constant})
    if theirs and theirs != constant and "C" in (constant[0], theirs[0]) and constant not in matcher.declared:
        renamed = substitute(reference, lambda name: Name(theirs) if name.id == constant else name)
        if replace(matcher, reference=renamed, names=names_in(renamed)).match(statement) is Equivalence.SAME:
            return right(say("marking.correct"))
    if isinstance(reference, Binary) and matcher.is_equation and not is_label(reference.left, reference.right):
        # In an equation that is not solved for anything, the constant may have taken up any factor.
        may_match = any(constant in names_in(side) for side in statement.sides if side)
        return Judgement(Status.REVIEW, say("formulas.undecided")) if may_match else None
    outcome = replace(matcher, variables=variables_of(reference, constant)).match(statement)
    may_match = outcome in (Equivalence.SAME, Equivalence.ROUNDED, Equivalence.SOMETIMES, Equivalence.IF_POSITIVE)
    return Judgement(Status.REVIEW, say("formulas.other_constant", name=name_text(constant))) if may_match else None


def _with_natural_logarithms(tree: Node) -> Node:
    tree = map_children(tree, _with_natural_logarithms)
    is_plain_log = isinstance(tree, Call) and tree.function == "log" and len(tree.arguments) == 1
    return Call("ln", children(tree)) if is_plain_log else tree


def _unexpected_symbols(matcher: Matcher, statement: Statement) -> list[str]:
    """Symbols that the reference lacks may be the student's own names for the same things."""
    sides: list[Node] = [side for side in statement.sides if side]
    if len(sides) > 1 and not matcher.is_equation:
        values = [side for side in sides[1:] if set(names_in(side)) & set(matcher.names)]
        sides = (values or sides)[-1:]
    used = dict.fromkeys(name for side in sides for name in names_in(side))
    return [name for name in used if name not in matcher.names and name not in LETTER_CONSTANTS]


def _shown(statement: Statement, decimal: DecimalMark) -> str:
    sides = statement.sides if len(statement.sides) < 3 else (statement.sides[0], statement.sides[-1])
    return f" {statement.relation} ".join(to_text(side, decimal) for side in sides if side)
