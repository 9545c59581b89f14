"""Where a rubric's tables, substitutes, data or wording would show a student an answer.

A table or a substitute that would is left off the paper. Data and wording are the author's to change, so they are
only reported.
"""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from grader.handout.asked import asked_items
from grader.marking.acceptance import Acceptance
from grader.marking.computations import try_probe
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.mentions import Mention, mentions
from grader.notation.numbers.rounding import digits_text, last_place
from grader.notation.tree import Call, Node, names_in, walk
from grader.notation.units.model import NO_UNIT, Unit
from grader.rubric.faults import located
from grader.rubric.lookup import Axis, Lookup
from grader.rubric.model import Input, Item, Named, Part, Question, Rubric, Step
from grader.rubric.solving import Solution, solve
from grader.step_kinds import Conclusion, Expression
from grader.vocabulary.lists import listed
from grader.wording import Message, say

_LAYOUT = re.compile(r"[\s*$]|\\cdot|\\times")
_SHORTEST_FORMULA = 6


@dataclass(frozen=True)
class _KeyNumber:
    """An item's real value, in SI."""

    item: Item
    value: float

    def is_shown_by(self, digits: str, unit: Unit) -> bool:
        """Whether these digits are the value rounded; or cut short, and still accepted as the answer."""
        if unit.dimension != self.item.unit.dimension:
            return False
        gap = abs(abs(unit.from_si(self.value)) - abs(float(digits))) * 10.0 ** last_place(digits)
        if gap <= 0.5 + 1e-9 and _is_telling(digits):
            return True
        own = self.item.unit.from_si
        offered, reference = abs(own(unit.to_si(float(digits)))), abs(own(self.value))
        return gap < 1 - 1e-9 and Acceptance(self.item.policy, self.item.digits).accepts(offered, reference)


def leaks(rubric: Rubric) -> list[Message]:
    """A warning for each answer that a handout would show, on the rubric's own numbers."""
    solution = solve(rubric)
    found = list(_tables(solution).values())
    found += (_leak(rubric, item, "leaks.substitute") for item in right_substitutes(solution))
    for question in rubric.questions:
        found += [*_numbers_given(solution, question), *_words_given(solution, question)]
    return list({leak.text(): leak for leak in found}.values())


@lru_cache(maxsize=1)
def withheld_tables(rubric: Rubric) -> frozenset[str]:
    """The names of the tables that the rubric keeps off the paper, or that would give an answer away."""
    hidden = {_table_of(name) for name, lookup in rubric.lookups.items() if lookup.handout is False}
    return frozenset(hidden | _tables(solve(rubric)).keys())


def right_substitutes(solution: Solution) -> Iterator[Item]:
    """The items whose substitute, given as the answer, would earn the points."""
    for item in solution.rubric.items.values():
        if item.substitute is not None and item in _asked(solution.rubric.marked_steps):
            offered, reference = item.unit.from_si(item.substitute), solution.in_unit(item.address)
            if Acceptance(item.policy, item.digits).accepts(offered, reference):
                yield item


def tables_read(item: Item) -> set[str]:
    """The names of whatever its reference calls, a table's without its column."""
    return {_table_of(function) for formula in item.rule.key_formulas for function in formula.functions}


def _table_of(function: str) -> str:
    return function.partition(".")[0]


def _asked(steps: Iterable[Step]) -> list[Item]:
    return [item for step in steps for item in asked_items(step)]


def _numbers(solution: Solution, items: Iterable[Item]) -> list[_KeyNumber]:
    values = ((item, solution.values[item.address]) for item in items if item.rule.answer_form == "number")
    return [_KeyNumber(item, value) for item, value in values if isinstance(value, float)]


def _figures(digits: str) -> str:
    return digits.partition("e")[0].replace(".", "").strip("-0")


def _is_telling(digits: str, fewest: int = 3) -> bool:
    """Whether a number is too particular to be there by chance, as 34.1 is and 35 or 1.35 is not."""
    figures = _figures(digits)
    return len(figures) >= max(fewest, 4 if figures.endswith("5") else 0)


