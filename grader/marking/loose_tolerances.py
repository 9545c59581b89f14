"""Values for which the default tolerance, 1% of the reference, is probably far more than the author meant."""

import math
import re
from collections.abc import Iterator

from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.numbers.rounding import Digits, magnitude
from grader.notation.numbers.tolerance import ONE_PERCENT
from grader.notation.printing.plain import quantity_text, unit_text
from grader.notation.responses.prose import currency_in
from grader.notation.tree import Binary, Call, Measured, Name, Negative, Node, children, names_in
from grader.notation.units.model import BASE_UNITS, NO_DIMENSION
from grader.rubric.model import Input, Item
from grader.rubric.solving import Solution
from grader.vocabulary.lists import any_of, listed
from grader.wording import Message, say

_P_SCALE = re.compile(r"p_?(?:H|OH|K_?[abw]|Ksp)(?:_\w+|\d+)?(?:\[\d+\])?")
_UNIT_IN_TEXT = re.compile(
    rf"(?:[(\[]|\b{any_of('rubrics.before_currency')} )(\w+|[^\w\s])(?=\s*(?:[)\],./]|$))", re.IGNORECASE
)
"""A word in brackets, or one that ends a clause after a word such as "in"."""
_WIDE_FOR_A_LOGARITHM = 0.05
"""If 1% of a logarithm is more than this share of what it is the logarithm of, it is too wide."""
_LEAST_AMOUNT = 10
"""A smaller number that is named after money is as likely a ratio, such as benefit to cost."""
_LENGTH = tuple(int(base == "m") for base in BASE_UNITS)
_FINE_FIGURES = 6
"""Printing this many figures says that they matter."""


class LooseTolerances:
    """Finds loose tolerances. Ask in the order of computing, since a sum of money or of logarithms is one too."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        inputs = solution.rubric.all_inputs
        self.money = {address for address, given in inputs.items() if _is_declared_money(given)}
        self.logarithms = {address: slope for address, given in inputs.items() if (slope := _declared_slope(given))}
        """By address: how much it changes when what it is the logarithm of grows e times."""

    def warning(self, item: Item) -> Message | None:
        number = self.solution.in_unit(item.address)
        if item.rule.answer_form != "number" or not isinstance(number, float):
            return None
        tree = item.rule.methods[0].computed if item.rule.methods else None
        self._learn(item, tree)
        if item.policy.tolerance is not None or not number or not math.isfinite(number):
            return None
        if not (cause := self._cause(item, number, tree)):
            return None
        decimal, places = self.solution.rubric.decimal, item.digits.places(number)
        shown = Digits(max(places, Digits(figures=2).places(number / 100)))
        low, high = (quantity_text(end, item.unit, shown, decimal) for end in sorted((number * 0.99, number * 1.01)))
        amount = quantity_text(self._fair_amount(item, number, tree), item.unit, Digits(figures=1), decimal)
        return say("doubts.loose_tolerance", cause=cause, low=low, high=high, amount=amount)

    def _fair_amount(self, item: Item, number: float, tree: Node | None) -> float:
        """A tolerance to suggest, in the item's unit."""
        if slope := self.logarithms.get(item.address):
            return slope * _WIDE_FOR_A_LOGARITHM
        if tree and (given := self._input_within_reach(item, tree)):
            return float(abs(number - item.unit.from_si(self.solution.values[given.address])) / 20)
        return float(min(2 * 10.0 ** -item.digits.places(number), abs(number) / 500))

    def _learn(self, item: Item, tree: Node | None) -> None:
        is_plain = item.unit.dimension == NO_DIMENSION and not item.unit.sort
        if _is_declared_money(item) or (tree and is_plain and self._power_of_money(tree) == 1):
            self.money.add(item.address)
        if slope := _declared_slope(item) or (tree and is_plain and self._slope(tree)):
            self.logarithms[item.address] = slope

    def _cause(self, item: Item, number: float, tree: Node | None) -> Message | None:
        if item.policy.counted:
            return None
        if item.address in self.money or _is_money_by_its_name(item, number):
            return say("doubts.is_money")
        if slope := self.logarithms.get(item.address):
            is_whole = math.isclose(number, round(number))
            if _declared_slope(item) or (abs(number) / 100 / slope > _WIDE_FOR_A_LOGARITHM and not is_whole):
                return say("doubts.is_logarithm")
        if _is_printed_finely(item, number):
            return say("doubts.is_printed_finely")
        if tree and "[" not in item.address and (given := self._input_within_reach(item, tree)):
            return say("doubts.is_near_input", name=given.name)
        return None

    def _input_within_reach(self, item: Item, tree: Node) -> Input | None:
        """An input that the formula only adds a little to, so that copying it would pass."""
        values, inputs = self.solution.values, self.solution.rubric.all_inputs
        for term in _terms(tree) if len(names_in(tree)) > 1 else ():
            if isinstance(term, Name) and term.id in inputs and values[term.id] != values[item.address]:
                copied, reference = (item.unit.from_si(values[each]) for each in (term.id, item.address))
                if ONE_PERCENT.accepts(copied, reference):
                    return inputs[term.id]
        return None

    def _power_of_money(self, node: Node) -> int:
        """1 for an amount of money, 0 for a ratio of two."""
        match node:
            case Name():
                return int(node.id in self.money)
            case Binary("*", left, right):
                return self._power_of_money(left) + self._power_of_money(right)
            case Binary("/", left, right):
                return self._power_of_money(left) - self._power_of_money(right)
            case (
                Binary(op="+" | "-") | Negative() | Measured() | Call("sum" | "mean" | "min" | "max" | "abs" | "round")
            ):
                return max(map(self._power_of_money, children(node)))
            case Call("if", (_, *branches)):
                return max(map(self._power_of_money, branches))
        return 0

    def _slope(self, node: Node) -> float:
        """As in `logarithms`; 0 for what is not a logarithm, scaled by fixed numbers and shifted."""

        def size(fixed: Node) -> float:
            return float(abs(compile_tree(fixed, self.solution.rubric.lookups)(self.solution.values)))

        match node:
            case Name():
                return self.logarithms.get(node.id, 0)
            case Call("ln"):
                return 1
            case Call("log", (_, *base)):
                return 1 / abs(math.log(size(base[0]) if base else 10))
            case Binary(op="+" | "-") | Negative() | Call("abs"):
                return max(map(self._slope, children(node)))
            case Binary("*", inner, factor) if not names_in(factor) and (slope := self._slope(inner)):
                return slope * size(factor)
            case Binary("*", factor, inner) if not names_in(factor):
                return self._slope(inner) * size(factor)
            case Binary("/", inner, divisor) if not names_in(divisor):
                return self._slope(inner) / size(divisor)
        return 0


