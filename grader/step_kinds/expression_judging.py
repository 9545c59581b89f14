"""Judges a step that is answered by a formula, in which an input or an earlier step may be replaced by its value."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice

from grader.marking.computations import rounded_value
from grader.marking.judgement import NONE, Judgement, right
from grader.marking.results import Status
from grader.marking.routes import Routes
from grader.marking.working import EarlierValues
from grader.notation.arithmetic.dimensions import TypeChecker, ValueType
from grader.notation.errors import NotationError
from grader.notation.formulas.reading import LETTER_CONSTANTS, TypedFormula, read_formula_response
from grader.notation.grammar.cursor import Context
from grader.notation.numbers.literals import Convention
from grader.notation.printing.plain import name_text
from grader.notation.tree import RELATIONS, Binary, Measured, Name, Node, names_in, substitute, walk
from grader.notation.units.model import NO_DIMENSION, Unit
from grader.rubric.model import Value
from grader.rubric.policy import Policy
from grader.wording import Message, say

_MOST_ROUTES = 8
_UNIT_IN_SQUARE_BRACKETS = re.compile(r"\s*\[([^\[\]]{1,20})\]\s*$")


@dataclass(frozen=True)
class AskedFormula:
    """The formula or equation that a step asks for."""

    tree: Node
    """Its names are the symbols' canonical spellings, not addresses."""
    domains: Mapping[str, str | tuple[float, float]]
    """For every symbol: ``positive``, ``negative``, ``real``, ``integer``, or a range."""
    authored: TypedFormula
    known: Mapping[str, str] = field(default_factory=dict)
    """The address of each symbol that is an input or an earlier step, and so may be answered by its value."""
    free: frozenset[str] = frozenset()
    """The symbols listed under ``symbols``, which are meant to stay symbols."""


def judge_expression(earlier: EarlierValues, rule: AskedFormula, text: str, context: Context) -> Judgement:
    """Judge a formula together with the words around it."""
    from grader.marking.formulas.remarks import judge_with_words

    item = earlier.item

    def judge(formula: str, policy: Policy) -> Judgement:
        under_policy = (
            earlier if policy is item.policy else EarlierValues(earlier.working, replace(item, policy=policy))
        )
        return _judge_formula(under_policy, rule, formula, context.convention)

    names = (*rule.domains, *_with_earlier_formulas(earlier, rule, own=False).domains)
    return judge_with_words(text, names, item.policy, judge, earlier.subject)


def _judge_formula(earlier: EarlierValues, rule: AskedFormula, text: str, convention: Convention) -> Judgement:
    """Against the formula as it is stated, then with earlier formula steps written out."""
    as_stated = _ExpressionJudge(earlier, rule, text, convention)
    judgement = as_stated.judge()
    if judgement.sound or judgement.status is Status.BLANK:
        return judgement
    as_the_key, as_their_own = (_with_earlier_formulas(earlier, rule, own=own) for own in (False, True))
    if as_the_key is not rule:
        written_out = as_stated.against(as_the_key).judge()
        if written_out.sound or not as_stated.uses_any(rule.known.keys() - as_the_key.known.keys()):
            judgement = written_out
    if not judgement.sound and as_their_own != as_the_key:
        followed = as_stated.against(as_their_own).judge()
        judgement = _following(earlier, followed) if followed.sound else judgement
    if judgement.status is not Status.WRONG or judgement.sound:
        return judgement
    if as_stated.has_replaced_a_symbol() and (doubt := earlier.unsure()):
        return _held(judgement, doubt)
    # A later step reads the text again, if it uses this formula.
    return replace(judgement, carried=(text,))


def _held(judgement: Judgement, reason: Message) -> Judgement:
    return Judgement(Status.REVIEW, reason, NONE, judgement.value, judgement.reading)


def _following(earlier: EarlierValues, match: Judgement, reason: Message | None = None) -> Judgement:
    followed = earlier.followed(reason or say("formulas.follows", names=earlier.slip_names))
    return replace(followed, value=match.value, reading=match.reading)