def _leak(rubric: Rubric, item: Item, key: str, **fields: object) -> Message:
    return located(rubric.path, item.line, item.address, say(key, **fields))


def _tables(solution: Solution) -> dict[str, Message]:
    """By name: tables that list the very value at which they are read, or have an answer in a column never read."""
    rubric, found = solution.rubric, dict[str, Message]()
    answers, computed = _numbers(solution, _asked(rubric.marked_steps)), _numbers(solution, rubric.items.values())
    calls = [
        node
        for item in rubric.items.values()
        for formula in item.rule.key_formulas
        for node in walk(formula.computed)
        if isinstance(node, Call) and node.function in rubric.lookups
    ]

    def look(lookup: Lookup, entries: Sequence[str], unit: Unit, suspects: Sequence[_KeyNumber]) -> None:
        for answer, digits in itertools.product(suspects, entries if lookup.handout is None else ()):
            if answer.is_shown_by(digits, unit):
                fields = {"table": _table_of(lookup.name), "value": digits_text(digits, rubric.decimal)}
                found.setdefault(fields["table"], _leak(rubric, answer.item, "leaks.table", **fields))

    for call in calls:
        if (lookup := rubric.lookups[call.function]).linear:
            for axis, argument in zip(lookup.axes, call.arguments, strict=True):
                if suspects := _read_at(solution, argument, answers):
                    look(lookup, _odd_keys(axis, computed), axis.unit, suspects)
    read = [rubric.lookups[call.function] for call in calls]
    for name, lookup in rubric.lookups.items():
        beside = [each for each in read if _table_of(each.name) == _table_of(name)]
        if beside and all(each.values != lookup.values for each in beside):
            look(lookup, [digits for digits in lookup.typed.values() if _is_telling(digits, 4)], lookup.unit, answers)
    return found


def _read_at(solution: Solution, argument: Node, answers: Sequence[_KeyNumber]) -> list[_KeyNumber]:
    """The answers that a table's argument names or amounts to, but for those that come from a table themselves."""
    lookups, names = solution.rubric.lookups, names_in(argument)
    key = try_probe(compile_tree(argument, lookups), solution.values)
    return [
        answer
        for answer in answers
        if answer.item.address in names or (isinstance(key, float) and math.isclose(key, answer.value))
        if not tables_read(answer.item) & lookups.keys()
    ]


def _odd_keys(axis: Axis, computed: Sequence[_KeyNumber]) -> list[str]:
    """The digits of the keys that stand out, by their figures or by being off the spacing of the others.

    The spacing is that of the keys which are none of the `computed` values, since several may have been put in.
    """
    keys = {Fraction(digits): digits for digits in axis.typed.values()}
    steps = [high - low for low, high in itertools.pairwise(sorted(keys))]
    if len(steps) > 1 and len(set(steps)) == 1:
        return []
    others = [key for key, digits in keys.items() if not any(each.is_shown_by(digits, axis.unit) for each in computed)]
    if len(others) < 2:
        return [digits for digits in keys.values() if len(_figures(digits)) > 2]
    scale = math.lcm(*(key.denominator for key in others))
    spacing = Fraction(math.gcd(*(int(key * scale) for key in others)), scale)

    def is_regular(key: Fraction) -> bool:
        # Many tables start with finer steps: 1, 1.5, 2, 3, 4, or 0, 25, 100, 200.
        return not key % spacing or (steps == sorted(steps) and not (2 * key % spacing and spacing % key))

    return [digits for key, digits in keys.items() if _is_telling(digits) or not is_regular(key)]


def _wording(question: Question) -> str:
    """All the text that a question paper shows of it."""
    marked = (step for step in question.steps if step.points)
    owners: list[Question | Part | Named] = [question, *question.parts, *question.inputs, *marked]
    return "\n".join(owner.text for owner in (*owners, *_asked(question.steps)))


