"""Arithmetic to many digits, which tells a tiny extra term from the noise of floats."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from grader.notation.evaluation import sign_of_odd_root
from grader.notation.functions import BUILTINS
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Negative, Node, Number

_BITS, _MORE_BITS = 200, 2400
_LARGEST = 1100
"""A power of two beyond any float. Larger numbers would make a sine or an exponential slow."""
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


class Precise:
    """Evaluates trees, and notes the sizes that it meets on the way, in powers of two."""

    def __init__(self, bits: int = _BITS) -> None:
        self.context = _context(bits)
        self.largest = -10 * _LARGEST
        self.widest_gap = 0
        self.is_slow = False

    def at(self, tree: Node, point: Mapping[str, Any]) -> Any:
        """Raises `ArithmeticError`, `ValueError` or `TypeError` where there is no value."""
        context = self.context
        if isinstance(tree, Name):
            return context.convert(point[tree.id])
        if isinstance(tree, Number):
            return context.mpf(int(tree.digits) if tree.digits.isdigit() else tree.digits)
        if isinstance(tree, Binary):
            return self._noted(self._binary(tree.op, self.at(tree.left, point), self.at(tree.right, point)))
        if isinstance(tree, Negative):
            return -self.at(tree.operand, point)
        if isinstance(tree, Constant):
            return +getattr(context, "j" if tree.id == "i" else tree.id)
        if isinstance(tree, Measured):
            scale = context.degree if tree.unit.factors == (("°", 1),) else context.mpf(f"{tree.unit.scale:.15g}")
            return self.at(tree.operand, point) * scale + context.mpf(repr(tree.unit.offset))
        if isinstance(tree, Call):
            return self._noted(self._function(tree.function)(*(self.at(each, point) for each in tree.arguments)))
        raise TypeError

    def _noted(self, value: Any) -> Any:
        if value:
            size = self.context.mag(value)
            if not size <= _LARGEST:
                raise OverflowError
            self.largest = max(self.largest, size)
        return value

    def _binary(self, op: str, left: Any, right: Any) -> Any:
        if op == "*":
            return left * right
        if op == "/":
            return left / right
        if op == "^":
            if abs(right) > 1e12:
                raise OverflowError
            is_root = not left.imag and not right.imag and left.real < 0 and sign_of_odd_root(float(right.real))
            return is_root * (-left) ** right if is_root else left**right
        if op == "∠":
            return left * self.context.expj(right)
        if left and right:
            sizes = self.context.mag(left), self.context.mag(right)
            self.largest = max(self.largest, *sizes)
            self.widest_gap = max(self.widest_gap, abs(sizes[0] - sizes[1]))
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


def equal_at(one: Node, other: Node, point: Mapping[str, Any]) -> bool | None:
    """None where there is no value. The floats must have had one, which bounds the work."""
    try:
        rough = Precise()
        first, second = rough.at(one, point), rough.at(other, point)
        if first == second and rough.widest_gap < _BITS // 2:
            return True
        mag = rough.context.mag
        gap, size = mag(first - second), max(mag(first), mag(second))
        if gap < size - _BITS * 3 // 4 and rough.widest_gap < _BITS // 2:
            return True
        if gap > max(size, rough.largest) - _BITS // 2:
            return False
        bits = _MORE_BITS // 4 if rough.is_slow else _MORE_BITS
        fine = Precise(bits)
        difference = fine.at(one, point) - fine.at(other, point)
        return not difference or bool(fine.context.mag(difference) < max(size, fine.largest) - bits * 5 // 6)
    except (ArithmeticError, ValueError, TypeError):
        return None
