"""Formulas that can be computed, but hardly as their author meant: habits from Excel, paper and calculators."""

import itertools
import re
from collections.abc import Container, Iterator, Mapping

from grader.notation.arithmetic.dimensions import TypeChecker
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.numbers.lookalikes import COMMA_IN_CALL, DOT_AS_GROUPING, DOT_AS_TIMES, TWO_WHOLE_NUMBERS
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.tree import (
    RELATIONS,
    Array,
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Node,
    Number,
    children,
    names_in,
    walk,
)
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, Unit
from grader.notation.units.spelling import UnitSystem
from grader.rubric.suggestions import Suggestion, replacing
from grader.wording import Message, say

_MANY_PERCENT = 5
"""``1 + w`` and ``2 - r`` are about ratios; ``w - 10`` is about percent."""
_TURNS, _HERTZ = {"rpm", "rev"}, {"Hz", "kHz"}
_POWER_OF_TEN = re.compile(r"10{2,}|1e-?[2-9]|0\.0+1")


def in_text(text: str, decimal: DecimalMark) -> Iterator[Message]:
    """A point in a rubric is always a decimal mark, which a Vietnamese hand may not expect."""
    # Under a decimal point, 1.10^5 is five years' interest.
    if (found := DOT_AS_TIMES.search(text)) and (decimal == "comma" or found[0] != "1.10"):
        yield say("rubric.dot_as_times", text=found[0])
    if decimal == "comma" and (found := DOT_AS_GROUPING.search(text)):
        yield say("rubric.dot_as_grouping", text=found[0])


def comma_for_separator(text: str, decimal: DecimalMark) -> Suggestion | None:
    """For the error that ``binom(10,5)`` causes, where the comma is read as a decimal mark."""
    if decimal == "comma" and ";" not in text and (found := COMMA_IN_CALL.search(text)):
        mended = found[0].replace(",", "; ")
        return replacing("rubric.comma_for_separator", found[0], mended, mended=mended)
    return None


def commas_between_arguments(text: str, tree: Node, columns: Container[str]) -> Iterator[Message]:
    """Warns where a comma was read as a decimal mark, though the call makes as much sense with two arguments there."""
    for node in walk(tree) if "," in text else ():
        if not isinstance(node, Array | Call):
            continue
        call, between = text[slice(*node.span)], _between_arguments(text, node)
        if ";" in between or ", " in between:
            continue
        for argument in children(node):
            for number in (each for each in walk(argument) if isinstance(each, Number)):
                before, written = text[argument.span[0] : number.span[0]], text[slice(*number.span)]
                if not TWO_WHOLE_NUMBERS.fullmatch(written) or before.count("(") > before.count(")"):
                    continue
                if _may_separate(node, number, before, call, columns):
                    two, one = (call.replace(written, written.replace(",", sign)) for sign in ("; ", "."))
                    yield say("doubts.comma_between_arguments", text=call, number=written, two=two, one=one)


def _between_arguments(text: str, node: Node) -> str:
    return "".join(text[one.span[1] : other.span[0]] for one, other in itertools.pairwise(children(node)))


def _may_separate(node: Array | Call, number: Number, before: str, call: str, columns: Container[str]) -> bool:
    """`before` is the text of the number's own argument, up to that number."""
    if isinstance(node, Array) or node.function in ("min", "max", "sum", "mean"):
        return not any(name in columns for name in names_in(node))
    head, _, tail = number.digits.partition(".")
    if len(node.arguments) > 1 or number.span[1] != node.arguments[0].span[1]:
        return False
    if head == "0" or (head == "1" and before.strip()[-1:] in "*/^"):
        return False  # Nobody adds 0, multiplies by 1 or takes the logarithm of either.
    if node.function == "log":
        return int(tail) > 1 and call.lower().startswith(("log(", "log "))
    if node.function in ("ceil", "floor"):
        return not before or int(tail) % 5 == 0 or call.isupper() or call.lower().startswith("ceiling")
    return node.function.startswith("round") and len(tail) == 1