def _with_earlier_formulas(earlier: EarlierValues, rule: AskedFormula, *, own: bool) -> AskedFormula:
    """The rule with each earlier formula step written out: as the key has it, or with `own` as the student got it."""
    working, domains, known = earlier.working, dict(rule.domains), dict(rule.known)

    def written_out(name: Name) -> Node:
        item = working.solution.rubric.items.get(rule.known.get(name.id, ""))
        if item is None or not isinstance(item.rule, AskedFormula) or not (key := _value_of(item.rule.tree)):
            return name
        inner = _with_earlier_formulas(earlier, item.rule, own=own)
        domains.update(inner.domains)
        known.update(inner.known)
        known.pop(name.id, None)
        trace = working.traces.get(item.address)
        if own and trace and trace.values:
            names = (*item.rule.domains, *inner.domains)
            theirs = read_formula_response(trace.values[0], names, working.convention).likeliest.sides[-1]
            # Whoever has no symbol left has too easy a task in the next step.
            if theirs and names_in(theirs):
                return theirs
        return _value_of(inner.tree) or key

    tree = substitute(rule.tree, written_out)
    if tree == rule.tree:
        return rule
    return replace(rule, tree=tree, domains=domains, known=known, authored=replace(rule.authored, text=""))


def _value_of(tree: Node) -> Node | None:
    """An expression, or the right side of ``y = …``. None for any other relation."""
    if not isinstance(tree, Binary) or tree.op not in RELATIONS:
        return tree
    return tree.right if tree.op == "=" and isinstance(tree.left, Name) else None


