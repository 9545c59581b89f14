"""Finds the units that a key leaves out, from those that it gives: each formula is a linear equation in exponents."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cache

from grader.audit.alignment import value_of
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.tree import Binary, Call, Measured, Name, Negative, Node, Number
from grader.notation.units.model import BASE_UNITS, Unit
from grader.notation.units.spelling import USUAL_UNITS

Vector = tuple[float, ...]
"""A unit's exponents, then the logarithm of its size."""

_SIZE_SLACK = 0.02
"""In powers of ten: enough to take 1 T for 10 kN."""
_ZERO: Vector = (0.0,) * (len(BASE_UNITS) + 1)
_EVERYDAY = """
    m cm mm km m^2 cm^2 mm^2 m^3 cm^3 mm^3 L m^4 cm^4 mm^4 kN N MN T daN kN*m kN*cm N*m N*mm T*m kPa MPa GPa Pa
    kN/cm^2 T/m^2 daN/cm^2 kN/m N/m N/mm T/m kN/m^3 N/m^3 T/m^3 m^2/kN kg g t kg/m^3 g/cm^3 kg/s s min h day year
    m/s cm/s km/h m/s^2 m^2/s m^3/s L/s Hz W kW MW V kV mV A mA Ω kΩ F μF nF H mH C K mol mol/L g/mol J/(kg*K)
    kJ/(kg*K) kJ/kg Pa*s % in ft in^2 ft^2 in^3 in^4 lbf kip psi ksi psf kip*ft kip*in kip/ft
"""


@dataclass(frozen=True, slots=True)
class Linear:
    """A unit, as a product of powers of unknown ones and a known one."""

    unknowns: dict[Hashable, float] = field(default_factory=dict)
    known: Vector = _ZERO

    @classmethod
    def of(cls, unit: Unit | None) -> "Linear":
        if unit is None or unit.sort == "angle":
            return cls()
        return cls({}, (*unit.dimension, math.log10(unit.scale)))

    @classmethod
    def unknown(cls, key: Hashable) -> "Linear":
        return cls({key: 1.0})

    def times(self, other: "Linear", power: float = 1) -> "Linear":
        unknowns = dict(self.unknowns)
        for key, own in other.unknowns.items():
            unknowns[key] = unknowns.get(key, 0.0) + own * power
        known = tuple(a + b * power for a, b in zip(self.known, other.known, strict=True))
        return Linear({key: own for key, own in unknowns.items() if abs(own) > 1e-9}, known)

    def scaled(self, factor: float) -> "Linear":
        return Linear(self.unknowns, (*self.known[:-1], self.known[-1] + math.log10(abs(factor))))


@dataclass(frozen=True)
class Solver:
    """Never changed: adding equations gives a new one, so that a guess can be taken back."""

    with_sizes: bool = True
    solved: dict[Hashable, Linear] = field(default_factory=dict)

    def resolve(self, unit: Linear) -> Linear:
        for key, power in list(unit.unknowns.items()):
            if key in self.solved:
                unit = unit.times(Linear.unknown(key), -power).times(self.solved[key], power)
        return unit

    def given(self, ones: list[Linear]) -> "Solver | None":
        """With each of `ones` equal to 1. None if that contradicts what is known."""
        solver = self
        for one in ones:
            one = solver.resolve(one)
            if not one.unknowns:
                if any(abs(power) > 1e-6 for power in one.known[:-1]):
                    return None
                if self.with_sizes and abs(one.known[-1]) > _SIZE_SLACK:
                    return None
                continue
            key, power = next(iter(one.unknowns.items()))
            step = Solver(self.with_sizes, {key: Linear.unknown(key).times(one, -1 / power)})
            solver = Solver(self.with_sizes, {k: step.resolve(v) for k, v in solver.solved.items()} | step.solved)
        return solver

    def vector(self, key: Hashable) -> Vector | None:
        found = self.resolve(Linear.unknown(key))
        return None if found.unknowns else found.known


def equations(tree: Node, unit_of: Callable[[str], Linear], result: Linear) -> list[Linear]:
    """All that must equal 1 for `tree` to have the unit `result`."""
    ones: list[Linear] = []

    def alike(nodes: tuple[Node, ...]) -> Linear:
        units = [of(node) for node in nodes if node != Number("0")] or [Linear()]
        ones.extend(unit.times(units[0], -1) for unit in units[1:])
        return units[0]

    def raised(base: Node, power: float | None) -> Linear:
        if power is None:
            ones.append(of(base))
        return Linear().times(of(base), power or 0)

    def of(node: Node) -> Linear:
        match node:
            case Name():
                return unit_of(node.id)
            case Measured():
                return of(node.operand).times(Linear.of(node.unit if not node.unit.sort else None))
            case Negative():
                return of(node.operand)
            case Binary(op="*" | "/"):
                return of(node.left).times(of(node.right), 1 if node.op == "*" else -1)
            case Binary(op="^"):
                ones.append(of(node.right))
                return raised(node.left, value_of(node.right))
            case Binary():
                return alike((node.left, node.right))
            case Call() if BUILTINS[node.function].rule == "root":
                order = value_of(node.arguments[1]) if len(node.arguments) > 1 else 2
                return raised(node.arguments[0], 1 / order if order else None)
            case Call() if BUILTINS[node.function].rule in ("same", "multiple", "ratio", "sign"):
                unit = alike(node.arguments)
                return unit if BUILTINS[node.function].rule in ("same", "multiple") else Linear()
            case Call():
                ones.extend(map(of, node.arguments))
        return Linear()

    whole = of(tree)
    return [*ones, whole.times(result, -1)]


@cache
def _everyday() -> list[tuple[Unit, Vector]]:
    units = (USUAL_UNITS.parse(text, None) for text in ("", *_EVERYDAY.split()))
    return [(unit, Linear.of(unit).known) for unit in units]


def everyday_unit(vector: Vector, preferred: tuple[Unit, ...] = (), *, any_size: bool = False) -> Unit | None:
    """The unit that people would write for it, if there is one."""
    candidates = [*((unit, Linear.of(unit).known) for unit in preferred if not unit.sort), *_everyday()]
    for unit, own in candidates:
        alike = all(abs(a - b) < 1e-6 for a, b in zip(own[:-1], vector, strict=False))
        if alike and (any_size or abs(own[-1] - vector[-1]) < _SIZE_SLACK):
            return unit
    return None
