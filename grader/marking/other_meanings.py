"""What a value may also mean, given the unit of its step. A match here only ever asks for a review."""

import math
from collections.abc import Iterator
from dataclasses import replace

from grader.marking.acceptance import in_unit
from grader.notation.responses.quantity import Reading
from grader.notation.units.model import BASE_UNITS, TEMPERATURE, Unit, combine
from grader.notation.units.spelling import UnitSystem

_LENGTH = tuple(int(base == "m") for base in BASE_UNITS)
_PREFIXES: dict[str, tuple[float, ...]] = {"K": (1e3,), "M": (1e6,), "G": (1e9,), "m": (1e-3, 1e6), "amu": (1e-6,)}
"""Units whose letter is also a prefix, or stands for a million."""
_WARM = 250
"""A key of more kelvins than this is a temperature, not a rise in one."""


def other_meanings(reading: Reading, unit: Unit, units: UnitSystem) -> Iterator[Reading]:
    """`unit` is the step's, and `units` are the rubric's."""
    tree, number, written = reading.tree, reading.number, reading.unit
    if written and written.offset != unit.offset and written.dimension == unit.dimension == TEMPERATURE:
        as_difference = number * written.scale / unit.scale
        if unit.offset or abs(unit.to_si(as_difference)) < _WARM:
            yield Reading(tree, as_difference, unit)
    if written and len(written.factors) == 1 == written.factors[0][1] and not in_unit(reading, unit):
        # 4.7k, with the ohms left out.
        factors = _PREFIXES.get(written.factors[0][0], ())
        yield from (Reading(tree, unit.from_si(number * factor), unit) for factor in factors)
        yield from (Reading(tree, number * factor, unit) for factor in factors)
    if isinstance(number, complex):
        # A size with its direction: 500 N ∠30°, or 500 j N.
        yield from (replace(reading, number=sign * abs(number)) for sign in (1, -1))
    if unit.sort == "angle":
        turn = math.tau / unit.scale
        yield from (Reading(tree, angle + turns * turn, unit) for angle in in_unit(reading, unit) for turns in (-1, 1))
    if written and written.sort == "angle" and not unit.factors:
        yield replace(reading, unit=None)
    if written and not units.defined and (weights := _weights(written) - _weights(unit)):
        yield replace(reading, number=number * (10 / 9.80665) ** weights)
    if written and (_is_per_strip(written, unit) or _is_per_strip(unit, written)):
        yield Reading(tree, unit.from_si(reading.si), unit)


def _weights(unit: Unit) -> float:
    """The power of g in a unit of the technical system, where many take 1 T as 10 kN."""
    in_tesla = unit.dimension[3] != 0
    return 0 if in_tesla else sum(power for symbol, power in unit.factors if symbol in ("T", "kgf", "gf", "at"))


def _is_per_strip(unit: Unit, other: Unit) -> bool:
    """The moment in a slab or a wall is written in kNm/m or in kNm, as one thinks of a strip one metre wide."""
    per_metre = unit.factors[-1:] == (("m", -1),) and unit.dimension == combine(other.dimension, _LENGTH, -1)
    return per_metre and any(symbol in ("m", "cm", "mm") and power > 0 for symbol, power in unit.factors[:-1])
