"""A reference that ends in a constant of integration, as ``x^3/3 + C`` does."""

import re
from collections.abc import Collection, Iterator

from grader.notation.formulas.reading import LETTER_CONSTANTS
from grader.notation.tree import Binary, Name, Node, names_in, substitute, walk

_CONSTANT = re.compile(r"[CcK](?:_\d|')?")
_VARIABLES = frozenset("xyztuθ")
_COEFFICIENTS = {"c": {"b"}, "C": {"A", "B"}}
"""Beside these, the letter is the last of a row of coefficients."""


def terms_of(tree: Node) -> Iterator[Node]:
    """What is added, subtracted or set equal at the top of a tree."""
    if isinstance(tree, Binary) and tree.op in "+-=":
        yield from terms_of(tree.left)
        yield from terms_of(tree.right)
    else:
        yield tree


def added_constant(tree: Node, taken: Collection[str] = ()) -> str | None:
    """A C, c or K that is a term of its own and occurs nowhere else. The names in `taken` mean something else."""
    names = set(names_in(tree))
    for term in terms_of(tree):
        if not isinstance(term, Name) or not _CONSTANT.fullmatch(term.id) or term.id in taken:
            continue
        is_side = isinstance(tree, Binary) and tree.op == "=" and term is tree.left
        is_coefficient = term.id in _COEFFICIENTS and _COEFFICIENTS[term.id] <= names
        if len(names) > 1 and not is_side and not is_coefficient and list(walk(tree)).count(term) == 1:
            return term.id
    return None


def variables_of(tree: Node, constant: str) -> frozenset[str]:
    """What an antiderivative is probably a function of."""
    value = tree.right if isinstance(tree, Binary) and tree.op == "=" else tree
    names = frozenset(names_in(value)) - {constant, *LETTER_CONSTANTS}
    return names & _VARIABLES or names


def change_of(tree: Node, variables: Collection[str]) -> Node:
    """How a formula changes from one value of its variables to another, which no added constant affects."""
    return Binary("-", tree, substitute(tree, lambda name: Name(f"{name.id}@") if name.id in variables else name))
