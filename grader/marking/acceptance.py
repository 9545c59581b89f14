"""Whether a number is near enough to a reference, once it is in the step's unit."""

import math
from dataclasses import dataclass

from grader.notation.numbers.rounding import (
    Digits,
    significant_figures,
)
from grader.notation.numbers.tolerance import EXACT, ONE_PERCENT
from grader.notation.responses.quantity import Reading
from grader.notation.units.model import Unit
from grader.rubric.policy import Policy

Scalar = float | complex

_TURNING = frozenset(("rad", "°", "rev", "rpm"))


@dataclass(frozen=True, slots=True)
class Acceptance:
    """Whether a number is near enough to a target. Both are in the step's unit."""

    policy: Policy
    digits: Digits | None = None
    """As the key prints it."""

    def near(self, number: Scalar, target: Scalar) -> bool:
        if self.policy.ignore_sign:
            number, target = abs(number), abs(target)
        if self.policy.tolerance is not None:
            return self.policy.tolerance.accepts(number, target)
        if self._is_count(target):
            return EXACT.accepts(number, target)
        if ONE_PERCENT.accepts(number, target):
            return True
        if self.digits is None or isinstance(target, complex):
            return False
        return EXACT.accepts(number, self.digits.round(target))

    def _is_count(self, target: Scalar) -> bool:
        """A ratio of counts below 1 is a probability."""
        return self.policy.counted and abs(target) >= 1

    def is_only_rounded(self, number: Scalar, reading: Reading, target: Scalar) -> bool:
        """Whether a number that is not near enough is the target to two figures or more, which the rubric may allow."""
        if self.policy.tolerance is not None or not reading.digits or not isinstance(target, float) or not number:
            return False
        if self.policy.ignore_sign:
            number, target = abs(number), abs(target)
        # In the unit that the student wrote.
        scale = abs(reading.number / number)
        figures = max(significant_figures(reading.digits)[0], 2)
        return EXACT.accepts(number * scale, Digits(figures=figures).round(target * scale))

    def accepts(self, number: Scalar, target: Scalar) -> bool:
        return (number != 0 or target == 0) and self.near(number, target)

    def reach(self, target: float) -> float:
        if self.policy.tolerance is not None:
            return self.policy.tolerance.reach(target)
        printed = 10.0 ** -self.digits.places(target) if self.digits else 0
        return max(ONE_PERCENT.reach(target), printed)


def in_unit(reading: Reading, unit: Unit) -> tuple[Scalar, ...]:
    """What a reading amounts to in the step's unit: nothing where its dimension is wrong."""
    written = reading.unit
    if written is None:
        return (reading.number, reading.number * 100) if unit.factors == (("%", 1),) else (reading.number,)
    if written is unit or written == unit:
        return (reading.number,)
    if written.dimension != unit.dimension or {written.sort, unit.sort} == {"angle", "ratio"}:
        return ()
    if unit.difference:
        return (reading.number * written.scale / unit.scale,)
    return (unit.from_si(reading.si * _turns(written, unit) / _turns(unit, written)),)


def _turns(unit: Unit, other: Unit) -> float:
    """Radians have no dimension, but 1 Hz is 2π rad/s."""
    is_frequency = any(symbol.endswith("Hz") for symbol, _ in unit.factors)
    return math.tau if is_frequency and any(symbol in _TURNING for symbol, _ in other.factors) else 1
