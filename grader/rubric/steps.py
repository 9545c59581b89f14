"""Builds a question's steps: single values, groups, tables and arrays."""

import graphlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.errors import GraderError
from grader.notation.tree import Array, Node
from grader.rubric.data_rows import read_grid
from grader.rubric.faults import Where
from grader.rubric.fields import typeset, whole_number
from grader.rubric.items import ItemBuilder, register, typeset_cell
from grader.rubric.kinds import ItemDraft
from grader.rubric.model import Column, Input, Item, Step
from grader.rubric.namespace import AlreadyReportedError, Declared
from grader.rubric.schema import StepSpec, ValueSpec
from grader.rubric.settings import Layers
from grader.wording import say

MAX_ROWS = 200


@dataclass(frozen=True)
class PlacedStep:
    """A step's fields, and where in the rubric it stands."""

    spec: StepSpec
    where: Where
    part: str
    layers: Layers

    @property
    def is_table(self) -> bool:
        return any(field is not None for field in (self.spec.columns, self.spec.given, self.spec.file))

    def members(self) -> Iterator[tuple[ValueSpec, Where]]:
        for field in ("values", "columns"):
            for index, member in enumerate(getattr(self.spec, field) or ()):
                yield member, (*self.where, field, index)


class StepBuilder:
    """Builds one question's steps. All its names are declared first, so that a loop is told from a typo."""

    def __init__(self, question: str, items: ItemBuilder) -> None:
        self.question, self.items = question, items
        self.names, self.shared = items.names, items.names.shared
        self.cells: list[Input] = []
        self._given: dict[Where, tuple[int, list[Column]]] = {}

    def address(self, spec: ValueSpec) -> str:
        return f"{self.question}.{spec.name}"

    def _named(self, spec: ValueSpec) -> tuple[str, str, str, str, str]:
        return self.address(spec), spec.name, *typeset(spec.symbol or spec.name), spec.text or ""

    def declare(self, placed: PlacedStep) -> None:
        for spec, where in ((placed.spec, placed.where), *placed.members()):
            with self.shared.faults.at(*where, "name"):
                if not spec.name and where in self.shared.faults.damaged:
                    continue
                line = self.shared.faults.line((*where, "name"))
                self.names.declare(spec.name, Declared(self.address(spec), spec.symbol or "", line))
                self.names.waiting.add(self.address(spec))
            for kind in self.items.kinds:
                if kind.declare:
                    kind.declare(spec, spec.name, self.address(spec), self.names)
        if placed.is_table or placed.spec.values is not None:
            self.shared.wholes.add(self.address(placed.spec))
        if placed.is_table:
            with self.shared.faults.at(*placed.where):
                self._declare_rows(placed)

    def _declare_rows(self, placed: PlacedStep) -> None:
        spec, shared = placed.spec, self.shared
        columns: list[Column] = []
        if spec.rows is not None and spec.given is None and spec.file is None:
            rows = whole_number(spec.rows, 1, MAX_ROWS)
        elif spec.rows is not None or (spec.given is None and spec.file is None):
            raise GraderError(say("rubric.one_of_fields", fields="rows, given, file"))
        else:
            grid = read_grid(spec.given, spec.file, placed.where, "given", shared.fields, shared.faults)
            rows = whole_number(str(len(grid.rows)), 1, MAX_ROWS)
            for index, heading in enumerate(grid.headings):
                with shared.faults.at(*grid.where):
                    name, unit = grid.heading(heading)
                    address = f"{self.question}.{name}"
                    self.names.declare(name, Declared(address, line=shared.faults.line(grid.where)))
                    cells = []
                    for row, value in enumerate(grid.column(index, unit)):
                        at, typed = f"[{row + 1}]", grid.rows[row][index]
                        cell = Input(address + at, name + at, *typeset_cell(name, at), "", value, unit, typed=typed)
                        self.cells.append(register(cell, shared))
                        cells.append(cell.address)
                    columns.append(Column(address, name, *typeset(name), "", unit, tuple(cells)))
        addresses = [*(column.address for column in columns), *map(self.address, spec.columns or ())]
        shared.row_counts |= dict.fromkeys(addresses, rows)
        self._given[placed.where] = rows, columns

    def build(self, placed: PlacedStep, points: Fraction) -> Step:
        spec = placed.spec
        step = Step(*self._named(spec), self.question, placed.part, points=points, aliases=spec.labels)
        step = replace(step, credit=spec.credit or "each", line=self.shared.faults.line(placed.where))
        try:
            if not placed.is_table and spec.values is None:
                return self._single(placed, step)
            kind = "columns" if placed.is_table else "values"
            other_shape = {"values" if placed.is_table else "rows"} & spec.model_fields_set
            for field in (*self.items.kind_fields(spec), *other_shape):
                self.shared.faults.add((*placed.where, field), say("rubric.not_with", field=field, other=kind))
            step = self._table(placed, step) if placed.is_table else self._group(placed, step)
            if points and not any(item.marked for item in step.items):
                raise GraderError(say("rubric.nothing_marked"))
            return step
        finally:
            self.names.waiting -= {self.address(spec), *(self.address(member) for member, _ in placed.members())}

    def _value(self, draft: ItemDraft, layers: Layers, points: Fraction) -> Item:
        if draft.kind.sees_itself:
            self.names.waiting.discard(draft.address)
        return self.items.item(draft, layers, points)

    def _single(self, placed: PlacedStep, step: Step) -> Step:
        spec = placed.spec
        for field in sorted({"rows", "marked"} & spec.model_fields_set):
            self.shared.faults.add((*placed.where, field), say("rubric.not_with", field=field, other="formula"))
        draft = self.items.draft(spec, placed.where, step.address)
        if draft.kind.is_formula and draft.text.lstrip().startswith(("[", "(", "\\begin", "\\left")):
            tree = None
            with self.shared.faults.at(*placed.where, draft.kind.field):
                tree = draft.tree(draft.text)
            if isinstance(tree, Array):
                return self._array(placed, step, tree)
        return replace(step, items=(self._value(draft, placed.layers, step.points),))

    def _array(self, placed: PlacedStep, step: Step, tree: Array) -> Step:
        rows = [row.elements for row in tree.elements if isinstance(row, Array)]
        if rows and (len(rows) != len(tree.elements) or len({len(row) for row in rows}) > 1):
            raise GraderError(say("rubric.ragged_matrix"))
        if getattr(placed.spec, "also", None) or placed.spec.mistakes:
            raise GraderError(say("rubric.not_with", field="also, mistakes", other="[…]"))
        elements: dict[str, Node] = {
            f"[{i},{j}]": element for i, row in enumerate(rows, 1) for j, element in enumerate(row, 1)
        } or {f"[{i}]": element for i, element in enumerate(tree.elements, 1)}
        items = tuple(
            self.items.item(
                self.items.draft(placed.spec, placed.where, step.address + suffix, element=element),
                placed.layers,
                step.points / len(elements),
                suffix,
            )
            for suffix, element in elements.items()
        )
        self.shared.kinds[step.address] = replace(self.shared.kinds[step.address], type="list")
        if not rows:
            self.shared.row_counts[step.address] = len(items)
        size = (len(rows), len(rows[0])) if rows else (len(items),)
        return replace(step, shape="array", items=items, size=size, credit=placed.spec.credit or "all")

    def _group(self, placed: PlacedStep, step: Step) -> Step:
        items, members = [], list(placed.members())
        layers = [*placed.layers, (placed.where, placed.spec)]
        for spec, where in members:
            with self.shared.faults.at(*where):
                draft = self.items.draft(spec, where, self.address(spec))
                items.append(self._value(draft, layers, step.points / len(members)))
            self.names.waiting.discard(self.address(spec))
        if len(items) < len(members):
            raise AlreadyReportedError
        return replace(step, shape="group", items=tuple(items))

    def _table(self, placed: PlacedStep, step: Step) -> Step:
        if placed.where not in self._given:
            raise AlreadyReportedError
        (count, columns), members = self._given[placed.where], list(placed.members())
        layers = [*placed.layers, (placed.where, placed.spec)]
        self.names.waiting -= {self.address(spec) for spec, _ in members}
        drafts: list[list[ItemDraft]] = []
        for spec, where in members:
            with self.shared.faults.at(*where):
                drafts.append(
                    [self.items.draft(spec, where, f"{self.address(spec)}[{r + 1}]", r + 1) for r in range(count)]
                )
        cells: dict[str, Item] = {}
        for column in drafts:
            first = column[0]
            with self.shared.faults.at(*first.where):
                for draft in column:
                    draft.trees = first.trees
                    share = step.points / count / len(members)
                    cells[draft.address] = self.items.item(draft, layers, share, f"[{draft.row}]")
                addresses, written = tuple(draft.address for draft in column), first.trees.get(first.text)
                columns.append(Column(*self._named(first.spec), first.unit, addresses, first.spec.labels, written))
        if len(cells) < count * len(members):
            raise AlreadyReportedError
        by_row = [column[row].address for row in range(count) for column in drafts]
        return replace(step, shape="table", items=_in_order_of_need(by_row, cells), columns=tuple(columns))


def _in_order_of_need(addresses: list[str], cells: dict[str, Item]) -> tuple[Item, ...]:
    """Row by row, but for a cell that needs one further on."""
    needs = {address: [need for need in cells[address].needs if need in cells] for address in addresses}
    try:
        order = list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        loop = " → ".join(cells[address].name for address in error.args[1])
        raise GraderError(say("rubric.cycle", loop=loop)) from None
    position = {address: index for index, address in enumerate(addresses)}
    for address in order:
        position[address] = max([position[address], *(position[need] for need in needs[address])])
    return tuple(cells[address] for address in sorted(order, key=position.__getitem__))
