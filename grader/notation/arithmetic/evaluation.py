"""Tree -> value, in SI base units. A tree is turned once into nested closures; no text is ever run."""

import cmath
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

from grader.notation.arithmetic.functions import BUILTINS, CONSTANT_VALUES
from grader.notation.errors import NotationError, TooLargeError
from grader.notation.numbers.rounding import NOISE
from grader.notation.tree import Array, Binary, Call, Constant, Measured, Name, Negative, Node, Number, Text
from grader.wording import say

Compute = Callable[[Mapping[str, Any]], Any]
Functions = Mapping[str, Callable[..., Any]]


def _add(left: Any, right: Any) -> Any:
    # 0.1 + 0.2 - 0.3 is zero, and a reference that is zero must be seen to be.
    total = left + right
    return 0.0 if abs(total) < 1e-14 * abs(left) else total


def _equal(left: Any, right: Any) -> bool:
    if isinstance(left, str) and isinstance(right, str):
        return left.casefold() == right.casefold()
    if isinstance(left, str | bool) or isinstance(right, str | bool):
        return bool(left == right)
    return cmath.isclose(left, right, rel_tol=NOISE)


def sign_of_odd_root(exponent: float) -> int:
    """(-8)^(1/3) is -2 to its writer. Gives (-1)^exponent where that is such a root, else 0."""
    for order in (3, 5, 7, 9):
        above = round(exponent * order)
        if above % order and abs(exponent * order - above) < 1e-12:
            return -1 if above % 2 else 1
    return 0


def _complex_power(base: Any, exponent: Any) -> Any:
    if type(base) is type(exponent) is float and base < 0 and (sign := sign_of_odd_root(exponent)):
        return sign * (-base) ** exponent
    result = base**exponent
    return _tidy(result) if isinstance(result, complex) else result


def _tidy(number: complex) -> float | complex:
    """Drop what is only noise beside the other part."""
    size = 1e-14 * abs(number)
    if abs(number.imag) <= size:
        return number.real
    return complex(0, number.imag) if abs(number.real) <= size else number


_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": _add,
    "-": lambda left, right: _add(left, -right),
    "*": operator.mul,
    "/": operator.truediv,
    "^": _complex_power,
    "∠": cmath.rect,
    "=": _equal,
    "≠": lambda left, right: not _equal(left, right),
    "<": lambda left, right: left < right and not _equal(left, right),
    ">": lambda left, right: left > right and not _equal(left, right),
    "≤": lambda left, right: left < right or _equal(left, right),
    "≥": lambda left, right: left > right or _equal(left, right),
}


def compile_tree(tree: Node, functions: Functions | None = None, *, real: bool = False) -> Compute:
    """`functions` adds to the built-in ones. With `real`, the root of a negative number is an error."""
    inner = _compile(tree, functions or {}, real)
    unsigned = tree.operand if isinstance(tree, Negative) else tree
    infinite = isinstance(unsigned, Constant) and unsigned.id == "inf"

    def compute(values: Mapping[str, Any]) -> Any:
        try:
            result = inner(values)
            if type(result) is complex:
                result = _tidy(result)
            if type(result) in (float, complex) and not cmath.isfinite(result) and not infinite:
                raise OverflowError
        except NotationError:
            raise
        except ZeroDivisionError:
            raise NotationError(say("notation.division_by_zero")) from None
        except OverflowError:
            raise TooLargeError(say("notation.too_large")) from None
        except (ValueError, TypeError):
            raise NotationError(say("notation.undefined")) from None
        return result

    return compute


def evaluate(tree: Node) -> Any:
    """The value of a tree that has no names."""
    return float(tree.digits) if isinstance(tree, Number) else compile_tree(tree)({})


def _compile(node: Node, functions: Functions, real: bool) -> Compute:
    if isinstance(node, Number):
        number = float(node.digits)
        return lambda _: number
    if isinstance(node, Binary):
        return _binary(node, _compile(node.left, functions, real), _compile(node.right, functions, real), real)
    if isinstance(node, Name):
        return operator.itemgetter(node.id)
    if isinstance(node, Measured):
        operand, scale, offset = _compile(node.operand, functions, real), node.unit.scale, node.unit.offset
        return lambda values: operand(values) * scale + offset
    if isinstance(node, Negative):
        if isinstance(node.operand, Measured) and node.operand.unit.offset:
            return _compile(Measured(Negative(node.operand.operand), node.operand.unit), functions, real)
        positive = _compile(node.operand, functions, real)
        return lambda values: -positive(values)
    if isinstance(node, Constant | Text):
        constant = node.text if isinstance(node, Text) else CONSTANT_VALUES[node.id]
        return lambda _: constant
    if isinstance(node, Array):
        elements = [_compile(element, functions, real) for element in node.elements]
        return lambda values: tuple(element(values) for element in elements)
    return _call(node, [_compile(argument, functions, real) for argument in node.arguments], functions, real)


def _binary(node: Binary, left: Compute, right: Compute, real: bool) -> Compute:
    if node.op == "and":
        return lambda values: left(values) and right(values)
    if node.op == "or":
        return lambda values: left(values) or right(values)
    if node.op == "±":
        raise NotationError(say("notation.plus_minus"), node.span)
    apply = math.pow if node.op == "^" and real else _OPERATORS[node.op]
    return lambda values: apply(left(values), right(values))


def _call(node: Call, arguments: list[Compute], functions: Functions, real: bool) -> Compute:
    if node.function == "if":
        test, yes, no = arguments
        return lambda values: yes(values) if test(values) else no(values)
    function = functions.get(node.function)
    of_complex = None if function or real else BUILTINS[node.function].of_complex
    apply = function or BUILTINS[node.function].compute
    if of_complex is None:
        return lambda values: apply(*[argument(values) for argument in arguments])

    def compute(values: Mapping[str, Any]) -> Any:
        argument = arguments[0](values)
        try:
            return apply(argument)
        except (ValueError, TypeError):
            return of_complex(argument)

    return compute
