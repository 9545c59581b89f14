"""Lays a formula over its substitution, to learn which number stands for which symbol.

People substitute freely: they write ``1,5 × 2,0`` for an area, drop a factor of 1 or a term that is 0, slip in
``10^4`` for a unit, and reorder. Each liberty has a cost, and the cheapest way to match the two trees wins.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, reduce

from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.errors import NotationError
from grader.notation.responses.quantity import literal_digits
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Negative, Node, Number, names_in, walk

Fits = Callable[[str, Node], bool | None]
"""Whether numbers agree with what is known of a symbol; None where nothing is."""

DOUBTFUL = 3.0
"""From this cost up, an alignment is a guess."""
_WORKED_OUT, _CONFLICT, _GROUPED, _SCALED, _DROPPED, _REORDERED, _UNKNOWN = 0.4, 1.5, 0.6, 0.7, 2.0, 0.2, 0.05
_MOST_PARTS = 14


@dataclass(frozen=True, slots=True)
class Alignment:
    """Which numbers stand for which symbols of a formula. The higher its cost, the less sure it is."""

    cost: float = 0.0
    bindings: tuple[tuple[str, Node], ...] = ()
    """Symbols and their numbers, from left to right."""
    tied: bool = False
    """Another way to match them costs the same."""

    def plus(self, other: "Alignment") -> "Alignment":
        return Alignment(self.cost + other.cost, self.bindings + other.bindings, self.tied or other.tied)


def align(formula: Node, numbers: Node, fits: Fits) -> Alignment | None:
    """The best way to lay `formula` over `numbers`, if there is any."""
    return _Aligner(fits).match(formula, numbers)


def factors(node: Node, power: int = 1) -> list[tuple[int, Node]]:
    """What is multiplied (1) or divided by (-1), from left to right."""
    if isinstance(node, Binary) and node.op in "*/":
        left = factors(node.left, power)
        if node.op == "/" and node.left == Number("1"):
            left = []
        return left + factors(node.right, power if node.op == "*" else -power)
    return [(power, node)]


def addends(node: Node, sign: int = 1) -> list[tuple[int, Node]]:
    """The terms of a sum, each with its sign as 1 or -1."""
    if isinstance(node, Binary) and node.op in "+-":
        return addends(node.left, sign) + addends(node.right, sign if node.op == "+" else -sign)
    return [(sign, node)]


def value_of(node: Node) -> float | None:
    """Of a tree in numbers alone."""
    try:
        value = None if names_in(node) else evaluate(node)
    except NotationError:
        return None
    return value if isinstance(value, float) and is_in_range(value) else None


def is_in_range(value: float) -> bool:
    """No key means a number beyond this, and the ratio of two such numbers would overflow."""
    return not value or 1e-100 < abs(value) < 1e100


def is_scale(node: Node) -> bool:
    """``10^4``, ``1000``, ``100%``: a factor that only changes the unit."""
    value = value_of(node)
    if not value or value < 0:
        return False
    power = math.log10(value)
    return abs(power - round(power)) < 1e-9 or value in (60, 3600, 86400)


def without_unit(node: Node) -> Node:
    if isinstance(node, Negative) and isinstance(node.operand, Measured):
        return Negative(node.operand.operand)
    return node.operand if isinstance(node, Measured) else node


def _joined(op: str, parts: list[tuple[int, Node]]) -> Node:
    inverse = "/" if op == "*" else "-"
    (sign, first), *rest = parts
    if sign < 0:
        first = Binary("/", Number("1"), first) if op == "*" else Negative(first)
    return reduce(lambda left, part: Binary(op if part[0] > 0 else inverse, left, part[1]), rest, first)


def _best(options: list[Alignment | None]) -> Alignment | None:
    found = sorted((each for each in options if each is not None), key=lambda each: each.cost)
    if len(found) > 1 and found[1].cost - found[0].cost < 1e-9 and found[1].bindings != found[0].bindings:
        return Alignment(found[0].cost, found[0].bindings, tied=True)
    return found[0] if found else None


def _both(one: Alignment | None, other: Alignment | None) -> Alignment | None:
    return one.plus(other) if one and other else None


def _all(parts: Iterable[Alignment | None]) -> Alignment | None:
    total: Alignment | None = Alignment()
    for part in parts:
        total = _both(total, part)
    return total


class _Aligner:
    def __init__(self, fits: Fits) -> None:
        self.fits = fits
        self.done: dict[tuple[int, int], tuple[Node, Node, Alignment | None]] = {}

    def match(self, formula: Node, numbers: Node) -> Alignment | None:
        key = id(formula), id(numbers)
        if key not in self.done:
            # The nodes are kept with the result, so that their ids are not reused.
            self.done[key] = formula, numbers, self._match(formula, numbers)
        return self.done[key][2]

    def _match(self, formula: Node, numbers: Node) -> Alignment | None:
        if isinstance(formula, Name):
            return self._bind(formula.id, numbers)
        if not names_in(formula):
            if _same_constant(formula, numbers):
                return Alignment()
            # "γ × 6 m" is a datum written into the formula, and the numbers may have another.
            return Alignment(1.0) if isinstance(formula, Measured) and literal_digits(without_unit(numbers)) else None
        options = [self._alike(formula, numbers)]
        if isinstance(formula, Binary) and formula.op in "+-":
            options.append(self._sequence("+", addends(formula), addends(numbers)))
        if any(isinstance(each, Binary) and each.op in "*/" for each in (formula, numbers)):
            options.append(self._product(formula, numbers))
        if not any(options) and literal_digits(without_unit(numbers)):
            return Alignment(_DROPPED)
        return _best(options)

    def _bind(self, name: str, numbers: Node) -> Alignment | None:
        if names_in(numbers):
            return Alignment() if numbers == Name(name) else None
        fits = self.fits(name, numbers)
        if fits:
            return Alignment(0.0, ((name, numbers),))
        cost = _UNKNOWN if fits is None else _CONFLICT
        if not literal_digits(without_unit(numbers)):
            # A whole calculation in place of a known symbol: the letter has a second meaning.
            cost = min(cost, _WORKED_OUT) + _WORKED_OUT + _DROPPED * any(isinstance(n, Call) for n in walk(numbers))
        return Alignment(cost, ((name, numbers),))

    def _alike(self, formula: Node, numbers: Node) -> Alignment | None:
        match formula, numbers:
            case Negative(), Negative():
                return self.match(formula.operand, numbers.operand)
            case Negative(), Binary(op="*" | "/"):
                return None
            case Measured(), Measured():
                return self.match(formula.operand, numbers.operand)
            case Binary(op="^"), Binary(op="^"):
                return _both(self.match(formula.left, numbers.left), self.match(formula.right, numbers.right))
            case Binary(op="^", right=Number("1")), _:
                return self.match(formula.left, numbers)
            case Call(), Call() if (formula.function, len(formula.arguments)) == (
                numbers.function,
                len(numbers.arguments),
            ):
                return _all(map(self.match, formula.arguments, numbers.arguments))
            case Call(function="abs"), _:
                return self.match(formula.arguments[0], numbers)
            case _, Measured() if numbers.unit.sort == "angle":
                return self.match(formula, numbers.operand)
        return None

    def _product(self, formula: Node, numbers: Node) -> Alignment | None:
        symbols, values = factors(formula), factors(numbers)
        options = [self._sequence("*", symbols, values)]
        if options[0] is None or options[0].cost >= _CONFLICT:
            # (a/b)·c substituted as (a·c)/b
            above_first = (sorted(parts, key=lambda part: -part[0]) for parts in (symbols, values))
            options.append(_both(self._sequence("*", *above_first), Alignment(_REORDERED)))
        return _best(options)

    def _sequence(self, op: str, symbols: list[tuple[int, Node]], values: list[tuple[int, Node]]) -> Alignment | None:
        if len(symbols) == len(values) == 1:
            return None if symbols[0][0] > 0 or values[0][0] > 0 else self.match(symbols[0][1], values[0][1])
        if max(len(symbols), len(values)) > _MOST_PARTS:
            same_signs = [sign for sign, _ in symbols] == [sign for sign, _ in values]
            pairs = (self.match(a, b) for (_, a), (_, b) in zip(symbols, values, strict=False))
            return _all(pairs) if same_signs else None

        @cache
        def rest(i: int, j: int) -> Alignment | None:
            if i == len(symbols) and j == len(values):
                return Alignment()
            options = [_both(found, rest(i + di, j + dj)) for found, di, dj in self._moves(op, symbols[i:], values[j:])]
            return _best(options)

        found = rest(0, 0)
        if len(symbols) == len(values) and (found is None or found.cost >= _CONFLICT):
            return _best([found, self._reordered(symbols, values)])
        return found

    def _moves(
        self, op: str, symbols: list[tuple[int, Node]], values: list[tuple[int, Node]]
    ) -> list[tuple[Alignment, int, int]]:
        """Each way to match what comes first, with how many symbols and values it uses up."""
        moves: list[tuple[Alignment | None, int, int]] = []
        if values and op == "*" and is_scale(values[0][1]):
            scale = _joined("*", values[:1])
            moves.append((Alignment(_SCALED if value_of(scale) != 10 else _CONFLICT - 0.1), 0, 1))
        if not symbols:
            return [(found, i, j) for found, i, j in moves if found]
        sign, symbol = symbols[0]
        neutral = Number("1" if op == "*" else "0")
        names = names_in(symbol)
        if names:
            known = (op == "+" or isinstance(symbol, Name)) and any(self.fits(name, neutral) for name in names)
            moves.append((Alignment(0.1 if known else _DROPPED), 1, 0))
        elif op == "*" and is_scale(symbol):
            moves.append((Alignment(_SCALED), 1, 0))
        if values and values[0][0] == sign:
            moves.append((self.match(symbol, values[0][1]), 1, 1))
        elif values and op == "+" and isinstance(symbol, Name) and self.fits(symbol.id, Negative(values[0][1])):
            moves.append((Alignment(0.0, ((symbol.id, Negative(values[0][1])),)), 1, 1))
        for size in range(2, len(values) + 1):
            if isinstance(symbol, Name) and values[0][0] == sign:
                group = _joined(op, [(own * sign, part) for own, part in values[:size]])
                found = self._bind(symbol.id, group)
                one_number = literal_digits(without_unit(group)) or self.fits(symbol.id, group)
                mixed = op == "+" or any(own != sign for own, _ in values[:size])
                cost = 0.3 if one_number else _GROUPED + 0.1 * size + _CONFLICT * mixed
                # A power of ten belongs to the number before it.
                cost += 0.5 * (op == "*" and isinstance(values[0][1], Binary) and is_scale(values[0][1]))
                moves.append((_both(found, Alignment(cost)), 1, size))
        for size in range(1, min(len(symbols), 3) + 1):
            # 1/2 written as 0,5, and m_1·m_2/k written as 1
            group = _joined(op, symbols[:size])
            for taken in range(1, min(len(values), 2) + 1):
                if size + taken > 2 or values[0][0] != sign:
                    if _same_constant(group, _joined(op, values[:taken])):
                        moves.append((Alignment(), size, taken))
                    elif taken == 1 and values[0] == (1, neutral) and names_in(group):
                        ones = all(isinstance(part, Name) for _, part in symbols[:size]) and op == "*"
                        bindings = tuple((name, neutral) for name in names_in(group) if ones)
                        fits = all(self.fits(name, neutral) is not False for name, _ in bindings)
                        moves.append((Alignment(_GROUPED, bindings if fits else ()), size, 1))
        return [(found, i, j) for found, i, j in moves if found]

    def _reordered(self, symbols: list[tuple[int, Node]], values: list[tuple[int, Node]]) -> Alignment | None:
        """Pairs that agree are taken first, wherever they stand; the others keep their order."""
        total: Alignment | None = Alignment(_REORDERED)
        left, unmatched = list(values), []
        for sign, symbol in symbols:
            matches = ((i, self.match(symbol, value)) for i, (own, value) in enumerate(left) if own == sign)
            if sure := next(((i, found) for i, found in matches if found and found.cost < _UNKNOWN), None):
                total = _both(total, sure[1])
                del left[sure[0]]
            else:
                unmatched.append((sign, symbol))
        for (sign, symbol), (own, value) in zip(unmatched, left, strict=True):
            total = _both(total, self.match(symbol, value) if sign == own else None)
        return total


def _same_constant(formula: Node, numbers: Node) -> bool:
    bare = (value_of(without_unit(formula)), value_of(without_unit(numbers)))
    tolerance = 2e-3 if any(isinstance(each, Constant | Call) for each in walk(formula)) else 1e-9
    return any(
        one is not None and other is not None and math.isclose(one, other, rel_tol=tolerance)
        for one, other in (bare, (value_of(formula), value_of(numbers)))
    )
