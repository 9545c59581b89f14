"""Turns a calculation of the key into a formula over inputs and earlier steps."""

import math
from dataclasses import dataclass, field

from grader.audit.alignment import DOUBTFUL, value_of, without_unit
from grader.audit.arithmetic import is_pure
from grader.audit.checked_chain import CheckedChain
from grader.audit.draft.model import DraftCell, DraftQuantity, DraftStep, QuantityUse, Recipe
from grader.audit.draft.recipes import settled, without_conversions
from grader.audit.memory import KnownValue, Memory, ValueOrigin, key_of
from grader.audit.pieces import expression_label
from grader.audit.ranges import figures, rounded
from grader.notation.names import split_id
from grader.notation.printing.plain import to_text
from grader.notation.responses.quantity import literal_digits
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
    walk,
    without_units,
)
from grader.wording import say

_SCALES = (0.5, 60, 100, 1000, 3600, 1e6)


class _Unlinked(Exception):
    """A symbol of the formula has no value."""


@dataclass
class NamedQuantities:
    """What the formulas of one question can name."""

    memory: Memory
    shared: "NamedQuantities | None" = None
    by_known: dict[KnownValue, DraftQuantity] = field(default_factory=dict)
    inputs: list[DraftQuantity] = field(default_factory=list)
    """Some are never used."""
    results: list[DraftQuantity] = field(default_factory=list)
    cells: dict[str, DraftCell] = field(default_factory=dict)
    """By the key of the column's symbol with the row's number."""

    def of(self, known: KnownValue) -> DraftQuantity | None:
        found = self.by_known.get(known)
        outer = self.shared.by_known.get(known) if self.shared else None
        # A question sees the exam's inputs, but no step of another question.
        return found or (outer if not isinstance(outer, DraftStep) else None)

    def named(self, label: str) -> DraftQuantity | None:
        outer = self.shared.inputs if self.shared else []
        matches = [each for each in (*outer, *self.inputs, *self.results) if key_of(each.label) == key_of(label)]
        return max(reversed(matches), key=lambda each: each.line, default=None) or self.cells.get(key_of(label))


def recipe_for(step: DraftStep, worked: CheckedChain, stock: NamedQuantities) -> Recipe | None:
    """From the formula if that gives the key's result, else from the numbers. New inputs are added to the stock."""
    found = worked.substitution
    aligned = found if found and found.alignment.cost < DOUBTFUL + 1 else None
    bindings = aligned.alignment.bindings if aligned else ()
    formulas = [aligned.formula] if aligned else [worked.evaluated.formula] if worked.evaluated else []
    formulas += [formula for piece in reversed(worked.formulas) for formula in piece.formulas[:2]]
    if not worked.numbers and not worked.formulas:
        formulas += [Name(label) for label in worked.links]
    numbers = worked.numbers and (worked.numbers.written or worked.numbers.tree)
    for tree in (*formulas, *([numbers] if numbers else [])):
        linker = _Linker(worked, stock, bindings)
        try:
            linked = linker.numbers(tree) if tree is numbers else linker.formula(tree)
            if tree is numbers and not linker.uses:
                linked = linker.data(tree)
        except _Unlinked:
            continue
        if recipe := settled(Recipe(linked, linker.uses), step):
            linker.keep()
            if tree is numbers and linker.uses and _has_data(linked) and not linker.unnamed:
                step.notes.append(say("importing.by_value"))
            return recipe
    return None


def by_names(tree: Node, stock: NamedQuantities) -> Recipe | None:
    """A formula whose symbols all mean what they last meant."""
    uses: dict[str, QuantityUse] = {}

    def link(node: Node) -> Node:
        if isinstance(node, Name | Binary | Call) and (quantity := stock.named(expression_label(node))):
            uses[key := f"q{id(quantity)}"] = QuantityUse(quantity)
            return Name(key)
        if isinstance(node, Name) and node.id in "ij":
            return Constant("i")
        if isinstance(node, Name):
            raise _Unlinked
        return map_children(node, link)

    try:
        return Recipe(link(tree), uses)
    except _Unlinked:
        return None


def _has_data(tree: Node) -> bool:
    return any(isinstance(node, Number) and not is_pure(node) for node in walk(tree))


def number_text(digits: str) -> str:
    return (
        f"{float(digits):.12g}".replace("e+", "e").replace("e-0", "e-").replace("e0", "e") if "e" in digits else digits
    )


