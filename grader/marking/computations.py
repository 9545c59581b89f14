"""The computations that lead to one value, by one choice of methods and constants."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from grader.notation.errors import NotationError
from grader.rubric.model import Item, Value, Values

Probe = Callable[[Values], Value]
"""The step being marked, as a function of the values before it."""

FINER = 4
"""A value may be rounded to the key's digits, or to up to three more. Beyond that, rounding changes nothing."""


def try_probe(probe: Probe, values: Values | None) -> Value:
    """None where these values give no result."""
    try:
        return None if values is None else probe(values)
    except NotationError:
        return None


def rounded_value(finer: int, item: Item, value: Value) -> Value:
    """A value in SI, rounded in the item's unit to so many more digits than the key prints."""
    return item.unit.to_si(item.digits.round(item.unit.from_si(value), finer)) if type(value) is float else value


def _roundings(item: Item, value: Value) -> list[Value]:
    """The other values that rounding can make of a value, coarsest first."""
    if type(value) is not float:
        return []
    number = item.unit.from_si(value)
    rounded = dict.fromkeys(item.digits.round(number, finer) for finer in range(FINER))
    return [item.unit.to_si(each) for each in rounded if not math.isclose(each, number, rel_tol=1e-13)]


@dataclass
class Computations:
    """The values that are taken as given, and the computation of each value between them and `target`."""

    target: Item
    written: Mapping[str, Value]
    """Values on the way that the student wrote, and may have gone on with."""
    given: dict[str, Value] = field(default_factory=dict)
    links: list[tuple[Item, Probe]] = field(default_factory=list)

    def follow(
        self, change: Callable[[Item, Value], Value] | None = None, given: Values | None = None
    ) -> dict[str, Value] | None:
        """All values on the way, each passed through `change`. None where one of them cannot be computed."""
        values = {**self.given, **(given or {})}
        try:
            for item, way in self.links:
                values[item.address] = change(item, way(values)) if change else way(values)
        except NotationError:
            return None
        return values

    @cached_property
    def values(self) -> dict[str, Value] | None:
        return self.follow()

    @cached_property
    def misfit(self) -> float:
        """How far, relatively, its values are from those that were written."""
        if self.values is None:
            return math.inf
        pairs = ((value, self.written[address]) for address, value in self.values.items() if address in self.written)
        return max((_distance(*pair) for pair in pairs), default=0.0)

    def result(self, probe: Probe) -> Value:
        """At full precision. None where there is none."""
        return try_probe(probe, self.values)

    def stand_ins(self, item: Item, value: Value) -> list[Value]:
        """What a student may go on with in place of a value that they have just computed."""
        rounded = _roundings(item, value) if self.target.policy.carry_rounding else []
        return [*rounded, self.written[item.address]] if item.address in self.written else rounded


def _distance(one: Value, other: Value) -> float:
    if one == other:
        return 0.0
    return 1.0 if isinstance(one, str | bool) else float(abs(one - other) / max(abs(one), abs(other)))