def _numbers_given(solution: Solution, question: Question) -> Iterator[Message]:
    """This question's answers that stand in the wording of any question, or are an input of another."""
    rubric = solution.rubric
    answers, data = _numbers(solution, _asked(question.steps)), _inputs_seen(rubric, question)
    for other in rubric.questions:
        stated = [*data, *_inputs_seen(rubric, other)]
        for mention, answer in itertools.product(mentions(_wording(other), rubric.units), answers):
            # Another question may well have the same round number, for a reason of its own.
            is_doubtful = other is not question and not (mention.units and len(_figures(mention.digits)) > 2)
            is_data = any(mention.is_value(given.value, given.unit) for given in stated)
            if not is_doubtful and _gives_away(mention, answer, question) and not is_data:
                yield _leak(rubric, answer.item, "leaks.text", value=mention.text)
        for given, answer in itertools.product(other.inputs if other is not question else (), answers):
            for mention in mentions(given.typed, rubric.units)[:1]:
                is_new = _is_telling(mention.digits) and all(given.value != own.value for own in data)
                if (
                    is_new
                    and given.unit.sort == answer.item.unit.sort
                    and answer.is_shown_by(mention.digits, given.unit)
                ):
                    yield _leak(rubric, answer.item, "leaks.input", name=given.address, value=given.typed)


def _inputs_seen(rubric: Rubric, question: Question) -> list[Input]:
    return [given for address, given in rubric.all_inputs.items() if address.rpartition(".")[0] in ("", question.id)]


def _gives_away(mention: Mention, answer: _KeyNumber, question: Question) -> bool:
    """Whether a number in a text is the answer, and is marked out as it by a name, a unit, its digits or its noun."""
    item, digits = answer.item, mention.digits
    fitting = (unit for unit in mention.units if (unit.dimension, unit.sort) == (item.unit.dimension, item.unit.sort))
    unit = next(fitting, None)
    if item.unit.sort == "ratio" and not mention.units and answer.is_shown_by(digits, NO_UNIT):
        return mention.name == item.name or _is_telling(digits)
    if not answer.is_shown_by(digits, unit or item.unit):
        return False
    if mention.name == item.name or _is_telling(digits):
        return True
    if unit:
        return len(digits.replace(".", "").lstrip("0")) > 1
    return not mention.units and _is_count_of(item, mention, question)


def _is_count_of(item: Item, mention: Mention, question: Question) -> bool:
    """``6 piles``, where the item is called a number of piles, or is a count that the step with this text uses."""
    noun = mention.noun.casefold()
    if item.unit.factors or not mention.digits.isdigit() or int(mention.digits) < 2:
        return False
    if not noun or noun in listed("rubrics.not_counted") or mention.lead.casefold() in listed("rubrics.numbered"):
        return False
    users = (step for step in question.steps if any(item.address in each.needs for each in step.items))
    is_used = item.policy.counted and any(re.search(rf"{mention.text}\W{mention.noun}", step.text) for step in users)
    return is_used or bool(re.search(rf"\b{re.escape(noun.removesuffix('s'))}s?\b", item.text.casefold()))


def _words_given(solution: Solution, question: Question) -> Iterator[Message]:
    for item in _asked(question.steps):
        if shown := _answer_in_words(solution, item, _wording(question).replace("{,}", ",")):
            yield _leak(solution.rubric, item, "leaks.text", value=shown)


def _answer_in_words(solution: Solution, item: Item, wording: str) -> str:
    """The formula that is asked for, if the wording has it; or the class, if the item's own text names no other."""
    rule, value = item.rule, solution.values[item.address]
    if isinstance(rule, Expression):
        formula = rule.authored.text.rpartition("=")[2].strip()
        bare = _LAYOUT.sub("", formula)
        return formula if len(bare) >= _SHORTEST_FORMULA and bare in _LAYOUT.sub("", wording) else ""
    if isinstance(rule, Conclusion) and isinstance(value, str):
        named = {case.value for case in rule.cases if re.search(rf"(?i)\b{re.escape(case.words[0])}\b", item.text)}
        return value if named == {value} and len(value) > 2 else ""
    return ""
