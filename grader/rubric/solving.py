"""Computes every step of a rubric from its inputs, at full precision."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import NOISE
from grader.notation.tree import Name
from grader.rubric.faults import located
from grader.rubric.model import Calculation, Choice, Conclusion, Equation, Item, Rubric, Value, Values
from grader.wording import say

_SCAN = 32


class StepError(GraderError):
    """These inputs leave a step without a value."""

    def __init__(self, rubric: Rubric, item: Item, error: NotationError) -> None:
        self.address, self.line = item.address, item.line
        self.fault = say("rubric.step_breaks", step=item.address, cause=error.message)
        super().__init__(located(rubric.path, item.line, item.name, self.fault))


@dataclass(frozen=True, eq=False)
class Solution:
    rubric: Rubric
    values: Values
    """Of every input and item, by address. A formula step or a manual one has None."""
    memo: dict[Any, Any] = field(default_factory=dict, repr=False)
    """What marking has worked out from these values, kept for the next student who has the same."""

    def in_unit(self, address: str) -> Value:
        """A number in its own unit; anything else as it is."""
        value = self.values[address]
        owner = self.rubric.items.get(address) or self.rubric.all_inputs[address]
        return owner.unit.from_si(value) if isinstance(value, float | complex) else value


def solve(rubric: Rubric, inputs: Mapping[str, Value] | None = None) -> Solution:
    """`inputs`, in SI and by address, replace the rubric's own. Raises `StepError`."""
    values = {address: given.value for address, given in rubric.all_inputs.items()} | dict(inputs or {})
    for error in _compute_all(rubric, values):
        raise error
    return Solution(rubric, values)


def broken_steps(rubric: Rubric) -> list[StepError]:
    """Every step that fails of itself, and not because an earlier one has."""
    return list(_compute_all(rubric, {address: given.value for address, given in rubric.all_inputs.items()}))


def _compute_all(rubric: Rubric, values: dict[str, Value]) -> Iterator[StepError]:
    for address, item in rubric.items.items():
        try:
            values[address] = compute(item, values)
        except NotationError as error:
            yield StepError(rubric, item, error)
        except KeyError:
            continue


def compute(item: Item, values: Values) -> Value:
    """Raises `NotationError` where these values give the item none."""
    rule = item.rule
    if isinstance(rule, Calculation):
        return rule.formula.compute(values)
    if isinstance(rule, Conclusion):
        for case in rule.cases:
            if case.when is None or case.when.compute(values):
                return case.value
        raise NotationError(say("rubric.no_case"))
    if isinstance(rule, Equation | Choice):
        trial = {need: values[need] for need in item.needs}
        return _root(item, rule, trial) if isinstance(rule, Equation) else _key_choice(item, rule, trial)
    return None


def unmet_condition(item: Item, rule: Choice, values: dict[str, Value], choice: Value) -> int | None:
    """The position of the first condition that a choice fails. Leaves the choice in `values`."""
    values[item.address] = choice
    return next((index for index, condition in enumerate(rule.conditions) if not condition.compute(values)), None)


def _key_choice(item: Item, rule: Choice, values: dict[str, Value]) -> Value:
    if rule.selection is None:
        choice = rule.key.compute(values)
        number = item.unit.from_si(choice)
        if unmet_condition(item, rule, values, choice) is not None or (
            rule.whole and abs(number - round(number)) > 1e-9
        ):
            raise NotationError(say("rubric.key_choice_fails", value=f"{number:g}"))
        return choice
    best, lowest = None, math.inf
    for picked in rule.selection.candidates:
        if unmet_condition(item, rule, values, picked) is not None:
            continue
        score = rule.key.compute(values)
        # Candidates come smallest first, so the first that the key prefers is the one.
        if score is True or rule.key.computed == Name(item.address):
            return picked
        if best is None or (score is not False and score < lowest - abs(lowest) * NOISE):
            best, lowest = picked, score
    if best is None:
        raise NotationError(say("rubric.no_choice"))
    return best


def _root(item: Item, rule: Equation, values: dict[str, Value]) -> float:
    low, high = sorted(bound.compute(values) for bound in (rule.low, rule.high))

    def gap(x: float) -> float:
        values[item.address] = x
        return float(rule.left.compute(values) - rule.right.compute(values))

    samples: list[tuple[float, float]] = []
    failure = None
    for index in range(_SCAN + 1):
        # A bound is often where a formula divides by zero, so the ends are taken from just inside.
        for share in (index / _SCAN, min(max(index / _SCAN, 1e-9), 1 - 1e-9)):
            try:
                samples.append((x := low + (high - low) * share, gap(x)))
                break
            except NotationError as error:
                failure = error
    roots = [x for x, y in samples if y == 0]
    for left, right in zip(samples, samples[1:], strict=False):  # noqa: RUF007
        if left[1] * right[1] < 0 and (root := _narrow(gap, left, right)) is not None:
            roots.append(root)
    if len(roots) == 1:
        return roots[0]
    raise (
        failure if failure and not roots else NotationError(say("rubric.several_roots" if roots else "rubric.no_root"))
    )


def _narrow(gap: Callable[[float], float], left: tuple[float, float], right: tuple[float, float]) -> float | None:
    """The Illinois method. None where the sign changes at a pole or a jump."""
    (a, fa), (b, fb) = left, right
    size = max(abs(fa), abs(fb))
    for _ in range(100):
        c = b - fb * (b - a) / (fb - fa)
        try:
            fc = gap(c)
        except NotationError:
            return None
        if abs(fc) <= 1e-15 * size or abs(b - a) <= 1e-15 * abs(c):
            break
        a, fa = (b, fb) if fc * fb < 0 else (a, fa / 2)
        b, fb = c, fc
    return c if abs(fc) <= 1e-6 * size else None
