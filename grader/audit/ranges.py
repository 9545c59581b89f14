"""Judging by printed digits: the values that a calculation may have had, and those that a printed result may hide."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from grader.audit.alignment import is_in_range
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import last_place, significant_figures
from grader.notation.responses.quantity import literal_digits
from grader.notation.tree import Binary, Call, Constant, Name, Node, Number, map_children

_NOISE = 1e-11
_TABLE_ROUNDING = 0.0005
"""A sine or a logarithm is often taken to three decimals before it is used."""


@dataclass(frozen=True, slots=True)
class PrintedRange:
    """A value, with the lowest and the highest that its rounding allows."""

    value: float
    """What the printed numbers give when taken at their word."""
    low: float
    high: float

    @classmethod
    def exactly(cls, value: float) -> "PrintedRange":
        return cls(value, value, value)

    def times(self, factor: float, plus: float = 0.0) -> "PrintedRange":
        low, high = sorted((self.low * factor + plus, self.high * factor + plus))
        return PrintedRange(self.value * factor + plus, low, high)

    def meets(self, other: "PrintedRange") -> bool:
        noise = _NOISE * max(abs(self.value), abs(other.value))
        return self.low <= other.high + noise and other.low <= self.high + noise

    def within(self, other: "PrintedRange") -> "PrintedRange":
        """The part that `other` shares with it, or all of it where there is none."""
        low, high = max(self.low, other.low), min(self.high, other.high)
        return PrintedRange(min(max(self.value, low), high), low, high) if low <= high else self

    def including(self, values: Iterable[float]) -> "PrintedRange":
        ends = (self.low, self.high, *values)
        return PrintedRange(self.value, min(ends), max(ends))


@lru_cache(maxsize=4096)
def step_of(digits: str) -> float:
    """One unit of the last digit written."""
    return 10.0 ** -max(min(last_place(digits), 300), -300)


@lru_cache(maxsize=4096)
def figures(digits: str) -> int:
    """Those that are surely significant."""
    return significant_figures(digits).start


@lru_cache(maxsize=4096)
def rounded(digits: str) -> PrintedRange:
    """All that rounds to `digits`."""
    value, half = float(digits), step_of(digits) / 2
    return PrintedRange(value, value - half, value + half)


@lru_cache(maxsize=4096)
def printed(digits: str, *, zeros_count: bool = False) -> PrintedRange:
    """All that may be printed as `digits`, by rounding or by cutting off.

    Unless `zeros_count`, 1200 may be 1234 to two figures. It is never taken for one figure, since 34 is not 30.
    """
    value, step, claimed = float(digits), step_of(digits), significant_figures(digits)
    if not value:
        return rounded(digits)
    half = step / 2 * (1 if zeros_count else 10 ** max(claimed[-1] - max(claimed.start, 2), 0))
    # Just below a power of ten, the same number of figures is ten times as fine.
    below = max(half / 10, step / 2) if digits.strip("-0.") == "1" else half
    size = PrintedRange(abs(value), abs(value) - below, abs(value) + max(half, step * (1 - 1e-6)))
    return size.times(math.copysign(1, value))


@lru_cache(maxsize=4096)
def as_given(digits: str) -> PrintedRange:
    """An operand of unknown origin. 1,5 and 385 are data; 0,983 and 0,67 may have been rounded out of sight."""
    mantissa = digits.partition("e")[0]
    if "." in mantissa and (figures(digits) >= 3 or mantissa.lstrip("-") in ("0.33", "0.67", "0.17")):
        return rounded(digits)
    return PrintedRange.exactly(float(digits))


def is_slip_of(one: str, other: str) -> bool:
    """Whether two numbers differ as a slip of the pen does: in one digit, or in the order of two neighbours."""
    one, other = one.lstrip("-"), other.lstrip("-")
    if len(one) != len(other) or one.find(".") != other.find("."):
        return False
    return sum(a != b for a, b in zip(one, other, strict=True)) == 1 or is_transposed(one, other)


def is_transposed(one: str, other: str) -> bool:
    """Whether two numbers differ by a swap of neighbouring digits."""
    one, other = (each.lstrip("-").replace(".", "") for each in (one, other))
    swaps = (one[:i] + one[i + 1] + one[i] + one[i + 2 :] for i in range(len(one) - 1))
    return one != other and other in swaps


def spread(
    tree: Node, of_number: Callable[[str], PrintedRange] = as_given, names: Mapping[str, PrintedRange] | None = None
) -> PrintedRange | None:
    """The values of `tree` as its operands move within their ranges. None where it has no real value.

    Rounding moves operands so little that the result is monotonic in each, so its extremes are at two corners.
    """
    ranges = dict(names or {})
    try:
        compute = compile_tree(_loosened(tree, of_number, ranges), real=True)
    except NotationError:
        return None
    middle = {name: each.value for name, each in ranges.items()}

    def at(values: Mapping[str, float]) -> float | None:
        try:
            result = compute(values)
        except NotationError:
            return None
        return float(result) if type(result) in (float, int) and is_in_range(result) else None

    value = at(middle)
    if value is None:
        return None
    lowest, highest, seen = dict(middle), dict(middle), [value]
    for name, each in ranges.items():
        if each.low < each.high:
            ends = [(value, each.value)]
            ends += [(moved, end) for end in (each.low, each.high) if (moved := at({**middle, name: end})) is not None]
            lowest[name], highest[name] = min(ends)[1], max(ends)[1]
            seen += [moved for moved, _ in ends]
    seen += [moved for corner in (lowest, highest) if (moved := at(corner)) is not None]
    return PrintedRange(value, min(seen), max(seen))


def _loosened(tree: Node, of_number: Callable[[str], PrintedRange], ranges: dict[str, PrintedRange]) -> Node:
    """`tree` with a name, entered in `ranges`, for everything in it that may have been rounded."""

    def named(key: str, each: PrintedRange) -> Node:
        ranges[key] = each
        return Name(key)

    def loosen(node: Node) -> Node:
        if isinstance(node, Number | Binary) and (digits := literal_digits(node)):
            # The same digits twice are the same quantity twice, and move together.
            return named(f"#{digits}", of_number(digits)) if math.isfinite(float(digits)) else node
        if node == Constant("pi"):
            return named("#pi", PrintedRange(math.pi, 3.14, 3.1416))
        if isinstance(node, Binary) and node.op == "^" and literal_digits(node.right):
            return Binary("^", loosen(node.left), node.right)
        inner = map_children(node, loosen)
        if isinstance(node, Call) and (BUILTINS[node.function].rule == "trig" or node.function in ("ln", "log")):
            return Binary("+", inner, named(f"#{len(ranges)}f", PrintedRange(0.0, -_TABLE_ROUNDING, _TABLE_ROUNDING)))
        return inner

    return loosen(tree)
