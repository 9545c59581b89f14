"""Where a number needs the algebra of formulas: a definite integral or a Σ, and a quantity with a free symbol."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from grader.marking.formulas.calculus import worked_out
from grader.marking.formulas.judging import judge_formula
from grader.marking.judgement import Judgement, blank, unreadable
from grader.marking.results import Status
from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.arithmetic.functions import function_named
from grader.notation.errors import NotationError
from grader.notation.formulas.reading import LETTER_CONSTANTS, read_formula, read_formula_response
from grader.notation.formulas.words import part_words
from grader.notation.names import LETTER
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import with_mark
from grader.notation.numbers.tolerance import ONE_PERCENT
from grader.notation.printing.plain import unit_text
from grader.notation.responses.remarks import Surroundings, read_remarks
from grader.notation.responses.response import is_blank
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Node, Number, names_in, substitute, walk
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_UNIT, Unit
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.rubric.policy import Policy
from grader.wording import say

# Not the t of "d t", nor the h of "2 * h".
_UNIT_START = re.compile(rf"(?<=[^\s*/+\-^_({{=d])\s+(?=\(?\s*(?:{LETTER}|[%°]))")
_LONG_WORD = re.compile(rf"(?<![\\_{{])(?<!{LETTER}){LETTER}{{2,}}")
_BOUND = re.compile(r"_\s*\{\s*(\w)\s*[=⇒]")
_LONGEST_UNIT = 120
_BEYOND_FLOATS = ("notation.too_large", "notation.factorial_too_large")


def split_unit(
    text: str, symbols: Collection[str], units: UnitSystem, expected: Sequence[Unit] = ()
) -> tuple[str, str, list[Unit]]:
    """The formula, the unit that ends it if one does, and what that unit can mean."""
    cleaned = clean(text).text.rstrip(" .")
    splits = []
    for gap in _UNIT_START.finditer(cleaned, max(len(cleaned) - _LONGEST_UNIT, 0)):
        unit = cleaned[gap.end() :]
        first = re.search(rf"{LETTER}+", unit)
        found = None if first and first[0] in symbols else units.match(unit, 0)
        if found and found[1] == len(unit):
            splits.append((cleaned[: gap.start()], unit, found[0]))
    # The y of "y^2 kN" is a symbol, not a year.
    dimensions = {unit.dimension for unit in expected}
    fitting = [split for split in splits if any(unit.dimension in dimensions for unit in split[2])]
    return next(iter(fitting + splits), (text, "", []))


def _constant(name: Name) -> Node:
    if name.id not in LETTER_CONSTANTS:
        raise NotationError(say("notation.ends_in_symbols"))
    return Constant("e" if name.id == "e" else "i")


def as_number(text: str, convention: Convention, units: UnitSystem) -> str:
    """The value of a text with calculus in it, and its unit, as a text with none."""
    formula, unit, _ = split_unit(text, {"dx", "dt", "dm", "ds", *_BOUND.findall(clean(text).text)}, units)
    remarks = read_remarks(Surroundings(before=part_words(formula, ()).around.before))
    if doubts := [*(sense.written for sense in remarks.senses), *(leftover.text for leftover in remarks.leftovers)]:
        raise NotationError(say("notation.hedged", word=doubts[0]))
    statement = read_formula_response(formula, (), convention).likeliest
    tree = statement.sides[-1]
    if tree is None or statement.relation != "=":
        raise NotationError(say("notation.inequality"))
    if any(isinstance(node, Measured) and not node.unit.sort for node in walk(tree)):
        raise NotationError(say("notation.calculus"))
    bound = {
        name for node in walk(tree) if isinstance(node, Call) for each in node.arguments[1:2] for name in names_in(each)
    }
    tree = substitute(tree, lambda name: _constant(name) if name.id in set(LETTER_CONSTANTS) - bound else name)
    value = evaluate(substitute(worked_out(tree, {}), _constant))
    if not isinstance(value, float):
        raise NotationError(say("notation.undefined"))
    return f"{with_mark(f'{value:.16e}', convention.mark)} {unit}"


def compare_symbolic(
    reference: str, response: str, convention: Convention, policy: Policy, error: NotationError
) -> Judgement:
    """For a reference such as ``0.5 x^2 kN`` or ``3 × 2^2005``. Raises `error` where it is neither kind."""
    strict = Convention(convention.decimal, strict=True)
    if error.message.key in _BEYOND_FLOATS:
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
