"""Rewrites a formula into one over single values: columns become cells, and the rubric's functions their bodies."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.tree import (
    Array,
    Binary,
    Call,
    Name,
    Node,
    Number,
    children,
    map_children,
    names_in,
    substitute,
    walk,
)
from grader.rubric.model import Function
from grader.wording import say

ROW = "row"
ROW_FUNCTIONS = {"prev": 2, "cumsum": 1, "last": 1}
"""With how many arguments each takes."""
OVER_ROWS = ("sum", "min", "max", "mean")
MAX_NODES = 5000


def inline(tree: Node, functions: Mapping[str, Function]) -> Node:
    """The tree with the bodies of the rubric's functions, themselves already inlined, in place of their calls."""
    tree = map_children(tree, lambda child: inline(child, functions))
    if not isinstance(tree, Call) or tree.function not in functions:
        return tree
    function = functions[tree.function]
    if len(tree.arguments) != len(function.parameters):
        raise NotationError(say("notation.argument_count", function=tree.function, count=len(tree.arguments)))
    arguments = dict(zip(function.parameters, tree.arguments, strict=True))
    body = substitute(function.body, lambda name: arguments.get(name.id, name))
    if any(count > MAX_NODES for count, _ in enumerate(walk(body))):
        raise NotationError(say("notation.too_many_terms", limit=MAX_NODES))
    return body


@dataclass(frozen=True)
class Rows:
    """Writes out what a formula says about columns in terms of their cells."""

    counts: Mapping[str, int]
    """How many rows each column has, by its address."""

    def expand(self, node: Node, row: int | None) -> Node:
        """The formula for one row, which counts from 1; `row` is None outside a table."""
        if isinstance(node, Name):
            if node.id == ROW or node.id in self.counts:
                return self._cell(node, row)
            return node
        if isinstance(node, Call) and (expanded := self._call(node, row)):
            return expanded
        return map_children(node, lambda child: self.expand(child, row))

    def _cell(self, column: Name, row: int | None) -> Node:
        name = column.id.partition(".")[2] or column.id
        if row is None:
            raise NotationError(say("rubric.whole_column", name=name))
        if column.id == ROW:
            return Number(str(row), column.span)
        if not 1 <= row <= self.counts[column.id]:
            raise NotationError(say("rubric.no_such_row", name=name, rows=self.counts[column.id], row=row))
        return Name(f"{column.id}[{row}]", column.span)

    def _call(self, node: Call, row: int | None) -> Node | None:
        function, first = node.function, node.arguments[0]
        if ROW_FUNCTIONS.get(function, len(node.arguments)) != len(node.arguments):
            raise NotationError(say("rubric.row_function", function=function))
        if function == "at":
            return self.expand(first, self._index(self.expand(node.arguments[1], row)))
        if function == "interp":
            points = (
                self.expand(column, row)
                if isinstance(column, Array)
                else Array(self._spread(column, self._length(column)))
                for column in node.arguments[1:]
            )
            return Call(function, (self.expand(first, row), *points), node.span)
        if function == "last":
            return self.expand(first, self._length(first))
        if function in OVER_ROWS and len(node.arguments) == 1 and self._lengths(first):
            cells = self._spread(first, self._length(first))
            return _total(cells) if function == "sum" else Call(function, cells, node.span)
        if function in ("min", "max") and len(node.arguments) == 1 and isinstance(first, Binary):
            raise NotationError(say("notation.one_of_one", function=function))
        if function not in ROW_FUNCTIONS:
            return None
        if row is None:
            raise NotationError(say("rubric.only_in_table", function=function))
        if function == "cumsum":
            return _total(self._spread(first, row))
        return self.expand(first, row - 1) if row > 1 else self.expand(node.arguments[1], row)

    def _spread(self, node: Node, rows: int) -> tuple[Node, ...]:
        return tuple(self.expand(node, row) for row in range(1, rows + 1))

    def _lengths(self, node: Node) -> set[int]:
        """Of the columns that run through an expression row by row."""
        if isinstance(node, Name):
            return {self.counts[node.id]} if node.id in self.counts else set()
        parts = children(node)
        if isinstance(node, Call):
            if node.function == "last" or (node.function in OVER_ROWS and len(parts) == 1):
                return set()
            if node.function == "at":
                parts = parts[1:]
            elif node.function == "interp":
                parts = parts[:1]
        return {length for part in parts for length in self._lengths(part)}

    def _length(self, node: Node) -> int:
        if len(lengths := self._lengths(node)) != 1:
            raise NotationError(say("rubric.needs_column"))
        return lengths.pop()

    @staticmethod
    def _index(tree: Node) -> int:
        fixed = not names_in(tree) and all(n.function in BUILTINS for n in walk(tree) if isinstance(n, Call))
        value = evaluate(tree) if fixed else None
        if not isinstance(value, float) or not value.is_integer():
            raise NotationError(say("rubric.bad_row"))
        return int(value)


def _total(terms: tuple[Node, ...]) -> Node:
    # A long sum stays one call, since a chain of additions nests as deep as it is long.
    return reduce(lambda left, right: Binary("+", left, right), terms) if len(terms) <= 40 else Call("sum", terms)
