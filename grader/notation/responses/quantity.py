"""From the tree of a numeric response to a number with its unit."""

import re
from dataclasses import dataclass, replace

from grader.notation.arithmetic.dimensions import NO_NAMES
from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context, Cursor
from grader.notation.grammar.parser import Parser
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.printing.plain import si_unit
from grader.notation.tree import Binary, Call, Constant, Measured, Negative, Node, Number, walk
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_DIMENSION, Unit
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.wording import say

_PLAIN_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_PLAIN_RATIO = Unit(sort="ratio")


@dataclass(frozen=True, slots=True)
class Reading:
    """One way to read a response: a number in the unit that was written."""

    tree: Node
    number: float | complex
    unit: Unit | None
    """None for a bare number. Where units stand inside a calculation, the SI unit of its result."""
    digits: str | None = None
    """Where the response is one number and not a calculation: its digits, in Python's spelling."""
    units_inside: bool = False

    @property
    def si(self) -> float | complex:
        return self.unit.to_si(self.number) if self.unit else self.number

    @property
    def negated(self) -> "Reading":
        digits = self.digits and (self.digits[1:] if self.digits[0] == "-" else f"-{self.digits}")
        return replace(self, tree=Negative(self.tree, self.tree.span), number=-self.number, digits=digits)


def lift_unit(tree: Node, cursor: Cursor) -> Node:
    """The tree with its only unit moved from the last number to the whole, as in ``1/1000 kJ`` and ``2 + 3 kN``."""
    if not isinstance(tree, Binary | Negative):
        return tree
    last: Node = tree
    ends = []
    while isinstance(last, Negative) or (isinstance(last, Binary) and last.op != "^"):
        phasor = isinstance(last, Binary) and last.op == "∠"
        last = last.operand if isinstance(last, Negative) else last.right
        ends.append(last.span[1])
        angle = last.operand if isinstance(last, Negative) else last
        if phasor and isinstance(angle, Measured) and angle.unit.sort == "angle":
            return tree
    if not isinstance(last, Measured):
        return tree
    # A unit inside brackets or under a fraction bar stays there: 200 × (1 + 5%).
    if ends[0] > ends[-1] or (tree.span[1] > ends[0] and cursor.text.startswith("\\", tree.span[0])):
        return tree
    stripped = _without_last_unit(tree)
    if _has_rival_unit(stripped, last.unit):
        # 20 kN / 2 m² (kPa): a last unit in brackets only names the result.
        return tree
    if isinstance(tree, Binary) and tree.op in "+-/" and last.unit.sort == "ratio":
        # 1 - 5% is 0.95, but 32,8 - 16,7% is a difference of two percentages.
        expected = cursor.context.expected
        likely = expected is not None and expected.sort == "ratio" and tree.left != Number("1")
        if likely == bool(cursor.choose("unit", 2, last.span[1])):
            return tree
    elif isinstance(tree, Binary) and tree.op == "/":
        expected = cursor.context.expected
        inverse = tuple(-power for power in last.unit.dimension)
        if expected and expected.dimension == inverse != NO_DIMENSION:
            return tree
    return Measured(stripped, last.unit, tree.span)


def _without_last_unit(node: Node) -> Node:
    if isinstance(node, Measured):
        return node.operand
    if isinstance(node, Negative):
        return replace(node, operand=_without_last_unit(node.operand))
    return replace(node, right=_without_last_unit(node.right)) if isinstance(node, Binary) else node


def _has_rival_unit(node: Node, unit: Unit) -> bool:
    """Whether another unit stands in the calculation. A function's angle is spent inside it."""
    if isinstance(node, Measured):
        return node.unit.dimension != NO_DIMENSION or unit.dimension == NO_DIMENSION
    if isinstance(node, Call):
        return BUILTINS[node.function].rule != "trig" and any(_has_rival_unit(each, unit) for each in node.arguments)
    if isinstance(node, Binary):
        return _has_rival_unit(node.left, unit) or _has_rival_unit(node.right, unit)
    return isinstance(node, Negative) and _has_rival_unit(node.operand, unit)


