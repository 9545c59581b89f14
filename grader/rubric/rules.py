"""Builds the rule of one value from its fields. A new kind of value is a function here and a line in `RULES`."""

import itertools
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import ValueType
from grader.notation.formulas.reading import Authored, read_formula
from grader.notation.formulas.unknown_functions import refuse_unknown_functions, unknown_functions
from grader.notation.grammar.calculus import OPERATIONS
from grader.notation.names import canonical
from grader.notation.numbers.literals import Convention
from grader.notation.printing.plain import dimension_text, unit_text
from grader.notation.tree import RELATIONS, Binary, Call, Constant, Measured, Name, Node, Number, names_in, walk
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, TEMPERATURE, Unit
from grader.rubric.empirical import Units
from grader.rubric.faults import Where
from grader.rubric.fields import switch
from grader.rubric.model import Calculation, Case, Choice, Conclusion, Equation, Expression, Formula, Manual, Rule
from grader.rubric.namespace import AlreadyReportedError, Namespace
from grader.rubric.schema import ValueSpec
from grader.rubric.suggestions import near_miss
from grader.rubric.warnings import in_meaning, is_zero_celsius, refuse_conversion_by_hand
from grader.wording import Language, say, word

DOMAINS = ("positive", "negative", "real", "integer")


@dataclass
class ItemDraft:
    """A value whose rule is being built."""

    spec: ValueSpec
    where: Where
    address: str
    names: Namespace
    language: Language
    row: int | None = None
    element: Node | None = None
    """Its own formula, where it is one element of an array."""
    unit: Unit = NO_UNIT
    kind: ValueType = field(default_factory=ValueType)
    formulas: list[Formula] = field(default_factory=list)
    """All that its rule uses."""
    trees: dict[str, Node] = field(default_factory=dict)
    """Shared by the cells of a column, whose formulas are read once."""
    taken_in: Units = field(default_factory=dict)
    """The units that the rubric states for the names in an empirical formula."""

    def tree(self, text: str) -> Node:
        if text not in self.trees:
            # As in Excel, or as on paper: "=a*b", "x = a*b".
            lead = re.match(rf"\s*(?:{re.escape(self.spec.name)}\s*)?=", text) if text == self.spec.formula else None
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
        formula, kind = self.names.formula(tree, self.row, plain_in=self.taken_in if empirical else None)
        self.formulas.append(formula)
        return formula, kind

    def attempt(self, field: tuple[str | int, ...], build: Callable[[], Formula]) -> Formula:
        """A fault is noted at its own field, not at the rule's."""
        with self.names.shared.faults.at(*self.where, *field):
            return build()
        raise AlreadyReportedError

    def condition(self, text: str) -> Formula:
        formula, kind = self.build(self.tree(text))
        if kind.type != "truth":
            raise GraderError(say("notation.number_for_truth"))
        return formula

    def quantity_of(self, text: str) -> Formula:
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
            self.kind = replace(ValueType.of(self.unit), complex=kind.complex)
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
            shared.faults.warn(in_meaning(formula.computed, self.unit, shared.checker, shared.units))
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
            self.unit, self.kind = replace(self.unit, offset=0.0, difference=True), replace(self.kind, celsius=0)
        elif self.unit.offset and not kind.celsius and copied not in shared.constants:
            raise GraderError(say("rubric.celsius_result"))

    def _is_in_own_unit(self, formula: Formula, kind: ValueType, *, empirical: bool) -> bool:
        if kind.dimension != NO_DIMENSION or kind.angle or not self.unit.factors:
            return False
        tree = formula.computed
        fixed = not any(isinstance(node, Measured | Constant | Call) for node in walk(tree)) and not names_in(tree)
        return empirical or (fixed and (self.unit.sort != "ratio" or isinstance(tree, Number)))


def _calculation(draft: ItemDraft) -> Rule:
    spec = draft.spec
    tree = draft.element or draft.tree(spec.formula or "")
    formula = draft.quantity(tree, settles_unit=True)
    others = (
        draft.attempt(("also", index), partial(draft.quantity_of, text)) for index, text in enumerate(spec.also or ())
    )
    return Calculation(formula, tuple(others))


