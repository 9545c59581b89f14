"""The changes of unit that a writer makes in their head, and that are therefore no error."""

import math
from dataclasses import replace
from functools import lru_cache

from grader.notation.tree import Measured, Node, map_children
from grader.notation.units.model import NO_DIMENSION, TEMPERATURE, Unit

GRAVITY = 9.80665
_BY_WEIGHT = frozenset(("T", "kgf", "gf"))
_TIMES = frozenset(("min", "h", "day", "week", "month", "year", "rpm", "Wh", "kWh"))
_US = frozenset(("in", "ft", "yd", "lb", "lbf", "kip", "psi", "ksi", "psf", "ksf", "pcf", "plf", "klf"))
_SECONDS = (60, 3600, 24, 86400, 365, 365 * 86400, 365.25 * 86400, 3.6, 3.6e6)


def _both_ways(factors: list[float]) -> list[float]:
    return [each for factor in factors for each in (factor, 1 / factor)]


def symbols(unit: Unit | None) -> set[str]:
    return {symbol for symbol, _ in unit.factors} if unit else set()


@lru_cache(maxsize=512)
def silent_factors(unit: Unit | None, nearby: frozenset[str] = frozenset()) -> tuple[float, ...]:
    """What a calculation in bare numbers may be multiplied by to give a result in `unit`.

    `nearby` are the symbols of the units that the same question uses: a factor of 100 needs centimetres to explain it.
    """
    if unit is None or not unit.factors:
        return (1.0,)
    if unit.sort:
        return (1 / unit.scale, 1.0)
    own = symbols(unit)
    around = own | nearby
    factors = [1e3, 1e6, 1e9, 1e12]
    if unit.dimension[0] and around & {"cm", "dm", "ha", "bar"}:
        factors += [1e2, 1e4, 1e8] + [10.0] * bool(around & {"mm", "dm", "MPa", "bar"})
    if around & (_BY_WEIGHT | {"daN"}) and unit.dimension[1]:
        factors += [10.0, 100.0]
    if unit.dimension[2] and (own & _TIMES or ("s" in own and around & _TIMES)):
        factors += _SECONDS
    if own & _US:
        factors += [12.0, 144.0, 1728.0, 12e3, 1.728e6]
    return (1.0, 1 / unit.scale, *_both_ways(factors))


@lru_cache(maxsize=512)
def restated_factors(unit: Unit | None) -> tuple[float, ...]:
    """What a value in `unit` may be multiplied by when it is substituted as a bare number."""
    if unit is None or not unit.factors:
        return (1.0, 100.0, 0.01)
    if unit.sort:
        return (1.0, unit.scale, 1 / math.radians(1) * unit.scale)
    factors = [10.0**power for power in range(1, 13)]
    if symbols(unit) & _TIMES or unit.factors[-1][0] == "s":
        factors += _SECONDS
    if symbols(unit) & _US:
        factors += [12.0, 144.0, 1728.0, 12e3]
    if symbols(unit) & (_BY_WEIGHT | {"kg", "t"}):
        factors += [9.81, 9810.0, 0.00981, 98.1]
    return (1.0, unit.scale, *_both_ways(factors))


def exact_conversions(source: Unit, target: Unit) -> list[tuple[float, float]]:
    """Factor and offset from one unit to another of its dimension, the exact one first."""
    factor = source.scale / target.scale
    found = [(factor, (source.offset - target.offset) / target.scale)]
    if source.dimension == TEMPERATURE:
        found += [(factor, 0.0), (factor, (round(source.offset) - round(target.offset)) / target.scale)]
    weights = weight_power(source) - weight_power(target)
    if weights:
        found += [(factor * (gravity / GRAVITY) ** weights, 0.0) for gravity in (10, 9.81, 9.8)]
    if symbols(source) | symbols(target) >= {"year"} or "month" in symbols(source) | symbols(target):
        found += [(factor * ratio, 0.0) for ratio in _both_ways([365 / 365.25, 30 / 30.4375])]
    return found


def weight_power(unit: Unit | None) -> float:
    """How often the unit holds a force that is defined by gravity, which many take as 10 m/s²."""
    return sum(power for name, power in unit.factors if name in _BY_WEIGHT) if unit else 0


def with_round_gravity(unit: Unit) -> Unit:
    """The unit as it is for a writer who takes g as 10."""
    return replace(unit, scale=unit.scale * (10 / GRAVITY) ** weight_power(unit))


def round_gravity(tree: Node) -> Node:
    """The same calculation with 1 T = 10 kN."""
    tree = map_children(tree, round_gravity)
    return replace(tree, unit=with_round_gravity(tree.unit)) if isinstance(tree, Measured) else tree


def is_dimensioned(unit: Unit | None) -> bool:
    return unit is not None and unit.dimension != NO_DIMENSION