@dataclass(frozen=True)
class _ExpressionJudge:
    """Compares one response with one formula: in symbols, then with the key's values, then with the student's own."""

    earlier: EarlierValues
    rule: AskedFormula
    text: str
    convention: Convention

    def against(self, rule: AskedFormula) -> "_ExpressionJudge":
        """For the same step with other symbols."""
        item = self.earlier.item
        needing = replace(item, needs=tuple(dict.fromkeys((*item.needs, *rule.known.values()))))
        return replace(self, earlier=EarlierValues(self.earlier.working, needing), rule=rule)

    def judge(self) -> Judgement:
        in_symbols = self._compare(self.text, {})
        if in_symbols.sound or in_symbols.status is Status.BLANK or not self._units:
            return in_symbols
        by_value, earlier = self._by_values(), self.earlier
        if by_value is None:
            # The letters of a unit are no strange symbols.
            without_unit = self._compare(self._response[0], {})
            judgement = without_unit if without_unit.status is Status.WRONG else in_symbols
            if judgement.status is Status.WRONG and earlier.slips and self.has_replaced_a_symbol():
                return replace(judgement, reason=say("formulas.wrong_from_own", names=earlier.slip_names))
            return judgement
        replaced = [symbol for symbol in self._units if symbol in self.rule.free and not self.uses_any([symbol])]
        if by_value.sound and replaced:
            return _held(by_value, say("formulas.value_for_free_symbol", names=", ".join(map(name_text, replaced))))
        return by_value

    def _by_values(self) -> Judgement | None:
        """None where the response is wrong with every set of values."""
        earlier, doubt = self.earlier, None
        own = [routes.without_substitutes() for routes in earlier.own]
        for routes in (earlier.reference, *own, *(earlier.own if earlier.substitutes else ())):
            for judgement in self._judgements(routes):
                if not judgement.sound:
                    doubt = doubt or (judgement if judgement.status is Status.REVIEW else None)
                elif routes.substitutes:
                    return _following(earlier, judgement, say("formulas.from_substitute"))
                elif routes is not earlier.reference and earlier.slips:
                    return _following(earlier, judgement)
                else:
                    return replace(right(judgement.reason), value=judgement.value, reading=judgement.reading)
        return doubt

    def _judgements(self, routes: Routes) -> Iterator[Judgement]:
        from grader.marking.formulas.unit_systems import numbers_for

        text, result = self._response
        for values in self._values(routes):
            quantities = {symbol: (values[self.rule.known[symbol]], unit) for symbol, unit in self._units.items()}
            for numbers in numbers_for(quantities, result):
                judgement = self._compare(text, numbers.by_symbol)
                if judgement.sound and not (numbers.sure and self._has_fitting_unit):
                    yield _held(judgement, say("formulas.values_in_other_units"))
                elif numbers.sure or judgement.sound:
                    yield judgement

    def _values(self, routes: Routes) -> Iterator[Mapping[str, Value]]:
        """By address: along each route at full precision, then with every step rounded as the key prints it."""
        roundings = (
            [partial(rounded_value, finer) for finer in (0, 1)] if self.earlier.item.policy.carry_rounding else []
        )
        for route in islice(routes.every, _MOST_ROUTES):
            yield from filter(None, (route.values, *map(route.follow, roundings)))

    def _compare(self, text: str, values: Mapping[str, float | complex]) -> Judgement:
        from grader.marking.formulas.judging import judge_bare_formula

        rule, item = self.rule, self.earlier.item
        key = ("expression", item.address, repr(rule.tree), text, self.convention, item.policy, *values.items())
        memo = self.earlier.working.solution.memo
        if key not in memo:
            declared = rule.free | rule.known.keys()
            memo[key] = judge_bare_formula(
                rule.tree, rule.domains, text, self.convention, item.policy, rule.authored, declared, values
            )
        judgement: Judgement = memo[key]
        return judgement

    @cached_property
    def _units(self) -> dict[str, Unit]:
        """Of each symbol that has a number for its value."""
        solution, rubric = self.earlier.working.solution, self.earlier.working.solution.rubric
        return {
            symbol: (rubric.items.get(address) or rubric.all_inputs[address]).unit
            for symbol, address in self.rule.known.items()
            if isinstance(solution.values[address], float | complex)
        }

    @cached_property
    def _response(self) -> tuple[str, list[Unit]]:
        """Without the unit that it ends in, and what that unit can mean."""
        from grader.marking.formulas.quantities import split_unit

        if all(unit.dimension == NO_DIMENSION for unit in self._units.values()):
            return self.text, []
        try:
            text = _UNIT_IN_SQUARE_BRACKETS.sub(r" (\1)", self.text)
            formula, unit, meanings = split_unit(text, self.rule.domains, self.earlier.working.solution.rubric.units)
        except NotationError:
            return self.text, []
        letters = [letter for letter in unit if letter.isalpha()]
        # Beside a free symbol, one more letter is as likely another symbol, unless the question has that unit.
        is_symbol = len(unit) == 1 and self._free_symbols and not any(each in meanings for each in self._units.values())
        is_product = all(letter in self.rule.domains for letter in letters)
        return (self.text, []) if is_symbol or is_product else (formula, meanings)

    @cached_property
    def _free_symbols(self) -> set[str]:
        return set(names_in(_value_of(self.rule.tree) or self.rule.tree)) - {*self._units, *LETTER_CONSTANTS}

    @cached_property
    def _has_fitting_unit(self) -> bool:
        """Units inside the formula are not followed, and the one after it only where the key's dimension is known."""
        nodes = (node for side in self._sides[-1:] for node in walk(side))
        if any(isinstance(node, Measured) and node.unit.dimension != NO_DIMENSION for node in nodes):
            return False
        if not (result := self._response[1]) or self._free_symbols:
            return True
        kinds = dict.fromkeys(LETTER_CONSTANTS, ValueType()) | {
            name: ValueType.of(unit) for name, unit in self._units.items()
        }
        try:
            dimension = TypeChecker(kinds).of(_value_of(self.rule.tree) or self.rule.tree).dimension
        except NotationError:
            return False
        return any(unit.dimension == dimension for unit in result)

    @cached_property
    def _sides(self) -> list[Node]:
        try:
            statement = read_formula_response(self._response[0], self.rule.domains, self.convention).likeliest
        except NotationError:
            return []
        return [side for side in statement.sides if side]

    def uses_any(self, symbols: Collection[str]) -> bool:
        return any(name in symbols for side in self._sides for name in names_in(side))

    def has_replaced_a_symbol(self) -> bool:
        """Whether the response may hold the value of an earlier step. One that keeps their symbols does not."""
        return not all(self.uses_any([symbol]) for symbol in self.rule.known)