def _equation(draft: ItemDraft) -> Rule:
    tree, bounds = draft.tree(draft.spec.solve or ""), draft.spec.between or []
    if not isinstance(tree, Binary) or tree.op != "=":
        raise GraderError(say("rubric.not_an_equation"))
    if len(bounds) != 2:
        raise GraderError(say("rubric.needs_between"))
    empirical = switch(draft.spec.empirical or "false")
    exact = replace(draft, spec=draft.spec.model_copy(update={"empirical": None}))
    low, high = (draft.attempt(("between",), partial(exact.quantity_of, text)) for text in bounds)
    if draft.address not in names_in(draft.build(tree, empirical=empirical)[0].computed):
        raise GraderError(say("rubric.unknown_absent", name=draft.spec.name))
    left, right = (draft.build(side, empirical=empirical)[0] for side in (tree.left, tree.right))
    return Equation(left, right, low, high)


def _verdict(draft: ItemDraft) -> Rule:
    languages: list[Language] = [draft.language, "en" if draft.language == "vi" else "vi"]
    holds, fails = draft.spec.holds or [], draft.spec.fails or []
    passing, failing = (
        [phrase for language in languages for phrase in word(language, key).split(", ")]
        for key in ("rubric.words_holds", "rubric.words_fails")
    )
    # Where "unsafe" or "cracks" means that the condition holds, "OK" cannot mean it too.
    turned = _folded(holds) & _folded(failing) or _folded(fails) & _folded(passing)
    all_its_own = holds and fails and not _folded(holds + fails) & _folded(passing + failing)
    if not turned and not all_its_own:
        holds, fails = holds + passing, fails + failing
    if not holds or not fails:
        raise GraderError(say("rubric.missing", field="fails" if holds else "holds"))
    condition = draft.condition(draft.spec.verdict or "")
    return _conclusion([Case(condition, True, tuple(holds)), Case(None, False, tuple(fails))])


def _folded(phrases: Iterable[str]) -> set[str]:
    return {phrase.casefold() for phrase in phrases}


def _conclusion(cases: list[Case]) -> Conclusion:
    for one, other in itertools.combinations(cases, 2):
        if one.value != other.value and (both := _folded(one.words) & _folded(other.words)):
            raise GraderError(say("rubric.answer_twice", answer=min(both)))
    return Conclusion(tuple(cases))


def _classification(draft: ItemDraft) -> Rule:
    specs = draft.spec.cases or []
    if len(specs) < 2 or any(case.when is None for case in specs[:-1]) or not all(any(case.answer) for case in specs):
        raise GraderError(say("rubric.bad_cases"))
    cases = []
    for index, case in enumerate(specs):
        when = case.when and draft.attempt(("cases", index, "when"), partial(draft.condition, case.when))
        cases.append(Case(when or None, case.answer[0], tuple(case.answer)))
    draft.names.shared.answers[draft.address] = [case.answer[0] for case in specs]
    return _conclusion(cases)


def _choice(draft: ItemDraft) -> Rule:
    spec, shared = draft.spec, draft.names.shared
    selection = shared.selections.get(spec.choose or "")
    if spec.choose in shared.broken:
        raise AlreadyReportedError
    if selection is None and spec.choose not in ("integer", "number"):
        allowed = ["integer", "number", *shared.selections]
        hint = near_miss(spec.choose or "", allowed)
        raise GraderError(say("rubric.not_one_of", found=spec.choose, allowed=", ".join(allowed), hint=hint))
    if not spec.require or (selection is None and spec.key is None):
        raise GraderError(say("rubric.missing", field="key" if spec.require else "require"))
    if selection:
        amount = shared.signatures[f"{selection.name}.{selection.parts[0].name}"].arguments[0]
        if amount.dimension != draft.unit.dimension:
            found = dimension_text(amount.dimension)
            raise GraderError(say("rubric.wrong_dimension", found=found, unit=unit_text(draft.unit) or "1"))
    conditions = tuple(
        draft.attempt(("require", index), partial(draft.condition, text)) for index, text in enumerate(spec.require)
    )

    def key() -> Formula:
        tree = draft.tree(spec.key or spec.name)
        formula, kind = draft.build(tree) if selection else (draft.quantity(tree), draft.kind)
        if kind.type not in ("number", "truth") or (not selection and draft.address in names_in(formula.computed)):
            raise GraderError(say("rubric.bad_key_rule"))
        return formula

    return Choice(conditions, draft.attempt(("key",), key), selection, whole=spec.choose == "integer")


