"""Formulas that are written so that they may not be read as their author meant."""

import itertools
import re
from collections.abc import Container, Iterator, Mapping
from typing import TypeGuard

from grader.notation.arithmetic.dimensions import ValueType
from grader.notation.numbers.lookalikes import COMMA_IN_CALL, DOT_AS_GROUPING, DOT_AS_TIMES, TWO_WHOLE_NUMBERS
from grader.notation.numbers.patterns import DIGIT_RUN
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.responses.quantity import literal_digits
from grader.notation.tree import (
    Array,
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Node,
    Number,
    children,
    map_children,
    names_in,
    walk,
)
from grader.notation.units.model import NO_DIMENSION, Unit
from grader.notation.units.spelling import UnitSystem
from grader.rubric.faults import Faults
from grader.rubric.suggestions import Suggestion, replacing
from grader.wording import Message, say

_NUMBER_BEFORE_WORD = re.compile(rf"(?<![\w^.,]){DIGIT_RUN}(?:e-?\d+)? ?(?=[^\W\d_])")
_LETTERS = re.compile(r"[^\W\d_]+")


def doubtful_points(text: str, decimal: DecimalMark) -> Iterator[Message]:
    """Warns of ``2.10^8`` and ``1.500``: a point in a rubric is always a decimal mark, which some do not expect."""
    # Under a decimal point, 1.10^5 is five years' interest.
    if (found := DOT_AS_TIMES.search(text)) and (decimal == "comma" or found[0] != "1.10"):
        yield say("rubric.dot_as_times", text=found[0])
    if decimal == "comma" and (found := DOT_AS_GROUPING.search(text)):
        yield say("rubric.dot_as_grouping", text=found[0])


def comma_for_separator(text: str, decimal: DecimalMark) -> Suggestion | None:
    """A hint for the error that ``binom(10,5)`` causes, where the comma is read as a decimal mark."""
    if decimal == "comma" and ";" not in text and (found := COMMA_IN_CALL.search(text)):
        mended = found[0].replace(",", "; ")
        return replacing("rubric.comma_for_separator", found[0], mended, mended=mended)
    return None


def commas_between_arguments(text: str, tree: Node, columns: Container[str]) -> Iterator[Message]:
    """Warns where a comma was read as a decimal mark, though the call makes as much sense with two arguments there."""
    for node in walk(tree) if "," in text else ():
        if not isinstance(node, Array | Call):
            continue
        call, between = text[slice(*node.span)], _between_arguments(text, node)
        if ";" in between or ", " in between:
            continue
        for argument in children(node):
            for number in (each for each in walk(argument) if isinstance(each, Number)):
                before, written = text[argument.span[0] : number.span[0]], text[slice(*number.span)]
                if not TWO_WHOLE_NUMBERS.fullmatch(written) or before.count("(") > before.count(")"):
                    continue
                if _may_separate(node, number, before, call, columns):
                    two, one = (call.replace(written, written.replace(",", sign)) for sign in ("; ", "."))
                    yield say("doubts.comma_between_arguments", text=call, number=written, two=two, one=one)


def _between_arguments(text: str, node: Node) -> str:
    return "".join(text[one.span[1] : other.span[0]] for one, other in itertools.pairwise(children(node)))


def _may_separate(node: Array | Call, number: Number, before: str, call: str, columns: Container[str]) -> bool:
    """`before` is the text of the number's own argument, up to that number."""
    if isinstance(node, Array) or node.function in ("min", "max", "sum", "mean"):
        return not any(name in columns for name in names_in(node))
    head, _, tail = number.digits.partition(".")
    if len(node.arguments) > 1 or number.span[1] != node.arguments[0].span[1]:
        return False
    if head == "0" or (head == "1" and before.strip()[-1:] in "*/^"):
        return False  # Nobody adds 0, multiplies by 1 or takes the logarithm of either.
    if node.function == "log":
        return int(tail) > 1 and call.lower().startswith(("log(", "log "))
    if node.function in ("ceil", "floor"):
        return not before or int(tail) % 5 == 0 or call.isupper() or call.lower().startswith("ceiling")
    return node.function.startswith("round") and len(tail) == 1