def literal_digits(node: Node) -> str | None:
    """The digits of ``-1.50`` or ``1.5×10^3``; None for anything that is a calculation."""
    if isinstance(node, Number):
        return node.digits
    if isinstance(node, Negative):
        digits = literal_digits(node.operand)
        return "-" + digits if digits and digits[0] != "-" else None
    match node:
        case Binary("*", mantissa, Binary("^", Number("10"), exponent)):
            digits, power = literal_digits(mantissa), literal_digits(exponent)
            if digits and power and "e" not in digits and power.lstrip("-").isdigit() and len(power) < 5:
                return f"{digits}e{power}"
    return None


def measure(tree: Node, expected: Unit | None) -> Reading:
    """The value and unit of a tree that has no names. `expected` settles what a bare angle or ratio is in."""
    inner, unit = (tree.operand, tree.unit) if isinstance(tree, Measured) else (tree, None)
    if isinstance(inner, Number):
        return Reading(tree, float(inner.digits), unit, inner.digits)
    kind = NO_NAMES.of(inner)
    if kind.type not in ("number", "zero"):
        raise NotationError(say("notation.several_values"), tree.span)
    if kind.dimension != NO_DIMENSION:
        # A unit after a calculation that already has that dimension only names its result.
        whole = inner if unit is None or unit.dimension == kind.dimension else tree
        kind = NO_NAMES.of(whole)
        if unit is not None and whole is inner:
            return Reading(tree, unit.from_si(evaluate(inner)), unit, units_inside=True)
        if kind.celsius == 0 and expected and expected.offset and kind.dimension == expected.dimension:
            return Reading(tree, evaluate(whole) / expected.scale, expected, units_inside=True)
        return Reading(tree, evaluate(whole), si_unit(kind.dimension), units_inside=True)
    number = evaluate(inner)
    if unit is not None:
        if unit.sort == "angle" and kind.angle and not _converts_to_degrees(inner):
            number = unit.from_si(number)
        return Reading(tree, number, unit, literal_digits(inner))
    if expected and expected.sort == "angle" and _is_in_radians(inner, kind.angle):
        return Reading(tree, number, USUAL_UNITS.parse("rad"), units_inside=True)
    if expected and expected.sort == "ratio" and _has_rival_unit(inner, _PLAIN_RATIO):
        return Reading(tree, number, _PLAIN_RATIO, units_inside=True)
    return Reading(tree, number, None, literal_digits(inner))


def _converts_to_degrees(tree: Node) -> bool:
    return any(
        (isinstance(node, Number) and node.digits.startswith(("180", "57.")))
        or (isinstance(node, Call) and node.function == "degrees")
        for node in walk(tree)
    )


def _is_in_radians(tree: Node, is_angle: bool) -> bool:
    """``arctan(0.35)`` and ``π/6`` are angles in their own right, whatever the step's unit."""
    nodes = list(walk(tree))
    if is_angle and any(isinstance(node, Measured) for node in nodes):
        return True
    return (is_angle or Constant("pi") in nodes) and not _converts_to_degrees(tree)


def read_quantity(
    text: str, decimal: DecimalMark, units: UnitSystem = USUAL_UNITS, expected: Unit | None = None
) -> Reading:
    """A value as a rubric writes it: a number or a calculation, its unit, and nothing else."""
    if len(text) < 40 and _PLAIN_NUMBER.fullmatch(text):
        return measure(Number(text, (0, len(text))), expected)
    source = clean(text)
    parser = Parser(
        source, Context(Convention(decimal, strict=True), units=units, expected=expected), 0, len(source.text)
    )
    tree = parser.sum()
    if parser.peek().isalpha():
        raise parser.error("notation.unknown_unit")
    return measure(lift_unit(parser.finish(tree), parser), expected)
