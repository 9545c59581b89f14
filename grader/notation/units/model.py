"""Dimensions and units as values. Every quantity inside the grader is a number in SI base units."""

from dataclasses import dataclass
from typing import Literal, TypeVar

N = TypeVar("N", float, complex)

Dimension = tuple[float, ...]
"""Exponents of `BASE_UNITS`. An angle has none: radians are plain numbers."""

BASE_UNITS = ("m", "kg", "s", "A", "K", "mol", "cd")
NO_DIMENSION: Dimension = (0,) * len(BASE_UNITS)
TEMPERATURE: Dimension = tuple(int(base == "K") for base in BASE_UNITS)


def combine(left: Dimension, right: Dimension, power: float = 1) -> Dimension:
    """The dimension of left × right^power."""
    if right == NO_DIMENSION:
        return left
    # Rounded, so that three cube roots make a whole.
    exponents = (a + b * power for a, b in zip(left, right, strict=True))
    return tuple(round(x) if abs(x - round(x)) < 1e-6 else round(x, 9) for x in exponents)


@dataclass(frozen=True, slots=True)
class Unit:
    """A unit as it is printed, with its size in SI and its dimension."""

    factors: tuple[tuple[str, float], ...] = ()
    """Symbols and their powers, as they are printed: kN/m² is ``(("kN", 1), ("m", -2))``."""
    scale: float = 1.0
    dimension: Dimension = NO_DIMENSION
    offset: float = 0.0
    """The zero of a Celsius or Fahrenheit scale, in kelvin."""
    sort: Literal["", "angle", "ratio"] = ""
    """Tells the two sorts of unit without a dimension apart: degrees from percent."""

    difference: bool = False
    """It measures a difference of temperatures, to which 40 °C is 40 K."""

    def to_si(self, number: N) -> N:
        return number * self.scale + self.offset

    def from_si(self, number: N) -> N:
        return (number - self.offset) / self.scale


NO_UNIT = Unit()