def in_percentages(tree: Node, unit: Unit, units: Mapping[str, Unit]) -> Iterator[Message]:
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


def factors(node: Node) -> tuple[list[Node], list[Node]]:
    """Above and below the line."""
    if not isinstance(node, Binary) or node.op not in ("*", "/"):
        return [node], []
    (above, below), right = factors(node.left), factors(node.right)
    more_above, more_below = right if node.op == "*" else right[::-1]
    return above + more_above, below + more_below


def names_that_are_units(text: str, tree: Node, units: UnitSystem) -> Iterator[tuple[str, Name, Unit]]:
    """``500 N`` where N is an input: as written, the name, and the unit that it hides."""
    for node in walk(tree):
        if isinstance(node, Binary) and node.op == "*" and isinstance(name := node.right, Name):
            number = node.left.right if isinstance(node.left, Binary) and node.left.op in "*/" else node.left
            if isinstance(number, Number) and text[number.span[1] : name.span[0]] == " ":
                found = units.match(word := text[slice(*name.span)], 0)
                if found and found[1] == len(word):
                    yield text[number.span[0] : name.span[1]], name, found[0][0]


def in_writing(text: str, tree: Node, units: UnitSystem, declared: Mapping[str, Unit]) -> Iterator[Message]:
    """Warnings about a formula as it was typed."""
    for written, name, unit in names_that_are_units(text, tree, units):
        if name.id in declared and declared[name.id].dimension == unit.dimension:
            yield say("rubric.name_not_unit", text=written, name=text[slice(*name.span)])
    bases = [node.left for node in walk(tree) if isinstance(node, Binary) and node.op == "^"]
    for node in walk(tree):
        if node == Constant("e") and not any(node is base for base in bases):
            yield say("rubric.undeclared_e")
        elif node == Constant("i") and re.match(r"[*/]\s*i$|i\s*[*/]", text[max(node.span[0] - 1, 0) : node.span[1]]):
            yield say("rubric.undeclared_i")
        elif isinstance(node, Binary) and node.op == "*" and isinstance(left := node.left, Binary) and left.op == "/":
            slashed = "/" in text[left.left.span[1] : left.right.span[0]] and left.span[1] == left.right.span[1]
            if slashed and not text[left.span[1] : node.right.span[0]].strip():
                yield say("rubric.slash_then_product", text=text[slice(*node.span)])


def in_meaning(tree: Node, unit: Unit, kinds: TypeChecker, units: Mapping[str, Unit]) -> Iterator[Message]:
    """Warnings about conversions that the grader already makes."""
    above, below = factors(tree)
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
    for node in walk(tree):
        if isinstance(node, Call) and node.function in BUILTINS:
            _refuse_in_call(node, kinds)
        elif isinstance(node, Binary) and node.op in "*/":
            above, below = factors(node)
            if Constant("pi") in above and Number("180") in below and any(kinds.of(each).angle for each in above):
                raise NotationError(say("rubric.already_an_angle"))
        elif isinstance(node, Binary) and node.op == "+" and is_zero_celsius(node.right) and kinds.of(node).celsius:
            raise NotationError(say("rubric.already_in_kelvin"))


def is_zero_celsius(node: Node) -> bool:
    """``273.15 K``."""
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
    """``× 100`` for a step in % and ``× 180/π`` for one in degrees would be applied twice."""
    above, _ = factors(tree)
    if unit.factors == (("%", 1),) and Number("100") in above:
        raise NotationError(say("rubric.converted_twice", factor="100", unit="%"))
    by_call = isinstance(tree, Call) and tree.function == "degrees"
    if unit.factors == (("°", 1),) and (by_call or Number("180") in above):
        raise NotationError(say("rubric.converted_twice", factor="180/π", unit="°"))
