"""Every quantity that a key can name, and how trees over them are printed and computed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from grader.marking.printed_digits import printed_digits
from grader.notation.arithmetic.dimensions import TypeChecker, ValueType
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.numbers.patterns import with_commas
from grader.notation.numbers.rounding import ALL_DIGITS, Digits, rounded, split_number
from grader.notation.printing.latex import to_latex
from grader.notation.printing.plain import priced, si_unit, spoken_unit, to_text
from grader.notation.tree import (
    Array,
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Negative,
    Node,
    Number,
    Text,
    map_children,
    names_in,
    walk,
)
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, Unit
from grader.rubric.expansion import Rows
from grader.rubric.fields import currency_sign
from grader.rubric.model import Input, Item, Named, Value
from grader.rubric.solving import Solution
from grader.rubric.typed_data import imaginary_letter, typed_complex, typed_digits
from grader.typesetting import breaking
from grader.typesetting.model import Math

MOST_EXTRA_DIGITS = 12
_IMAGINARY = re.compile(r"(?<=\d) \\times (?=\\mathrm\{[ij]\})")
_SECOND_SUBSCRIPT = re.compile(r"(.*_.*)_\{([\d,]+)\}$")
_SUM = re.compile(" [-+] ")
_SIGNS = {"≈": r"\approx", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "⇒": r"\Rightarrow"}


@dataclass(frozen=True)
class Quantity:
    """A value with its symbol, and the unit and digits in which the key prints it."""

    symbol: Math
    value: Value = None
    """In SI."""
    unit: Unit = NO_UNIT
    digits: Digits = ALL_DIGITS
    typed: Node | None = None
    """Of an input: how it is printed, where the rubric's own way of writing it can stand in a formula."""

    @property
    def is_number(self) -> bool:
        return isinstance(self.value, float | complex)

    @property
    def number(self) -> Any:
        return self.unit.from_si(self.value)

    def as_plain_number(self) -> "Quantity":
        return replace(self, value=self.number, unit=NO_UNIT, typed=self.typed and _without_unit(self.typed))

    def finer(self, extra: int) -> Digits:
        """Its digits, with so many more."""
        if self.digits.decimals is None:
            return replace(self.digits, figures=min(self.digits.figures + extra, 14))
        return Digits(self.digits.decimals + extra)

    def rounded(self, extra: int = 0) -> Any:
        return rounded(self.number, self.finer(extra))

    def is_exact(self, extra: int) -> bool:
        """Whether nothing is lost when it is printed with so many extra digits."""
        return bool(self.rounded(extra) == rounded(self.number, ALL_DIGITS))

    def literal(self, extra: int = 0) -> Node:
        """The value as it is printed, with its unit. Extra digits that are all zeros are left off."""
        if not self.is_number:
            return Text(str(self.value))
        if self.typed:
            return self.typed
        while extra and self.rounded(extra - 1) == self.rounded(extra) and self.is_exact(extra):
            extra -= 1
        return literal(self.number, self.finer(extra), self.unit)


def literal(number: float | complex, digits: Digits, unit: Unit = NO_UNIT) -> Node:
    """A rounded number with its unit, as a tree."""
    if isinstance(number, complex):
        imaginary = Binary("*", literal(abs(number.imag), digits), Constant("i"))
        node = Binary("-" if number.imag < 0 else "+", literal(number.real, digits), imaginary)
        return Measured(node, unit) if unit.factors else node
    mantissa, power = split_number(number, digits)
    return signed(mantissa + (f"e{power}" if power else ""), unit)


def signed(digits: str, unit: Unit) -> Node:
    """Digits in Python's spelling as a tree, with their sign and unit."""
    node: Node = Constant("inf") if "∞" in digits else Number(digits.lstrip("-"))
    node = Measured(node, unit) if unit.factors else node
    return Negative(node) if digits.startswith("-") else node


def _without_unit(node: Node) -> Node:
    if isinstance(node, Negative):
        return Negative(_without_unit(node.operand))
    return node.operand if isinstance(node, Measured) else node


def _is_j_before_digits(node: Node) -> bool:
    """Whether it was typed as ``j4``, with no sign between."""
    match node:
        case Binary("*", Constant("i") | Negative(Constant("i")) as letter, Number() | Measured(Number()) as number):
            return 0 < letter.span[1] == number.span[0]
    return False