class _Linker:
    def __init__(self, worked: CheckedChain, stock: NamedQuantities, bindings: tuple[tuple[str, Node], ...]) -> None:
        self.worked, self.stock, self.bindings = worked, stock, bindings
        self.uses: dict[str, QuantityUse] = {}
        self.unnamed = False
        self._new: list[DraftQuantity] = []
        self._finer: list[tuple[DraftQuantity, str]] = []

    def keep(self) -> None:
        self.stock.inputs += self._new
        for quantity, digits in self._finer:
            quantity.written, quantity.value = digits, float(digits)

    def formula(self, node: Node) -> Node:
        if isinstance(node, Binary) and node.op == "^" and node.right == Number("1"):
            return self.formula(node.left)
        if not isinstance(node, Name):
            return map_children(node, self.formula)
        numbers = next((value for name, value in self.bindings if name == node.id), None)
        if numbers is not None:
            return self._bound(node.id, numbers)
        known = self.worked.links.get(node.id)
        quantity = (self.stock.of(known) if known else None) or self.stock.named(node.id)
        if quantity is None:
            raise _Unlinked
        if not self.worked.numbers and not self.worked.formulas and self.worked.result and known:
            return self._signed(quantity, known.factor_to(self.worked.result.tree) or 1.0, None, only_sign=True)
        return self._use(quantity, quantity.unit.scale if quantity.unit and quantity.unit.sort == "ratio" else 1.0)

    def numbers(self, node: Node) -> Node:
        if name := next((name for name, value in self.bindings if value is node and _is_literal(node)), None):
            return self._bound(name, node)
        if _is_literal(node):
            return self._by_value("", node, inputs=True) or node
        if isinstance(node, Binary) and node.op == "^":
            return Binary("^", self.numbers(node.left), node.right)
        return map_children(node, self.numbers)

    def data(self, node: Node, *, divides: bool = False) -> Node:
        """A calculation that names nothing and repeats nothing: its data become inputs, for the instructor to name."""
        if isinstance(node, Binary) and node.op == "^" and not _is_literal(node):
            return Binary("^", self.data(node.left), node.right)
        if isinstance(node, Binary) and node.op == "/":
            return Binary("/", self.data(node.left), self.data(node.right, divides=True))
        if not _is_literal(node):
            return map_children(node, self.data)
        number = value_of(without_unit(node))
        if (
            not number
            or number == 1
            or (divides and is_pure(node))
            or (number in _SCALES and node == without_unit(node))
        ):
            return node
        # Two round numbers may well be equal by chance.
        same = (each for each in self._new if each.value == number and _same_unit(each, node))
        quantity = next(same, None) if not is_pure(without_unit(node)) and number % 10 else None
        if quantity is None:
            quantity, self.unnamed = self._input("", node, number), True
            quantity.notes.append(say("importing.unnamed_input", line=self.worked.line))
        return self._use(quantity, _ratio_scale(node))

    def _use(self, quantity: DraftQuantity, factor: float = 1.0, value: float | None = None) -> Node:
        self.uses[key := f"q{id(quantity)}*{factor}"] = QuantityUse(quantity, factor, value)
        return Name(key)

    def _signed(self, quantity: DraftQuantity, factor: float, number: float | None, *, only_sign: bool = False) -> Node:
        name = self._use(quantity, 1.0 if only_sign else abs(factor), None if number is None else number / factor)
        if factor > 0:
            return name
        return Call("abs", (name,)) if quantity.value < 0 else Negative(name)

    def _bound(self, label: str, numbers: Node) -> Node:
        known = self.worked.links.get(label)
        quantity = self.stock.of(known) if known else None
        number = value_of(without_unit(numbers) if _is_literal(numbers) else without_units(numbers))
        if number is None:
            raise _Unlinked
        fits = known is not None and (bool(known.factor_to(numbers)) or bool(self.worked.findings))
        if known and quantity and fits and known.origin != "substituted":
            ratio = abs(number / quantity.value) if number and quantity.value else 1.0
            slipped = 10.0 ** round(math.log10(ratio)) if not 0.2 < ratio < 5 else 1.0
            factor = _factor(quantity, numbers, known.origin == "computed") or known.factor_to(numbers) or slipped
            return self._linked(quantity, factor, numbers, number)
        cell = self.stock.cells.get(key_of(label))
        for other in (cell, *reversed(self._new), *reversed(self.stock.inputs)):
            is_namesake = other is not None and (other is cell or key_of(other.label) == key_of(label))
            if other and is_namesake and (own := _factor(other, numbers, other is cell)):
                return self._linked(other, own, numbers, number)
        if linked := self._by_value(label, numbers):
            return linked
        if not _is_literal(numbers) and any(self._earlier("", node) for node in walk(numbers) if _is_literal(node)):
            return self.numbers(numbers)
        return self._use(self._input(label, numbers, number), _ratio_scale(numbers))

    def _linked(self, quantity: DraftQuantity, factor: float, numbers: Node, number: float) -> Node:
        digits = literal_digits(without_unit(numbers))
        is_stated = not isinstance(quantity, DraftStep) or quantity.recipe is None
        if digits and factor == 1 and is_stated and _is_finer(digits, quantity.written):
            self._finer.append((quantity, number_text(digits)))
        if isinstance(numbers, Measured) and numbers.unit.sort == "angle" and quantity.unit is None:
            quantity.unit, quantity.unit_is_open = numbers.unit, False
        scale = _ratio_scale(numbers)
        return self._signed(quantity, factor * scale, number * scale)

    def _input(self, label: str, numbers: Node, number: float) -> DraftQuantity:
        unit = next((node.unit for node in walk(numbers) if isinstance(node, Measured)), None)
        digits = literal_digits(without_unit(numbers))
        quantity = DraftQuantity(label, number, unit, line=self.worked.line, unit_is_open=unit is None)
        if digits:
            quantity.written = number_text(digits)
        else:
            quantity.unit, quantity.unit_is_open = None, True
            quantity.written = to_text(without_units(numbers)).replace("×", "*").replace("π", "pi")
            quantity.notes.append(say("importing.worked_input"))
        self._new.append(quantity)
        return quantity

    def _earlier(self, label: str, numbers: Node) -> DraftQuantity | None:
        """The result that a number repeats. A round number repeats one only under a like symbol."""
        digits = literal_digits(without_unit(numbers))
        for result in reversed(self.stock.results) if digits else ():
            assert digits is not None
            alike = split_id(label).base.casefold() == split_id(result.label).base.casefold()
            if len(label) > 1 and not alike:
                continue  # Only a lone letter, as in a formula from the book, stands for a result of another name.
            telling = figures(digits) > 2 or (alike and len(digits) > 1)
            exact = abs(float(digits)) == abs(result.value) and not is_pure(without_unit(numbers)) and len(digits) > 1
            if (exact and (figures(digits) > 1 or not label)) or (
                telling and abs(_factor(result, numbers, True) or 0) == 1
            ):
                return result
        return None

    def _by_value(self, label: str, numbers: Node, *, inputs: bool = False) -> Node | None:
        core, scale = (numbers, 1.0) if self._earlier(label, numbers) else without_conversions(numbers)
        number = value_of(without_unit(core))
        found = self._earlier(label, core)
        if not found and inputs and number and not is_pure(core):
            outer = self.stock.shared.inputs if self.stock.shared else []
            same = [each for each in (*outer, *self.stock.inputs) if each.value == number and _same_unit(each, core)]
            found = same[-1] if len({each.label for each in same}) == 1 else None
        if not found or number is None:
            return None
        scale *= _ratio_scale(core)
        return self._signed(found, math.copysign(scale, number * found.value), number * scale)