def _names_that_are_units(text: str, tree: Node, units: UnitSystem) -> Iterator[tuple[str, Name, Unit]]:
    """``500 N`` where N is an input: as written, the name, and the unit that it hides."""
    for node in walk(tree):
        if isinstance(node, Binary) and node.op == "*" and isinstance(name := node.right, Name):
            number = node.left.right if isinstance(node.left, Binary) and node.left.op in "*/" else node.left
            if isinstance(number, Number) and text[number.span[1] : name.span[0]] == " ":
                found = units.match(word := text[slice(*name.span)], 0)
                if found and found[1] == len(word):
                    yield text[number.span[0] : name.span[1]], name, found[0][0]


def doubtful_spellings(text: str, tree: Node, units: UnitSystem, declared: Mapping[str, Unit]) -> Iterator[Message]:
    """Warns of a name that looks like a unit, an undeclared e or i, and ``a/2b``."""
    for written, name, unit in _names_that_are_units(text, tree, units):
        if name.id in declared and declared[name.id].dimension == unit.dimension:
            yield say("rubric.name_not_unit", text=written, name=text[slice(*name.span)])
    bases = [node.left for node in walk(tree) if isinstance(node, Binary) and node.op == "^"]
    for node in walk(tree):
        if node == Constant("e") and not any(node is base for base in bases):
            yield say("rubric.undeclared_e")
        elif node == Constant("i") and re.match(r"[*/]\s*i$|i\s*[*/]", text[max(node.span[0] - 1, 0) : node.span[1]]):
            yield say("rubric.undeclared_i")
        elif isinstance(node, Binary) and node.op == "*" and isinstance(left := node.left, Binary) and left.op == "/":
            slashed = "/" in text[left.left.span[1] : left.right.span[0]] and left.span[1] == left.right.span[1]
            if slashed and not text[left.span[1] : node.right.span[0]].strip():
                yield say("rubric.slash_then_product", text=text[slice(*node.span)])


def hidden_unit(text: str, system: UnitSystem, declared: Container[str]) -> Suggestion | None:
    """A hint for the errors that ``2 m`` causes where m is a declared name."""
    hidden: dict[str, tuple[str, str]] = {}
    for lead in _NUMBER_BEFORE_WORD.finditer(text):
        found = system.match(text, lead.end())
        unit = text[lead.end() : found[1]].strip() if found else ""
        if name := next((word for word in _LETTERS.findall(unit) if word in declared), None):
            hidden.setdefault(unit, (lead[0], name))
    if not hidden:
        return None
    # Beside "2 m", a "2h" is a product.
    spaced = {unit: (number, name) for unit, (number, name) in hidden.items() if number.endswith(" ")}
    unit, (number, name) = next(iter((spaced or hidden).items()))
    units = "|".join(map(re.escape, sorted(spaced or hidden, key=len, reverse=True)))
    fields = {"name": name, "text": number + unit, "mended": f"{number.strip()} [{unit}]"}
    return Suggestion("rubric.hidden_unit", fields, rf"(?<=\d){' ' if spaced else ''}({units})(?!\w)", r" [\1]")


def with_imaginary_j(text: str, tree: Node, kinds: Mapping[str, ValueType], faults: Faults) -> Node:
    """``4j`` is imaginary in a sum with a plain number, or near a complex value. Else it is 4 J, with a warning."""

    def is_j(node: Node) -> TypeGuard[Measured]:
        if not isinstance(node, Measured) or node.unit.factors[:1] != (("J", 1),):
            return False
        return text[node.operand.span[1] :].lstrip().startswith("j")

    def kind_of(node: Node) -> ValueType | None:
        return kinds.get(node.id) if isinstance(node, Name) else ValueType() if literal_digits(node) else None

    def shows_imaginary(node: Node) -> bool:
        if isinstance(node, Binary) and node.op in "+-" and any(map(is_j, children(node))):
            return any(kind and kind.dimension == NO_DIMENSION for kind in map(kind_of, children(node)))
        return node == Constant("i") or bool((kind := kind_of(node)) and kind.complex)

    def imaginary(node: Node) -> Node:
        if is_j(node) and len(node.unit.factors) == 1:
            return Binary("*", node.operand, Constant("i", (node.span[1] - 1, node.span[1])), node.span)
        return map_children(node, imaginary)

    if any(map(is_j, walk(tree))) and any(map(shows_imaginary, walk(tree))):
        tree = imaginary(tree)
    for joules in filter(is_j, walk(tree)):
        fields = {"text": text[slice(*joules.span)], "number": text[slice(*joules.operand.span)]}
        faults.suspect(say("doubts.j_as_joule_hint", **fields))
        faults.warn([say("doubts.j_as_joule", **fields)])
    return tree
