"""Puts numbers into a formula so that a calculator, given the printed line, gives the printed result."""

import cmath
import math
from collections.abc import Callable, Mapping
from typing import Any

from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import ALL_DIGITS, Digits, rounded, split_number
from grader.notation.tree import (
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Negative,
    Node,
    Number,
    children,
    map_children,
    names_in,
    substitute,
    walk,
    without_units,
)
from grader.typesetting.values import MOST_EXTRA_DIGITS, KeyValues, Quantity, literal

Extras = Mapping[str, int]
"""For each operand, how many digits it shows beyond those that the key prints for it."""

_CLEARANCE = 1e-9
_CALCULATOR_DIGITS = Digits(figures=10)


def fewest_digits(values: KeyValues, names: tuple[str, ...], suffices: Callable[[Extras], bool]) -> Extras | None:
    """The fewest extra digits with which a line is true, if any are enough."""

    def honest(name: str, extra: int) -> int:
        # 0,06748 is printed as 0,067, so 0,0675 further down would look like another number.
        each = values[name]
        while extra and extra < MOST_EXTRA_DIGITS and rounded(each.rounded(extra), each.digits) != each.rounded():
            extra += 1
        return extra

    def works(extras: Extras) -> bool:
        try:
            return suffices(extras)
        except NotationError:
            return False

    numbers = [name for name in names if values[name].is_number]
    for most in range(MOST_EXTRA_DIGITS + 1):
        if works(extras := {name: honest(name, most) for name in numbers}):
            break
    else:
        return None
    # Twice over, since one operand's shorter form may let an earlier one be shorter too.
    for name in numbers[:40] * 2:
        fewer = (extras | {name: honest(name, extra)} for extra in range(extras[name]))
        extras = next((trial for trial in fewer if works(trial)), extras)
    return extras


def with_numbers(values: KeyValues, tree: Node, extras: Extras, unknown: str = "") -> Node:
    """The tree with each name but the `unknown` replaced by its value as it is printed."""
    return substitute(
        tree, lambda name: name if name.id == unknown else values[name.id].literal(extras.get(name.id, 0))
    )


def in_radians(node: Node, *, angle: bool) -> Node:
    """An angle that is used as a plain number, as in ``cot φ + φ``, is spelled out: 28° becomes 28π/180."""
    if isinstance(node, Measured) and node.unit.factors == (("°", 1),) and not angle:
        return Binary("/", Binary("*", node.operand, Constant("pi")), Number("180"))
    if isinstance(node, Call):
        rule = BUILTINS[node.function].rule if node.function in BUILTINS else "trig"
        angle = rule == "trig" or (angle and rule in ("same", "multiple"))
    elif isinstance(node, Binary) and node.op == "∠":
        return node
    elif isinstance(node, Binary) and node.op == "/" and _is_in_degrees(node.right):
        angle = angle or _is_in_degrees(node.left)
    return map_children(node, lambda child: in_radians(child, angle=angle))


def _is_in_degrees(node: Node) -> bool:
    if isinstance(node, Measured):
        return node.unit.factors == (("°", 1),)
    summed = isinstance(node, Negative) or (isinstance(node, Binary) and node.op in "+-")
    return summed and all(map(_is_in_degrees, children(node)))


def common_scale(values: KeyValues, node: Node) -> float:
    """The SI value of 1 in the result, if the tree is computed on bare numbers. NaN where its units are mixed."""
    scales = [common_scale(values, child) for child in children(node) if child != Number("0")] or [1.0]
    alike = scales[0] if all(math.isclose(scale, scales[0]) for scale in scales) else math.nan
    match node:
        case Name() | Measured():
            unit = node.unit if isinstance(node, Measured) else values[node.id].unit
            return alike * (1.0 if unit.sort else unit.scale)
        case Binary(op="*" | "/" | "∠") if len(scales) == 2:
            return scales[0] / scales[1] if node.op == "/" else scales[0] * scales[1]
        case Binary(op="^") | Call(function="sqrt" | "root"):
            if not all(math.isclose(scale, 1) for scale in scales[1:]):
                return math.nan
            if math.isclose(scales[0], 1):
                return 1.0
            order = values.compute(children(node)[1]) if len(children(node)) > 1 else 2
            return float(scales[0] ** (order if isinstance(node, Binary) else 1 / order))
        case Call() if node.function not in BUILTINS:
            return math.nan
        case Call() if BUILTINS[node.function].rule in ("ratio", "sign"):
            return alike / alike
        case Call() if BUILTINS[node.function].rule != "same" and not _is_to_a_multiple(node):
            return 1.0 if math.isclose(alike, 1) else math.nan
    return alike


def _is_to_a_multiple(call: Call) -> bool:
    return BUILTINS[call.function].rule == "multiple" and len(call.arguments) == 2


