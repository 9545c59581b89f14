"""Formulas that stand for a quantity: the unit after a formula, and the value of an integral or a Σ."""

import re
from collections.abc import Collection, Sequence

from grader.marking.formulas.calculus import worked_out
from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.errors import NotationError
from grader.notation.formulas.reading import LETTER_CONSTANTS, read_formula_response
from grader.notation.formulas.words import part_words
from grader.notation.names import LETTER
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import with_mark
from grader.notation.responses.remarks import Surroundings, read_remarks
from grader.notation.tree import Call, Constant, Measured, Name, Node, names_in, substitute, walk
from grader.notation.typography.source import clean
from grader.notation.units.model import Unit
from grader.notation.units.spelling import UnitSystem
from grader.wording import say

# Not the t of "d t", nor the h of "2 * h".
_UNIT_START = re.compile(rf"(?<=[^\s*/+\-^_({{=d])\s+(?=\(?\s*(?:{LETTER}|[%°]))")
_BOUND = re.compile(r"_\s*\{\s*(\w)\s*[=⇒]")
_LONGEST_UNIT = 120


def split_unit(
    text: str, symbols: Collection[str], units: UnitSystem, expected: Sequence[Unit] = ()
) -> tuple[str, str, list[Unit]]:
    """The formula, the unit that ends it if one does, and what that unit can mean."""
    cleaned = clean(text).text.rstrip(" .")
    splits = []
    for gap in _UNIT_START.finditer(cleaned, max(len(cleaned) - _LONGEST_UNIT, 0)):
        unit = cleaned[gap.end() :]
        first = re.search(rf"{LETTER}+", unit)
        if not (first and first[0] in symbols) and (meanings := units.meanings(unit)):
            splits.append((cleaned[: gap.start()], unit, meanings))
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
