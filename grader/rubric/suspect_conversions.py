"""Formulas that convert by hand what the grader converts by itself: percent, degrees, prefixes, turns."""

import re
from collections.abc import Iterator, Mapping

from grader.notation.arithmetic.dimensions import TypeChecker
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.tree import (
    RELATIONS,
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Node,
    Number,
    names_in,
    walk,
)
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, Unit
from grader.wording import Message, say

_MANY_PERCENT = 5
"""``1 + w`` and ``2 - r`` are about ratios; ``w - 10`` is about percent."""
_TURNS, _HERTZ = {"rpm", "rev"}, {"Hz", "kHz"}
_POWER_OF_TEN = re.compile(r"10{2,}|1e-?[2-9]|0\.0+1")


def misused_percentages(tree: Node, unit: Unit, units: Mapping[str, Unit]) -> Iterator[Message]:
    """Warns where 45% is treated as the number 45, while it is 0.45. `unit` is the result's."""

    def percentage(node: Node) -> str:
        is_one = isinstance(node, Name) and units.get(node.id, NO_UNIT).factors == (("%", 1),)
        return node.id.rpartition(".")[2].partition("[")[0] if isinstance(node, Name) and is_one else ""

    for node in walk(tree):
        if not isinstance(node, Binary):
            continue
        if node.op == "/" and node.right == Number("100") and (name := percentage(node.left)):
            yield say("doubts.percent_divided", name=name)
        elif node.op in ("+", "-", *RELATIONS):
            for one, other in ((node.left, node.right), (node.right, node.left)):
                if (name := percentage(one)) and isinstance(other, Number) and float(other.digits) >= _MANY_PERCENT:
                    yield say("doubts.percent_and_number", name=name, number=other.digits)
    if isinstance(tree, Call) and unit.factors in ((("%", 1),), (("°", 1),)):
        to_whole = tree.function in ("ceil", "floor", "round") and len(tree.arguments) == 1
        if to_whole or (tree.function.startswith("round") and unit.sort == "angle"):
            yield say("doubts.rounded_before_unit", unit=unit.factors[0][0])


def _factors(node: Node) -> tuple[list[Node], list[Node]]:
    """Above and below the line."""
    if not isinstance(node, Binary) or node.op not in ("*", "/"):
        return [node], []
    (above, below), right = _factors(node.left), _factors(node.right)
    more_above, more_below = right if node.op == "*" else right[::-1]
    return above + more_above, below + more_below


def needless_conversions(tree: Node, unit: Unit, kinds: TypeChecker, units: Mapping[str, Unit]) -> Iterator[Message]:
    """Warnings about conversions that the grader already makes."""
    above, below = _factors(tree)
    if kinds.of(tree).dimension != NO_DIMENSION and any(map(_is_power_of_ten, above + below)):
        yield say("rubric.conversion_factor")
    used = {symbol for name in names_in(tree) if name in units for symbol, _ in units[name].factors}
    asked = {symbol for symbol, _ in unit.factors}
    has_pi, has_unit = Constant("pi") in walk(tree), any(isinstance(node, Measured) for node in walk(tree))
    turns_below = any(units.get(node.id, NO_UNIT).factors == (("rpm", 1),) for node in below if isinstance(node, Name))
    if has_pi and (
        (used & _TURNS and not asked & _HERTZ and not turns_below) or (asked & _TURNS and not used & _HERTZ)
    ):
        yield say("rubric.pi_times_rpm")
    cycles_for_turns = (used & _HERTZ and asked & _TURNS) or (used & {*_TURNS, "rad"} and asked & _HERTZ)
    is_period = turns_below and above == [Number("1")]
    if not has_pi and not has_unit and (cycles_for_turns or is_period):
        yield say("rubric.hertz_and_rpm")


def _is_power_of_ten(node: Node) -> bool:
    if isinstance(node, Binary) and node.op == "^":
        return node.left == Number("10") and not names_in(node.right)
    return isinstance(node, Number) and _POWER_OF_TEN.fullmatch(node.digits) is not None


def refuse_certain_slips(tree: Node, kinds: TypeChecker) -> None:
    """Raises `NotationError` for an angle or a temperature converted twice, or for degrees without their sign."""
    for node in walk(tree):
        if isinstance(node, Call) and node.function in BUILTINS:
            _refuse_in_call(node, kinds)
        elif isinstance(node, Binary) and node.op in "*/":
            above, below = _factors(node)
            if Constant("pi") in above and Number("180") in below and any(kinds.of(each).angle for each in above):
                raise NotationError(say("rubric.already_an_angle"))
        elif isinstance(node, Binary) and node.op == "+" and is_zero_celsius(node.right) and kinds.of(node).celsius:
            raise NotationError(say("rubric.already_in_kelvin"))


def is_zero_celsius(node: Node) -> bool:
    """Whether it is ``273 K`` or ``273.15 K``."""
    number = node.operand if isinstance(node, Measured) else None
    return isinstance(number, Number) and number.digits.partition(".")[0] == "273"


def _refuse_in_call(call: Call, kinds: TypeChecker) -> None:
    first = call.arguments[0]
    if call.function == "radians" and kinds.of(first).angle:
        raise NotationError(say("rubric.already_an_angle"))
    if BUILTINS[call.function].rule == "trig":
        for name in _added_names(first):
            value = kinds.constants.get(name)
            if isinstance(value, float) and abs(value) > 6.3 and not kinds.names[name].angle:
                raise NotationError(say("rubric.input_without_degrees", name=name))


def _added_names(node: Node) -> list[str]:
    """What is added or halved to make an angle."""
    if isinstance(node, Binary) and node.op in "+-":
        return _added_names(node.left) + _added_names(node.right)
    if isinstance(node, Binary) and node.op == "/" and isinstance(node.right, Number) and float(node.right.digits) < 10:
        return _added_names(node.left)
    return [node.id] if isinstance(node, Name) else []


def refuse_conversion_by_hand(tree: Node, unit: Unit) -> None:
    """Raises `NotationError` for ``× 100`` in a step in %, or ``× 180/π`` in one in degrees."""
    above, _ = _factors(tree)
    if unit.factors == (("%", 1),) and Number("100") in above:
        raise NotationError(say("rubric.converted_twice", factor="100", unit="%"))
    by_call = isinstance(tree, Call) and tree.function == "degrees"
    if unit.factors == (("°", 1),) and (by_call or Number("180") in above):
        raise NotationError(say("rubric.converted_twice", factor="180/π", unit="°"))