def _expression(draft: ItemDraft) -> Rule:
    fields = draft.names.shared.fields
    domains: dict[str, str | tuple[float, float]] = {}
    for symbol, domain in (draft.spec.symbols or {}).items():
        with draft.names.shared.faults.at(*draft.where, "symbols", symbol):
            if not (name := canonical(symbol)):
                raise GraderError(say("rubric.bad_name", name=symbol))
            if len(domain) == 1 and domain[0] not in DOMAINS:
                hint = near_miss(domain[0], DOMAINS)
                raise GraderError(say("rubric.not_one_of", found=domain[0], allowed=", ".join(DOMAINS), hint=hint))
            domains[name] = domain[0] if len(domain) == 1 else fields.bounds(domain)
    # The rubric's own names are symbols too, so that a formula in `Vin` is not one in V, i and n.
    known = [*domains, *(name for declared in draft.names.declared if (name := canonical(declared)))]
    authored = Authored(draft.spec.expression or "", fields.decimal, tuple(known))
    tree = read_formula(authored.text, Convention(fields.decimal, strict=True), known)
    draft.warn_of_products(authored.possible_functions())
    own_functions = (name for name in draft.names.scope.functions if canonical(name) in names_in(tree))
    draft.warn_of_products(name for name in sorted(own_functions) if re.search(rf"\b{name}\s*\(", authored.text))
    every_domain = {name: domains.get(name, "positive") for name in names_in(tree)}
    return Expression(
        tree, every_domain, authored, _known_symbols(draft, tree), frozenset(domains) | authored.arguments()
    )


def _known_symbols(draft: ItemDraft, tree: Node) -> dict[str, str]:
    """The address of each symbol that names one earlier value. The step is made to need these."""
    names, shared, known = draft.names, draft.names.shared, {}
    is_labelled = isinstance(tree, Binary) and tree.op in RELATIONS and isinstance(tree.left, Name)
    value = tree.right if isinstance(tree, Binary) and is_labelled else tree
    operations = (node for node in walk(tree) if isinstance(node, Call) and node.function in OPERATIONS)
    bound = {name for operation in operations for name in names_in(operation.arguments[1])}
    for symbol in names_in(value):
        address = min(meanings) if len(meanings := names.scope.exactly(symbol)) == 1 else ""
        is_one_value = address not in shared.row_counts and address not in shared.wholes
        is_earlier = address in shared.kinds and address not in names.waiting and address != draft.address
        if is_earlier and is_one_value and f"{address}[1,1]" not in shared.kinds and symbol not in bound:
            known[symbol] = address
            draft.formulas.append(names.compiled(Name(address), Name(address)))
    return known


@dataclass(frozen=True)
class RuleField:
    build: Callable[[ItemDraft], Rule]
    companions: tuple[str, ...] = ()
    """The fields that make sense beside it."""
    kind: ValueType | None = None
    """What its value is, where that is not a number in the value's unit."""
    sees_itself: bool = False


_NUMERIC = ("unit", "decimals", "figures", "plausible", "substitute", "mistakes")
RULES = {
    "formula": RuleField(_calculation, (*_NUMERIC, "empirical", "taken_in", "also")),
    "solve": RuleField(_equation, (*_NUMERIC, "between", "empirical", "taken_in"), sees_itself=True),
    "verdict": RuleField(_verdict, ("holds", "fails"), ValueType(type="truth")),
    "cases": RuleField(_classification, kind=ValueType(type="text")),
    "choose": RuleField(_choice, ("unit", "decimals", "figures", "require", "key"), sees_itself=True),
    "expression": RuleField(_expression, ("symbols",), ValueType(type="list")),
    "manual": RuleField(
        lambda draft: Manual(tuple(filter(None, draft.spec.manual or ()))), kind=ValueType(type="list")
    ),
}
COMPANIONS = frozenset(field for rule in RULES.values() for field in rule.companions)