def _is_literal(node: Node) -> bool:
    return literal_digits(without_unit(node)) is not None


def _ratio_scale(numbers: Node) -> float:
    return numbers.unit.scale if isinstance(numbers, Measured) and numbers.unit.sort == "ratio" else 1.0


def _same_unit(quantity: DraftQuantity, numbers: Node) -> bool:
    return not isinstance(numbers, Measured) or quantity.unit == numbers.unit


def _is_finer(digits: str, written: str) -> bool:
    try:
        return figures(digits) > figures(written) and rounded(written).meets(rounded(digits))
    except ArithmeticError:
        return False  # It is written as a calculation.


def _factor(quantity: DraftQuantity, numbers: Node, is_rounded: bool) -> float | None:
    if not quantity.value:
        return 1.0 if value_of(without_units(numbers)) == 0 else None
    digits = quantity.digits if isinstance(quantity, DraftStep) else quantity.written
    try:
        span = rounded(digits)
    except (ValueError, ArithmeticError):
        number = value_of(without_units(numbers))
        return 1.0 if number is not None and math.isclose(number, quantity.value) else None
    origin: ValueOrigin = "computed" if is_rounded else "given"
    factor = KnownValue(quantity.label, digits, quantity.unit, 0, origin, span).factor_to(numbers)
    # Of two data with no unit, one is not the other in percent.
    return factor if quantity.unit or is_rounded or factor == 1 else None
