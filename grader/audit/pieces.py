"""What stands between two signs of a chain: a symbol, a formula, numbers to work out, or a value."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from grader.audit.alignment import is_in_range
from grader.audit.conversions import round_gravity
from grader.notation.arithmetic.dimensions import NO_NAMES
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context, Fork
from grader.notation.grammar.parser import Parser
from grader.notation.names import LETTER, Scope, canonical, split_id
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.printing.plain import name_text, si_unit, to_text, with_unit
from grader.notation.responses.quantity import lift_unit, literal_digits
from grader.notation.responses.response import other_readings
from grader.notation.tree import (
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Negative,
    Node,
    Number,
    map_children,
    names_in,
    walk,
    without_units,
)
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_DIMENSION, Unit
from grader.notation.units.spelling import USUAL_UNITS

T = TypeVar("T")

_SUM_SIGN = re.compile(rf"(?:\\sum|\\Sigma|[Σ∑])\s*(?={LETTER}(?:_\w+|_\{{\w+\}})?\s*(?:$|[-+}})/]|\\pm))")
_TIMES_X = re.compile(r"(?<=[\w)}]) x (?=[\w(\\])")
_DOT_IN_NUMBER = re.compile(r"(?<=\d)\.(?=\d)")
_REMARK = re.compile(rf"\s*[(\[][^()\[\]]*{LETTER}[^()\[\]]*[)\]]\s*$")
_CURRENCY = re.compile(r"\\?[$€£¥₫]|\\euro\b|\b(?:USD|EUR|VND|VNĐ|GBP)\b")
_WORDS = re.compile(rf"(?:{LETTER}|[\s.,'!✓✔()\[\]-])*")
# "20 m/s in 3 s" holds no inch.
_PREPOSITION = re.compile(r"(?<!lb)(?<!lbf)(?<!kip)(?<=[^\d\s/*·(]) +(?:in|at|as|on|a|en|am|um)$")
_NUMBERED = re.compile(r"(?<=[\w%°]) +\(\+?\d\d?(?:[.,]\d\d?)?(?: ?\\?%)?\)$|(?<=[^\W\d]) +/\d\d?$")
"""After a result: the number of an equation, or points."""
_PER_PERIOD = re.compile(r"(?<=%)\s*(?:/|per )\s*[^\W\d]+$")
_USUAL_LETTERS = frozenset("msTNVAWJΩK")
"""Units that people join to their number."""
_EMPTY_GROUP = re.compile(r"(?:\\text)?\{\s*\}(?!\s*\^)")
_MAX_QUOTE = 160


@dataclass(frozen=True, slots=True)
class Amount:
    """One way to read a piece that is in numbers alone."""

    tree: Node
    """Its value is in `unit`."""
    unit: Unit | None = None
    digits: str | None = None
    """Where it is one number and not a calculation."""
    written: Node | None = None
    """Where units stand inside the calculation: the whole of it, as written."""


@dataclass(frozen=True, slots=True)
class Piece:
    sign: str
    text: str
    line: int
    name: str | None = None
    formulas: tuple[Node, ...] = ()
    """Its readings in symbols, likeliest first. A name is a formula too."""
    amounts: tuple[Amount, ...] = ()

    @property
    def is_value(self) -> bool:
        return bool(self.amounts) and self.amounts[0].digits is not None

    @property
    def is_sum(self) -> bool:
        """Numbers that are still to be worked out."""
        return bool(self.amounts) and self.amounts[0].digits is None

    @property
    def is_unread(self) -> bool:
        return not self.amounts and not self.formulas

    @property
    def label(self) -> str | None:
        """What a value can be remembered by: the name, or a whole expression such as ``L/B``."""
        return self.name or (expression_label(self.formulas[0]) if self.formulas else None)

    def shown(self, decimal: DecimalMark) -> str:
        """As it was read, in plain text."""
        if self.formulas:
            return to_text(self.formulas[0], decimal, label_text)
        if not self.amounts:
            return " ".join(self.text.split())[:_MAX_QUOTE]
        amount = self.amounts[0]
        text = to_text(amount.written or amount.tree, decimal)
        return with_unit(text, amount.unit) if amount.unit and not amount.written else text


def expression_label(tree: Node) -> str:
    """The name under which the value of a symbol or of a whole expression is remembered."""
    return tree.id if isinstance(tree, Name) else "=" + to_text(tree)


def label_text(label: str) -> str:
    """An `expression_label` as people read it."""
    return label[1:] if label.startswith("=") else name_text(label).replace("{", "").replace("}", "")


def name_of(text: str) -> str | None:
    """The canonical spelling of a text that is one symbol. ``d^2`` is a power, but ``N^{tc}`` is a name."""
    try:
        name = canonical(_SUM_SIGN.sub("Σ", text))
    except NotationError:
        return None
    return None if name is None or split_id(name).label[:1].isdigit() or name == "π" else name


class PieceReader:
    """Reads in the light of one section: its decimal mark, and the symbols to which it gives a value."""

    def __init__(self, decimal: DecimalMark, names: Iterable[str] = ()) -> None:
        self.decimal = decimal
        self.names = frozenset(names)
        convention = Convention(decimal)
        split, whole = Scope("split"), Scope("keep")
        for name in self.names:
            split.declare(name, name)
            whole.declare(name, name)
        self._numeric = Context(convention)
        self._symbolic = (Context(convention, split), Context(convention, whole))

    def read(self, text: str, sign: str = "", line: int = 0, *, last: bool = True) -> Piece:
        """Unless it is the `last` of its chain, ``4d`` is four times d, and not four days."""
        piece = Piece(sign, text, line)
        text = _EMPTY_GROUP.sub(" ", _CURRENCY.sub(" ", text)).strip()
        text = _PREPOSITION.sub("", text) if text[:1] in "-0123456789" else text
        text = _PER_PERIOD.sub("", text)
        if last and _NUMBERED.search(text) and (value := self.amounts(_NUMBERED.sub("", text))) and value[0].digits:
            text = _NUMBERED.sub("", text)
        if name := name_of(text):
            return replace(piece, name=name, formulas=(Name(name),))
        amounts = self.amounts(text)
        if amounts and not self._may_be_symbols(text, amounts[0], last=last):
            return replace(piece, amounts=amounts)
        if formulas := self.formulas(text):
            return replace(piece, formulas=formulas)
        return replace(piece, amounts=amounts)

    def amounts(self, text: str) -> tuple[Amount, ...]:
        found = _readings(text, self._numeric, _amount)
        if remark := _REMARK.search(text):
            found = found or _readings(text[: remark.start()], self._numeric, _amount)
        if self.decimal == "comma" and len(found) == 1 and found[0].digits and "," in text:
            # 1.105,6 is a grouped number, unless it is 1 × 105,6.
            found += _readings(_DOT_IN_NUMBER.sub("*", text), self._numeric, _amount)
        found += [replace(each, tree=round_gravity(each.tree)) for each in found[:1] if each.written]
        return tuple(each for index, each in enumerate(found) if each not in found[:index])

    def value_before_words(self, piece: Piece) -> Piece:
        """``36 piles``, or a value in a unit that the reader does not know."""
        found = _readings(_CURRENCY.sub(" ", piece.text), self._numeric, _leading_value)
        return replace(piece, formulas=(), amounts=tuple(found)) if found else piece

    def _may_be_symbols(self, text: str, amount: Amount, *, last: bool) -> bool:
        whole = amount.written or amount.tree
        raised = [node.left for node in walk(whole) if isinstance(node, Binary) and node.op == "^"]
        constants = [node.id for node in walk(whole) if isinstance(node, Constant) and node not in raised]
        if any(constant in self.names for constant in constants) or ("e" in constants and not last):
            return True
        letters = re.findall(rf"(?<![\\\w])(?:[\d.,]*\d)? ?({LETTER}+)", text)
        letters = [word for word in letters if word not in "ij" or "i" not in constants]
        units = amount.written or (amount.unit and not amount.unit.sort)
        if not units or not letters or any(len(word) > 1 for word in letters) or re.search(r"\\(?:text|mathrm)", text):
            return False
        if re.search(rf"[\d)}}⁰¹²³⁴⁵⁶⁷⁸⁹] \(?{LETTER}", text) or set(letters) <= _USUAL_LETTERS - self.names:
            return False
        return not (last and amount.digits and set(letters) <= _USUAL_LETTERS)

    def formulas(self, text: str) -> tuple[Node, ...]:
        text = _SUM_SIGN.sub("Σ", text)
        found: list[Node] = []
        for spelling in dict.fromkeys((text if "x" in self.names else _TIMES_X.sub(" * ", text), text)):
            for context in self._symbolic:
                for tree in _readings(spelling, context, _expression)[:4]:
                    if names_in(tree := _with_symbols(tree, self.names)) and tree not in found:
                        found.append(tree)
        return tuple(found)


def _readings(text: str, context: Context, read: Callable[[Parser], T]) -> list[T]:
    try:
        source = clean(text)

        def with_picks(picks: Mapping[Fork, int]) -> T:
            return read(Parser(source, context, 0, len(source.text), picks))

        parser = Parser(source, context, 0, len(source.text))
        return [read(parser), *other_readings(with_picks, parser.forks)]
    except NotationError:
        return []


def _expression(parser: Parser) -> Node:
    return _workable(parser.finish(parser.sum()), parser)


def _workable(tree: Node, parser: Parser) -> Node:
    """Integrals and limits are beyond a check of the arithmetic."""
    for node in walk(tree):
        digits = literal_digits(node) or _power_of_ten(node)
        if (isinstance(node, Call) and node.function not in BUILTINS) or (digits and not is_in_range(float(digits))):
            raise parser.unexpected()
    return tree


def _with_symbols(node: Node, names: frozenset[str]) -> Node:
    """In a key, e is Euler's number only under an exponent, and ``p^c`` is a symbol where c is not one."""
    match node:
        case Binary("^", Constant("e"), exponent) if not isinstance(exponent, Number):
            return Binary("^", node.left, _with_symbols(exponent, names), node.span)
        case Binary("^", Name(base), Name(label)) if label not in names and label in "cdstu" and "^" not in base:
            return Name(f"{base}^{label}", node.span)
        case Constant("e" | "i"):
            return Name(node.id, node.span)
    return map_children(node, lambda child: _with_symbols(child, names))


