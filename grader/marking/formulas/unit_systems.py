"""The numbers that a student may put in place of symbols whose values have units."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.notation.errors import NotationError
from grader.notation.units.model import BASE_UNITS, NO_DIMENSION, Unit
from grader.notation.units.spelling import USUAL_UNITS

Quantities = Mapping[str, tuple[float | complex, Unit]]
"""By symbol: its value in SI, and the unit that the rubric states it in."""

_POUND = 4.4482216152605
_SI = (1.0, 1.0)
_SYSTEMS = [(length, force) for length in (1.0, 0.01, 0.001) for force in (1.0, 10.0, 1e3, 1e6, 9.80665, 9806.65)]
_SYSTEMS += [(length, force) for length in (0.3048, 0.0254) for force in (_POUND, 1e3 * _POUND)]
"""Each as the sizes of its units of length and of force."""
_TIME = BASE_UNITS.index("s")
_LENGTH, _MASS = BASE_UNITS.index("m"), BASE_UNITS.index("kg")


@dataclass(frozen=True, slots=True)
class SymbolValues:
    """One way to turn quantities into plain numbers."""

    by_symbol: Mapping[str, float | complex]
    sure: bool
    """The units agree with each other, and the question or the response suggests them."""


def numbers_for(quantities: Quantities, result: Sequence[Unit]) -> Iterator[SymbolValues]:
    """The sure ways first. `result` holds the meanings of the unit that the response ends in, if it has one."""
    found: dict[tuple[str, ...], SymbolValues] = {}
    for numbers in sorted(_every_way(quantities, result), key=lambda each: not each.sure):
        found.setdefault(tuple(f"{number:.9g}" for number in numbers.by_symbol.values()), numbers)
    return iter(found.values())


def _every_way(quantities: Quantities, result: Sequence[Unit]) -> Iterator[SymbolValues]:
    def divided(scales: Mapping[str, float]) -> dict[str, float | complex]:
        return {symbol: value / scales.get(symbol, 1) for symbol, (value, _) in quantities.items()}

    stated = {symbol: unit for symbol, (_, unit) in quantities.items() if unit.dimension != NO_DIMENSION}
    units = list(stated.values())
    named = [factor for unit in units for factor in _factors(unit)]
    fitting = {system: sum(_belongs(unit, system) for unit in named) for system in _SYSTEMS if stated}
    # kN/m and cm make a system too, but none that anyone works in.
    is_statics = all(_is_of_force_and_length(unit) for unit in units) and any(u.dimension[_MASS] for u in units)
    agree = any(_agree([*units, unit]) for unit in result) if result else _agree(units)
    yield SymbolValues(divided({symbol: unit.scale for symbol, unit in stated.items()}), agree and not is_statics)
    for system, count in fitting.items():
        if result:
            sure = any(_belongs(unit, system) for unit in result)
        else:
            sure = system == _SI or (0 < count == max(fitting.values()) and (is_statics or not agree))
        if sure or count or system == _SI or any(_belongs(unit, system) for unit in units):
            yield SymbolValues(divided({symbol: _scale_in(system, unit) for symbol, unit in stated.items()}), sure)
    # Degrees, per cent and °C as they were typed.
    yield SymbolValues({symbol: unit.from_si(value) for symbol, (value, unit) in quantities.items()}, sure=False)


def _factors(unit: Unit) -> list[Unit]:
    """kN and m for kN/m. A rubric's own unit, or one that it gives another meaning, is left whole."""
    try:
        factors = [(USUAL_UNITS.parse(symbol), power) for symbol, power in unit.factors]
    except NotationError:
        return [unit]
    is_same = math.isclose(math.prod(factor.scale**power for factor, power in factors), unit.scale)
    return [factor for factor, _ in factors] if is_same else [unit]


def _is_of_force_and_length(unit: Unit) -> bool:
    others = (power for base, power in enumerate(unit.dimension) if base not in (_LENGTH, _MASS, _TIME))
    return unit.dimension[_TIME] == -2 * unit.dimension[_MASS] and not any(others)


def _belongs(unit: Unit, system: tuple[float, float]) -> bool:
    """A unit such as the volt, in which no length or force is to be seen, belongs to SI alone."""
    return (system == _SI or _is_of_force_and_length(unit)) and math.isclose(unit.scale, _scale_in(system, unit))


def _scale_in(system: tuple[float, float], unit: Unit) -> float:
    """The size of the unit of this dimension, in the system built on a unit of length and one of force."""
    length, force = system
    return float(length ** unit.dimension[_LENGTH] * (force / length) ** unit.dimension[_MASS])


def _agree(units: Sequence[Unit]) -> bool:
    """Whether they belong to one system, as kN/m and m do, while kN/m, m and MPa do not."""
    if len(units) < 2:
        return True
    import numpy as np

    powers = np.array([unit.dimension for unit in units], dtype=float)
    sizes = np.log([unit.scale for unit in units])
    return bool(np.allclose(powers @ np.linalg.lstsq(powers, sizes, rcond=None)[0], sizes, atol=1e-6))
