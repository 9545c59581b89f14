"""Builds one input or one item from its fields."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import ValueType
from grader.notation.numbers.lookalikes import DATE_OR_RANGE
from grader.notation.numbers.patterns import DIGITS_AND_MARKS
from grader.notation.numbers.rounding import Digits
from grader.notation.printing.plain import unit_text
from grader.notation.responses.prose import currency_in
from grader.notation.tree import Node, names_in
from grader.notation.units.model import NO_UNIT
from grader.rubric.counts import is_count
from grader.rubric.empirical import Units, doubtful_units, looks_fitted
from grader.rubric.faults import Faults, Where
from grader.rubric.fields import currency_sign, switch, typeset, whole_number
from grader.rubric.kinds import NUMBER_FIELDS, ItemDraft, StepKind
from grader.rubric.model import Input, Item, Mistake, Rule, Value
from grader.rubric.namespace import AlreadyReportedError, Declared, Namespace, SharedDeclarations
from grader.rubric.schema import InputSpec, MistakeSpec, ValueSpec
from grader.rubric.settings import Layers, policy_for
from grader.rubric.suggestions import near_miss
from grader.rubric.suspect_conversions import misused_percentages
from grader.rubric.suspect_writing import commas_between_arguments, doubtful_points
from grader.wording import Language, say

_NUMBER_TIMES_NAME = re.compile(rf"{DIGITS_AND_MARKS}\s*[*+]\s*(\w+)")


def build_inputs(specs: dict[str, InputSpec] | None, where: Where, prefix: str, names: Namespace) -> tuple[Input, ...]:
    """Builds inputs and declares them in `names`. `prefix` starts their addresses, as in ``1.N``."""
    shared, inputs = names.shared, []
    for name, spec in (specs or {}).items():
        line = shared.faults.line((*where, name))
        with shared.faults.at(*where, name):
            names.declare(name, Declared(prefix + name, spec.symbol or "", line), may_hide=True)
            if (spec.value is None) == (spec.word is None):
                raise GraderError(say("rubric.one_of_fields", fields="value, word"))
            value: Value = spec.word
            unit, also = NO_UNIT, tuple[Value, ...](spec.also or ())
            if spec.value is not None:
                if not any(character.isdigit() for character in spec.value) and spec.value not in ("pi", "π"):
                    raise GraderError(say("rubric.not_a_value", text=spec.value))
                shared.faults.warn(doubtful_points(spec.value, shared.fields.decimal))
                if DATE_OR_RANGE.match(spec.value):
                    raise GraderError(say("rubric.date_or_range", text=spec.value))
                if (factor := _NUMBER_TIMES_NAME.fullmatch(spec.value)) and factor[1] in names.declared:
                    raise GraderError(say("rubric.not_a_value", text=spec.value))
                reading = shared.fields.quantity(spec.value)
                shared.faults.warn(commas_between_arguments(spec.value, reading.tree, ()))
                value, unit = reading.si, reading.unit or NO_UNIT
                also = tuple(shared.fields.value_in(text, unit) for text in also)
            symbols, typed = typeset(spec.symbol or name), spec.value or ""
            given = Input(prefix + name, name, *symbols, spec.text or "", value, unit, also, line, typed)
            inputs.append(register(given, shared))
    return tuple(inputs)


def typeset_cell(symbol: str, suffix: str) -> tuple[str, str]:
    """As `typeset`, with the ``[2]`` of a cell, if there is one."""
    latex, label = typeset(symbol)
    return (rf"{{{latex}}}_{{{suffix.strip('[]')}}}" if suffix else latex), label + suffix


def register(given: Input, shared: SharedDeclarations) -> Input:
    """Makes an input known to the checks of formulas, and returns it."""
    number = replace(ValueType.of(given.unit), complex=isinstance(given.value, complex))
    shared.kinds[given.address] = ValueType(type="text") if isinstance(given.value, str) else number
    shared.units[given.address], shared.constants[given.address] = given.unit, given.value
    return given


@dataclass(frozen=True)
class ItemBuilder:
    """Builds the items of one question."""

    names: Namespace
    language: Language
    kinds: Sequence[StepKind]

    def kind_of(self, spec: ValueSpec, where: Where) -> StepKind:
        """The one kind that a value is of. Fields that belong to other kinds are faults."""
        present = [kind for kind in self.kinds if getattr(spec, kind.field) is not None]
        if len(present) != 1:
            if where in self.names.shared.faults.damaged:
                raise AlreadyReportedError
            fields = [kind.field for kind in present or self.kinds] + ([] if present else ["values", "columns"])
            raise GraderError(say("rubric.one_of_fields", fields=", ".join(fields)))
        (kind,) = present
        others = (field for field in self.kind_fields(spec) if getattr(spec, field) is not None)
        for field in sorted(set(others) - {*kind.fields.model_fields, *kind.takes}):
            self.names.shared.faults.add((*where, field), say("rubric.not_with", field=field, other=kind.field))
        return kind

    def kind_fields(self, spec: ValueSpec) -> list[str]:
        """Those of a value's fields that only some kinds take."""
        every = [*(field for kind in self.kinds for field in kind.fields.model_fields), *NUMBER_FIELDS]
        return [field for field in every if field in spec.model_fields_set]

    def draft(
        self, spec: ValueSpec, where: Where, address: str, row: int | None = None, element: Node | None = None
    ) -> ItemDraft:
        """Makes known what the value is, so that it and its table's other cells can be used before it is built."""
        shared = self.names.shared
        draft = ItemDraft(self.kind_of(spec, where), spec, where, address, self.names, self.language, row, element)
        try:
            draft.unit = shared.fields.units.parse(spec.unit or "")
        except GraderError:
            hint = near_miss(spec.unit or "", ("kN", "kPa", "MPa", "kN*m", "kN/m", "kN/m^2", "kN/m^3", "cm^2", "deg"))
            shared.faults.add((*where, "unit"), say("rubric.unknown_unit", text=spec.unit, hint=hint))
            raise AlreadyReportedError from None
        draft.value_type = draft.kind.value_type or ValueType.of(draft.unit)
        shared.kinds[address], shared.units[address] = draft.value_type, draft.unit
        return draft

    def item(self, draft: ItemDraft, layers: Layers, points: Fraction, suffix: str = "") -> Item:
        """`points` are this value's share of its step's. `suffix` is the ``[2]`` of a cell."""
        spec, where, shared = draft.spec, draft.where, self.names.shared
        faults, fields = shared.faults, shared.fields
        field, rule = draft.kind.field, None
        with faults.at(*where, field):
            rule = self._rule(draft)
        shared.kinds[draft.address], shared.units[draft.address] = draft.value_type, draft.unit
        policy = policy_for([*layers, (where, spec)], draft.unit, fields, faults)
        digits, marked, substitute, plausible = Digits(), True, None, None
        with faults.at(*where, "decimals" if spec.decimals is not None else "figures"):
            digits = _digits(spec)
        with faults.at(*where, "marked"):
            marked = switch(spec.marked or "true")
        with faults.at(*where, "substitute"):
            substitute = None if spec.substitute is None else fields.value_in(spec.substitute, draft.unit)
        with faults.at(*where, "plausible"):
            plausible = None if spec.plausible is None else fields.bounds(spec.plausible, draft.unit)
        if rule is None:
            raise AlreadyReportedError
        policy = replace(policy, currency=currency_in(spec.unit or ""))
        if rule.methods and is_count(rule.methods[0].computed, shared.counts):
            policy = replace(policy, counted=True)
            shared.counts.add(draft.address)
        if points and marked and policy.figures and spec.decimals is None and spec.figures is None:
            # Students who must round this far carry that value on, and it is the nearest that they can give.
            digits = Digits(figures=min(policy.figures, digits.figures))
        mistakes = []
        for index, mistake in enumerate(spec.mistakes or ()):
            with faults.at(*where, "mistakes", index, "formula"):
                mistakes.append(self._mistake(draft, mistake, (*where, "mistakes", index), points))
        used = (name for formula in draft.formulas for name in names_in(formula.computed))
        needs = tuple(dict.fromkeys(name for name in used if name != draft.address or not draft.kind.sees_itself))
        return Item(
            draft.address,
            spec.name + suffix,
            *typeset_cell(spec.symbol or spec.name, suffix),
            spec.text or "",
            rule,
            draft.unit,
            digits,
            () if suffix else spec.labels,
            needs,
            marked,
            policy,
            tuple(mistakes),
            substitute,
            plausible,
            faults.line((*where, field)),
            typed=draft.text,
            currency=currency_sign(spec.unit or ""),
        )

    def _rule(self, draft: ItemDraft) -> Rule:
        """Raises its faults, and warns of numbers whose unit the formulas may not expect."""
        shared, spec = self.names.shared, draft.spec
        empirical = switch(spec.empirical or "false")
        draft.taken_in = self._stated_units(draft, empirical=empirical)
        try:
            rule = draft.kind.build(draft, spec)
        except GraderError:
            if not empirical and _works_as_empirical(draft):
                shared.faults.suspect(say("rubric.try_empirical"))
            raise
        for formula in draft.formulas:
            if formula.taken_in:
                tree = self.names.expanded(formula.written, draft.row)
                shared.faults.warn(doubtful_units(tree, formula.taken_in, draft.taken_in, draft.unit))
            else:
                shared.faults.warn(misused_percentages(formula.computed, draft.unit, shared.units))
        return rule

    def _stated_units(self, draft: ItemDraft, *, empirical: bool) -> Units:
        shared, units = self.names.shared, {}
        for name, text in (draft.spec.taken_in or {}).items():
            with shared.faults.at(*draft.where, "taken_in", name):
                if not empirical:
                    raise GraderError(say("rubric.missing", field="empirical: true"))
                if name not in self.names.declared:
                    raise GraderError(say("rubric.unknown_name", name=name, hint=near_miss(name, self.names.declared)))
                address = self.names.declared[name].address
                if (own := shared.units.get(address) or shared.units.get(f"{address}[1]")) is None:
                    continue
                if own.sort == "angle":
                    raise GraderError(say("doubts.empirical_angle", name=name))
                units[address] = NO_UNIT if text == "1" else shared.fields.units.parse(text, own.dimension)
                if units[address].dimension != own.dimension:
                    raise GraderError(say("rubric.other_dimension", text=text, unit=unit_text(own) or "1"))
                if own.difference:
                    units[address] = replace(units[address], offset=0.0)
        return units

    def _mistake(self, draft: ItemDraft, spec: MistakeSpec, where: Where, points: Fraction) -> Mistake:
        shared, credit = self.names.shared, Fraction(1, 2)
        with shared.faults.at(*where, "credit" if spec.points is None else "points"):
            if spec.points is not None:
                if spec.credit is not None or not 0 <= shared.fields.exact(spec.points) <= points > 0:
                    raise GraderError(say("rubric.mistake_points", points=f"{float(points):g}"))
                credit = shared.fields.exact(spec.points) / points
            elif spec.credit is not None:
                credit = shared.fields.share(spec.credit)
        tree = draft.tree(spec.formula)
        try:
            formula = draft.quantity(tree)
        except GraderError:
            # A mistake need not make sense: leaving out a length gives the number that the student got.
            careless = replace(draft, spec=draft.spec.model_copy(update={"empirical": "true"}))
            formula = careless.quantity(tree)
        return Mistake(formula, credit, spec.feedback or "")


def _works_as_empirical(draft: ItemDraft) -> bool:
    """Whether a rule that has failed looks like a fitted formula, and can be built on plain numbers."""
    if "empirical" not in draft.kind.takes or not any(map(looks_fitted, draft.trees.values())):
        return False
    shared = draft.names.shared
    names = replace(draft.names, shared=replace(shared, faults=Faults(shared.faults.file)))
    spec = draft.spec.model_copy(update={"empirical": "true"})
    try:
        draft.kind.build(replace(draft, spec=spec, names=names, formulas=[]), spec)
    except GraderError:
        return False
    return True


def _digits(spec: ValueSpec) -> Digits:
    if spec.decimals is not None and spec.figures is not None:
        raise GraderError(say("rubric.one_of_fields", fields="decimals, figures"))
    if spec.decimals is not None:
        return Digits(whole_number(spec.decimals, -9, 15))
    return Digits() if spec.figures is None else Digits(figures=whole_number(spec.figures, 1, 15))
