"""Builds one input or one item from its fields."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.errors import GraderError
from grader.notation.dimensions import Kind
from grader.notation.numbers import Digits
from grader.notation.prose import currency_in
from grader.notation.tree import Node
from grader.notation.units import NO_UNIT
from grader.rubric.counts import is_count
from grader.rubric.faults import Where, near_miss
from grader.rubric.fields import switch, typeset, whole_number
from grader.rubric.model import Calculation, Input, Item, Mistake, Value
from grader.rubric.namespace import AlreadyTold, Declared, Namespace, Shared, needs_of
from grader.rubric.rules import COMPANIONS, RULES, Draft
from grader.rubric.schema import InputSpec, MistakeSpec, ValueSpec
from grader.rubric.settings import Layers, policy_for
from grader.rubric.suspicions import in_text
from grader.wording import Language, say

_DATE_OR_RANGE = re.compile(r"\d[\d.,]*[-–]\d|\d+/\d+/\d{4}")
_NUMBER_TIMES_NAME = re.compile(r"[\d.,]+\s*[*+]\s*(\w+)")


def build_inputs(specs: dict[str, InputSpec] | None, where: Where, prefix: str, names: Namespace) -> tuple[Input, ...]:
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
                shared.faults.warn(in_text(spec.value, shared.fields.decimal))
                if _DATE_OR_RANGE.match(spec.value):
                    raise GraderError(say("rubric.date_or_range", text=spec.value))
                if (factor := _NUMBER_TIMES_NAME.fullmatch(spec.value)) and factor[1] in names.declared:
                    raise GraderError(say("rubric.not_a_value", text=spec.value))
                reading = shared.fields.quantity(spec.value)
                value, unit = reading.si, reading.unit or NO_UNIT
                also = tuple(shared.fields.value_in(text, unit) for text in also)
            symbol, label = typeset(spec.symbol or name)
            inputs.append(
                register(Input(prefix + name, name, symbol, value, unit, spec.text or "", also, line, label), shared)
            )
    return tuple(inputs)


def register(given: Input, shared: Shared) -> Input:
    number = replace(Kind.of(given.unit), complex=isinstance(given.value, complex))
    shared.kinds[given.address] = Kind(type="text") if isinstance(given.value, str) else number
    shared.units[given.address], shared.constants[given.address] = given.unit, given.value
    return given


@dataclass(frozen=True)
class ItemBuilder:
    names: Namespace
    language: Language
    damaged: frozenset[Where]

    def rule_field(self, spec: ValueSpec, where: Where) -> str:
        present = [field for field in RULES if getattr(spec, field) is not None]
        if len(present) != 1:
            if where in self.damaged:
                raise AlreadyTold
            raise GraderError(say("rubric.one_of_fields", fields=", ".join(present or [*RULES, "values", "columns"])))
        for field in sorted(COMPANIONS.difference(RULES[present[0]].companions) & spec.model_fields_set):
            self.names.shared.faults.add((*where, field), say("rubric.not_with", field=field, other=present[0]))
        return present[0]

    def draft(
        self, spec: ValueSpec, where: Where, address: str, row: int | None = None, element: Node | None = None
    ) -> Draft:
        """Makes known what the value is, so that it and its table's other cells can be used before it is built."""
        shared = self.names.shared
        rule = RULES[self.rule_field(spec, where)]
        draft = Draft(spec, where, address, self.names, self.language, row, element)
        try:
            draft.unit = shared.fields.units.parse(spec.unit or "")
        except GraderError:
            hint = near_miss(spec.unit or "", ("kN", "kPa", "MPa", "kN*m", "kN/m", "kN/m^2", "kN/m^3", "cm^2", "deg"))
            shared.faults.add((*where, "unit"), say("rubric.unknown_unit", text=spec.unit, hint=hint))
            raise AlreadyTold from None
        draft.kind = rule.kind or Kind.of(draft.unit)
        shared.kinds[address], shared.units[address] = draft.kind, draft.unit
        return draft

    def item(self, draft: Draft, layers: Layers, points: Fraction, suffix: str = "") -> Item:
        """`points` are this value's share of its step's. `suffix` is the ``[2]`` of a cell."""
        spec, where, shared = draft.spec, draft.where, self.names.shared
        faults, fields = shared.faults, shared.fields
        field, rule = self.rule_field(spec, where), None
        with faults.at(*where, field):
            rule = RULES[field].build(draft)
        shared.kinds[draft.address], shared.units[draft.address] = draft.kind, draft.unit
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
            raise AlreadyTold
        policy = replace(policy, currency=currency_in(spec.unit or ""))
        if isinstance(rule, Calculation) and is_count(rule.formula.computed, shared.counts):
            policy = replace(policy, counted=True)
            shared.counts.add(draft.address)
        mistakes = []
        for index, mistake in enumerate(spec.mistakes or ()):
            with faults.at(*where, "mistakes", index, "formula"):
                mistakes.append(self._mistake(draft, mistake, (*where, "mistakes", index), points))
        needs = needs_of(draft.formulas, draft.address if RULES[field].sees_itself else "")
        symbol, label = typeset(spec.symbol or spec.name)
        if suffix:
            symbol, label = rf"{{{symbol}}}_{{{suffix.strip('[]')}}}", label + suffix
        return Item(
            draft.address,
            spec.name + suffix,
            symbol,
            rule,
            draft.unit,
            digits,
            spec.text or "",
            () if suffix else spec.labels,
            needs,
            marked,
            policy,
            tuple(mistakes),
            substitute,
            plausible,
            faults.line((*where, field)),
            label,
        )

    def _mistake(self, draft: Draft, spec: MistakeSpec, where: Where, points: Fraction) -> Mistake:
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


def _digits(spec: ValueSpec) -> Digits:
    if spec.decimals is not None and spec.figures is not None:
        raise GraderError(say("rubric.one_of_fields", fields="decimals, figures"))
    if spec.decimals is not None:
        return Digits(whole_number(spec.decimals, -9, 15))
    return Digits() if spec.figures is None else Digits(figures=whole_number(spec.figures, 1, 15))
