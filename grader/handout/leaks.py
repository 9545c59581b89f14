"""Where a rubric's tables, substitutes, data or wording would show a student an answer.

A table or a substitute that would is left off the paper. Data and wording are the author's to change, so they are
only reported.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from grader.handout.asked import asked_items
from grader.marking.numbers import Acceptance
from grader.notation.numbers.patterns import NUMBER_IN_PROSE, with_point
from grader.notation.numbers.rounding import Digits, digits_text, last_place, significant_figures
from grader.notation.printing.plain import unit_text
from grader.notation.tree import Call, names_in, walk
from grader.rubric.faults import located
from grader.rubric.lookup import Axis, Lookup
from grader.rubric.model import Calculation, Conclusion, Equation, Expression, Input, Item, Question, Rubric
from grader.rubric.solving import Solution, solve
from grader.rubric.variants.sources import key_formulas
from grader.wording import Message, say

_NUMBER = re.compile(NUMBER_IN_PROSE)
_LAYOUT = re.compile(r"[\s*$]|\\cdot|\\times")
_SHORTEST_FORMULA = 6


@dataclass(frozen=True)
class _KeyNumber:
    item: Item
    number: float
    """In the item's unit."""

    def rounds_to(self, digits: str) -> bool:
        return abs(Digits(last_place(digits)).round(self.number)) == abs(float(digits))


def leaks(rubric: Rubric) -> list[Message]:
    """For the instructor, on the rubric's own numbers."""
    solution = solve(rubric)
    found = [*_tables(solution).values(), *_substitutes(solution), *_data(solution)]
    found += [leak for question in rubric.questions for leak in _wording(solution, question)]
    return list({leak.text(): leak for leak in found}.values())


@lru_cache(maxsize=1)
def withheld_tables(rubric: Rubric) -> frozenset[str]:
    """Those that the rubric keeps off the paper, and those that would give an answer away."""
    hidden = {_table_of(name) for name, lookup in rubric.lookups.items() if lookup.handout is False}
    return frozenset(hidden | _tables(solve(rubric)).keys())


def substitute_is_right(solution: Solution, item: Item) -> bool:
    """Whether its substitute, given as the answer, would earn the points."""
    if item.substitute is None or item not in _asked(solution.rubric):
        return False
    offered, reference = item.unit.from_si(item.substitute), solution.in_unit(item.address)
    return Acceptance(item.policy, item.digits).accepts(offered, reference)


def tables_read(item: Item) -> set[str]:
    """The names of whatever its reference calls, a table's without its column."""
    return {_table_of(function) for formula in key_formulas(item) for function in formula.functions}


def _table_of(function: str) -> str:
    return function.partition(".")[0]


def _asked(rubric: Rubric) -> list[Item]:
    return [item for step in rubric.marked_steps for item in asked_items(step)]


def _answers(solution: Solution) -> list[_KeyNumber]:
    computed = (item for item in _asked(solution.rubric) if isinstance(item.rule, Calculation | Equation))
    numbers = ((item, solution.in_unit(item.address)) for item in computed)
    return [_KeyNumber(item, number) for item, number in numbers if isinstance(number, float)]


def _is_telling(digits: str, fewest: int = 3) -> bool:
    """Whether a number is too particular to be there by chance, as 34.1 is and 35 or 1.35 is not."""
    figures = digits.partition("e")[0].replace(".", "").strip("-0")
    return len(figures) >= max(fewest, 4 if figures.endswith("5") else 0)


def _leak(rubric: Rubric, item: Item, key: str, **fields: object) -> Message:
    return located(rubric.path, item.line, item.address, say(key, **fields))


