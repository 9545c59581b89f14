"""Empirical formulas, which work on plain numbers, and so are right only in the units that they were fitted in."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.printing.plain import si_unit, unit_text
from grader.notation.tree import Binary, Call, Measured, Name, Node, Number, children, names_in, substitute, walk
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, Unit
from grader.wording import Message, say

Units = Mapping[str, Unit]
"""By address."""

_LENGTHS = (1e-3, 1e-2, 0.0254, 0.3048)
"""Of the systems that formulas are stated in, besides SI: millimetres, centimetres, inches and feet."""


def has_plain_number(unit: Unit) -> bool:
    """Whether an empirical formula takes the bare number of a value in this unit. An angle keeps its unit."""
    return bool(unit.factors) and unit.sort != "angle"


def on_plain_numbers(tree: Node, units: Units) -> Node:
    """With each name divided by the unit that it is taken in."""

    def plain(name: Name) -> Node:
        if not has_plain_number(unit := units.get(name.id, NO_UNIT)):
            return name
        number = Binary("-", name, Measured(Number("0"), unit)) if unit.offset else name
        return Binary("/", number, Measured(Number("1"), replace(unit, offset=0.0)), name.span)

    return substitute(tree, plain)


def looks_fitted(tree: Node) -> bool:
    """Whether it has what formulas from theory lack: an odd power, or a coefficient that is no small whole number."""
    for node in walk(tree):
        if isinstance(node, Number) and (float(node.digits) > 12 or float(node.digits) % 1 not in (0, 0.5)):
            return True
        if isinstance(node, Binary) and node.op == "^" and not isinstance(node.right, Number):
            return True
    return False


def doubtful_units(tree: Node, units: Units, stated: Units, result: Unit) -> Iterator[Message]:
    """Warns of names whose plain number hangs on the unit that they happen to be written in, unless it is `stated`."""
    for address in dict.fromkeys(_outside_trigonometry(tree)):
        if (unit := units.get(address, NO_UNIT)).sort == "angle" and unit.scale != 1:
            yield say("doubts.empirical_angle", name=_name(address))
    taken = {name: units[name] for name in names_in(tree) if name in units and has_plain_number(units[name])}
    in_one_system = _are_of_one_system([unit for unit in taken.values() if not unit.sort], result)
    doubtful = {}
    for address, unit in taken.items():
        if address.partition("[")[0] in stated or math.isclose(unit.scale, 1) or _symbols(unit) <= _symbols(result):
            continue
        if not (_is_treated_as_percentage(tree, address) if unit.sort else in_one_system):
            doubtful[_name(address)] = unit
    if doubtful:
        own = ", ".join(f"{name}: {unit_text(unit)}" for name, unit in doubtful.items())
        usual = ", ".join(f"{name}: {unit_text(si_unit(unit.dimension)) or 1}" for name, unit in doubtful.items())
        names = ", ".join(f"{name} ({unit_text(unit)})" for name, unit in doubtful.items())
        yield say("doubts.empirical_units", names=names, own=own, usual=usual)


def _name(address: str) -> str:
    return address.rpartition(".")[2].partition("[")[0]


def _symbols(unit: Unit) -> set[str]:
    return {symbol for symbol, _ in unit.factors}


def _outside_trigonometry(node: Node) -> Iterator[str]:
    """Names that are used as numbers. A lookup, like a sine, takes an angle with its unit."""
    if isinstance(node, Name):
        yield node.id
    elif isinstance(node, Binary) and node.op == "/" and isinstance(node.right, Measured):
        return
    elif not isinstance(node, Call) or (node.function in BUILTINS and BUILTINS[node.function].rule != "trig"):
        for child in children(node):
            yield from _outside_trigonometry(child)


def _is_treated_as_percentage(tree: Node, address: str) -> bool:
    """``w - 10`` and ``S/100`` show that the formula expects the number of percent."""
    for node in walk(tree):
        match node:
            case Binary("+" | "-", Name(name), Number(digits)) | Binary("+" | "-", Number(digits), Name(name)):
                if name == address and float(digits) > 1:
                    return True
            case Binary("/", Name(name), Number("100")) if name == address:
                return True
    return False


def _are_of_one_system(units: list[Unit], result: Unit) -> bool:
    """Whether one unit of length, one of mass and the second give them all, as for N, mm and MPa.

    Only a result with a dimension can vouch for another length than the metre.
    """
    has_dimension = result.dimension != NO_DIMENSION
    for length in (1.0, *(_LENGTHS if has_dimension else ())):
        masses = []
        for unit in (*units, *([result] if has_dimension else [])):
            rest, mass_power = unit.scale / length ** unit.dimension[0], unit.dimension[1]
            if mass_power:
                masses.append(rest ** (1 / mass_power))
            elif not math.isclose(rest, 1):
                break
        else:
            if all(math.isclose(mass, masses[0]) for mass in masses):
                return True
    return False
