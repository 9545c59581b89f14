"""The value of a formula in symbols, from the values that the key has given them."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from grader.audit.alignment import factors, is_scale
from grader.audit.conversions import GRAVITY, is_dimensioned, weight_power
from grader.audit.memory import KnownValue, Memory
from grader.audit.ranges import PrintedRange, spread
from grader.notation.arithmetic.dimensions import TypeChecker, ValueType
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.printing.plain import si_unit
from grader.notation.tree import Binary, Call, Name, Node, Number, names_in, walk, without_units
from grader.notation.units.model import NO_UNIT, Dimension, Unit

_MOST_CHOICES = 16


@dataclass(frozen=True, slots=True)
class Evaluated:
    """A formula with one choice of values for its symbols."""

    formula: Node
    values: Mapping[str, KnownValue]

    def plain(self) -> Iterator[PrintedRange]:
        """With the numbers as they are printed, whatever their units. A percentage may be used either way."""
        degrees = angle_names(self.formula)
        for as_share in dict.fromkeys((True, not any(_is_ratio(known.unit) for known in self.values.values()))):
            ranges = {}
            for name, known in self.values.items():
                scale = known.unit.scale if known.unit and known.unit.sort and (as_share or name in degrees) else 1.0
                if known.unit is None and name in degrees and abs(known.value) > 2 * math.pi:
                    scale = math.radians(1)
                ranges[name] = known.span.times(scale)
            if found := spread(without_units(self.formula), names=ranges):
                yield found

    def in_si(self) -> tuple[PrintedRange, Unit] | None:
        """None where the dimensions of the symbols do not fit the formula."""
        units = {name: known.unit or NO_UNIT for name, known in self.values.items()}
        dimension = self.dimension()
        ranges = {name: known.span.times(units[name].scale, units[name].offset) for name, known in self.values.items()}
        found = spread(self.formula, names=ranges) if dimension is not None else None
        if found and any(map(weight_power, units.values())):
            tens = {name: ranges[name].times((10 / GRAVITY) ** weight_power(unit)) for name, unit in units.items()}
            other = spread(self.formula, names=tens) or found
            found = found.including([other.low, other.high])
        return (found, si_unit(dimension)) if found and dimension is not None else None

    def dimension(self) -> Dimension | None:
        kinds = {name: replace(ValueType.of(known.unit or NO_UNIT), celsius=0) for name, known in self.values.items()}
        try:
            return TypeChecker(kinds).of(self.formula).dimension
        except NotationError:
            return None

    @property
    def has_units(self) -> bool:
        """Whether the key has told the dimension of every symbol. A bare datum may have a unit that it left out."""
        known = self.values.values()
        return any(is_dimensioned(each.unit) for each in known) and all(
            each.unit or (each.origin == "computed" and abs(each.value) < 10) for each in known
        )


def evaluations(formula: Node, memory: Memory) -> list[Evaluated]:
    """With the latest values first, then with the earlier ones. Empty if any symbol has none."""
    formula = memory.with_expressions(formula)
    names = names_in(formula)
    histories = [
        list({(known.value, known.unit): known for known in memory.history(name)[::-1]}.values()) for name in names
    ]
    histories = [sorted(history, key=lambda known: -known.line)[:4] for history in histories]
    choices = itertools.islice(itertools.product(*histories), _MOST_CHOICES)
    return [Evaluated(formula, dict(zip(names, choice, strict=True))) for choice in choices]


def missing_names(formula: Node, memory: Memory) -> list[str]:
    return [name for name in names_in(memory.with_expressions(formula)) if not memory.history(name)]


def converts_units(formula: Node) -> bool:
    """Whether a factor such as 1000 in the formula itself ties it to certain units."""
    products = (node for node in walk(formula) if isinstance(node, Binary) and node.op in "*/")
    return any(is_scale(part) and part != Number("1") for node in products for _, part in factors(node))


def _is_ratio(unit: Unit | None) -> bool:
    return unit is not None and unit.sort == "ratio"


def angle_names(formula: Node) -> set[str]:
    """The symbols inside trigonometric functions."""
    calls = (node for node in walk(formula) if isinstance(node, Call) and BUILTINS[node.function].rule == "trig")
    return {node.id for call in calls for node in walk(call) if isinstance(node, Name)}
