"""Arithmetic to many digits, which tells a tiny extra term from the noise of floats."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from grader.notation.arithmetic.evaluation import sign_of_odd_root
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Negative, Node, Number

_BITS, _MORE_BITS = 200, 2400
_CHECK_BITS = 128
FLOAT_BITS = 40
"""A term that is this many powers of two below its neighbour still counts in a float."""
_LARGEST = 1100
"""A power of two beyond any float. Larger arguments would make a sine or an exponential slow."""
_LARGEST_EXPONENT = 1e12
_OF_ANY_SIZE = frozenset("ln log sqrt root abs sign real imag conj min max".split())  # noqa: SIM905
_HYPERBOLIC = frozenset("sinh cosh tanh coth sech csch".split())  # noqa: SIM905
_RENAMED = {"real": "re", "imag": "im", "binom": "binomial", "abs": "fabs"}
_SAME_NAME = frozenset(
    """sin cos tan cot sec csc asin acos atan acot asec acsc atan2 sinh cosh tanh coth sech csch asinh acosh atanh acoth
    exp ln erf erfc sqrt sign factorial conj arg radians degrees""".split()  # noqa: SIM905
)


@cache
def _context(bits: int) -> Any:
    import mpmath

    context = mpmath.MPContext()
    context.prec = bits
    return context


class PreciseEvaluator:
    """Evaluates trees, with no limit on how small or large a value gets."""

    def __init__(self, bits: int = _BITS) -> None:
        self.context = _context(bits)
        self.widest_gap = 0.0
        """By how many powers of two a term has been smaller than what it was added to."""
        self.is_slow = False

    def at(self, tree: Node, point: Mapping[str, Any]) -> Any:
        """Raises `ArithmeticError`, `ValueError` or `TypeError` where there is no value."""
        context = self.context
        if isinstance(tree, Name):
            return context.convert(point[tree.id])
        if isinstance(tree, Number):
            return context.mpf(int(tree.digits) if tree.digits.isdigit() else tree.digits)
        if isinstance(tree, Binary):
            return self._binary(tree.op, self.at(tree.left, point), self.at(tree.right, point))
        if isinstance(tree, Negative):
            return -self.at(tree.operand, point)
        if isinstance(tree, Constant):
            return +getattr(context, "j" if tree.id == "i" else tree.id)
        if isinstance(tree, Measured):
            scale = context.degree if tree.unit.factors == (("°", 1),) else context.mpf(f"{tree.unit.scale:.15g}")
            return self.at(tree.operand, point) * scale + context.mpf(repr(tree.unit.offset))
        if isinstance(tree, Call):
            arguments = [self.at(each, point) for each in tree.arguments]
            if tree.function not in _OF_ANY_SIZE:
                for argument in arguments:
                    self._note_argument(tree.function, argument)
            return self._function(tree.function)(*arguments)
        raise TypeError

    def _note_argument(self, function: str, argument: Any) -> None:
        """Functions hide sums: cos x is 1 - x²/2 for a tiny x, and tanh x is 1 - 2e^(-2x) for a large one."""
        if not argument:
            return
        size = self.context.mag(argument)
        if not size <= (40 if function in ("factorial", "binom") else _LARGEST):
            raise OverflowError
        gap = -size if function == "exp" else -2 * size
        if function in _HYPERBOLIC:
            gap = max(gap, 2.9 * min(abs(argument), 1e9))
        elif function == "erf" or (function == "erfc" and argument.real < 0):
            gap = max(gap, 1.5 * min(abs(argument), 1e9) ** 2)
        self.widest_gap = max(self.widest_gap, gap)

    def _binary(self, op: str, left: Any, right: Any) -> Any:
        if op == "*":
            return left * right
        if op == "/":
            return left / right
        if op == "^":
            if abs(right) > _LARGEST_EXPONENT:
                raise OverflowError
            self._note_argument("exp", right)
            is_root = not left.imag and not right.imag and left.real < 0 and sign_of_odd_root(float(right.real))
            return is_root * (-left) ** right if is_root else left**right
        if op == "∠":
            return left * self.context.expj(right)
        if left and right:
            self.widest_gap = max(self.widest_gap, abs(self.context.mag(left) - self.context.mag(right)))
        return left + right if op == "+" else left - right

    def _function(self, name: str) -> Callable[..., Any]:
        context = self.context
        self.is_slow |= name in ("factorial", "binom", "erfc")
        if name in _SAME_NAME or name in _RENAMED:
            return getattr(context, _RENAMED.get(name, name))  # type: ignore[no-any-return]
        if name == "log":
            return lambda number, base=10: context.log(number, base)
        if name == "root":
            return lambda number, order: context.sign(number) * abs(number) ** (1 / order)
        if name in ("min", "max", "sum", "mean"):
            return BUILTINS[name].compute
        # What is left rounds its argument, and has no more digits to give.
        return lambda *arguments: context.mpf(f"{BUILTINS[name].compute(*map(float, arguments)):.15g}")


def widest_gap(trees: Iterable[Node], point: Mapping[str, Any]) -> float:
    """How far the most negligible term is below its neighbour, in powers of two."""
    precise = PreciseEvaluator()
    try:
        for tree in trees:
            precise.at(tree, point)
    except (ArithmeticError, ValueError, TypeError):
        return math.inf
    return precise.widest_gap


def equal_at(one: Node, other: Node, point: Mapping[str, Any]) -> bool | None:
    """None where the point is no evidence: there is no value, or a term is too small for even these digits."""
    try:
        bits, rough = _BITS, PreciseEvaluator()
        first, second = rough.at(one, point), rough.at(other, point)
        if rough.widest_gap > _BITS // 2:
            bits = _MORE_BITS // 4 if rough.is_slow else _MORE_BITS
            if rough.widest_gap > bits // 2:
                return None
            first, second = (PreciseEvaluator(bits).at(tree, point) for tree in (one, other))
        difference = first - second
        if not _context(bits).isfinite(difference):
            return None
        if abs(difference) <= _context(bits).ldexp(abs(first), -bits * 5 // 6):
            return True
        # With more digits, noise shrinks and a real difference stays what it was.
        finer = PreciseEvaluator(bits + _CHECK_BITS)
        again = finer.at(one, point) - finer.at(other, point)
        if abs(again) * 1000 < abs(difference):
            return True
        return False if abs(again - difference) * 1000 < abs(difference) else None
    except (ArithmeticError, ValueError, TypeError):
        return None
