"""Puts numbers in place of symbols, and tells whether a response has done so."""

from collections.abc import Collection, Mapping

from grader.marking.formulas.integration import terms_of
from grader.notation.tree import Binary, Constant, Negative, Node, Number, names_in, substitute, walk


def with_values(tree: Node, values: Mapping[str, float | complex]) -> Node:
    """The tree with numbers in place of these symbols."""
    return substitute(tree, lambda name: _number(values[name.id]) if name.id in values else name)


def _number(value: float | complex) -> Node:
    if isinstance(value, complex):
        return Binary("+", _number(value.real), Binary("*", _number(value.imag), Constant("i")))
    # Its last digits are only the noise of converting units.
    number = Number(f"{abs(value):.14g}")
    return Negative(number) if value < 0 else number


def has_term_without(tree: Node, symbols: Collection[str]) -> bool:
    """Whether a sum in it has a term with a number and none of the symbols, where their values may have gone."""
    sums = (node for node in walk(tree) if isinstance(node, Binary) and node.op in "+-=")
    return any(
        any(isinstance(node, Number) for node in walk(term)) and not any(name in symbols for name in names_in(term))
        for each in sums
        for term in terms_of(each)
    )
