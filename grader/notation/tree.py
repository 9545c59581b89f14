"""The one expression tree, for rubrics, responses and audited keys alike.

Nodes are never changed once built. They are not frozen only because that triples the cost of making one.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import TypeGuard

from grader.notation.units.model import Unit

Span = tuple[int, int]
"""Start and end in the text that was read (in its composed Unicode form, NFC)."""
NOWHERE: Span = (0, 0)


@dataclass(slots=True)
class Number:
    digits: str
    """As written, but in Python's spelling: ``1.50`` keeps its zero, ``2e8`` its exponent."""
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Name:
    """A symbol by its one canonical spelling (see `names`); inside a loaded rubric, by its address."""

    id: str
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Constant:
    id: str
    """``pi``, ``e``, ``i`` or ``inf``."""
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Text:
    text: str
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Measured:
    """An operand with the unit that follows it."""

    operand: "Node"
    unit: Unit
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Negative:
    operand: "Node"
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Binary:
    op: str
    """Arithmetic ``+ - * / ^ ± ∠``, a relation ``= ≠ < ≤ > ≥``, or ``and`` / ``or``."""
    left: "Node"
    right: "Node"
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Call:
    function: str
    """A built-in by its canonical name (see `functions`), or a rubric's own function or lookup table."""
    arguments: tuple["Node", ...]
    span: Span = field(default=NOWHERE, compare=False)


@dataclass(slots=True)
class Array:
    """An ordered list. A matrix is a list of rows."""

    elements: tuple["Node", ...]
    span: Span = field(default=NOWHERE, compare=False)


Node = Number | Name | Constant | Text | Measured | Negative | Binary | Call | Array

RELATIONS = frozenset("=≠<≤>≥")
_OPERATIONS = frozenset(("integral", "derivative", "limit", "limit+", "limit-", "series", "product"))
"""integral(f, x[, from, to]), derivative(f, x, order), limit(f, x, at), series and product(f, k, from, to)."""


def is_operation(node: Node) -> TypeGuard[Call]:
    """Whether the node is an integral, a derivative, a limit, a Σ or a Π."""
    return isinstance(node, Call) and node.function in _OPERATIONS


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Binary():
            return node.left, node.right
        case Measured() | Negative():
            return (node.operand,)
        case Call():
            return node.arguments
        case Array():
            return node.elements
    return ()


def walk(node: Node) -> Iterator[Node]:
    """Every node, parents first, from left to right."""
    pending = [node]
    while pending:
        yield (current := pending.pop())
        pending.extend(reversed(children(current)))


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    """A copy of the node, with `change` applied to each of its children."""
    match node:
        case Binary():
            return Binary(node.op, change(node.left), change(node.right), node.span)
        case Measured() | Negative():
            return replace(node, operand=change(node.operand))
        case Call():
            return Call(node.function, tuple(map(change, node.arguments)), node.span)
        case Array():
            return Array(tuple(map(change, node.elements)), node.span)
    return node


def substitute(node: Node, replacement: Callable[[Name], Node]) -> Node:
    """A copy of the tree, with `replacement` applied to each name in it."""
    if isinstance(node, Name):
        return replacement(node)
    return map_children(node, lambda child: substitute(child, replacement))


def without_units(node: Node) -> Node:
    """The numbers as a calculator gets them. Degrees and percent are part of their number."""
    if isinstance(node, Measured) and not node.unit.sort:
        return without_units(node.operand)
    return map_children(node, without_units)


def names_in(node: Node) -> tuple[str, ...]:
    """Each name once, in order of appearance."""
    return tuple(dict.fromkeys(found.id for found in walk(node) if isinstance(found, Name)))
