"""The lines of one step as they are being written, and the values that its formulas have there."""

from typing import Any

from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import Digits
from grader.notation.tree import Call, Name, Node, Number, map_children, substitute
from grader.notation.units.model import NO_UNIT, Unit
from grader.rubric.empirical import Units
from grader.rubric.expansion import inline
from grader.typesetting.model import KeyLine
from grader.typesetting.symbols import is_selection_part, readable
from grader.typesetting.values import KeyValues, Quantity, is_literal
from grader.wording import word


class WorkingLines:
    """Collects the lines of one step, and computes trees for the row and in the units that are being shown."""

    def __init__(self, values: KeyValues) -> None:
        self.values = values
        self.lines: list[KeyLine] = []
        self.row: int | None = None
        """Of the table's cell that is being worked out."""
        self.taken_in: Units = {}
        """While an empirical formula is worked out: the units in which its names are plain numbers."""
        self._plain: dict[tuple[str, Unit], Name] = {}

    def word(self, key: str, **fields: object) -> str:
        return word(self.values.rubric.language, key, **fields)

    def formula(self, *chain: Node | str) -> None:
        """Adds a line of trees with signs between them."""
        self.lines.append(KeyLine((self.values.math(*chain),), "formula"))

    def expanded(self, tree: Node) -> Node:
        """With the rubric's functions written out, whatever their length."""
        return self.over_cells(inline(tree, self.values.rubric.functions))

    def over_cells(self, tree: Node) -> Node:
        """With the current row's cells for columns, and plain numbers for the names of an empirical formula."""
        tree = self.values.rows.expand(tree, self.row)
        return substitute(tree, self._as_plain_number) if self.taken_in else tree

    def _as_plain_number(self, name: Name) -> Name:
        each, unit = self.values[name.id], self.taken_in.get(name.id)
        if unit is None or not each.is_number or unit.sort == "angle" or not (unit.factors or each.unit.factors):
            return name
        if (name.id, unit) not in self._plain:
            if (unit.scale, unit.offset) != (each.unit.scale, each.unit.offset):
                each = Quantity(each.symbol, each.value, unit, Digits())
            self._plain[name.id, unit] = self.values.add(each.as_plain_number())
        return self._plain[name.id, unit]

    def compute(self, tree: Node) -> Any:
        def at_any_depth(node: Node) -> Node:
            return map_children(self.gathered(node), at_any_depth)

        return self.values.compute(at_any_depth(self.expanded(tree)))

    def is_number(self, tree: Node) -> bool:
        try:
            return isinstance(self.compute(tree), float | complex)
        except NotationError:
            return False  # It belongs to a branch that is not taken.

    def gathered(self, tree: Node) -> Node:
        """``sum(A_ch.n)`` as one known value."""
        if not isinstance(tree, Call) or not any(is_selection_part(self.values, each) for each in tree.arguments):
            return tree
        terms, unit = [], NO_UNIT
        for argument in tree.arguments:
            if isinstance(argument, Call) and is_selection_part(self.values, argument):
                numbers, unit = self.values.selection_part(argument)
                terms += [Number(repr(value)) for value in numbers]
            else:
                terms.append(Number(repr(self.compute(argument))))
        symbol = self.values.math(readable(self.values, tree))
        return self.values.add(Quantity(symbol, self.values.compute(Call(tree.function, tuple(terms))), unit))

    def named(self, resolved: Node, unit: Unit | None = None, *neighbours: Node) -> Node:
        """A name or a literal for a tree. An expression from now on stands as one symbol."""
        if isinstance(resolved, Name) or is_literal(resolved):
            return resolved
        values = self.values
        symbol = values.math(readable(values, resolved))
        unit = unit or values.unit_for(resolved, *neighbours)
        return values.add(Quantity(symbol, values.compute(resolved), unit, Digits()))