def is_literal(node: Node) -> bool:
    """Whether it is a word, or one number with its sign and unit."""
    return is_literal(node.operand) if isinstance(node, Negative | Measured) else isinstance(node, Number | Text)


def answer_words(item: Item, value: Value) -> str:
    """How the key says a verdict or a classification."""
    return item.rule.answer_text(value, "point") or str(value)


class KeyValues:
    """The quantities that a key can name: inputs, items, and those added on the way, such as a table reading."""

    def __init__(self, solution: Solution) -> None:
        self.rubric = rubric = solution.rubric
        self.in_si: dict[str, Value] = dict(solution.values)
        self._imaginary = Constant(imaginary_letter(rubric))
        self._quantities = {address: self._given(given) for address, given in rubric.all_inputs.items()}
        self._quantities |= {address: self._result(item) for address, item in rubric.items.items()}
        for whole in (*rubric.columns.values(), *rubric.steps.values()):
            self._quantities.setdefault(whole.address, Quantity(self._symbol(whole)))
        counts = {address: len(column.cells) for address, column in rubric.columns.items()}
        self.rows = Rows(counts | {step.address: step.size[0] for step in rubric.steps.values() if len(step.size) == 1})

    def _given(self, given: Input) -> Quantity:
        rubric, value = self.rubric, self.in_si[given.address]
        unit = priced(spoken_unit(given.unit, rubric.language), currency_sign(given.typed))
        quantity = Quantity(self._symbol(given), value, unit)
        if digits := typed_digits(rubric, given, value):
            return replace(quantity, typed=signed(digits, quantity.unit))
        if quantity.is_number and quantity.rounded() != quantity.rounded(2):  # It was written as 1/3, say.
            quantity = replace(quantity, digits=Digits(figures=6))
        return replace(quantity, typed=typed_complex(rubric, given, value))

    def _result(self, item: Item) -> Quantity:
        value, unit = self.in_si[item.address], spoken_unit(item.unit, self.rubric.language)
        return Quantity(self._symbol(item), value, priced(unit, item.currency), printed_digits(item, value, self.in_si))

    def _symbol(self, owner: Named) -> Math:
        """A symbol may hold a number, as ``1,2 R`` does. Row 2 of σ₁ must not look like σ₁₂."""
        latex = _SECOND_SUBSCRIPT.sub(r"\1_{(\2)}", owner.symbol) if "[" in owner.name else owner.symbol
        if self.rubric.decimal == "point":
            return Math(latex, owner.label)
        return Math(with_commas(latex, "{,}"), with_commas(owner.label))

    def __getitem__(self, name: str) -> Quantity:
        return self._quantities[name]

    def add(self, quantity: Quantity) -> Name:
        """Gives a quantity a name by which trees can use it."""
        name = f"@{len(self._quantities)}"
        self._quantities[name], self.in_si[name] = quantity, quantity.value
        return Name(name)

    def in_words(self, name: str) -> str:
        """A value that is no number: a verdict as the key says it, or an input's own text."""
        value, item = self[name].value, self.rubric.items.get(name)
        return answer_words(item, value) if item else str(value)

    def compute(self, tree: Node) -> Any:
        """The value of a tree, in SI. Raises `NotationError` where it has none."""
        return compile_tree(tree, self.rubric.lookups)(self.in_si)

    def selection_part(self, call: Call) -> tuple[tuple[float, ...], Unit]:
        """What ``A_ch.n`` is in each term of the selection, in SI, and its unit."""
        (choice,) = names_in(call)
        rule = self.rubric.items[choice].rule
        assert rule.selection
        index = [part.name for part in rule.selection.parts].index(call.function.partition(".")[2])
        return rule.selection.part_of(index, self.in_si[choice]), rule.selection.parts[index].unit

    def unit_for(self, tree: Node, *neighbours: Node) -> Unit:
        """A unit for a value that the rubric does not name: one that stands nearby, if any fits."""
        names = {name: self[name] for name in names_in(tree)}
        kinds = {
            name: ValueType.of(each.unit) if each.is_number else ValueType(type="text") for name, each in names.items()
        }
        kind = TypeChecker(kinds, constants=self.in_si).of(tree)
        near = [
            node.unit if isinstance(node, Measured) else self[node.id].unit
            for other in (*neighbours, tree)
            for node in walk(other)
            if isinstance(node, Measured | Name)
        ]
        if kind.dimension == NO_DIMENSION:
            # A ratio of two percentages is not one, so only what it is compared with can make it so.
            sort, near = ("angle", near) if kind.angle else ("ratio", near[: len(neighbours)])
            return next((unit for unit in near if unit.sort == sort), NO_UNIT)
        units = (*near, *(each.unit for each in self._quantities.values()))
        unit = next((unit for unit in units if unit.dimension == kind.dimension), si_unit(kind.dimension))
        return unit if kind.celsius else replace(unit, offset=0.0)

    def _in(self, tree: Node, name: str) -> Math:
        """A symbol such as ``σ₁ - σ₃`` needs brackets inside a formula."""
        symbol = self[name].symbol
        if isinstance(tree, Name) or not _SUM.search(re.sub(r"\(.*\)|\[.*\]", "", symbol.text)):
            return symbol
        return Math(rf"\left({symbol.latex}\right)", f"({symbol.text})")

    def _text(self, tree: Node) -> str:
        return to_text(tree, self.rubric.decimal, lambda name: self._in(tree, name).text)

    def _latex(self, tree: Node) -> str:
        latex = to_latex(tree, self.rubric.decimal, breaking.show_holes(lambda name: self._in(tree, name).latex))
        return _IMAGINARY.sub("", latex)

    def _signs_apart(self, node: Node, *, after_sign: bool = False) -> Node:
        """``a + (-3) × b``, not ``a + -3 × b``; and the rubric's own letter for the imaginary unit."""
        if node == Constant("i"):
            return self._imaginary
        if isinstance(node, Negative) and after_sign and is_literal(node):
            inner = self.math(node)
            return self.add(Quantity(Math(rf"\left({inner.latex}\right)", f"({inner.text})")))
        if isinstance(node, Binary) and _is_j_before_digits(node):
            letter, number = self.math(node.left), self.math(node.right)
            return self.add(Quantity(Math(letter.latex + number.latex, letter.text + number.text)))
        if isinstance(node, Binary) and node.op == "/" and _is_j_before_digits(node.right):
            # As one symbol it would get no brackets.
            return Binary("/", self._signs_apart(node.left), map_children(node.right, self._signs_apart))
        if isinstance(node, Binary) and node.op == "^" and _is_j_before_digits(node.left):
            return Binary("^", map_children(node.left, self._signs_apart), self._signs_apart(node.right))
        if isinstance(node, Binary) and node.op in ("+", "-", "*"):
            left = self._signs_apart(node.left, after_sign=after_sign and node.op == "*")
            is_product = isinstance(node.right, Binary) and node.right.op == "*"
            return Binary(node.op, left, self._signs_apart(node.right, after_sign=is_product and node.op != "*"))
        return map_children(node, self._signs_apart)

    def math(self, *chain: Node | str) -> Math:
        """Trees with signs such as ``=`` between them. A side that only repeats the one before is left out."""
        latex: list[str] = []
        text: list[str] = []
        sides: list[list[str]] = []
        sign, previous = "", None
        for link in chain:
            if isinstance(link, str):
                sign = link
                continue
            link = self._signs_apart(link)
            if (shown := self._latex(link)).replace(r"\times", r"\,") == previous and sign == "=":
                continue
            before, previous = f"{_SIGNS.get(sign, sign)} " if sign else "", shown.replace(r"\times", r"\,")
            latex.append(before + shown)
            text.append(f"{sign} {self._text(link)}".strip())
            first, *rest = breaking.pieces(link, self._latex)
            sides.append([before + first, *rest])
        return Math(" ".join(latex), " ".join(text), breaking.rows(sides))

    def called(self, head: Math, arguments: Sequence[Node]) -> Math:
        """``head(a; b)``."""
        listed = self.math(Array(tuple(arguments)))
        inside = listed.latex.removeprefix(r"\left[").removesuffix(r"\right]")
        return Math(rf"{head.latex}\left({inside}\right)", f"{head.text}({listed.text[1:-1]})")