def _terms(node: Node) -> Iterator[Node]:
    if isinstance(node, Binary) and node.op in "+-":
        yield from _terms(node.left)
        yield from _terms(node.right)
    else:
        yield node


def _declared_slope(owner: Input | Item) -> float:
    """Of a level in decibels, or of a value with a name such as pH."""
    if owner.unit.factors == (("dB", 1),):
        return 10 / math.log(10)
    return 1 / math.log(10) if _P_SCALE.fullmatch(owner.name) or _P_SCALE.fullmatch(owner.label) else 0


def _is_declared_money(owner: Input | Item) -> bool:
    """By a currency in its value or its unit; for a plain number, also by one that its text gives as the unit."""
    is_amount = isinstance(owner, Input) or not owner.needs
    if currency_in(unit_text(owner.unit)) or (is_amount and currency_in(owner.typed)):
        return True
    if isinstance(owner, Item) and owner.policy.currency:
        return True
    return not owner.unit.factors and any(map(currency_in, _UNIT_IN_TEXT.findall(owner.text)))


def _is_money_by_its_name(item: Item, number: float) -> bool:
    """A plain number that is printed to the cent, and called a price, a payment or the like."""
    called = re.sub(r"[\W_]+", " ", f" {item.name} {item.text} ").casefold()
    is_in_cents = item.digits.decimals == 2 and not item.unit.factors and abs(number) >= _LEAST_AMOUNT
    return is_in_cents and any(f" {each} " in called for each in listed("rubrics.money"))


def _is_printed_finely(item: Item, number: float) -> bool:
    """Engineers give a force two or three decimals by habit; a surveyor's millimetres, or cents, are meant."""
    if item.digits.decimals is None:
        return item.digits.figures >= _FINE_FIGURES
    figures = item.digits.decimals + magnitude(number) + 1
    if item.unit.dimension == NO_DIMENSION:
        return item.digits.decimals >= 2 and figures >= _FINE_FIGURES
    return item.digits.decimals >= 3 and figures >= _FINE_FIGURES and item.unit.dimension == _LENGTH
