"""What a rubric's `variants` field becomes."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from grader.notation.units.model import Unit
from grader.rubric.model import Formula, Value, Values


@dataclass(frozen=True)
class DrawRange:
    """Evenly spaced options. They are exact in `unit`, so that none carries the float noise of those before it."""

    low: Fraction
    step: Fraction
    count: int
    unit: Unit

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float:
        if not 0 <= index < self.count:
            raise IndexError(index)
        return self.unit.to_si(float(self.low + self.step * index))


Options = DrawRange | tuple[Value, ...]
"""What an input is drawn from. Either gives its values in SI."""


@dataclass(frozen=True)
class Condition:
    """What every variant must meet."""

    text: str
    formula: Formula
    line: int


@dataclass(frozen=True)
class DataSet:
    """One numbered set of inputs."""

    number: str
    """As the rubric writes it."""
    inputs: Values
    line: int


@dataclass(frozen=True)
class Variants:
    """How students' numbers differ: by `sets`, or by `seed` and `draws`."""

    varied: tuple[str, ...]
    """The addresses of the inputs that differ between students."""
    sets: Mapping[str, DataSet]
    """By `names.set_key` of their numbers, in the table's order."""
    seed: str
    draws: Mapping[str, Options]
    conditions: tuple[Condition, ...]
    line: int
    typed: Mapping[tuple[str, Value], str]
    """By address and value: the text of each value that a set or a list of options spells out."""