def _amount(parser: Parser) -> Amount:
    written = _with_whole_numbers(_expression(parser))
    tree = lift_unit(written, parser)
    inner, unit = (tree.operand, tree.unit) if isinstance(tree, Measured) else (tree, None)
    if digits := literal_digits(inner) or _power_of_ten(inner):
        return Amount(inner, unit, digits)
    if without_units(inner) == inner:
        has_angle = any(isinstance(node, Measured) and node.unit.sort == "angle" for node in walk(inner))
        if unit is None and has_angle and NO_NAMES.of(inner).angle:
            return Amount(inner, USUAL_UNITS.parse("rad"), written=inner)
        return Amount(inner, unit)
    try:
        dimension = NO_NAMES.of(written).dimension
    except NotationError:
        return Amount(without_units(inner), None, written=written)
    unit = si_unit(dimension) if dimension != NO_DIMENSION else Unit(sort="ratio")
    return Amount(written, unit, written=written)


def _with_whole_numbers(node: Node) -> Node:
    """In ``2×10^5 MPa``, the unit belongs to the whole number and not to its power of ten."""
    node = map_children(node, _with_whole_numbers)
    match node:
        case Binary("*", left, Measured(Binary("^", Number("10")) as power, unit)):
            if isinstance(left, Number):
                return Measured(Binary("*", left, power), unit, node.span)
            if isinstance(left, Binary) and left.op == "*" and isinstance(left.right, Number):
                return Binary("*", left.left, Measured(Binary("*", left.right, power), unit), node.span)
    return node


def _power_of_ten(tree: Node) -> str | None:
    """``10^5`` and ``-2×10^3``, which the parser does not hand over as one number."""
    match tree:
        case Binary("^", Number("10"), exponent):
            return literal_digits(Binary("*", Number("1"), tree)) if literal_digits(exponent) else None
        case Negative(Binary() as positive):
            digits = _power_of_ten(positive)
            return digits and f"-{digits}"
    return None


def _leading_value(parser: Parser) -> Amount:
    tree = lift_unit(_workable(parser.sum(), parser), parser)
    inner, unit = (tree.operand, tree.unit) if isinstance(tree, Measured) else (tree, None)
    digits, rest = literal_digits(inner), parser.text[parser.position :]
    if digits is None or not (unit or (parser.position > parser.last and _WORDS.fullmatch(rest) and len(rest) > 2)):
        raise parser.unexpected()
    if rest[:1] in "+-*/^_":
        raise parser.unexpected()
    return Amount(inner, unit, digits)
