"""What a rubric asks of a kind of step, and the draft of a value from which the kind builds its rule."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import ValueType
from grader.notation.formulas.unknown_functions import refuse_unknown_functions, unknown_functions
from grader.notation.printing.plain import dimension_text, unit_text
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Node, Number, names_in, walk
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, TEMPERATURE, Unit
from grader.rubric.empirical import Units
from grader.rubric.faults import Where
from grader.rubric.fields import switch
from grader.rubric.model import Formula, Rule
from grader.rubric.namespace import AlreadyReportedError, Namespace
from grader.rubric.schema import KindFields, ValueSpec
from grader.rubric.suspect_conversions import is_zero_celsius, needless_conversions, refuse_conversion_by_hand
from grader.wording import Language, say

NUMBER_FIELDS = ("unit", "decimals", "figures", "plausible", "substitute", "mistakes", "empirical", "taken_in")
"""The fields of a value that only some kinds take."""


@dataclass
class ItemDraft:
    """A value whose rule is being built. Its methods read formulas, and note what the value thereby needs."""

    kind: "StepKind"
    spec: ValueSpec
    where: Where
    address: str
    names: Namespace
    language: Language
    row: int | None = None
    element: Node | None = None
    """Its own formula, where it is one element of an array."""
    unit: Unit = NO_UNIT
    value_type: ValueType = field(default_factory=ValueType)
    formulas: list[Formula] = field(default_factory=list)
    """All that its rule uses."""
    trees: dict[str, Node] = field(default_factory=dict)
    """Shared by the cells of a column, whose formulas are read once."""
    taken_in: Units = field(default_factory=dict)
    """The units that the rubric states for the names in an empirical formula."""

    @property
    def text(self) -> str:
        """The field that names its kind, if that holds one text."""
        written = getattr(self.spec, self.kind.field)
        return written if isinstance(written, str) else ""

    def tree(self, text: str) -> Node:
        """A formula as it is read, before its names and units are checked."""
        if text not in self.trees:
            # As in Excel, or as on paper: "=a*b", "x = a*b".
            is_own = self.kind.is_formula and text == self.text
            lead = re.match(rf"\s*(?:{re.escape(self.spec.name)}\s*)?=", text) if is_own else None
            formula = text[lead.end() if lead else 0 :]
            tree, source = self.names.parse(formula), clean(formula)
            refuse_unknown_functions(source, self.names.scope)
            self.warn_of_products(function.name for function in unknown_functions(source, self.names.scope))
            self.trees[text] = tree
        return self.trees[text]

    def warn_of_products(self, names: Iterable[str]) -> None:
        """For words that are read as factors, and may have been meant as functions."""
        self.names.shared.faults.warn(say("formulas.maybe_function", name=name) for name in names)

    def build(self, tree: Node, *, empirical: bool = False) -> tuple[Formula, ValueType]:
        """A checked formula of any type, with that type."""
        formula, kind = self.names.formula(tree, self.row, plain_in=self.taken_in if empirical else None)
        self.formulas.append(formula)
        return formula, kind

    def attempt(self, field: tuple[str | int, ...], build: Callable[[], Formula]) -> Formula:
        """A fault is noted at its own field, not at the rule's."""
        with self.names.shared.faults.at(*self.where, *field):
            return build()
        raise AlreadyReportedError

    def condition(self, text: str) -> Formula:
        """A formula that is true or false."""
        formula, kind = self.build(self.tree(text))
        if kind.type != "truth":
            raise GraderError(say("notation.number_for_truth"))
        return formula

    def quantity_of(self, text: str) -> Formula:
        """A formula whose result is in this value's unit, from its text."""
        return self.quantity(self.tree(text))

    def quantity(self, tree: Node, *, settles_unit: bool = False) -> Formula:
        """A formula whose result is in this value's unit."""
        empirical, shared = switch(self.spec.empirical or "false"), self.names.shared
        formula, kind = self.build(tree, empirical=empirical)
        if kind.type not in ("number", "zero"):
            raise GraderError(say(f"notation.{kind.type}_for_number"))
        if settles_unit and self.spec.unit and kind.dimension != self.unit.dimension:
            self.unit = self.names.shared.fields.units.parse(self.spec.unit, kind.dimension)
        if settles_unit:
            self.value_type = replace(ValueType.of(self.unit), complex=kind.complex)
        if self._is_in_own_unit(formula, kind, empirical=empirical):
            measured = self.names.compiled(formula.written, Measured(formula.computed, self.unit))
            return replace(measured, taken_in=formula.taken_in)
        if kind.type != "zero" and kind.dimension != self.unit.dimension:
            found = dimension_text(kind.dimension)
            if not self.unit.factors:
                raise GraderError(say("rubric.unit_needed", found=found))
            raise GraderError(say("rubric.wrong_dimension", found=found, unit=unit_text(self.unit)))
        if kind.dimension == TEMPERATURE:
            self._settle_temperature(formula.computed, kind)
        refuse_conversion_by_hand(formula.computed, self.unit)
        if settles_unit:
            shared.faults.warn(needless_conversions(formula.computed, self.unit, shared.checker, shared.units))
        return formula

    def _settle_temperature(self, tree: Node, kind: ValueType) -> None:
        """A difference of two temperatures has no zero point, so in °C it is another number than a temperature."""
        shared = self.names.shared
        if kind.celsius not in (0, 1):
            raise GraderError(say("rubric.celsius_sum"))
        from_celsius = any(shared.kinds[name].celsius for name in names_in(tree))
        less_zero = isinstance(tree, Binary) and tree.op == "-" and is_zero_celsius(tree.right)
        copied = tree.id if isinstance(tree, Name) else None
        if not kind.celsius and (from_celsius or less_zero or copied in shared.differences):
            shared.differences.add(self.address)
            self.unit, self.value_type = (
                replace(self.unit, offset=0.0, difference=True),
                replace(self.value_type, celsius=0),
            )
        elif self.unit.offset and not kind.celsius and copied not in shared.constants:
            raise GraderError(say("rubric.celsius_result"))

    def _is_in_own_unit(self, formula: Formula, kind: ValueType, *, empirical: bool) -> bool:
        if kind.dimension != NO_DIMENSION or kind.angle or not self.unit.factors:
            return False
        tree = formula.computed
        fixed = not any(isinstance(node, Measured | Constant | Call) for node in walk(tree)) and not names_in(tree)
        return empirical or (fixed and (self.unit.sort != "ratio" or isinstance(tree, Number)))


@dataclass(frozen=True)
class StepKind:
    """How one kind of step is written in a rubric."""

    fields: type[KindFields]
    """Its own fields. A value is of this kind if it has the first of them."""
    build: Callable[[ItemDraft, Any], Rule]
    """Makes the rule from the draft and those fields. Raises `GraderError` for a fault in them."""
    takes: tuple[str, ...] = ()
    """Which of `NUMBER_FIELDS` make sense beside them."""
    value_type: ValueType | None = None
    """What later formulas get, where that is not a number in the value's unit."""
    is_formula: bool = False
    """Its first field is a formula for the value itself. A list there makes an array of values."""
    sees_itself: bool = False
    """Its formulas may use the value's own name."""
    declare: Callable[[Any, str, str, Namespace], None] | None = None
    """Adds names of its own, given the fields, the value's name and its address, before any formula is read."""

    @property
    def field(self) -> str:
        return next(iter(self.fields.model_fields))
