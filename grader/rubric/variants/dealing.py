"""A student's ID, or a set's number -> their inputs and the solution that goes with them.

A draw must come out the same on every machine and in every release. docs/variants.md states the rule, and
tests/rubric/variants pins it.
"""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.printing.plain import quantity_text
from grader.notation.tree import names_in
from grader.rubric.faults import located
from grader.rubric.model import DataSet, Formula, Input, Rubric, Value, Values
from grader.rubric.solving import Solution, compute_items, solve
from grader.rubric.variants.names import set_key, student_key
from grader.wording import Message, first_few, say

MAX_ROUNDS = 2000
CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
"""No vowels, so that a code is never a word."""
CODE_LENGTH = 5

_SHOWN_INPUTS = 8


@dataclass(frozen=True)
class Variant:
    """One student's numbers, and the solution that goes with them."""

    name: str
    """A set's number, or the code of a draw. Empty for the rubric's own numbers."""
    inputs: Values
    """The varied ones only: in SI, by address."""
    solution: Solution
    rounds: int = 1
    """How many draws it took to meet the conditions."""


@dataclass(frozen=True)
class _Failure:
    cause: Message
    sources: frozenset[str]
    line: int


class BrokenVariant(GraderError):
    """A listed set breaks a step or a condition, or no draw could be found that does not."""


def pick(seed: str, student: str, address: str, attempt: int, count: int) -> int:
    """A position among `count` options."""
    text = "\n".join((seed, student_key(student), address, str(attempt)))
    return int.from_bytes(hashlib.sha256(text.encode(errors="surrogatepass")).digest(), "big") % count


def input_text(given: Input, value: Value, decimal: DecimalMark = "point") -> str:
    """A value with its input's unit: ``385 kN``."""
    return value if isinstance(value, str) else quantity_text(given.unit.from_si(value), given.unit, decimal=decimal)


def is_code(text: str) -> bool:
    """Whether a text could be the code that names a drawn variant."""
    return len(text) == CODE_LENGTH and set(text) <= set(CODE_LETTERS)


class Dealer:
    """Gives each student their variant. Only the steps that a varied input reaches are computed again."""

    def __init__(self, rubric: Rubric) -> None:
        self.rubric, self.variants = rubric, rubric.variants
        self.own = Variant("", {}, solve(rubric))
        self.sources = {address: frozenset([address]) for address in (self.variants.varied if self.variants else ())}
        """By address, for the varied inputs and every item that one of them reaches: which of them it depends on."""
        for address, item in rubric.items.items():
            if found := self._sources_of(item.rule.key_formulas):
                self.sources[address] = found
        self._items = [item for item in rubric.items.values() if item.address in self.sources]
        self._conditions = [
            (condition, self._sources_of([condition.formula]))
            for condition in (self.variants.conditions if self.variants else ())
        ]
        self._sets: dict[str, Variant] = {}

    def _sources_of(self, formulas: Iterable[Formula]) -> frozenset[str]:
        names = (name for formula in formulas for name in names_in(formula.computed))
        return frozenset().union(*(self.sources.get(name, ()) for name in names))

    @property
    def has_sets(self) -> bool:
        return bool(self.variants and self.variants.sets)

    @property
    def has_draws(self) -> bool:
        return bool(self.variants and self.variants.draws)

    def data_set(self, number: str) -> DataSet | None:
        return self.variants.sets.get(set_key(number)) if self.variants else None

    def of(self, student: str, number: str) -> Variant:
        """A student's variant: by the set's `number` if the rubric lists sets, else drawn from their ID."""
        return self.numbered(number) if self.has_sets else self.drawn(student)

    def numbered(self, number: str) -> Variant:
        """The variant of a listed set. Raises `GraderError` if there is none, or it breaks a step."""
        if number not in self._sets:
            if not (found := self.data_set(number)):
                raise GraderError(self.no_such_set(number))
            values = {**self.own.solution.values, **found.inputs}
            if failures := list(self._failures(values, frozenset(found.inputs))):
                faults = (say("variants.set_breaks", number=found.number, cause=each.cause) for each in failures)
                raise BrokenVariant(*(located(self.rubric.path, found.line, "variants", fault) for fault in faults))
            self._sets[number] = Variant(found.number, found.inputs, Solution(self.rubric, values))
        return self._sets[number]

    def no_such_set(self, number: str) -> Message:
        numbers = [each.number for each in self.variants.sets.values()] if self.variants else []
        listed = ", ".join(numbers if len(numbers) <= 8 else [*numbers[:3], "…", numbers[-1]])
        return say("variants.no_such_set", number=number, sets=listed)

    def drawn(self, student: str) -> Variant:
        """The variant drawn from an ID. A failure draws again only the inputs that it depends on."""
        if not (variants := self.variants) or not variants.draws:
            return self.own
        values, attempts = dict(self.own.solution.values), dict.fromkeys(variants.draws, 0)
        due = frozenset(variants.draws)
        for rounds in range(1, MAX_ROUNDS + 1):
            for address in due:
                options = variants.draws[address]
                values[address] = options[pick(variants.seed, student, address, attempts[address], len(options))]
                attempts[address] += 1
            if not (failures := list(self._failures(values, due))):
                inputs = {address: values[address] for address in variants.varied}
                return Variant(self._code(inputs), inputs, Solution(self.rubric, values), rounds)
            if not (due := frozenset().union(*(failure.sources for failure in failures))):
                break
        first = failures[0]
        if first.sources:
            inputs_tried = self.describe(values, first.sources)
            fault = say("variants.no_draw", id=student, rounds=MAX_ROUNDS, inputs=inputs_tried, cause=first.cause)
        else:
            fault = say("variants.never_holds", cause=first.cause)
        raise BrokenVariant(located(self.rubric.path, first.line, "variants", fault))

    def describe(self, values: Values, addresses: Iterable[str]) -> str:
        """Some inputs with their values, for a message."""
        texts = [
            f"{address} = {input_text(self.rubric.all_inputs[address], values[address], self.rubric.decimal)}"
            for address in sorted(addresses)
        ]
        return first_few(texts, _SHOWN_INPUTS, "; ")

    def _failures(self, values: dict[str, Value], changed: frozenset[str]) -> Iterator[_Failure]:
        """Brings `values` up to date. A step that breaks is taken out, and what builds on it is not judged."""
        due = [item for item in self._items if not self.sources[item.address].isdisjoint(changed)]
        for item in due:
            values.pop(item.address, None)
        for item, error in compute_items(due, values):
            cause = say("variants.step_breaks", step=item.address, cause=error.message)
            yield _Failure(cause, self.sources[item.address], item.line)
        for condition, sources in self._conditions:
            try:
                holds = condition.formula.compute(values)
            except NotationError:
                holds = False
            except KeyError:
                continue
            if not holds:
                yield _Failure(say("variants.unmet", condition=condition.text), sources, condition.line)

    def _code(self, inputs: Values) -> str:
        """It changes with the numbers, so a returned sheet tells which numbers it was printed with."""
        parts = (f"{a}={v}" if isinstance(v, str) else f"{a}={v + 0:.9e}" for a, v in sorted(inputs.items()))
        number, base = int.from_bytes(hashlib.sha256("\n".join(parts).encode()).digest(), "big"), len(CODE_LETTERS)
        return "".join(CODE_LETTERS[number // base**place % base] for place in range(CODE_LENGTH))