def _tables(solution: Solution) -> dict[str, Message]:
    """By name: tables that list the very value at which they are read, or have an answer in a column never read."""
    rubric, answers, found = solution.rubric, _answers(solution), dict[str, Message]()
    calls = [
        node
        for item in rubric.items.values()
        for formula in key_formulas(item)
        for node in walk(formula.computed)
        if isinstance(node, Call) and node.function in rubric.lookups
    ]

    def look(lookup: Lookup, entries: Axis | Lookup, suspects: list[_KeyNumber], fewest: int) -> None:
        for answer in suspects if lookup.handout is None else ():
            if answer.item.unit.dimension == entries.unit.dimension:
                in_table = _KeyNumber(answer.item, entries.unit.from_si(solution.values[answer.item.address]))
                for digits in entries.typed.values():
                    if _is_telling(digits, fewest) and in_table.rounds_to(digits):
                        fields = {"table": _table_of(lookup.name), "value": digits_text(digits, rubric.decimal)}
                        found.setdefault(fields["table"], _leak(rubric, answer.item, "leaks.table", **fields))

    for call in calls:
        if (lookup := rubric.lookups[call.function]).linear:
            for axis, argument in zip(lookup.axes, call.arguments, strict=True):
                if not _is_evenly_spaced(axis):
                    keys = [each for each in answers if each.item.address in names_in(argument)]
                    look(lookup, axis, [each for each in keys if not tables_read(each.item) & rubric.lookups.keys()], 3)
    read = [rubric.lookups[call.function] for call in calls]
    for name, lookup in rubric.lookups.items():
        beside = [each for each in read if _table_of(each.name) == _table_of(name)]
        if beside and all(each.values != lookup.values for each in beside):
            look(lookup, lookup, answers, 4)
    return found


def _is_evenly_spaced(axis: Axis) -> bool:
    numbers = [key for key in axis.keys if isinstance(key, float)]
    return len(numbers) > 2 and len({f"{high - low:.6g}" for low, high in itertools.pairwise(numbers)}) == 1


def _substitutes(solution: Solution) -> Iterator[Message]:
    for address in solution.rubric.with_substitute:
        if substitute_is_right(solution, item := solution.rubric.items[address]):
            yield _leak(solution.rubric, item, "leaks.substitute")


def _data(solution: Solution) -> Iterator[Message]:
    """An answer that a later question is given as an input."""
    rubric = solution.rubric
    for answer in _answers(solution):
        question = answer.item.address.partition(".")[0]
        own = [given.value for given in _inputs_seen(rubric, question)]
        for given in (given for each in rubric.questions if each.id != question for given in each.inputs):
            number = _NUMBER.search(given.typed) if given.unit == answer.item.unit and given.value not in own else None
            if number and _is_telling(digits := with_point(number[0])) and answer.rounds_to(digits):
                yield _leak(rubric, answer.item, "leaks.input", name=given.address, value=given.typed)


def _inputs_seen(rubric: Rubric, question: str) -> list[Input]:
    return [given for address, given in rubric.all_inputs.items() if address.rpartition(".")[0] in ("", question)]


def _wording(solution: Solution, question: Question) -> Iterator[Message]:
    rubric = solution.rubric
    steps = [step for step in question.steps if step.points]
    asked = [item for step in steps for item in asked_items(step)]
    texts = [question.text, *(part.text for part in question.parts), *(given.text for given in question.inputs)]
    wording = "\n".join([*texts, *(step.text for step in steps), *(item.text for item in asked)]).replace("{,}", ",")
    data = [given for given in _inputs_seen(rubric, question.id) if isinstance(given.value, float)]
    stated = {f"{abs(given.unit.from_si(given.value)):.9g}" for given in data}
    for answer in (answer for answer in _answers(solution) if answer.item in asked):
        for number in _NUMBER.finditer(wording):
            if f"{float(with_point(number[0])):.9g}" not in stated and _gives_away(number, answer):
                yield _leak(rubric, answer.item, "leaks.text", value=number[0])
    for item in asked:
        if shown := _answer_in_words(solution, item, wording):
            yield _leak(rubric, item, "leaks.text", value=shown)


def _gives_away(number: re.Match[str], answer: _KeyNumber) -> bool:
    """Whether a number in a text would pass as the answer, and is marked out as it by a name, a unit or its digits."""
    item, digits, wording = answer.item, with_point(number[0]), number.string
    if not answer.rounds_to(digits) or not Acceptance(item.policy, item.digits).accepts(
        float(digits), abs(answer.number)
    ):
        return False
    unit = unit_text(item.unit)
    has_unit = unit and re.match(rf"\s*{re.escape(unit)}(?![\w/·^])", wording[number.end() :])
    is_named = re.search(rf"\b{re.escape(item.name)}\s*[=≈]\s*-?$", wording[: number.start()])
    return bool(is_named or (has_unit and significant_figures(digits)[0] > 1) or _is_telling(digits))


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