def _close(one: Any, other: Any) -> bool:
    return cmath.isclose(one, other, rel_tol=1e-7, abs_tol=1e-300)


def _rounds_to(number: Any, wanted: Any, digits: Digits, *, exact: bool) -> bool:
    """A line of rounded operands must not land on a half, which calculators and people round both ways."""
    nudges = (1,) if exact else (1 - _CLEARANCE, 1 + _CLEARANCE)
    return all(rounded(number * nudge, digits) == wanted for nudge in nudges)


def worked_out(values: KeyValues, tree: Node, result: Quantity) -> list[Node | str]:
    """``= formula with numbers = result``, to follow a formula in a chain."""
    unit, names = result.unit, names_in(tree)
    own_unit = not _close(values.compute(tree), result.value)  # An empirical formula gives a number, not a quantity.
    bare = not own_unit and math.isclose(common_scale(values, tree), 1.0 if unit.sort else unit.scale)

    def line(extras: Extras) -> Node:
        numbers = in_radians(with_numbers(values, tree, extras), angle=unit.factors == (("°", 1),) and not own_unit)
        return without_units(numbers) if bare else numbers

    def calculator(extras: Extras) -> Any:
        number = values.compute(line(extras))
        return number if own_unit or (bare and not unit.sort) else unit.from_si(number)

    finest = dict.fromkeys(names, MOST_EXTRA_DIGITS)
    if bare and (unit.offset or _has_offset(values, tree)):
        try:
            bare = _close(calculator(finest), result.number)
        except NotationError:
            bare = False

    # A result that lies just on a half is out of reach of rounded operands, but its next digit is not.
    for finer in (0, 1):
        # Zero has no significant figures to match.
        digits = Digits(3) if not result.number and result.digits.decimals is None else result.finer(finer)
        wanted = result.rounded(finer)

        def suffices(extras: Extras, digits: Digits = digits, wanted: Any = wanted) -> bool:
            exact = all(values[name].is_exact(extra) for name, extra in extras.items())
            return _rounds_to(calculator(extras), wanted, digits, exact=exact)

        if (extras := fewest_digits(values, names, suffices)) is not None and _can_be_keyed_in(values, extras):
            ending: list[Node | str] = [result_sign(result, calculator(extras))]
            if wanted != result.rounded():
                ending = ["=", result.literal(1), "≈"]
            if not names or (bare and isinstance(tree, Name)):
                return [*ending, result.literal()]
            return ["=", line(extras), *ending, result.literal()]
    return ["≈", result.literal()]


def _can_be_keyed_in(values: KeyValues, extras: Extras) -> bool:
    """Beyond a calculator's digits, a line would only be true to the grader, which forgives float noise."""
    operands = (values[name].rounded(extra) for name, extra in extras.items() if extra)
    return all(operand == rounded(operand, _CALCULATOR_DIGITS) for operand in operands)


def _has_offset(values: KeyValues, tree: Node) -> bool:
    stated = any(isinstance(node, Measured) and node.unit.offset for node in walk(tree))
    return stated or any(values[name].unit.offset for name in names_in(tree))


def result_sign(result: Quantity, computed: float | None = None) -> str:
    """The sign before a result: ``≈`` where rounding leaves zeros that look like digits, as in 12350 for 12346."""
    if isinstance(result.value, complex) or split_number(result.number, result.digits)[1]:
        return "="
    if result.digits.places(result.number) >= 0:
        return "="
    return "=" if result.rounded() == round(result.number if computed is None else computed) else "≈"


def equation_in_numbers(values: KeyValues, equation: Binary, unknown: str) -> Node | None:
    """The equation with only its unknown left as a symbol, such that its root rounds to the printed one."""
    root = values[unknown]
    bare = not math.isnan(common_scale(values, equation)) and not _has_offset(values, equation)
    half = 0.5 * 10.0 ** -root.digits.places(root.number)

    def line(extras: Extras) -> Node:
        numbers = with_numbers(values, equation, extras, unknown)
        numbers = in_radians(numbers, angle=root.unit.sort == "angle")
        return without_units(numbers) if bare else numbers

    def suffices(extras: Extras) -> bool:
        left, right = children(line(extras))
        gap = Binary("-", left, right)
        ends = (literal(root.rounded() + side * half, ALL_DIGITS, root.unit) for side in (-1, 1))
        low, high = (_value_at(values, gap, without_units(end) if bare else end) for end in ends)
        return bool(low * high < 0)

    others = tuple(name for name in names_in(equation) if name != unknown)
    extras = fewest_digits(values, others, suffices)
    return None if extras is None else line(extras)


def _value_at(values: KeyValues, tree: Node, unknown: Node) -> float:
    value = values.compute(substitute(tree, lambda _: unknown))
    return math.nan if isinstance(value, complex) else float(value)
