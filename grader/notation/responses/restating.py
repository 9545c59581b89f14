"""A value that is written twice, rounded or in another unit, is one answer. Two that disagree are not."""

import math
import re
from dataclasses import replace

from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.grammar.parser import Parser
from grader.notation.names import LETTER
from grader.notation.numbers.rounding import last_place, significant_figures
from grader.notation.responses.chain import Link
from grader.notation.responses.quantity import Reading, lift_unit, measure
from grader.notation.typography.source import Source
from grader.notation.units.model import NO_UNIT
from grader.wording import say

_RESTATED = re.compile(r"[(\[]\s*[=≈]?\s*([-+]?\d[^()\[\]]*)[)\]][\s.]*$")
_ONE_NUMBER = re.compile(rf"\s*-?\d[\d.,{{}}]*\s*(?:[%°(]|{LETTER}|$)(?:[^\d+*-]|(?<={LETTER})\d|(?<=\^)\d)*")


def lone_value(source: Source, link: Link, context: Context) -> Reading | None:
    """The piece as a number with its unit, if that is all it is."""
    if not _ONE_NUMBER.fullmatch(source.text, link.start, link.end):
        return None
    try:
        parser = Parser(source, context, link.start, link.end)
        reading = measure(lift_unit(parser.finish(parser.sum()), parser), context.expected)
    except NotationError:
        return None
    doubtful = any(doubt == "separator" for _, doubt in parser.forks) and "." in parser.text[link.start :]
    return reading if reading.digits and not doubtful else None


def agree(first: Reading, second: Reading, *, exactly: bool = False) -> bool:
    """Whether the second can be the first again: rounded either way, or in another unit."""
    if not first.digits or not second.digits:
        return True
    if first.unit is None or second.unit is None:
        tens = math.log10(abs(first.number / second.number)) if first.number and second.number else 0
        if first.unit or second.unit or (round(tens) and abs(tens - round(tens)) < 0.003):
            return True
        first, second = replace(first, unit=NO_UNIT), replace(second, unit=NO_UNIT)
    one, other = first.unit or NO_UNIT, second.unit or NO_UNIT
    if one.dimension != other.dimension:
        return True
    shown = significant_figures(second.digits or "0")
    steps = (-last_place(first.digits or "0"), (0 if exactly else len(shown) - 1) - last_place(second.digits or "0"))
    room = 0.999 * max(one.scale * 10.0 ** min(steps[0], 300), other.scale * 10.0 ** min(steps[1], 300))
    # Many take a tonne as 10 kN.
    return abs(first.si - second.si) <= max(room, 0 if one == other else 0.025 * abs(first.si))


def read_restated(parser: Parser) -> Reading | None:
    """The value of ``585 kN (59,6 T)``, which says one thing twice. Raises for ``585 kN (600 kN)``, which says two."""
    if not (bracket := _RESTATED.search(parser.text, parser.position + 1)):
        return None
    if not _ONE_NUMBER.fullmatch(bracket[1]) and "10" not in bracket[1]:
        return None
    halves, expected = ((parser.position, bracket.start()), bracket.span(1)), parser.context.expected
    try:
        first, second = (Parser(parser.source, parser.context, *half, parser.picks) for half in halves)
        one, other = (measure(lift_unit(each.finish(each.sum()), each), expected) for each in (first, second))
    except NotationError:
        return None
    if not (one.digits and other.digits):
        return None
    units = [unit for unit in (one.unit, other.unit) if unit]
    if len(units) == 1 and units[0].sort == "ratio":
        # 0,194 (19,4%), unless it is a product.
        same = agree(replace(one, unit=one.unit or NO_UNIT), replace(other, unit=other.unit or NO_UNIT))
        return (one if one.unit else other) if same and " " in parser.text[first.last : bracket.start()] else None
    if len(units) < 2 or any(unit.dimension != (expected or units[0]).dimension for unit in units):
        return None
    if not agree(one, other, exactly=True):
        raise NotationError(say("notation.several_values"))
    parser.forks.update(first.forks)
    return one
